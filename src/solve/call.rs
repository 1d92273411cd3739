//! From a problem and options to a verified solution: the checks, the budget and the threads.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::options::{Method, Options};
use super::proving::default_seconds;
use super::run::Run;
use super::solution::{Progress, Solution};
use super::{circuit, feasibility, longest, routes, tour};
use crate::control::crew::Crew;
use crate::control::{Budget, Interrupt, ROUND_SECONDS, lanes};
use crate::error::{Error, Result};
use crate::problem::{Form, Kind, Problem};
use crate::tsp;

const MAX_THREADS: usize = 1024;
/// A budget without a clock must be finite to be shared out.
const ENDLESS_SECONDS: f64 = 1e9;
/// Numbering the cities back and verifying the tour, in seconds for each node.
const FINISH_SECONDS: f64 = 0.2e-6;
/// What the sines and cosines of a place on the globe add to that.
const GLOBE_SECONDS: f64 = 0.25e-6;
/// The whole under rules, where routes are followed several times over.
const RULES_FINISH_SECONDS: f64 = 1.8e-6;
/// Measuring the legs in a network, putting the stops in the order of the walk, and spelling that out for a report, in seconds for each of its nodes.
const WALK_SECONDS: f64 = 2e-6;

/// Finds a short tour of a weighted problem, or a Hamilton circuit of a graph.
///
/// An error means that the options do not fit the problem. A problem without a tour is no error:
/// see [`Solution::status`].
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    solve_with_progress(problem, options, |_| {})
}

/// Like [`solve`], and shows `progress` the best tour as the search goes on. It is called on one of the
/// search's threads, which waits for it.
///
/// ```
/// use std::sync::{Arc, atomic::{AtomicBool, Ordering}};
/// use hamtour::{Family, Options, Problem, ReadOptions, Stop};
///
/// let mut file = Vec::new();
/// Family::Uniform.write(500, 1, &mut file)?;
/// let problem = ReadOptions::new().read_from(&file[..], "uniform")?;
/// let enough = Arc::new(AtomicBool::new(false));
/// let solution = hamtour::solve_with_progress(&problem, &Options::new().cancel(enough.clone()), |progress| {
///     enough.store(progress.length.as_f64() < 18e6, Ordering::Relaxed);
/// })?;
/// assert_eq!(solution.stop, Stop::Interrupt);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_with_progress(
    problem: &Problem,
    options: &Options,
    mut progress: impl FnMut(&Progress) + Send,
) -> Result<Solution> {
    run(problem, options, None, &mut progress)
}

/// Every call ends up here.
pub(crate) fn run(
    problem: &Problem,
    options: &Options,
    crew: Option<&dyn Crew>,
    progress: &mut (dyn FnMut(&Progress) + Send),
) -> Result<Solution> {
    let started = Instant::now();
    check(problem, options)?;
    let problem = &*problem.under(options)?;
    let (has_rules, crew) = (problem.has_rules(), crew.filter(|_| divides(problem)));
    if options.maximize {
        return longest::solve(problem, options, progress, |problem, options, progress| {
            let time = options.time.map(|time| time.saturating_sub(started.elapsed()));
            run(problem, &Options { time, ..options.clone() }, None, progress)
        });
    }
    let ends = if has_rules { problem.rules.ends } else { options.ends() };
    let threads = match options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };

    let is_graph = matches!(problem.kind(), Kind::Hcp | Kind::Dhcp);
    let walk =
        problem.network().map_or(0.0, |roads| WALK_SECONDS * roads.size().max(roads.weights.listed_arcs() / 50) as f64);
    let is_spherical = matches!(problem.weights.form, Form::Points { formula, .. } if formula.is_spherical());
    let each =
        if has_rules { RULES_FINISH_SECONDS } else { FINISH_SECONDS + if is_spherical { GLOBE_SECONDS } else { 0.0 } };
    let finish = std::time::Duration::from_secs_f64(each * problem.size() as f64 + walk);
    let deadline = options.time.and_then(|time| started.checked_add(time.saturating_sub(finish)));
    let work = match (options.iterations, deadline) {
        (Some(rounds), _) => rounds as f64 * ROUND_SECONDS,
        (None, Some(_)) => f64::INFINITY,
        (None, None) if has_rules => routes::default_seconds(problem.size()),
        (None, None) if options.prove && options.doubt(problem).is_none() => ENDLESS_SECONDS,
        (None, None) => default_seconds(problem.size(), is_graph),
    };
    let run = Run { problem, options, crew, ends, threads, started, halt: AtomicBool::new(false) };
    let mut budget = Budget::new(Interrupt::new(deadline, [&options.cancel, &run.halt]), work);
    let mut solution = lanes::on_threads(threads, || match (has_rules, is_graph) {
        (true, _) => routes::solve(&run, &mut budget, progress),
        (_, true) => circuit::solve(&run, &mut budget),
        _ => tour::solve(&run, &mut budget, progress),
    })??;
    if !has_rules {
        solution.warnings.extend(options.doubt(problem).into_iter().chain(feasibility::hint(problem, solution.status)));
    }
    solution.warnings.extend(problem.doubts_about_rules());
    Ok(solution)
}

fn check(problem: &Problem, options: &Options) -> Result<()> {
    let applies = match (options.method, problem.kind()) {
        (Method::Auto, _) | (Method::LinKernighan, Kind::Tsp | Kind::Atsp) | (Method::Kleiman, Kind::Tsp) => Ok(()),
        (Method::G | Method::GNoR | Method::GHeuristic, Kind::Hcp) | (Method::D, Kind::Hcp | Kind::Dhcp) => Ok(()),
        (Method::Sat, Kind::Hcp | Kind::Dhcp) if cfg!(feature = "sat") => Ok(()),
        (Method::Sat, Kind::Hcp | Kind::Dhcp) => Err("is not in this build, which lacks the feature `sat`"),
        (Method::Kleiman, Kind::Atsp) => Err("rotates, and so needs symmetric weights"),
        (Method::LinKernighan | Method::Kleiman, _) => Err("is for weighted problems, and this is a graph"),
        (_, Kind::Dhcp) => Err("rotates, and so needs an undirected graph; d is for digraphs"),
        _ => Err("is for unweighted graphs, and this problem has weights"),
    };
    applies
        .map_err(|cause| Error::usage(format!("the method {} {cause}", options.method.name())).leave_out("method"))?;
    if options.prove && !matches!(options.method, Method::Auto | Method::Sat) {
        return Err(Error::usage(format!("the method {} proves nothing", options.method.name())).leave_out("method"));
    }
    if let Some(node) = options.first.max(options.last).filter(|&node| node >= problem.size()) {
        return Err(Error::usage(format!("there is no node with index {node} to start or end at")));
    }
    if options.first.is_some() && options.first == options.last && problem.size() > 1 {
        return Err(Error::usage("a path cannot end where it starts, as a round trip does").leave_out("last"));
    }
    if options.target.is_some_and(f64::is_nan) {
        return Err(Error::usage("the target is not a number"));
    }
    if options.threads > MAX_THREADS {
        return Err(Error::usage(format!("{} threads are more than the limit of {MAX_THREADS}", options.threads)));
    }
    Ok(())
}

/// Whether a crew gets work from this problem. Without rules that takes points or weighted edges, with more than 20,000
/// nodes. [Under rules](Problem::under) it takes more than 2,000 points and several vehicles, and no scores, `skip` or balance.
pub fn divides(problem: &Problem) -> bool {
    match problem.has_rules() {
        true => crate::routes::divides(problem),
        false => {
            problem.size() > tsp::MAX_WHOLE_CITIES
                && matches!(problem.weights.form, Form::Points { .. } | Form::Edges(..))
        }
    }
}
