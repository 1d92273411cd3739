//! What a change would cost, and what those since the last commit do.

use super::{Plan, Route};
use crate::circuit::splices::{OFF_ROUTE, Run};
use crate::routes::prices::Value;
use crate::routes::rules::{Rule, max};

impl<R: Rule> Plan<'_, R> {
    /// What it costs to put more demand on a route.
    #[inline(always)]
    pub fn cost_of_demand(&self, route: u32, added: f64) -> f64 {
        self.prices.excess * self.instance.demand.added_excess(self.routes[route as usize].demand, added)
    }

    /// A test of whether [that](Self::cost_of_demand) is less than `limit`, which [`OFF_ROUTE`] fails.
    #[inline(always)]
    pub fn has_room(&self, added: f64, limit: f64) -> impl Fn(u32) -> bool {
        let most = self.instance.demand.most_before(added, limit / self.prices.excess);
        let last = self.routes.len() - 1;
        move |route| (route != OFF_ROUTE) & (self.routes[last.min(route as usize)].demand < most)
    }

    /// What else it costs to change one route: it keeps its start up to `head` and its end from `tail`, has `runs` between
    /// them, and gets longer by `detour`. Once that is known to reach `limit`, the answer may be any that does.
    #[inline(always)]
    pub fn cost_of(&mut self, head: u32, runs: &[Run], tail: u32, detour: f64, limit: f64) -> f64 {
        let index = self.splices.route(head);
        let (before, route) = (self.excess(index), self.routes[index as usize]);
        let overrun = self.overrun(route.length + detour) - self.overrun(route.length);
        let mut least = detour + self.prices.excess * (overrun - before);
        if self.instance.is_balanced {
            let span = if R::KEEPS_TIME { 0.0 } else { route.length + detour };
            least += self.prices.of_span(span) - self.prices.of_span(Self::span(route));
        }
        if R::IS_NONE || least >= limit {
            return least;
        }
        let (mut prefix, mut from, most) = (self.prefix(head), head, (limit - least) / self.prices.excess);
        for &run in runs {
            for stop in self.splices.walk(run) {
                (prefix, from) = (self.rule.append(prefix, from, stop), stop);
                if self.rule.incurred(prefix) >= most {
                    return limit;
                }
            }
        }
        if R::KEEPS_TIME && self.instance.is_balanced {
            least += self.prices.of_span(self.duration(prefix, from, tail));
        }
        let suffix = self.suffix(tail);
        least + self.prices.excess * self.rule.excess(prefix, from, tail, suffix)
    }

    /// Whether a stop can cost more than its detour and its demand.
    #[inline(always)]
    pub fn has_further_costs(&self) -> bool {
        !R::IS_NONE || self.instance.is_balanced || self.max_length.is_finite()
    }

    /// What the moves since the last commit cost.
    pub fn cost(&mut self) -> f64 {
        let (change, prices) = (self.change(), self.prices);
        let spans = self.touched.iter().filter(|_| self.instance.is_balanced).map(|&(route, before)| {
            prices.of_span(Self::span(self.routes[route as usize])) - prices.of_span(Self::span(before))
        });
        change.cost(prices) + spans.sum::<f64>()
    }

    /// What they add to the value, but for the longest route.
    pub fn change(&mut self) -> Value {
        let mut change = Value { loss: self.loss, ..Value::default() };
        for index in 0..self.touched.len() {
            let (route, before) = self.touched[index];
            self.excess(route);
            let now = self.routes[route as usize];
            change.length += now.length - before.length;
            change.excess += self.whole_excess(now) - self.whole_excess(before);
        }
        change
    }

    /// The span that every vehicle would have if all were alike.
    pub fn mean_span(&self) -> f64 {
        self.routes.iter().copied().map(Self::span).sum::<f64>() / f64::from(self.vehicles())
    }

    /// The greatest span. All routes are looked at only if the one that had it was touched.
    pub(super) fn longest(&self) -> f64 {
        let span = |route: &Route| if route.stops == 0 { f64::NEG_INFINITY } else { Self::span(*route) };
        let longest = match self.touched.iter().any(|&(_, before)| Self::span(before) >= self.value.longest) {
            true => self.routes.iter().map(span).fold(f64::NEG_INFINITY, max),
            false => {
                self.touched.iter().map(|&(route, _)| span(&self.routes[route as usize])).fold(self.value.longest, max)
            }
        };
        if longest.is_finite() { longest } else { 0.0 }
    }

    /// What balance is judged by.
    #[inline(always)]
    fn span(route: Route) -> f64 {
        if R::KEEPS_TIME { route.duration } else { route.length }
    }

    pub(super) fn is_broken(&self, route: Route) -> bool {
        self.whole_excess(route) > 0.0
    }

    #[inline(always)]
    fn whole_excess(&self, route: Route) -> f64 {
        route.excess + self.overrun(route.length) + self.instance.demand.excess(route.demand)
    }

    #[inline(always)]
    fn overrun(&self, length: f64) -> f64 {
        max(length - self.max_length, 0.0)
    }
}
