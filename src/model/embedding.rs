//! Places in a plane for the nodes of a matrix or a graph, after FastMap (Cohen et al. 2018).
//!
//! An axis is half the difference of the distances from two nodes that lie far apart. Nodes that are close get close
//! places, which is all that the numbering, the regions and the levels ask.

use ordered_float::OrderedFloat;

use crate::problem::dijkstra::{Arcs, Dijkstra};
use crate::problem::{Form, Weights};

/// A place for each node. No weight counts as more than `heaviest`.
pub fn places(weights: &Weights, heaviest: f64) -> Vec<[f64; 2]> {
    let mut search = Dijkstra::new(weights.size);
    let mut distances_from = |pivot: usize| {
        let mut distances = vec![f64::INFINITY; weights.size];
        if let Form::Matrix(_) = weights.form {
            distances[pivot] = 0.0;
            weights.for_each_arc(pivot as u32, |node, weight| distances[node as usize] = weight.clamp(0.0, heaviest));
        } else {
            search.run(weights, &[pivot as u32], heaviest, |node, distance, _| {
                distances[node as usize] = distance;
                true
            });
        }
        let longest = distances.iter().copied().filter(|distance| distance.is_finite()).fold(0.0, f64::max);
        distances.into_iter().map(|distance| distance.min(longest)).collect::<Vec<f64>>()
    };
    let farthest =
        |by: &dyn Fn(usize) -> f64| (0..weights.size).max_by_key(|&node| OrderedFloat(by(node))).unwrap_or(0);
    let any = distances_from(0);
    let west = distances_from(farthest(&|node| any[node]));
    let east = distances_from(farthest(&|node| west[node]));
    let south = distances_from(farthest(&|node| west[node].min(east[node])));
    let north = distances_from(farthest(&|node| south[node] + west[node].min(east[node])));
    (0..weights.size).map(|node| [(west[node] - east[node]) / 2.0, (south[node] - north[node]) / 2.0]).collect()
}
