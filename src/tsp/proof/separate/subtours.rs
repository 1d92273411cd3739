//! Sets whose borders are crossed less than twice: Padberg and Rinaldi's shrinking, and Stoer and Wagner's minimum cuts.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::support::{EPSILON, Support};
use crate::tsp::proof::cut::Set;
use crate::tsp::tuning::Tuning;

/// Some such sets, and at least one if there is any, each with its violation.
pub fn violated(mut graph: Support) -> Vec<(Set, f64)> {
    let mut found = Vec::new();
    let mut unchecked: Vec<usize> = (0..graph.size()).rev().collect();
    let mut left = graph.size();
    while left > 2 {
        let pair = match unchecked.pop() {
            // A vertex can join the side to which half its flow goes, and no cut gains by that.
            Some(vertex) => {
                let half = graph.degree(vertex) / 2.0 - EPSILON;
                graph.links[vertex].iter().find(|&&(_, flow)| flow >= half).map(|&(other, _)| [vertex, other])
            }
            None => Some(last_of_ordering(&graph, &mut found)),
        };
        let Some(mut pair) = pair else { continue };
        pair.sort_by_key(|&vertex| graph.members[vertex].len());
        let ([gone, kept], before) = (pair, pair.map(|vertex| graph.degree(vertex)));
        unchecked.extend(graph.links[gone].iter().map(|&(other, _)| other).chain([kept]));
        graph.merge(kept, gone);
        left -= 1;
        let degree = graph.degree(kept);
        if degree < before[0].min(before[1]).min(2.0) - Tuning::MIN_VIOLATION {
            found.push((graph.set_of([kept].into_iter()), 2.0 - degree));
        }
    }
    found
}

/// Orders the vertices so that each has the most flow to those before it, and notes the worst cut on the way. No cut
/// between the last two is lighter than that around the last.
fn last_of_ordering(graph: &Support, found: &mut Vec<(Set, f64)>) -> [usize; 2] {
    let alive = (0..graph.size()).filter(|&vertex| !graph.members[vertex].is_empty());
    let mut queue: BinaryHeap<_> = alive.map(|vertex| (OrderedFloat(0.0), vertex)).collect();
    let (mut pulls, mut order, count) = (vec![0.0; graph.size()], Vec::new(), queue.len());
    let (mut border, mut lightest) = (0.0, (2.0 - Tuning::MIN_VIOLATION, 0));
    while let Some((pull, vertex)) = queue.pop() {
        if pull.0 != pulls[vertex] {
            continue;
        }
        pulls[vertex] = f64::NEG_INFINITY;
        order.push(vertex);
        border += graph.degree(vertex) - 2.0 * pull.0;
        // A single vertex was noted when it came about.
        if border < lightest.0 && (2..count - 1).contains(&order.len()) {
            lightest = (border, order.len());
        }
        for &(other, flow) in &graph.links[vertex] {
            pulls[other] += flow;
            queue.extend((pulls[other] > 0.0).then_some((OrderedFloat(pulls[other]), other)));
        }
    }
    found.extend((lightest.1 > 0).then(|| (graph.set_of(order[..lightest.1].iter().copied()), 2.0 - lightest.0)));
    [order[count - 2], order[count - 1]]
}

/// Violated stretches of the tour by which the ports of an unshrunk `graph` are numbered. They anticipate those that the
/// next solutions would violate.
pub fn intervals(graph: &Support) -> Vec<(Set, f64)> {
    // For each end, the flow across the border of the stretch from `start` to it.
    let (mut borders, mut found) = (vec![0.0; graph.size()], Vec::new());
    for start in (1..graph.size()).rev() {
        borders[start..].iter_mut().for_each(|border| *border += 2.0);
        for &(other, flow) in graph.links[start].iter().filter(|&&(other, _)| other > start) {
            borders[other..].iter_mut().for_each(|border| *border -= 2.0 * flow);
        }
        let lightest = (start..graph.size())
            .fold(start, |best, end| if borders[end] < borders[best] - EPSILON { end } else { best });
        // A stretch that starts inside a path of whole edges is a variant of the next.
        let is_new = graph.links[start].iter().all(|&(other, flow)| other != start + 1 || flow < 1.0 - EPSILON)
            || graph.links[start].iter().all(|&(other, flow)| other != start - 1 || flow < 1.0 - EPSILON);
        if is_new && borders[lightest] < 2.0 - Tuning::MIN_VIOLATION {
            found.push((graph.set_of(start..=lightest), 2.0 - borders[lightest]));
        }
    }
    found
}
