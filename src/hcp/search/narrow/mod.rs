//! The exact stage for graphs with small separators: dynamic programming over pieces.
//!
//! Each edge starts as a piece. Vertex by vertex, the pieces that meet there are merged, until one
//! holds a circuit or has no state left. The work is linear in the size of the graph and exponential
//! only in the width of its separators, however few circuits there are.

mod basis;
mod order;
mod piece;

use order::Order;
use piece::{Gate, MAX_BORDER, Merged, Origin, Piece};

use super::portfolio::Contender;
use crate::circuit::Edge;
use crate::control::{Budget, Random};
use crate::hcp::forced_graph::ForcedGraph;
use crate::hcp::verdict::{Obstacle, Verdict};

/// Larger graphs are not tried: the order alone would take more memory than the graph.
pub const MAX_ARCS: usize = 1_000_000;
/// The states of one table, and of all, at which an order is given up. A state takes up to 60 bytes.
const MAX_TABLE: usize = 2_000_000;
const MAX_STATES: usize = 30_000_000;
/// The seconds for each unit of an order's cost. If they sum to less than the limit, the first attempt gets them at once.
const COST_SECONDS: f64 = 0.5e-6;
const PROMISING_SECONDS: f64 = 5.0;
/// The orders among which an attempt takes the best, and the attempts.
const ORDERS: usize = 4;
const ATTEMPTS: usize = 6;

/// The stage.
#[derive(Debug)]
pub struct Narrow<'a> {
    instance: &'a ForcedGraph<'a>,
    random: Random,
    attempts: usize,
    tables: Option<Tables>,
}

impl<'a> Narrow<'a> {
    /// A stage that has done no work yet.
    pub fn new(instance: &'a ForcedGraph<'a>, random: Random) -> Self {
        Self { instance, random, attempts: 0, tables: None }
    }

    fn begin(&mut self, budget: &mut Budget) -> Option<Tables> {
        let undirected = self.instance.undirected();
        let ForcedGraph { graph, forced, .. } = &*undirected;
        let edges = graph.links(false).map(|(a, b)| ((a, b), forced.has(a, b))).collect();
        let orders = (0..ORDERS).map_while(|_| order::least_fill(graph, MAX_BORDER - 1, &mut self.random, budget));
        orders.min_by_key(|order| ordered_float::OrderedFloat(order.cost)).map(|order| Tables::new(edges, order))
    }
}

impl<'b> Contender<'b> for Narrow<'_> {
    fn advance(&mut self, budget: &mut Budget<'b>) -> Option<Verdict> {
        while self.attempts < ATTEMPTS && !budget.is_spent() {
            let Some(tables) = &mut self.tables else {
                self.tables = self.begin(budget);
                self.attempts += usize::from(self.tables.is_none() && !budget.interrupt.is_due()) * ATTEMPTS / 2;
                continue;
            };
            match tables.run(budget) {
                End::Circuit(edges) => {
                    return Some(Ok(self
                        .instance
                        .order_along(edges.into_iter().map(|edge| self.instance.of_ports(edge)))));
                }
                End::NoCircuit => return Some(Err(Obstacle::Tabulated.into())),
                End::TooLarge => (self.tables, self.attempts) = (None, self.attempts + 1),
                End::OutOfBudget => break,
            }
        }
        None
    }

    fn seconds(&self, round: u32, quantum: f64) -> f64 {
        let expected = self.tables.as_ref().map_or(f64::INFINITY, |tables| tables.seconds);
        match round {
            _ if self.attempts >= ATTEMPTS => 0.0,
            0 => quantum + 50e-6 * self.instance.size() as f64,
            1 if expected < PROMISING_SECONDS => quantum + expected,
            _ => quantum / 3.0,
        }
    }
}

enum End {
    Circuit(Vec<Edge>),
    NoCircuit,
    TooLarge,
    OutOfBudget,
}

/// The pieces of one attempt. The first ones are the edges.
#[derive(Debug)]
struct Tables {
    edges: Vec<(Edge, bool)>,
    degrees: Vec<[u32; 2]>,
    /// The vertices still to be eliminated, the next one last.
    pending: Vec<u32>,
    /// A piece is emptied when it is merged.
    pieces: Vec<Piece>,
    /// For each merged piece, its two parts and the origin of each state.
    merges: Vec<([usize; 2], Vec<Origin>)>,
    /// The pieces on whose border each vertex lies.
    pieces_at: Vec<Vec<usize>>,
    states: usize,
    /// About how long all merges take.
    seconds: f64,
}

impl Tables {
    fn new(edges: Vec<(Edge, bool)>, order: Order) -> Self {
        let size = order.vertices.len();
        let (mut degrees, mut pieces_at) = (vec![[0; 2]; size], vec![Vec::new(); size]);
        for (index, &((a, b), is_forced)) in edges.iter().enumerate() {
            for vertex in [a, b] {
                degrees[vertex as usize][usize::from(is_forced)] += 1;
                pieces_at[vertex as usize].push(index);
            }
        }
        let piece = |&((a, b), is_forced): &(Edge, bool)| {
            let outside = |vertex: u32| {
                [0, 1].map(|kind| degrees[vertex as usize][kind] - u32::from(kind == usize::from(is_forced)))
            };
            Piece::of_edge([a.min(b), a.max(b)].map(|vertex| Gate { vertex, outside: outside(vertex) }), is_forced)
        };
        let pieces = edges.iter().map(piece).collect();
        Self {
            seconds: COST_SECONDS * order.cost,
            edges,
            degrees,
            pending: order.vertices.into_iter().rev().collect(),
            pieces,
            merges: Vec::new(),
            pieces_at,
            states: 0,
        }
    }

    fn run(&mut self, budget: &mut Budget) -> End {
        while let Some(parts) = self.next_pair() {
            if budget.is_spent() {
                return End::OutOfBudget;
            }
            let most_states = MAX_TABLE.min(MAX_STATES.saturating_sub(self.states));
            match Piece::merge(parts.map(|part| &self.pieces[part]), &self.degrees, most_states, budget) {
                Merged::Piece(piece, _) if piece.states.is_empty() => break,
                Merged::Piece(piece, origins) => self.replace(parts, piece, origins),
                Merged::Circuit(origin) => return End::Circuit(self.edges_of(parts, origin)),
                Merged::TooLarge => return End::TooLarge,
                Merged::OutOfBudget => return End::OutOfBudget,
            }
        }
        End::NoCircuit
    }

    /// The newest piece and one that lies within its border, which can only prune it; or else two at the next vertex.
    fn next_pair(&mut self) -> Option<[usize; 2]> {
        let newest = self.pieces.len() - 1;
        let border = &self.pieces[newest].border;
        let is_within = |&other: &usize| {
            other != newest
                && self.pieces[other].border.iter().all(|gate| border.iter().any(|own| own.vertex == gate.vertex))
        };
        // A vertex with very many pieces is left out: any piece within the border also meets another vertex of it.
        let busiest = border.iter().map(|gate| gate.vertex).max_by_key(|&vertex| self.pieces_at[vertex as usize].len());
        let around = border
            .iter()
            .filter(|gate| Some(gate.vertex) != busiest)
            .flat_map(|gate| &self.pieces_at[gate.vertex as usize]);
        if let Some(other) = around.copied().find(is_within) {
            return Some([newest, other]);
        }
        loop {
            let here = &mut self.pieces_at[*self.pending.last()? as usize];
            here.sort_by_key(|&piece| self.pieces[piece].states.len());
            if let [first, second, ..] = here[..] {
                return Some([second, first]);
            }
            self.pending.pop();
        }
    }

    fn replace(&mut self, parts: [usize; 2], piece: Piece, origins: Vec<Origin>) {
        for part in parts {
            for gate in std::mem::take(&mut self.pieces[part]).border {
                self.pieces_at[gate.vertex as usize].retain(|&other| other != part);
            }
        }
        piece.border.iter().for_each(|gate| self.pieces_at[gate.vertex as usize].push(self.pieces.len()));
        self.states += origins.len();
        self.pieces.push(piece);
        self.merges.push((parts, origins));
    }

    /// The edges that two states use.
    fn edges_of(&self, parts: [usize; 2], origin: Origin) -> Vec<Edge> {
        let (mut open, mut used): (Vec<(usize, u32)>, _) = (parts.into_iter().zip(origin).collect(), Vec::new());
        while let Some((piece, state)) = open.pop() {
            match piece.checked_sub(self.edges.len()).map(|merge| &self.merges[merge]) {
                Some((parts, origins)) => open.extend(parts.iter().copied().zip(origins[state as usize])),
                None => used.extend((state == 0).then_some(self.edges[piece].0)),
            }
        }
        used
    }
}
