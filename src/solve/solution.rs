//! What a search returns, and what it reports on the way.

use std::fmt;
use std::time::Duration;

use crate::control::Stage;
use crate::error::Error;
use crate::problem::{Length, Plan, Status};

/// Why a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The default amount of work was done.
    Budget,
    /// The time was up.
    Time,
    /// The given number of rounds was done.
    Iterations,
    /// A tour met the target.
    Target,
    /// The tour is optimal, or there is none.
    Proved,
    /// A circuit was found.
    Found,
    /// The method came to an end of its own.
    Converged,
    /// The caller raised its flag.
    Interrupt,
}

impl Stop {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Budget => "budget",
            Self::Time => "time",
            Self::Iterations => "iterations",
            Self::Target => "target",
            Self::Proved => "proved",
            Self::Found => "found",
            Self::Converged => "converged",
            Self::Interrupt => "interrupt",
        }
    }
}

crate::spelling::spelled_by_name!(Stop);

/// The result of a search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// What is known.
    pub status: Status,
    /// Why the search ended.
    pub stop: Stop,
    /// Every node once, in visiting order, verified against the problem. Under rules: the routes one after another.
    pub tour: Option<Vec<usize>>,
    /// Under rules, the routes with their times and loads, and the stops that are left out.
    pub plan: Option<Plan>,
    /// The tour's length, measured on the problem's own weights. A circuit of a graph has none.
    pub length: Option<Length>,
    /// No tour is shorter than this.
    pub lower_bound: Option<Length>,
    /// If the longest tour was sought, none is longer than this.
    pub upper_bound: Option<Length>,
    /// With [`Status::None`], the proof in one sentence. Under rules it names the stops that stand in the way, with
    /// [`Status::Unknown`] too.
    pub reason: Option<String>,
    /// With [`Status::Unknown`], the nodes at which the search failed most often: a hint, and no proof.
    pub suspects: Vec<usize>,
    /// The number of threads that the search had.
    pub threads: usize,
    /// What the caller should know before relying on the result.
    pub warnings: Vec<Error>,
}

/// The best tour so far. A search for a short tour reports after every batch of work, improved or not.
#[non_exhaustive]
pub struct Progress<'a> {
    /// The time since the search began.
    pub elapsed: Duration,
    /// The tour's length. With real weights it is the search's own sum, which is a little rounded.
    pub length: Length,
    /// No tour is shorter than this, if a bound or a proof was asked for.
    pub lower_bound: Option<Length>,
    /// Its score, if stops have scores.
    pub score: Option<f64>,
    /// Whether the tour is better than at the last report.
    pub improved: bool,
    /// What the search is doing.
    pub stage: Stage,
    pub(crate) tour: &'a dyn Fn() -> Option<Vec<usize>>,
}

impl Progress<'_> {
    /// Spells the tour out and verifies it, which takes time in proportion to its size.
    pub fn tour(&self) -> Option<Vec<usize>> {
        (self.tour)()
    }
}

impl fmt::Debug for Progress<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Progress").field("length", &self.length).field("stage", &self.stage).finish_non_exhaustive()
    }
}
