//! The stage for graphs of gadgets that cover smaller ones, as those of change ringing do.
//!
//! It seeks a circuit that passes all copies of a gadget alike: what ringers call a composition in several parts. That
//! leaves a fraction of the choices. There may be other circuits where there is no such one, so it proves nothing.

use rand::Rng;
use rand::seq::SliceRandom;

use super::covering::Covering;
use super::portfolio::Contender;
use super::turns::Turns;
use crate::control::{Budget, Random};
use crate::hcp::verdict::Verdict;

/// Its time for each second of the SAT solver's.
const SHARE: f64 = 40.0;
/// The most copies in one sweep after the other. A low limit is a good guide, if a covering keeps to it.
const MOST_COPIES: [u32; 4] = [5, 2, 5, 8];
/// The sweeps end after so many, or after so few without any covering.
const SWEEPS: [usize; 2] = [40, 4];
/// The seconds of a turn, and those that a search gets for each of the sweeps'.
const TURN_SECONDS: f64 = 0.02;
const SEARCH_RATIO: f64 = 3.0;
/// Two coverings that give this share of the ends the same first copy are taken for one.
const SAME_SHARE: f64 = 0.7;
/// The rounds of a union.
const UNION_ROUNDS: f64 = 0.002;

/// The stage. A *sweep* takes one end of a passage for a copy of each other in turn.
pub struct Quotients<'a> {
    /// A search that has made no choice yet.
    turns: Turns<'a>,
    covering: Covering,
    random: Random,
    /// The pairs that are left of this sweep, and the coverings so far.
    pairs: Vec<((u32, u32), bool)>,
    found: Vec<Vec<(u32, u32)>>,
    /// The searches that have not ended, each with the seconds that it has had, and the seconds of all sweeps.
    searches: Vec<(Turns<'a>, f64)>,
    seconds: f64,
    sweeps: usize,
}

impl<'a> Quotients<'a> {
    /// The stage for the gadgets of `turns`.
    pub fn new(turns: &Turns<'a>, random: Random) -> Self {
        let (covering, pairs, found, searches) = (Covering::new(turns.gadgets), Vec::new(), Vec::new(), Vec::new());
        Self { turns: turns.clone(), covering, random, pairs, found, searches, seconds: 0.0, sweeps: 0 }
    }

    fn may_sweep(&self) -> bool {
        self.covering.size() > 0 && self.sweeps <= SWEEPS[usize::from(self.found.is_empty())]
    }

    fn begin_sweep(&mut self) {
        let first = self.random.random_range(0..self.covering.size());
        let ends = self.covering.like(first).into_iter();
        self.pairs.extend(ends.flat_map(|other| [false, true].map(|crossed| ((first, other), crossed))));
        self.pairs.shuffle(&mut self.random);
        self.covering.most_copies = MOST_COPIES[self.sweeps % MOST_COPIES.len()];
        self.sweeps += 1;
    }

    /// Tries the next pair, and starts a search if that gives a new covering.
    fn seek(&mut self, budget: &mut Budget) {
        let Some((pair, crossed)) = self.pairs.pop() else { return self.begin_sweep() };
        let classes = self.covering.with(pair, crossed);
        budget.charge(UNION_ROUNDS * (1 + std::mem::take(&mut self.covering.work)) as f64);
        let Some(classes) = classes else { return };
        let common = |other: &Vec<(u32, u32)>| classes.iter().zip(other).filter(|(a, b)| a == b).count() as f64;
        if self.found.iter().all(|other| common(other) < SAME_SHARE * classes.len() as f64) {
            self.searches.push((self.turns.alike(&classes), 0.0));
            self.found.push(classes);
        }
    }
}

impl<'b> Contender<'b> for Quotients<'_> {
    fn advance(&mut self, budget: &mut Budget<'b>) -> Option<Verdict> {
        while !budget.is_spent() {
            self.searches.sort_by(|a, b| b.1.total_cmp(&a.1));
            let (may_sweep, due) = (self.may_sweep(), SEARCH_RATIO * self.seconds);
            let Some((mut search, had)) = self.searches.pop_if(|search| search.1 < due || !may_sweep) else {
                may_sweep.then_some(())?;
                self.seconds += TURN_SECONDS;
                budget.spend(TURN_SECONDS, |budget| {
                    while self.may_sweep() && !budget.is_spent() {
                        self.seek(budget);
                    }
                });
                continue;
            };
            match budget.spend(TURN_SECONDS, |budget| search.advance(budget)) {
                Some(Ok(circuit)) => return Some(Ok(circuit)),
                Some(Err(_)) => {}
                None => self.searches.push((search, had + TURN_SECONDS)),
            }
        }
        None
    }

    /// After the first sweeps, the search on the whole graph is more likely to succeed than a further one.
    fn seconds(&self, _: u32, quantum: f64) -> f64 {
        match self.searches.is_empty() {
            true if !self.may_sweep() => 0.0,
            true if self.sweeps > 2 * MOST_COPIES.len() => quantum,
            _ => SHARE * quantum,
        }
    }
}
