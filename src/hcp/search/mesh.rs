//! The stage for large graphs with many short cycles, on which a walk only diffuses.
//!
//! The cycles of a cover are joined. Where two lie side by side and cannot be, they trade a stretch across a hexagon. Where
//! they cannot do that either, as along a staircase, the cover is *shaken*: an edge between them is brought in, whatever that
//! does to the cycles. Then they are joined again.

use rand::Rng;
use rand::seq::{IteratorRandom, SliceRandom};

use super::join::Joiner;
use super::portfolio::Contender;
use crate::circuit::Edge;
use crate::control::{Budget, Random};
use crate::hcp::cover::Factor;
use crate::hcp::forced_graph::ForcedGraph;
use crate::hcp::verdict::Verdict;
use crate::problem::graph::Graph;

/// The walk does smaller graphs as well.
const MIN_VERTICES: usize = 1000;
/// A graph is a mesh if half of this many vertices lie on a cycle of up to six edges, and the search for one meets at most
/// this many others.
const SAMPLES: usize = 16;
const MAX_MET: usize = 200;
/// The ports from which a shake searches.
const REACH: usize = 100;
/// The most shakes of one cycle in a pass.
const MAX_SHAKES: usize = 8;
/// After this many passes in a row with an even number of cycles, the cover is changed all the way round.
const EVEN_PASSES: usize = 4;
/// The stage ends after this many passes in a row without fewer cycles than ever.
const PATIENCE: usize = 60;
/// The rounds that a pass takes for each arc.
const ARC_ROUNDS: f64 = 0.002;

/// The stage.
#[derive(Debug)]
pub struct Mesh<'a> {
    instance: &'a ForcedGraph<'a>,
    ports: &'a Graph,
    cover: Factor,
    random: Random,
    fewest_cycles: usize,
    idle_passes: usize,
    /// The passes in a row that have left an even number of cycles. Hexagons do not change that.
    even_passes: usize,
}

impl<'a> Mesh<'a> {
    /// The stage, if `instance` is a mesh.
    pub fn new(instance: &'a ForcedGraph<'a>, ports: &'a Graph, cover: &[Edge], mut random: Random) -> Option<Self> {
        let samples = (0..SAMPLES).map(|_| random.random_range(0..ports.size() as u32));
        if instance.size() < MIN_VERTICES
            || 2 * samples.filter(|&port| is_on_short_cycle(ports, port)).count() < SAMPLES
        {
            return None;
        }
        let cover = Factor::of(instance, cover.iter().copied());
        Some(Self { instance, ports, cover, random, fewest_cycles: usize::MAX, idle_passes: 0, even_passes: 0 })
    }

    /// Odd cycles can hide the way to fill a gap in the cover. So each port with room takes a neighbour from its mate.
    fn move_gaps(&mut self) {
        let Self { instance, ports, cover, random, .. } = self;
        let gaps: Vec<u32> = (0..ports.size() as u32).filter(|&port| cover.has_room(port)).collect();
        for port in gaps {
            let is_new = |&&other: &&u32| {
                let (a, b) = instance.of_ports((port, other));
                !instance.forced.has(a, b) && cover.loose_mates(port).all(|mate| mate != other)
            };
            let Some(&other) = ports.neighbours(port).iter().filter(is_new).choose(random) else { continue };
            if let Some(mate) = cover.loose_mates(other).choose(random) {
                cover.exchange(&[(other, mate)], &[(port, other)]);
            }
        }
    }

    fn go_round(&mut self) {
        self.even_passes = 0;
        let port = self.random.random_range(0..self.ports.size() as u32);
        if let Some(mate) = self.cover.loose_mates(port).choose(&mut self.random) {
            self.cover.go_round(self.ports, (port, mate));
        }
    }

    fn shake(&mut self, mut joiner: Joiner) {
        let Self { instance, ports, cover, random, .. } = self;
        joiner.trade(cover, random);
        let mut between = std::mem::take(&mut joiner.between);
        between.shuffle(random);
        let (mut shakes, most) = (vec![0; instance.size()], random.random_range(1..=MAX_SHAKES));
        for (p, q) in between {
            let ends = [p, q].map(|port| joiner.cycle(port) as usize);
            if ends.iter().all(|&cycle| shakes[cycle] >= most) || cover.loose_mates(p).any(|mate| mate == q) {
                continue;
            }
            let [Some(p_mate), Some(q_mate)] = [p, q].map(|port| cover.loose_mates(port).choose(random)) else {
                continue;
            };
            if p_mate != q_mate && cover.bring_in(ports, (p, q), [p_mate, q_mate], REACH) {
                ends.into_iter().for_each(|cycle| shakes[cycle] += 1);
            }
        }
    }
}

impl<'b> Contender<'b> for Mesh<'_> {
    fn advance(&mut self, budget: &mut Budget<'b>) -> Option<Verdict> {
        while self.idle_passes < PATIENCE && !budget.is_spent() {
            budget.charge(ARC_ROUNDS * self.ports.arc_count() as f64);
            let is_whole = !self.cover.fails(self.ports, 1, budget.interrupt).ok()?;
            let mut joiner = Joiner::join(self.instance, self.ports, &mut self.cover, budget.interrupt).ok()?;
            let cycles = (0..).zip(joiner.cycle_of()).filter(|(vertex, least)| vertex == least).count();
            if cycles == 1 && is_whole {
                return Some(Ok(self.instance.order_along(self.cover.edges(self.instance))));
            }
            self.idle_passes = if cycles < self.fewest_cycles { 0 } else { self.idle_passes + 1 };
            self.fewest_cycles = self.fewest_cycles.min(cycles);
            self.even_passes = if cycles.is_multiple_of(2) { self.even_passes + 1 } else { 0 };
            match is_whole {
                true if self.even_passes >= EVEN_PASSES => self.go_round(),
                true => self.shake(joiner),
                false => self.move_gaps(),
            }
        }
        None
    }

    fn seconds(&self, round: u32, quantum: f64) -> f64 {
        match round {
            _ if self.idle_passes >= PATIENCE => 0.0,
            0 => 40e-6 * self.instance.size() as f64,
            _ => quantum / 8.0,
        }
    }
}

/// Whether two ways of up to three steps meet.
fn is_on_short_cycle(graph: &Graph, root: u32) -> bool {
    // Each vertex that was met, from where, and after how many steps.
    let (mut met, mut next) = (vec![(root, root, 0)], 0);
    while let Some(&(vertex, parent, steps)) = met.get(next).filter(|&&(.., steps)| steps < 3 && met.len() < MAX_MET) {
        for &other in graph.neighbours(vertex).iter().filter(|&&other| other != parent).take(MAX_MET) {
            if met.iter().any(|&(known, ..)| known == other) {
                return true;
            }
            met.push((other, vertex, steps + 1));
        }
        next += 1;
    }
    false
}
