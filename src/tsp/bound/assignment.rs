//! The assignment bound of a directed instance: the lightest way to give each city one successor
//! and one predecessor, found by shortest augmenting paths.
//!
//! Invariant: `out[a] + into[b]` is at most the weight of any arc (a, b) that is not ruled out by a
//! fixed one, and equals it on assigned arcs. So the sum of all is a valid bound at every moment.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::circuit::Edge;
use crate::control::Budget;
use crate::model::instance::{Instance, Source};
use crate::problem::NONE;
use crate::tsp::tuning::Tuning;

/// An assignment, complete unless the budget ran out, and the potentials that prove its bound.
#[derive(Debug, Clone)]
pub struct Assignment {
    out: Vec<i64>,
    into: Vec<i64>,
    successors: Vec<u32>,
    predecessors: Vec<u32>,
    /// Whether the arc that enters the city must stay.
    is_taken: Vec<bool>,
    /// Arcs that may not be assigned. The invariant leaves them out.
    barred: Vec<Edge>,
}

impl Assignment {
    /// Solves the assignment problem as far as the budget allows.
    pub fn new(instance: &Instance, budget: &mut Budget) -> Self {
        let size = instance.size();
        let mut this = Self::greedy(instance, (0..size as u32).map(|a| (a, 0)), budget);
        // Where all cities want the same few successors, as among products, every augmenting path would be long.
        if instance.is_matrix()
            && size > Tuning::SAMPLED_ASSIGNMENT
            && this.arcs().len() < size / 4
            && !budget.is_spent()
        {
            let sample = Vec::from_iter((0..size as u32).step_by(Tuning::SAMPLE_STEP));
            let out = Self::new(&instance.subset(&sample), budget).out;
            this = Self::greedy(instance, sample.into_iter().zip(out), budget);
        }
        let mut reached = vec![(i64::MAX, NONE); size];
        for a in 0..size as u32 {
            if this.successors[a as usize] == NONE && !budget.is_spent() {
                this.augment(instance, a, i64::MAX, &mut reached, budget);
            }
        }
        this
    }

    /// Potentials that fit the `guesses` for some cities' own, and those arcs without slack that fit together.
    fn greedy(instance: &Instance, guesses: impl Iterator<Item = (u32, i64)>, budget: &Budget) -> Self {
        let size = instance.size();
        let mut this = Self {
            out: vec![0; size],
            into: vec![i64::MAX; size],
            successors: vec![NONE; size],
            predecessors: vec![NONE; size],
            is_taken: vec![false; size],
            barred: Vec::new(),
        };
        for (a, b) in instance.fixed_edges() {
            this.assign(a, b);
            this.is_taken[b as usize] = true;
        }
        for (a, out) in guesses.take_while(|_| !budget.interrupt.is_due()) {
            instance.for_each_step(a, |b, weight| this.into[b as usize] = this.into[b as usize].min(weight - out));
        }
        this.into.iter_mut().filter(|into| **into == i64::MAX).for_each(|into| *into = 0);
        for a in 0..size as u32 {
            // Of equally good successors, one that is still free.
            let mut best = (i64::MAX, true, NONE);
            this.for_each_open_arc(instance, a, |b, slack| {
                if slack <= best.0 {
                    best = best.min((slack, this.predecessors[b as usize] != NONE, b));
                }
            });
            let (slack, is_assigned, b) = best;
            this.out[a as usize] = if b == NONE { 0 } else { slack };
            if !is_assigned {
                this.assign(a, b);
            }
        }
        this
    }

    /// No tour is shorter.
    pub fn bound(&self) -> i64 {
        let into = self.into.iter().zip(&self.is_taken).filter(|&(_, &is_taken)| !is_taken);
        self.out.iter().sum::<i64>() + into.map(|(into, _)| into).sum::<i64>()
    }

    /// What every arc out of each city weighs at least, and every arc into it beyond that.
    pub fn potentials(&self) -> (&[i64], &[i64]) {
        (&self.out, &self.into)
    }

    /// The instance with the potentials taken off, in which a tour's length is its excess over the bound.
    /// There the lightest arcs of a city are the ones that good tours use.
    pub fn reduce(&self, instance: &Instance) -> Instance {
        instance.reduced(&self.out, &self.into)
    }

    /// The assigned arcs.
    pub fn arcs(&self) -> Vec<Edge> {
        (0..).zip(&self.successors).filter(|&(_, &b)| b != NONE).map(|(a, &b)| (a, b)).collect()
    }

    /// The cities of each cycle in order, if every city has a successor.
    pub fn cycles(&self) -> Option<Vec<Vec<u32>>> {
        let mut successors = (!self.successors.contains(&NONE)).then(|| self.successors.clone())?;
        let cycle = |first: u32| {
            let mut city = first;
            let step = || {
                city = std::mem::replace(&mut successors[city as usize], NONE);
                (city != NONE).then_some(city)
            };
            std::iter::from_fn(step).collect::<Vec<_>>()
        };
        Some((0..self.successors.len() as u32).map(cycle).filter(|cycle| !cycle.is_empty()).collect())
    }

    /// Whether the arc that enters `city` must stay.
    pub fn is_taken(&self, city: u32) -> bool {
        self.is_taken[city as usize]
    }

    /// The lightest assignment that lacks the arc into `head` and keeps those into `kept`, and how
    /// much heavier it is, if that is less than `limit`.
    pub fn without(
        &self,
        instance: &Instance,
        head: u32,
        kept: &[u32],
        limit: i64,
        budget: &mut Budget,
    ) -> Option<(Self, i64)> {
        let (mut child, tail) = (self.clone(), self.predecessors[head as usize]);
        kept.iter().for_each(|&city| child.is_taken[city as usize] = true);
        child.barred.push((tail, head));
        (child.successors[tail as usize], child.predecessors[head as usize]) = (NONE, NONE);
        let rise = child.augment(instance, tail, limit, &mut vec![(i64::MAX, NONE); instance.size()], budget)?;
        Some((child, rise))
    }

    fn assign(&mut self, a: u32, b: u32) {
        (self.successors[a as usize], self.predecessors[b as usize]) = (b, a);
    }

    /// Calls `visit` with each possible successor of `a`, and the arc's weight less both potentials.
    fn for_each_open_arc(&self, instance: &Instance, a: u32, mut visit: impl FnMut(u32, i64)) {
        let out = self.out[a as usize];
        instance.for_each_step(a, |b, weight| {
            if !self.is_taken[b as usize] {
                visit(b, weight - out - self.into[b as usize]);
            }
        });
    }

    /// Dijkstra from `start` to a city without predecessor. Returns the path's length, if one is below `limit`.
    fn augment(
        &mut self,
        instance: &Instance,
        start: u32,
        limit: i64,
        reached: &mut [(i64, u32)],
        budget: &mut Budget,
    ) -> Option<i64> {
        let (mut heap, mut touched, mut settled) = (BinaryHeap::new(), Vec::new(), Vec::new());
        let (mut goal, mut from, mut distance) = ((limit, NONE), start, 0);
        loop {
            self.for_each_open_arc(instance, from, |b, slack| {
                let further = distance + slack;
                if further < goal.0 && further < reached[b as usize].0 && !self.barred.contains(&(from, b)) {
                    if reached[b as usize].1 == NONE {
                        touched.push(b);
                    }
                    reached[b as usize] = (further, from);
                    match self.predecessors[b as usize] {
                        NONE => goal = (further, b),
                        _ => heap.push(Reverse((further, b))),
                    }
                }
            });
            let next = std::iter::from_fn(|| heap.pop()).find(|&Reverse((known, b))| known == reached[b as usize].0);
            let Some(Reverse((known, b))) = next.filter(|&Reverse((known, _))| known < goal.0) else { break };
            settled.push(b);
            (from, distance) = (self.predecessors[b as usize], known);
        }
        let (length, mut b) = goal;
        if b != NONE {
            self.out[start as usize] += length;
            for &city in &settled {
                let shift = length - reached[city as usize].0;
                self.into[city as usize] -= shift;
                self.out[self.predecessors[city as usize] as usize] += shift;
            }
            while b != NONE {
                let a = reached[b as usize].1;
                let freed = self.successors[a as usize];
                self.assign(a, b);
                b = freed;
            }
        }
        touched.into_iter().for_each(|city| reached[city as usize] = (i64::MAX, NONE));
        let row_length = match instance.source() {
            Source::Sparse(graph, _) => 4 * graph.arc_count() / instance.size(),
            _ => instance.size(),
        };
        budget.charge(((settled.len() + 1) * row_length) as f64 / Tuning::WEIGHTS_PER_ROUND);
        (goal.1 != NONE).then_some(length)
    }
}
