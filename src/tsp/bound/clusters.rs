//! The clusters that the long edges of a minimum spanning tree cut off.
//!
//! A tour crosses the gap to a cluster twice, and a tree once. Penalties make up for that only if all in the cluster move
//! together, and by about the gap. Steps of single cities would take thousands of turns to get there.

use super::spanning::Boruvka;
use crate::circuit::Edge;
use crate::model::instance::Instance;
use crate::problem::NONE;
use crate::problem::graph::Graph;
use crate::tsp::tuning::Tuning;

/// A spanning forest without the hub.
#[derive(Debug)]
pub struct Clusters {
    /// Each city after its parent, with that and the steps by which its cluster moves for one of a single city.
    branches: Vec<(u32, u32, f64)>,
}

impl Clusters {
    /// Those that `edges` show, among edges of a `typical` weight.
    pub fn new(instance: &Instance, edges: impl Iterator<Item = Edge>, typical: f64) -> Self {
        let ordinary = |a: u32, b: u32| Some(instance.weight(a, b)).filter(|&weight| instance.is_ordinary(weight));
        let weight =
            |a: u32, b: u32| ordinary(a, b).map_or(0.0, |there| (there + ordinary(b, a).unwrap_or(there)) as f64 / 2.0);
        let edges = Vec::from_iter(edges.filter(|&(a, b)| instance.hub().is_none_or(|hub| a != hub && b != hub)));
        let (size, mut boruvka) = (instance.size(), Boruvka::default());
        let chosen = boruvka.forest(size, edges.iter().map(|&(a, b)| (weight(a, b), [a, b])));
        let forest = Graph::new(size, chosen.iter().map(|&index| edges[index as usize]), false);
        let (mut branches, mut is_reached) = (Vec::with_capacity(size), vec![false; size]);
        for root in 0..size as u32 {
            let mut waiting = Vec::from_iter((!is_reached[root as usize]).then_some((root, NONE)));
            while let Some((city, parent)) = waiting.pop() {
                is_reached[city as usize] = true;
                if parent != NONE {
                    branches.push((
                        city,
                        parent,
                        Tuning::CLUSTER_STEP * (weight(city, parent) / typical.max(1.0) - Tuning::LEAST_GAP).max(0.0),
                    ));
                }
                waiting.extend(
                    forest.neighbours(city).iter().filter(|&&child| child != parent).map(|&child| (child, city)),
                );
            }
        }
        Self { branches }
    }

    /// Sets `shifts` to how far each city moves with its clusters, if single cities move along `direction`.
    pub fn shift(&self, direction: &[f64], shifts: &mut [f64]) {
        shifts.copy_from_slice(direction);
        self.branches.iter().rev().for_each(|&(city, parent, _)| shifts[parent as usize] += shifts[city as usize]);
        for &(city, parent, gap) in &self.branches {
            shifts[city as usize] = shifts[parent as usize] + gap * shifts[city as usize].clamp(-1.0, 1.0);
        }
    }
}
