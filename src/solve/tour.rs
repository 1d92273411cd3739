//! Solving a weighted problem: is there a tour at all, how short can one be, and the search.

use std::sync::atomic::Ordering;

use super::circuit;
use super::feasibility::{self, First};
use super::options::{Method, Options};
use super::proving::{self, default_seconds};
use super::run::{Run, Verified};
use super::solution::{Progress, Solution, Stop};
use crate::control::Budget;
use crate::control::Stage;
use crate::error::{Error, Result};
use crate::model::Model;
use crate::problem::Length;
use crate::problem::Status;
use crate::problem::stand_ins::Heaviest;
use crate::problem::steps::steps;
use crate::tsp::{self, Plan, Proving, Standing, exact};

/// With real weights, a tour this close to the bound is optimal.
const REAL_TOLERANCE: f64 = 1e-9;

/// Solves the problem of `run`.
pub(super) fn solve(run: &Run, budget: &mut Budget, progress: &mut (dyn FnMut(&Progress) + Send)) -> Result<Solution> {
    let Run { problem, options, .. } = *run;
    let mut starts = run.starts()?;
    if let Some(reason) = circuit::conflict_of_fixed_edges(run) {
        return Ok(run.refuted(reason));
    }
    let (mut bound_share, mut proof_share) = proving::shares(run, budget);
    let model = match problem.stops_in_network() {
        Some(network) => match feasibility::stranded_stop(run, network) {
            Some(reason) => return Ok(run.refuted(reason)),
            None => Model::of_network(network, run.ends, budget)?,
        },
        None => Some(Model::new(problem, run.ends, problem.size() > exact::MAX_CITIES))
            .filter(|merged| merged.keeps_optimum() || proof_share == 0.0)
            .unwrap_or_else(|| Model::new(problem, run.ends, false)),
    };
    let has_estimates = problem.network().is_some() && !model.keeps_optimum();
    if has_estimates {
        (bound_share, proof_share) = (0.0, 0.0);
        if options.time.is_none() && options.iterations.is_none() {
            // There is no proof to wait for.
            *budget = budget.portion(default_seconds(problem.size(), false));
        }
    }
    let size = model.instance.size();
    let is_small =
        size < tsp::MIN_CITIES || (size <= exact::MAX_CITIES && options.exact && options.method == Method::Auto);
    let (mut circuits, mut suspects) = (Vec::new(), Vec::new());
    if starts.is_empty() && model.instance.has_missing_edges() {
        match feasibility::first_tour(run, &model, is_small, budget)? {
            First::Tour(tour) => starts.push(tour),
            First::Refuted(solution) => return Ok(*solution),
            First::Broken(circuit, nodes) => (circuits, suspects) = (Vec::from_iter(circuit), nodes),
        }
    }
    circuits.extend(starts.iter().map(|start| model.circuit(&start.tour)));

    let needs_bound = bound_share > 0.0 && !(is_small && model.keeps_optimum());
    let bound = needs_bound.then(|| budget.share(bound_share, |budget| held_karp(run, &model, budget))).flatten();

    let mut reporter = Reporter { run, model: &model, bound, best: None, progress };
    let circuit = if is_small {
        let tour = exact::optimum(&model.instance);
        let length = model.instance.length(&tour);
        reporter.report(Standing { tour: &tour, length, floor: Some(length), stage: Stage::Exact });
        tour
    } else {
        let method = match options.method {
            Method::LinKernighan => tsp::Course::LinKernighan,
            Method::Kleiman => tsp::Course::Kleiman,
            _ => tsp::Course::Auto,
        };
        let tolerance = if model.whole_length(0).is_some() { 0.0 } else { REAL_TOLERANCE / 4.0 };
        let proving = (proof_share > 0.0).then(|| Proving {
            share: proof_share,
            tolerance,
            offset: model.offset(),
            searches: options.searches,
        });
        let Options { seed, region_size, .. } = *options;
        let plan = Plan { method, seed, starts: circuits, region_size, proving, crew: run.crew };
        tsp::search(&model.instance, plan, budget, &mut |standing| reporter.report(standing))
    };
    let (stop, mut bound) = (run.stop(budget), reporter.bound);

    // Only a missing edge can fail the check, and rounding can leave a start the shorter tour.
    let found = run.verify_found(&model.tour(&circuit));
    let found = if problem.weights.has_missing_edges() { found.ok() } else { Some(found?) };
    let Some(Verified { tour, length }) =
        found.into_iter().chain(starts).reduce(|a, b| if b.length < a.length { b } else { a })
    else {
        return Ok(Solution { suspects, ..run.solution(Status::Unknown, stop) });
    };
    let mut warnings = Vec::from_iter(Heaviest::of(problem).doubt(problem, steps(&tour, run.ends.open)));
    if let Some(false_bound) = bound.take_if(|&mut bound| bound > length && !meets(bound, length)) {
        let cause = format!("the lower bound {false_bound} lies above a tour of length {length}, and is dropped");
        warnings.push(Error::new(cause + "; this is a bug in hamtour, please report it"));
    }
    if run.wants_bound() && has_estimates {
        warnings
            .push(Error::new("there is no lower bound, since measuring all legs between these stops takes too long"));
    }
    let (status, stop) = match bound {
        Some(bound) if meets(length, bound) => (Status::Optimal, Stop::Proved),
        _ if options.target.is_some_and(|target| length.as_f64() <= target) => (Status::Tour, Stop::Target),
        _ => (Status::Tour, stop),
    };
    let lower_bound = bound.filter(|_| run.wants_bound() || status == Status::Optimal);
    Ok(Solution { tour: Some(tour), length: Some(length), lower_bound, warnings, ..run.solution(status, stop) })
}

fn held_karp(run: &Run, model: &Model, budget: &mut Budget) -> Option<Length> {
    let unmerged = (!model.keeps_optimum()).then(|| Model::new(run.problem, run.ends, false));
    let model = unmerged.as_ref().unwrap_or(model);
    tsp::held_karp_bound(&model.instance, budget).map(|bound| user_bound(run, model, bound))
}

fn user_bound(run: &Run, model: &Model, bound: i64) -> Length {
    match (model.whole_length(bound), model.user_length(bound) - model.rounding()) {
        (Some(bound), _) if run.problem.weights.whole => Length::Whole(bound),
        (_, bound) if run.problem.weights.whole => Length::Whole(bound as i64),
        (_, bound) => Length::Real(bound),
    }
}

fn meets(length: Length, bound: Length) -> bool {
    match length {
        Length::Whole(_) => length <= bound,
        Length::Real(length) => length - bound.as_f64() <= REAL_TOLERANCE * length.abs(),
    }
}

/// Passes the search's reports on in the user's terms, and halts it at the target or the bound.
struct Reporter<'a> {
    run: &'a Run<'a>,
    model: &'a Model,
    bound: Option<Length>,
    /// The search's least length so far, and the user's, if that tour is valid.
    best: Option<(i64, Option<Length>)>,
    progress: &'a mut (dyn FnMut(&Progress) + Send),
}

impl Reporter<'_> {
    fn report(&mut self, Standing { tour: circuit, length: own_length, floor, stage }: Standing) {
        let Self { run, model, .. } = *self;
        let bound = floor.filter(|_| model.keeps_optimum()).map(|floor| user_bound(run, model, floor));
        self.bound = if bound > self.bound { bound } else { self.bound };
        let improved = self.best.is_none_or(|(best, _)| own_length < best);
        let verified = || run.verify_found(&model.tour(circuit)).ok();
        let length = match (self.best, model.whole_length(own_length)) {
            (Some((_, length)), _) if !improved => length,
            // Such a length says nothing of the user's, and the tour may be none.
            _ if !model.is_plain(own_length) => verified().map(|found| found.length),
            (_, Some(whole)) if run.problem.weights.whole => Some(Length::Whole(whole)),
            _ => Some(Length::Real(model.user_length(own_length))),
        };
        self.best = Some((own_length, length));
        let Some(length) = length else { return };
        let is_enough = |length: Length| {
            run.options.target.is_some_and(|target| length.as_f64() <= target)
                || self.bound.is_some_and(|bound| meets(length, bound))
        };
        let at_best = if let Length::Real(length) = length { Length::Real(length - model.rounding()) } else { length };
        if improved && is_enough(at_best) && verified().is_some_and(|found| is_enough(found.length)) {
            run.halt.store(true, Ordering::Relaxed);
        }
        (self.progress)(&Progress {
            elapsed: run.started.elapsed(),
            length,
            lower_bound: self.bound.filter(|_| run.wants_bound()),
            improved,
            stage,
            tour: &|| verified().map(|found| found.tour),
        });
    }
}
