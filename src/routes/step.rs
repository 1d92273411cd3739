//! One step of the search around one stop: a kick, or a ruin and a recreation; and perhaps a descent.

use rand::Rng;
use rand::seq::SliceRandom;

use super::descent::Descent;
use super::kick::{exchange_tails, kick};
use super::plan::Plan;
use super::recreate::Recreation;
use super::ruin::{Extent, Ruin};
use super::rules::Rule;
use super::task::Task;
use crate::control::{Interrupt, Random};

/// The most moves in the descent of one step.
pub const MAX_MOVES: usize = 200;
/// What a step is charged, in rounds: one that refines a tour, and one between routes.
const TOUR_ROUNDS: f64 = 0.5;
const SPREAD_ROUNDS: f64 = 0.2;
/// Among several routes, the share of the steps that refine one as a tour grows with the square of its stops, over this.
const LONG_ROUTE: f64 = 300.0;
/// It also grows with its part of all stops, by this factor.
const OWN_SHARE: f64 = 0.6;
/// The least and the most of that share.
const TOUR_SHARES: [f64; 2] = [0.03, 0.7];
/// The share of the steps on a tour that are kicks, and the same for directed weights with no rule but an order.
const KICK_SHARE: f64 = 0.4;
const DIRECTED_KICK_SHARE: f64 = 0.7;
/// The share of the recreations that a descent follows under an order: while it is hot, and for pairs always.
const DESCENT_SHARE: f64 = 0.3;
/// The share of the steps in which scores count for more.
const EAGER_SHARE: f64 = 0.2;
/// The share of the ruins of several routes after which two exchange their tails.
const TAILS_SHARE: f64 = 0.2;
/// The most strings on a tour, and the most stops in one. Under an order of directed steps, more are seldom put back
/// well enough once it is cold.
const STRINGS: [u32; 2] = [3, 10];
const ORDERED_STRINGS: [u32; 2] = [2, 6];
/// On several routes: the most stops in a string, and the range of the number of strings. That grows by the last of these
/// for each stop by which the routes are too short for the longest.
const LONGEST_SPREAD: u32 = 7;
const SPREAD_STRINGS: [f64; 3] = [2.0, 4.2, 0.3];

/// Where a step is made, and how.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub seed: u32,
    /// It will be taken back if it costs more.
    pub threshold: f64,
    pub is_hot: bool,
}

/// What makes steps.
pub struct Stepper<'a, R> {
    task: &'a Task<'a, R>,
    pub random: Random,
    ruin: Ruin,
    pub recreation: Recreation<'a>,
    pub descent: Descent,
    keys: Vec<(f32, u32)>,
    /// The work that is not yet paid for.
    pub rounds: f64,
}

impl<'a, R: Rule> Stepper<'a, R> {
    pub fn new(task: &'a Task<'a, R>, random: Random) -> Self {
        let Task { instance, neighbours, .. } = *task;
        Self {
            task,
            random,
            ruin: Ruin::default(),
            recreation: Recreation::new(instance.stops, neighbours),
            descent: Descent::new(instance.stops, instance.usual_weight),
            keys: Vec::new(),
            rounds: 0.0,
        }
    }

    /// Changes the plan, and says what that costs. That is infinite if the step was given up.
    pub fn step(&mut self, plan: &mut Plan<R>, step: Step, interrupt: Interrupt) -> f64 {
        let Task { instance, neighbours, .. } = *self.task;
        let size = if plan.serves(step.seed) { plan.size(plan.splices().route(step.seed)) } else { 1 };
        let tour_share =
            (f64::from(size) / LONG_ROUTE).powi(2) + f64::from(size) / f64::from(instance.stops) * OWN_SHARE;
        let tour_share = tour_share.clamp(TOUR_SHARES[0], TOUR_SHARES[1]);
        let is_spread = instance.vehicles > 1 && self.random.random::<f64>() >= tour_share;
        self.rounds += if is_spread { SPREAD_ROUNDS } else { TOUR_ROUNDS };

        let kick_share = if R::IS_NONE && !neighbours.are_two_way() { DIRECTED_KICK_SHARE } else { KICK_SHARE };
        if !is_spread && instance.scores.is_empty() && self.random.random_bool(kick_share) {
            let steps = kick(plan, neighbours, step.seed, &mut self.random);
            steps.into_iter().for_each(|steps| self.descent.wake_after_kick(steps));
        } else {
            self.ruin(plan, step, is_spread.then_some(size));
            // Putting a stop back hardly ever saves anything, unless it has a score or a descent follows.
            let may_give_up = is_spread && instance.scores.is_empty();
            let room = if may_give_up { step.threshold - plan.cost() } else { f64::INFINITY };
            if !self.recreate(plan, room) {
                return f64::INFINITY;
            }
            let is_sparing = self.task.has_two_way_pairs() || (step.is_hot && !instance.order.is_free());
            if !is_spread && (!is_sparing || self.random.random_bool(DESCENT_SHARE)) && plan.change().length != 0.0 {
                self.ruin
                    .gaps
                    .as_flattened()
                    .iter()
                    .chain(&self.ruin.removed)
                    .for_each(|&stop| self.descent.wake(stop));
            }
        }
        if !is_spread {
            self.descent.descend(plan, neighbours, MAX_MOVES, false, interrupt);
        }
        plan.cost()
    }

    /// `spread` has the size of the seed's route, if the strings are to be from several routes.
    fn ruin(&mut self, plan: &mut Plan<R>, step: Step, spread: Option<u32>) {
        let (&Task { instance, neighbours, .. }, random) = (self.task, &mut self.random);
        let extent = if let Some(size) = spread {
            let (longest, [fewest, most, more]) = (LONGEST_SPREAD.min(size + 2), SPREAD_STRINGS);
            let most = most + more * f64::from(LONGEST_SPREAD - longest);
            Extent { strings: random.random_range(fewest..most) as u32, longest, is_spread: true }
        } else {
            let is_loose =
                (step.is_hot && instance.order.has_chains) || instance.order.is_free() || neighbours.are_two_way();
            let [strings, longest] = if is_loose { STRINGS } else { ORDERED_STRINGS };
            Extent { strings: random.random_range(1..=strings), longest, is_spread: false }
        };
        self.ruin.ruin(plan, neighbours, step.seed, extent, random);

        let gaps = &mut self.recreation.gaps;
        gaps.clear();
        gaps.extend(self.ruin.gaps.iter().take(extent.strings as usize).map(|gap| gap[0]));
        if !extent.is_spread {
            // A route with room may be far away.
            gaps.extend((instance.vehicles > 1).then(|| random.random_range(0..instance.stops)));
        } else if instance.order.is_free() && random.random_bool(TAILS_SHARE) {
            // With balance, a route is cut in two for a vehicle that has none.
            let idle = plan
                .idle_route()
                .filter(|&route| instance.is_balanced && !plan.is_touched(plan.splices().ends(route)[0]));
            idle.into_iter().for_each(|route| gaps.insert(gaps.len().min(1), plan.splices().ends(route)[0]));
            if let Some(cuts) = gaps.first_chunk_mut() {
                exchange_tails(plan, cuts, neighbours.are_two_way() && random.random());
            }
        }
    }

    /// Puts the removed stops back, in one of several orders. Gives up once they have cost more than `room`.
    fn recreate(&mut self, plan: &mut Plan<R>, mut room: f64) -> bool {
        let Task { instance, rule, .. } = *self.task;
        self.ruin.removed.shuffle(&mut self.random);
        let from_depot = |stop: u32| instance.weights.get(instance.stops, stop);
        match self.random.random_range(0..if instance.vehicles == 1 { 8 } else { 13 }) {
            0 | 8 => self.sort_by(|stop| -from_depot(stop)),
            1 if !instance.scores.is_empty() => self.sort_by(|stop| -instance.score(stop)),
            2 if !R::IS_NONE => self.sort_by(|stop| rule.deadline(stop)),
            9 => self.sort_by(from_depot),
            10.. => self.sort_by(|stop| -instance.demand.of(stop)),
            _ => {}
        }
        // Stops that are worth a visit only together get their chance when scores count for more than they are worth.
        let eagerness = match self.random.random::<f64>() / EAGER_SHARE {
            ..0.05 => 1e30,
            share => 1.0 / share.min(1.0),
        };
        for &stop in &self.ruin.removed {
            let cost = self.recreation.insert(plan, stop, eagerness * plan.prices.score, room, &mut self.random);
            if cost >= room {
                return false;
            }
            room -= cost;
        }
        true
    }

    fn sort_by(&mut self, key: impl Fn(u32) -> f64) {
        self.keys.clear();
        self.keys.extend(self.ruin.removed.iter().map(|&stop| (key(stop) as f32, stop)));
        self.keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.ruin.removed.iter_mut().zip(&self.keys).for_each(|(stop, key)| *stop = key.1);
    }
}
