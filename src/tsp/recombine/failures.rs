//! How often the children of a cycle have failed in a row.
//!
//! Most children come from a few short cycles that gain by splitting the tour, and that no join pays for in any member.
//! Such a cycle is tried ever more seldom.

use crate::circuit::Edge;

/// The counters for each city. Cycles that share one only make each other seem better or worse than they are.
const COUNTERS: usize = 8;

/// A hash of the edges that a child exchanges, in any order.
#[derive(Debug, Clone, Copy)]
pub struct Signature(u32);

impl Signature {
    /// That of `edges`.
    #[inline]
    pub fn of(edges: impl Iterator<Item = Edge>) -> Self {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let packed = edges.map(|(a, b)| u64::from(a.min(b)) << 32 | u64::from(a.max(b)));
        let mixed = packed.map(|edge| edge.wrapping_mul(GOLDEN).rotate_left(29).wrapping_mul(GOLDEN));
        Self((mixed.fold(0, u64::wrapping_add) >> 32) as u32)
    }
}

/// The counts of one population.
#[derive(Debug)]
pub struct Failures(Vec<u8>);

impl Failures {
    /// None yet, among `size` cities.
    pub fn new(size: usize) -> Self {
        Self(vec![0; COUNTERS * size])
    }

    /// The chance with which a child is worth finishing.
    #[inline]
    pub fn chance(&self, child: Signature) -> f32 {
        1.0 / (1.0 + f32::from(self.0[self.slot(child)]).powi(2))
    }

    /// Records how a child has fared.
    pub fn record(&mut self, child: Signature, succeeded: bool) {
        let slot = self.slot(child);
        self.0[slot] = if succeeded { 0 } else { self.0[slot].saturating_add(1) };
    }

    #[inline]
    fn slot(&self, child: Signature) -> usize {
        ((u64::from(child.0) * self.0.len() as u64) >> 32) as usize
    }
}
