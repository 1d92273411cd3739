//! Shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::limits::NONE;

/// What has arcs with weights.
pub trait Arcs {
    /// Calls `visit` with the head and the weight of each listed arc out of `node`.
    fn for_each_arc(&self, node: u32, visit: impl FnMut(u32, f64));
}

/// Dijkstra's search. A run costs what it reaches, and not the size of the graph.
#[derive(Debug)]
pub struct Dijkstra {
    /// For each node: the shortest way so far, and the node before it on that.
    ways: Vec<(f64, u32)>,
    reached: Vec<u32>,
    /// The bits of lengths that are not negative are ordered as those are.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Dijkstra {
    /// Buffers for `size` nodes.
    pub fn new(size: usize) -> Self {
        Self { ways: vec![(f64::INFINITY, NONE); size], reached: Vec::new(), queue: BinaryHeap::new() }
    }

    /// Shows `goes_on` each node by ascending distance from the nearest of `sources`, until it says no. An arc counts as
    /// at least 0 and at most `heaviest`.
    pub fn run(
        &mut self,
        roads: &impl Arcs,
        sources: &[u32],
        heaviest: f64,
        mut goes_on: impl FnMut(u32, f64, u32) -> bool,
    ) {
        self.reached.drain(..).for_each(|node| self.ways[node as usize] = (f64::INFINITY, NONE));
        self.queue.clear();
        sources.iter().for_each(|&source| self.offer(source, 0.0, NONE));
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let (distance, before) = self.ways[node as usize];
            if distance.to_bits() == bits {
                if !goes_on(node, distance, before) {
                    return;
                }
                roads.for_each_arc(node, |head, weight| self.offer(head, distance + weight.clamp(0.0, heaviest), node));
            }
        }
    }

    /// The distance of a node that the last run has shown; infinity if it ran out without reaching it.
    pub fn distance(&self, node: u32) -> f64 {
        self.ways[node as usize].0
    }

    /// The way from such a node back to its source.
    pub fn way_back(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(node), |&node| Some(self.ways[node as usize].1).filter(|&before| before != NONE))
    }

    #[inline(always)]
    fn offer(&mut self, node: u32, distance: f64, before: u32) {
        let way = &mut self.ways[node as usize];
        if distance < way.0 {
            if way.0 == f64::INFINITY {
                self.reached.push(node);
            }
            *way = (distance, before);
            self.queue.push(Reverse((distance.to_bits(), node)));
        }
    }
}
