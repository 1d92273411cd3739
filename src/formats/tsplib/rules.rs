//! The rules that a TSPLIB file states, as LKH-3, CVRPLIB and OPLib mean them.

use super::scan::{Document, Section};
use crate::error::{Error, Result};
use crate::formats::text::whole;
use crate::problem::{Ends, Limits, Problem};

/// Each type with rules, the parts that it must have, and whether it has as many vehicles as it takes.
pub const TYPES: [(&str, &[&str], bool); 10] = [
    ("SOP", &[], false),
    ("TSPTW", &["TIME_WINDOW_SECTION"], false),
    ("PDTSP", &["PICKUP_AND_DELIVERY_SECTION"], false),
    ("OP", &["COST_LIMIT", "NODE_SCORE_SECTION"], false),
    ("CVRP", &["CAPACITY", "DEMAND_SECTION"], true),
    ("ACVRP", &["CAPACITY", "DEMAND_SECTION"], true),
    ("DCVRP", &["CAPACITY", "DEMAND_SECTION"], true),
    ("VRPTW", &["TIME_WINDOW_SECTION"], true),
    ("CVRPTW", &["TIME_WINDOW_SECTION"], true),
    ("PDPTW", &["PICKUP_AND_DELIVERY_SECTION"], true),
];
/// A field whose key has one of these states a rule.
const SIGNS_OF_RULES: [&str; 9] = ["VEHICLE", "LIMIT", "MAX", "MIN_", "RISK", "DEMAND", "DEPOT", "GROUP", "COST"];

/// `problem` with the rules of its file.
pub fn add(mut problem: Problem, document: &Document) -> Result<Problem> {
    let (line, kind) = document.word("TYPE").unwrap_or_default();
    let (_, parts, has_fleet) = TYPES.into_iter().find(|known| known.0 == kind).unwrap_or_default();
    if let Some(part) = parts.iter().find(|part| document.field(part).is_none() && document.section(part).is_none()) {
        return Err(Error::at(line, format!("TYPE is {kind}, but there is no {part}")));
    }
    if let Some((line, time)) = number::<f64>(document, "SERVICE_TIME")?.filter(|&(_, time)| time != 0.0) {
        let depot = depot(document, &problem)?.unwrap_or(0) as usize;
        let times = Vec::from_iter((0..problem.size()).map(|node| if node == depot { 0.0 } else { time }));
        problem = problem.with_service(&times).map_err(|error| error.on_line(line))?;
    }
    problem = with_rows(problem, document, "SERVICE_TIME_SECTION", |problem, rows: &[[f64; 1]]| {
        problem.with_service(rows.as_flattened())
    })?;
    problem = with_rows(problem, document, "DEMAND_SECTION", |problem, rows: &[[f64; 1]]| {
        problem.with_demand(rows.as_flattened())
    })?;
    problem = with_rows(problem, document, "NODE_SCORE_SECTION", |problem, rows: &[[f64; 1]]| {
        problem.with_score(&Vec::from_iter(rows.iter().map(|row| Some(row[0]))))
    })?;
    problem = with_rows(problem, document, "TIME_WINDOW_SECTION", |problem, rows: &[[f64; 2]]| {
        with_windows(problem, rows.iter().copied())
    })?;
    problem = with_rows(problem, document, "PICKUP_AND_DELIVERY_SECTION", with_pairs)?;

    let mut limits = limits(document, &mut problem)?;
    limits.vehicles = limits.vehicles.or(has_fleet.then_some(problem.size()));
    let ends = Ends { first: depot(document, &problem)?, ..Ends::default() };
    if limits == Limits::default() && !problem.has_rules() {
        problem.origin.warn(
            document
                .section("DEPOT_SECTION")
                .filter(|_| ends.first > Some(0))
                .map(|section| Error::at(section.line, "without a rule the depot is ignored").give("first", "")),
        );
        return Ok(problem);
    }
    if let Some((line, key)) =
        document.unknown_fields.iter().find(|(_, key)| SIGNS_OF_RULES.iter().any(|sign| key.contains(sign)))
    {
        return Err(Error::at(*line, format!("{key} states a rule that hamtour cannot obey")));
    }
    // LKH rounds after it has scaled, so its times have decimals that the metric alone would lose.
    if let Some((line, _)) = document
        .unknown_fields
        .iter()
        .find(|(_, key)| key == "SCALE" && problem.weights.whole && !problem.weights.point(0).is_empty())
    {
        return Err(
            Error::at(*line, "SCALE asks for a rounding of distances that hamtour lacks").give("metric", "euclidean")
        );
    }
    problem.origin.reading += &if kind.is_empty() { kind } else { format!(", {kind}") };
    problem.limited(limits, ends)
}

fn limits(document: &Document, problem: &mut Problem) -> Result<Limits> {
    let amount = |key: &str| match number::<f64>(document, key)? {
        Some((line, value)) if !(0.0..f64::INFINITY).contains(&value) => {
            Err(Error::at(line, format!("{key} cannot be {value}")))
        }
        found => Ok(found),
    };
    let vehicles = number::<usize>(document, "VEHICLES")?.or(number(document, "SALESMEN")?);
    if let Some((line, 0)) = vehicles {
        return Err(Error::at(line, "there must be a vehicle"));
    }
    let mut limits = Limits {
        max_length: amount("COST_LIMIT")?.map(|limit| limit.1),
        vehicles: vehicles.map(|count| count.1),
        ..Limits::default()
    };
    match amount("CAPACITY")? {
        Some((line, _)) if problem.rules.demand.is_empty() && problem.rules.load.is_empty() => {
            problem.warn(Error::at(line, "CAPACITY is ignored, since no node has a demand"))
        }
        capacity => limits.capacity = capacity.map(|capacity| capacity.1),
    }
    // DISTANCE counts service too, and so is a shift as long as nobody waits.
    match amount("DISTANCE")? {
        Some((_, limit)) if problem.rules.service.is_empty() => {
            limits.max_length = Some(limits.max_length.map_or(limit, |other| limit.min(other)))
        }
        Some((line, _)) if !problem.rules.windows.is_empty() => {
            return Err(Error::at(
                line,
                "DISTANCE with both service times and windows is a rule that hamtour cannot obey",
            ));
        }
        limit => limits.shift = limit.map(|limit| limit.1),
    }
    Ok(limits)
}

fn number<T: std::str::FromStr>(document: &Document, key: &str) -> Result<Option<(usize, T)>> {
    document.field(key).map(|(line, value)| Ok((line, whole(value, &format!("a number for {key}"), line)?))).transpose()
}

fn depot(document: &Document, problem: &Problem) -> Result<Option<u32>> {
    let mut depots =
        document.section("DEPOT_SECTION").into_iter().flat_map(Section::words).filter(|&(_, word)| word != "-1");
    let depot = depots.next().map(|(line, word)| node(problem, word, line)).transpose()?;
    match depots.next() {
        Some((line, _)) => Err(Error::at(line, "DEPOT_SECTION has several depots, and hamtour plans for one")),
        None => Ok(depot.map(|depot| depot as u32)),
    }
}

fn node(problem: &Problem, word: &str, line: usize) -> Result<usize> {
    let number = whole(word, "a node number", line)?;
    problem.numbered(number).ok_or_else(|| Error::at(line, format!("there is no node {number}")))
}

/// Has `add` state a section with a row for each node: its number, and `N` more.
fn with_rows<const N: usize>(
    problem: Problem,
    document: &Document,
    name: &str,
    add: impl Fn(Problem, &[[f64; N]]) -> Result<Problem>,
) -> Result<Problem> {
    let Some(section) = document.section(name) else { return Ok(problem) };
    let (mut rows, mut lines) = (vec![[0.0; N]; problem.size()], vec![None; problem.size()]);
    for (line, text) in section.lines().filter(|&(_, text)| text != "-1") {
        let words: Vec<&str> = text.split_ascii_whitespace().collect();
        if words.len() != N + 1 {
            return Err(Error::at(
                line,
                format!("expected a node and {N} more in each row of {name}, found {} in all", words.len()),
            ));
        }
        let node = node(&problem, words[0], line)?;
        if lines[node].replace(line).is_some() {
            return Err(Error::at(line, format!("node {} is listed twice", words[0])));
        }
        for (cell, word) in rows[node].iter_mut().zip(&words[1..]) {
            *cell = whole(word, "a number", line)?;
        }
    }
    if let Some(node) = lines.iter().position(Option::is_none) {
        return Err(Error::at(section.line, format!("{name} has no row for node {}", problem.number(node))));
    }
    add(problem, &rows).map_err(|error| {
        let line = error.node().and_then(|node| lines[node]);
        error.on_line(line.unwrap_or(section.line))
    })
}

fn with_windows(problem: Problem, windows: impl Iterator<Item = [f64; 2]>) -> Result<Problem> {
    problem.with_windows(&Vec::from_iter(windows.enumerate().map(|(node, [opens, closes])| (node, opens, closes))))
}

/// Each row has a load, a window, a service time, the node's pickup and its delivery. A column of zeros states nothing.
fn with_pairs(mut problem: Problem, rows: &[[f64; 6]]) -> Result<Problem> {
    let mut pairs = Vec::new();
    for (node, row) in rows.iter().enumerate() {
        for (column, role) in [(4, "pickup"), (5, "delivery")].into_iter().filter(|&(column, _)| row[column] != 0.0) {
            let (own, number) = (problem.number(node), row[column]);
            let fault = |cause: &str| {
                Error::new(format!("the {role} of node {own} is node {number}, which {cause}")).about(node)
            };
            let sibling = problem
                .numbered(number as i64)
                .filter(|_| number.fract() == 0.0)
                .ok_or_else(|| fault("does not exist"))?;
            if rows[sibling][9 - column] != own as f64 {
                return Err(fault("does not name it in turn"));
            }
            pairs.extend((column == 5).then_some((node, sibling)));
        }
    }
    let column = |column: usize| {
        Some(Vec::from_iter(rows.iter().map(|row| row[column]))).filter(|cells| cells.iter().any(|&cell| cell != 0.0))
    };
    problem = column(0).into_iter().try_fold(problem, |problem, loads| problem.with_load(&loads))?;
    problem = column(3).into_iter().try_fold(problem, |problem, times| problem.with_service(&times))?;
    if column(1).or(column(2)).is_some() {
        problem = with_windows(problem, rows.iter().map(|row| [row[1], row[2]]))?;
    }
    problem.with_after(&pairs)
}
