//! The nodes of a network, each in the cell of the stop from which it is reached soonest.

use crate::problem::dijkstra::Dijkstra;
use crate::problem::{NONE, Network};

/// The cells of all stops.
#[derive(Debug)]
pub struct Voronoi {
    owners: Vec<u32>,
    search: Dijkstra,
}

impl Voronoi {
    /// By one search from all stops.
    pub fn new(network: &Network) -> Self {
        let Network { roads, stops, .. } = network;
        let (mut owners, mut search) = (stop_numbers(roads.size, stops), Dijkstra::new(roads.size));
        search.run(roads, stops, f64::MAX, |node, _, before| {
            if before != NONE {
                owners[node as usize] = owners[before as usize];
            }
            true
        });
        Self { owners, search }
    }

    /// The stop whose cell holds `node`; `NONE` if no stop reaches it.
    pub fn owner(&self, node: u32) -> u32 {
        self.owners[node as usize]
    }

    /// The way from stop to stop over an arc between their cells. With one-way roads that is an estimate.
    pub fn across(&self, (tail, head): (u32, u32), weight: f64) -> f64 {
        self.search.distance(tail) + weight + self.search.distance(head)
    }
}

/// For each of `size` nodes its place among `stops`, if it has one.
pub fn stop_numbers(size: usize, stops: &[u32]) -> Vec<u32> {
    let mut numbers = vec![NONE; size];
    (0..).zip(stops).for_each(|(number, &stop)| numbers[stop as usize] = number);
    numbers
}
