//! A random admissible 3-cycle. It reverses nothing, and moves a run too long to be ruined and recreated.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::neighbours::Neighbours;
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::{Move, Run};
use crate::control::Random;

/// The neighbours from which two of the three new steps are drawn.
const BREADTH: usize = 6;
const TRIES: usize = 20;

/// Kicks the one route through all stops, whatever that costs, and returns the steps that it has cut.
pub fn kick<R: Rule>(plan: &mut Plan<R>, neighbours: &Neighbours, random: &mut Random) -> Option<[[u32; 2]; 3]> {
    let (instance, splices) = (plan.instance, plan.splices());
    let first = random.random_range(0..instance.stops);
    let mut cut_before_a_neighbour = |stop: u32| {
        let neighbour =
            neighbours.of(Some(stop).filter(|&stop| stop < instance.stops)?, true, BREADTH).choose(random)?;
        Some(splices.predecessor(neighbour.stop))
    };
    let cuts = (0..TRIES).find_map(|_| {
        let second = cut_before_a_neighbour(first)?;
        let mut cuts = [first, second, cut_before_a_neighbour(second)?];
        // The 3-cycle is admissible if its vertices follow each other round the route.
        let start = (0..3).min_by_key(|&index| splices.ordinal(cuts[index]))?;
        cuts.rotate_left(start);
        let is_admissible = cuts.is_sorted_by(|&a, &b| splices.ordinal(a) < splices.ordinal(b));
        let run = |index: usize| Run::new(splices.successor(cuts[index]), cuts[index + 1]);
        (is_admissible && instance.order.allows_swap(splices, run(0), run(1))).then_some(cuts)
    })?;
    let steps = cuts.map(|cut| [cut, splices.successor(cut)]);
    plan.apply(Move::ThreeCycle(cuts));
    Some(steps)
}
