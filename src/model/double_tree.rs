//! A first tour of the stops of a network, without a look at all their legs: round a minimum spanning tree of the stops.
//! Without directions it is at most twice as long as the shortest, and in a tree it is the shortest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::voronoi::Voronoi;
use crate::problem::dijkstra::Arcs;
use crate::problem::{Ends, NONE, Network};

/// The stops in the order in which a walk round the tree first meets them, between `ends`.
pub fn tour(network: &Network, cells: &Voronoi, ends: Ends) -> Vec<u32> {
    let (mut tour, last) = (Vec::with_capacity(network.stops.len()), ends.last.filter(|_| ends.open));
    let (children, mut waiting) = forest(network, cells, ends.first.unwrap_or(0));
    waiting.reverse();
    while let Some(stop) = waiting.pop() {
        tour.extend(Some(stop).filter(|_| Some(stop) != last));
        waiting.extend(children[stop as usize].iter().rev());
    }
    tour.extend(last);
    tour
}

/// The children of each stop, and the roots. Only arcs between cells count (Mehlhorn 1988), and Prim's method takes them.
fn forest(network: &Network, cells: &Voronoi, first: u32) -> (Vec<Vec<u32>>, Vec<u32>) {
    let (mut children, mut roots) = (vec![Vec::new(); network.stops.len()], Vec::new());
    let (mut is_in_tree, mut queue) = (vec![false; network.stops.len()], BinaryHeap::new());
    // For each node, the bits of the least length at which it was offered.
    let mut offers = vec![u64::MAX; network.roads.size];
    for root in std::iter::once(first).chain(0..network.stops.len() as u32) {
        queue.extend((!is_in_tree[root as usize]).then_some(Reverse((0, network.stops[root as usize], NONE))));
        while let Some(Reverse((bits, node, parent))) = queue.pop() {
            if parent != NONE && bits > offers[node as usize] {
                continue;
            }
            let stop = cells.owner(node);
            offers[node as usize] = 0;
            if !std::mem::replace(&mut is_in_tree[stop as usize], true) {
                children.get_mut(parent as usize).unwrap_or(&mut roots).push(stop);
                queue.extend((node != network.stops[stop as usize]).then_some(Reverse((
                    0,
                    network.stops[stop as usize],
                    stop,
                ))));
            }
            network.roads.for_each_arc(node, |head, weight| {
                let bits = if cells.owner(head) == stop { 0 } else { cells.across((node, head), weight).to_bits() };
                if bits < offers[head as usize] {
                    offers[head as usize] = bits;
                    queue.push(Reverse((bits, head, stop)));
                }
            });
        }
    }
    (children, roots)
}
