//! The descent: chains of good moves from each active city, until none shortens the tour.
//!
//! A chain of one rotation is a 2-opt move. A 3-cycle moves a stretch without reversing it, as Or-opt does.
//! A chain lives in a [`Trial`], so a failed one costs nothing to drop. Only a gain is folded.

use std::collections::VecDeque;

use super::good_moves::{Chain, Move};
use crate::circuit::{Circuit, FoldSpace, Step, Trial};
use crate::control::Interrupt;
use crate::model::least::Least;
use crate::tsp::task::Task;
use crate::tsp::tuning::Effort;

const MAX_BREADTH: usize = 5;
/// The cities tried between two looks at the clock.
const CHECK_INTERVAL: usize = 256;

/// Descends from the ends of the tour's missing edges, and returns the gain.
pub fn mend(task: &Task, circuit: &mut Circuit, interrupt: Interrupt) -> i64 {
    let mut descent = Descent::new(task, Effort::MENDING);
    task.instance.missing_edges(circuit).flat_map(|(a, b)| [a, b]).for_each(|city| descent.activate(city));
    descent.run(circuit, None, interrupt)
}

/// A descent and its buffers.
#[derive(Debug)]
pub struct Descent<'a> {
    task: &'a Task<'a>,
    effort: Effort,
    /// From this level on, a chain follows one rotation.
    greedy_level: usize,
    trial: Trial,
    space: FoldSpace,
    active: VecDeque<u32>,
    is_active: Vec<bool>,
    /// The stretches of ordinals that the last run rewrote.
    rewritten: Vec<(u32, u32)>,
    tail: u32,
    /// The moves of the present chain.
    steps: Vec<Step>,
    /// The greatest gain with which the present chain can be closed, and after how many moves.
    best_gain: i64,
    best_level: usize,
}

impl<'a> Descent<'a> {
    /// A descent with no active city.
    pub fn new(task: &'a Task<'a>, mut effort: Effort) -> Self {
        if task.instance.is_directed() {
            effort.three_cycle_levels = effort.levels;
        }
        Self {
            task,
            effort,
            greedy_level: effort.three_cycle_levels.max(effort.breadths.iter().filter(|&&breadth| breadth > 1).count()),
            trial: Trial::default(),
            space: FoldSpace::default(),
            active: VecDeque::new(),
            is_active: vec![false; task.size()],
            rewritten: Vec::new(),
            tail: 0,
            steps: Vec::new(),
            best_gain: 0,
            best_level: 0,
        }
    }

    /// Queues a city, at which chains will be tried.
    #[inline]
    pub fn activate(&mut self, city: u32) {
        if !std::mem::replace(&mut self.is_active[city as usize], true) {
            self.active.push_back(city);
        }
    }

    /// Descends from every city, and returns the gain.
    pub fn run_everywhere(&mut self, circuit: &mut Circuit, trusted: Option<&Circuit>, interrupt: Interrupt) -> i64 {
        (0..circuit.size()).for_each(|city| self.activate(city));
        self.run(circuit, trusted, interrupt)
    }

    /// Descends from the active cities and from those that a gain touches, and returns the gain. No chain starts by
    /// opening an edge of the `trusted` tour, a local optimum in which such chains have failed already.
    pub fn run(&mut self, circuit: &mut Circuit, trusted: Option<&Circuit>, interrupt: Interrupt) -> i64 {
        let (mut gain, mut tried) = (0, 0);
        self.rewritten.clear();
        while let Some(city) = self.active.pop_front() {
            self.is_active[city as usize] = false;
            gain += self.improve_at(circuit, city, trusted);
            tried += 1;
            if tried % CHECK_INTERVAL == 0 && interrupt.is_due() {
                break;
            }
        }
        gain
    }

    /// The stretches of ordinals that the last run rewrote.
    pub fn rewritten(&self) -> &[(u32, u32)] {
        &self.rewritten
    }

    fn improve_at(&mut self, circuit: &mut Circuit, head: u32, trusted: Option<&Circuit>) -> i64 {
        let directed = self.task.instance.is_directed();
        for forward in [false, true].into_iter().take(if directed { 1 } else { 2 }) {
            self.tail = self.trial.open(circuit, head, forward);
            if trusted.is_some_and(|tour| tour.contains((head, self.tail), directed)) {
                continue;
            }
            self.best_gain = 0;
            self.steps.clear();
            self.extend(circuit, head, self.task.weight(head, self.tail));
            if self.best_gain > 0 {
                self.fold_best(circuit, head, forward);
                return self.best_gain;
            }
        }
        0
    }

    /// Follows the most promising moves from `head`, and stops at the first chain with a gain.
    fn extend(&mut self, base: &Circuit, head: u32, gain: i64) {
        let level = self.steps.len();
        if level >= self.greedy_level {
            return self.extend_greedily(base, head, gain);
        }
        let chain = Chain { task: self.task, base, trial: &self.trial, head, gain, margin: self.best_gain };
        let three_cycles = level < self.effort.three_cycle_levels;
        let none = (i64::MAX, Move { step: Step::Rotation { to: 0 }, head, gain });
        let mut moves = Least([none; MAX_BREADTH]);
        let breadth = self.effort.breadths.get(level).copied().unwrap_or(1);
        chain.for_each_good_move(true, three_cycles, |found| moves.offer(-found.gain, found));

        let depth = self.trial.depth();
        for &(_, next) in moves.0[..breadth].iter().take_while(|(key, _)| *key < i64::MAX) {
            self.steps.push(next.step);
            let closed = next.gain - self.task.weight(next.head, self.tail);
            if closed > self.best_gain {
                (self.best_gain, self.best_level) = (closed, level + 1);
            }
            if level + 1 < self.effort.levels {
                self.trial.apply(next.step);
                self.extend(base, next.head, next.gain);
            }
            if self.best_gain > 0 {
                return;
            }
            self.steps.pop();
            self.trial.take_back(depth);
        }
    }

    /// The rest of a chain, where only the best rotation is followed. Most of the time goes here.
    fn extend_greedily(&mut self, base: &Circuit, mut head: u32, mut gain: i64) {
        let first_level = self.steps.len();
        for level in first_level..self.effort.levels {
            let chain = Chain { task: self.task, base, trial: &self.trial, head, gain, margin: self.best_gain };
            let Some(next) = chain.best_rotation() else { break };
            (head, gain) = (next.head, next.gain);
            self.steps.push(next.step);
            self.trial.apply(next.step);
            let closed = gain - self.task.weight(head, self.tail);
            if closed > self.best_gain {
                (self.best_gain, self.best_level) = (closed, level + 1);
            }
        }
        if self.best_gain == 0 {
            self.steps.truncate(first_level);
        }
    }

    /// Folds the chain up to its best closing, and activates the cities whose edges change.
    fn fold_best(&mut self, circuit: &mut Circuit, head: u32, forward: bool) {
        self.trial.open(circuit, head, forward);
        self.activate(head);
        self.activate(self.tail);
        for level in 0..self.best_level {
            let step = self.steps[level];
            let places: &[u32] = match step {
                Step::Rotation { to } => &[to, to - 1],
                Step::ThreeCycle { to, back } => &[to, to + 1, back, back + 1],
                Step::RotatedThreeCycle { to, back } => &[to, to + 1, back, back - 1],
            };
            places.iter().for_each(|&place| self.activate(self.trial.vertex_at(circuit, place)));
            self.trial.apply(step);
        }
        let audit = (cfg!(debug_assertions) && self.task.size() < crate::tsp::task::AUDITED_CITIES)
            .then(|| self.task.instance.length(circuit));
        self.trial.fold(circuit, &mut self.space);
        self.rewritten.push(self.space.rewritten());
        debug_assert!(audit.is_none_or(|before| before - self.best_gain == self.task.instance.length(circuit)));
    }
}
