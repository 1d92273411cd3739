//! Shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::limits::NONE;

/// What has arcs with weights.
pub trait Arcs {
    /// Calls `visit` with the head and the weight of each listed arc out of `node`.
    fn for_each_arc(&self, node: u32, visit: impl FnMut(u32, f64));

    /// The same for some of them. If there are more batches, it returns the least weight in those.
    #[inline(always)]
    fn for_each_in_batch(&self, node: u32, _batch: u32, visit: impl FnMut(u32, f64)) -> Option<f64> {
        self.for_each_arc(node, visit);
        None
    }
}

/// Dijkstra's search. A run costs what it reaches, and not the size of the graph.
#[derive(Debug)]
pub struct Dijkstra {
    /// For each node: the shortest way so far, and the node before it on that.
    ways: Vec<(f64, u32)>,
    reached: Vec<u32>,
    /// The distance at which a batch of a node's arcs is due. The bits of lengths that are not negative are ordered as
    /// those are.
    queue: BinaryHeap<Reverse<(u64, u32, u32)>>,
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
        self.start(sources);
        while let Some((batch, node)) = self.pop() {
            let (distance, before) = self.ways[node as usize];
            if batch == 0 && !goes_on(node, distance, before) {
                return;
            }
            let length = |weight: f64| distance + weight.clamp(0.0, heaviest);
            let next = roads.for_each_in_batch(node, batch, |head, weight| self.offer(head, length(weight), node));
            self.queue.extend(next.map(|weight| Reverse((length(weight).to_bits(), batch + 1, node))));
        }
    }

    /// The nodes of a shortest path between `ends`, by a search from each in turn. The second of `roads` has the arcs of
    /// the first reversed.
    pub fn path(searches: &mut [Self; 2], roads: [&impl Arcs; 2], ends: [u32; 2]) -> Option<Vec<u32>> {
        let [mut own, mut other] = searches.each_mut();
        own.start(&ends[..1]);
        other.start(&ends[1..]);
        let (mut side, mut best) = (0, (other.distance(ends[0]), ends[0]));
        while own.radius() + other.radius() < best.0 {
            let Some((batch, node)) = own.pop() else { break };
            let distance = own.distance(node);
            let next = roads[side].for_each_in_batch(node, batch, |head, weight| {
                own.offer(head, distance + weight, node);
                let length = own.distance(head) + other.distance(head);
                best = if length < best.0 { (length, head) } else { best };
            });
            // An arc is due at its middle, so that one of the searches has taken it when they meet.
            own.queue.extend(next.map(|weight| Reverse(((distance + weight / 2.0).to_bits(), batch + 1, node))));
            (own, other, side) = (other, own, 1 - side);
        }
        best.0.is_finite().then(|| {
            let mut path = Vec::from_iter(searches[0].way_back(best.1));
            path.reverse();
            path.extend(searches[1].way_back(best.1).skip(1));
            path
        })
    }

    /// The distance of a node that the last run has shown; infinity if it ran out without reaching it.
    pub fn distance(&self, node: u32) -> f64 {
        self.ways[node as usize].0
    }

    fn way_back(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(node), |&node| Some(self.ways[node as usize].1).filter(|&before| before != NONE))
    }

    fn start(&mut self, sources: &[u32]) {
        self.reached.drain(..).for_each(|node| self.ways[node as usize] = (f64::INFINITY, NONE));
        self.queue.clear();
        sources.iter().for_each(|&source| self.offer(source, 0.0, NONE));
    }

    /// The distance below which nothing is due any more.
    fn radius(&self) -> f64 {
        self.queue.peek().map_or(f64::INFINITY, |next| f64::from_bits(next.0.0))
    }

    /// The batch that is due next, and its node.
    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, u32)> {
        loop {
            let Reverse((bits, batch, node)) = self.queue.pop()?;
            if batch > 0 || self.distance(node).to_bits() == bits {
                return Some((batch, node));
            }
        }
    }

    #[inline(always)]
    fn offer(&mut self, node: u32, distance: f64, before: u32) {
        let way = &mut self.ways[node as usize];
        if distance < way.0 {
            if way.0 == f64::INFINITY {
                self.reached.push(node);
            }
            *way = (distance, before);
            self.queue.push(Reverse((distance.to_bits(), 0, node)));
        }
    }
}
