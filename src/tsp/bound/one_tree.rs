//! Minimum 1-trees: a spanning tree of all cities but one, and the two cheapest edges at that one.
//!
//! Every tour is a 1-tree. With a penalty π on each city, an edge costs its weight plus the
//! penalties of its ends, and a 1-tree's cost less 2Σπ is a lower bound for any π.

use super::spanning::Boruvka;
use crate::circuit::Edge;
use crate::control::{Budget, lanes};
use crate::model::instance::{Instance, Shape, Source, counted};
use crate::model::kd_tree::{Bounds, Entry, KdTree, Probe};
use crate::model::least::Least;
use crate::problem::NONE;
use crate::problem::components::Components;
use crate::problem::graph::Graph;

/// An edge and its weight.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub a: u32,
    pub b: u32,
    pub weight: f64,
}

impl Link {
    const ABSENT: Self = Self { a: NONE, b: NONE, weight: f64::INFINITY };

    /// The link between two cities.
    pub fn new(instance: &Instance, a: u32, b: u32) -> Self {
        Self { a, b, weight: instance.weight(a, b) as f64 }
    }

    /// What it adds to a tour's length.
    #[inline]
    pub fn length(self) -> f64 {
        counted(self.weight as i64) as f64
    }

    /// Its weight and the penalties of its ends.
    #[inline]
    pub fn cost(self, penalties: &[f64]) -> f64 {
        self.weight + penalties[self.a as usize] + penalties[self.b as usize]
    }
}

/// Builds the 1-trees of one instance, by Borůvka's rounds. Fixed edges are so light that all are in.
#[derive(Debug)]
pub struct OneTrees<'a> {
    instance: &'a Instance,
    /// The city outside the spanning tree: the hub, if there is one.
    special: u32,
    spokes: Vec<Link>,
    boruvka: Boruvka,
    /// For points, from the first complete 1-tree on.
    kd_tree: Option<(KdTree, Shape)>,
}

impl<'a> OneTrees<'a> {
    /// Prepares for `instance`.
    pub fn new(instance: &'a Instance) -> Self {
        let special = instance.hub().unwrap_or(0);
        let spokes = (0..instance.size() as u32)
            .filter(|&city| city != special)
            .map(|city| Link::new(instance, special, city))
            .collect();
        Self { instance, special, spokes, boruvka: Boruvka::default(), kd_tree: None }
    }

    /// The links that a spanning tree can have among `edges`, each once.
    pub fn links(&self, edges: impl Iterator<Item = Edge> + Clone) -> Vec<Link> {
        let ascending =
            edges.map(|(a, b)| (a.min(b), a.max(b))).filter(|&(a, b)| a != self.special && b != self.special);
        Graph::new(self.instance.size(), ascending, true).arcs().map(|(a, b)| Link::new(self.instance, a, b)).collect()
    }

    /// The minimum 1-tree whose spanning tree is drawn from `links`, which must connect it.
    pub fn sparse(&mut self, links: &[Link], penalties: &[f64]) -> Vec<Link> {
        let (size, edges) = (self.instance.size(), links.iter().map(|link| (link.cost(penalties), [link.a, link.b])));
        let mut tree = Vec::with_capacity(size);
        tree.extend(self.boruvka.forest(size, edges).iter().map(|&index| links[index as usize]));
        self.with_spokes(tree, penalties)
    }

    /// The minimum 1-tree of the complete graph; none if missing edges leave none, or if interrupted.
    pub fn complete(&mut self, penalties: &[f64], budget: &Budget) -> Option<Vec<Link>> {
        if let (None, &Source::Points(shape)) = (&self.kd_tree, self.instance.source()) {
            self.kd_tree = Some((KdTree::new(self.instance, budget.interrupt)?, shape));
        }
        let size = self.instance.size();
        let mut components = Components::new(size);
        let fixed = self
            .instance
            .fixed_edges()
            .filter(|&(a, b)| a != self.special && b != self.special && components.unite(a, b));
        let mut tree: Vec<Link> = fixed.map(|(a, b)| Link::new(self.instance, a, b)).collect();
        // The special city's infinite penalty keeps it out of the spanning tree.
        let mut barred = penalties.to_vec();
        barred[self.special as usize] = f64::INFINITY;
        while tree.len() + 2 < size {
            let labels: Vec<u32> = (0..size as u32).map(|city| components.find(city)).collect();
            let mut cheapest = vec![(f64::INFINITY, Link::ABSENT); size];
            for (cost, link) in self.ways_out(&labels, &barred, budget)? {
                let slot = &mut cheapest[labels[link.a as usize] as usize];
                *slot = if cost < slot.0 { (cost, link) } else { *slot };
            }
            let known = tree.len();
            tree.extend(
                cheapest
                    .iter()
                    .map(|&(_, link)| link)
                    .filter(|link| link.a != NONE && components.unite(link.a, link.b)),
            );
            if tree.len() == known {
                return None;
            }
        }
        Some(self.with_spokes(tree, penalties))
    }

    /// Edges that leave components, with their costs; among them the cheapest out of each.
    fn ways_out(&self, labels: &[u32], penalties: &[f64], budget: &Budget) -> Option<Vec<(f64, Link)>> {
        const CHUNK: usize = 256;
        let merge = |a: (u32, f64), b: (u32, f64)| (if a.0 == b.0 { a.0 } else { NONE }, a.1.min(b.1));
        let summarize = |(tree, _): &(KdTree, Shape)| {
            tree.summarize(|city| (labels[city as usize], penalties[city as usize]), merge)
        };
        let summaries = self.kd_tree.as_ref().map(summarize).unwrap_or_default();
        let search = |first: usize| {
            let mut found: Vec<(f64, Link)> = Vec::new();
            for city in
                (first..labels.len().min(first + CHUNK)).map(|city| city as u32).filter(|&city| city != self.special)
            {
                // Cities in a row mostly share a component, whose cheapest edge so far cuts the search short.
                let before = found.pop_if(|(_, link)| labels[link.a as usize] == labels[city as usize]);
                let best = before.unwrap_or((f64::INFINITY, Link::ABSENT));
                let mut probe = WayOut {
                    instance: self.instance,
                    shape: None,
                    city,
                    labels,
                    penalties,
                    summaries: &summaries,
                    best,
                };
                match &self.kd_tree {
                    Some((tree, shape)) => {
                        probe.shape = Some(*shape);
                        tree.search(&mut probe);
                    }
                    None => self.instance.for_each_step(city, |other, weight| probe.offer(other, weight)),
                }
                found.extend(Some(probe.best).filter(|best| best.1.a != NONE));
            }
            found
        };
        let chunks =
            lanes::map((0..labels.len()).step_by(CHUNK), |first| (!budget.interrupt.is_due()).then(|| search(first)));
        chunks.into_iter().collect::<Option<Vec<_>>>().map(|chunks| chunks.concat())
    }

    fn with_spokes(&self, mut tree: Vec<Link>, penalties: &[f64]) -> Vec<Link> {
        let mut least = Least([(f64::INFINITY, Link::ABSENT); 2]);
        self.spokes.iter().for_each(|&spoke| least.offer(spoke.cost(penalties), spoke));
        tree.extend(least.0.map(|(_, spoke)| spoke));
        tree
    }
}

/// The bound that a minimum 1-tree gives. `excess` becomes each city's degree less 2.
pub fn value(tree: &[Link], penalties: &[f64], excess: &mut [f64]) -> f64 {
    excess.fill(-2.0);
    for link in tree {
        excess[link.a as usize] += 1.0;
        excess[link.b as usize] += 1.0;
    }
    let weight: f64 = tree.iter().map(|link| link.length()).sum();
    weight + penalties.iter().zip(excess).map(|(penalty, excess)| penalty * *excess).sum::<f64>()
}

/// The search for the cheapest edge from `city` to another component.
struct WayOut<'a> {
    instance: &'a Instance,
    shape: Option<Shape>,
    city: u32,
    labels: &'a [u32],
    penalties: &'a [f64],
    /// For each node of the k-d tree: its cities' component if they share one, and their least penalty.
    summaries: &'a [(u32, f64)],
    best: (f64, Link),
}

impl WayOut<'_> {
    #[inline]
    fn offer(&mut self, other: u32, weight: i64) {
        let link = Link { a: self.city, b: other, weight: weight as f64 };
        let cost = link.cost(self.penalties);
        if cost < self.best.0 && self.labels[other as usize] != self.labels[self.city as usize] {
            self.best = (cost, link);
        }
    }
}

impl Probe for WayOut<'_> {
    fn floor(&self, node: usize, bounds: &Bounds) -> f64 {
        let (label, least_penalty) = self.summaries[node];
        if label == self.labels[self.city as usize] {
            return f64::INFINITY;
        }
        self.shape.map_or(0, |shape| shape.at_least(bounds.gaps(self.instance.place(self.city)))) as f64
            + self.penalties[self.city as usize]
            + least_penalty
    }

    fn limit(&self) -> f64 {
        self.best.0
    }

    fn visit(&mut self, entries: &[Entry]) {
        entries.iter().for_each(|entry| self.offer(entry.city, self.instance.weight(self.city, entry.city)));
    }
}
