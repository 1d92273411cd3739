//! Blossoms: combs whose teeth are single edges.
//!
//! If an edge weighs min(x, 1 − x), the handle of a violated one has a border lighter than 1 (Letchford, Reinelt and Theis
//! 2008). Clusters of heavy edges find those several times sooner than minimum cuts do, and about as many.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rand::Rng;

use super::support::{EPSILON, Support};
use super::tighten::Comb;
use crate::control::Random;
use crate::tsp::proof::ports::Port;
use crate::tsp::tuning::Tuning;

/// Blossoms of `graph` that are violated, or nearly.
pub fn promising(graph: &Support, random: &mut Random) -> Vec<Comb> {
    let doubt = |&(other, flow): &(usize, f64)| (flow < 1.0 - EPSILON).then(|| (other, flow.min(1.0 - flow)));
    let links = graph.links.iter().map(|links| links.iter().filter_map(doubt).collect()).collect();
    let mut clusters = Support { links, members: (0..graph.size()).map(|vertex| vec![vertex as Port]).collect() };
    // A cluster's heaviest edge, and the size that it has while that holds.
    let mut heaviest = |clusters: &Support, vertex: usize| {
        let &(other, weight) = clusters.links[vertex].iter().max_by_key(|link| OrderedFloat(link.1))?;
        Some((
            OrderedFloat(weight * (1.0 + Tuning::CLUSTER_NOISE * random.random::<f64>())),
            vertex,
            other,
            clusters.members[vertex].len(),
        ))
    };
    let mut queue: BinaryHeap<_> = (0..graph.size()).filter_map(|vertex| heaviest(&clusters, vertex)).collect();
    let (mut combs, mut marks) = (Vec::new(), vec![false; graph.size()]);
    while let Some((_, vertex, other, size)) = queue.pop() {
        if clusters.members[vertex].len() != size {
            continue;
        }
        let (kept, gone) = if clusters.members[other].len() > size { (other, vertex) } else { (vertex, other) };
        if !clusters.members[gone].is_empty() {
            clusters.merge(kept, gone);
            if clusters.members[kept].len() > 2 && clusters.degree(kept) < Tuning::NEAR_BLOSSOM {
                let handle = clusters.members[kept].iter().copied().map(usize::from).collect();
                combs.extend(with_handle(graph, handle, &mut marks));
            }
        }
        queue.extend(heaviest(&clusters, kept));
    }
    combs
}

/// The best blossom with about this handle, if it is promising. `marks` are false before and after.
pub fn with_handle(graph: &Support, mut handle: Vec<usize>, marks: &mut [bool]) -> Option<Comb> {
    handle.iter().for_each(|&vertex| marks[vertex] = true);
    let (mut teeth, mut weight, mut closest) = (Vec::new(), 0.0, (f64::INFINITY, [0, 0]));
    for &vertex in &handle {
        for &(other, flow) in graph.links[vertex].iter().filter(|&&(other, _)| !marks[other]) {
            teeth.extend((flow > 0.5).then_some([vertex, other]));
            weight += flow.min(1.0 - flow);
            closest = if (1.0 - 2.0 * flow).abs() < closest.0 {
                ((1.0 - 2.0 * flow).abs(), [vertex, other])
            } else {
                closest
            };
        }
    }
    handle.iter().for_each(|&vertex| marks[vertex] = false);
    if teeth.len().is_multiple_of(2) {
        weight += closest.0;
        match teeth.iter().position(|&tooth| tooth == closest.1) {
            Some(index) => drop(teeth.swap_remove(index)),
            None => teeth.push(closest.1),
        }
    }
    if weight > Tuning::NEAR_BLOSSOM {
        return None;
    }
    // Two teeth that meet are dropped, and their common vertex changes sides.
    let mut apart: Vec<[usize; 2]> = Vec::new();
    for tooth in teeth {
        match apart
            .iter()
            .position(|other| other[0] == tooth[0] || other[1] == tooth[1])
            .map(|index| apart.swap_remove(index))
        {
            Some(other) if other[0] == tooth[0] => handle.retain(|&vertex| vertex != tooth[0]),
            Some(_) => handle.push(tooth[1]),
            None => apart.push(tooth),
        }
    }
    (apart.len() >= 3).then(|| Comb { handle, teeth: apart.into_iter().map(Vec::from).collect() })
}
