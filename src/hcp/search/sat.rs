//! The exact stage on CaDiCaL, by cut-set refinement (Ohashi et al., SAT 2025).
//!
//! The formula has a variable for each arc, and asks for one arc into and one out of each vertex.
//! Its models are covers by cycles. Those are joined wherever the graph's edges allow; of each that
//! is left, clauses then demand that some arc leaves it and some arc enters it.

use std::collections::BTreeMap;

use cadical::{Callbacks, Solver};
use rand::Rng;

use super::join::Joiner;
use super::portfolio::Contender;
use crate::circuit::Edge;
use crate::control::{Budget, Random};
use crate::hcp::cover::Factor;
use crate::hcp::forced_graph::ForcedGraph;
use crate::hcp::verdict::{Obstacle, Verdict};
use crate::problem::graph::Graph;

/// The memory for all solvers together. One takes about a kilobyte an arc, and the rest for what it learns.
const MAX_BYTES: usize = 2_100_000_000;
const ARC_BYTES: usize = 1000;
const LEARNING_BYTES: usize = 100_000_000;
/// A solver starts anew when its refinements hold this many literals.
const MAX_LITERALS: usize = LEARNING_BYTES / 10;
/// Up to this many arcs, "at most one" is a clause for each pair; more take a ladder of extra variables.
const MAX_PAIRWISE: usize = 14;
/// What passes between two of the solver's calls to the stop rule, in rounds.
const CALL_ROUNDS: f64 = 4.0;

/// How many solvers of `graph` there is room for.
pub fn room_for(graph: &Graph) -> usize {
    MAX_BYTES / (ARC_BYTES * graph.arc_count() + LEARNING_BYTES)
}

struct StopRule<'b>(Budget<'b>);

impl Callbacks for StopRule<'_> {
    fn terminate(&mut self) -> bool {
        self.0.charge(CALL_ROUNDS);
        self.0.is_spent()
    }
}

/// The stage.
pub struct Sat<'a, 'b> {
    instance: &'a ForcedGraph<'a>,
    ports: &'a Graph,
    random: Random,
    formula: Option<Formula<'b>>,
}

struct Formula<'b> {
    solver: Solver<StopRule<'b>>,
    /// The variable of each arc.
    variables: Vec<i32>,
    reversed: Graph,
    last_variable: i32,
    refined_literals: usize,
    /// The vertices whose clauses are still to be added.
    pending: Vec<u32>,
}

impl<'a> Sat<'a, '_> {
    /// A stage that has done no work yet.
    pub fn new(instance: &'a ForcedGraph<'a>, ports: &'a Graph, random: Random) -> Self {
        Self { instance, ports, random, formula: None }
    }
}

impl<'b> Contender<'b> for Sat<'_, 'b> {
    fn advance(&mut self, budget: &mut Budget<'b>) -> Option<Verdict> {
        let instance = self.instance;
        while !budget.is_spent() {
            self.formula.take_if(|formula| formula.refined_literals > MAX_LITERALS);
            let formula = self.formula.get_or_insert_with(|| Formula::new(instance, &mut self.random));
            if let Some(vertex) = formula.pending.pop() {
                formula.constrain(instance, vertex);
                continue;
            }
            formula.solver.set_callbacks(Some(StopRule(budget.clone())));
            let is_satisfiable = formula.solver.solve();
            *budget = formula.solver.get_callbacks()?.0.clone();
            if !is_satisfiable? {
                return Some(Err(Obstacle::Unsatisfiable.into()));
            }
            budget.charge(instance.graph.arc_count() as f64 / 200.0);
            let mut cover = Factor::of(instance, formula.cover(instance));
            let cycle_of = Joiner::join(instance, self.ports, &mut cover, budget.interrupt).ok()?.cycle_of();
            if cycle_of.iter().all(|&cycle| cycle == 0) {
                return Some(Ok(instance.order_along(cover.edges(instance))));
            }
            formula.refine(instance, &cycle_of);
        }
        None
    }

    fn seconds(&self, _: u32, quantum: f64) -> f64 {
        quantum
    }
}

impl Formula<'_> {
    /// The variables are numbered breadth first from a random vertex: the solver then meets
    /// neighbours together, whatever the input's numbers were.
    fn new(instance: &ForcedGraph, random: &mut Random) -> Self {
        let graph = &*instance.graph;
        let root = random.random_range(0..graph.size() as u32);
        let (mut is_seen, mut pending, mut next) = (vec![false; graph.size()], vec![root], 0);
        is_seen[root as usize] = true;
        while let Some(&vertex) = pending.get(next) {
            pending.extend(
                graph
                    .neighbours(vertex)
                    .iter()
                    .filter(|&&other| !std::mem::replace(&mut is_seen[other as usize], true)),
            );
            next += 1;
        }
        let mut variables = vec![0; graph.arc_count()];
        pending
            .iter()
            .flat_map(|&vertex| graph.arcs_from(vertex))
            .zip(1..)
            .for_each(|(arc, variable)| variables[arc] = variable);
        pending.reverse();
        // CaDiCaL's settings for formulas that have a model, which these mostly do.
        let solver = Solver::with_config("sat").unwrap_or_default();
        let mut formula = Self {
            solver,
            variables,
            reversed: graph.reversed(),
            last_variable: graph.arc_count() as i32,
            refined_literals: 0,
            pending,
        };
        // A circuit of a graph can be run through either way, so one edge may be given a direction.
        if !instance.directed {
            let (a, b) = instance.forced_edges().next().unwrap_or((0, graph.neighbours(0)[0]));
            formula.solver.add_clause(formula.variable(graph, a, b).map(|variable| -variable));
        }
        formula
    }

    fn variable(&self, graph: &Graph, a: u32, b: u32) -> Option<i32> {
        graph.arc(a, b).map(|arc| self.variables[arc])
    }

    /// One arc out of `a` and one into it, no cycle of two, and its forced edges.
    fn constrain(&mut self, instance: &ForcedGraph, a: u32) {
        let graph = &*instance.graph;
        let out: Vec<i32> = self.variables[graph.arcs_from(a)].to_vec();
        let into: Vec<i32> = self.reversed.neighbours(a).iter().filter_map(|&b| self.variable(graph, b, a)).collect();
        self.exactly_one(&out);
        self.exactly_one(&into);
        for (&b, there) in graph.neighbours(a).iter().zip(out) {
            let back = self.variable(graph, b, a);
            if let Some(back) = back.filter(|_| a < b) {
                self.solver.add_clause([-there, -back]);
            }
            if instance.forced.has(a, b) {
                self.solver.add_clause(back.filter(|_| !instance.directed).into_iter().chain([there]));
            }
        }
    }

    fn exactly_one(&mut self, variables: &[i32]) {
        self.solver.add_clause(variables.iter().copied());
        let mut group: Vec<i32> = Vec::new();
        for &variable in variables {
            if variables.len() > MAX_PAIRWISE && group.len() == 4 {
                // A new variable stands for "one of the group so far".
                self.last_variable += 1;
                group.drain(..).for_each(|member| self.solver.add_clause([-member, self.last_variable]));
                group.push(self.last_variable);
            }
            group.iter().for_each(|member| self.solver.add_clause([-member, -variable]));
            group.push(variable);
        }
    }

    /// The model's arcs.
    fn cover<'a>(&'a self, instance: &'a ForcedGraph) -> impl Iterator<Item = Edge> + 'a {
        let arcs = instance.graph.arcs().zip(&self.variables);
        arcs.filter(|&(_, &variable)| self.solver.value(variable) == Some(true)).map(|(arc, _)| arc)
    }

    fn refine(&mut self, instance: &ForcedGraph, cycle_of: &[u32]) {
        let mut clauses: BTreeMap<u32, [Vec<i32>; 2]> = BTreeMap::new();
        for ((a, b), &variable) in instance.graph.arcs().zip(&self.variables) {
            let (from, to) = (cycle_of[a as usize], cycle_of[b as usize]);
            if from != to {
                clauses.entry(from).or_default()[0].push(variable);
                clauses.entry(to).or_default()[1].push(variable);
            }
        }
        // Two cycles have one cut between them.
        if clauses.len() == 2 {
            clauses.pop_last();
        }
        for clause in clauses.into_values().flatten() {
            self.refined_literals += clause.len();
            self.solver.add_clause(clause);
        }
    }
}
