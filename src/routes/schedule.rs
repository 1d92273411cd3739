//! How the budget is spent: a first plan, a proof where that is cheap, the beam where it does well, and annealing.

use ordered_float::OrderedFloat;

use super::anneal::{Found, Member, Task};
use super::beam::Beam;
use super::exact;
use super::prices::{Pricing, Value};
use super::rules::Rule;
use crate::control::{Budget, Stage, lanes, random_for};

/// Without a clock the members must not depend on the threads.
const UNTIMED_MEMBERS: usize = 4;
/// The temperatures in one anneal, and the most seconds at one.
const EPOCHS: f64 = 100.0;
const MAX_EPOCH_SECONDS: f64 = 0.25;
/// The first temperature, as a multiple of the median setback, and the last, of the first decile.
const HOT: f64 = 2.0;
const HOT_FOR_CHAINS: f64 = 4.0;
const HOT_FOR_PAIRS: f64 = 35.0;
const COLD: f64 = 0.15;
/// The seconds of one anneal for each two stops, the same under an order, and the least in all.
const ANNEAL_SECONDS: f64 = 5e-5;
const ORDERED_ANNEAL_SECONDS: f64 = 1.2e-5;
const LEAST_ANNEAL_SECONDS: f64 = 0.4;
/// The epochs for which members go their own ways.
const EPOCHS_APART: u32 = 12;
/// The steps from whose setbacks the temperatures are set.
const SAMPLED_STEPS: usize = 200;
/// The share of an anneal that is left for strict prices.
const STRICT_SHARE: f64 = 0.04;
/// The share of the budget in which the beam must show that it does better than annealing.
const TRIAL_SHARE: f64 = 0.1;
/// The share of the rest that it then gets. With few stops that is less, since more anneals are worth more.
const BEAM_SHARE: f64 = 0.8;
const BEAM_SHARE_A_STOP: f64 = 0.0025;
/// The part of an anneal that every other one runs, from the best. Before that part an anneal is hot.
const REHEAT: f64 = 0.6;
/// The part of an anneal that follows the beam.
const POLISH: f64 = 0.35;
const MAX_BEAM_STOPS: u32 = 2000;
/// The most labels that a beam keeps in all, of eight bytes each.
const MAX_LABELS: usize = 30_000_000;

/// Is shown the best routes, whether they are new, and the stage.
pub type Observer<'a> = &'a mut (dyn FnMut(&[Vec<u32>], bool, Stage) + Send);

/// A search under way.
pub struct Schedule<'a, R: Rule> {
    task: &'a Task<'a, R>,
    members: Vec<Member<'a, R>>,
    pub best: Option<Found>,
    /// Whether the best is optimal or, without one, that there is none.
    pub is_proved: bool,
    observer: Observer<'a>,
}

impl<'a, R: Rule> Schedule<'a, R> {
    /// Makes the first plans, from `starts` if there are any.
    pub fn new(
        task: &'a Task<'a, R>,
        starts: &[Vec<Vec<u32>>],
        seed: u64,
        observer: Observer<'a>,
        budget: &mut Budget,
    ) -> Self {
        let count = if budget.is_timed() { lanes::count() } else { UNTIMED_MEMBERS };
        let mut schedule = Self { task, members: Vec::new(), best: None, is_proved: false, observer };
        let prices = Pricing::new(task.instance).strict;
        let members = lanes::map(0..count.max(starts.len()), |index| {
            let (start, mut own) = (starts.get(index % starts.len().max(1)), budget.portion(f64::MAX));
            (
                Member::new(task, start.map_or(&[], |start| start), prices, random_for(seed, index as u64), &mut own),
                own.charged(),
            )
        });
        budget.charge(members.iter().map(|(_, rounds)| rounds).sum());
        schedule.members = members.into_iter().map(|(member, _)| member).collect();
        schedule.report(None, Stage::Start);
        schedule.members.truncate(count);
        schedule
    }

    /// Solves a problem with few stops, if the budget allows.
    pub fn solve_exactly(&mut self, budget: &mut Budget) {
        if let Some(optimum) = budget.share(0.8, |budget| exact::optimum(self.task.instance, self.task.rule, budget)) {
            self.is_proved = true;
            self.report(optimum, Stage::Exact);
        }
    }

    /// Spends the budget, unless there is a proof before. Without routes it gives up after the share `patience`.
    pub fn run(&mut self, are_weights_reduced: bool, patience: f64, budget: &mut Budget) {
        let whole = budget.left();
        if self.task.instance.is_one_tour() && self.task.instance.stops <= MAX_BEAM_STOPS && !self.is_proved {
            self.try_beam(are_weights_reduced, budget);
        }
        let mut turn = 0;
        while !self.is_proved && !budget.is_spent() {
            let patient = budget.left() - if self.best.is_some() { 0.0 } else { (1.0 - patience) * whole };
            if patient < 1e-3 * whole && self.best.is_none() {
                return;
            }
            let anneals = (patient / self.anneal_seconds()).floor().max(1.0);
            let (reheats, strict) = (turn % 2 == 1, Pricing::new(self.task.instance).strict);
            if reheats {
                self.restart_from_best();
            } else if turn > 0 {
                self.members.iter_mut().for_each(|member| member.start_anew(strict, budget));
            }
            budget.spend(patient / anneals, |budget| self.anneal(if reheats { REHEAT } else { 1.0 }, budget));
            turn += 1;
            budget.charge(1.0);
        }
    }

    /// After this long an anneal gains less than another one would.
    fn anneal_seconds(&self) -> f64 {
        let each = if self.task.instance.order.is_free() { ANNEAL_SECONDS } else { ORDERED_ANNEAL_SECONDS };
        (each * f64::from(self.task.instance.stops).powi(2)).max(LEAST_ANNEAL_SECONDS) * self.members.len() as f64
    }

    /// Gives the beam a share of the budget where the rules leave few ways on, and most of it if it beats an anneal.
    fn try_beam(&mut self, are_weights_reduced: bool, budget: &mut Budget) {
        let (&Task { instance, rule, .. }, mut width) = (self.task, 1);
        let has_order = instance.order.has_chains || instance.stops < 30;
        if !has_order && (0..instance.stops).all(|stop| rule.deadline(stop).is_infinite()) {
            return;
        }
        budget.share(TRIAL_SHARE / 2.0, |budget| self.anneal(1.0, budget));
        let annealed = self.best.as_ref().map(|best| best.value);
        budget.share(if has_order { TRIAL_SHARE } else { TRIAL_SHARE / 3.0 }, |budget| {
            self.widen(&mut width, are_weights_reduced, budget)
        });
        if has_order && !self.is_proved && self.best.as_ref().map(|best| best.value) != annealed {
            budget.share(BEAM_SHARE.min(f64::from(instance.stops) * BEAM_SHARE_A_STOP), |budget| {
                self.widen(&mut width, are_weights_reduced, budget)
            });
            if !self.is_proved {
                self.restart_from_best();
                budget.spend(self.anneal_seconds(), |budget| self.anneal(POLISH, budget));
            }
        }
    }

    /// Runs ever wider beams. Only with reduced weights does no label get shorter on its way.
    fn widen(&mut self, width: &mut usize, are_weights_reduced: bool, budget: &mut Budget) {
        let mut beam = Beam::new(self.task.instance, self.task.rule);
        while !self.is_proved && *width * self.task.instance.stops as usize <= MAX_LABELS {
            let ceiling =
                self.best.as_ref().filter(|_| are_weights_reduced).map_or(f64::INFINITY, |best| best.value.length);
            let (mut shortest, before) = (None::<(f64, u32)>, budget.left());
            let found = |_: &[u64], length: f64, trail: u32| {
                shortest = shortest.filter(|old| old.0 <= length).or(Some((length, trail)))
            };
            let Some(is_exact) = beam.search(*width, ceiling, found, budget) else { return };
            self.is_proved = is_exact;
            let found = shortest.map(|(length, trail)| Found {
                routes: vec![beam.route(trail)],
                value: Value { length, ..Value::default() },
            });
            self.report(found, Stage::Beam);
            // The last beam is as wide as the time allows.
            let growth = 0.8 * budget.left() / (before - budget.left());
            if growth < 1.3 {
                return *width *= 2;
            }
            *width = (*width as f64 * if growth < 14.0 { growth } else { 3.0 }).ceil() as usize;
        }
    }

    /// The last `part` of an anneal, and then a search from the best at prices that keep every rule.
    fn anneal(&mut self, part: f64, budget: &mut Budget) {
        let (instance, whole) = (self.task.instance, budget.left());
        let pricing = Pricing::new(instance);
        let prices = pricing.first(self.members[0].plan.value());
        self.members.iter_mut().for_each(|member| member.plan.prices = prices);
        let setbacks = self.members[0].setbacks(SAMPLED_STEPS, budget);
        let setback = |share: f64| {
            setbacks.get((share * setbacks.len() as f64) as usize).copied().unwrap_or(share * instance.usual_weight)
        };
        // An order settles early which way the route sweeps, above all in the plane, and that takes more heat to undo.
        let heat = match (self.task.has_two_way_pairs(), instance.order.has_chains) {
            (true, _) => HOT_FOR_PAIRS,
            (_, true) => HOT_FOR_CHAINS,
            _ => HOT,
        };
        let (hot, cold) = (heat * setback(0.5), COLD * setback(0.1));
        let (end, mut epochs) = (STRICT_SHARE * whole, 0);
        while budget.left() > end && !budget.is_spent() {
            let rest = part * (budget.left() - end) / (whole - end);
            self.epoch(whole / EPOCHS, cold * (hot / cold).powf(rest), rest > REHEAT, Some(&pricing), budget);
            epochs += 1;
            if epochs % EPOCHS_APART == 0 && self.members.len() > 1 {
                self.follow_leader();
            }
        }

        self.restart_from_best();
        while !budget.is_spent() {
            self.epoch(whole / EPOCHS, cold / 2.0, false, None, budget);
        }
    }

    /// The members go on from the routes of the one that does best.
    fn follow_leader(&mut self) {
        let prices = self.members[0].plan.prices;
        let cost = |member: &&Member<R>| OrderedFloat(member.plan.value().cost(prices));
        let routes = self.members.iter().min_by_key(cost).map(Member::routes).unwrap_or_default();
        self.members.iter_mut().for_each(|member| member.move_to(&routes, prices));
    }

    /// All members anneal at one temperature, side by side.
    fn epoch(&mut self, seconds: f64, temperature: f64, is_hot: bool, pricing: Option<&Pricing>, budget: &mut Budget) {
        let each = (seconds.min(budget.left()) / self.members.len() as f64).min(MAX_EPOCH_SECONDS);
        let rounds = lanes::map(self.members.iter_mut(), |member| {
            let mut own = budget.portion(each);
            member.anneal(temperature, is_hot, pricing, &mut own);
            own.charged()
        });
        budget.charge(rounds.into_iter().sum::<f64>().max(1.0));
        self.report(None, Stage::Annealing);
    }

    /// The members go on from the best, at prices that keep every rule.
    fn restart_from_best(&mut self) {
        let prices = Pricing::new(self.task.instance).strict;
        for member in &mut self.members {
            let routes = self.best.as_ref().map_or_else(|| member.routes(), |best| best.routes.clone());
            member.move_to(&routes, prices);
        }
    }

    /// Takes the best of `found` and of the members' own, and shows it.
    fn report(&mut self, found: Option<Found>, stage: Stage) {
        let mut is_new = false;
        for found in found.iter().chain(self.members.iter().filter_map(|member| member.best.as_ref())) {
            if self.best.as_ref().is_none_or(|best| found.value.beats(best.value)) {
                (self.best, is_new) = (Some(found.clone()), true);
            }
        }
        self.best.iter().for_each(|best| (self.observer)(&best.routes, is_new, stage));
    }
}
