//! Places in a plane for the nodes of a matrix or a graph, after FastMap (Faloutsos and Lin 1995, Cohen et al. 2018).
//!
//! An axis comes from the distances to two nodes that lie far apart. Nodes that are close get close places, which is all
//! that the numbering, the regions and the levels ask. A matrix of distances in a plane gets its points back.

use ordered_float::OrderedFloat;

use crate::problem::dijkstra::{Arcs, Dijkstra};
use crate::problem::{Form, Weights};

/// A place for each node. No weight counts as more than `heaviest`.
pub fn places(weights: &Weights, heaviest: f64) -> Vec<[f64; 2]> {
    let mut search = Dijkstra::new(weights.size);
    let is_matrix = matches!(weights.form, Form::Matrix(_));
    let distances_from = |pivot: usize| {
        let mut distances = vec![f64::INFINITY; weights.size];
        if is_matrix {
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
    let [xs, ys] = if is_matrix { by_projection(distances_from) } else { by_differences(distances_from) };
    xs.into_iter().zip(ys).map(|(x, y)| [x, y]).collect()
}

/// For straight lines, by the law of cosines. The second axis takes what the first leaves of each distance.
fn by_projection(mut distances_from: impl FnMut(usize) -> Vec<f64>) -> [Vec<f64>; 2] {
    let axis = |distances_from: &mut dyn FnMut(usize) -> Vec<f64>| {
        let first = farthest(distances_from(0));
        let from = distances_from(first);
        let second = farthest(from.iter().copied());
        let span = if from[second] > 0.0 { from[second] } else { 1.0 };
        Vec::from_iter(
            from.iter()
                .zip(distances_from(second))
                .map(|(from, to)| ((from - to) / span * (from + to) / 2.0).clamp(-span, span)),
        )
    };
    let xs = axis(&mut distances_from);
    let ys = axis(&mut |pivot| {
        let left = |(distance, x): (f64, &f64)| (distance.powi(2) - (x - xs[pivot]).powi(2)).max(0.0).sqrt();
        distances_from(pivot).into_iter().zip(&xs).map(left).collect()
    });
    [xs, ys]
}

/// For paths, which bend: half the difference of the distances.
fn by_differences(mut distances_from: impl FnMut(usize) -> Vec<f64>) -> [Vec<f64>; 2] {
    let first = farthest(distances_from(0));
    let west = distances_from(first);
    let east = distances_from(farthest(west.iter().copied()));
    let aside = || west.iter().zip(&east).map(|(west, east)| west.min(*east));
    let south = distances_from(farthest(aside()));
    let north = distances_from(farthest(aside().zip(&south).map(|(aside, south)| aside + south)));
    [(&west, &east), (&south, &north)]
        .map(|(from, to)| from.iter().zip(to).map(|(from, to)| (from - to) / 2.0).collect())
}

fn farthest(distances: impl IntoIterator<Item = f64>) -> usize {
    distances.into_iter().enumerate().max_by_key(|&(_, distance)| OrderedFloat(distance)).map_or(0, |(node, _)| node)
}
