//! Takes a few strings of stops off the routes around one stop (Christiaens and Vanden Berghe 2020).

use rand::Rng;

use super::neighbours::{Neighbours, WIDTH};
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::Move;
use crate::control::Random;

/// The most stops on no route that are offered a place.
const MAX_OFFERED: usize = 12;
/// A group of up to so many stops is always removed whole.
const SMALL_GROUP: usize = 6;
/// The share of the strings that keep a run in their middle, on routes of up to so many stops.
const SPLIT_SHARE: f64 = 0.7;
const MAX_SPLIT_ROUTE: u32 = 100;

/// How much a ruin removes.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    pub strings: u32,
    /// The most stops in one.
    pub longest: u32,
    /// Whether each is from another route, and may be split.
    pub is_spread: bool,
}

/// The stops that are to be put back, and those beside the gaps that they have left.
#[derive(Debug, Default)]
pub struct Ruin {
    pub removed: Vec<u32>,
    /// For each string, the vertex before it and the one after it.
    pub gaps: Vec<[u32; 2]>,
}

impl Ruin {
    /// Removes strings near `seed`. Stops near it that are on no route join those to be put back.
    pub fn ruin<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        neighbours: &Neighbours,
        seed: u32,
        extent: Extent,
        random: &mut Random,
    ) {
        self.removed.clear();
        self.gaps.clear();
        let instance = plan.instance;
        let near = neighbours.of(seed, random.random(), WIDTH).iter().map(|neighbour| neighbour.stop);
        let near = std::iter::once(seed).chain(near);
        if !instance.scores.is_empty() {
            self.removed
                .extend(near.clone().filter(|&stop| !plan.serves(stop)).take(random.random_range(1..=MAX_OFFERED)));
        }
        for stop in near {
            let is_ruined = match extent.is_spread {
                true => plan.is_touched(stop),
                false => self.gaps.as_flattened().contains(&stop),
            };
            if plan.serves(stop) && !is_ruined {
                self.remove_string(plan, stop, extent, random);
                if self.gaps.len() == extent.strings as usize {
                    break;
                }
            }
        }
        for index in (0..self.removed.len()).filter(|_| !instance.order.is_free()) {
            let group = instance.order.group(self.removed[index]);
            // A large group changes its route, or is left out, only now and then.
            if group.len() <= SMALL_GROUP
                || (!instance.is_one_tour() && random.random_ratio(1, (group.len() * group.len()).min(1 << 30) as u32))
            {
                for &stop in group {
                    if plan.serves(stop) {
                        self.gaps.push([false, true].map(|after| plan.splices().beside(stop, after)));
                        self.remove(plan, stop);
                    }
                }
            }
        }
    }

    /// Removes a string that holds `stop`, or is split around it.
    fn remove_string<R: Rule>(&mut self, plan: &mut Plan<R>, stop: u32, extent: Extent, random: &mut Random) {
        let (splices, stops) = (plan.splices(), plan.instance.stops);
        let size = plan.size(splices.route(stop));
        let count = random.random_range(1..=extent.longest.min(size));
        let is_split =
            extent.is_spread && 1 < count && count < size && size <= MAX_SPLIT_ROUTE && random.random_bool(SPLIT_SHARE);
        let kept = if is_split { random.random_range(1..=size - count) } else { 0 };
        let (back, mut first, mut last) = (random.random_range(0..count + kept), stop, stop);
        for index in 1..count + kept {
            let (before, after) = (splices.predecessor(first), splices.successor(last));
            if (index <= back && before < stops) || after >= stops { first = before } else { last = after }
        }
        self.gaps.push([splices.predecessor(first), splices.successor(last)]);
        let from_front = if is_split { random.random_range(1..count) } else { count };
        for (mut at, count, forward) in [(first, from_front, true), (last, count - from_front, false)] {
            for _ in 0..count {
                let next = plan.splices().beside(at, forward);
                self.remove(plan, std::mem::replace(&mut at, next));
            }
        }
    }

    #[inline(always)]
    fn remove<R: Rule>(&mut self, plan: &mut Plan<R>, stop: u32) {
        plan.apply(Move::Remove(stop));
        self.removed.push(stop);
    }
}
