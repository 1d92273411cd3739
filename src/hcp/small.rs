//! Backtracking on bit sets, for streams of graphs so small that any set-up would take longer.

use crate::bits::{members, without_least};

/// The most vertices.
pub const MAX_VERTICES: usize = 64;
/// After this many steps, the reductions and the stages are likely to be quicker.
const MAX_STEPS: u32 = 30_000;

/// A graph or digraph without loops.
#[derive(Debug)]
pub struct Small {
    size: usize,
    directed: bool,
    heads: [u64; MAX_VERTICES],
    tails: [u64; MAX_VERTICES],
}

/// A path from `start`, and the steps that may still be taken.
struct Path<'a> {
    graph: &'a Small,
    start: usize,
    order: [u8; MAX_VERTICES],
    steps: u32,
}

impl Small {
    /// One of three or more vertices, without edges.
    pub fn new(size: usize, directed: bool) -> Self {
        Self { size, directed, heads: [0; MAX_VERTICES], tails: [0; MAX_VERTICES] }
    }

    /// Adds an edge or arc.
    #[inline]
    pub fn add(&mut self, a: usize, b: usize) {
        let (there, back) = (u64::from(a != b), u64::from(a != b && !self.directed));
        self.heads[a] |= there << b;
        self.tails[b] |= there << a;
        self.heads[b] |= back << a;
        self.tails[a] |= back << b;
    }

    /// Whether it has a Hamilton circuit, unless that takes long to tell.
    pub fn has_circuit(&self) -> Option<bool> {
        let all = u64::MAX >> (MAX_VERTICES - self.size);
        let start = (0..self.size)
            .min_by_key(|&vertex| self.heads[vertex].count_ones().min(self.tails[vertex].count_ones()))?;
        let need = if self.directed { 1 } else { 2 };
        if self.heads[start].count_ones() < need || self.tails[start] == 0 {
            return Some(false);
        }
        let mut path = Path { graph: self, start, order: [start as u8; MAX_VERTICES], steps: MAX_STEPS };
        if !path.extend(start, all & !(1 << start), 1)? {
            return Some(false);
        }
        let order = &path.order[..self.size];
        let is_step = |(&a, &b): (&u8, &u8)| self.heads[usize::from(a)] >> b & 1 == 1;
        let is_verified = order.iter().fold(0, |seen, &vertex| seen | 1 << vertex) == all
            && order.iter().zip(order[1..].iter().chain(&order[..1])).all(is_step);
        is_verified.then_some(true)
    }
}

impl Path<'_> {
    /// Whether the path of `length` vertices that ends at `head` can go through all that are `left`, and close.
    fn extend(&mut self, head: usize, left: u64, length: usize) -> Option<bool> {
        let Small { heads, tails, directed, .. } = self.graph;
        if left == 0 {
            return Some(heads[head] >> self.start & 1 == 1);
        }
        self.steps = self.steps.checked_sub(1)?;
        let targets = left | 1 << self.start;
        if tails[self.start] & left == 0 || (*directed && members(tails[head] & left).any(|v| heads[v] & targets == 0))
        {
            return Some(false);
        }
        // A vertex that has no other way in must come next. One with few comes early.
        let (mut forced, mut scarce) = (0, 0);
        for vertex in members(heads[head] & left) {
            // In a graph, one of its edges is the way out.
            let ways = if *directed { tails[vertex] & left } else { without_least(heads[vertex] & targets) };
            forced |= u64::from(ways == 0) << vertex;
            scarce |= u64::from(without_least(ways) == 0) << vertex;
        }
        if without_least(forced) != 0 {
            return Some(false);
        }
        let choices = if forced == 0 { [scarce, heads[head] & left & !scarce] } else { [forced, 0] };
        for next in members(choices[0]).chain(members(choices[1])) {
            self.order[length] = next as u8;
            if self.extend(next, left & !(1 << next), length + 1)? {
                return Some(true);
            }
        }
        Some(false)
    }
}
