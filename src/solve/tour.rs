//! Solving a weighted problem: is there a tour at all, how short can one be, and the search.

use std::sync::atomic::Ordering;

use super::circuit;
use super::feasibility::{self, First};
use super::first_pass;
use super::options::{Method, Options};
use super::proving::{self, default_seconds};
use super::run::{Run, Verified};
use super::solution::{Progress, Solution, Stop};
use crate::control::Budget;
use crate::control::Stage;
use crate::error::{Error, Result};
use crate::model::voronoi::Voronoi;
use crate::model::{Model, double_tree, legs};
use crate::problem::stand_ins;
use crate::problem::steps::steps;
use crate::problem::{Length, Network, Status};
use crate::tsp::{self, Plan, Proving, Standing, exact};

/// With real weights, a tour this close to the bound is optimal.
const REAL_TOLERANCE: f64 = 1e-9;
/// The ratios of the heaviest weight to a usual one above which a ceiling is sought: for a proof, and for a search.
const PROVED_SPAN: f64 = 1e2;
const SEARCHED_SPAN: f64 = 1e8;
/// The share of the budget that the descent for a ceiling may take.
const CEILING_SHARE: f64 = 0.2;

/// Solves the problem of `run`.
pub(super) fn solve(run: &Run, budget: &mut Budget, progress: &mut (dyn FnMut(&Progress) + Send)) -> Result<Solution> {
    let Run { problem, options, .. } = *run;
    let mut starts = run.starts()?;
    if let Some(reason) = circuit::conflict_of_fixed_edges(run) {
        return Ok(run.refuted(reason));
    }
    let (mut bound_share, mut proof_share) = proving::shares(run, budget);
    let (mut model, spare) = match problem.stops_in_network() {
        Some(network) => match feasibility::stranded_stop(run, network) {
            Some(reason) => return Ok(run.refuted(reason)),
            None => model_of_network(run, network, &starts, budget)?,
        },
        None => {
            let merged = Some(Model::new(problem, run.ends, problem.size() > exact::MAX_CITIES, f64::INFINITY));
            let merged = merged.filter(|merged| merged.keeps_optimum() || proof_share == 0.0);
            (merged.unwrap_or_else(|| Model::new(problem, run.ends, false, f64::INFINITY)), None)
        }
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
        match feasibility::first_tour(run, &model, is_small, spare.as_ref(), budget)? {
            First::Tour(tour) => starts.push(tour),
            First::Refuted(solution) => return Ok(*solution),
            First::Broken(circuit, nodes) => (circuits, suspects) = (Vec::from_iter(circuit), nodes),
        }
    }
    // Weights far above any tour's blur the others. Up to a point that only stands in the way of a proof.
    let widest =
        if (is_small || proof_share > 0.0) && options.method == Method::Auto { PROVED_SPAN } else { SEARCHED_SPAN };
    while model.span() > widest && problem.network().is_none() {
        let Some((tour, ceiling)) = ceiling(run, &model, is_small, &starts, budget) else { break };
        starts.push(tour);
        model = Model::new(problem, run.ends, false, ceiling);
    }
    circuits.extend(starts.iter().map(|start| model.circuit(&start.tour)));

    let needs_bound = bound_share > 0.0 && !(is_small && model.keeps_optimum());
    let bound = needs_bound.then(|| budget.share(bound_share, |budget| held_karp(run, &model, budget))).flatten();

    let mut reporter = Reporter { run, model: &model, bound, best: None, is_settled: false, progress };
    let circuit = if is_small {
        let tour = exact::optimum(&model.instance);
        let length = model.instance.length(&tour);
        reporter.report(Standing { tour: &tour, length, lower_bound: Some(length), stage: Stage::Exact });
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
    // Only rounding, or the floating point of the relaxation, lets a proof end early without success.
    let is_exhausted = reporter.is_settled || (options.prove && stop == Stop::Converged);

    // Only a missing edge can fail the check, and rounding can leave a start the shorter tour.
    let found = run.verify_found(&model.tour(&circuit));
    starts.extend(spare);
    let found = if problem.weights.has_missing_edges() { found.ok() } else { Some(found?) };
    let Some(best) = found.into_iter().chain(starts).reduce(|a, b| if b.length < a.length { b } else { a }) else {
        return Ok(Solution { suspects, ..run.solution(Status::Unknown, stop) });
    };
    let Verified { tour, length } = match problem.network() {
        Some(_) => run.verify(first_pass::of_tour(problem, best.tour, run.ends, budget.interrupt))?,
        None => best,
    };
    let mut warnings = Vec::from_iter(stand_ins::doubt(problem, &tour, run.ends.open));
    if let Some(false_bound) = bound.take_if(|&mut bound| bound > length && !meets(bound, length)) {
        let cause = format!("the lower bound {false_bound} lies above a tour of length {length}, and is dropped");
        warnings.push(Error::new(cause + "; this is a bug in hamtour, please report it"));
    }
    let (status, stop) = match bound {
        Some(bound) if meets(length, bound) => (Status::Optimal, Stop::Proved),
        _ if options.target.is_some_and(|target| length.as_f64() <= target) => (Status::Tour, Stop::Target),
        _ => (Status::Tour, stop),
    };
    let lack = match (status, stop) {
        (Status::Optimal, _) | (_, Stop::Target | Stop::Interrupt) => None,
        _ if run.wants_bound() && has_estimates => {
            Some("there is no lower bound, since measuring all legs between these stops takes too long")
        }
        _ if run.wants_bound() && bound.is_none() => {
            Some("there is no lower bound, since the time or the iterations ran out before the first")
        }
        _ if is_exhausted && model.keeps_optimum() => Some(
            "there is no proof, since the weights span more digits than the search can hold; a smaller penalty would allow one",
        ),
        _ => None,
    };
    warnings.extend(lack.map(Error::new));
    let lower_bound = bound.filter(|_| run.wants_bound() || status == Status::Optimal);
    Ok(Solution { tour: Some(tour), length: Some(length), lower_bound, warnings, ..run.solution(status, stop) })
}

/// The model of the stops in a network. Where its legs are estimates, they include those of the `starts` or else of a
/// spare tour, so that it has a tour for certain.
fn model_of_network(
    run: &Run,
    network: &Network,
    starts: &[Verified],
    budget: &mut Budget,
) -> Result<(Model, Option<Verified>)> {
    if let Some(legs) = legs::measured(network, budget)? {
        return Ok((Model::new(&legs, run.ends, false, f64::INFINITY), None));
    }
    let cells = Voronoi::new(network);
    let spare = starts.is_empty().then(|| double_tree::tour(network, &cells, run.ends));
    let before = budget.interrupt.seconds_left().unwrap_or(0.0);
    let spare = spare.map(|tour| run.verify_found(&tour)).transpose()?;
    // Measuring the last tour will take about as long.
    let after = budget.interrupt.seconds_left().unwrap_or(0.0);
    budget.interrupt = budget.interrupt.within(after - (before - after));
    let known = starts.iter().chain(&spare).flat_map(|known| steps(&known.tour, run.ends.open));
    let legs = legs::estimated(network, &cells, known, budget)?;
    Ok((Model::of_estimates(&legs, run.ends), spare))
}

/// A quick tour, and a weight that makes any tour with such a step longer, if that is well below the heaviest.
fn ceiling(
    run: &Run,
    model: &Model,
    is_small: bool,
    starts: &[Verified],
    budget: &mut Budget,
) -> Option<(Verified, f64)> {
    let (starts, seed) = (starts.iter().map(|start| model.circuit(&start.tour)).collect(), run.options.seed);
    let plan = Plan { method: tsp::Course::LinKernighan, seed, starts, region_size: None, proving: None, crew: None };
    let circuit = match is_small {
        true => exact::optimum(&model.instance),
        false => budget.share(CEILING_SHARE, |budget| tsp::search(&model.instance, plan, budget, &mut |_| {})),
    };
    let found = run.verify_found(&model.tour(&circuit)).ok()?;
    let legs = run.problem.evaluate(&found.tour, run.ends.open).ok()?.legs;
    let ceiling =
        2.0 * (legs.iter().map(|leg| leg.abs()).sum::<f64>() + legs.len() as f64 * run.problem.weights.deepest());
    (ceiling > 0.0 && 2.0 * ceiling < model.heaviest()).then_some((found, ceiling))
}

fn held_karp(run: &Run, model: &Model, budget: &mut Budget) -> Option<Length> {
    let unmerged = (!model.keeps_optimum()).then(|| Model::new(run.problem, run.ends, false, f64::INFINITY));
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
    /// Whether the search has proved its tour optimal on its own, rounded weights.
    is_settled: bool,
    progress: &'a mut (dyn FnMut(&Progress) + Send),
}

impl Reporter<'_> {
    fn report(&mut self, Standing { tour: circuit, length: own_length, lower_bound, stage }: Standing) {
        let Self { run, model, .. } = *self;
        let bound =
            lower_bound.filter(|_| model.keeps_optimum()).map(|lower_bound| user_bound(run, model, lower_bound));
        self.bound = if bound > self.bound { bound } else { self.bound };
        let slack = (REAL_TOLERANCE * own_length.abs() as f64) as i64;
        self.is_settled |=
            model.rounding() > 0.0 && lower_bound.is_some_and(|lower_bound| lower_bound >= own_length - slack);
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
                // Beside a penalty, all the rest may be within the tolerance. The search knows when that is settled too.
|| self.bound.is_some_and(|bound| meets(length, bound) && !model.has_penalties())
        };
        let at_best = if let Length::Real(length) = length { Length::Real(length - model.rounding()) } else { length };
        if improved && is_enough(at_best) && verified().is_some_and(|found| is_enough(found.length)) {
            run.halt.store(true, Ordering::Relaxed);
        }
        (self.progress)(&Progress {
            elapsed: run.started.elapsed(),
            length,
            score: None,
            lower_bound: self.bound.filter(|_| run.wants_bound()),
            improved,
            stage,
            tour: &|| verified().map(|found| found.tour),
        });
    }
}
