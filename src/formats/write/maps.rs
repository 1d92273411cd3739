//! Routes on the globe: GeoJSON, GPX and KML. In a network, their lines follow the streets.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::colours::colour;
use super::rows::{Cell, Row, rows, rule_cells, rule_titles};
use crate::escape::xml_text;
use crate::problem::{Problem, Route, Skipped};

const XML_DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// The keys and values that describe a stop.
type Fields = Vec<(&'static str, Cell<'static>)>;

pub fn geo_json(problem: &Problem, routes: &[Route], skipped: &[Skipped], out: &mut impl Write) -> io::Result<()> {
    let mut before = "{\"type\":\"FeatureCollection\",\"features\":[";
    let mut feature = |properties: Value, geometry: Value| {
        let feature = json!({"type": "Feature", "properties": properties, "geometry": geometry});
        write!(out, "{}\n{feature}", std::mem::replace(&mut before, ","))
    };
    for (index, route) in routes.iter().enumerate() {
        let length = rows(problem, route, route.stops()).last().map(|row| row.total);
        let mut properties = json!({"name": name(problem, index), "length": length});
        if problem.has_rules() {
            (properties["route"], properties["stroke"]) = (json!(index + 1), json!(colour(index)));
        }
        feature(properties, line_geometry(&line(problem, route)))?;
    }
    for (node, fields) in routes
        .iter()
        .enumerate()
        .flat_map(|(index, route)| stops(problem, index, route))
        .chain(left_out(problem, skipped))
    {
        let value = |cell: Cell| match cell {
            Cell::Empty => Value::Null,
            Cell::Whole(whole) => json!(whole),
            Cell::Number(number) => json!(number),
            other => json!(other.text()),
        };
        let mut properties = Map::from_iter(fields.into_iter().map(|(key, cell)| (key.to_owned(), value(cell))));
        properties.insert("name".into(), json!(problem.labels().map(|labels| &labels[node])));
        feature(properties.into(), json!({"type": "Point", "coordinates": place(problem, node)}))?;
    }
    out.write_all(b"\n]}\n")
}

/// A line that crosses the 180th meridian is cut there, or maps draw it round the globe.
fn line_geometry(line: &[[f64; 2]]) -> Value {
    let mut parts = vec![Vec::<[f64; 2]>::new()];
    for &place in line {
        if let Some(&from) = parts.last().and_then(|part| part.last()).filter(|from| (from[0] - place[0]).abs() > 180.0)
        {
            let edge = 180f64.copysign(from[0]);
            let share = (edge - from[0]) / (place[0] + 2.0 * edge - from[0]);
            let latitude = from[1] + if share.is_finite() { share * (place[1] - from[1]) } else { 0.0 };
            parts.last_mut().into_iter().for_each(|part| part.push([edge, latitude]));
            parts.push(vec![[-edge, latitude]]);
        }
        parts.last_mut().into_iter().for_each(|part| part.push(place));
    }
    match &parts[..] {
        [line] if line.len() < 2 => json!(null),
        [line] => json!({"type": "LineString", "coordinates": line}),
        _ => json!({"type": "MultiLineString", "coordinates": parts}),
    }
}

pub fn gpx(problem: &Problem, routes: &[Route], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{XML_DECLARATION}")?;
    writeln!(out, "<gpx version=\"1.1\" creator=\"hamtour\" xmlns=\"http://www.topografix.com/GPX/1/1\">")?;
    for (index, route) in routes.iter().enumerate() {
        writeln!(out, "<rte>\n<name>{}</name>", xml_text(&name(problem, index)))?;
        for (position, node) in (1..).zip(route.stops()) {
            let ([longitude, latitude], name) = (place(problem, node), xml_text(&problem.label(node)));
            let figures = rule_titles(problem).zip(rule_cells(problem, route, Some(position)));
            let figures = Vec::from_iter(
                figures.filter(|(_, cell)| *cell != Cell::Empty).map(|(key, cell)| format!("{key} {}", cell.text())),
            );
            let note = if figures.is_empty() { String::new() } else { format!("<desc>{}</desc>", figures.join(", ")) };
            writeln!(out, "<rtept lat=\"{latitude}\" lon=\"{longitude}\"><name>{name}</name>{note}</rtept>")?;
        }
        writeln!(out, "</rte>")?;
    }
    for (index, route) in routes.iter().enumerate().filter(|(_, route)| route.walk.is_some()) {
        writeln!(out, "<trk>\n<name>{}</name>\n<trkseg>", xml_text(&name(problem, index)))?;
        for [longitude, latitude] in line(problem, route) {
            writeln!(out, "<trkpt lat=\"{latitude}\" lon=\"{longitude}\"/>")?;
        }
        writeln!(out, "</trkseg>\n</trk>")?;
    }
    out.write_all(b"</gpx>\n")
}

pub fn kml(problem: &Problem, routes: &[Route], skipped: &[Skipped], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{XML_DECLARATION}\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">")?;
    writeln!(out, "<Document>\n<name>{}</name>", xml_text(&problem.origin.name))?;
    for (index, route) in routes.iter().enumerate() {
        let (name, mut style) = (xml_text(&name(problem, index)), String::new());
        if problem.has_rules() {
            writeln!(out, "<Folder>\n<name>{name}</name>")?;
            let [red, green, blue] = [1, 3, 5].map(|at| &colour(index)[at..at + 2]);
            style =
                format!("<Style><LineStyle><color>ff{blue}{green}{red}</color><width>3</width></LineStyle></Style>");
        }
        if route.tour.len() > 1 {
            // A tessellated line follows the ground, and so the shorter way round the globe.
            writeln!(out, "<Placemark><name>{name}</name>{style}<LineString><tessellate>1</tessellate><coordinates>")?;
            line(problem, route)
                .into_iter()
                .try_for_each(|[longitude, latitude]| writeln!(out, "{longitude},{latitude}"))?;
            writeln!(out, "</coordinates></LineString></Placemark>")?;
        }
        stops(problem, index, route).try_for_each(|stop| placemark(problem, stop, out))?;
        if problem.has_rules() {
            writeln!(out, "</Folder>")?;
        }
    }
    if !skipped.is_empty() {
        writeln!(out, "<Folder>\n<name>skipped</name>")?;
        left_out(problem, skipped).try_for_each(|stop| placemark(problem, stop, out))?;
        writeln!(out, "</Folder>")?;
    }
    out.write_all(b"</Document>\n</kml>\n")
}

fn placemark(problem: &Problem, (node, fields): (usize, Fields), out: &mut impl Write) -> io::Result<()> {
    write!(out, "<Placemark><name>{}</name><ExtendedData>", xml_text(&problem.label(node)))?;
    for (key, value) in fields {
        write!(out, "<Data name=\"{key}\"><value>{}</value></Data>", xml_text(&value.text()))?;
    }
    let [longitude, latitude] = place(problem, node);
    writeln!(out, "</ExtendedData><Point><coordinates>{longitude},{latitude}</coordinates></Point></Placemark>")
}

/// The stops of the route at `index`, with the columns that a table adds.
fn stops<'a>(problem: &'a Problem, index: usize, route: &'a Route) -> impl Iterator<Item = (usize, Fields)> + 'a {
    rows(problem, route, route.tour.iter().copied()).map(move |Row { position, node, leg, total }| {
        let mut fields = Fields::from_iter(problem.has_rules().then_some(("route", Cell::Whole(index as i64 + 1))));
        fields.extend([
            ("position", Cell::Whole(position.unwrap_or(0) as i64)),
            ("node", Cell::Whole(problem.number(node))),
        ]);
        fields.extend(rule_titles(problem).zip(rule_cells(problem, route, position)));
        fields.extend(
            [("leg", leg), ("total", total)].map(|(key, figure)| (key, figure.map_or(Cell::Empty, Cell::Number))),
        );
        (node, fields)
    })
}

fn left_out<'a>(problem: &'a Problem, skipped: &'a [Skipped]) -> impl Iterator<Item = (usize, Fields)> + 'a {
    skipped.iter().map(|stop| {
        (
            stop.node,
            vec![("node", Cell::Whole(problem.number(stop.node))), ("reason", Cell::Text(stop.reason.clone().into()))],
        )
    })
}

fn name(problem: &Problem, index: usize) -> String {
    if problem.has_rules() { format!("route {}", index + 1) } else { problem.origin.name.clone() }
}

fn line(problem: &Problem, route: &Route) -> Vec<[f64; 2]> {
    problem.line(route).into_iter().map(wrapped).collect()
}

fn place(problem: &Problem, node: usize) -> [f64; 2] {
    wrapped(problem.position(node).unwrap_or_default())
}

/// With the longitude from -180 up to 180.
fn wrapped([longitude, latitude]: [f64; 2]) -> [f64; 2] {
    [longitude - 360.0 * ((longitude + 180.0) / 360.0).floor(), latitude]
}
