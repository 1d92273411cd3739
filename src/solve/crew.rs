//! One search on many machines.
//!
//! The caller's machine keeps the tour and cuts it into regions or, under rules, into groups of neighbouring routes. Each
//! is a *subproblem* for a worker, which sees no more of the problem than that.
//! Carrying the bytes is up to a [`Crew`]; the Python package has one on Dask.
//!
//! ```
//! use std::time::Duration;
//! use hamtour::{Options, Stage, Stop, crew};
//!
//! struct Alone;
//! impl crew::Crew for Alone {
//!     fn size(&self) -> usize {
//!         1
//!     }
//!     fn run(&self, subproblems: Vec<Vec<u8>>, seconds: f64) -> Vec<Option<Vec<u8>>> {
//!         let each = Duration::from_secs_f64(seconds.min(1.0) / subproblems.len() as f64);
//!         subproblems.iter().map(|subproblem| crew::serve(subproblem, each).ok()).collect()
//!     }
//! }
//! # let mut file = Vec::new();
//! # hamtour::Family::Uniform.write(21_000, 1, &mut file)?;
//! # let problem = hamtour::ReadOptions::new().read_from(&file[..], "uniform")?;
//! let options = Options::new().time(Duration::from_secs(60)).target(1.11e8);
//! let mut stage = Stage::Start;
//! let solution = crew::solve(&problem, &options, &Alone, |progress| stage = progress.stage)?;
//! assert_eq!((solution.stop, stage), (Stop::Target, Stage::Regions));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

pub use super::call::divides;
use super::options::Options;
use super::solution::{Progress, Solution};
pub use crate::control::crew::Crew;
use crate::control::crew::{Job, opened};
use crate::control::{Budget, Interrupt, lanes};
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::{routes, tsp};

/// A number that tells problems apart by their weights and rules, and is the same in every release. Names do not enter it.
pub fn fingerprint(problem: &Problem) -> u64 {
    problem.fingerprint()
}

/// Like [`solve_with_progress`](crate::solve_with_progress), with all but the first tour left to `crew`. It needs a
/// limit on time.
pub fn solve(
    problem: &Problem,
    options: &Options,
    crew: &dyn Crew,
    mut progress: impl FnMut(&Progress) + Send,
) -> Result<Solution> {
    if options.time.is_none() {
        return Err(Error::usage("a crew works by the clock").give("time", ""));
    }
    if options.iterations.is_some() {
        return Err(Error::usage("a crew works by the clock").leave_out("iterations"));
    }
    super::call::run(problem, options, Some(crew), &mut progress)
}

/// Searches a subproblem for `time` on the caller's thread, and returns the reply. The bytes must be those of [`solve`].
pub fn serve(subproblem: &[u8], time: Duration) -> Result<Vec<u8>> {
    let (deadline, never) = (Instant::now().checked_add(time), AtomicBool::new(false));
    let mut budget = Budget::new(Interrupt::new(deadline, [&never; 2]), f64::INFINITY);
    let reply = opened(subproblem).and_then(|(job, subproblem)| {
        lanes::limited(1, || match job {
            Job::Region => tsp::serve(subproblem, &mut budget),
            Job::Routes => routes::serve(subproblem, &mut budget),
        })
    });
    reply.map_err(Error::new)
}
