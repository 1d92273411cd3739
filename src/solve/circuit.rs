//! Solving a graph, and asking whether a weighted problem with missing edges has any tour.
//!
//! A path is a circuit through one extra vertex, which is joined to every possible end.

use std::borrow::Cow;

use super::options::Method;
use super::run::Run;
use super::solution::{Solution, Stop};
use crate::circuit::Edge;
use crate::control::Budget;
use crate::error::Result;
use crate::hcp::{self, Algorithm, Found, Proof};
use crate::problem::Form;
use crate::problem::Status;
use crate::problem::graph::Graph;

/// Solves the graph of `run`. A valid start is an answer already.
pub(super) fn solve(run: &Run, budget: &mut Budget) -> Result<Solution> {
    if run.problem.is_single_edge() && !run.ends.open {
        return Ok(run.refuted("a circuit of a graph needs at least three vertices".into()));
    }
    match run.starts()?.pop() {
        Some(start) => Ok(circuit_found(run, start.tour)),
        None => search(run, run.options.method, budget),
    }
}

/// Searches the edges that exist, whatever they weigh.
pub(super) fn search(run: &Run, method: Method, budget: &mut Budget) -> Result<Solution> {
    let method = match method {
        Method::G => hcp::Strategy::Paper(Algorithm::G),
        Method::GNoR => hcp::Strategy::Paper(Algorithm::GNoR),
        Method::GHeuristic => hcp::Strategy::Paper(Algorithm::GHeuristic),
        Method::D => hcp::Strategy::Paper(Algorithm::D),
        Method::Sat => hcp::Strategy::Sat,
        _ => hcp::Strategy::Auto,
    };
    let extra = run.problem.size() as u32;
    Ok(
        match hcp::search(
            &graph(run),
            run.problem.weights.directed,
            &fixed_edges(run),
            method,
            run.options.seed,
            budget,
        ) {
            Ok(Found::Circuit(mut order)) => {
                if let Some(cut) = order.iter().position(|&vertex| vertex == extra) {
                    order.rotate_left(cut + 1);
                    order.pop();
                }
                circuit_found(run, run.verify_found(&order)?.tour)
            }
            Ok(Found::Suspects(vertices)) => {
                let suspects =
                    vertices.into_iter().filter(|&vertex| vertex != extra).map(|vertex| vertex as usize).collect();
                Solution { suspects, ..run.solution(Status::Unknown, run.stop(budget)) }
            }
            Err(proof) => run.refuted(sentence(run, proof)),
        },
    )
}

/// Why no tour can hold all fixed edges and have the given ends, if that is so.
pub(super) fn conflict_of_fixed_edges(run: &Run) -> Option<String> {
    let size = run.problem.size() + usize::from(run.ends.open);
    let obstacle = (!run.problem.rules.fixed.is_empty())
        .then(|| hcp::fixed_paths(size, &fixed_edges(run), run.problem.weights.directed).err())??;
    Some(sentence(run, obstacle.into()))
}

fn circuit_found(run: &Run, tour: Vec<usize>) -> Solution {
    Solution { tour: Some(tour), ..run.solution(Status::Circuit, Stop::Found) }
}

fn graph<'a>(run: &Run<'a>) -> Cow<'a, Graph> {
    let (problem, size) = (run.problem, run.problem.size() as u32);
    let own = match &problem.weights.form {
        Form::Edges(graph, _) | Form::Unweighted(graph) => Cow::Borrowed(&**graph),
        _ => {
            let pairs = (0..size).flat_map(|a| (0..size).map(move |b| (a, b)));
            Cow::Owned(Graph::new(
                problem.size(),
                pairs.filter(|&(a, b)| problem.weight(a as usize, b as usize).is_some()),
                true,
            ))
        }
    };
    if !run.ends.open {
        return own;
    }
    let spokes = (0..size).flat_map(|vertex| [(size, vertex), (vertex, size)]);
    Cow::Owned(Graph::new(problem.size() + 1, own.arcs().chain(spokes), true))
}

fn fixed_edges(run: &Run) -> Vec<Edge> {
    let extra = run.problem.size() as u32;
    let pins = [run.ends.first.map(|first| (extra, first)), run.ends.last.map(|last| (last, extra))];
    run.problem.rules.fixed.iter().copied().chain(pins.into_iter().flatten().filter(|_| run.ends.open)).collect()
}

/// A proof in the user's terms.
pub(super) fn sentence(run: &Run, proof: Proof) -> String {
    let fact = proof.sentence(|vertex| {
        if vertex as usize == run.problem.size() { "the extra node".into() } else { run.problem.describe(vertex) }
    });
    if run.ends.open { format!("with an extra node that closes any path to a round trip, {fact}") } else { fact }
}
