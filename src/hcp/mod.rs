//! The search for Hamilton circuits: reduce and refute, then search, then decide.

mod connectivity;
mod cover;
mod instance;
mod narrow;
mod paper;
mod portfolio;
mod pseudo;
mod reduce;
#[cfg(feature = "sat")]
mod sat;
mod walk;

use std::borrow::Cow;
use std::sync::atomic::AtomicBool;

pub use instance::Proof;
use instance::{Instance, Obstacle};
pub use paper::Algorithm;
use portfolio::Stage;
use reduce::Contraction;
pub use reduce::fixed_paths;

use crate::budget::{Budget, random_for};
use crate::circuit::Edge;
use crate::problem::graph::Graph;

/// Which searches run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// All stages.
    Auto,
    /// One of the paper's algorithms as written.
    Paper(Algorithm),
    /// The SAT stage alone.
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
    method: Method,
    seed: u64,
    budget: &mut Budget,
) -> Result<Found, Proof> {
    if let Some(&(a, b)) = fixed.iter().find(|&&(a, b)| !graph.has(a, b)) {
        return Err(Obstacle::Absent(a, b).into());
    }
    let whole = Instance { graph: Cow::Borrowed(graph), directed, forced: fixed_paths(graph.size(), fixed, directed)? };
    connectivity::check(&whole)?;
    if graph.size() <= 2 {
        return Ok(Found::Circuit((0..graph.size() as u32).collect()));
    }
    let contraction = Contraction::new(&whole)?;
    if let Some(circuit) = contraction.forced_circuit() {
        return Ok(Found::Circuit(circuit));
    }
    let instance = &contraction.instance;
    let restate = |proof: Proof| contraction.restate(proof);
    if instance.graph.arc_count() < graph.arc_count() && !budget.is_interrupted() {
        connectivity::check(instance).map_err(|obstacle| restate(obstacle.into()))?;
    }
    let cover = cover::find(instance, budget)?;
    if budget.is_interrupted() {
        return Ok(Found::Suspects(Vec::new()));
    }
    let found =
        match method {
            // Without rotations, an r-vertex of a graph could never be turned round.
            Method::Paper(algorithm @ (Algorithm::GNoR | Algorithm::D)) if !directed => {
                return Ok(paper::run(&whole, algorithm, random_for(seed, 0), budget)
                    .map_or_else(Found::Suspects, Found::Circuit));
            }
            Method::Paper(algorithm) => paper::run(instance, algorithm, random_for(seed, 0), budget)
                .map_or_else(Found::Suspects, Found::Circuit),
            _ => run_stages(instance, &cover, method, seed, budget).map_err(restate)?,
        };
    Ok(match found {
        Found::Circuit(order) => Found::Circuit(contraction.expand(order)),
        Found::Suspects(vertices) => {
            Found::Suspects(vertices.into_iter().map(|vertex| contraction.original(vertex)).collect())
        }
    })
}

fn run_stages(
    instance: &Instance,
    cover: &[Edge],
    method: Method,
    seed: u64,
    budget: &mut Budget,
) -> Result<Found, Proof> {
    // Against a clock, each further core gets a copy of the main stage with a seed of its own.
    let copies = if budget.is_timed() { budget.lanes() as u64 } else { 1 };
    let halts: Vec<AtomicBool> = (0..copies + 2).map(|_| AtomicBool::new(false)).collect();
    let mut portion = budget.clone();
    let mut stages: Vec<Box<dyn Stage>> = Vec::new();
    if method == Method::Auto {
        stages.push(Box::new(walk::Walk::new(instance, cover, random_for(seed, 0))));
        if instance.graph.arc_count() <= narrow::MAX_ARCS {
            stages.push(Box::new(narrow::Narrow::new(instance, random_for(seed, 1))));
        }
    }
    #[cfg(feature = "sat")]
    if method == Method::Sat || instance.graph.arc_count() <= sat::MAX_ARCS {
        (0..copies).for_each(|copy| stages.push(Box::new(sat::Sat::new(instance, random_for(seed, 2 + copy)))));
    }
    let verdict = portfolio::run(&mut stages, &halts, &mut portion);
    budget.settle(&portion);
    verdict.map_or_else(
        || Ok(Found::Suspects(stages.iter().flat_map(|stage| stage.suspects()).collect())),
        |verdict| verdict.map(Found::Circuit),
    )
}
