//! What to solve for, and for how long.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::formats::rules::Stated;
use crate::problem::Ends;

/// How to search.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
    /// Whatever gives the best result within the limits.
    #[default]
    Auto,
    /// Tours: a greedy start and the Lin–Kernighan pass alone.
    LinKernighan,
    /// Tours: section 1.7 of the paper as written. For symmetric weights.
    Kleiman,
    /// Graphs: Algorithm G, on the contracted graph.
    G,
    /// Graphs: Algorithm G without r-vertices.
    GNoR,
    /// Graphs: the heuristic variant of Algorithm G.
    GHeuristic,
    /// Digraphs and graphs: Algorithm D, which backtracks and never rotates.
    D,
    /// Graphs and digraphs: the reductions, then the SAT stage. Needs the crate's `sat` feature.
    Sat,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Self] =
        &[Self::Auto, Self::LinKernighan, Self::Kleiman, Self::G, Self::GNoR, Self::GHeuristic, Self::D, Self::Sat];

    /// Its name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::LinKernighan => "lk",
            Self::Kleiman => "kleiman",
            Self::G => "g",
            Self::GNoR => "g-no-r",
            Self::GHeuristic => "g-heuristic",
            Self::D => "d",
            Self::Sat => "sat",
        }
    }
}

crate::spelling::spelled_by_name!(Method, "method");

/// The settings of [`solve`](crate::solve). With no limit set, the search does a fixed amount of
/// work that grows with the problem.
///
/// ```
/// use std::time::Duration;
/// let options = hamtour::Options::new().time(Duration::from_secs(2)).first(0).open(true);
/// ```
#[derive(Debug, Clone)]
pub struct Options {
    pub(crate) time: Option<Duration>,
    pub(crate) iterations: Option<u64>,
    pub(crate) target: Option<f64>,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) method: Method,
    pub(crate) starts: Vec<Vec<usize>>,
    pub(crate) open: bool,
    pub(crate) first: Option<usize>,
    pub(crate) last: Option<usize>,
    pub(crate) bound: bool,
    pub(crate) prove: bool,
    pub(crate) maximize: bool,
    pub(crate) limits: Stated,
    pub(crate) cancel: Arc<AtomicBool>,
    /// Tests turn off the proofs that were not asked for, or the search beside a proof, and shrink the regions, to reach
    /// on small cases what large ones run.
    pub(crate) exact: bool,
    pub(crate) searches: bool,
    pub(crate) region_size: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time: None,
            iterations: None,
            target: None,
            seed: 1,
            threads: 0,
            method: Method::Auto,
            starts: Vec::new(),
            open: false,
            first: None,
            last: None,
            bound: false,
            prove: false,
            maximize: false,
            limits: Stated::default(),
            cancel: Arc::default(),
            exact: true,
            searches: true,
            region_size: None,
        }
    }
}

impl Options {
    /// A round trip by [`Method::Auto`], with seed 1, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// A limit on the wall-clock time of the call. The search plans for it and uses it.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// A limit on work, in the method's own rounds.
    #[must_use]
    pub fn iterations(self, iterations: u64) -> Self {
        Self { iterations: Some(iterations), ..self }
    }

    /// Stops at a tour of this length or less or, where stops have scores, of this score or more.
    #[must_use]
    pub fn target(self, length: f64) -> Self {
        Self { target: Some(length), ..self }
    }

    /// Without a time limit, the same problem, options and seed give the same tour on any number of threads.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of threads; 0 for one on each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// How to search.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Adds a tour to start from. Several are merged, and the result is never longer than the best of them. Under rules, one
    /// that lacks stops or breaks a rule is mended.
    #[must_use]
    pub fn start(mut self, tour: Vec<usize>) -> Self {
        self.starts.push(tour);
        self
    }

    /// Asks for a path instead of a round trip.
    #[must_use]
    pub fn open(self, open: bool) -> Self {
        Self { open, ..self }
    }

    /// The node at which the tour or path starts.
    #[must_use]
    pub fn first(self, node: usize) -> Self {
        Self { first: Some(node), ..self }
    }

    /// The node at which the path ends. This asks for a path.
    #[must_use]
    pub fn last(self, node: usize) -> Self {
        Self { last: Some(node), ..self }
    }

    /// Spends part of the budget on a lower bound.
    #[must_use]
    pub fn bound(self, bound: bool) -> Self {
        Self { bound, ..self }
    }

    /// Goes on until the tour is proved optimal, or up to a limit, and then gives the best tour and bound so far.
    ///
    /// ```
    /// use hamtour::{Metric, Options, Problem, Status};
    /// let points: Vec<[f64; 2]> = (0..60).map(|i| [f64::from(i * 37 % 101), f64::from(i * i % 89)]).collect();
    /// let solution = hamtour::solve(&Problem::from_points(&points, Metric::Euclidean)?, &Options::new().prove(true))?;
    /// assert_eq!(solution.status, Status::Optimal);
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    #[must_use]
    pub fn prove(self, prove: bool) -> Self {
        Self { prove, ..self }
    }

    /// Asks for the longest tour, as for similarities. A target is then a least length, and a bound an upper one.
    #[must_use]
    pub fn maximize(self, maximize: bool) -> Self {
        Self { maximize, ..self }
    }

    /// When each route leaves the depot: `"8:00"`, `"8am"`, or a number in the unit of the times. This starts a clock.
    #[must_use]
    pub fn depart(self, time: impl Display) -> Self {
        Self { limits: Stated { depart: Some(time.to_string()), ..self.limits }, ..self }
    }

    /// The most time from a route's departure to its end: `"7h"`, or a number in the unit of the times. This starts a clock.
    #[must_use]
    pub fn shift(self, time: impl Display) -> Self {
        Self { limits: Stated { shift: Some(time.to_string()), ..self.limits }, ..self }
    }

    /// The greatest length of a route: a number, or a text such as `"50km"`.
    #[must_use]
    pub fn max_length(self, length: impl Display) -> Self {
        Self { limits: Stated { max_length: Some(length.to_string()), ..self.limits }, ..self }
    }

    /// The kilometres an hour that turn distances into times. The clock then counts seconds.
    #[must_use]
    pub fn speed(self, speed: f64) -> Self {
        Self { limits: Stated { speed: Some(speed), ..self.limits }, ..self }
    }

    /// The most that a vehicle may have on board: a number, or a text such as `"1.2t"`.
    #[must_use]
    pub fn capacity(self, capacity: impl Display) -> Self {
        Self { limits: Stated { capacity: Some(capacity.to_string()), ..self.limits }, ..self }
    }

    /// The most routes. Default: what the file says; else, with demands, as many as it takes; else 1.
    #[must_use]
    pub fn vehicles(self, vehicles: usize) -> Self {
        Self { limits: Stated { vehicles: Some(vehicles), ..self.limits }, ..self }
    }

    /// Makes the longest route as short as can be: in time if there is a clock, and else in length. A target is then for that.
    #[must_use]
    pub fn balance(self, balance: bool) -> Self {
        Self { limits: Stated { balance, ..self.limits }, ..self }
    }

    /// If not all stops can be served, leaves out as few as can be.
    #[must_use]
    pub fn skip(self, skip: bool) -> Self {
        Self { limits: Stated { skip, ..self.limits }, ..self }
    }

    /// A flag that any thread may raise. The search then returns its best tour so far.
    #[must_use]
    pub fn cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: flag, ..self }
    }

    pub(crate) fn ends(&self) -> Ends {
        let node = |node: Option<usize>| node.map(|node| node.min(u32::MAX as usize) as u32);
        Ends { open: self.open || self.last.is_some(), first: node(self.first), last: node(self.last) }
    }
}
