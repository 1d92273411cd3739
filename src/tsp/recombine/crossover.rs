//! The edge assembly crossover (Nagata and Kobayashi 2013) on the engine.
//!
//! Each cycle of the difference of two tours is offered to the one that it would shorten. A *child* is that tour with
//! the cycle applied, and the subtours that result joined again. It is only an abbreviation of its parent, so it costs
//! what differs, and not n. The parent becomes every child whose gain pays for the diversity that it costs.

use rand::Rng;

use super::difference::Difference;
use super::entropy::Entropy;
use super::failures::{Failures, Signature};
use super::join::Joiner;
use super::member::{Change, Member};
use crate::circuit::{Cycles, Edge, FoldSpace};
use crate::control::Random;
use crate::tsp::task::{AUDITED_CITIES, Asymmetry, Task};
use crate::tsp::tuning::Tuning;

/// What a population tells the crossovers of one generation.
#[derive(Debug, Clone, Copy)]
pub struct Generation<'a> {
    pub entropy: &'a Entropy,
    pub failures: &'a Failures,
    /// The gain for each unit of entropy, in the mean difference between the weights that a cycle exchanges.
    pub temperature: f32,
}

/// A crossover and its buffers.
#[derive(Debug)]
pub struct Crossover<'a> {
    task: &'a Task<'a>,
    difference: Difference<'a>,
    joiner: Joiner<'a>,
    cycles: Cycles,
    space: FoldSpace,
    child: Change,
    /// For each alternating cycle: what A would gain by it, and its unit of temperature.
    gains: Vec<(i64, f32)>,
    /// The alternating cycles of the child.
    block: Vec<usize>,
    /// The runs of the subtour that a block is to join.
    runs: Vec<[u32; 2]>,
    joins: usize,
    /// The children that needed joins, and whether each succeeded.
    outcomes: Vec<(Signature, bool)>,
    /// The loss on a two-way task up to which a child is still weighed; else 0.
    tolerance: i64,
}

impl<'a> Crossover<'a> {
    /// Buffers for the tours of `task`.
    pub fn new(task: &'a Task<'a>) -> Self {
        Self {
            task,
            difference: Difference::new(task.instance),
            joiner: Joiner::new(task.instance, task.neighbours),
            cycles: Cycles::default(),
            space: FoldSpace::default(),
            child: Change::default(),
            gains: Vec::new(),
            block: Vec::new(),
            runs: Vec::new(),
            joins: 0,
            outcomes: Vec::new(),
            tolerance: task.asymmetry.map_or(0, Asymmetry::tolerance),
        }
    }

    /// Lets each of two tours take from the other, and returns all that they changed.
    pub fn cross(&mut self, tours: [&mut Member; 2], generation: Generation, random: &mut Random) -> Change {
        let finely = random.random_bool(Tuning::FINE_SHARE);
        self.trace([tours[0], tours[1]], finely, random);
        let mut changes = Change::default();
        for cycle in 0..self.gains.len() {
            let side = usize::from(self.gains[cycle].0 < 0);
            let is_near_tie = self.gains[cycle].0.abs() < self.tolerance;
            if self.offer(tours[side], side, cycle, generation, random)
                || (is_near_tie && self.offer(tours[1 - side], 1 - side, cycle, generation, random))
            {
                changes.removed.extend(&self.child.removed);
                changes.added.extend(&self.child.added);
                changes.gain += self.child.gain;
            }
        }
        changes
    }

    /// Hands over how the children have fared since the last call.
    pub fn outcomes(&mut self) -> impl Iterator<Item = (Signature, bool)> {
        self.outcomes.drain(..)
    }

    /// Lets the tour on `side` adopt a cycle if the child pays its price, and says whether it did.
    #[inline(always)]
    fn offer(
        &mut self,
        parent: &mut Member,
        side: usize,
        cycle: usize,
        generation: Generation,
        random: &mut Random,
    ) -> bool {
        let (Generation { entropy, failures, temperature }, (gain, unit)) = (generation, self.gains[cycle]);
        let (most_gain, temperature) = (([gain, -gain][side] + self.tolerance) as f32, temperature * unit);
        let pairs = self.difference.pairs(cycle);
        let loss: f32 = pairs.map(|pair| entropy.loss(pair[side], pair[1 - side])).sum();
        if most_gain < temperature * (loss + Tuning::ENTROPY_MARGIN) || !self.start_child(parent, side, cycle) {
            return false;
        }
        let is_paid = |child: &Change| {
            let pairs = child.removed.iter().zip(&child.added);
            child.gain as f32 > temperature * pairs.map(|(&removed, &added)| entropy.loss(removed, added)).sum::<f32>()
        };
        if self.cycles.count() > 1 || self.task.asymmetry.is_some() {
            let signature = Signature::of(self.child.removed.iter().chain(&self.child.added).copied());
            if random.random::<f32>() >= failures.chance(signature) {
                return false;
            }
            let limit = (most_gain - temperature * loss).min(most_gain) as i64 + 1;
            let succeeds = self.finish_child(parent, limit) && self.child.gain >= 0 && is_paid(&self.child);
            // Whether a reversal pays depends on the whole parent, so a failure says little about the others.
            self.outcomes.extend(self.task.asymmetry.is_none().then_some((signature, succeeds)));
            if !succeeds {
                return false;
            }
        }
        self.adopt(parent);
        true
    }

    /// Lets `leader` take every gain that `donor` offers. If `thoroughly`, cycles are traced finely, and tried in blocks.
    pub fn take(&mut self, leader: &mut Member, donor: &Member, thoroughly: bool, random: &mut Random) {
        let finely = thoroughly && random.random();
        self.trace([leader, donor], finely, random);
        for cycle in 0..self.gains.len() {
            let mut succeeds = |in_block: bool| {
                if self.gains[cycle].0 + self.tolerance <= 0
                    || !self.start_child(leader, 0, cycle)
                    || (in_block && !self.grow_block(leader))
                {
                    return false;
                }
                let most_gain = self.child.gain + self.tolerance;
                most_gain > 0 && self.finish_child(leader, most_gain) && self.child.gain > 0
            };
            if succeeds(false) || (thoroughly && succeeds(true)) {
                self.adopt(leader);
            }
        }
    }

    /// The price of the last crossover, in rounds.
    pub fn rounds(&self) -> f64 {
        0.02 + 2e-5 * self.task.size() as f64 + 1e-3 * self.difference.size() as f64 + 0.07 * self.joins as f64
    }

    fn trace(&mut self, tours: [&Member; 2], finely: bool, random: &mut Random) {
        self.difference.trace(tours, finely, random);
        let (difference, instance) = (&self.difference, self.task.instance);
        let weigh = |cycle: usize| {
            let pairs = difference.pairs(cycle);
            let (count, mut gain, mut movement) = (pairs.len(), 0, 0.0);
            for [(a, b), (c, d)] in pairs {
                let step = instance.weight(a, b) - instance.weight(c, d);
                gain += step;
                movement += step.abs() as f32;
            }
            (gain, (movement + 1.0) / count as f32)
        };
        self.gains.clear();
        self.gains.extend((0..difference.count()).map(weigh));
        self.joins = 0;
    }

    /// Applies one cycle to the tour on `side`, unless an earlier child's join has taken one of its edges.
    fn start_child(&mut self, parent: &Member, side: usize, cycle: usize) -> bool {
        if !self.difference.pairs(cycle).all(|pair| parent.has(pair[side])) {
            return false;
        }
        self.child.removed.clear();
        self.child.added.clear();
        self.child.gain = 0;
        self.block.clear();
        self.extend_child(parent, side, cycle);
        true
    }

    fn extend_child(&mut self, parent: &Member, side: usize, cycle: usize) {
        let Change { removed, added, gain } = &mut self.child;
        for pair in self.difference.pairs(cycle) {
            removed.push(pair[side]);
            added.push(pair[1 - side]);
        }
        *gain += [1, -1][side] * self.gains[cycle].0;
        self.block.push(cycle);
        self.cycles.rewire(&parent.circuit, removed, added, self.task.instance.is_directed());
    }

    /// B is one tour, so some of its cycles lead from each subtour of A's child to another. Takes those, one at a time
    /// and the most gainful first, and says whether there was any.
    fn grow_block(&mut self, a: &Member) -> bool {
        while self.cycles.count() > 1 && self.block.len() <= Tuning::BLOCK_CYCLES {
            self.runs.clear();
            self.runs.extend(self.cycles.runs_of(self.cycles.smallest()));
            let is_inside = |city: u32| {
                let ordinal = a.circuit.ordinal(city);
                self.runs.iter().fold(false, |is_in, &[low, high]| is_in | (ordinal.wrapping_sub(low) <= high - low))
            };
            let bridges = |cycle: usize| {
                let pairs = self.difference.pairs(cycle);
                pairs.clone().any(|[_, (from, to)]| is_inside(from) != is_inside(to))
                    && pairs.clone().all(|[removed, _]| a.has(removed))
            };
            let mut pick: Option<(i64, usize)> = None;
            for (cycle, &(gain, _)) in self.gains.iter().enumerate() {
                if gain > pick.map_or(-self.child.gain, |best| best.0) && !self.block.contains(&cycle) && bridges(cycle)
                {
                    pick = Some((gain, cycle));
                }
            }
            let Some((_, cycle)) = pick else { break };
            self.extend_child(a, 0, cycle);
        }
        self.block.len() > 1
    }

    /// Joins the child's subtours, and says whether that cost less than `limit`. Its gain is then exact.
    fn finish_child(&mut self, parent: &Member, mut limit: i64) -> bool {
        let directed = self.task.instance.is_directed();
        let Change { removed, added, gain } = &mut self.child;
        while self.cycles.count() > 1 {
            self.joins += 1;
            let Some((cost, join)) = self.joiner.cheapest(&parent.circuit, &self.cycles, limit, Tuning::JOIN_REACH)
            else {
                return false;
            };
            self.cycles.join(&parent.circuit, join);
            *gain -= cost;
            limit -= cost;
            [join.first, join.second].into_iter().for_each(|edge| record(edge, removed, added, directed));
            join.added().into_iter().for_each(|edge| record(edge, added, removed, directed));
        }
        if let Some(asymmetry) = self.task.asymmetry {
            *gain = parent.length - parent.both_ways.length_of(asymmetry.task.instance, &parent.circuit, &self.cycles);
        }
        true
    }

    fn adopt(&mut self, parent: &mut Member) {
        parent.adopt(self.task, &self.child, &self.cycles, &mut self.space);
        let is_audited = self.task.size() < AUDITED_CITIES && self.task.asymmetry.is_none();
        debug_assert!(!is_audited || parent.length == self.task.instance.length(&parent.circuit));
    }
}

/// Puts `edge` on `list`, unless that only cancels its entry on the `opposite` one.
fn record((a, b): Edge, list: &mut Vec<Edge>, opposite: &mut Vec<Edge>, directed: bool) {
    match opposite.iter().position(|&edge| edge == (a, b) || (!directed && edge == (b, a))) {
        Some(index) => drop(opposite.swap_remove(index)),
        None => list.push((a, b)),
    }
}
