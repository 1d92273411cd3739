//! Some of the points of a problem with their rules, in a form that can be sent to another machine.

use serde::{Deserialize, Serialize};

use super::metric::Formula;
use super::rules::Rules;
use super::{Form, Problem};
use crate::error::Result;

/// A problem of its own. Its nodes are the chosen stops, then the depot, and then the end if there is one.
#[derive(Serialize, Deserialize)]
pub struct Part {
    coordinates: Vec<f64>,
    dimensions: usize,
    formula: Formula,
    rules: Rules,
}

impl Part {
    /// Whether a problem has parts: its weights, and so its times, are distances.
    pub fn exists_of(problem: &Problem) -> bool {
        matches!(problem.weights.form, Form::Points { .. }) && problem.rules.times.is_none()
    }

    /// These stops of a problem that [has parts](Self::exists_of), for so many vehicles.
    pub fn new(problem: &Problem, stops: &[usize], vehicles: usize) -> Option<Self> {
        let (Form::Points { dimensions, formula, .. }, rules) = (&problem.weights.form, &problem.rules) else {
            return None;
        };
        let nodes = [stops, &problem.framed(&[])].concat();
        let mut rules = rules.among(&nodes);
        (rules.limits.vehicles, rules.ends.first) = (Some(vehicles), Some(stops.len() as u32));
        let coordinates = nodes.iter().flat_map(|&node| problem.weights.point(node)).copied().collect();
        Some(Self { coordinates, dimensions: *dimensions, formula: *formula, rules })
    }

    pub fn into_problem(self) -> Result<Problem> {
        Ok(Problem { rules: self.rules, ..Problem::of_points(self.coordinates, self.dimensions, self.formula)? })
    }
}
