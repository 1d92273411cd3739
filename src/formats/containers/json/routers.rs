//! The matrices that routers reply with: OSRM, Mapbox, openrouteservice, GraphHopper, Valhalla, Google and HERE.
//!
//! A reply has either a matrix for each measure, in rows or in one list, or an entry with all measures for each pair.

use std::borrow::Cow;

use super::value::{Object, Value};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::grid::{Grid, Row};
use crate::formats::text::{counted, quoted};
use crate::formats::{Format, ReadOptions};

/// For times and then for distances, the keys of a matrix and those in an entry. The first is the name in messages.
const MEASURES: [&[&str]; 2] = [
    &["durations", "times", "travelTimes", "duration", "time", "travelTime"],
    &["distances", "distance", "distanceMeters"],
];
/// The keys of an entry's source and of its target.
const INDICES: [[&str; 3]; 2] =
    [["from_index", "originIndex", "startIndex"], ["to_index", "destinationIndex", "destinationIndex"]];
/// Each router, after a key that only its replies have.
const ROUTERS: [(&str, &str); 8] = [
    ("sources_to_targets", "Valhalla's"),
    ("origin_addresses", "Google's"),
    ("matrixId", "HERE's"),
    ("matrixEntry", "HERE's"),
    ("numOrigins", "HERE's"),
    ("metadata", "openrouteservice's"),
    ("code", "OSRM's"),
    ("info", "GraphHopper's"),
];
/// About 100 m: a stop may snap to another road as a source than as a target.
const SAME_PLACE_DEGREES: f64 = 0.001;
const FAR_FROM_ROAD_METRES: f64 = 500.0;

/// Whether an object is a router's matrix, or its refusal to give one.
pub fn is_reply(object: &Object) -> bool {
    let body = body(object);
    let has_matrix = ["durations", "times", "distances"].iter().any(|key| body.get(key).is_some_and(Value::is_table));
    let is_signed = ["code", "sources", "durations", "info", "hints"].iter().any(|key| body.get(key).is_some());
    ROUTERS[..5].iter().any(|(key, _)| body.get(key).is_some())
        || (has_matrix && is_signed)
        || refusal(object).is_some()
        || (body.get("times").is_some_and(Value::is_table) && body.get("distances").is_some_and(Value::is_table))
}

/// Whether an object is an entry in the list that Google's Routes API replies with.
pub fn is_entry(object: &Object) -> bool {
    ["originIndex", "destinationIndex", "distanceMeters"].iter().any(|key| object.get(key).is_some())
        || object.text("condition").starts_with("ROUTE_")
}

/// The members of a reply, and those of the objects that wrap its matrices.
fn body<'a>(reply: &Object<'a>) -> Object<'a> {
    let wrapped =
        ["sources_to_targets", "matrix", "solution", "response"].into_iter().flat_map(|key| reply.members(key).0);
    Object(reply.0.iter().cloned().chain(wrapped).collect())
}

fn refusal<'a>(reply: &Object<'a>) -> Option<Cow<'a, str>> {
    let message = ["message", "error", "error_message"].into_iter().find_map(|key| reply.get(key))?;
    let has_code = ["code", "error_code", "error_message"].iter().any(|key| reply.get(key).is_some());
    (has_code && !reply.values().any(Value::is_table)).then(|| message.text())
}

/// The times of a reply or of a bare list of entries, or the distances if there are none or the options ask for them.
pub fn read(reply: &Object, list: &[Value], options: &ReadOptions) -> Result<Cells> {
    if let Some(message) = refusal(reply) {
        return Err(Error::new(format!("this is a server's refusal: {}", quoted(&message))));
    }
    if options.format.is_some_and(|format| format != Format::Matrix) {
        return Err(Error::new("a router's reply is a matrix").leave_out("format"));
    }
    let reply = &body(reply);
    let entries = entries(reply, list)?;
    let is_offered = |keys: &&[&str]| {
        measured(reply, keys).is_some() || entries.iter().flatten().any(|entry| measured(entry, keys).is_some())
    };
    let offered: Vec<&[&str]> = MEASURES.into_iter().filter(is_offered).collect();
    let wanted = options.columns.join(",").trim().to_lowercase();
    let is_wanted = |keys: &&&[&str]| wanted.is_empty() || keys.iter().any(|key| key.eq_ignore_ascii_case(&wanted));
    let refusal = || {
        offered.iter().fold(Error::new("the reply has no such matrix"), |error, keys| error.give("columns", keys[0]))
    };
    let keys = *offered.iter().find(is_wanted).ok_or_else(refusal)?;
    let rows = match measured(reply, keys) {
        Some(matrix) => rows(reply, matrix),
        None => entries.iter().map(|row| row.iter().map(|entry| value(entry, keys)).collect()).collect(),
    };

    let router = ROUTERS.iter().find(|(key, _)| reply.get(key).is_some()).map(|&(_, router)| router);
    let router = router.or((!list.is_empty()).then_some("Google's"));
    let mut cells = Cells::new(square(&rows)?, format!("{} {}", router.unwrap_or("JSON"), keys[0]), "row");
    (cells.format, cells.is_from_router) = (Some(Format::Matrix), true);
    cells.unit = match &*(reply.text("units") + reply.members("metadata").members("query").text("units")) {
        _ if keys == MEASURES[0] => (router.is_some() || reply.get("sources").is_some()).then_some("s"),
        "miles" | "mi" => Some("mi"),
        "km" | "kilometers" => Some("km"),
        _ => router.map(|router| if router == ROUTERS[0].1 { "km" } else { "m" }),
    };
    if offered.len() > 1 && wanted.is_empty() {
        cells
            .warnings
            .push(Error::new("the durations are used, and the distances are not").give("columns", "distances"));
    }
    let fallbacks = entries.iter().flatten().filter(|entry| entry.get("fallbackInfo").is_some()).count();
    if let count @ 1.. = fallbacks + reply.items("fallback_speed_cells").len() {
        cells
            .warnings
            .push(Error::new(format!("in {} the router has only a fallback estimate", counted(count, "cell"))));
    }
    add_stops(reply, &mut cells, router.is_some())?;
    Ok(cells)
}

fn measured<'a>(object: &Object<'a>, keys: &[&str]) -> Option<Value<'a>> {
    keys.iter().find_map(|key| object.get(key))
}

/// The entries by source and target. They say where they belong, or else stand there. Google leaves out an index of 0.
fn entries<'a>(reply: &Object<'a>, list: &[Value<'a>]) -> Result<Vec<Vec<Object<'a>>>> {
    let listed =
        [reply.items("sources_to_targets"), reply.items("rows"), reply.items("matrixEntry"), list.to_vec()].concat();
    let (mut placed, mut rows) = (Vec::new(), Vec::<Vec<Object>>::new());
    for (source, item) in listed.into_iter().enumerate() {
        let row = item.members().get("elements").or(Some(item).filter(|item| item.is_list())).map(Value::items);
        for (target, entry) in row.clone().unwrap_or(vec![item]).into_iter().map(Value::members).enumerate() {
            let index = |side: usize, place: usize| {
                measured(&entry, &INDICES[side]).and_then(|index| index.text().parse().ok()).unwrap_or(place)
            };
            let place = (index(0, if row.is_some() { source } else { 0 }), index(1, target));
            placed.push((place, Object([entry.members("summary").0, entry.0].concat())));
        }
    }
    placed.sort_by_key(|&(place, _)| place);
    for ((source, target), entry) in placed {
        rows.extend((source == rows.len()).then(Vec::new));
        match rows.get_mut(source).filter(|row| row.len() == target) {
            Some(row) => row.push(entry),
            None => {
                return Err(Error::new(format!(
                    "an entry is missing or repeated before source {source}, target {target}"
                )));
            }
        }
    }
    Ok(rows)
}

/// An entry's cell. Google has `{"value": 160}` or `"160s"`, and leaves out a 0.
fn value<'a>(entry: &Object<'a>, keys: &[&str]) -> Cow<'a, str> {
    match measured(entry, keys).map(|value| value.members().get("value").unwrap_or(value)) {
        _ if entry.text("condition") == "ROUTE_NOT_FOUND" => "".into(),
        Some(value) => value.text().trim_end_matches('s').to_owned().into(),
        None => if entry.text("condition") == "ROUTE_EXISTS" { "0" } else { "" }.into(),
    }
}

/// The cells of a matrix. HERE has them in one list, beside codes of which all but 0 and 3 say that there is no road.
fn rows<'a>(reply: &Object<'a>, matrix: Value<'a>) -> Vec<Vec<Cow<'a, str>>> {
    if matrix.is_table() {
        return matrix.items().into_iter().map(|row| row.items().into_iter().map(Value::text).collect()).collect();
    }
    let mut cells: Vec<Cow<str>> = matrix.items().into_iter().map(Value::text).collect();
    let coded = cells.iter_mut().zip(reply.items("errorCodes"));
    coded.filter(|(_, code)| !["0", "3"].contains(&&*code.text())).for_each(|(cell, _)| *cell = "".into());
    cells.chunks(reply.text("numDestinations").parse().unwrap_or(cells.len()).max(1)).map(<[_]>::to_vec).collect()
}

/// The matrix, in which an empty cell says that there is no road.
fn square(rows: &[Vec<Cow<str>>]) -> Result<Grid> {
    let mut grid = Grid::new();
    for (number, row) in (1..).zip(rows) {
        if row.len() != rows.len() {
            return Err(other_places(format!(
                "row {number} has {} targets, but there are {} sources",
                row.len(),
                rows.len()
            )));
        }
        grid.push_row(number, row.iter().map(|cell| if cell.is_empty() { "inf" } else { cell }));
    }
    Ok(grid)
}

fn other_places(sign: String) -> Error {
    Error::new(format!("{sign}; ask the router for all pairs of stops, with the sources as its destinations"))
}

/// Adds the stops' names and places, and checks that the sources are the targets.
fn add_stops(reply: &Object, cells: &mut Cells, is_signed: bool) -> Result<()> {
    // Valhalla may wrap them in a further list.
    let stops = |keys: &[&str]| -> Vec<Value> {
        let items = measured(reply, keys).map(Value::items).unwrap_or_default().into_iter();
        items.flat_map(|stop| if stop.is_list() { stop.items() } else { vec![stop] }).collect()
    };
    let sources = stops(&["sources", "origin_addresses"]);
    let targets = stops(&["destinations", "targets", "destination_addresses"]);
    let differs = |(source, target): (&Value, &Value)| match (place(source), place(target)) {
        (Some(a), Some(b)) => (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) > SAME_PLACE_DEGREES,
        _ => source.is_string() && source.text() != target.text(),
    };
    if let Some(index) = sources.iter().zip(&targets).position(differs) {
        return Err(other_places(format!("source {0} is not target {0}", index + 1)));
    }
    let is_apart =
        |(index, row): (usize, Row)| row.cell(index).parse().is_ok_and(|own: f64| own.is_finite() && own > 0.0);
    if is_signed
        && targets.is_empty()
        && 2 * cells.grid.rows(0).enumerate().filter(|&row| is_apart(row)).count() > cells.grid.len()
    {
        return Err(other_places("the diagonal is not 0, so rows and columns are different places".into()));
    }
    let distance =
        |stop: &Value| measured(&stop.members(), &["distance", "snapped_distance"])?.text().parse::<f64>().ok();
    for (number, metres) in (1..).zip(&sources).filter_map(|(number, stop)| Some((number, distance(stop)?))) {
        let doubt =
            || Error::new(format!("stop {number} lies {metres:.0} m from the road at which the router has put it"));
        cells.warnings.extend((metres > FAR_FROM_ROAD_METRES).then(doubt));
    }
    cells.display = sources.iter().map(place).collect::<Option<Vec<_>>>().map(Vec::into_flattened);
    // OSRM names a stop after its street, which may have no name, or other stops.
    let name = |stop: &Value| if stop.is_string() { stop.text() } else { stop.members().text("name") }.into_owned();
    let names: Vec<String> = sources.iter().map(name).collect();
    let distinct: std::collections::HashSet<&String> = names.iter().filter(|name| !name.is_empty()).collect();
    cells.labels = (distinct.len() == names.len()).then_some(names);
    Ok(())
}

/// Longitude and latitude.
fn place(stop: &Value) -> Option<[f64; 2]> {
    let stop = stop.members();
    let [longitude, latitude] =
        <[Value; 2]>::try_from(stop.items("location")).ok().or(stop.get("lon").zip(stop.get("lat")).map(Into::into))?;
    let degrees = |value: Value| value.text().parse().ok().filter(|degrees: &f64| degrees.abs() <= 360.0);
    Some([degrees(longitude)?, degrees(latitude)?])
}
