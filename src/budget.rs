//! The stop rule that is passed into every search.
//!
//! A budget is measured in core-seconds. With a deadline they are real ones. Without, the search
//! charges for its rounds at a nominal price, so that it takes the same course on every machine.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rand::SeedableRng;

/// The nominal price of a round, which is about one crossover, in seconds.
pub const ROUND_SECONDS: f64 = 20e-6;

/// The generator behind every random choice. Its stream is the same on every platform.
pub type Random = rand_pcg::Pcg64Mcg;

/// The generator of task `index`. Tasks draw from their own, so that threads change nothing.
pub fn random_for(seed: u64, index: u64) -> Random {
    Random::seed_from_u64(seed ^ index.wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

/// What a search may still spend.
#[derive(Debug, Clone)]
pub struct Budget<'a> {
    deadline: Option<Instant>,
    work: f64,
    lanes: usize,
    /// The caller's flag, and the search's own (raised at a target or a proof).
    halts: [&'a AtomicBool; 2],
}

impl<'a> Budget<'a> {
    /// A budget that ends at `deadline`, after `work` nominal seconds, or when a flag is raised.
    pub fn new(deadline: Option<Instant>, work: f64, lanes: usize, halts: [&'a AtomicBool; 2]) -> Self {
        Self { deadline, work, lanes, halts }
    }

    /// The number of threads that may work at once.
    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// Whether a clock limits the search. Only then may its course depend on time or on threads.
    pub fn is_timed(&self) -> bool {
        self.deadline.is_some()
    }

    /// The core-seconds that are left.
    pub fn left(&self) -> f64 {
        let seconds = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).as_secs_f64();
        self.deadline.map_or(self.work, |deadline| self.work.min(seconds(deadline) * self.lanes as f64))
    }

    /// Pays for work that was done.
    pub fn charge(&mut self, rounds: f64) {
        self.work -= rounds * ROUND_SECONDS;
    }

    /// Whether work must be dropped at once. Work that merely overdraws its rounds may finish.
    pub fn is_interrupted(&self) -> bool {
        self.halts.iter().any(|halt| halt.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Whether no more work may begin.
    pub fn is_spent(&self) -> bool {
        self.work < ROUND_SECONDS / 2.0 || self.is_interrupted()
    }

    /// At most `seconds` of this budget, from now on, for `lanes` threads. The caller pays for it.
    pub fn portion(&self, seconds: f64, lanes: usize) -> Self {
        let end =
            Duration::try_from_secs_f64(seconds / lanes as f64).ok().and_then(|span| Instant::now().checked_add(span));
        Self {
            deadline: self.deadline.map(|deadline| end.map_or(deadline, |end| end.min(deadline))),
            work: if self.work.is_finite() { self.work.min(seconds) } else { self.work },
            lanes,
            halts: self.halts,
        }
    }

    /// The same budget, with any deadline brought forward by `seconds`.
    pub fn ending_early(&self, seconds: f64) -> Self {
        let earlier = |deadline: Instant| deadline.checked_sub(Duration::from_secs_f64(seconds)).unwrap_or(deadline);
        Self { deadline: self.deadline.map(earlier), ..self.clone() }
    }

    /// The same budget, with `halt` as the search's own flag.
    pub fn halted_by(self, halt: &'a AtomicBool) -> Self {
        Self { halts: [self.halts[0], halt], ..self }
    }

    /// Pays for all that was charged to `portion`, which began as a copy of this whole budget.
    pub fn settle(&mut self, portion: &Budget) {
        self.work = portion.work;
    }

    /// Runs `job` on at most `seconds` of this budget, and pays for what it used.
    pub fn spend<T>(&mut self, seconds: f64, job: impl FnOnce(&mut Self) -> T) -> T {
        let mut portion = self.portion(seconds, self.lanes);
        let granted = portion.work;
        let result = job(&mut portion);
        if granted.is_finite() {
            self.work -= granted - portion.work;
        }
        result
    }
}
