//! The plans that are annealed side by side: each on a group of the routes where there are enough, and else each on all.

use ordered_float::OrderedFloat;

use super::anneal::{Heat, Member};
use super::groups;
use super::population::Population;
use super::prices::{Prices, Pricing, SPAN_PRICE, Value};
use super::rules::Rule;
use super::savings::savings;
use super::task::{Found, Task};
use crate::control::{Budget, ROUND_SECONDS, Random, lanes, random_for};

/// The core-seconds for each stop after which the groups are cut anew.
const GROUP_SECONDS: f64 = 2e-5;

/// At least one member.
pub struct Members<'a, R: Rule> {
    task: &'a Task<'a, R>,
    pub pricing: Pricing,
    pub random: Random,
    pub all: Vec<Member<'a, R>>,
    /// Whether each keeps to a plan of its own.
    pub are_apart: bool,
    /// The routes that a member starts from, unless it is given any.
    first: Option<Vec<Vec<u32>>>,
}

impl<'a, R: Rule> Members<'a, R> {
    /// So many first plans, from `starts` if there are any.
    pub fn new(task: &'a Task<'a, R>, starts: &[Vec<Vec<u32>>], count: usize, seed: u64, budget: &mut Budget) -> Self {
        let pricing = Pricing::new(task.instance, task.rule);
        let first = if starts.is_empty() { first_routes(task, budget) } else { Vec::new() };
        let members = lanes::map(0..count, |index| {
            let (start, mut own) =
                (starts.get(index % starts.len().max(1)).unwrap_or(&first), budget.portion(f64::MAX));
            (Member::new(task, start, pricing.strict, random_for(seed, index as u64), &mut own), own.charged())
        });
        budget.charge(members.iter().map(|(_, rounds)| rounds).sum());
        let all = members.into_iter().map(|(member, _)| member).collect();
        Self {
            task,
            pricing,
            random: random_for(seed, u64::MAX),
            all,
            are_apart: false,
            first: starts.is_empty().then_some(first),
        }
    }

    /// Each forgets its best, and goes on from a child of `parents`, or else from the first plan.
    pub fn start_anew(&mut self, parents: Option<&Population>, budget: &mut Budget) {
        let child = |_| parents.and_then(|parents| parents.child(self.task.instance, &mut self.random));
        let children = Vec::from_iter((0..self.all.len()).map(child));
        let first = &*self.first.get_or_insert_with(|| first_routes(self.task, budget));
        let rounds = lanes::map(self.all.iter_mut().zip(children), |(member, child)| {
            let mut own = budget.portion(f64::MAX);
            member.start_anew(child.as_ref().unwrap_or(first), self.pricing.strict, &mut own);
            own.charged()
        });
        budget.charge(rounds.into_iter().sum());
    }

    /// Each goes on from its own best.
    pub fn return_to_bests(&mut self) {
        for member in &mut self.all {
            member.best.clone().into_iter().for_each(|best| member.move_to(&best.routes));
        }
    }

    pub fn set_prices(&mut self, prices: Prices) {
        self.all.iter_mut().for_each(|member| member.plan.prices = prices);
    }

    /// All go on from these routes.
    pub fn move_to(&mut self, routes: &[Vec<u32>]) {
        lanes::map(self.all.iter_mut(), |member| member.move_to(routes));
    }

    /// All go on from the routes of the one that does best.
    pub fn follow_leader(&mut self) {
        if let Some(leader) = leader(self.all.iter()).filter(|_| self.all.len() > 1 && !self.are_apart) {
            let (routes, prices) = (leader.plan.routes(), leader.plan.prices);
            self.set_prices(prices);
            self.move_to(&routes);
        }
    }

    /// Spends the budget at one temperature. Returns the best that the groups have been together, if there were any.
    pub fn anneal(&mut self, heat: Heat, budget: &mut Budget) -> Option<Found> {
        let instance = self.task.instance;
        let mut routes = if self.all.len() > 1 && !self.are_apart { self.all[0].plan.routes() } else { Vec::new() };
        if groups::most(instance, &routes) < 2 || budget.is_spent() {
            self.side_by_side(heat, f64::INFINITY, |_, _| {}, budget);
            return None;
        }
        let (mut found, mut excess) = (None::<Found>, self.all[0].plan.value().excess);
        while !budget.is_spent() {
            // With more members than groups, several try the same.
            let count = groups::most(instance, &routes).clamp(1, self.all.len());
            let groups = groups::cut(instance, std::mem::take(&mut routes), count, &mut self.random);
            let seconds = GROUP_SECONDS * f64::from(instance.stops);
            self.side_by_side(heat, seconds, |index, member| member.take_group(&groups[index % count], excess), budget);
            let rivals = (0..count).map(|group| self.all.iter().skip(group).step_by(count));
            let leaders = Vec::from_iter(rivals.clone().filter_map(leader));
            routes = leaders.iter().flat_map(|member| member.plan.routes()).collect();
            excess = leaders.iter().map(|member| member.plan.value().excess).sum();
            let bests = rivals.map(|rivals| {
                rivals.filter_map(|member| member.best.as_ref()).min_by_key(|best| OrderedFloat(best.value.length))
            });
            let Some(bests) = bests.collect::<Option<Vec<&Found>>>() else { continue };
            let value = Value { length: bests.iter().map(|best| best.value.length).sum(), ..Value::default() };
            if found.as_ref().is_none_or(|found| value.beats(found.value)) {
                found = Some(Found { routes: bests.iter().flat_map(|best| best.routes.clone()).collect(), value });
            }
        }
        self.all.iter_mut().for_each(|member| member.best = None);
        self.move_to(&routes);
        found
    }

    /// Prepares each member, and has them share these core-seconds.
    fn side_by_side(
        &mut self,
        heat: Heat,
        seconds: f64,
        prepare: impl Fn(usize, &mut Member<R>) + Sync,
        budget: &mut Budget,
    ) {
        // Less than a round would not be begun.
        let each = (seconds.min(budget.left()) / self.all.len() as f64).max(ROUND_SECONDS);
        let rounds = lanes::map(self.all.iter_mut().enumerate(), |(index, member)| {
            let mut own = budget.portion(each);
            prepare(index, member);
            member.anneal(heat, &self.pricing, &mut own);
            own.charged()
        });
        budget.charge(rounds.into_iter().sum::<f64>().max(1.0));
    }
}

/// The member whose plan costs least, at the prices of the first.
fn leader<'m, 'a, R: Rule>(members: impl Iterator<Item = &'m Member<'a, R>> + Clone) -> Option<&'m Member<'a, R>> {
    let prices = members.clone().next()?.plan.prices;
    members.min_by_key(|member| {
        let value = member.plan.value();
        OrderedFloat(value.cost(prices) + SPAN_PRICE * f64::from(member.plan.vehicles()) * value.longest)
    })
}

/// Savings know demands and lengths. Under other rules the first plan is made by insertion alone.
fn first_routes<R: Rule>(task: &Task<R>, budget: &Budget) -> Vec<Vec<u32>> {
    let Task { instance, neighbours, .. } = *task;
    let applies = R::IS_NONE && instance.vehicles > 1 && instance.order.is_free() && instance.scores.is_empty();
    if applies { savings(instance, neighbours, budget.interrupt) } else { Vec::new() }
}
