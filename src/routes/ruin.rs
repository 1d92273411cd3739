//! Takes a few strings of stops off the routes around one stop (Christiaens and Vanden Berghe 2020).

use rand::Rng;

use super::neighbours::{Neighbours, WIDTH};
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::Move;
use crate::control::Random;

/// The most strings, and the most stops in one. Under an order of directed steps, more are seldom put back
/// well enough once it is cold.
const STRINGS: [u32; 2] = [3, 10];
const ORDERED_STRINGS: [u32; 2] = [2, 6];
/// The most stops on no route that are offered a place.
const MAX_OFFERED: usize = 12;
/// A group of up to so many stops is always removed whole.
const SMALL_GROUP: usize = 6;

/// The stops that are to be put back, and those beside the gaps that they have left.
#[derive(Debug, Default)]
pub struct Ruin {
    pub removed: Vec<u32>,
    pub beside_gaps: Vec<u32>,
}

impl Ruin {
    /// Removes strings near a random stop. Stops near it that are on no route join those to be put back.
    pub fn ruin<R: Rule>(&mut self, plan: &mut Plan<R>, neighbours: &Neighbours, is_hot: bool, random: &mut Random) {
        self.removed.clear();
        self.beside_gaps.clear();
        let instance = plan.instance;
        let seed = random.random_range(0..instance.stops);
        let [strings, longest] =
            if (is_hot && instance.order.has_chains) || instance.order.is_free() || neighbours.are_two_way() {
                STRINGS
            } else {
                ORDERED_STRINGS
            };
        let mut strings = random.random_range(1..=strings);
        let near = neighbours.of(seed, random.random(), WIDTH).iter().map(|neighbour| neighbour.stop);
        let near = std::iter::once(seed).chain(near);
        if !instance.scores.is_empty() {
            self.removed
                .extend(near.clone().filter(|&stop| !plan.serves(stop)).take(random.random_range(1..=MAX_OFFERED)));
        }

        for stop in near {
            let splices = plan.splices();
            if strings == 0 || !plan.serves(stop) || self.beside_gaps.contains(&stop) {
                continue;
            }
            let count = random.random_range(1..=longest.min(plan.size(splices.route(stop))));
            let back = |&at: &u32| Some(splices.predecessor(at)).filter(|&before| before < instance.stops);
            let mut at = std::iter::successors(Some(stop), back)
                .take(random.random_range(1..=count as usize))
                .last()
                .unwrap_or(stop);
            for _ in 0..count {
                let next = plan.splices().successor(at);
                self.remove(plan, at);
                at = next;
                if at >= instance.stops {
                    break;
                }
            }
            self.beside_gaps.extend([plan.splices().predecessor(at), at]);
            strings -= 1;
        }
        for index in (0..self.removed.len()).filter(|_| !instance.order.is_free()) {
            let group = instance.order.group(self.removed[index]);
            // A large group changes its route, or is left out, only now and then.
            if group.len() <= SMALL_GROUP
                || (!instance.is_one_tour() && random.random_ratio(1, (group.len() * group.len()).min(1 << 30) as u32))
            {
                for &stop in group {
                    if plan.serves(stop) {
                        self.beside_gaps.extend([false, true].map(|after| plan.splices().beside(stop, after)));
                        self.remove(plan, stop);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn remove<R: Rule>(&mut self, plan: &mut Plan<R>, stop: u32) {
        plan.apply(Move::Remove(stop));
        self.removed.push(stop);
    }
}
