//! Routes while they are searched: the engine's splices, with the summaries of the rules and a way back.

use super::instance::Instance;
use super::prices::{Prices, Value};
use super::rules::{Rule, max};
use crate::circuit::splices::{Move, OFF_ROUTE, Run, Splices};

#[derive(Debug, Clone, Copy)]
struct Route {
    length: f64,
    stops: u32,
    /// That of the rules; NaN if it must be worked out anew.
    excess: f64,
    /// Prefixes are right up to the first of these, and suffixes from the second on.
    fresh: [u32; 2],
    is_touched: bool,
}

/// Routes, and the changes since they were last committed.
pub struct Plan<'a, R: Rule> {
    pub instance: &'a Instance,
    rule: &'a R,
    splices: Splices,
    pub prices: Prices,
    routes: Vec<Route>,
    prefixes: Vec<R::Prefix>,
    suffixes: Vec<R::Suffix>,
    /// Routes that were empty when they were listed.
    idle: Vec<u32>,
    /// As committed, and the number of routes that break a rule then.
    value: Value,
    broken: u32,
    /// The two vertices beside each, as committed.
    links: Vec<[u32; 2]>,
    /// The scores that the changes have given up, the moves that take them back, and the routes as they were.
    loss: f64,
    undo: Vec<Move>,
    touched: Vec<(u32, Route)>,
}

impl<'a, R: Rule> Plan<'a, R> {
    /// A plan with these routes, which may leave stops out.
    pub fn new(instance: &'a Instance, rule: &'a R, routes: &[Vec<u32>], prices: Prices) -> Self {
        let splices = Splices::new(instance.stops, instance.vehicles);
        let (size, vehicles) = ((instance.stops + 2 * instance.vehicles) as usize, 0..instance.vehicles);
        let empty =
            |route: u32| Route { length: 0.0, stops: 0, excess: 0.0, fresh: splices.ends(route), is_touched: false };
        let mut plan = Self {
            instance,
            rule,
            prices,
            routes: vehicles.clone().map(empty).collect(),
            splices,
            prefixes: vec![rule.departure(); size],
            suffixes: vec![rule.arrival(); size],
            idle: vehicles.rev().collect(),
            value: Value { loss: instance.scores.iter().filter(|score| score.is_finite()).sum(), ..Value::default() },
            broken: 0,
            links: vec![[OFF_ROUTE; 2]; size],
            loss: 0.0,
            undo: Vec::new(),
            touched: Vec::new(),
        };
        for (route, stops) in (0..).zip(routes) {
            let start = plan.splices.ends(route)[0];
            stops.iter().fold(start, |after, &stop| {
                plan.apply(Move::Insert { after, stop });
                stop
            });
        }
        plan.commit(&mut Vec::new());
        plan
    }

    /// The routes as they are now.
    #[inline(always)]
    pub fn splices(&self) -> &Splices {
        &self.splices
    }

    /// The weight of a step.
    #[inline(always)]
    pub fn weight(&self, from: u32, to: u32) -> f64 {
        self.instance.weights.get(from, to)
    }

    /// Whether a stop is on a route.
    #[inline(always)]
    pub fn serves(&self, stop: u32) -> bool {
        self.splices.route(stop) != OFF_ROUTE
    }

    /// Whether the step after a stop, or else before it, has come since the last commit.
    #[inline(always)]
    pub fn is_new(&self, stop: u32, after: bool) -> bool {
        let (other, links) = (self.splices.beside(stop, after), self.links[stop as usize]);
        links[usize::from(after)] != other && !(self.instance.is_symmetric && links[usize::from(!after)] == other)
    }

    /// The number of stops on a route.
    #[inline(always)]
    pub fn size(&self, route: u32) -> u32 {
        self.routes[route as usize].stops
    }

    /// A route without stops, if there is one.
    pub fn idle_route(&mut self) -> Option<u32> {
        while self.idle.pop_if(|route| self.routes[*route as usize].stops > 0).is_some() {}
        self.idle.last().copied()
    }

    /// As last committed.
    pub fn value(&self) -> Value {
        Value { excess: if self.broken == 0 { 0.0 } else { max(self.value.excess, f64::MIN_POSITIVE) }, ..self.value }
    }

    /// What it costs to change one route: it keeps its start up to `head` and its end from `tail`, has `runs` between
    /// them, and gets longer by `detour`. Once that is known to reach `limit`, the answer may be any that does.
    #[inline(always)]
    pub fn cost_of(&mut self, head: u32, runs: &[Run], tail: u32, detour: f64, limit: f64) -> f64 {
        let route = self.splices.route(head);
        let (length, before) = (self.routes[route as usize].length, self.excess(route));
        let overrun = self.overrun(length + detour) - self.overrun(length);
        let least = detour + self.prices.excess * (overrun - before);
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
        let suffix = self.suffix(tail);
        least + self.prices.excess * self.rule.excess(prefix, from, tail, suffix)
    }

    /// Makes a move.
    #[inline(always)]
    pub fn apply(&mut self, change: Move) {
        let inverse = self.make(change);
        self.undo.push(inverse);
    }

    /// The number of moves since the last commit.
    pub fn moves(&self) -> usize {
        self.undo.len()
    }

    /// Takes back all moves but the first `kept`.
    pub fn take_back(&mut self, kept: usize) {
        while let Some(inverse) = (self.undo.len() > kept).then(|| self.undo.pop()).flatten() {
            self.make(inverse);
        }
    }

    /// What the moves since the last commit cost.
    pub fn change(&mut self) -> Value {
        let mut change = Value { loss: self.loss, ..Value::default() };
        for index in 0..self.touched.len() {
            let (route, before) = self.touched[index];
            let now = Route { excess: self.excess(route), ..self.routes[route as usize] };
            change.length += now.length - before.length;
            change.excess += now.excess + self.overrun(now.length) - before.excess - self.overrun(before.length);
        }
        change
    }

    /// Goes back to the last commit.
    pub fn roll_back(&mut self) {
        self.take_back(0);
        for (route, before) in self.touched.drain(..) {
            let now = &mut self.routes[route as usize];
            *now = Route { fresh: now.fresh, ..before };
        }
        self.loss = 0.0;
    }

    /// Keeps the moves, and adds the routes that they touched to `changed`.
    pub fn commit(&mut self, changed: &mut Vec<u32>) {
        for &(route, _) in self.touched.iter().filter(|_| !self.instance.is_exact) {
            self.routes[route as usize].length = self.measured(route);
        }
        let (change, value) = (self.change(), self.value);
        self.value = Value {
            loss: value.loss + change.loss,
            length: value.length + change.length,
            excess: value.excess + change.excess,
        };
        while let Some((route, before)) = self.touched.pop() {
            self.routes[route as usize].is_touched = false;
            self.broken = self.broken + u32::from(self.is_broken(self.routes[route as usize]))
                - u32::from(self.is_broken(before));
            changed.push(route);
        }
        if !self.instance.is_exact && change.length.abs() > self.value.length.abs() {
            // A huge weight has come or gone, and has taken the digits of the others with it.
            self.value.length = self.routes.iter().map(|route| route.length).sum();
        }
        self.value.excess *= f64::from(self.broken > 0);
        while let Some(inverse) = self.undo.pop() {
            // Each new step has an end that a move names.
            for vertex in inverse.vertices() {
                let beside = |vertex: u32| [false, true].map(|after| self.splices.beside(vertex, after));
                beside(vertex)
                    .into_iter()
                    .chain([vertex])
                    .for_each(|vertex| self.links[vertex as usize] = beside(vertex));
            }
        }
        self.loss = 0.0;
    }

    /// The length of a route, step by step.
    pub fn measured(&self, route: u32) -> f64 {
        let [start, end] = self.splices.ends(route);
        let tails = self.splices.walk(Run::new(start, self.splices.predecessor(end)));
        tails.map(|from| self.weight(from, self.splices.successor(from))).sum()
    }

    /// The length of a route as it was kept up, and whether its summaries say that it breaks a rule.
    pub fn summary(&mut self, route: u32) -> (f64, bool) {
        self.excess(route);
        (self.routes[route as usize].length, self.is_broken(self.routes[route as usize]))
    }

    fn is_broken(&self, route: Route) -> bool {
        route.excess > 0.0 || self.overrun(route.length) > 0.0 || route.length > self.instance.missing / 2.0
    }

    #[inline(always)]
    fn overrun(&self, length: f64) -> f64 {
        max(length - self.instance.max_length, 0.0)
    }

    #[inline(always)]
    fn excess(&mut self, route: u32) -> f64 {
        let Route { excess, fresh, stops, .. } = self.routes[route as usize];
        if R::IS_NONE || !excess.is_nan() {
            return excess;
        }
        let head = if self.splices.ordinal(fresh[0]) < self.splices.ordinal(fresh[1]) {
            fresh[0]
        } else {
            self.splices.ends(route)[0]
        };
        let tail = self.splices.successor(head);
        let (prefix, suffix) = (self.prefix(head), self.suffix(tail));
        let excess = if stops == 0 { 0.0 } else { self.rule.excess(prefix, head, tail, suffix) };
        self.routes[route as usize].excess = excess;
        excess
    }

    #[inline(always)]
    fn prefix(&mut self, vertex: u32) -> R::Prefix {
        let fresh = &mut self.routes[self.splices.route(vertex) as usize].fresh[0];
        if self.splices.ordinal(*fresh) < self.splices.ordinal(vertex) {
            let (mut from, mut prefix) = (*fresh, self.prefixes[*fresh as usize]);
            while from != vertex {
                let to = self.splices.successor(from);
                (prefix, from) = (self.rule.append(prefix, from, to), to);
                self.prefixes[to as usize] = prefix;
            }
            *fresh = vertex;
        }
        self.prefixes[vertex as usize]
    }

    #[inline(always)]
    fn suffix(&mut self, vertex: u32) -> R::Suffix {
        let fresh = &mut self.routes[self.splices.route(vertex) as usize].fresh[1];
        if self.splices.ordinal(*fresh) > self.splices.ordinal(vertex) {
            let (mut to, mut suffix) = (*fresh, self.suffixes[*fresh as usize]);
            while to != vertex {
                let from = self.splices.predecessor(to);
                (suffix, to) = (self.rule.prepend(from, to, suffix), from);
                self.suffixes[from as usize] = suffix;
            }
            *fresh = vertex;
        }
        self.suffixes[vertex as usize]
    }

    /// Makes a move, keeps the routes' figures up, and returns the inverse.
    #[inline(always)]
    fn make(&mut self, change: Move) -> Move {
        let next = |vertex: u32| self.splices.successor(vertex);
        let weight = |from: u32, to: u32| self.weight(from, to);
        let out = |vertex: u32| weight(vertex, next(vertex));
        let score = |stop: u32| Some(self.instance.score(stop)).filter(|score| score.is_finite()).unwrap_or(0.0);
        let (head, tail, detour, stops, loss) = match change {
            Move::Insert { after, stop } => {
                (after, next(after), weight(after, stop) + weight(stop, next(after)) - out(after), 1, -score(stop))
            }
            Move::Remove(stop) => {
                let after = self.splices.predecessor(stop);
                (after, next(stop), weight(after, next(stop)) - out(after) - out(stop), -1, score(stop))
            }
            Move::ThreeCycle([a, b, c]) => (
                a,
                next(c),
                weight(a, next(b)) + weight(b, next(c)) + weight(c, next(a)) - out(a) - out(b) - out(c),
                0,
                0.0,
            ),
            Move::Rotation([x, y]) => (x, next(y), weight(x, y) + weight(next(x), next(y)) - out(x) - out(y), 0, 0.0),
            Move::Transposition(cuts) => return self.transpose(cuts),
        };
        self.loss += loss;
        self.touch(head, tail, detour, stops);
        self.splices.apply(change)
    }

    fn transpose(&mut self, cuts: [u32; 2]) -> Move {
        let routes = cuts.map(|cut| self.splices.route(cut));
        cuts.into_iter().zip(routes).for_each(|(cut, route)| self.touch(cut, self.splices.ends(route)[1], 0.0, 0));
        let inverse = self.splices.apply(Move::Transposition(cuts));
        for (cut, route) in cuts.into_iter().zip(routes) {
            let Route { length, stops, .. } = self.routes[route as usize];
            let added = self.splices.stops(route).count() as i32 - stops as i32;
            self.touch(cut, self.splices.ends(route)[1], self.measured(route) - length, added);
        }
        inverse
    }

    /// Notes that a route is about to change between `head` and `tail`.
    #[inline(always)]
    fn touch(&mut self, head: u32, tail: u32, detour: f64, stops: i32) {
        let index = self.splices.route(head);
        let route = &mut self.routes[index as usize];
        if !route.is_touched {
            self.touched.push((index, *route));
            route.is_touched = true;
        }
        (route.length, route.stops) = (route.length + detour, route.stops.wrapping_add_signed(stops));
        if route.stops == 0 && self.idle.last() != Some(&index) {
            self.idle.push(index);
        }
        if !R::IS_NONE {
            let ordinal = |vertex: u32| self.splices.ordinal(vertex);
            let [up_to, from] = route.fresh;
            route.fresh = [
                if ordinal(head) < ordinal(up_to) { head } else { up_to },
                if ordinal(tail) > ordinal(from) { tail } else { from },
            ];
            route.excess = f64::NAN;
        }
    }
}
