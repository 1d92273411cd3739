//! Demands alone. What is on board then only falls, so a route keeps to the capacity if their sum does, in any order.

use super::rule::{max, min};
use crate::problem::{Problem, loosened};

/// The demands of a problem without loads. With loads they are part of [`Load`](super::Load), and are all 0 here.
#[derive(Debug)]
pub struct Demand {
    stops: Vec<f64>,
    capacity: f64,
    /// The length that a unit is worth.
    worth: f64,
}

impl Demand {
    /// `nodes` are the stops.
    pub fn new(problem: &Problem, nodes: &[u32], usual_weight: f64) -> Self {
        let rules = &problem.rules;
        let Some(capacity) = rules.limits.capacity.filter(|_| rules.load.is_empty()) else {
            return Self { stops: Vec::new(), capacity: f64::INFINITY, worth: 1.0 };
        };
        let stops: Vec<f64> = nodes.iter().map(|&node| rules.demand[node as usize]).collect();
        let worth = usual_weight * stops.len() as f64 / stops.iter().sum::<f64>();
        Self { stops, capacity: loosened(capacity), worth: if worth.is_normal() { worth } else { 1.0 } }
    }

    /// That of a stop.
    #[inline(always)]
    pub fn of(&self, stop: u32) -> f64 {
        self.stops.get(stop as usize).copied().unwrap_or(0.0)
    }

    /// By how much a sum is beyond the capacity, as a length.
    #[inline(always)]
    pub fn excess(&self, sum: f64) -> f64 {
        self.worth * max(sum - self.capacity, 0.0)
    }

    /// By how much more, with `added` on top.
    #[inline(always)]
    pub fn added_excess(&self, sum: f64, added: f64) -> f64 {
        self.worth * min(max(sum + (added - self.capacity), 0.0), added)
    }

    /// The sum below which `added` on top adds less than this excess.
    #[inline(always)]
    pub fn most_before(&self, added: f64, excess: f64) -> f64 {
        if excess > self.worth * added { f64::INFINITY } else { self.capacity - added + max(excess, 0.0) / self.worth }
    }

    /// The capacity, as a length.
    pub fn of_a_vehicle(&self) -> f64 {
        self.worth * self.capacity
    }

    /// Whether sums are exact, so that they may be kept up by differences.
    pub fn is_exact(&self) -> bool {
        self.stops.iter().all(|demand| demand.fract() == 0.0) && self.stops.iter().sum::<f64>() < 2f64.powi(53)
    }
}
