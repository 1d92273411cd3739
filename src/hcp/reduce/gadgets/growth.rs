//! Sets of vertices that are likely to be gadgets.

use super::Node;
use super::passages::{self, MAX_VERTICES, Passage};
use crate::control::Budget;
use crate::hcp::forced_graph::ForcedGraph;

/// No vertex of a gadget has more edges.
const MAX_DEGREE: usize = 8;
/// The rounds that it takes to weigh one way to grow a set.
const CENTRE_ROUNDS: f64 = 0.02;

/// A vertex, and the other end of its forced edge. No set parts the two.
pub fn unit(instance: &ForcedGraph, vertex: u32) -> impl Iterator<Item = u32> + use<> {
    std::iter::once(vertex).chain(Some(instance.forced.far_end(vertex)).filter(|&partner| partner != vertex))
}

/// A set that grows. Each step takes in all neighbours of a *centre* in or next to the set, namely of the one that leaves
/// the fewest edges sticking out.
pub struct Growth<'a> {
    instance: &'a ForcedGraph<'a>,
    set: Vec<u32>,
    /// For each vertex, where it would be in the set.
    places: Vec<usize>,
}

impl<'a> Growth<'a> {
    /// An empty set.
    pub fn new(instance: &'a ForcedGraph<'a>) -> Self {
        Self { instance, set: Vec::new(), places: vec![0; instance.size()] }
    }

    /// The gadgets among the sets that grow from `seed`, up to the first plain one.
    pub(super) fn gadgets_around(&mut self, seed: u32, budget: &mut Budget) -> Vec<Node> {
        let (graph, mut centres, mut gadgets) = (&*self.instance.graph, vec![seed], Vec::<Node>::new());
        self.set.clear();
        while !gadgets.last().is_some_and(|gadget| gadget.is_plain()) {
            budget.charge(CENTRE_ROUNDS * centres.len() as f64);
            let (before, mut best) = (self.set.len(), (i32::MAX, seed));
            centres.retain(|&centre| {
                let growth = self.take_in(centre).filter(|_| self.set.len() > before);
                self.set.truncate(before);
                growth.inspect(|&growth| best = if growth < best.0 { (growth, centre) } else { best }).is_some()
            });
            self.take_in(best.1);
            if centres.is_empty() || self.set.len() > MAX_VERTICES.min(graph.size() - 2) {
                break;
            }
            for vertex in self.set[before..].iter().flat_map(|&vertex| graph.neighbours(vertex)) {
                centres.extend((!centres.contains(vertex)).then_some(vertex));
            }
            gadgets.extend(self.as_gadget());
        }
        gadgets
    }

    fn has(&self, vertex: u32) -> bool {
        self.set.get(self.places[vertex as usize]) == Some(&vertex)
    }

    /// Adds `centre` and its neighbours, and returns how many more edges stick out. Fails if one has too many.
    fn take_in(&mut self, centre: u32) -> Option<i32> {
        let (instance, mut growth) = (self.instance, 0);
        let around = unit(instance, centre).flat_map(|vertex| instance.graph.neighbours(vertex)).copied();
        for vertex in [centre].into_iter().chain(around).flat_map(|vertex| unit(instance, vertex)) {
            if !self.has(vertex) {
                let degree = Some(instance.graph.neighbours(vertex).len()).filter(|&degree| degree <= MAX_DEGREE)?;
                growth += 2 * self.doors(vertex) as i32 - degree as i32;
                self.places[vertex as usize] = self.set.len();
                self.set.push(vertex);
            }
        }
        Some(growth)
    }

    fn doors(&self, vertex: u32) -> usize {
        self.instance.graph.neighbours(vertex).iter().filter(|&&other| !self.has(other)).count()
    }

    fn as_gadget(&self) -> Option<Node> {
        // A vertex that hangs on by one edge can nearly always be passed by itself.
        let inner_edges = |vertex: u32| self.instance.graph.neighbours(vertex).len() - self.doors(vertex) - 1;
        if self.set.iter().any(|&vertex| unit(self.instance, vertex).map(inner_edges).sum::<usize>() == 0) {
            return None;
        }
        let passages = passages::of(self.instance, &self.set)?;
        Some(Node { vertices: self.set.clone(), sides: self.sides(&passages), passages })
    }

    /// The [sides](Node::sides) of a gadget with these passages.
    fn sides(&self, passages: &[Passage]) -> Vec<Vec<u32>> {
        let Some(&Passage { ends: [first, _], .. }) = passages.first() else { return Vec::new() };
        let is_passage =
            |a: u32, b: u32| passages.iter().any(|passage| passage.ends == [a, b] || passage.ends == [b, a]);
        let is_end = |vertex: &u32| passages.iter().any(|passage| passage.ends.contains(vertex));
        let ends: Vec<u32> = self.set.iter().copied().filter(is_end).collect();
        let (far, near): (Vec<u32>, Vec<u32>) = ends.iter().partition(|&&end| is_passage(first, end));
        if 2 * passages.len() == ends.len() * (ends.len() - 1) && ends.iter().all(|&end| self.doors(end) == 1) {
            vec![ends]
        } else if passages.len() == near.len() * far.len()
            && near.iter().all(|&a| far.iter().all(|&b| is_passage(a, b)))
        {
            vec![near, far]
        } else {
            Vec::new()
        }
    }
}
