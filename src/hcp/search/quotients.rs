//! The stage for graphs of gadgets that cover smaller ones, as those of change ringing do.
//!
//! It seeks a circuit that passes all copies of a gadget alike: what ringers call a composition in several parts. That
//! leaves a fraction of the choices. There may be other circuits where there is no such one, so it proves nothing.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::covering::Covering;
use super::portfolio::Contender;
use super::turns::Turns;
use crate::control::{Budget, Random};
use crate::hcp::verdict::Verdict;

/// Its time for each second of the SAT solver's: while it has a search or is in its first sweeps, and later.
const SHARE: f64 = 150.0;
const LATE_SHARE: f64 = 2.0;
const FIRST_SWEEPS: usize = 12;
/// The most copies in one sweep after the other. A low limit is a good guide, if a covering keeps to it.
const MOST_COPIES: [u32; 6] = [5, 2, 5, 5, 5, 8];
/// The sweeps end after so many, or after so few without any covering.
const SWEEPS: [usize; 2] = [60, 8];
/// The pairs that are tried within a covering.
const REFINING_PAIRS: usize = 200;
/// The seconds of a turn.
const TURN_SECONDS: f64 = 0.02;
/// A search gets enough at once to settle a small quotient. Once the sweeps have had a start, it gets more for
/// each of their seconds.
const FIRST_SECONDS: f64 = 0.2;
const SWEEPS_START: f64 = 1.0;
const SEARCH_RATIO: f64 = 6.0;
/// Two coverings that give this share of the ends the same first copy are taken for one.
const SAME_SHARE: f64 = 0.7;
/// The rounds of a union.
const UNION_ROUNDS: f64 = 0.002;

/// The stage. A *sweep* takes each end of a passage for a copy of a random other, with their doors matched either way.
pub struct Quotients<'a> {
    /// A search that has made no choice yet.
    turns: Turns<'a>,
    covering: Covering,
    random: Random,
    /// The pairs that are left of this sweep, each with its most copies, and the coverings so far.
    pairs: Vec<((u32, u32), bool, u32)>,
    found: Vec<Vec<(u32, u32)>>,
    /// The searches that have not ended, and the seconds of all sweeps.
    searches: Vec<Search<'a>>,
    seconds: f64,
    sweeps: usize,
}

/// The search in one quotient, and the seconds that it has had.
struct Search<'a> {
    turns: Turns<'a>,
    covering: usize,
    seconds: f64,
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

    /// After the first sweeps, the search on the whole graph is more likely to succeed than a further one.
    fn is_promising(&self) -> bool {
        !self.searches.is_empty() || (self.may_sweep() && self.sweeps <= FIRST_SWEEPS)
    }

    fn begin_sweep(&mut self) {
        let ends = self.covering.like(self.random.random_range(0..self.covering.size()));
        let most = MOST_COPIES[self.sweeps % MOST_COPIES.len()];
        for (crossed, &end) in [false, true].into_iter().flat_map(|crossed| ends.iter().map(move |end| (crossed, end)))
        {
            self.pairs.extend(ends.choose(&mut self.random).map(|&other| ((end, other), crossed, most)));
        }
        self.sweeps += 1;
    }

    /// Lines up pairs of copies in a covering that has no such circuit. One with fewer copies leaves more freedom.
    fn refine(&mut self, covering: usize) {
        let classes = &self.found[covering];
        for _ in 0..REFINING_PAIRS {
            let end = self.random.random_range(0..self.covering.size());
            let copies = Vec::from_iter((0..).zip(classes).filter(|(_, other)| other.1 == classes[end as usize].1));
            if let Some(&(other, _)) = copies.choose(&mut self.random).filter(|copy| copy.0 != end && copies.len() >= 4)
            {
                self.pairs.push(((end, other), self.random.random(), copies.len() as u32 / 2));
            }
        }
    }

    /// Tries the next pair, and starts a search if that gives a new covering.
    fn seek(&mut self, budget: &mut Budget) {
        let Some((pair, crossed, most)) = self.pairs.pop() else { return self.begin_sweep() };
        let classes = self.covering.with(pair, crossed, most);
        budget.charge(UNION_ROUNDS * (1 + std::mem::take(&mut self.covering.work)) as f64);
        let Some(classes) = classes else { return };
        let common = |other: &Vec<(u32, u32)>| classes.iter().zip(other).filter(|(a, b)| a == b).count() as f64;
        let is_new = |search: &Search| common(&self.found[search.covering]) < SAME_SHARE * classes.len() as f64;
        // One that has failed may have had a wrong match, and so does not stand for those like it.
        if self.searches.iter().all(is_new) && !self.found.contains(&classes) {
            self.searches.push(Search { turns: self.turns.alike(&classes), covering: self.found.len(), seconds: 0.0 });
            self.found.push(classes);
        }
    }
}

impl<'b> Contender<'b> for Quotients<'_> {
    fn advance(&mut self, budget: &mut Budget<'b>) -> Option<Verdict> {
        let was_promising = self.is_promising();
        while !budget.is_spent() && (self.is_promising() || !was_promising) {
            self.searches.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
            let (may_sweep, due) =
                (self.may_sweep(), FIRST_SECONDS + SEARCH_RATIO * (self.seconds - SWEEPS_START).max(0.0));
            let Some(mut search) = self.searches.pop_if(|search| search.seconds < due || !may_sweep) else {
                may_sweep.then_some(())?;
                self.seconds += TURN_SECONDS;
                budget.spend(TURN_SECONDS, |budget| {
                    while self.may_sweep() && !budget.is_spent() {
                        self.seek(budget);
                    }
                });
                continue;
            };
            match budget.spend(TURN_SECONDS, |budget| search.turns.advance(budget)) {
                Some(Ok(circuit)) => return Some(Ok(circuit)),
                Some(Err(_)) => self.refine(search.covering),
                None => self.searches.push(Search { seconds: search.seconds + TURN_SECONDS, ..search }),
            }
        }
        None
    }

    fn seconds(&self, _: u32, quantum: f64) -> f64 {
        match (self.is_promising(), self.may_sweep()) {
            (true, _) => SHARE * quantum,
            (false, true) => LATE_SHARE * quantum,
            (false, false) => 0.0,
        }
    }
}
