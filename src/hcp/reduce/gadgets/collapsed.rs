//! The smaller graph in which each plain gadget is a vertex or a forced edge.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Gadgets, Node};
use crate::circuit::{Circuit, Edge};
use crate::hcp::forced_graph::ForcedGraph;
use crate::problem::NONE;
use crate::problem::graph::Graph;
use crate::problem::paths::Paths;

/// A graph in which the plain gadgets are collapsed.
#[derive(Debug)]
pub struct Collapsed<'a> {
    pub instance: ForcedGraph<'static>,
    gadgets: &'a Gadgets<'a>,
    /// From the larger graph's vertices to its own, and back to one of them. Inside a gadget, only the ends have one.
    numbers: Vec<u32>,
    firsts: Vec<u32>,
}

impl<'a> Collapsed<'a> {
    /// The graph, if there is such a gadget.
    pub fn new(gadgets: &'a Gadgets<'a>) -> Option<Self> {
        let larger = gadgets.nodes.iter().any(Node::is_plain).then_some(gadgets.instance)?;
        let (mut numbers, mut firsts, mut inner) = (vec![NONE; larger.size()], Vec::new(), Vec::new());
        for node in &gadgets.nodes {
            let (first, singles) = (firsts.len() as u32, node.vertices.chunks(1).filter(|_| !node.is_plain()));
            for vertices in node.sides.iter().map(Vec::as_slice).chain(singles) {
                vertices.iter().for_each(|&vertex| numbers[vertex as usize] = firsts.len() as u32);
                firsts.push(vertices[0]);
            }
            inner.extend((node.sides.len() == 2).then_some((first, first + 1)));
        }
        let renumbered =
            |(a, b): Edge| Some((numbers[a as usize], numbers[b as usize])).filter(|&(a, b)| a.max(b) != NONE);
        let edges = larger.graph.links(false).filter_map(renumbered).chain(inner.iter().copied());
        let graph = Cow::Owned(Graph::new(firsts.len(), edges, false));
        let mut forced = Paths::new(firsts.len(), false);
        for (a, b) in
            larger.forced_edges().filter(|&edge| !gadgets.is_in_plain(edge)).filter_map(renumbered).chain(inner)
        {
            forced.join(a, b);
        }
        Some(Self { instance: ForcedGraph { graph, directed: false, forced }, gadgets, numbers, firsts })
    }

    /// A vertex of the larger graph that `vertex` stands for.
    pub fn original(&self, vertex: u32) -> u32 {
        self.firsts[vertex as usize]
    }

    /// The edges of the larger graph that a circuit of this one stands for.
    pub fn edges_of(&self, order: Vec<u32>) -> Vec<Edge> {
        let (circuit, larger) = (Circuit::new(order), &self.gadgets.instance.graph);
        // Of edges that have become parallel, any one will do.
        let (mut doors, mut is_left) = (FxHashSet::default(), vec![false; self.firsts.len()]);
        for (a, b) in larger.arcs() {
            let (from, to) = (self.numbers[a as usize], self.numbers[b as usize]);
            let is_door = from != NONE && to != NONE && !self.gadgets.is_in_plain((a, b));
            if is_door && circuit.successor(from) == to && !std::mem::replace(&mut is_left[from as usize], true) {
                doors.extend([(a, b), (b, a)]);
            }
        }
        let turn_of =
            |node: u32| self.gadgets.turns(node).find(|turn| turn.doors.iter().all(|door| doors.contains(door)));
        let plain = (0..).zip(&self.gadgets.nodes).filter(|(_, node)| node.is_plain()).map(|(index, _)| index);
        let inside = plain.filter_map(turn_of).flat_map(|turn| turn.inside);
        inside.chain(&doors).copied().collect()
    }
}
