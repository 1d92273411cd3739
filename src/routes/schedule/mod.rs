//! How the budget is spent: a first plan, a proof where that is cheap, the beam where it does well, and annealing.

mod beams;
mod cooling;

use super::exact;
use super::members::Members;
use super::population::Population;
use super::rules::Rule;
use super::subproblem::Dispatch;
use super::task::{Found, Task};
use crate::control::{Budget, Stage, lanes};

/// Without a clock the members must not depend on the threads.
const UNTIMED_MEMBERS: usize = 4;
/// The seconds of one anneal for each two stops, the same under an order, and the least in all.
const ANNEAL_SECONDS: f64 = 5e-5;
const ORDERED_ANNEAL_SECONDS: f64 = 1.2e-5;
const LEAST_ANNEAL_SECONDS: f64 = 0.4;
/// On several routes, the core-seconds of one anneal for each stop, and the same with a clock or loads. Beyond so many
/// stops, they grow with the square.
const FLEET_ANNEAL_SECONDS: f64 = 5e-4;
const RULED_FLEET_ANNEAL_SECONDS: f64 = 8e-3;
const SMALL_FLEET_STOPS: f64 = 300.0;
const LEAST_FLEET_ANNEAL_SECONDS: f64 = 0.01;
/// A smaller population does no better than one long anneal.
const LEAST_FOUNDERS: usize = 4;
/// The part of an anneal that a child gets, and its share of the time of one.
const CHILD_PART: f64 = 0.75;
const CHILD_SHARE: f64 = 0.5;
/// The part of an anneal that every other one runs, from the best. Before that part an anneal is hot.
const REHEAT: f64 = 0.6;

/// Is shown the best routes, whether they are new, and the stage.
pub type Observer<'a> = &'a mut (dyn FnMut(&[Vec<u32>], bool, Stage) + Send);

/// A search under way.
pub struct Schedule<'a, R: Rule> {
    task: &'a Task<'a, R>,
    members: Members<'a, R>,
    pub dispatch: Option<Dispatch<'a>>,
    pub best: Option<Found>,
    /// The best since the members last started anew.
    latest: Option<Found>,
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
        let members = Members::new(task, starts, count.max(starts.len()), seed, budget);
        let mut schedule = Self { task, members, dispatch: None, best: None, latest: None, is_proved: false, observer };
        schedule.report(None, Stage::Start);
        schedule.members.all.truncate(count);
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
    ///
    /// One route is annealed in turns from a new plan and from the best. Several get one long anneal or, with time for
    /// many, found a population: with the root of their number, and the rest are for its children.
    pub fn run(&mut self, are_weights_reduced: bool, patience: f64, budget: &mut Budget) {
        let (whole, seconds, instance) = (budget.left(), self.anneal_seconds(), self.task.instance);
        if !self.is_proved {
            self.try_beam(are_weights_reduced, budget);
        }
        let (founders, count) = ((whole / seconds).sqrt() as usize, self.members.all.len());
        let breeds = instance.vehicles > 1 && self.dispatch.is_none() && founders >= count.max(LEAST_FOUNDERS);
        let (mut population, seconds) = (Population::new(founders), seconds * count as f64);
        self.members.are_apart = breeds;
        for turn in 0.. {
            let patient = budget.left() - if self.best.is_some() { 0.0 } else { (1.0 - patience) * whole };
            if self.is_proved || budget.is_spent() || (patient < 1e-3 * whole && self.best.is_none()) {
                return;
            }
            let parents = Some(&population).filter(|population| turn * count >= founders && population.has_parents());
            let reheats = !breeds && turn % 2 == 1;
            let (part, seconds) = match parents {
                Some(_) => (CHILD_PART, CHILD_SHARE * seconds),
                None => (
                    if reheats { REHEAT } else { 1.0 },
                    if instance.vehicles > 1 && !breeds { patient } else { seconds },
                ),
            };
            if reheats {
                self.latest = self.best.clone();
                self.restart_from_latest();
            } else if turn > 0 {
                self.latest = None;
                self.members.start_anew(parents, budget);
            }
            budget.spend(patient / (patient / seconds).floor().max(1.0), |budget| self.anneal(part, budget));
            let bests = self.members.all.iter().filter_map(|member| member.best.as_ref());
            bests.filter(|_| breeds).for_each(|found| population.add(instance, found));
            budget.charge(1.0);
        }
    }

    /// After this long a member's anneal gains less than another one would.
    fn anneal_seconds(&self) -> f64 {
        let (instance, stops) = (self.task.instance, f64::from(self.task.instance.stops));
        if instance.vehicles > 1 {
            let each = if R::IS_NONE { FLEET_ANNEAL_SECONDS } else { RULED_FLEET_ANNEAL_SECONDS };
            return (each * stops * (stops / SMALL_FLEET_STOPS).max(1.0).powi(2)).max(LEAST_FLEET_ANNEAL_SECONDS);
        }
        let each = if instance.order.is_free() { ANNEAL_SECONDS } else { ORDERED_ANNEAL_SECONDS };
        (each * stops * stops).max(LEAST_ANNEAL_SECONDS)
    }

    /// Takes the best of `found` and of the members' own, and shows it.
    fn report(&mut self, found: Option<Found>, stage: Stage) {
        let own = self.members.all.iter().filter_map(|member| member.best.as_ref());
        found.iter().chain(own).for_each(|found| _ = found.replaces(&mut self.latest));
        let is_new = self.latest.as_ref().is_some_and(|latest| latest.replaces(&mut self.best));
        self.best.iter().for_each(|best| (self.observer)(&best.routes, is_new, stage));
    }
}
