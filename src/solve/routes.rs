//! Solving a problem with rules: the search, the check of what it finds, and why it has found nothing.

use std::borrow::Cow;
use std::sync::atomic::Ordering;

use super::options::{Method, Options};
use super::run::Run;
use super::solution::{Progress, Solution, Stop};
use super::{first_pass, mending};
use crate::control::{Budget, Stage};
use crate::error::{Error, Result};
use crate::formats::rules;
use crate::model::legs;
use crate::problem::{Plan, Problem, Status};
use crate::routes::{self, Request, Routes};

/// The most nodes of a problem with rules.
const MAX_NODES: usize = 1_000_000;
/// Without an answer by this share of the budget, the rest goes to finding the stops that stand in the way.
const HOPEFUL_SHARE: f64 = 0.85;
/// The most of those that a reason names.
const MAX_NAMED: usize = 5;

impl Problem {
    /// This problem with the rules that `options` and the columns of its table state, and if it has any rules, with their ends. That is what
    /// [`solve`](crate::solve) solves, and so what its tours are to be measured, written and drawn on.
    pub fn under(&self, options: &Options) -> Result<Cow<'_, Self>> {
        let problem = rules::under(self, &options.limits, options.ends())?;
        if !problem.has_rules() {
            return Ok(problem);
        } else if self.size() > MAX_NODES {
            return Err(Error::limit(format!(
                "{} nodes are more than the limit of {MAX_NODES} under rules",
                self.size()
            )));
        }
        let refusal =
            |what: &str| Error::usage(format!("{what} does not go with rules ({})", problem.rules().join(", ")));
        match (options.method, options.maximize) {
            (Method::Auto, false) => Ok(problem),
            (Method::Auto, true) => Err(refusal("the longest tour").leave_out("maximize")),
            (method, _) => Err(refusal(&format!("the method {method}")).leave_out("method")),
        }
    }
}

/// The nominal seconds of work that a run without limits gets.
pub fn default_seconds(size: usize) -> f64 {
    (size as f64 * 1.6e-2).clamp(1.0, 60.0)
}

/// Solves the problem of `run`.
pub fn solve(run: &Run, budget: &mut Budget, progress: &mut (dyn FnMut(&Progress) + Send)) -> Result<Solution> {
    let Run { problem, options, .. } = *run;
    let mut searched = with_listed_legs(problem, budget)?;
    let (starts, mut warnings) = mending::starts(&searched, &options.starts, budget.interrupt)?;
    let mut reporter = Reporter { run, best: None, progress, has_refused: false };
    let mut is_proved = true;
    let has_stops = (0..problem.size()).any(|node| !problem.rules.is_terminal(node));
    if !has_stops {
        reporter.report(&searched, Some(vec![Vec::new()]), Stage::Exact);
    } else {
        let observer = &mut |routes: Option<Routes>, stage: Stage| reporter.report(&searched, routes, stage);
        is_proved = routes::search(
            Request {
                problem: &searched,
                starts: &starts,
                seed: options.seed,
                patience: HOPEFUL_SHARE,
                exact: options.exact,
                crew: run.crew,
                observer,
            },
            budget,
        );
        // A proof is of the routes that were shown last.
        is_proved &= !reporter.has_refused;
    }
    let mut blocking = Vec::new();
    if reporter.best.is_none() && !problem.rules.limits.skip && has_stops {
        // The stops that the best routes with `skip` leave out stand in the way. If they are none, that is an answer.
        searched.to_mut().rules.limits.skip = true;
        let mut fullest = None;
        let observer = &mut |routes: Option<Routes>, _| fullest = routes.or(fullest.take());
        routes::search(
            Request {
                problem: &searched,
                starts: &[],
                seed: options.seed,
                patience: 1.0,
                exact: options.exact,
                crew: None,
                observer,
            },
            budget,
        );
        blocking =
            fullest.iter().map(|routes| searched.plan(&problem.joined(routes), false)).collect::<Result<Vec<_>>>()?;
        reporter.report(problem, fullest, Stage::Annealing);
    }

    let stop = if is_proved { Stop::Proved } else { run.stop(budget) };
    let Some((tour, _)) = reporter.best else {
        return Ok(failure(run, is_proved, stop, blocking.pop()));
    };
    let tour = first_pass::of_routes(problem, &searched, tour, budget.interrupt)?;
    let plan = problem.plan(&tour, false)?;
    plan.broken.clone().map_or(Ok(()), Err)?;
    let (status, stop) = match is_proved {
        true => (Status::Optimal, stop),
        false => (Status::Tour, if meets_target(run, &plan) { Stop::Target } else { stop }),
    };
    let lack = "there is no lower bound under rules, and a proof only for few stops or tight rules";
    warnings.extend((run.wants_bound() && !is_proved).then(|| Error::new(lack)));
    let lower_bound = plan
        .length
        .filter(|_| is_proved && plan.score.is_none() && plan.skipped.is_empty() && !problem.rules.limits.balance);
    Ok(Solution {
        tour: Some(tour),
        length: plan.length,
        lower_bound,
        plan: Some(plan),
        warnings,
        ..run.solution(status, stop)
    })
}

/// The same problem, with a matrix in place of a network.
fn with_listed_legs<'a>(problem: &'a Problem, budget: &Budget) -> Result<Cow<'a, Problem>> {
    let Some(network) = problem.stops_in_network() else { return Ok(Cow::Borrowed(problem)) };
    let Some(mut listed) = legs::measured(network, budget)? else {
        return Err(
            Error::limit("rules need the legs between all stops, and measuring those takes too long").give("time", "")
        );
    };
    (listed.rules, listed.origin) = (problem.rules.clone(), problem.origin.clone());
    Ok(Cow::Owned(listed))
}

fn meets_target(run: &Run, plan: &Plan) -> bool {
    run.options.target.is_some_and(|target| match plan.score {
        Some(score) => score >= target,
        None if run.problem.rules.limits.balance => plan.skipped.is_empty() && plan.longest <= target,
        None => plan.skipped.is_empty() && plan.length.is_some_and(|length| length.as_f64() <= target),
    })
}

/// The solution without routes. `fullest` are the best that leave stops out.
fn failure(run: &Run, is_proved: bool, stop: Stop, fullest: Option<Plan>) -> Solution {
    let problem = run.problem;
    let mut blocking = fullest.map_or(Vec::new(), |plan| plan.skipped);
    blocking.retain(|stop| problem.rules.scores.get(stop.node).copied().flatten().is_none());
    let mut named: Vec<String> = blocking
        .iter()
        .take(MAX_NAMED)
        .map(|stop| format!("{} ({})", problem.describe(stop.node as u32), stop.reason))
        .collect();
    named.extend((blocking.len() > MAX_NAMED).then(|| format!("and {} more", blocking.len() - MAX_NAMED)));
    let verdict = if is_proved { "no routes keep every rule" } else { "no routes were found that keep every rule" };
    let reason = match named.is_empty() {
        true => verdict.to_owned(),
        false => format!("{verdict}; in the way: {}; --skip leaves such stops out", named.join(", ")),
    };
    let suspects = blocking.iter().map(|stop| stop.node).filter(|_| !is_proved).collect();
    Solution {
        reason: Some(reason),
        suspects,
        ..run.solution(if is_proved { Status::None } else { Status::Unknown }, stop)
    }
}

/// Verifies what the search reports, passes it on, and halts the search at the target.
struct Reporter<'a> {
    run: &'a Run<'a>,
    best: Option<(Vec<usize>, Plan)>,
    /// Whether the last routes have failed the check.
    has_refused: bool,
    progress: &'a mut (dyn FnMut(&Progress) + Send),
}

impl Reporter<'_> {
    fn report(&mut self, problem: &Problem, routes: Option<Routes>, stage: Stage) {
        let tour = routes.map(|routes| problem.joined(&routes));
        let plan = tour
            .as_ref()
            .and_then(|tour| problem.plan_without_reasons(tour, false).ok())
            .filter(|plan| plan.broken.is_none());
        let improved = plan.is_some();
        self.has_refused = if tour.is_some() { !improved } else { self.has_refused };
        self.best = tour.zip(plan).or(self.best.take());
        let Some((tour, plan @ &Plan { length: Some(length), score, .. })) =
            self.best.as_ref().map(|(tour, plan)| (tour, plan))
        else {
            return;
        };
        self.run.halt.fetch_or(meets_target(self.run, plan), Ordering::Relaxed);
        let elapsed = self.run.started.elapsed();
        (self.progress)(&Progress {
            elapsed,
            length,
            score,
            lower_bound: None,
            improved,
            stage,
            tour: &|| Some(tour.clone()),
        });
    }
}
