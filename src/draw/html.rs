//! A scene as one page. The files in `page/` are its markup, style and script; here they get their data.

use std::io::{self, Write};

use serde::Serialize;

use super::scene::{Drawn, Scene};

const MARKUP: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
/// They become one module, so their own names must differ.
const SCRIPTS: [&str; 6] = [
    include_str!("page/shared.js"),
    include_str!("page/paint.js"),
    include_str!("page/map.js"),
    include_str!("page/list.js"),
    include_str!("page/chart.js"),
    include_str!("page/main.js"),
];
/// The longer side, in the whole numbers that places are written in.
const SIDE: f64 = 1e6;
const MAX_HISTORY: usize = 2000;

/// `Data` in page/shared.js.
#[derive(Serialize)]
struct Data<'a> {
    title: &'a str,
    caption: &'a str,
    unit: Option<&'a str>,
    open: bool,
    size: [f64; 2],
    kilometres: Option<f64>,
    places: Vec<u32>,
    streets: Vec<usize>,
    names: Vec<String>,
    routes: Vec<RouteData<'a>>,
    history: Vec<(f64, f64, Option<f64>)>,
}

#[derive(Serialize)]
struct RouteData<'a> {
    legend: &'a str,
    colour: &'a str,
    tour: &'a [usize],
    line: &'a [usize],
    /// Empty if they just count.
    arrivals: &'a [usize],
    /// Empty without weights. JSON has null for an infinite one.
    legs: &'a [f64],
}

pub fn write(scene: &Scene, history: &[(f64, f64, Option<f64>)], out: &mut dyn Write) -> io::Result<()> {
    let Scene { problem, layout, .. } = scene;
    let data = Data {
        title: problem.name(),
        caption: &scene.caption,
        unit: problem.unit(),
        open: scene.open,
        size: layout.size.map(|side| side * SIDE),
        kilometres: layout.kilometres.map(|kilometres| kilometres / SIDE),
        places: layout.places.as_flattened().iter().map(|value| (value * SIDE).round() as u32).collect(),
        streets: scene.streets.iter().flat_map(|&(a, b)| [a, b]).collect(),
        names: (0..problem.size()).map(|node| problem.label(node)).collect(),
        routes: scene.routes.iter().map(|route| RouteData::new(scene, route)).collect(),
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

impl<'a> RouteData<'a> {
    fn new(scene: &Scene, drawn: &'a Drawn) -> Self {
        let Drawn { legend, colour, route, line, arrivals, .. } = drawn;
        let arrivals = if arrivals.len() == line.len() { &[] } else { &arrivals[..] };
        let legs = if scene.problem.is_weighted() { &route.legs[..] } else { &[] };
        Self { legend, colour, tour: route.tour, line, arrivals, legs }
    }
}
