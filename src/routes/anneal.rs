//! The search's main loop: make a step, and keep it or not as the temperature has it.

use rand::Rng;
use rand::seq::SliceRandom;

use super::plan::Plan;
use super::prices::{BALANCE_HEAT, Prices, Pricing};
use super::rules::Rule;
use super::step::{MAX_MOVES, Step, Stepper};
use super::task::{Found, Task};
use crate::circuit::splices::Move;
use crate::control::{Budget, Random};
use crate::problem::loosened;

/// The steps between two looks at the budget, and between two changes of the prices.
const BATCH: u32 = 32;

/// So many stops of the first plan are inserted with care, however short the time.
const CAREFUL_STOPS: usize = 2000;
/// Seeds are drawn from so many stops that lie together in memory, and this window moves on with each step.
const WINDOW: usize = 500;
/// The share of the steps that start on a route which breaks a rule, if one of several does.
const REPAIR_SHARE: f64 = 0.2;
/// With balance and so many stops, half of the batches bear on the longest route alone. With more, fewer do.
const CAPPED_STOPS: u32 = 5;

/// The state of an anneal.
#[derive(Debug, Clone, Copy)]
pub struct Heat {
    pub temperature: f64,
    /// Whether it is early in the anneal.
    pub is_hot: bool,
    /// Whether the prices stay, at which no step breaks a rule.
    pub is_strict: bool,
}

/// One plan under annealing, and the best that it has been.
pub struct Member<'a, R: Rule> {
    task: &'a Task<'a, R>,
    pub plan: Plan<'a, R>,
    pub best: Option<Found>,
    /// The routes that may differ from the best's.
    changed: Vec<u32>,
    stepper: Stepper<'a, R>,
    /// The stops that it works on, ascending, and where the window of seeds starts among them.
    stops: Vec<u32>,
    window: usize,
    /// Whether a route outside its group broke a rule when it took the group.
    has_excess_elsewhere: bool,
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
            plan: Plan::new(instance, rule, routes, instance.vehicles, prices),
            best: None,
            changed: (0..instance.vehicles).collect(),
            stepper: Stepper::new(task, random),
            stops: (0..instance.stops).collect(),
            window: 0,
            has_excess_elsewhere: false,
        };
        member.complete(budget);
        member
    }

    /// Forgets its best, and goes on from `routes`, with the stops that those lack inserted.
    pub fn start_anew(&mut self, routes: &[Vec<u32>], prices: Prices, budget: &mut Budget) {
        self.replace_plan(routes, self.task.instance.vehicles, prices);
        self.best = None;
        self.complete(budget);
    }

    /// Inserts the stops that are on no route, and descends. If the budget runs out, the rest is appended.
    fn complete(&mut self, budget: &mut Budget) {
        let (&Task { instance, rule, neighbours, .. }, price) = (self.task, self.plan.prices.score);
        let mut stops: Vec<u32> = (0..instance.stops).filter(|&stop| !self.plan.serves(stop)).collect();
        stops.shuffle(&mut self.stepper.random);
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
                self.stepper.recreation.insert(&mut self.plan, stop, price, f64::INFINITY, &mut self.stepper.random);
            } else if instance.score(stop).is_infinite() && !self.plan.serves(stop) {
                for &stop in instance.order.group(stop) {
                    let after = self.plan.splices().predecessor(self.plan.splices().ends(0)[1]);
                    self.plan.apply(Move::Insert { after, stop });
                }
            }
        }
        self.commit();
        for stops in Vec::from_iter(0..instance.stops).chunks(MAX_MOVES).take_while(|_| !budget.interrupt.is_due()) {
            stops.iter().for_each(|&stop| self.stepper.descent.wake(stop));
            self.stepper.descent.descend(&mut self.plan, neighbours, 4 * MAX_MOVES, true, budget.interrupt);
            self.commit();
        }
        budget.charge(0.1 * f64::from(instance.stops));
    }

    /// Goes on from other routes.
    pub fn move_to(&mut self, routes: &[Vec<u32>]) {
        self.replace_plan(routes, self.task.instance.vehicles, self.plan.prices);
        self.commit();
    }

    /// Goes on from a group of routes, as if there were no other stops or vehicles, and forgets its best.
    ///
    /// Its prices still answer to the `excess` of all groups. Else those that keep the rules would hold the price down,
    /// and a single route could break them for good.
    pub fn take_group(&mut self, routes: &[Vec<u32>], excess: f64) {
        self.replace_plan(routes, routes.len() as u32, self.plan.prices);
        self.has_excess_elsewhere = excess > loosened(self.plan.value().excess);
        self.stops.retain(|&stop| self.plan.serves(stop));
        self.best = None;
        self.commit();
    }

    fn replace_plan(&mut self, routes: &[Vec<u32>], vehicles: u32, prices: Prices) {
        self.plan = Plan::new(self.task.instance, self.task.rule, routes, vehicles, prices);
        self.changed = (0..vehicles).collect();
        self.stops = (0..self.task.instance.stops).collect();
        self.has_excess_elsewhere = false;
    }

    /// Spends the budget at one temperature.
    pub fn anneal(&mut self, heat: Heat, pricing: &Pricing, budget: &mut Budget) {
        let Heat { is_hot, is_strict, .. } = heat;
        while !budget.is_spent() {
            let temperature =
                if self.task.instance.is_balanced { self.price_spans(heat, pricing) } else { heat.temperature };
            let mut broken = 0;
            for _ in (0..BATCH).take_while(|_| !self.task.instance.is_interrupted(budget.interrupt)) {
                let threshold = -temperature * (1.0 - self.stepper.random.random::<f64>()).ln();
                let step = Step { seed: self.seed(), threshold, is_hot };
                if self.stepper.step(&mut self.plan, step, budget.interrupt) <= threshold {
                    self.commit()
                } else {
                    self.plan.roll_back()
                }
                broken += u32::from(self.has_excess_elsewhere || self.plan.value().excess > 0.0);
            }
            if !is_strict {
                pricing.steer(&mut self.plan.prices, 1.0 - f64::from(broken) / f64::from(BATCH));
            }
            budget.charge(std::mem::take(&mut self.stepper.rounds));
        }
    }

    /// Sets the prices of spans for a batch, and returns its temperature.
    fn price_spans(&mut self, Heat { temperature, is_strict, .. }: Heat, pricing: &Pricing) -> f64 {
        let (random, longest) = (&mut self.stepper.random, self.plan.value().longest);
        let best = self.best.as_ref().map_or(longest, |best| best.value.longest);
        // If one stop alone makes a route as long as that, there is mostly only length left to gain.
        let is_settled = best <= loosened(pricing.least_longest);
        let is_on_longest =
            (is_strict && !is_settled) || random.random_ratio(CAPPED_STOPS, self.task.instance.stops + CAPPED_STOPS);
        let is_capped = if is_on_longest { random.random_ratio(1, 3) } else { is_settled };
        self.plan.prices.spans = match (is_capped, is_on_longest) {
            (true, _) => Pricing::capping(best),
            (_, true) => Pricing::shortening(longest, temperature),
            _ => pricing.levelling(self.plan.mean_span(), temperature),
        };
        if is_capped { temperature / BALANCE_HEAT } else { temperature }
    }

    /// What some steps that make the plan worse cost, ascending. Those that make it better are kept.
    pub fn setbacks(&mut self, steps: usize, budget: &mut Budget) -> Vec<f64> {
        let (mut setbacks, instance) = (Vec::new(), self.task.instance);
        for _ in (0..steps).take_while(|_| !budget.interrupt.is_due()) {
            let step = Step { seed: self.seed(), threshold: f64::INFINITY, is_hot: true };
            let cost = self.stepper.step(&mut self.plan, step, budget.interrupt);
            let is_setback = cost > 1e-9 * instance.usual_weight && self.plan.change().length < instance.missing / 2.0;
            setbacks.extend(is_setback.then_some(cost));
            if cost <= 0.0 { self.commit() } else { self.plan.roll_back() }
        }
        budget.charge(std::mem::take(&mut self.stepper.rounds));
        setbacks.sort_unstable_by(f64::total_cmp);
        setbacks
    }

    /// The stop around which the next step is made.
    #[inline(always)]
    fn seed(&mut self) -> u32 {
        let random = &mut self.stepper.random;
        let repairs =
            self.task.instance.vehicles > 1 && self.plan.value().excess > 0.0 && random.random_bool(REPAIR_SHARE);
        let broken = repairs.then(|| self.plan.stop_on_a_broken_route(random)).flatten();
        let wrapped = |index: usize| if index < self.stops.len() { index } else { index - self.stops.len() };
        self.window = wrapped((self.window + 1).min(self.stops.len()));
        broken
            .unwrap_or_else(|| self.stops[wrapped(self.window + random.random_range(0..WINDOW.min(self.stops.len())))])
    }

    fn commit(&mut self) {
        let known = self.changed.len();
        self.plan.commit(&mut self.changed);
        for &route in self.changed[known..].iter().filter(|_| cfg!(debug_assertions)) {
            let ((length, is_broken), measured) = (self.plan.summary(route), self.plan.measured(route).0);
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
                .get_or_insert_with(|| Found { routes: vec![Vec::new(); self.plan.vehicles() as usize], value });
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
