//! How often a population uses each edge. The entropy of those counts measures its diversity.

use crate::circuit::{Circuit, Edge};
use crate::tsp::tuning::Tuning;

/// The edge counts of a population.
#[derive(Debug)]
pub struct Entropy {
    /// Each edge is counted at its lower city, and an arc where it starts.
    counts: Vec<[u16; Tuning::EDGE_COUNTERS]>,
    /// The entropy that one more use of an edge costs, by the uses that it has.
    crowding: Vec<f32>,
    directed: bool,
}

impl Entropy {
    /// The counts of `tours`, each of `size` cities.
    pub fn new<'a>(size: usize, tours: impl ExactSizeIterator<Item = &'a Circuit>, directed: bool) -> Self {
        let term = |count: usize| count as f64 * (count.max(1) as f64).ln();
        let crowding = (0..=tours.len()).map(|count| (term(count + 1) - term(count)) as f32).collect();
        let mut entropy = Self { counts: vec![[0; Tuning::EDGE_COUNTERS]; size], crowding, directed };
        tours.flat_map(Circuit::arcs).for_each(|edge| entropy.count(edge, 1));
        entropy
    }

    /// By how much the entropy, summed over the members, would fall if one of them exchanged `removed` for `added`.
    #[inline(always)]
    pub fn loss(&self, removed: Edge, added: Edge) -> f32 {
        self.crowding(self.uses(added)) - self.crowding(self.uses(removed).saturating_sub(1))
    }

    /// Records that members have exchanged `removed` for `added`.
    pub fn exchange(&mut self, removed: &[Edge], added: &[Edge]) {
        removed.iter().for_each(|&edge| self.count(edge, -1));
        added.iter().for_each(|&edge| self.count(edge, 1));
    }

    fn count(&mut self, edge: Edge, by: i16) {
        let (city, slot) = self.key(edge);
        self.counts[city][slot] = self.counts[city][slot].wrapping_add_signed(by);
    }

    #[inline(always)]
    fn crowding(&self, uses: usize) -> f32 {
        self.crowding[uses.min(self.crowding.len() - 1)]
    }

    #[inline(always)]
    fn uses(&self, edge: Edge) -> usize {
        let (city, slot) = self.key(edge);
        usize::from(self.counts[city][slot])
    }

    #[inline(always)]
    fn key(&self, (a, b): Edge) -> (usize, usize) {
        let (a, b) = if self.directed { (a, b) } else { (a.min(b), a.max(b)) };
        (a as usize, b.wrapping_sub(a) as usize % Tuning::EDGE_COUNTERS)
    }
}
