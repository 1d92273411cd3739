//! A tour that can be compared with another at the speed of memory.

use super::both_ways::BothWays;
use crate::circuit::{Circuit, Cycles, Edge, FoldSpace};
use crate::tsp::task::Task;

/// An exchange of edges, and by how much it shortens a tour.
#[derive(Debug, Clone, Default)]
pub struct Change {
    pub removed: Vec<Edge>,
    pub added: Vec<Edge>,
    pub gain: i64,
}

/// A tour of a population.
#[derive(Debug, Clone)]
pub struct Member {
    pub circuit: Circuit,
    pub length: i64,
    /// Each city's two neighbours, ascending; if directed, its successor and then its predecessor.
    links: Vec<[u32; 2]>,
    directed: bool,
    /// Only on a two-way task.
    pub both_ways: BothWays,
}

impl Member {
    /// A member with this tour.
    pub fn new(task: &Task, mut circuit: Circuit) -> Self {
        let (mut both_ways, directed) = (BothWays::default(), task.instance.is_directed());
        let length = match task.asymmetry {
            Some(asymmetry) => both_ways.orient(asymmetry.task.instance, &mut circuit),
            None => task.instance.length(&circuit),
        };
        let mut member = Self { links: vec![[0; 2]; task.size()], circuit, length, directed, both_ways };
        (0..member.circuit.size()).for_each(|city| member.relink(city));
        member
    }

    /// The neighbours of every city. Equal entries mean equal edges.
    pub fn links(&self) -> &[[u32; 2]] {
        &self.links
    }

    /// Whether the tour has this edge.
    #[inline]
    pub fn has(&self, (a, b): Edge) -> bool {
        let [first, second] = self.links[a as usize];
        (first == b) | (!self.directed & (second == b))
    }

    /// Makes `change`, which has turned the tour into the single cycle of `cycles`.
    pub fn adopt(&mut self, task: &Task, change: &Change, cycles: &Cycles, space: &mut FoldSpace) {
        cycles.fold(&mut self.circuit, space);
        change.removed.iter().flat_map(|&(a, b)| [a, b]).for_each(|city| self.relink(city));
        self.length -= change.gain;
        if let Some(asymmetry) = task.asymmetry {
            let length = self.both_ways.orient(asymmetry.task.instance, &mut self.circuit);
            debug_assert_eq!(length, self.length);
        }
    }

    #[inline]
    fn relink(&mut self, city: u32) {
        let (next, before) = (self.circuit.successor(city), self.circuit.predecessor(city));
        self.links[city as usize] = if self.directed { [next, before] } else { [next.min(before), next.max(before)] };
    }
}
