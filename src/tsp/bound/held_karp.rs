//! The Held–Karp bound: penalties that push the minimum 1-tree towards a tour.
//!
//! The subgradient ascent runs on a sparse graph, where its values prove nothing. Now and then the
//! complete graph's 1-tree is built: that gives a valid bound, and edges that the sparse graph lacked.

use ordered_float::OrderedFloat;

use super::dendrogram::Dendrogram;
use super::one_tree::{Link, OneTrees, value};
use super::subgradient::{Subgradient, settled_bound, typical};
use crate::circuit::Circuit;
use crate::control::{Budget, Interrupt};
use crate::model::instance::Instance;
use crate::model::least::Least;
use crate::model::neighbours::{Neighbours, WIDTH, list_of};
use crate::problem::NONE;
use crate::tsp::tuning::{StepRule, Tuning};

/// The state of an ascent.
#[derive(Debug)]
pub struct Ascent<'a> {
    instance: &'a Instance,
    trees: OneTrees<'a>,
    links: Vec<Link>,
    subgradient: Subgradient,
    /// The last rebuilt 1-tree, and the best bound that a complete one has given.
    tree: Vec<Link>,
    bound: f64,
}

impl<'a> Ascent<'a> {
    /// An ascent at zero penalties; none if there is no 1-tree, or if interrupted.
    pub fn new(
        instance: &'a Instance,
        neighbours: &Neighbours,
        tour: &Circuit,
        rule: StepRule,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (size, trees) = (instance.size(), OneTrees::new(instance));
        let near = (0..size as u32)
            .flat_map(|a| neighbours.of(a).take(Tuning::ASCENT_WIDTH).map(move |b| Link::new(instance, a, b)));
        // Without a tour in the sparse graph, its values could rise for ever.
        let links = near.chain(tour.arcs().map(|(a, b)| Link::new(instance, a, b))).collect();
        let subgradient = Subgradient::new(rule, 0.0, vec![0.0; size], 0.0);
        let mut ascent = Self { instance, trees, links, subgradient, tree: Vec::new(), bound: f64::MIN };
        ascent.tidy_links();
        ascent.rebuild(budget)?;
        let mut excess = vec![0.0; size];
        let value = value(&ascent.tree, &ascent.subgradient.penalties, &mut excess);
        let weights = ascent.tree.iter().map(|link| link.weight as i64).filter(|&weight| instance.is_ordinary(weight));
        ascent.subgradient = Subgradient::new(rule, value, excess, typical(weights));
        Some(ascent)
    }

    /// Climbs until the bound stops rising or the budget is spent, and returns the bound.
    pub fn bound(mut self, budget: &mut Budget) -> i64 {
        settled_bound(self.bound, budget, |budget| {
            // The complete 1-tree must fit into what is left.
            budget.share(0.7, |budget| self.climb(200, budget));
            self.rebuild(budget).map(|()| self.bound)
        })
    }

    /// Takes `steps` steps on the sparse graph.
    pub fn climb(&mut self, steps: usize, budget: &mut Budget) {
        self.subgradient.run(steps, Tuning::STEP_ROUNDS, budget, |trial, excess| {
            value(&self.trees.sparse(&self.links, trial), trial, excess)
        });
    }

    /// Builds the 1-tree at the best penalties. A complete one gives a bound, and its edges join the sparse graph.
    pub fn rebuild(&mut self, budget: &mut Budget) -> Option<()> {
        if !self.subgradient.rule.is_complete {
            self.rebuild_sparse(budget);
            return Some(());
        }
        let size = self.instance.size();
        budget.charge(Tuning::COMPLETE_ROUNDS * size as f64);
        self.tree = self.trees.complete(&self.subgradient.penalties, budget)?;
        self.links.extend(&self.tree);
        self.tidy_links();
        self.subgradient.value = value(&self.tree, &self.subgradient.penalties, &mut vec![0.0; size]);
        self.bound = self
            .bound
            .max(self.subgradient.value - self.subgradient.rounding(self.tree.iter().map(|link| link.length())));
        Some(())
    }

    /// Builds the sparse graph's 1-tree at the best penalties. It gives no bound.
    pub fn rebuild_sparse(&mut self, budget: &mut Budget) {
        let size = self.instance.size();
        budget.charge(Tuning::STEP_ROUNDS * size as f64);
        self.tree = self.trees.sparse(&self.links, &self.subgradient.penalties);
        self.subgradient.value = value(&self.tree, &self.subgradient.penalties, &mut vec![0.0; size]);
    }

    /// Leaves each edge once, and none at the special city. The tour's path still connects the others.
    fn tidy_links(&mut self) {
        let special = self.trees.special;
        self.links.retain(|link| link.a != special && link.b != special);
        let ends = |link: &Link| (link.a.min(link.b), link.a.max(link.b));
        self.links.sort_unstable_by_key(ends);
        self.links.dedup_by_key(|link| ends(link));
    }

    /// The best penalties, rounded, for the edges out of each city and into it.
    pub fn penalties(&self) -> Vec<[i64; 2]> {
        self.subgradient.penalties.iter().map(|penalty| [penalty.round() as i64; 2]).collect()
    }

    /// The neighbours, and the ends of the last 1-tree's edges, in the order of their α-nearness:
    /// by how much the 1-tree would grow if it had to hold the edge.
    pub fn alpha_nearest(&self, neighbours: &Neighbours, interrupt: Interrupt) -> Option<Neighbours> {
        let (size, penalties) = (self.instance.size(), &self.subgradient.penalties[..]);
        let (spanning, spokes) = self.tree.split_at(size - 2);
        let mut by_cost: Vec<(f64, Link)> = spanning.iter().map(|&link| (link.cost(penalties), link)).collect();
        by_cost.sort_unstable_by_key(|&(cost, _)| OrderedFloat(cost));
        let mut forest = Dendrogram::new(size);
        (0..).zip(&by_cost).for_each(|(rank, (_, link))| forest.unite(link.a, link.b, rank));
        // The special city meets no other.
        let dearest_between =
            |a: u32, b: u32| forest.meeting(a, b).map_or(spokes[1].cost(penalties), |rank| by_cost[rank as usize].0);
        let known = (0..size as u32).flat_map(|a| neighbours.of(a).map(move |b| (a, b)));
        let pool =
            crate::problem::graph::Graph::new(size, known.chain(self.links.iter().map(|link| (link.a, link.b))), false);
        Neighbours::from_fn(size, interrupt, |a| {
            let mut least = Least([((f64::INFINITY, 0.0), NONE); WIDTH]);
            for link in pool
                .neighbours(a)
                .iter()
                .map(|&b| Link::new(self.instance, a, b))
                .filter(|link| self.instance.is_ordinary(link.weight as i64))
            {
                least.offer(((link.cost(penalties) - dearest_between(a, link.b)).max(0.0), link.weight), link.b);
            }
            list_of(least.0.into_iter().map(|(_, city)| city))
        })
    }
}
