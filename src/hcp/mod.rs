//! The search for Hamilton circuits: reduce and refute, then search, then decide.

mod cover;
mod forced_graph;
mod paper;
mod pseudo;
mod reduce;
mod search;
pub mod small;
#[cfg(test)]
mod tests;
mod verdict;

use std::borrow::Cow;
use std::sync::atomic::AtomicBool;

use forced_graph::ForcedGraph;
pub use paper::Algorithm;
use reduce::contraction::Contraction;
pub use reduce::contraction::fixed_paths;
use reduce::gadgets::{Collapsed, Gadgets};
use reduce::orient::Orientation;
use reduce::split::Split;
use reduce::{connectivity, edge_cuts, vertex_cuts};
use search::portfolio::{self, Contender};
use search::quotients::Quotients;
#[cfg(feature = "sat")]
use search::sat;
use search::turns::Turns;
use search::{mesh, narrow, walk};
use verdict::Halt;
pub use verdict::{Obstacle, Proof};

use crate::circuit::Edge;
use crate::control::{Budget, lanes, random_for};
use crate::problem::graph::Graph;

/// Parts are taken apart in turn this often at most, since each level keeps a copy of its graph.
const MAX_DEPTH: usize = 16;
/// Larger graphs are not searched for gadgets, which takes some 50 µs a vertex.
const MAX_GADGET_ARCS: usize = 200_000;

/// Which searches run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// All stages.
    Auto,
    /// One of the paper's algorithms as written.
    Paper(Algorithm),
    /// The reductions, then the SAT stage.
    Sat,
}

/// The result of a search that found no proof that there is no circuit.
#[derive(Debug)]
pub enum Found {
    Circuit(Vec<u32>),
    /// Nothing, but these vertices are where it failed most often.
    Suspects(Vec<u32>),
}

/// Searches for a circuit that holds the `fixed` edges.
pub fn search(
    graph: &Graph,
    directed: bool,
    fixed: &[Edge],
    method: Strategy,
    seed: u64,
    budget: &mut Budget,
) -> Result<Found, Proof> {
    if let Some(&(a, b)) = fixed.iter().find(|&&(a, b)| !graph.has(a, b)) {
        return Err(Obstacle::Absent(a, b).into());
    }
    // If every arc has its reverse, rotations are allowed, and they help.
    let is_two_way = || graph.size() >= 3 && fixed.is_empty() && graph.arcs().all(|(a, b)| graph.has(b, a));
    let directed = directed && (matches!(method, Strategy::Paper(_)) || !is_two_way());
    let whole =
        ForcedGraph { graph: Cow::Borrowed(graph), directed, forced: fixed_paths(graph.size(), fixed, directed)? };
    match (Solver { method, seed, depth: 0, easy_rounds: 2 }).solve(&whole, budget) {
        Ok(found) => Ok(found),
        Err(Halt::Refuted(proof)) => Err(proof),
        Err(Halt::Interrupted) => Ok(Found::Suspects(Vec::new())),
    }
}

#[derive(Debug, Clone, Copy)]
struct Solver {
    method: Strategy,
    seed: u64,
    /// How many larger graphs the one at hand was taken from.
    depth: usize,
    /// The rounds that the stages get before the costly reductions are tried.
    easy_rounds: u32,
}

impl Solver {
    fn solve(self, whole: &ForcedGraph, budget: &mut Budget) -> Result<Found, Halt> {
        connectivity::check(whole, budget.interrupt)?;
        if whole.size() <= 2 {
            return Ok(Found::Circuit((0..whole.size() as u32).collect()));
        }
        let contraction = Contraction::new(whole, budget.interrupt)?;
        if let Some(circuit) = contraction.forced_circuit() {
            return Ok(Found::Circuit(circuit));
        }
        let instance = &contraction.instance;
        let restate = |halt: Halt| halt.restated(|proof| contraction.restate(proof));
        if instance.graph.arc_count() < whole.graph.arc_count() {
            connectivity::check(instance, budget.interrupt).map_err(restate)?;
        }
        let cover = cover::find(instance, budget.interrupt)?;
        if budget.interrupt.is_due() {
            return Err(Halt::Interrupted);
        }
        let found = match self.method {
            // Without rotations, an r-vertex of a graph could never be turned round.
            Strategy::Paper(algorithm @ (Algorithm::GNoR | Algorithm::D)) if !whole.directed => {
                return Ok(self.run_paper(whole, algorithm, budget));
            }
            Strategy::Paper(algorithm) => self.run_paper(instance, algorithm, budget),
            _ => self.solve_contracted(instance, &cover, budget).map_err(restate)?,
        };
        Ok(match found {
            Found::Circuit(order) => Found::Circuit(contraction.expand(order)),
            Found::Suspects(vertices) => {
                Found::Suspects(vertices.into_iter().map(|vertex| contraction.original(vertex)).collect())
            }
        })
    }

    fn run_paper(self, instance: &ForcedGraph, algorithm: Algorithm, budget: &mut Budget) -> Found {
        paper::run(instance, algorithm, random_for(self.seed, 0), budget).map_or_else(Found::Suspects, Found::Circuit)
    }

    /// Solves smaller graphs in its place if there are any, and else runs the stages.
    fn solve_contracted(self, instance: &ForcedGraph, cover: &[Edge], budget: &mut Budget) -> Result<Found, Halt> {
        let may_split = !instance.directed && self.depth < MAX_DEPTH && instance.graph.arc_count() <= narrow::MAX_ARCS;
        if let Some(split) = may_split.then(|| edge_cuts::split(instance)).flatten() {
            return self.solve_parts(instance, split, budget);
        }
        if let Some(orientation) = may_split.then(|| Orientation::new(instance)).flatten() {
            return self.solve_oriented(&orientation, budget);
        }
        let ports = instance.ports(budget.interrupt)?;
        let halts: Vec<AtomicBool> = (0..lanes::count() + 5).map(|_| AtomicBool::new(false)).collect();
        let mut portion = budget.clone();
        let mut stages = self.stages(instance, &ports, cover, budget);
        if let Some(verdict) = portfolio::run(&mut stages, instance.size(), 0..self.easy_rounds, &halts, &mut portion) {
            budget.settle(&portion);
            return verdict.map(Found::Circuit).map_err(Halt::Refuted);
        }
        budget.settle(&portion);

        // These reductions take longer than an easy graph does.
        if let Some(split) = may_split.then(|| vertex_cuts::split(instance, budget)).flatten() {
            drop(stages);
            return self.solve_parts(instance, split, budget);
        }
        let undirected = (instance.graph.arc_count() <= MAX_GADGET_ARCS).then(|| instance.undirected());
        let gadgets = undirected.as_deref().and_then(|undirected| Gadgets::find(undirected, budget));
        if let Some(collapsed) = gadgets.as_ref().filter(|_| may_split).and_then(Collapsed::new) {
            drop(stages);
            return self.solve_collapsed(instance, &collapsed, budget);
        }
        // Rebound, so that they do not outlive the gadgets.
        let mut stages: Vec<Box<dyn Contender>> = stages;
        let turns = gadgets.as_ref().filter(|_| self.method == Strategy::Auto);
        if let Some(turns) =
            turns.and_then(|gadgets| Turns::new(instance, gadgets, random_for(self.seed, u64::MAX - 1)))
        {
            let quotients = Quotients::new(&turns, random_for(self.seed, u64::MAX - 2));
            stages.splice(..0, [Box::new(quotients) as Box<dyn Contender>, Box::new(turns)]);
        }
        portion.settle(budget);
        let verdict = portfolio::run(&mut stages, instance.size(), self.easy_rounds..u32::MAX, &halts, &mut portion);
        budget.settle(&portion);
        match verdict {
            Some(verdict) => verdict.map(Found::Circuit).map_err(Halt::Refuted),
            None => Ok(Found::Suspects(stages.iter().flat_map(|stage| stage.suspects()).collect())),
        }
    }

    fn solve_collapsed(self, instance: &ForcedGraph, smaller: &Collapsed, budget: &mut Budget) -> Result<Found, Halt> {
        // Gadgets are often made of gadgets, and no easier for losing one layer.
        let found = Self { easy_rounds: 0, ..self.deeper() }.solve(&smaller.instance, budget);
        Ok(match found.map_err(|halt| halt.restated(|_| Obstacle::Gadgets.into()))? {
            Found::Circuit(order) => Found::Circuit(instance.order_along(smaller.edges_of(order).into_iter())),
            Found::Suspects(vertices) => Found::Suspects(vertices.into_iter().map(|v| smaller.original(v)).collect()),
        })
    }

    fn solve_oriented(self, orientation: &Orientation, budget: &mut Budget) -> Result<Found, Halt> {
        let found = self.deeper().solve(&orientation.instance, budget);
        Ok(match found.map_err(|halt| halt.restated(|_| Obstacle::OneWay.into()))? {
            Found::Circuit(order) => Found::Circuit(orientation.expand(&order)),
            Found::Suspects(vertices) => {
                Found::Suspects(orientation.expand(&vertices).into_iter().step_by(2).collect())
            }
        })
    }

    fn solve_parts(self, instance: &ForcedGraph, split: Split, budget: &mut Budget) -> Result<Found, Halt> {
        let mut edges = split.cut_edges;
        for part in split.parts {
            let found = self.deeper().solve(&part.instance, budget);
            match found.map_err(|halt| halt.restated(|_| (split.obstacle)(part.first()).into()))? {
                Found::Circuit(order) => edges.extend(part.edges_of(&order)),
                Found::Suspects(vertices) => {
                    return Ok(Found::Suspects(vertices.into_iter().filter_map(|v| part.original(v)).collect()));
                }
            }
        }
        Ok(Found::Circuit(instance.order_along(edges.into_iter())))
    }

    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    #[cfg_attr(not(feature = "sat"), expect(unused_variables))]
    fn stages<'a, 'b: 'a>(
        self,
        instance: &'a ForcedGraph<'a>,
        ports: &'a Graph,
        cover: &[Edge],
        budget: &Budget,
    ) -> Vec<Box<dyn Contender<'b> + 'a>> {
        let mut stages: Vec<Box<dyn Contender<'b>>> = Vec::new();
        if self.method == Strategy::Auto {
            if let Some(mesh) = mesh::Mesh::new(instance, ports, cover, random_for(self.seed, u64::MAX)) {
                stages.push(Box::new(mesh));
            }
            stages.push(Box::new(walk::Walk::new(instance, cover, random_for(self.seed, 0))));
            if instance.graph.arc_count() <= narrow::MAX_ARCS {
                stages.push(Box::new(narrow::Narrow::new(instance, random_for(self.seed, 1))));
            }
        }
        #[cfg(feature = "sat")]
        {
            // Against a clock, each further core gets a copy of the main stage with a seed of its own.
            let wanted = if budget.is_timed() { lanes::count() } else { 1 };
            let copies = wanted.min(sat::room_for(&instance.graph)).max(usize::from(self.method == Strategy::Sat));
            for copy in 0..copies as u64 {
                stages.push(Box::new(sat::Sat::new(instance, ports, random_for(self.seed, 2 + copy))));
            }
        }
        stages
    }
}
