//! The cheapest transposition that joins a subtour to another.

use crate::circuit::{Circuit, Cycles, Transposition};
use crate::control::Budget;
use crate::model::instance::{Instance, MAX_COST};
use crate::model::neighbours::{Neighbours, WIDTH};
use crate::tsp::tuning::Tuning;

/// A join and what it adds to the length.
pub type Join = (i64, Transposition);

/// The search for joins, and its buffer.
#[derive(Debug)]
pub struct Joiner<'a> {
    instance: &'a Instance,
    neighbours: &'a Neighbours,
    /// By ordinal, and all true between searches.
    is_outside: Vec<bool>,
}

impl<'a> Joiner<'a> {
    /// A search among `neighbours`.
    pub fn new(instance: &'a Instance, neighbours: &'a Neighbours) -> Self {
        Self { instance, neighbours, is_outside: vec![true; instance.size()] }
    }

    /// The cheapest join of the smallest cycle along an edge to a neighbour, if it costs less than
    /// `limit`. Of each run, only the `reach` cities at either end are tried.
    pub fn cheapest(&mut self, base: &Circuit, cycles: &Cycles, limit: i64, reach: u32) -> Option<Join> {
        let cycle = cycles.smallest();
        let mut search = Cheapest { instance: self.instance, base, cycles, cost: limit, join: None };
        self.mark(cycles, cycle, false);
        let width = if reach == u32::MAX { WIDTH } else { Tuning::JOIN_WIDTH };
        for [low, high] in cycles.runs_of(cycle) {
            let first_end = (high + 1).min(low.saturating_add(reach));
            for ordinal in (low..first_end).chain(first_end.max((high + 1).saturating_sub(reach))..high + 1) {
                let a = base.vertex(ordinal);
                let list = &self.neighbours.padded(a)[..width];
                // A bit for each neighbour on another cycle: most cities have none, and this takes no branch.
                let mut slots = list
                    .iter()
                    .rfold(0u32, |slots, &b| slots << 1 | u32::from(self.is_outside[base.ordinal(b) as usize]));
                if slots != 0 {
                    let own = search.edges_at(a);
                    while slots != 0 {
                        search.try_edge(a, own, list[slots.trailing_zeros() as usize]);
                        slots &= slots - 1;
                    }
                }
            }
        }
        self.mark(cycles, cycle, true);
        search.found()
    }

    /// A join that removes no fixed edge, even if no neighbour lies on another cycle.
    pub fn any(&mut self, base: &Circuit, cycles: &Cycles) -> Option<Join> {
        self.cheapest(base, cycles, MAX_COST, u32::MAX).or_else(|| {
            let (cycle, mut search) =
                (cycles.smallest(), Cheapest { instance: self.instance, base, cycles, cost: MAX_COST, join: None });
            let mut cities =
                cycles.runs_of(cycle).flat_map(|[low, high]| low..=high).map(|ordinal| base.vertex(ordinal));
            let a = cities.find(|&a| !self.instance.is_fixed(a, cycles.neighbours(base, a)[1]))?;
            for ordinal in (0..base.size()).filter(|&ordinal| cycles.cycle_of(ordinal) != cycle) {
                search.try_edge(a, search.edges_at(a), base.vertex(ordinal));
            }
            search.found()
        })
    }

    /// The cheapest join of the smallest cycle along any edge; none if the budget is spent first.
    pub fn cheapest_of_all(&mut self, base: &Circuit, cycles: &Cycles, budget: &Budget) -> Option<Join> {
        let cycle = cycles.smallest();
        let mut search = Cheapest { instance: self.instance, base, cycles, cost: MAX_COST, join: None };
        self.mark(cycles, cycle, false);
        let outside: Vec<u32> = (0..base.size()).filter(|&b| self.is_outside[base.ordinal(b) as usize]).collect();
        self.mark(cycles, cycle, true);
        for a in cycles.runs_of(cycle).flat_map(|[low, high]| low..=high).map(|ordinal| base.vertex(ordinal)) {
            if budget.is_spent() {
                return None;
            }
            let own = search.edges_at(a);
            outside.iter().for_each(|&b| search.try_edge(a, own, b));
        }
        search.found()
    }

    fn mark(&mut self, cycles: &Cycles, cycle: u32, is_outside: bool) {
        cycles.runs_of(cycle).for_each(|[low, high]| self.is_outside[low as usize..=high as usize].fill(is_outside));
    }
}

/// The cheapest join so far.
struct Cheapest<'a> {
    instance: &'a Instance,
    base: &'a Circuit,
    cycles: &'a Cycles,
    cost: i64,
    join: Option<Transposition>,
}

impl Cheapest<'_> {
    fn found(&self) -> Option<Join> {
        self.join.map(|join| (self.cost, join))
    }

    /// The neighbours of `a` on its cycle, each with the weight of the step from `a` to it.
    #[inline(always)]
    fn edges_at(&self, a: u32) -> [(u32, i64); 2] {
        let [before, after] = self.cycles.neighbours(self.base, a);
        [(before, self.instance.weight(a, before)), (after, self.instance.weight(a, after))]
    }

    /// Tries the joins that add the edge from `a` to `b`.
    #[inline(always)]
    fn try_edge(&mut self, a: u32, own: [(u32, i64); 2], b: u32) {
        let instance = self.instance;
        let added = instance.weight(a, b);
        // Lin and Kernighan's gain rule: a cheap join nearly always has a cheap first half.
        if added - own[0].1.max(own[1].1) >= self.cost.max(0) {
            return;
        }
        let sides = if instance.is_directed() { 1 } else { 2 };
        for &before in &self.cycles.neighbours(self.base, b)[..sides] {
            let partial = added - instance.weight(before, b);
            for &(next, removed) in &own[2 - sides..] {
                let cost = partial - removed + instance.weight(before, next);
                if cost < self.cost {
                    (self.cost, self.join) = (cost, Some(Transposition { first: (a, next), second: (before, b) }));
                }
            }
        }
    }
}
