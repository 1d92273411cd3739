//! From the user's problem to the search's [`Instance`], and back.
//!
//! Nodes are renumbered along the Hilbert curve, and copies of a point become one city. Real
//! weights are scaled to integers by a power of two. A path gets its hub.

pub mod double_tree;
mod embedding;
mod hilbert;
pub mod instance;
pub mod kd_tree;
pub mod least;
pub mod legs;
mod matrix;
pub mod nearest;
pub mod neighbours;
pub mod numbering;
mod scaling;
mod tiers;
pub mod voronoi;

use std::sync::Arc;

use crate::circuit::{Circuit, Edge};
use crate::problem::dijkstra::Arcs;
use crate::problem::graph::Graph;
use crate::problem::square::Square;
use crate::problem::{Ends, Form, NONE, Problem};
use instance::{Instance, NOWHERE, Shape, Source};
use matrix::Matrix;
use scaling::Scaling;

/// The places of an embedding stay within this, where distances can be rounded and summed.
const MAX_PLACE: f64 = (1u64 << 47) as f64;

/// An instance, and what it takes to read its tours as the user's.
#[derive(Debug)]
pub struct Model {
    pub instance: Instance,
    /// City `c` stands for `nodes[starts[c]..starts[c + 1]]`; the hub, which comes last, for none.
    nodes: Vec<u32>,
    starts: Vec<u32>,
    scaling: Scaling,
    /// The user's weights that the instance leaves out: fixed edges, and steps between copies.
    offset: f64,
    /// The same, if the instance has the user's whole weights as they are.
    whole_offset: Option<i64>,
    keeps_optimum: bool,
    /// No tour below this length holds a missing edge or a step above the ceiling.
    plain_below: i64,
}

impl Model {
    /// The model of `legs` that are only estimates.
    pub fn of_estimates(legs: &Problem, ends: Ends) -> Self {
        Self { keeps_optimum: false, ..Self::new(legs, ends, false, f64::INFINITY) }
    }

    /// The model of a weighted problem whose fixed edges and ends form paths, or one whole tour. It is for
    /// tours without other rules alone: it may merge copies of a point, and takes equal weights to mean that a tour may be
    /// mirrored. Weights count up to `ceiling`.
    pub fn new(problem: &Problem, ends: Ends, merge_copies: bool, ceiling: f64) -> Self {
        let scaling = Scaling::new(&problem.weights, problem.size() + usize::from(ends.open), ceiling);
        let Scaling { scale, penalty, .. } = scaling;
        // Look-ups in a matrix are quicker, and directed ones can be searched both ways.
        let written_out = problem.weights.as_dense_matrix();
        let weights = written_out.as_ref().unwrap_or(&problem.weights);
        let has_points = matches!(problem.weights.form, Form::Points { .. });
        let places = if has_points { Vec::new() } else { embedding::places(weights, scaling.tiers.ordinary()) };
        let (nodes, starts) = numbering::numbering(problem, &places, ends, merge_copies);
        let cities = starts.len() - 1;
        let size = cities + usize::from(ends.open);
        let hub = ends.open.then_some(cities as u32);

        // In a plane it is the points that are scaled, which spares each distance a product.
        let scales_points =
            matches!(problem.weights.form, Form::Points { formula, .. } if formula.rounded() != formula);
        let (point_scale, distance_scale) = if scales_points { (scale, 1.0) } else { (1.0, scale) };
        let source = match &weights.form {
            Form::Points { formula, .. } => Source::Points(Shape { formula: formula.rounded(), scale: distance_scale }),
            Form::Matrix(cells) => {
                let is_as_given = scaling.is_proportional() && (scaling.is_exact || matches!(cells, Square::Wide(_)));
                let lightened = || Square::Wide(Arc::new(cells.iter().map(|cell| scaling.lightened(cell)).collect()));
                let cells = if is_as_given { cells.clone() } else { lightened() };
                Source::Matrix(Matrix::new(cells, &nodes, ends.open, scale, penalty))
            }
            _ => sparse(problem, &nodes, hub, &scaling),
        };
        let site = |&start: &u32| match problem.weights.form {
            Form::Points { formula, .. } => {
                let [point, origin] =
                    [nodes[start as usize] as usize, 0].map(|node| formula.site(problem.weights.point(node)));
                // An axis along which all points agree could overflow, and adds nothing.
                let scaled = |axis: usize| point[axis] * point_scale;
                [0, 1, 2].map(|axis| if scaled(axis).is_finite() { scaled(axis) } else { point[axis] - origin[axis] })
            }
            _ => {
                let [x, y] = places[nodes[start as usize] as usize];
                [x, y, 0.0].map(|value| (value * scale).clamp(-MAX_PLACE, MAX_PLACE))
            }
        };
        let sites = starts[..cities].iter().map(site).chain(hub.map(|_| NOWHERE));
        let instance = Instance::new(sites, source, problem.has_direction(), hub, penalty);

        let copies = (problem.size() - cities) as f64;
        let weight = |(a, b): (u32, u32)| problem.weight(a as usize, b as usize).unwrap_or(0.0);
        // The one tour of two cities uses their edge twice, fixed or not.
        let fixed = if size == 2 { &[] } else { &problem.rules.fixed[..] };
        let left_out = || fixed.iter().copied().map(weight).chain([copies * weight((0, 0))]);
        let whole_offset = scaling.is_exact.then(|| left_out().map(|weight| weight as i64).sum());
        let (offset, plain_below) = (left_out().sum(), scaling.plain_below(&problem.weights, size));
        let is_metric =
            matches!(problem.weights.form, Form::Points { formula, .. } if formula.obeys_triangle_inequality());
        let keeps_optimum = copies == 0.0
            || is_metric
            || (1..problem.size()).all(|node| problem.weights.point(node) == problem.weights.point(0));
        let mut model = Self { instance, nodes, starts, scaling, offset, whole_offset, keeps_optimum, plain_below };
        model.fix_edges(fixed, ends);
        model
    }

    /// Whether an optimal tour of the instance is one of the problem. With rounded distances a
    /// second visit to a point can be a short cut, which merging its copies rules out; and legs may be estimates.
    pub fn keeps_optimum(&self) -> bool {
        self.keeps_optimum
    }

    /// A length of the instance in the user's units, up to rounding.
    pub fn user_length(&self, length: i64) -> f64 {
        let (penalties, rest) = self.scaling.tiers.restored(length, self.scaling.scale);
        penalties.iter().map(|&(count, penalty)| count as f64 * penalty).sum::<f64>()
            + rest as f64 / self.scaling.scale
            + self.offset
    }

    /// A length of the instance as the user's, if nothing was rounded.
    pub fn whole_length(&self, length: i64) -> Option<i64> {
        let (offset, (penalties, rest)) = (self.whole_offset?, self.scaling.tiers.restored(length, 1.0));
        Some(
            penalties
                .iter()
                .fold(rest + offset, |sum, &(count, penalty)| sum.saturating_add(count.saturating_mul(penalty as i64))),
        )
    }

    /// What the instance leaves out of a tour's length, in its own units.
    pub fn offset(&self) -> f64 {
        self.offset * self.scaling.scale
    }

    /// How far rounding can move a tour's length, in the user's units.
    pub fn rounding(&self) -> f64 {
        if self.whole_offset.is_some() { 0.0 } else { self.instance.size() as f64 / self.scaling.scale }
    }

    /// How many times the heaviest weight is a usual one in the instance, or 1 if nothing is rounded.
    pub fn span(&self) -> f64 {
        if self.scaling.is_exact { 1.0 } else { self.scaling.tiers.heaviest_lightened / self.scaling.tiers.usual }
    }

    /// Whether its penalties are lighter than the user's.
    pub fn has_penalties(&self) -> bool {
        !self.scaling.tiers.is_empty()
    }

    /// The greatest magnitude of the user's weights, up to the ceiling.
    pub fn heaviest(&self) -> f64 {
        self.scaling.tiers.heaviest
    }

    /// Whether a tour of this length is sure to hold no missing edge, and no step above the ceiling.
    pub fn is_plain(&self, length: i64) -> bool {
        length < self.plain_below
    }

    /// The user's nodes in the order of `circuit`; a path starts after the hub.
    pub fn tour(&self, circuit: &Circuit) -> Vec<u32> {
        let cut = self.instance.hub().map_or(0, |hub| circuit.ordinal(hub) as usize + 1);
        let (before, after) = circuit.order().split_at(cut);
        let mut tour = Vec::with_capacity(self.nodes.len());
        for &city in after.iter().chain(before).filter(|&&city| Some(city) != self.instance.hub()) {
            tour.extend(self.nodes_of(city));
        }
        tour
    }

    /// The circuit that meets the cities in the order in which a valid tour first does.
    pub fn circuit(&self, tour: &[usize]) -> Circuit {
        let cities = self.cities_by_first_node();
        let order = tour.iter().map(|&node| cities[node]).filter(|&city| city != NONE);
        Circuit::new(order.chain(self.instance.hub()).collect())
    }

    fn nodes_of(&self, city: u32) -> &[u32] {
        &self.nodes[self.starts[city as usize] as usize..self.starts[city as usize + 1] as usize]
    }

    fn cities_by_first_node(&self) -> Vec<u32> {
        let mut cities = vec![NONE; self.nodes.len()];
        for city in 0..self.starts.len() as u32 - 1 {
            cities[self.nodes_of(city)[0] as usize] = city;
        }
        cities
    }

    fn fix_edges(&mut self, fixed: &[Edge], ends: Ends) {
        if fixed.is_empty() && !ends.open {
            return;
        }
        let cities = self.cities_by_first_node();
        let city = |node: u32| cities[node as usize];
        fixed.iter().for_each(|&(a, b)| self.instance.fix((city(a), city(b))));
        if let Some(hub) = self.instance.hub() {
            let pins = [ends.first.map(|first| (hub, city(first))), ends.last.map(|last| (city(last), hub))];
            pins.into_iter().flatten().for_each(|pin| self.instance.fix(pin));
        }
    }
}

/// The graph of `problem` in the numbers of the cities, which stand for `nodes`.
fn sparse(problem: &Problem, nodes: &[u32], hub: Option<u32>, scaling: &Scaling) -> Source {
    let mut cities = vec![0; nodes.len()];
    (0..).zip(nodes).for_each(|(city, &node)| cities[node as usize] = city);
    let (graph, weights) = Graph::weighted(nodes.len() + usize::from(hub.is_some()), |city, arcs| {
        if let Some(&node) = nodes.get(city as usize) {
            problem
                .weights
                .for_each_arc(node, |head, weight| arcs.push((cities[head as usize], scaling.scaled(weight))));
            arcs.extend(hub.map(|hub| (hub, 0)));
        } else {
            arcs.extend((0..city).map(|other| (other, 0)));
        }
    });
    Source::Sparse(graph, weights)
}
