//! What a report says of routes under rules.

use hamtour::{Length, Plan, Problem, VehicleRoute};
use serde::Serialize;
use serde_json::Number;

use super::nodes::{MAX_LISTED, json_length, labels, listed, numbers};
use super::terminal::short_length;

/// More routes, or more stops that are left out, are only counted.
const MAX_LINES: usize = 12;

/// The keys that rules add.
#[derive(Serialize)]
pub struct Json<'a> {
    rules: Vec<&'static str>,
    routes: Option<Vec<JsonRoute<'a>>>,
    longest: Option<Number>,
    score: Option<Number>,
    skipped: Option<Vec<JsonSkipped<'a>>>,
}

#[derive(Serialize)]
struct JsonRoute<'a> {
    tour: Vec<i64>,
    labels: Option<Vec<&'a str>>,
    length: Option<Number>,
    duration: Option<Number>,
    load: Option<Number>,
    arrive: Option<Vec<Number>>,
    start: Option<Vec<Number>>,
    leave: Option<Vec<Number>>,
}

#[derive(Serialize)]
struct JsonSkipped<'a> {
    node: i64,
    label: Option<&'a str>,
    reason: &'a str,
}

impl<'a> Json<'a> {
    /// None without rules.
    pub fn new(problem: &'a Problem, plan: Option<&'a Plan>) -> Option<Self> {
        let times =
            |times: &[f64]| (!times.is_empty()).then(|| times.iter().copied().filter_map(json_number).collect());
        let route = |route: &VehicleRoute| JsonRoute {
            tour: numbers(problem, &route.tour),
            labels: labels(problem, &route.tour),
            length: route.length.and_then(json_length),
            duration: route.duration.and_then(json_number),
            load: route.load.and_then(json_number),
            arrive: times(&route.arrive),
            start: times(&route.start),
            leave: times(&route.leave),
        };
        let label = |node: usize| problem.labels().map(|labels| labels[node].as_str());
        let skipped = |plan: &'a Plan| {
            plan.skipped
                .iter()
                .map(|stop| JsonSkipped {
                    node: problem.number(stop.node),
                    label: label(stop.node),
                    reason: &stop.reason,
                })
                .collect()
        };
        Some(Self {
            rules: Some(problem.rules()).filter(|rules| !rules.is_empty())?,
            routes: plan.map(|plan| plan.routes.iter().map(route).collect()),
            longest: plan.and_then(|plan| json_number(plan.longest)),
            score: plan.and_then(|plan| json_number(plan.score?)),
            skipped: plan.map(skipped),
        })
    }
}

/// Whether the longest route counts before the length of all.
pub fn is_balanced(problem: &Problem) -> bool {
    problem.rules().contains(&"balance")
}

/// A number, without a point if it is whole.
pub fn json_number(value: f64) -> Option<Number> {
    json_length(if value as i64 as f64 == value { Length::Whole(value as i64) } else { Length::Real(value) })
}

/// The lines for people, each as its key and its value.
pub fn lines(problem: &Problem, plan: &Plan) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    for (number, route) in (1..).zip(plan.routes.iter().take(MAX_LINES)) {
        let figures = [("duration", route.duration), ("load", route.load)]
            .into_iter()
            .filter_map(|(name, value)| Some(format!(", {name} {:#}", Length::Real(value?))));
        let length = route.length.map_or(String::new(), |length| short_length(length, problem.unit()));
        let nodes = if route.tour.len() <= MAX_LISTED {
            listed(problem, &route.tour)
        } else {
            format!("{} nodes", route.tour.len())
        };
        lines.push((format!("route {number}"), format!("length {length}{}: {nodes}", figures.collect::<String>())));
    }
    if plan.routes.len() > MAX_LINES {
        lines.push((
            String::new(),
            format!("and {} more routes, listed by --json and -o PATH", plan.routes.len() - MAX_LINES),
        ));
    }
    match plan.skipped.len() {
        ..=MAX_LINES => lines.extend(
            plan.skipped
                .iter()
                .map(|stop| ("skipped".into(), format!("{}: {}", problem.label(stop.node), stop.reason))),
        ),
        count => lines.push(("skipped".into(), format!("{count} stops, listed by --json"))),
    }
    lines
}
