//! A plan as keys of a report in JSON.

use serde::Serialize;
use serde_json::Number;

use crate::problem::{Length, Plan, Problem, VehicleRoute};

#[derive(Serialize)]
struct Json<'a> {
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

impl Problem {
    /// The keys that rules add to a report in JSON: `rules`, `routes`, `longest`, `score` and `skipped`. None without rules.
    pub fn report_of<'a>(&'a self, plan: Option<&'a Plan>) -> Option<impl Serialize + use<'a>> {
        let label = |node: usize| self.labels().map(|labels| labels[node].as_str());
        let times = |times: &[f64]| (!times.is_empty()).then(|| times.iter().copied().filter_map(tidy).collect());
        let route = |route: &VehicleRoute| JsonRoute {
            tour: route.tour.iter().map(|&node| self.number(node)).collect(),
            labels: route.tour.iter().map(|&node| label(node)).collect(),
            length: route.length.and_then(number),
            duration: route.duration.and_then(tidy),
            load: route.load.and_then(tidy),
            arrive: times(&route.arrive),
            start: times(&route.start),
            leave: times(&route.leave),
        };
        let skipped = |plan: &'a Plan| {
            plan.skipped
                .iter()
                .map(|stop| JsonSkipped { node: self.number(stop.node), label: label(stop.node), reason: &stop.reason })
                .collect()
        };
        Some(Json {
            rules: Some(self.rules()).filter(|rules| !rules.is_empty())?,
            routes: plan.map(|plan| plan.routes.iter().map(route).collect()),
            longest: plan.and_then(|plan| tidy(plan.longest)),
            score: plan.and_then(|plan| tidy(plan.score?)),
            skipped: plan.map(skipped),
        })
    }
}

fn number(length: Length) -> Option<Number> {
    match length {
        Length::Whole(whole) => Some(whole.into()),
        Length::Real(real) => Number::from_f64(real),
    }
}

/// Without a point if it is whole.
fn tidy(value: f64) -> Option<Number> {
    number(if value as i64 as f64 == value { Length::Whole(value as i64) } else { Length::Real(value) })
}
