//! Nodes and lengths as reports show them.

use hamtour::{Length, Problem};
use serde_json::Number;

/// Longer tours are not printed.
pub const MAX_LISTED: usize = 60;

/// A length as a JSON number.
pub fn json_length(length: Length) -> Option<Number> {
    match length {
        Length::Whole(whole) => Some(whole.into()),
        real => Number::from_f64(real.as_f64()),
    }
}

/// The numbers that the file gives them.
pub fn numbers(problem: &Problem, nodes: &[usize]) -> Vec<i64> {
    nodes.iter().map(|&node| problem.number(node)).collect()
}

/// Their names, if they have any.
pub fn labels<'a>(problem: &'a Problem, nodes: &[usize]) -> Option<Vec<&'a str>> {
    problem.labels().map(|labels| nodes.iter().map(|&node| labels[node].as_str()).collect())
}

/// Their names or numbers, on one line.
pub fn listed(problem: &Problem, nodes: &[usize]) -> String {
    let names: Vec<String> = nodes.iter().map(|&node| problem.label(node)).collect();
    names.join(if problem.labels().is_some() { ", " } else { " " })
}
