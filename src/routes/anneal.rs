//! The search's main loop: kick, or ruin and recreate; descend; and keep the result or not as the temperature has it.

use rand::Rng;
use rand::seq::SliceRandom;

use super::descent::Descent;
use super::instance::Instance;
use super::kick::kick;
use super::neighbours::Neighbours;
use super::plan::Plan;
use super::prices::{Prices, Pricing, Value};
use super::recreate::Recreation;
use super::ruin::Ruin;
use super::rules::Rule;
use crate::circuit::splices::Move;
use crate::control::{Budget, Interrupt, Random};

/// The steps between two looks at the budget, and between two changes of the prices.
const BATCH: u32 = 32;
/// What a step is charged, in rounds.
const STEP_ROUNDS: f64 = 0.5;
/// The most moves in the descent of one step.
const MAX_MOVES: usize = 200;
/// The share of the steps on one tour that are kicks, and the same for directed weights with no rule but an order.
const KICK_SHARE: f64 = 0.4;
const DIRECTED_KICK_SHARE: f64 = 0.7;
/// The share of the recreations that a descent follows under an order: while it is hot, and for pairs always.
const DESCENT_SHARE: f64 = 0.3;

/// The share of the steps in which scores count for more.
const EAGER_SHARE: f64 = 0.2;
/// So many stops of the first plan are inserted with care, however short the time.
const CAREFUL_STOPS: usize = 2000;

/// What all members of a search share.
pub struct Task<'a, R> {
    pub instance: &'a Instance,
    pub rule: &'a R,
    pub neighbours: &'a Neighbours,
    /// In debug builds: says whether the rules' own check agrees with a route's summary.
    pub audit: &'a (dyn Fn(&[u32], bool) -> bool + Sync),
}

impl<R> Task<'_, R> {
    /// Whether there are pairs, and runs are worth turning round.
    pub fn has_two_way_pairs(&self) -> bool {
        self.neighbours.are_two_way() && !self.instance.order.is_free()
    }
}

/// Routes that keep every rule.
#[derive(Debug, Clone)]
pub struct Found {
    pub routes: Vec<Vec<u32>>,
    pub value: Value,
}

/// One plan under annealing, and the best that it has been.
pub struct Member<'a, R: Rule> {
    task: &'a Task<'a, R>,
    pub plan: Plan<'a, R>,
    pub best: Option<Found>,
    /// The routes that may differ from the best's.
    changed: Vec<u32>,
    random: Random,
    ruin: Ruin,
    recreation: Recreation,
    descent: Descent,
}

impl<'a, R: Rule> Member<'a, R> {
    /// Starts from `routes`, with the stops that those lack inserted.
    pub fn new(
        task: &'a Task<'a, R>,
        routes: &[Vec<u32>],
        prices: Prices,
        random: Random,
        budget: &mut Budget,
    ) -> Self {
        let Task { instance, rule, .. } = *task;
        let mut member = Self {
            task,
            plan: Plan::new(instance, rule, routes, prices),
            best: None,
            changed: (0..instance.vehicles).collect(),
            random,
            ruin: Ruin::default(),
            recreation: Recreation::new(instance.stops),
            descent: Descent::new(instance.stops, instance.usual_weight),
        };
        member.complete(budget);
        member
    }

    /// Goes on from a new first plan.
    pub fn start_anew(&mut self, prices: Prices, budget: &mut Budget) {
        self.replace_plan(&[], prices);
        self.complete(budget);
    }

    /// Inserts the stops that are on no route, and descends. If the budget runs out, the rest is appended.
    fn complete(&mut self, budget: &mut Budget) {
        let (&Task { instance, rule, neighbours, .. }, price) = (self.task, self.plan.prices.score);
        let mut stops: Vec<u32> = (0..instance.stops).filter(|&stop| !self.plan.serves(stop)).collect();
        stops.shuffle(&mut self.random);
        // What must be served comes first, and of that what is due first.
        stops.sort_by(|&a, &b| {
            instance
                .score(a)
                .is_finite()
                .cmp(&instance.score(b).is_finite())
                .then(rule.deadline(a).total_cmp(&rule.deadline(b)))
        });
        for (index, &stop) in stops.iter().enumerate() {
            if index < CAREFUL_STOPS || !budget.interrupt.is_due() {
                self.recreation.insert(&mut self.plan, neighbours, stop, price, &mut self.random);
            } else if instance.score(stop).is_infinite() && !self.plan.serves(stop) {
                for &stop in instance.order.group(stop) {
                    let after = self.plan.splices().predecessor(self.plan.splices().ends(0)[1]);
                    self.plan.apply(Move::Insert { after, stop });
                }
            }
        }
        self.commit();
        for stops in stops.chunks(MAX_MOVES).take_while(|_| !budget.interrupt.is_due()) {
            stops.iter().for_each(|&stop| self.descent.wake(stop));
            self.descent.descend(&mut self.plan, neighbours, 4 * MAX_MOVES, true, budget.interrupt);
            self.commit();
        }
        budget.charge(0.1 * f64::from(instance.stops));
    }

    /// Goes on from other routes.
    pub fn move_to(&mut self, routes: &[Vec<u32>], prices: Prices) {
        self.replace_plan(routes, prices);
        self.commit();
    }

    fn replace_plan(&mut self, routes: &[Vec<u32>], prices: Prices) {
        self.plan = Plan::new(self.task.instance, self.task.rule, routes, prices);
        self.changed = (0..self.task.instance.vehicles).collect();
    }

    /// The routes as they are.
    pub fn routes(&self) -> Vec<Vec<u32>> {
        (0..self.task.instance.vehicles).map(|route| self.plan.splices().stops(route).collect()).collect()
    }

    /// Spends the budget at one temperature. Without `pricing` the prices stay.
    pub fn anneal(&mut self, temperature: f64, is_hot: bool, pricing: Option<&Pricing>, budget: &mut Budget) {
        let instance = self.task.instance;
        let descent_share =
            if self.task.has_two_way_pairs() || (is_hot && !instance.order.is_free()) { DESCENT_SHARE } else { 1.0 };
        while !budget.is_spent() {
            let mut feasible = 0;
            for _ in (0..BATCH).take_while(|_| !instance.is_interrupted(budget.interrupt)) {
                let threshold = -temperature * (1.0 - self.random.random::<f64>()).ln();
                if self.step(descent_share, is_hot, budget.interrupt).cost(self.plan.prices) <= threshold {
                    self.commit()
                } else {
                    self.plan.roll_back()
                }
                feasible += u32::from(self.plan.value().excess == 0.0);
            }
            pricing
                .into_iter()
                .for_each(|pricing| pricing.steer(&mut self.plan.prices, f64::from(feasible) / f64::from(BATCH)));
            budget.charge(STEP_ROUNDS * f64::from(BATCH));
        }
    }

    /// What some steps that make the plan worse cost, ascending. Those that make it better are kept.
    pub fn setbacks(&mut self, steps: usize, budget: &mut Budget) -> Vec<f64> {
        let mut setbacks = Vec::new();
        for _ in (0..steps).take_while(|_| !budget.interrupt.is_due()) {
            let change = self.step(1.0, true, budget.interrupt);
            let cost = change.cost(self.plan.prices);
            if cost <= 0.0 {
                self.commit()
            } else {
                self.plan.roll_back()
            }
            setbacks.extend(
                (cost > 1e-9 * self.task.instance.usual_weight && change.length < self.task.instance.missing / 2.0)
                    .then_some(cost),
            );
        }
        budget.charge(STEP_ROUNDS * steps as f64);
        setbacks.sort_unstable_by(f64::total_cmp);
        setbacks
    }

    /// Changes the plan, and says by how much. This share of the recreations has a descent.
    #[inline(always)]
    fn step(&mut self, descent_share: f64, is_hot: bool, interrupt: Interrupt) -> Value {
        let Task { instance, neighbours, .. } = *self.task;
        let kick_share = if R::IS_NONE && !neighbours.are_two_way() { DIRECTED_KICK_SHARE } else { KICK_SHARE };
        if instance.is_one_tour() && self.random.random_bool(kick_share) {
            kick(&mut self.plan, neighbours, &mut self.random)
                .into_iter()
                .for_each(|steps| self.descent.wake_after_kick(steps));
            self.descent.descend(&mut self.plan, neighbours, MAX_MOVES, false, interrupt);
            return self.plan.change();
        }
        let descends = self.random.random_bool(descent_share);
        self.ruin_and_recreate(descends, is_hot, interrupt)
    }

    fn ruin_and_recreate(&mut self, descends: bool, is_hot: bool, interrupt: Interrupt) -> Value {
        let Task { instance, rule, neighbours, .. } = *self.task;
        let Self { plan, random, ruin, recreation, descent, .. } = self;
        ruin.ruin(plan, neighbours, is_hot, random);
        ruin.removed.shuffle(random);
        let mut sort_by = |key: &dyn Fn(u32) -> f64| ruin.removed.sort_unstable_by(|&a, &b| key(a).total_cmp(&key(b)));
        match random.random_range(0..8) {
            0 => sort_by(&|stop| -instance.weights.get(instance.stops, stop)),
            1 if !instance.scores.is_empty() => sort_by(&|stop| -instance.score(stop)),
            2 if !R::IS_NONE => sort_by(&|stop| rule.deadline(stop)),
            _ => {}
        }
        // Stops that are worth a visit only together get their chance when scores count for more than they are worth.
        let eagerness = match random.random::<f64>() / EAGER_SHARE {
            ..0.05 => 1e30,
            share => 1.0 / share.min(1.0),
        };
        for &stop in &ruin.removed {
            recreation.insert(plan, neighbours, stop, eagerness * plan.prices.score, random);
        }
        if plan.change().length != 0.0 && descends {
            ruin.beside_gaps.iter().chain(&ruin.removed).for_each(|&stop| descent.wake(stop));
            descent.descend(plan, neighbours, MAX_MOVES, false, interrupt);
        }

        self.plan.change()
    }

    fn commit(&mut self) {
        let known = self.changed.len();
        self.plan.commit(&mut self.changed);
        for &route in self.changed[known..].iter().filter(|_| cfg!(debug_assertions)) {
            let ((length, is_broken), measured) = (self.plan.summary(route), self.plan.measured(route));
            let stops: Vec<u32> = self.plan.splices().stops(route).collect();
            assert!(
                length == measured && (self.task.audit)(&stops, is_broken),
                "{stops:?}: {length}, {measured}, {is_broken}"
            );
        }
        if self.changed.len() > 4 * self.task.instance.vehicles as usize {
            self.changed.sort_unstable();
            self.changed.dedup();
        }
        let value = self.plan.value();
        if value.excess == 0.0 && self.best.as_ref().is_none_or(|best| value.beats(best.value)) {
            let best = self
                .best
                .get_or_insert_with(|| Found { routes: vec![Vec::new(); self.task.instance.vehicles as usize], value });
            self.changed.sort_unstable();
            self.changed.dedup();
            for route in self.changed.drain(..) {
                best.routes[route as usize].clear();
                best.routes[route as usize].extend(self.plan.splices().stops(route));
            }
            best.value = value;
        }
    }
}
