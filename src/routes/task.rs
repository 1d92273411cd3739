//! What a search is given, and what it finds.

use super::instance::Instance;
use super::neighbours::Neighbours;
use super::prices::Value;

/// What all members of a search share.
pub struct Task<'a, R> {
    pub instance: &'a Instance,
    pub rule: &'a R,
    pub neighbours: &'a Neighbours,
    /// In debug builds: says whether the rules' own check agrees with a route's summary.
    pub audit: &'a (dyn Fn(&[u32], bool) -> bool + Sync),
}

impl<R> Task<'_, R> {
    /// Whether there are pairs, and runs are worth turning round.
    pub fn has_two_way_pairs(&self) -> bool {
        self.neighbours.are_two_way() && !self.instance.order.is_free()
    }
}

/// Routes that keep every rule.
#[derive(Debug, Clone)]
pub struct Found {
    pub routes: Vec<Vec<u32>>,
    pub value: Value,
}

impl Found {
    /// Takes the place of `best` if it beats that, and says if it did.
    pub fn replaces(&self, best: &mut Option<Self>) -> bool {
        let is_better = best.as_ref().is_none_or(|best| self.value.beats(best.value));
        if is_better {
            *best = Some(self.clone());
        }
        is_better
    }
}
