//! The longest tour is the shortest on the negated weights.

use std::sync::Arc;

use super::options::Options;
use super::solution::{Progress, Solution};
use crate::error::{Error, Result};
use crate::problem::square::Square;
use crate::problem::{Form, Length, Problem, Weights};

/// The far ends of a long tour's steps cannot be found by place, so the distances of this many points are listed.
const MAX_POINTS: usize = 10_000;

type Report<'a> = &'a mut (dyn FnMut(&Progress) + Send);

/// Finds a long tour with `shortest`, which finds a short one.
pub fn solve(
    problem: &Problem,
    options: &Options,
    progress: Report,
    shortest: impl FnOnce(&Problem, &Options, Report) -> Result<Solution>,
) -> Result<Solution> {
    let mut negated = problem.clone();
    negated.weights = negated_weights(problem).map_err(|cause| Error::usage(cause).leave_out("maximize"))?;
    let options = Options { maximize: false, target: options.target.map(|target| -target), ..options.clone() };
    let mut report =
        |step: &Progress| progress(&Progress { length: negated_length(step.length), lower_bound: None, ..*step });
    let found = shortest(&negated, &options, &mut report)?;
    let [length, upper_bound] = [found.length, found.lower_bound].map(|length| length.map(negated_length));
    Ok(Solution { length, lower_bound: None, upper_bound, ..found })
}

fn negated_weights(problem: &Problem) -> std::result::Result<Weights, String> {
    let (size, negated) = (problem.size(), |weight: Option<f64>| weight.map_or(f64::INFINITY, |weight| 0.0 - weight));
    let form = match &problem.weights.form {
        Form::Unweighted(_) => return Err("all circuits of a graph without weights are equally long".into()),
        Form::Network(_) => return Err("a walk with revisits has no greatest length".into()),
        Form::Points { .. } if size > MAX_POINTS => {
            return Err(format!("the longest tour is sought for at most {MAX_POINTS} points"));
        }
        Form::Edges(graph, weights) => {
            Form::Edges(graph.clone(), Arc::new(weights.iter().map(|&weight| -weight).collect()))
        }
        Form::Points { .. } | Form::Matrix(_) => {
            let mut cells = Square::empty();
            let row = |a: usize| (0..size).map(move |b| if a == b { 0.0 } else { negated(problem.weight(a, b)) });
            (0..size).for_each(|a| cells.extend(&Vec::from_iter(row(a))));
            Form::Matrix(cells)
        }
    };
    Ok(Weights { form, ..problem.weights })
}

fn negated_length(length: Length) -> Length {
    match length {
        Length::Whole(whole) => Length::Whole(-whole),
        Length::Real(real) => Length::Real(0.0 - real),
    }
}
