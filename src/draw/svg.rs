//! A scene as an SVG. All measures are pixels.

use std::io::{self, Write};

use ordered_float::OrderedFloat;

use super::labels::{self, Area, FONT_SIZE, Room};
use super::scene::{DrawnRoute, DrawnTour, Scene};
use crate::escape::xml_text;

/// The longer side of the drawing, and the margin round it.
const SIDE: f64 = 900.0;
const MARGIN: f64 = 24.0;
const LINE_HEIGHT: f64 = 20.0;
/// Up to this many stops, each has a label. Of more, a few round numbers do.
const MAX_LABELLED: usize = 120;
const MILESTONES: usize = 20;
const MAX_LABEL_LENGTH: usize = 24;
/// The most routes that the heading lists.
const MAX_LISTED_ROUTES: usize = 12;
const MAX_DOTTED: usize = 2000;
/// The most arrows, and the least length of a step that gets one.
const ARROWS: usize = 120;
const ARROW_ROOM: f64 = 16.0;
/// Viewers refuse very long attributes.
const MAX_PATH_STEPS: usize = 20_000;
const INK: &str = "#222";
const SHARED: &str = "#999";
const START: &str = "#00875a";
const END: &str = "#c4281c";

struct Label {
    stop: [f64; 2],
    area: Area,
    has_line: bool,
    number: String,
    name: String,
}

struct Canvas<'a> {
    scene: &'a Scene<'a>,
    first: &'a DrawnTour<'a>,
    /// The stops of the first tour, each as its route and its index on that. The ends that all routes share are there once.
    stops: Vec<(&'a DrawnRoute, usize)>,
    stroke: f64,
    /// Places are rounded to its inverse. A very large tour will be zoomed into.
    grain: f64,
}

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let (problem, first, size) = (scene.problem, &scene.tours[0], scene.layout.size.map(|side| side * SIDE));
    let spots: usize = first.routes.iter().map(|route| route.line.len()).sum();
    let stops = first.routes.iter().enumerate().flat_map(|(rank, route)| {
        let is_new = move |&index: &usize| rank == 0 || !problem.rules.is_terminal(route.nodes[index]);
        (0..route.nodes.len()).filter(is_new).map(move |index| (route, index))
    });
    let (stops, is_in_streets) = (Vec::from_iter(stops), problem.origin.streets.is_some());
    let stroke = (0.16 * SIDE / (if is_in_streets { stops.len() } else { spots } as f64).sqrt()).min(2.0);
    let canvas = Canvas { scene, first, stops, stroke, grain: if spots > 200_000 { 100.0 } else { 10.0 } };
    let labels = canvas.labels();
    let drawing = labels.iter().map(|label| label.area).fold(Area { low: [0.0; 2], high: size }, Area::union);

    let mut heading = vec![(INK, problem.name().to_owned()), (INK, first.caption.clone())];
    if scene.compares() {
        heading.push(("#666", "grey: in every tour".into()));
        heading.extend(scene.tours.iter().map(|tour| {
            (tour.colour, format!("{} · {}", isolated(tour.name), tour.length).trim_end_matches([' ', '·']).into())
        }));
    } else if first.plan.is_some() {
        let routes = (1..).zip(&first.routes).take(MAX_LISTED_ROUTES);
        heading.extend(routes.map(|(number, route)| (route.colour, format!("route {number} · {}", route.summary))));
    }
    heading.retain(|(_, text)| !text.is_empty());
    let [left, top] = [drawing.low[0] - MARGIN, drawing.low[1] - 2.0 * MARGIN - LINE_HEIGHT * heading.len() as f64];
    let widest =
        heading.iter().map(|(_, text)| 1.2 * labels::width(text)).fold(drawing.high[0] - drawing.low[0], f64::max);
    let footing = if scene.layout.kilometres.is_some() { 2.0 * LINE_HEIGHT } else { 0.0 };
    let [width, height] = [widest.max(SIDE / 3.0) + 2.0 * MARGIN, drawing.high[1] + MARGIN + footing - top];
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" "#)?;
    write!(out, r#"viewBox="{left:.0} {top:.0} {width:.0} {height:.0}" style="max-width:100%;height:auto" "#)?;
    writeln!(
        out,
        r#"font-family="sans-serif" font-size="{FONT_SIZE}" stroke-linejoin="round" stroke-linecap="round">"#
    )?;
    writeln!(out, r#"<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>"#)?;
    for (row, (colour, text)) in (0..).zip(heading) {
        let (x, y) = (drawing.low[0], top + MARGIN + LINE_HEIGHT * (f64::from(row) + 0.5));
        let weight = if row == 0 { "bold" } else { "normal" };
        writeln!(
            out,
            r#"<text x="{x:.0}" y="{y:.0}" fill="{colour}" font-size="15" font-weight="{weight}">{}</text>"#,
            xml_text(&text)
        )?;
    }
    let street_stroke = (0.1 * SIDE / (scene.layout.places.len() as f64).sqrt()).min(1.0);
    canvas.lines(out, "#d0d0d0", street_stroke, scene.streets.iter().copied())?;
    canvas.routes(out)?;
    canvas.stops(out)?;
    labels.iter().try_for_each(|label| label.write(out))?;
    scene
        .layout
        .kilometres
        .iter()
        .try_for_each(|&side| scale(out, side, [drawing.low[0], drawing.high[1] + footing]))?;
    writeln!(out, "</svg>")
}

impl Canvas<'_> {
    fn at(&self, spot: usize) -> [f64; 2] {
        self.scene.layout.places[spot].map(|value| (value * SIDE * self.grain).round() / self.grain)
    }

    fn stop(&self, (route, index): (&DrawnRoute, usize)) -> [f64; 2] {
        self.at(route.line[route.arrivals[index]])
    }

    /// Of tours that are compared, each has its own colour on the legs that not all have. The first are the widest, so that
    /// a leg of two shows both.
    fn routes(&self, out: &mut dyn Write) -> io::Result<()> {
        let tours = &self.scene.tours;
        let mut legs = |route: &DrawnRoute, colour: &str, weight: f64, are_shared: bool| {
            let is_drawn = |&index: &usize| tours.iter().all(|tour| tour.steps.has(route.step(index))) == are_shared;
            let legs = (0..route.legs.len()).filter(|index| !self.scene.compares() || is_drawn(index));
            let steps = legs.flat_map(|index| route.leg(index).windows(2).map(|pair| (pair[0], pair[1])));
            self.lines(out, colour, weight * self.stroke, steps)
        };
        for route in &self.first.routes {
            legs(route, if self.scene.compares() { SHARED } else { route.colour }, 1.0, true)?;
        }
        for (rank, tour) in tours.iter().enumerate().filter(|_| self.scene.compares()) {
            let weight = 1.6 + 1.4 * (tours.len() - 1 - rank) as f64;
            tour.routes.iter().try_for_each(|route| legs(route, tour.colour, weight, false))?;
        }
        self.first.routes.iter().try_for_each(|route| self.arrows(out, route))
    }

    fn lines(
        &self,
        out: &mut dyn Write,
        colour: &str,
        width: f64,
        steps: impl Iterator<Item = (usize, usize)>,
    ) -> io::Result<()> {
        for steps in steps.filter(|&(a, b)| self.scene.layout.is_drawn(a, b)).collect::<Vec<_>>().chunks(MAX_PATH_STEPS)
        {
            write!(out, r#"<path fill="none" stroke="{colour}" stroke-width="{width:.2}" d=""#)?;
            let mut pen = None;
            for &(a, b) in steps {
                let ([from_x, from_y], [x, y]) = (self.at(a), self.at(b));
                if pen.replace(b) != Some(a) {
                    write!(out, "M{from_x} {from_y}")?;
                }
                write!(out, "L{x} {y}")?;
            }
            writeln!(out, r#""/>"#)?;
        }
        Ok(())
    }

    /// One on the longest step of each stretch. It stands before the middle, so that those of a street's two ways differ.
    fn arrows(&self, out: &mut dyn Write, route: &DrawnRoute) -> io::Result<()> {
        let (line, size) = (&route.line, (3.0 * self.stroke).max(3.0));
        let (colour, most) =
            (if self.scene.compares() { "#666" } else { route.colour }, ARROWS.div_ceil(self.first.routes.len()));
        let span = |step: usize| [0, 1].map(|axis| self.at(line[step])[axis] - self.at(line[step - 1])[axis]);
        let length = |&step: &usize| OrderedFloat(span(step)[0].hypot(span(step)[1]));
        let (stretch, room) = (line.len().div_ceil(most), if self.stops.len() > ARROWS { 0.5 } else { ARROW_ROOM });
        let is_drawn = |&step: &usize| self.scene.layout.is_drawn(line[step - 1], line[step]);
        let longest = |first: usize| (first..line.len().min(first + stretch)).filter(is_drawn).max_by_key(length);
        for step in (1..line.len()).step_by(stretch).filter_map(longest).filter(|step| length(step).0 >= room) {
            let ([x, y], [dx, dy]) = (self.at(line[step - 1]), span(step));
            let (x, y, angle) = (x + 0.42 * dx, y + 0.42 * dy, dy.atan2(dx).to_degrees());
            let placement = format!("translate({x:.1} {y:.1})rotate({angle:.0})scale({size:.1})");
            writeln!(out, r#"<path d="M1 0L-1 .8L-.5 0L-1-.8Z" fill="{colour}" transform="{placement}"/>"#)?;
        }
        Ok(())
    }

    fn stops(&self, out: &mut dyn Write) -> io::Result<()> {
        let radius = (0.06 * SIDE / (self.stops.len() as f64).sqrt()).min(3.5);
        for [x, y] in self.stops.iter().filter(|_| self.stops.len() <= MAX_DOTTED).map(|&stop| self.stop(stop)) {
            writeln!(out, r#"<circle cx="{x}" cy="{y}" r="{radius:.1}" fill="{INK}"/>"#)?;
        }
        for [x, y] in self.skipped().take(MAX_DOTTED).map(|node| self.at(self.scene.spot(node))) {
            writeln!(out, r#"<circle cx="{x}" cy="{y}" r="4" fill="white" stroke="{END}" stroke-width="1.5"/>"#)?;
        }
        for route in self.first.routes.iter().filter(|_| self.scene.open) {
            let [x, y] = self.stop((route, route.nodes.len() - 1)).map(|value| value - 6.0);
            writeln!(out, r#"<rect x="{x:.1}" y="{y:.1}" width="12" height="12" fill="{END}" stroke="white"/>"#)?;
        }
        let [x, y] = self.stop(self.stops[0]);
        writeln!(out, r#"<circle cx="{x}" cy="{y}" r="7" fill="{START}" stroke="white"/>"#)
    }

    fn skipped(&self) -> impl Iterator<Item = usize> {
        self.first.plan.iter().flat_map(|plan| &plan.skipped).map(|stop| stop.node)
    }

    /// The ends get theirs first. Where a name finds no room, the number may.
    fn labels(&self) -> Vec<Label> {
        let (problem, count) = (self.scene.problem, self.stops.len());
        let every = if count <= MAX_LABELLED { 1 } else { round_below((2 * count / MILESTONES) as f64) as usize };
        let role = |(route, index): (&DrawnRoute, usize)| match index {
            0 => " (start)",
            _ if self.scene.open && index + 1 == route.nodes.len() => " (end)",
            _ => "",
        };
        let stops = (1..).zip(&self.stops).filter(|&(rank, &stop)| rank % every == 0 || !role(stop).is_empty());
        let of_stop = |(_, &(route, index)): (usize, &(&DrawnRoute, usize))| {
            (route.nodes[index], (index + 1).to_string(), role((route, index)))
        };
        let skipped =
            self.skipped().take(MAX_LABELLED.saturating_sub(count)).map(|node| (node, String::new(), " (skipped)"));
        let mut chosen: Vec<(usize, String, &str)> = stops.map(of_stop).chain(skipped).collect();
        chosen.sort_by_key(|(_, number, role)| role.is_empty() || number.is_empty());
        let at = |node: usize| self.at(self.scene.spot(node));
        let taken =
            chosen.iter().map(|&(node, _, role)| Area::around(at(node), [if role.is_empty() { 4.0 } else { 6.0 }; 2]));
        let mut room = Room { taken: taken.collect(), route: self.points_along_routes() };
        let label = |(node, number, role): (usize, String, &str)| {
            let is_named = problem.labels().is_some() && (every == 1 || !role.is_empty());
            let name =
                if is_named { format!(" {}", isolated(&shortened(&problem.label(node)))) } else { String::new() };
            let mut place = |name: String| Some((room.take(at(node), &format!("{number}{name}"))?, name));
            let ((area, has_line), name) = place(name + role).or_else(|| place(role.to_owned()))?;
            Some(Label { stop: at(node), area, has_line: has_line || every > 1, number, name })
        };
        chosen.into_iter().filter_map(label).collect()
    }

    fn points_along_routes(&self) -> Vec<[f64; 2]> {
        let along = |pair: &[usize]| {
            let ([x, y], [to_x, to_y]) = (self.at(pair[0]), self.at(pair[1]));
            let count = ((to_x - x).hypot(to_y - y) / 4.0).ceil();
            (0..count as u32)
                .map(move |step| f64::from(step) / count)
                .map(move |t| [x + t * (to_x - x), y + t * (to_y - y)])
        };
        let steps = self.first.routes.iter().flat_map(|route| route.line.windows(2));
        steps.filter(|pair| self.scene.layout.is_drawn(pair[0], pair[1])).take(MAX_DOTTED).flat_map(along).collect()
    }
}

impl Label {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { stop: [stop_x, stop_y], area, number, name, .. } = self;
        if self.has_line {
            let [x, y] = area.nearest(self.stop);
            writeln!(out, r##"<path d="M{stop_x} {stop_y}L{x:.1} {y:.1}" stroke="#555" stroke-width=".7"/>"##)?;
        }
        // The width is a guess, so the text holds on to the side of its stop.
        let (x, anchor) = match *stop_x {
            x if x <= area.low[0] => (area.low[0], "start"),
            x if x >= area.high[0] => (area.high[0], "end"),
            _ => (f64::midpoint(area.low[0], area.high[0]), "middle"),
        };
        let y = area.high[1] - 0.25 * FONT_SIZE;
        write!(
            out,
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{INK}" stroke="white" stroke-width="3" "#
        )?;
        writeln!(out, r#"paint-order="stroke"><tspan font-weight="bold">{number}</tspan>{}</text>"#, xml_text(name))
    }
}

/// A bar of a round length, for a drawing whose longer side measures `kilometres`.
fn scale(out: &mut dyn Write, kilometres: f64, [x, y]: [f64; 2]) -> io::Result<()> {
    let shown = round_below(kilometres / 5.0);
    let length = shown / kilometres * SIDE;
    let text = if shown < 1.0 { format!("{} m", (shown * 1000.0) as f32) } else { format!("{shown} km") };
    writeln!(out, r#"<path d="M{x:.0} {:.0}v6h{length:.1}v-6" fill="none" stroke="{INK}"/>"#, y - 6.0)?;
    writeln!(out, r#"<text x="{:.0}" y="{y:.0}" fill="{INK}">{text}</text>"#, x + length + 8.0)
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `value`.
fn round_below(value: f64) -> f64 {
    let power = 10f64.powi(value.log10().floor() as i32);
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&round| round <= value).unwrap_or(power)
}

fn shortened(name: &str) -> String {
    name.char_indices().nth(MAX_LABEL_LENGTH).map_or_else(|| name.to_owned(), |(cut, _)| format!("{}…", &name[..cut]))
}

/// A name that may run from right to left, so that it does not turn the numbers and words beside it.
fn isolated(name: &str) -> String {
    let turns = |c: char| matches!(c, '\u{590}'..='\u{8ff}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fb1d}'..='\u{fefc}');
    if name.contains(turns) { format!("\u{2068}{}\u{2069}", name.replace('\u{2069}', "")) } else { name.to_owned() }
}
