//! Searches that run beside Python: it keeps its GIL and its Ctrl-C.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use hamtour::{Progress, Solution};
use pyo3::prelude::*;

use crate::border::{Nodes, Number, array, guarded, refused, spelled};
use crate::crew::Crew;
use crate::flag::Flag;
use crate::options::Options;
use crate::problem::Problem;

/// The least time between two calls of a callback.
const PAUSE: Duration = Duration::from_millis(50);
/// The search gets this many times as long as it took to spell out a tour for the callback.
const SPELLING_RATIO: u32 = 50;

/// The seconds, length, bound and stage at an improvement of either.
type Step = (f64, Number, Option<Number>, &'static str);

/// What a search returned.
#[pyclass(frozen, get_all, module = "hamtour._native")]
pub struct Outcome {
    status: &'static str,
    stop: &'static str,
    tour: Option<Py<PyAny>>,
    length: Option<Number>,
    lower_bound: Option<Number>,
    upper_bound: Option<Number>,
    reason: Option<String>,
    suspects: Vec<usize>,
    warnings: Vec<String>,
    seconds: f64,
    trace: Vec<Step>,
}

/// The same while it has no Python objects.
struct Found(Solution, f64, Vec<Step>);

impl Found {
    fn into_outcome(self, py: Python<'_>) -> Outcome {
        let Self(solution, seconds, trace) = self;
        Outcome {
            status: solution.status.name(),
            stop: solution.stop.name(),
            tour: solution.tour.map(|tour| array(py, &tour).into_any().unbind()),
            length: solution.length.map(Number::from),
            lower_bound: solution.lower_bound.map(Number::from),
            upper_bound: solution.upper_bound.map(Number::from),
            reason: solution.reason.map(|reason| reason.replace("; --skip ", "; skip=True ")),
            suspects: solution.suspects,
            warnings: solution.warnings.iter().map(spelled).collect(),
            seconds,
            trace,
        }
    }
}

fn search(
    (problem, options): (&Problem, &Options),
    flag: &Flag,
    callback: Option<&Py<PyAny>>,
    crew: Option<&Crew>,
) -> PyResult<Found> {
    let (started, options) = (Instant::now(), options.0.clone().cancel(flag.raised.clone()));
    let (mut trace, mut bound, mut next_call) = (Vec::new(), None, started);
    let observe = |progress: &Progress| {
        let Progress { elapsed, length, lower_bound, stage, .. } = *progress;
        let step = (elapsed.as_secs_f64(), length.into(), lower_bound.map(Number::from), stage.name());
        if std::mem::replace(&mut bound, lower_bound) != lower_bound || progress.improved {
            trace.push(step);
        }
        let now = Instant::now();
        let Some(callback) = callback.filter(|_| now >= next_call && !flag.is_raised()) else { return };
        let Some(tour) = progress.tour() else { return };
        let pause = PAUSE.max(now.elapsed() * SPELLING_RATIO);
        let call = |py: Python<'_>| {
            let tour: Nodes = array(py, &tour);
            callback.call1(py, (step, tour))?.is_truthy(py)
        };
        flag.raised.fetch_or(flag.attached(call) == Some(true), Ordering::Relaxed);
        next_call = Instant::now() + pause;
    };
    let solution = guarded(|| {
        match crew {
            Some(crew) => hamtour::crew::solve(&problem.0, &options, crew, observe),
            None => hamtour::solve_with_progress(&problem.0, &options, observe),
        }
        .map_err(refused)
    })?;
    Ok(Found(solution, started.elapsed().as_secs_f64(), trace))
}

/// Searches until `flag` is raised. A `brief` search is not worth a thread, and cannot be interrupted.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    problem: &Problem,
    options: &Options,
    flag: &Flag,
    brief: bool,
    callback: Option<Py<PyAny>>,
    crew: Option<Py<PyAny>>,
) -> PyResult<Option<Outcome>> {
    let (crew, result) = (crew.map(|object| Crew { object, flag }), OnceLock::new());
    let job = || _ = result.set(search((problem, options), flag, callback.as_ref(), crew.as_ref()));
    if brief {
        py.detach(job);
    } else {
        py.detach(|| flag.watch(1, job))?;
    }
    Ok(result.into_inner().transpose()?.map(|found| found.into_outcome(py)))
}

/// Searches `threads` problems at once. Those that were not begun when `flag` was raised have no outcome.
#[pyfunction]
pub fn solve_many(
    py: Python<'_>,
    calls: Vec<(Py<Problem>, Py<Options>)>,
    flag: &Flag,
    threads: usize,
) -> PyResult<Vec<Option<Outcome>>> {
    let (next, results) = (AtomicUsize::new(0), calls.iter().map(|_| OnceLock::new()).collect::<Vec<_>>());
    let job = || {
        let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in claims.take_while(|&index| index < calls.len() && !flag.is_raised()) {
            let (problem, options) = &calls[index];
            let result = search((problem.get(), options.get()), flag, None, None);
            flag.raised.fetch_or(result.is_err(), Ordering::Relaxed);
            _ = results[index].set(result);
        }
    };
    py.detach(|| flag.watch(threads.max(1), job))?;
    let outcome =
        |result: OnceLock<PyResult<Found>>| Ok(result.into_inner().transpose()?.map(|it| it.into_outcome(py)));
    results.into_iter().map(outcome).collect()
}
