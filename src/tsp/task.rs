//! An instance together with the lists that the moves draw on.

use crate::problem::instance::Instance;
use crate::problem::neighbours::{Neighbours, WIDTH};

/// How many of a city's neighbours the descent tries. More find more moves, each more slowly.
const CANDIDATES: usize = 8;

/// The cities that a step from one city may lead to, lightest first, and the weights of those steps.
#[derive(Debug, Clone, Copy)]
pub struct Candidates {
    /// Padded with a weight that no gain exceeds.
    pub weights: [i64; CANDIDATES],
    pub cities: [u32; CANDIDATES],
}

/// Everything about an instance that the searches share and none changes.
#[derive(Debug)]
pub struct Task<'a> {
    pub instance: &'a Instance,
    pub neighbours: &'a Neighbours,
    candidates: Vec<Candidates>,
 pub pi: Vec<i64>,
}

impl<'a> Task<'a> {
    /// Weighs the first neighbours of every city.
    pub fn new(instance: &'a Instance, neighbours: &'a Neighbours, pi: Vec<i64>) -> Self {
        let k = knob!("K", 6.0) as usize;
        let of = |city: u32| {
            let mut list = [(i64::MAX / 4, city); WIDTH];
            let weighed = neighbours.of(city).take(k).map(|other| (instance.weight(city, other) + pi[city as usize] + pi[other as usize], other));
            list.iter_mut().zip(weighed).for_each(|(slot, candidate)| *slot = candidate);
            list.sort_by_key(|&(weight, _)| weight);
            Candidates { weights: std::array::from_fn(|slot| list[slot].0), cities: std::array::from_fn(|slot| list[slot].1) }
        };
        Self { instance, neighbours, candidates: (0..instance.size() as u32).map(of).collect(), pi }
    }

    #[inline(always)]
    pub fn weight(&self, a: u32, b: u32) -> i64 { self.instance.weight(a, b) + self.pi[a as usize] + self.pi[b as usize] }

    /// The number of cities.
    pub fn size(&self) -> usize {
        self.candidates.len()
    }

    /// The candidates of `city` that weigh less than `limit`, lightest first, with their weights.
    #[inline]
    pub fn candidates(&self, city: u32, limit: i64) -> impl Iterator<Item = (u32, i64)> + '_ {
        let list = &self.candidates[city as usize];
        list.cities.iter().copied().zip(list.weights.iter().copied()).take_while(move |&(_, weight)| weight < limit)
    }
}
