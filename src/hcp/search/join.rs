//! Joining the cycles of a cover, where the graph's own edges allow it.
//!
//! ```text
//!  ─ a   b ─        ─ a ─ b ─       A transposition joins two cycles across a square.
//!    │   │     →                    A 3-cycle joins three across a hexagon.
//!  ─ a′  b′─        ─ a′─ b′─
//! ```
//!
//! No join depends on the way round a cycle, so only the sets of vertices are kept, and a pass takes linear time.

use rand::Rng;

use crate::circuit::{Circuit, Edge};
use crate::control::{Interrupt, Random};
use crate::hcp::cover::Factor;
use crate::hcp::forced_graph::ForcedGraph;
use crate::hcp::verdict::{Halt, pulse};
use crate::problem::components::Components;
use crate::problem::graph::Graph;

/// The edges of a port along which a third cycle is looked for.
const BREADTH: usize = 6;

/// Three edges of a cover, each from the port at which the last is left. Their 3-cycle takes the other sides.
type Hexagon = [Edge; 3];

/// The cycles of a cover, as sets of vertices.
pub struct Joiner<'a> {
    instance: &'a ForcedGraph<'a>,
    ports: &'a Graph,
    cycles: Components,
    /// The edges from one to another.
    pub between: Vec<Edge>,
}

impl<'a> Joiner<'a> {
    /// Joins all cycles of `cover` that it can.
    pub fn join(
        instance: &'a ForcedGraph,
        ports: &'a Graph,
        cover: &mut Factor,
        interrupt: Interrupt,
    ) -> Result<Self, Halt> {
        let (cycles, mut step) = (Components::new(instance.size()), pulse(interrupt));
        let mut joiner = Self { instance, ports, cycles, between: Vec::new() };
        cover.edges(instance).for_each(|(a, b)| _ = joiner.cycles.unite(a, b));
        let mut between: Vec<Edge> = ports.links(false).filter(|&edge| joiner.parts(edge)).collect();
        loop {
            let before = between.len();
            for &edge in &between {
                step()?;
                joiner.join_across(edge, cover);
            }
            between.retain(|&edge| joiner.parts(edge));
            if between.len() == before {
                return Ok(Self { between, ..joiner });
            }
        }
    }

    /// For each vertex, the least one on its cycle.
    pub fn cycle_of(&mut self) -> Vec<u32> {
        (0..self.instance.size() as u32).map(|vertex| self.cycle(vertex)).collect()
    }

    /// Makes 3-cycles across hexagons that lie on two cycles. Each moves a stretch from one to the other, the longer the
    /// better, so that they come to meet a third. The two are one set from then on, and so no cycle is ever added.
    pub fn trade(&mut self, cover: &mut Factor, random: &mut Random) {
        let (order, cycle_of) = (Circuit::new(self.instance.order_along(cover.edges(self.instance))), self.cycle_of());
        let mut sizes = vec![0; cycle_of.len()];
        cycle_of.iter().for_each(|&cycle| sizes[cycle as usize] += 1);
        let mut weighed = |hexagon: Hexagon| {
            let [a, b, c] = hexagon.map(|(port, _)| self.vertex(port));
            let other = if cycle_of[a as usize] == cycle_of[c as usize] { a } else { b };
            let stretch = order.ordinal(c).abs_diff(order.ordinal(other));
            let moved = stretch.min(u32::abs_diff(sizes[cycle_of[c as usize] as usize], stretch));
            (-(moved as f32) * random.random::<f32>(), hexagon)
        };
        let hexagons = self.between.iter().flat_map(|&edge| hexagons(self.ports, cover, edge));
        let mut trades: Vec<(f32, Hexagon)> = hexagons.map(&mut weighed).collect();
        radsort::sort_by_key(&mut trades, |trade| trade.0);
        for (_, hexagon @ [(a, _), (b, _), _]) in trades {
            if self.parts((a, b)) && is_alternating(cover, hexagon) {
                self.turn(hexagon, cover);
            }
        }
        let mut between = std::mem::take(&mut self.between);
        between.retain(|&edge| self.parts(edge));
        self.between = between;
    }

    fn vertex(&self, port: u32) -> u32 {
        port.checked_sub(self.instance.size() as u32).unwrap_or(port)
    }

    /// The cycle of a port.
    pub fn cycle(&mut self, port: u32) -> u32 {
        self.cycles.find(self.vertex(port))
    }

    /// Whether two ports are on different cycles.
    fn parts(&mut self, (p, q): Edge) -> bool {
        self.cycle(p) != self.cycle(q)
    }

    fn join_across(&mut self, (a, b): Edge, cover: &mut Factor) {
        if !self.parts((a, b)) {
            return;
        }
        let square = mates(cover, (a, b)).find(|&(a2, b2)| self.ports.has(a2, b2));
        if let Some((a2, b2)) = square {
            cover.exchange(&[(a, a2), (b, b2)], &[(a, b), (a2, b2)]);
            self.cycles.unite(self.vertex(a), self.vertex(b));
            return;
        }
        let third = hexagons(self.ports, cover, (a, b)).find(|&[.., (c, _)]| self.parts((a, c)) && self.parts((b, c)));
        third.into_iter().for_each(|hexagon| self.turn(hexagon, cover));
    }

    fn turn(&mut self, hexagon @ [(a2, a), (b, b2), (c, c2)]: Hexagon, cover: &mut Factor) {
        cover.exchange(&hexagon, &[(a, b), (b2, c), (c2, a2)]);
        [b, c].into_iter().for_each(|port| _ = self.cycles.unite(self.vertex(a), self.vertex(port)));
    }
}

fn mates(cover: &Factor, (a, b): Edge) -> impl Iterator<Item = Edge> {
    cover.loose_mates(a).flat_map(move |a2| cover.loose_mates(b).map(move |b2| (a2, b2)))
}

/// Those that would bring an edge into the cover.
fn hexagons<'a>(ports: &'a Graph, cover: &'a Factor, (a, b): Edge) -> impl Iterator<Item = Hexagon> + 'a {
    mates(cover, (a, b)).flat_map(move |(a2, b2)| {
        let thirds =
            ports.neighbours(b2).iter().take(BREADTH).flat_map(|&c| cover.loose_mates(c).map(move |c2| (c, c2)));
        let closed = thirds.filter(move |&(_, c2)| ports.has(c2, a2)).map(move |third| [(a2, a), (b, b2), third]);
        closed.filter(|&hexagon| is_alternating(cover, hexagon))
    })
}

/// Whether it has six corners, and the cover has these sides but none of the others.
fn is_alternating(cover: &Factor, hexagon @ [(a2, a), (b, b2), (c, c2)]: Hexagon) -> bool {
    [c, c2].iter().all(|corner| ![a2, a, b, b2].contains(corner))
        && hexagon.into_iter().all(|side| cover.has(side))
        && ![(a, b), (b2, c), (c2, a2)].into_iter().any(|side| cover.has(side))
}
