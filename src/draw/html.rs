//! A scene as one page. The files in `page/` are its markup, style and script; here they get their data.

use std::io::{self, Write};

use serde::Serialize;

use super::scene::{DrawnRoute, DrawnTour, Scene};

const MARKUP: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
/// They become one module, so their own names must differ.
const SCRIPTS: [&str; 11] = [
    include_str!("page/shared.js"),
    include_str!("page/paint.js"),
    include_str!("page/map.js"),
    include_str!("page/columns.js"),
    include_str!("page/differences.js"),
    include_str!("page/list.js"),
    include_str!("page/chart.js"),
    include_str!("page/timeline.js"),
    include_str!("page/driver.js"),
    include_str!("page/print.js"),
    include_str!("page/main.js"),
];
/// The longer side, in the whole numbers that places are written in.
const SIDE: f64 = 1e6;
const MAX_HISTORY: usize = 2000;
/// Of more nodes, the page has neither the user's own cells nor the degrees.
const MAX_DETAILED: usize = 20_000;

/// `Data` in page/shared.js.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    title: &'a str,
    unit: Option<&'a str>,
    open: bool,
    directed: bool,
    has_rules: bool,
    has_times_of_day: bool,
    capacity: Option<f64>,
    size: [f64; 2],
    kilometres: Option<f64>,
    places: Vec<i32>,
    first_at_edge: usize,
    streets: Vec<usize>,
    names: Vec<String>,
    columns: Vec<&'a str>,
    cells: Vec<Vec<&'a str>>,
    degrees: Vec<[f64; 2]>,
    tours: Vec<TourData<'a>>,
    history: Vec<(f64, f64, Option<f64>)>,
}

#[derive(Serialize)]
struct TourData<'a> {
    name: &'a str,
    length: &'a str,
    caption: &'a str,
    colour: &'a str,
    routes: Vec<RouteData<'a>>,
    /// The node, the spot and the reason of each.
    skipped: Vec<(usize, usize, &'a str)>,
    breaches: &'a [String],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RouteData<'a> {
    summary: &'a str,
    colour: &'a str,
    nodes: &'a [usize],
    line: &'a [usize],
    /// Empty if they just count.
    arrivals: &'a [usize],
    /// Empty without weights. JSON has null for an infinite one.
    legs: &'a [f64],
    arrive: Vec<f64>,
    start: &'a [f64],
    leave: &'a [f64],
    on_board: &'a [f64],
}

pub fn write(scene: &Scene, history: &[(f64, f64, Option<f64>)], out: &mut dyn Write) -> io::Result<()> {
    let Scene { problem, layout, .. } = scene;
    let detailed = || (0..problem.size()).filter(|_| problem.size() <= MAX_DETAILED);
    // The name and the place of a stop are shown anyway.
    let table = problem.origin.table.as_ref();
    let columns = table.map_or(Vec::new(), |table| {
        let is_shown =
            |&column: &usize| table.names != Some(column) && table.axes.is_none_or(|axes| !axes.contains(&column));
        (0..table.header.len()).filter(is_shown).collect()
    });
    let cells = |node: usize| {
        table.map(|table| columns.iter().map(|&column| table.cell(table.row_of(node), column).trim()).collect())
    };
    let data = Data {
        title: problem.name(),
        unit: problem.unit(),
        open: scene.open,
        directed: problem.weights.directed,
        has_rules: problem.has_rules(),
        has_times_of_day: problem.has_times_of_day(),
        capacity: problem.rules.limits.capacity,
        size: layout.size.map(|side| side * SIDE),
        kilometres: layout.kilometres.map(|kilometres| kilometres / SIDE),
        places: layout.places.as_flattened().iter().map(|value| (value * SIDE).round() as i32).collect(),
        first_at_edge: layout.first_at_edge,
        streets: scene.streets.iter().flat_map(|&(a, b)| [a, b]).collect(),
        names: (0..problem.size()).map(|node| problem.label(node)).collect(),
        columns: table.iter().flat_map(|table| columns.iter().map(|&column| table.header[column].trim())).collect(),
        cells: detailed().filter_map(cells).collect(),
        degrees: detailed().filter(|_| problem.is_geographic()).filter_map(|node| problem.position(node)).collect(),
        tours: scene.tours.iter().map(|tour| TourData::new(scene, tour)).collect(),
        history: history.iter().step_by(1 + history.len() / MAX_HISTORY).chain(history.last()).copied().collect(),
    };
    for line in MARKUP.lines() {
        match line.trim() {
            "<!-- style -->" => writeln!(out, "<style>\n{STYLE}</style>")?,
            // No name can close the element or open a comment.
            "<!-- data -->" => {
                let json = serde_json::to_string(&data)?.replace('<', "\\u003c");
                writeln!(out, r#"<script type="application/json" id="data">{json}</script>"#)?;
            }
            "<!-- script -->" => {
                let lines =
                    SCRIPTS.iter().flat_map(|script| script.lines()).filter(|line| !line.starts_with("import "));
                writeln!(out, "<script type=\"module\">\n{}\n</script>", lines.collect::<Vec<_>>().join("\n"))?;
            }
            _ => writeln!(out, "{line}")?,
        }
    }
    Ok(())
}

impl<'a> TourData<'a> {
    fn new(scene: &Scene, tour: &'a DrawnTour) -> Self {
        let DrawnTour { name, length, caption, colour, plan, .. } = tour;
        let route = |DrawnRoute { nodes, colour, summary, legs, vehicle, line, arrivals }: &'a DrawnRoute| {
            let back = vehicle.duration.filter(|_| !scene.open).map(|duration| vehicle.arrive[0] + duration);
            RouteData {
                summary,
                colour,
                nodes,
                line,
                arrivals: if arrivals.len() == line.len() { &[] } else { arrivals },
                legs: if scene.problem.is_weighted() { legs } else { &[] },
                arrive: vehicle.arrive.iter().copied().chain(back).collect(),
                start: &vehicle.start,
                leave: &vehicle.leave,
                on_board: &vehicle.on_board,
            }
        };
        let skipped =
            plan.iter().flat_map(|plan| &plan.skipped).map(|stop| (stop.node, scene.spot(stop.node), &*stop.reason));
        let breaches = plan.as_ref().map_or(&[][..], |plan| &plan.breaches);
        Self {
            name,
            length,
            caption,
            colour,
            routes: tour.routes.iter().map(route).collect(),
            skipped: skipped.collect(),
            breaches,
        }
    }
}
