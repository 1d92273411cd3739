//! Gadgets: small sets of vertices that a circuit must pass through in one go.
//!
//! A triangle of a cubic graph is one, and so is much of what conversions from other problems put in the place of a
//! vertex. All that matters of a gadget is by which pairs of its edges it can be entered and left: its *turns*.

mod collapsed;
mod growth;
mod passages;

use std::cmp::Reverse;

pub use collapsed::Collapsed;
use growth::{Growth, unit};
use passages::Passage;

use crate::circuit::Edge;
use crate::control::Budget;
use crate::hcp::forced_graph::ForcedGraph;
use crate::problem::NONE;

/// A vertex in a gadget of this size is no seed for another.
const AMPLE_VERTICES: usize = 20;

/// An undirected contracted graph whose vertices are shared out among *nodes*: gadgets, and the vertices and forced edges
/// that are in none.
#[derive(Debug)]
pub struct Gadgets<'a> {
    instance: &'a ForcedGraph<'a>,
    /// The gadgets come first.
    nodes: Vec<Node>,
    gadgets: usize,
    node_of: Vec<u32>,
}

#[derive(Debug)]
struct Node {
    vertices: Vec<u32>,
    passages: Vec<Passage>,
    /// The ends of its passages, if it is a *plain* gadget. With one side it allows every turn between those, as a vertex
    /// does. With two it allows those from one side to the other, as a forced edge does.
    sides: Vec<Vec<u32>>,
}

impl Node {
    fn is_plain(&self) -> bool {
        !self.sides.is_empty()
    }
}

/// A way through a node.
#[derive(Debug)]
pub struct Turn<'a> {
    /// Each leads out of the node.
    pub doors: [Edge; 2],
    pub inside: &'a [Edge],
}

impl<'a> Gadgets<'a> {
    /// Grows a set from each vertex, and keeps the largest gadgets that do not overlap. At least three nodes are left.
    pub fn find(instance: &'a ForcedGraph<'a>, budget: &mut Budget) -> Option<Self> {
        let (mut candidates, mut is_done) = (Vec::new(), vec![false; instance.size()]);
        let mut growth = Growth::new(instance);
        for seed in 0..instance.size() as u32 {
            if budget.is_spent() {
                return None;
            }
            if is_done[seed as usize] || instance.forced.far_end(seed) < seed {
                continue;
            }
            for gadget in growth.gadgets_around(seed, budget) {
                if gadget.is_plain() || gadget.vertices.len() >= AMPLE_VERTICES {
                    gadget.vertices.iter().for_each(|&vertex| is_done[vertex as usize] = true);
                }
                candidates.push(gadget);
            }
        }
        candidates.sort_by_key(|gadget| Reverse((gadget.is_plain(), gadget.vertices.len())));
        let mut found = Self { instance, nodes: Vec::new(), gadgets: 0, node_of: vec![NONE; instance.size()] };
        for gadget in candidates {
            if gadget.vertices.iter().all(|&vertex| found.node_of(vertex) == NONE) {
                found.add(gadget);
            }
        }
        found.gadgets = found.nodes.len();
        for vertex in 0..instance.size() as u32 {
            if found.node_of[vertex as usize] == NONE {
                found.add(found.single(vertex));
            }
        }
        (found.gadgets > 0 && found.nodes.len() >= 3).then_some(found)
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The node that `vertex` lies in.
    pub fn node_of(&self, vertex: u32) -> u32 {
        self.node_of[vertex as usize]
    }

    /// The share of the vertices that lie in gadgets.
    pub fn share(&self) -> f64 {
        let inside: usize = self.nodes[..self.gadgets].iter().map(|node| node.vertices.len()).sum();
        inside as f64 / self.instance.size() as f64
    }

    /// The edges out of a node.
    pub fn doors_of(&self, node: u32) -> impl Iterator<Item = Edge> + '_ {
        self.nodes[node as usize].vertices.iter().flat_map(|&vertex| self.doors(vertex))
    }

    /// The turns of a node, each one way round.
    pub fn turns(&self, node: u32) -> impl Iterator<Item = Turn<'_>> {
        self.nodes[node as usize].passages.iter().flat_map(move |Passage { ends: [a, b], edges }| {
            let pairs = self.doors(*a).flat_map(move |entry| self.doors(*b).map(move |exit| [entry, exit]));
            pairs.filter(move |[entry, exit]| a != b || entry < exit).map(|doors| Turn { doors, inside: edges })
        })
    }

    /// The edges from `vertex` to other nodes.
    fn doors(&self, vertex: u32) -> impl Iterator<Item = Edge> + '_ {
        let neighbours = self.instance.graph.neighbours(vertex).iter();
        neighbours.filter(move |&&other| self.node_of(other) != self.node_of(vertex)).map(move |&other| (vertex, other))
    }

    /// Whether an edge lies inside a plain gadget.
    fn is_in_plain(&self, (a, b): Edge) -> bool {
        self.node_of(a) == self.node_of(b) && self.nodes[self.node_of(a) as usize].is_plain()
    }

    fn add(&mut self, node: Node) {
        node.vertices.iter().for_each(|&vertex| self.node_of[vertex as usize] = self.nodes.len() as u32);
        self.nodes.push(node);
    }

    fn single(&self, vertex: u32) -> Node {
        let (vertices, partner) = (unit(self.instance, vertex).collect(), self.instance.forced.far_end(vertex));
        let edges = Vec::from_iter((partner != vertex).then_some((vertex, partner)));
        Node { vertices, passages: vec![Passage { ends: [vertex, partner], edges }], sides: Vec::new() }
    }
}
