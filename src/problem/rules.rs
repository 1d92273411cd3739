//! What a tour must do, beyond being short.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Weights;

/// The rules of a problem. A list with an entry for each node is empty if it states no rule.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Rules {
    /// The edges that a tour must use, ascending. Unless the weights are directed, each has its lower end first.
    pub fixed: Vec<(u32, u32)>,
    /// The first of each pair comes before the second, on the same route. They form no circle.
    pub precedence: Vec<(u32, u32)>,
    /// For each node, the spans in which service may start: ascending and apart. Without any it is always open.
    pub windows: Vec<Vec<[f64; 2]>>,
    pub service: Vec<f64>,
    /// Loaded at the depot, and left at the node.
    pub demand: Vec<f64>,
    /// Taken on at the node or, if negative, left there. The depot's is on board when a route leaves.
    pub load: Vec<f64>,
    /// A node with a score may be left out.
    pub scores: Vec<Option<f64>>,
    /// How long steps take, unless that is their weight.
    #[serde(skip)]
    pub times: Option<Weights>,
    /// The seconds that one unit of weight takes, if the clock counts seconds. Otherwise it counts in that unit.
    pub pace: Option<f64>,
    pub limits: Limits,
    /// Of each route.
    pub ends: Ends,
}

/// The rules that a file or an option states for all routes alike.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub depart: Option<f64>,
    pub shift: Option<f64>,
    pub max_length: Option<f64>,
    pub capacity: Option<f64>,
    pub vehicles: Option<usize>,
    /// Whether stops without a score may be left out, if not all can be served.
    pub skip: bool,
    /// Whether the longest route is to be as short as can be.
    pub balance: bool,
}

/// Whether a round trip or a path is wanted, and where it starts and ends.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Ends {
    pub open: bool,
    pub first: Option<u32>,
    pub last: Option<u32>,
}

impl Rules {
    /// The kinds that are in force, as words. Without any, the search for plain tours runs, which also obeys fixed edges.
    pub fn kinds(&self) -> Vec<&'static str> {
        let Limits { depart, shift, max_length, capacity, vehicles, skip, balance } = self.limits;
        let (has_clock, has_capacity) = (self.departure().is_some(), capacity.is_some());
        let kinds = [
            ("after", !self.precedence.is_empty()),
            ("depart", depart.is_some()),
            ("windows", !self.windows.is_empty()),
            ("service", has_clock && !self.service.is_empty()),
            ("demand", has_capacity && !self.demand.is_empty()),
            ("load", has_capacity && !self.load.is_empty()),
            ("score", !self.scores.is_empty()),
            ("shift", shift.is_some()),
            ("max_length", max_length.is_some()),
            ("capacity", has_capacity),
            ("vehicles", vehicles.is_some()),
            ("balance", balance),
            ("skip", skip),
        ];
        kinds.into_iter().filter_map(|(kind, is_in_force)| is_in_force.then_some(kind)).collect()
    }

    /// Where every route starts.
    pub fn depot(&self) -> usize {
        self.ends.first.unwrap_or(0) as usize
    }

    /// Whether a node is the depot or the end of every route, and so no stop.
    pub fn is_terminal(&self, node: usize) -> bool {
        node == self.depot() || self.ends.last == Some(node as u32)
    }

    /// The most routes.
    pub fn vehicles(&self) -> usize {
        let has_demand = self.limits.capacity.is_some() && !self.demand.is_empty();
        self.limits.vehicles.unwrap_or(if has_demand { usize::MAX } else { 1 })
    }

    /// When a route is at the depot, ready to leave. None unless there is a clock.
    pub fn departure(&self) -> Option<f64> {
        let opens = self.windows_of(self.depot()).first().map(|window| window[0]).filter(|opens| opens.is_finite());
        let has_clock = !self.windows.is_empty() || self.limits.shift.is_some();
        self.limits.depart.or(has_clock.then(|| opens.unwrap_or(0.0)))
    }

    /// The rules of these nodes alone, in their order. Fixed edges and times are not kept.
    pub fn among(&self, nodes: &[usize]) -> Self {
        /// A list that states no rule stays empty.
        fn picked<T: Clone>(entries: &[T], nodes: &[usize]) -> Vec<T> {
            nodes.iter().filter_map(|&node| entries.get(node).cloned()).collect()
        }
        let places: FxHashMap<u32, u32> = nodes.iter().map(|&node| node as u32).zip(0..).collect();
        let own = |node: u32| places.get(&node).copied();
        Self {
            fixed: Vec::new(),
            precedence: self.precedence.iter().filter_map(|&(a, b)| own(a).zip(own(b))).collect(),
            windows: picked(&self.windows, nodes),
            service: picked(&self.service, nodes),
            demand: picked(&self.demand, nodes),
            load: picked(&self.load, nodes),
            scores: picked(&self.scores, nodes),
            times: None,
            pace: self.pace,
            limits: self.limits,
            ends: Ends {
                open: self.ends.open,
                first: self.ends.first.and_then(own),
                last: self.ends.last.and_then(own),
            },
        }
    }

    /// Makes room for a further node, which has no rule.
    pub fn add_node(&mut self) {
        fn lengthen<T: Default>(entries: &mut Vec<T>) {
            entries.extend((!entries.is_empty()).then(T::default));
        }
        [&mut self.service, &mut self.demand, &mut self.load].into_iter().for_each(lengthen);
        lengthen(&mut self.windows);
        lengthen(&mut self.scores);
    }

    /// The windows of a node.
    pub fn windows_of(&self, node: usize) -> &[[f64; 2]] {
        self.windows.get(node).map_or(&[], |windows| windows)
    }
}

impl Limits {
    /// These, and for the rest the other's.
    pub fn or(self, other: Self) -> Self {
        Self {
            depart: self.depart.or(other.depart),
            shift: self.shift.or(other.shift),
            max_length: self.max_length.or(other.max_length),
            capacity: self.capacity.or(other.capacity),
            vehicles: self.vehicles.or(other.vehicles),
            skip: self.skip || other.skip,
            balance: self.balance || other.balance,
        }
    }
}

/// A limit with room for the rounding of a sum of real numbers, so that 0.1 + 0.2 is within 0.3.
pub fn loosened(limit: f64) -> f64 {
    limit + (1e-13 * limit.abs()).min(0.1) + 1e-10
}
