//! What the plain report says of routes under rules.

use hamtour::{Length, Plan, Problem, VehicleRoute};

use super::nodes::{MAX_LISTED, listed};
use super::terminal::short_length;

/// Whether the longest route counts before the length of all.
pub fn is_balanced(problem: &Problem) -> bool {
    problem.rules().contains(&"balance")
}

/// The lines for people, each as its key and its value.
pub fn lines(problem: &Problem, plan: &Plan) -> Vec<(String, String)> {
    let route = |(number, route): (usize, &VehicleRoute)| {
        let nodes = if route.tour.len() <= MAX_LISTED {
            listed(problem, &route.tour)
        } else {
            format!("{} nodes", route.tour.len())
        };
        (format!("route {number}"), format!("{}: {nodes}", figures(problem, route)))
    };
    let mut lines: Vec<_> = (1..).zip(&plan.routes).map(route).collect();
    match plan.skipped.len() {
        ..=MAX_LISTED => lines.extend(
            plan.skipped
                .iter()
                .map(|stop| ("skipped".into(), format!("{}: {}", problem.label(stop.node), stop.reason))),
        ),
        count => lines.push(("skipped".into(), format!("{count} stops, listed by --json and -o PATH.xlsx"))),
    }
    lines
}

/// The length of a route, its time and its load.
fn figures(problem: &Problem, route: &VehicleRoute) -> String {
    let length = route.length.map(|length| format!("length {}", short_length(length, problem.unit())));
    let load = route.load.map(|load| format!("load {:#}", Length::Real(load)));
    Vec::from_iter([length, problem.show_hours(route), load].into_iter().flatten()).join(", ")
}
