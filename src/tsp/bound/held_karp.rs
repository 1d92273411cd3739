//! The Held–Karp bound: penalties that push the minimum 1-tree towards a tour.
//!
//! The subgradient ascent runs on a sparse graph, where its values prove nothing. Now and then the
//! complete graph's 1-tree is built: that gives a valid bound, and edges that the sparse graph lacked.

use ordered_float::OrderedFloat;

use super::clusters::Clusters;
use super::dendrogram::Dendrogram;
use super::one_tree::{Link, OneTrees, value};
use super::subgradient::{Subgradient, settled_bound, typical};
use crate::circuit::Circuit;
use crate::control::{Budget, Interrupt, lanes};
use crate::model::instance::Instance;
use crate::model::least::Least;
use crate::model::neighbours::{Neighbours, WIDTH};
use crate::problem::NONE;
use crate::problem::graph::Graph;
use crate::tsp::task::Alphas;
use crate::tsp::tuning::{StepRule, Tuning};

/// The state of an ascent.
#[derive(Debug)]
pub struct Ascent<'a> {
    instance: &'a Instance,
    trees: OneTrees<'a>,
    links: Vec<Link>,
    subgradient: Subgradient,
}

impl<'a> Ascent<'a> {
    /// An ascent at zero penalties.
    pub fn new(instance: &'a Instance, neighbours: &Neighbours, tour: &Circuit, rule: StepRule) -> Self {
        let (size, mut trees) = (instance.size(), OneTrees::new(instance));
        let near = (0..size as u32).flat_map(|a| neighbours.of(a).take(Tuning::ASCENT_WIDTH).map(move |b| (a, b)));
        // Without a tour in the sparse graph, its values could rise for ever.
        let links = trees.links(near.chain(tour.arcs()));
        let (zero, mut excess) = (vec![0.0; size], vec![0.0; size]);
        let tree = trees.sparse(&links, &zero);
        let value = value(&tree, &zero, &mut excess);
        let weights = tree.iter().map(|link| link.weight as i64).filter(|&weight| instance.is_ordinary(weight));
        let typical = typical(weights);
        let clusters = Clusters::new(instance, tree.iter().map(|link| (link.a, link.b)), typical);
        Self { instance, trees, links, subgradient: Subgradient::new(rule, value, excess, typical, clusters) }
    }

    /// Climbs until the bound stops rising or the budget is spent, and returns the bound; none if there is no 1-tree, or
    /// no time for one.
    pub fn bound(mut self, budget: &mut Budget) -> Option<i64> {
        let first = self.complete(budget)?;
        Some(settled_bound(first, budget, |budget| {
            // The complete 1-tree must fit into what is left.
            budget.share(0.7, |budget| self.climb(Tuning::ROUND_STEPS, budget));
            Some([self.subgradient.value, self.complete(budget)?])
        }))
    }

    /// Takes `steps` steps on the sparse graph.
    pub fn climb(&mut self, steps: usize, budget: &mut Budget) {
        self.subgradient.run(steps, Tuning::STEP_ROUNDS, budget, |trial, excess| {
            value(&self.trees.sparse(&self.links, trial), trial, excess)
        });
    }

    /// The bound of the complete graph's 1-tree at the best penalties. Its edges join the sparse graph.
    fn complete(&mut self, budget: &mut Budget) -> Option<f64> {
        let size = self.instance.size();
        budget.charge(Tuning::COMPLETE_ROUNDS * size as f64);
        let tree = self.trees.complete(&self.subgradient.penalties, budget)?;
        self.links = self.trees.links(self.links.iter().chain(&tree).map(|link| (link.a, link.b)));
        self.subgradient.value = value(&tree, &self.subgradient.penalties, &mut vec![0.0; size]);
        let rounding = self.subgradient.rounding(tree.iter().map(|link| link.length()));
        Some(self.subgradient.confirm(self.subgradient.value - rounding))
    }

    /// The best penalties, rounded, for the edges out of each city and into it.
    pub fn penalties(&self) -> Vec<[i64; 2]> {
        self.subgradient.penalties.iter().map(|penalty| [penalty.round() as i64; 2]).collect()
    }

    /// The neighbours, and the cities that the sparse graph joins them to, in the order of their α-nearness:
    /// by how much the 1-tree would grow if it had to hold the edge.
    pub fn alpha_nearest(
        &mut self,
        neighbours: &Neighbours,
        interrupt: Interrupt,
    ) -> Option<(Neighbours, Vec<Alphas>)> {
        let (size, penalties) = (self.instance.size(), &self.subgradient.penalties[..]);
        let tree = self.trees.sparse(&self.links, penalties);
        let (spanning, spokes) = tree.split_at(size - 2);
        let mut by_cost: Vec<(f64, Link)> = spanning.iter().map(|&link| (link.cost(penalties), link)).collect();
        by_cost.sort_unstable_by_key(|&(cost, _)| OrderedFloat(cost));
        let mut forest = Dendrogram::new(size);
        (0..).zip(&by_cost).for_each(|(rank, (_, link))| forest.unite(link.a, link.b, rank));
        // The special city meets no other.
        let dearest_between =
            |a: u32, b: u32| forest.meeting(a, b).map_or(spokes[1].cost(penalties), |rank| by_cost[rank as usize].0);
        let known = (0..size as u32).flat_map(|a| neighbours.of(a).map(move |b| (a, b)));
        let pool = Graph::new(size, known.chain(self.links.iter().map(|link| (link.a, link.b))), false);
        let nearest = |a: u32| {
            let mut least = Least([((f64::INFINITY, 0.0), NONE); WIDTH]);
            for link in pool
                .neighbours(a)
                .iter()
                .map(|&b| Link::new(self.instance, a, b))
                .filter(|link| self.instance.is_ordinary(link.weight as i64))
            {
                least.offer(((link.cost(penalties) - dearest_between(a, link.b)).max(0.0), link.weight), link.b);
            }
            (least.0.map(|(_, city)| city), std::array::from_fn(|rank| least.0[rank].0.0 as f32))
        };
        let (lists, alphas): (Vec<_>, _) = lanes::map(0..size as u32, nearest).into_iter().unzip();
        Some((Neighbours::from_fn(size, interrupt, |a| lists[a as usize])?, alphas))
    }
}
