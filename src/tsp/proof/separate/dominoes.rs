//! Dominoes: pairs of disjoint sets. A tour crosses from one to the other, and out of the two, three times or more.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rand::Rng;
use rustc_hash::FxHashSet;

use super::support::Support;
use crate::control::Random;
use crate::tsp::proof::ports::Port;
use crate::tsp::tuning::Tuning;

/// A domino on the vertices of a [`Support`].
#[derive(Debug)]
pub struct Domino {
    pub halves: [Vec<Port>; 2],
    /// By how much the fractional tour crosses more than three times.
    pub slack: f64,
}

/// Dominoes with little slack: neighbours in some random clusterings, which keep each cluster's border light.
pub fn nearly_tight(graph: &Support, random: &mut Random) -> Vec<Domino> {
    let names: Vec<u64> = (0..graph.size()).map(|_| random.random()).collect();
    let (mut dominoes, mut seen) = (Vec::new(), FxHashSet::default());
    for _ in 0..Tuning::CLUSTERINGS {
        let members = (0..graph.size()).map(|vertex| vec![vertex as Port]).collect();
        let (mut clusters, mut names) = (Support { links: graph.links.clone(), members }, names.clone());
        let mut borders: Vec<f64> = (0..graph.size()).map(|vertex| graph.degree(vertex)).collect();
        // Each pair comes with the members that it had, to show whether it is out of date.
        let (mut queue, mut new) = (BinaryHeap::new(), Vec::from_iter(0..graph.size()));
        while let Some(&last) = new.last() {
            for a in new.drain(..) {
                for &(b, flow) in clusters.links[a].iter().filter(|&&(b, _)| b > a || a == last) {
                    let halves = [&clusters.members[a], &clusters.members[b]];
                    let (size, border) = (halves[0].len() + halves[1].len(), borders[a] + borders[b] - 2.0 * flow);
                    let slack = border + flow - 3.0;
                    if 2 * size > graph.size() + 4 {
                        continue;
                    }
                    if slack < Tuning::DOMINO_SLACK && seen.insert((names[a].min(names[b]), names[a].max(names[b]))) {
                        dominoes.push(Domino { halves: halves.map(Vec::clone), slack });
                    }
                    let key = border + Tuning::BORDER_NOISE * random.random::<f64>();
                    queue.extend((border < Tuning::MAX_BORDER).then_some(Reverse((OrderedFloat(key), a, b, size))));
                }
            }
            while let Some(Reverse((_, a, b, size))) = queue.pop() {
                let sizes = [a, b].map(|cluster| clusters.members[cluster].len());
                if !sizes.contains(&0) && sizes[0] + sizes[1] == size {
                    let (kept, gone) = if sizes[0] < sizes[1] { (b, a) } else { (a, b) };
                    clusters.merge(kept, gone);
                    (borders[kept], names[kept]) = (clusters.degree(kept), names[a] ^ names[b]);
                    new.push(kept);
                    break;
                }
            }
        }
    }
    dominoes
}
