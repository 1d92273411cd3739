//! What is on board: demands, which are loaded at the depot, and loads that are taken on or left on the way. It must
//! never exceed the capacity, and nothing can be left that was not taken on.

use super::rule::{Rule, max, min};
use crate::problem::{Problem, loosened};
use crate::routes::instance::Instance;

/// The loads of a problem.
#[derive(Debug)]
pub struct Load {
    /// For each stop, its demand and its load.
    stops: Vec<[f64; 2]>,
    /// What is taken on at the depot.
    on_board: f64,
    /// The most that may be on board, and the least of the loads alone.
    capacity: f64,
    floor: f64,
    /// The length that a unit of load is worth.
    worth: f64,
}

/// The loads along a stretch of a route, as if there were no other stops.
#[derive(Debug, Clone, Copy, Default)]
pub struct Stretch {
    /// For a prefix the sum of its loads, and for a suffix that of its demands.
    sum: f64,
    /// The most on board, and the least sum of the loads.
    peak: f64,
    low: f64,
}

impl Load {
    /// That of `problem`, if it has loads and a capacity.
    pub fn new(problem: &Problem, instance: &Instance) -> Option<Self> {
        let (rules, nodes) = (&problem.rules, &instance.nodes[..instance.stops as usize]);
        let capacity = rules.limits.capacity.filter(|_| !rules.load.is_empty())?;
        let of_node =
            |&node: &u32| [&rules.demand, &rules.load].map(|values| values.get(node as usize).copied().unwrap_or(0.0));
        let stops: Vec<[f64; 2]> = nodes.iter().map(of_node).collect();
        let usual = stops.as_flattened().iter().map(|amount| amount.abs()).sum::<f64>() / stops.len() as f64;
        let worth = Some(instance.usual_weight / usual).filter(|worth| worth.is_normal()).unwrap_or(1.0);
        let on_board = rules.load[rules.depot()];
        Some(Self { stops, on_board, capacity: loosened(capacity), floor: capacity - loosened(capacity), worth })
    }

    #[inline(always)]
    fn beyond(&self, peak: f64, low: f64) -> f64 {
        self.worth * (max(peak - self.capacity, 0.0) + max(self.floor - low, 0.0))
    }
}

impl Rule for Load {
    type Prefix = Stretch;
    type Suffix = Stretch;

    fn departure(&self) -> Stretch {
        Stretch { sum: self.on_board, peak: self.on_board, low: 0.0 }
    }

    fn arrival(&self) -> Stretch {
        Stretch::default()
    }

    #[inline(always)]
    fn append(&self, prefix: Stretch, _: u32, to: u32) -> Stretch {
        let [demand, load] = self.stops[to as usize];
        let sum = prefix.sum + load;
        Stretch { sum, peak: max(prefix.peak + demand, sum), low: min(prefix.low, sum) }
    }

    #[inline(always)]
    fn prepend(&self, from: u32, _: u32, suffix: Stretch) -> Stretch {
        let [demand, load] = self.stops[from as usize];
        let sum = suffix.sum + demand;
        Stretch { sum, peak: max(sum, load + suffix.peak), low: min(0.0, load + suffix.low) }
    }

    #[inline(always)]
    fn excess(&self, prefix: Stretch, _: u32, _: u32, suffix: Stretch) -> f64 {
        self.beyond(max(prefix.peak + suffix.sum, prefix.sum + suffix.peak), min(prefix.low, prefix.sum + suffix.low))
    }

    #[inline(always)]
    fn incurred(&self, prefix: Stretch) -> f64 {
        self.beyond(prefix.peak, prefix.low)
    }

    fn dominates(&self, prefix: Stretch, other: Stretch) -> bool {
        prefix.peak <= other.peak
    }
}
