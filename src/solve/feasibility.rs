//! Whether a weighted problem with missing edges has any tour.
//!
//! The tour search itself nearly always finds one, and a good one. The search for circuits is the fallback, and the one
//! that can prove that there is none.

use super::circuit;
use super::options::Method;
use super::run::{Run, Verified};
use super::solution::Solution;
use crate::circuit::Circuit;
use crate::control::Budget;
use crate::error::{Error, Result};
use crate::hcp::Obstacle;
use crate::model::Model;
use crate::problem::Network;
use crate::problem::Status;
use crate::problem::dijkstra::Arcs;
use crate::problem::steps::steps;
use crate::problem::{Form, Problem};
use crate::tsp;

/// The most that the tour search gets: a share of the budget, and seconds for each city and for each step.
const MENDING_SHARE: f64 = 0.5;
const MENDING_SECONDS: (f64, f64) = (30e-6, 50e-9);
/// The share of the rest that the search for circuits may take.
const CIRCUIT_SHARE: f64 = 0.5;
/// What making a graph of a matrix and reducing it takes for each cell. It cannot be interrupted, and may always take
/// the second figure.
const CELL_SECONDS: f64 = 150e-9;
const UNNOTICED_SECONDS: f64 = 0.05;

/// What the search for any tour has come to.
pub(super) enum First {
    Tour(Verified),
    Refuted(Box<Solution>),
    /// Neither. The nearest thing to a tour, and the nodes at which the search failed most often.
    Broken(Option<Circuit>, Vec<usize>),
}

/// Searches for any tour. A model that `is_small` has no room for the moves. One of estimated legs has a `spare` tour.
pub(super) fn first_tour(
    run: &Run,
    model: &Model,
    is_small: bool,
    spare: Option<&Verified>,
    budget: &mut Budget,
) -> Result<First> {
    let (problem, instance) = (run.problem, &model.instance);
    let lack = (!run.ends.open && problem.network().is_none()).then(|| lack_of_edges(problem)).flatten();
    let seconds = MENDING_SECONDS.0 * instance.size() as f64 + MENDING_SECONDS.1 * instance.steps() as f64;
    let mended = (lack.is_none() && !is_small && !(spare.is_some() && budget.interrupt.is_due())).then(|| {
        let seconds = seconds.min(MENDING_SHARE * budget.left());
        budget.spend(seconds, |budget| tsp::first_tour(instance, run.options.seed, budget))
    });
    // In a network every order is a tour.
    if problem.network().is_some() {
        // The legs of a bad tour are long, and measuring them all could take more than the whole budget.
        let interrupt = budget.portion(MENDING_SHARE * budget.left()).interrupt;
        let beats = |mended: &Circuit, spare: &Verified| {
            let tour = Vec::from_iter(model.tour(mended).into_iter().map(|stop| stop as usize));
            let legs = steps(&tour, run.ends.open).map(|(a, b)| problem.weight(a, b).filter(|_| !interrupt.is_due()));
            instance.missing_edges(mended).next().is_none()
                || legs.sum::<Option<f64>>().is_some_and(|length| length < spare.length.as_f64())
        };
        let mended = mended.filter(|mended| spare.is_none_or(|spare| beats(mended, spare)));
        return Ok(First::Broken(mended.or_else(|| spare.map(|spare| model.circuit(&spare.tour))), Vec::new()));
    }
    if let Some(tour) = mended.as_ref().and_then(|mended| run.verify_found(&model.tour(mended)).ok()) {
        return Ok(First::Tour(tour));
    }
    let seconds = budget.interrupt.seconds_left().unwrap_or(f64::INFINITY).max(UNNOTICED_SECONDS);
    if matches!(problem.weights.form, Form::Matrix(_)) && CELL_SECONDS * problem.weights.listed_arcs() as f64 > seconds
    {
        return Ok(match lack.or_else(|| unreachable(problem).filter(|_| !run.ends.open)) {
            Some(obstacle) => First::Refuted(run.refuted(circuit::sentence(run, obstacle.into())).into()),
            None => First::Broken(mended, Vec::new()),
        });
    }
    let found = budget.share(CIRCUIT_SHARE, |budget| circuit::search(run, Method::Auto, budget))?;
    Ok(match found.tour {
        Some(tour) => First::Tour(run.verify(tour)?),
        None if found.status == Status::None => First::Refuted(found.into()),
        None => First::Broken(mended, found.suspects),
    })
}

/// A node with too few edges for a round trip through three or more.
fn lack_of_edges(problem: &Problem) -> Option<Obstacle> {
    let mut is_entered = vec![false; problem.size()];
    for node in 0..problem.size() as u32 {
        let mut degree = 0;
        problem.weights.for_each_arc(node, |head, _| (degree, is_entered[head as usize]) = (degree + 1, true));
        match degree {
            0 if problem.weights.directed => return Some(Obstacle::NoArcOut(node)),
            0 | 1 if !problem.weights.directed => return Some(Obstacle::TooFewEdges(node)),
            _ => {}
        }
    }
    is_entered.iter().position(|&is_entered| !is_entered).map(|node| Obstacle::NoArcIn(node as u32))
}

/// Two nodes without a path from the one to the other.
fn unreachable(problem: &Problem) -> Option<Obstacle> {
    let ranks = problem.weights.ranks();
    let other = ranks.iter().position(|&rank| rank != ranks[0])?;
    let (from, to) = if ranks[other] > ranks[0] { (other as u32, 0) } else { (0, other as u32) };
    Some(Obstacle::Unreachable(from, to))
}

/// Why no walk passes all stops, if that is so.
pub(super) fn stranded_stop(run: &Run, network: &Network) -> Option<String> {
    let (ranks, name) = (&network.ranks, |stop: usize| run.problem.describe(stop as u32));
    let mut by_rank: Vec<usize> = (0..ranks.len()).collect();
    by_rank.sort_by_key(|&stop| ranks[stop]);
    let groups: Vec<&[usize]> = by_rank.chunk_by(|&a, &b| ranks[a] == ranks[b]).collect();
    let no_way = |from: usize, to: usize| format!("{} cannot be reached from {}", name(to), name(from));
    if !run.ends.open {
        // The stop to blame is one apart from most.
        let (main, stop) = (groups.iter().rev().max_by_key(|group| group.len())?[0], by_rank[0]);
        let stop = if ranks[stop] == ranks[main] { groups.get(1)?[0] } else { stop };
        return Some(match network.leg(main, stop) {
            None => no_way(main, stop),
            Some(_) => format!("{} cannot be left again: no way leads back to {}", name(stop), name(main)),
        });
    }
    let (lowest, highest) = (by_rank[0], by_rank[ranks.len() - 1]);
    if let Some(pair) = groups.windows(2).find(|pair| network.leg(pair[0][0], pair[1][0]).is_none()) {
        return Some(format!("no way leads from {} to {}, and none back", name(pair[0][0]), name(pair[1][0])));
    }
    let [first, last] = [run.ends.first, run.ends.last].map(|end| end.map(|stop| stop as usize));
    let late_start = first.filter(|&first| ranks[first] > ranks[lowest]).map(|first| no_way(first, lowest));
    late_start.or_else(|| last.filter(|&last| ranks[last] < ranks[highest]).map(|last| no_way(highest, last)))
}

/// What would help a problem that has no tour though every node can be reached.
pub(super) fn hint(problem: &Problem, status: Status) -> Option<Error> {
    let may_help = status == Status::None && problem.weights.has_missing_edges() && problem.rules.fixed.is_empty();
    let cause = "every node can be reached, so there is a route that passes some of them again";
    (may_help && unreachable(problem).is_none()).then(|| Error::new(cause).give("revisit", ""))
}
