//! A route on the globe: GeoJSON, GPX and KML.

use std::io::{self, Write};

use serde_json::json;

use super::rows::{Row, rows};
use crate::escape::xml_text;
use crate::problem::{Problem, Route};

const XML_DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

pub fn geo_json(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    let mut parts = vec![Vec::<[f64; 2]>::new()];
    for place in route.stops().map(|node| place(problem, node)) {
        // A line that crosses the 180th meridian is cut there, or maps draw it round the globe.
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
    let geometry = match &parts[..] {
        [line] if line.len() < 2 => json!(null),
        [line] => json!({"type": "LineString", "coordinates": line}),
        _ => json!({"type": "MultiLineString", "coordinates": parts}),
    };
    let rows = rows(problem, route);
    let properties = json!({"name": problem.origin.name, "length": rows.last().map(|row| row.total)});
    let line = json!({"type": "Feature", "properties": properties, "geometry": geometry});
    write!(out, "{{\"type\":\"FeatureCollection\",\"features\":[\n{line}")?;
    for Row { position, node, leg, total } in rows {
        let name = problem.labels().map(|labels| &labels[node]);
        let properties =
            json!({"position": position, "node": problem.number(node), "name": name, "leg": leg, "total": total});
        let geometry = json!({"type": "Point", "coordinates": place(problem, node)});
        write!(out, ",\n{}", json!({"type": "Feature", "properties": properties, "geometry": geometry}))?;
    }
    out.write_all(b"\n]}\n")
}

pub fn gpx(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{XML_DECLARATION}")?;
    writeln!(out, "<gpx version=\"1.1\" creator=\"hamtour\" xmlns=\"http://www.topografix.com/GPX/1/1\">")?;
    writeln!(out, "<rte>\n<name>{}</name>", xml_text(&problem.origin.name))?;
    for node in route.stops() {
        let [longitude, latitude] = place(problem, node);
        let name = xml_text(&problem.label(node));
        writeln!(out, "<rtept lat=\"{latitude}\" lon=\"{longitude}\"><name>{name}</name></rtept>")?;
    }
    out.write_all(b"</rte>\n</gpx>\n")
}

pub fn kml(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    let name = xml_text(&problem.origin.name);
    writeln!(out, "{XML_DECLARATION}\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">")?;
    writeln!(out, "<Document>\n<name>{name}</name>")?;
    if route.tour.len() > 1 {
        // A tessellated line follows the ground, and so the shorter way round the globe.
        writeln!(out, "<Placemark><name>{name}</name><LineString><tessellate>1</tessellate><coordinates>")?;
        for [longitude, latitude] in route.stops().map(|node| place(problem, node)) {
            writeln!(out, "{longitude},{latitude}")?;
        }
        writeln!(out, "</coordinates></LineString></Placemark>")?;
    }
    for Row { position, node, leg, total } in rows(problem, route) {
        write!(out, "<Placemark><name>{}</name><ExtendedData>", xml_text(&problem.label(node)))?;
        let [leg, total] = [leg, total].map(|figure| figure.map_or(String::new(), |figure| figure.to_string()));
        let values = [position.unwrap_or(0).to_string(), problem.number(node).to_string(), leg, total];
        for (key, value) in ["position", "node", "leg", "total"].into_iter().zip(values) {
            write!(out, "<Data name=\"{key}\"><value>{value}</value></Data>")?;
        }
        let [longitude, latitude] = place(problem, node);
        writeln!(out, "</ExtendedData><Point><coordinates>{longitude},{latitude}</coordinates></Point></Placemark>")?;
    }
    out.write_all(b"</Document>\n</kml>\n")
}

/// Longitude, from -180 up to 180, and latitude.
fn place(problem: &Problem, node: usize) -> [f64; 2] {
    let [longitude, latitude] = problem.position(node).unwrap_or_default();
    [longitude - 360.0 * ((longitude + 180.0) / 360.0).floor(), latitude]
}
