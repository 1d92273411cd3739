//! How much work stands for LKH's runs and trials: enough for as short a tour, in well under a third of its time.

use hamtour::{Kind, Problem};

use super::Parameters;

/// The rounds for each node that stand for a trial: a usual one, one with the special moves, and one under rules.
const TRIAL_ROUNDS: f64 = 0.02;
const SPECIAL_ROUNDS: f64 = 0.0015;
const RULES_ROUNDS: f64 = 0.1;
/// The ascent comes once, and takes as long as a usual trial for every so many nodes.
const ASCENT_NODES: f64 = 4.0;
/// A larger problem gets no more for a trial than one of this size.
const AMPLE_NODES: f64 = 3000.0;
/// The least for as many usual trials as there are nodes. Clusters need that much, however few their nodes.
const LEAST_RUN_ROUNDS: f64 = 5000.0;
/// Up to this size a search without limits ends at a proof, which mostly comes sooner than that.
const PROVED_NODES: f64 = 200.0;

impl Parameters {
    /// The limit on work. A graph has none, since its search ends with the first circuit.
    pub fn rounds(&self, problem: &Problem) -> Option<u64> {
        let size = problem.size() as f64;
        let (trials, nodes) =
            (self.runs as f64 * self.max_trials.map_or(size, |trials| trials as f64), size.min(AMPLE_NODES));
        let each = match (problem.rules().is_empty(), self.is_special) {
            _ if matches!(problem.kind(), Kind::Hcp | Kind::Dhcp) => return None,
            (true, false) if size <= PROVED_NODES && trials >= size => return None,
            (true, false) => (TRIAL_ROUNDS * nodes).max(LEAST_RUN_ROUNDS / size.max(PROVED_NODES)),
            (true, true) => SPECIAL_ROUNDS * nodes,
            (false, _) => RULES_ROUNDS * nodes,
        };
        Some((TRIAL_ROUNDS * nodes * size / ASCENT_NODES + each * trials).ceil() as u64)
    }
}
