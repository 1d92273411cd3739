//! The Held–Karp bound of a directed instance: penalties that push the minimum 1-arborescence towards a tour.
//!
//! The ascent runs on a sparse graph. Now and then every arc is *priced* against the duals: that gives a valid bound,
//! and the arcs that the sparse graph lacked.

use super::arborescence::Arborescences;
use super::clusters::Clusters;
use super::subgradient::{Subgradient, settled_bound, typical};
use crate::circuit::{Circuit, Edge};
use crate::control::{Budget, ROUND_SECONDS, lanes};
use crate::model::instance::{Instance, counted};
use crate::model::least::Least;
use crate::model::neighbours::{Neighbours, WIDTH, list_of};
use crate::problem::NONE;
use crate::problem::graph::Graph;
use crate::tsp::tuning::{StepRule, Tuning};

/// The state of an ascent.
#[derive(Debug)]
pub struct DirectedAscent<'a> {
    instance: &'a Instance,
    trees: Arborescences,
    subgradient: Subgradient,
}

impl<'a> DirectedAscent<'a> {
    /// Whether `budget` pays for this many steps on `size` cities.
    pub fn is_affordable(size: usize, steps: usize, budget: &Budget) -> bool {
        budget.left() >= ROUND_SECONDS * Tuning::DIRECTED_STEP_ROUNDS * (size * steps) as f64
    }

    /// An ascent at zero penalties.
    pub fn new(instance: &'a Instance, neighbours: &Neighbours, tour: &Circuit) -> Self {
        let size = instance.size();
        let near = (0..size as u32).flat_map(|a| neighbours.of(a).take(Tuning::FIRST_ARCS).map(move |b| (a, b)));
        // Without the ways back, a cluster would seem to have hardly any way in.
        let both_ways = near.chain(tour.arcs()).flat_map(|(a, b)| [(a, b), (b, a)]);
        let usable = both_ways.filter(|&(a, b)| instance.is_open(a, b) && instance.is_ordinary(instance.weight(a, b)));
        let arcs: Vec<Edge> = usable.chain(tour.arcs()).collect();
        let (mut trees, mut excess) = (arborescences(instance, &arcs), vec![0.0; size]);
        let value = trees.value(&vec![0.0; size], &mut excess);
        let weights = tour.arcs().map(|(a, b)| instance.weight(a, b)).filter(|&weight| instance.is_ordinary(weight));
        let spreads = (0..size as u32).filter_map(|a| Some(instance.weight(a, neighbours.of(a).nth(1)?)));
        let typical = typical(weights).max(typical(spreads));
        let clusters = Clusters::new(instance, arcs.into_iter(), typical);
        Self { instance, trees, subgradient: Subgradient::new(StepRule::DIRECTED, value, excess, typical, clusters) }
    }

    /// Climbs until the bound stops rising or the budget is spent, and returns the bound.
    pub fn bound(mut self, budget: &mut Budget) -> Option<i64> {
        let first = self.price(budget)?.1;
        Some(settled_bound(first, budget, |budget| {
            // The pricing must fit into what is left.
            budget.share(0.7, |budget| self.climb(Tuning::ROUND_STEPS, budget));
            Some([self.subgradient.value, self.price(budget)?.1])
        }))
    }

    /// Takes `steps` steps on the sparse graph.
    pub fn climb(&mut self, steps: usize, budget: &mut Budget) {
        self.subgradient
            .run(steps, Tuning::DIRECTED_STEP_ROUNDS, budget, |penalties, excess| self.trees.value(penalties, excess));
    }

    /// Each city's arcs of least reduced cost, which join the sparse graph, and a bound; none if interrupted.
    pub fn price(&mut self, budget: &mut Budget) -> Option<(Neighbours, f64)> {
        let (instance, size, penalties) = (self.instance, self.instance.size(), &self.subgradient.penalties[..]);
        budget.charge(Tuning::DIRECTED_STEP_ROUNDS * size as f64 + Tuning::ARC_ROUNDS * instance.steps() as f64);
        let value = self.trees.value(penalties, &mut vec![0.0; size]);
        let (duals, interrupt) = (self.trees.duals(), budget.interrupt);
        let priced = |a: u32| {
            let mut least = Least([((f64::INFINITY, 0), NONE); WIDTH]);
            instance.for_each_step(a, |b, weight| {
                let at_least = weight as f64 + penalties[b as usize] - duals.paid_by(a);
                if at_least <= least.0[WIDTH - 1].0.0 {
                    least.offer((at_least + duals.shared(a, b), weight), b);
                }
            });
            (list_of(least.0.into_iter().map(|(_, city)| city)), least.0[0].0.0.min(0.0))
        };
        let rows = lanes::map(0..size as u32, |a| (!interrupt.is_due()).then(|| priced(a)));
        let rows: Vec<_> = rows.into_iter().collect::<Option<_>>()?;
        let neighbours = Neighbours::from_fn(size, interrupt, |a| rows[a as usize].0)?;
        // The duals hold for all arcs once each city's own is lowered by what its best arc falls short.
        let shortfalls = || rows.iter().map(|row| row.1);
        let bound =
            value + shortfalls().sum::<f64>() - self.subgradient.rounding(self.trees.payments().chain(shortfalls()));

        let found = (0..size as u32).flat_map(|a| neighbours.of(a).take(Tuning::PRICED_ARCS).map(move |b| (a, b)));
        self.trees = arborescences(instance, &self.trees.graph().arcs().chain(found).collect::<Vec<_>>());
        self.subgradient.value = self.trees.value(penalties, &mut vec![0.0; size]);
        Some((neighbours, self.subgradient.confirm(bound)))
    }

    /// What is added to the arcs out of each city and to those into it, so that its best arc weighs 0.
    pub fn penalties(&self) -> Vec<[i64; 2]> {
        let pairs = self.trees.payments().zip(&self.subgradient.penalties);
        pairs.map(|(paid, &penalty)| [-paid, penalty].map(|amount| amount.round() as i64)).collect()
    }
}

fn arborescences(instance: &Instance, arcs: &[Edge]) -> Arborescences {
    let graph = Graph::new(instance.size(), arcs.iter().copied(), true);
    let weights = graph.arcs().map(|(a, b)| counted(instance.weight(a, b)) as f64).collect();
    Arborescences::new(graph, weights, instance.hub().unwrap_or(0))
}
