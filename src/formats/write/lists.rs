//! A route as a list of nodes: a TSPLIB tour, CVRPLIB's solution, or JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::problem::{Length, Plan, Problem, Route};

pub fn tsplib(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    let name = problem.origin.name.replace(char::is_control, " ");
    let comment = if route.open { "COMMENT : An open path\n" } else { "" };
    writeln!(out, "NAME : {name}\n{comment}TYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION", route.tour.len())?;
    let mut digits = itoa::Buffer::new();
    for &node in route.tour {
        out.write_all(digits.format(problem.number(node)).as_bytes())?;
        out.write_all(b"\n")?;
    }
    out.write_all(b"-1\nEOF\n")
}

/// Nodes count from 0, whatever their file calls them, and the ends of a route are left out.
pub fn cvrplib(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    let routes = route.tour.split(|&node| problem.rules.is_terminal(node)).filter(|stops| !stops.is_empty());
    for (number, stops) in (1..).zip(routes) {
        write!(out, "Route #{number}:")?;
        stops.iter().try_for_each(|stop| write!(out, " {stop}"))?;
        writeln!(out)?;
    }
    route.length.iter().try_for_each(|length| writeln!(out, "Cost {length}"))
}

pub fn json(problem: &Problem, route: &Route, plan: Option<&Plan>, out: &mut impl Write) -> io::Result<()> {
    let length = problem.verify(route).ok().filter(|_| problem.is_weighted());
    let labels = problem.labels().map(|labels| route.tour.iter().map(|&node| &labels[node]).collect::<Vec<_>>());
    let (roads, walk) =
        (problem.network().unwrap_or(problem), problem.network().and_then(|_| problem.walk(route.tour, route.open)));
    let walk = walk.as_ref();
    let passed = roads.labels().zip(walk).map(|(labels, walk)| walk.iter().map(|&node| &labels[node]));
    let mut report = json!({
        "name": problem.origin.name,
        "nodes": problem.size(),
        "kind": problem.kind().name(),
        "open": route.open,
        "length": length.map(|length| match length {
            Length::Whole(whole) => json!(whole),
            Length::Real(real) => json!(real),
        }),
        "unit": problem.unit(),
        "tour": route.tour.iter().map(|&node| problem.number(node)).collect::<Vec<_>>(),
        "labels": labels,
        "walk": walk.map(|walk| walk.iter().map(|&node| roads.number(node)).collect::<Vec<_>>()),
        "walk_labels": passed.map(Iterator::collect::<Vec<_>>),
    });
    if let (Some(report), Value::Object(keys)) =
        (report.as_object_mut(), serde_json::to_value(problem.report_of(plan))?)
    {
        report.extend(keys);
    }
    writeln!(out, "{report}")
}
