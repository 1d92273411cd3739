//! Random moves of runs that are too long to be ruined and recreated: a 3-cycle on one route, or a transposition of two.

use rand::seq::IndexedRandom;

use super::neighbours::Neighbours;
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::{Move, Run};
use crate::control::Random;

/// The neighbours from which two of the three new steps are drawn.
const BREADTH: usize = 6;
const TRIES: usize = 20;

/// Makes an admissible 3-cycle at `first`, whatever that costs, and returns the steps that it has cut.
pub fn kick<R: Rule>(
    plan: &mut Plan<R>,
    neighbours: &Neighbours,
    first: u32,
    random: &mut Random,
) -> Option<[[u32; 2]; 3]> {
    let (instance, splices) = (plan.instance, plan.splices());

    let mut cut_before_a_neighbour = |stop: u32| {
        let neighbour =
            neighbours.of(Some(stop).filter(|&stop| stop < instance.stops)?, true, BREADTH).choose(random)?;
        (splices.route(neighbour.stop) == splices.route(first)).then(|| splices.predecessor(neighbour.stop))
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

/// Has two routes exchange their tails after these vertices. If `turns`, the second is first turned round, and its cut is
/// then another vertex.
pub fn exchange_tails<R: Rule>(plan: &mut Plan<R>, cuts: &mut [u32; 2], turns: bool) {
    let splices = plan.splices();
    let ([start, end], next) = (splices.ends(splices.route(cuts[1])), splices.successor(cuts[1]));
    if let Some(last) = Some(splices.predecessor(end)).filter(|&last| turns && last != start) {
        plan.apply(Move::Rotation([start, last]));
        cuts[1] = if next == end { start } else { next };
    }
    plan.apply(Move::Transposition(*cuts));
}
