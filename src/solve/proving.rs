//! How much of a run goes to a proof, and how much to the Held–Karp bound.

use super::options::{Method, Options};
use super::run::Run;
use crate::control::Budget;
use crate::error::Error;
use crate::problem::{Kind, Problem};
use crate::tsp::MAX_PROVED_CITIES;

/// The share of the budget that a bound may take, and the part of it that is Held–Karp's where there are cuts too.
const BOUND_SHARE: f64 = 0.4;
const BACKUP_SHARE: f64 = 0.05;
/// The seconds for each pair of nodes from which cuts give a better bound, and from which a proof is tried unasked.
const CUT_SECONDS: f64 = 0.5e-6;
const CHEAP_SECONDS: f64 = 10e-6;
/// The share that such a try gets.
const TRY_SHARE: f64 = 0.3;
/// Up to this size, a run without limits gets these nominal seconds, and this share of them for the try.
const SMALL_NODES: usize = 200;
const SMALL_SECONDS: f64 = 1.2;
const SMALL_SHARE: f64 = 0.9;

/// The shares of the Held–Karp bound and of branch and cut.
pub(super) fn shares(run: &Run, budget: &Budget) -> (f64, f64) {
    let Run { problem, options, .. } = *run;
    let per_pair = budget.left() / (problem.size() as f64).powi(2);
    let can_cut =
        options.method == Method::Auto && options.region_size.is_none() && problem.size() <= MAX_PROVED_CITIES;
    let has_no_limits = options.time.is_none() && options.iterations.is_none();
    let unasked = match problem.size() {
        _ if !options.exact => 0.0,
        ..=SMALL_NODES if has_no_limits => SMALL_SHARE,
        _ if per_pair >= CHEAP_SECONDS => TRY_SHARE,
        _ => 0.0,
    };
    match (can_cut && (per_pair >= CUT_SECONDS || unasked > 0.0), options.prove, options.bound) {
        (true, true, _) => (0.0, 1.0),
        (true, _, true) => (BACKUP_SHARE, unasked.max(BOUND_SHARE)),
        (true, ..) => (0.0, unasked),
        (false, false, false) => (0.0, 0.0),
        (false, ..) => (BOUND_SHARE, 0.0),
    }
}

impl Options {
    /// What can be said against solving `problem` in this way before any search. The solution's warnings repeat it.
    pub fn doubt(&self, problem: &Problem) -> Option<Error> {
        let is_too_large = self.prove
            && !problem.has_rules()
            && matches!(problem.kind(), Kind::Tsp | Kind::Atsp)
            && problem.size() > MAX_PROVED_CITIES;
        let cause = format!("{} nodes are too many for a proof, whose limit is {MAX_PROVED_CITIES}", problem.size());
        is_too_large.then(|| Error::new(cause + "; there will be a tour and a lower bound"))
    }
}

/// The nominal seconds of work that a run without limits gets.
pub fn default_seconds(size: usize, is_graph: bool) -> f64 {
    match size {
        _ if is_graph => 60.0,
        ..=SMALL_NODES => SMALL_SECONDS,
        _ => (size as f64 * 1e-3).min(60f64.max(size as f64 * 60e-6)),
    }
}
