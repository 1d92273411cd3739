//! Routes while they are searched: the engine's splices, with the summaries of the rules and a way back.

mod costs;
mod summaries;

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::circuit::splices::{Move, OFF_ROUTE, Run, Splices};
use crate::control::Random;
use crate::routes::instance::Instance;
use crate::routes::prices::{Prices, Value};
use crate::routes::rules::{Rule, max};

#[derive(Debug, Clone, Copy)]
struct Route {
    length: f64,
    demand: f64,
    stops: u32,
    /// That of the rules; NaN if it must be worked out anew.
    excess: f64,
    /// Worked out with the excess, if there is a clock and balance.
    duration: f64,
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
    /// A route with a missing edge is beyond it, so that no score pays for that.
    max_length: f64,
    routes: Vec<Route>,
    prefixes: Vec<R::Prefix>,
    suffixes: Vec<R::Suffix>,
    /// Routes that were empty when they were listed.
    idle: Vec<u32>,
    /// As committed, and the routes that break a rule then.
    value: Value,
    broken: Vec<u32>,
    /// The two vertices beside each, as committed.
    links: Vec<[u32; 2]>,
    /// The scores that the changes have given up, the moves that take them back, and the routes as they were.
    loss: f64,
    undo: Vec<Move>,
    touched: Vec<(u32, Route)>,
}

impl<'a, R: Rule> Plan<'a, R> {
    /// A plan with these routes, which may leave stops out. It uses no more than so many of the vehicles.
    pub fn new(instance: &'a Instance, rule: &'a R, routes: &[Vec<u32>], vehicles: u32, prices: Prices) -> Self {
        let splices = Splices::new(instance.stops, vehicles);
        let (size, vehicles) = ((instance.stops + 2 * vehicles) as usize, 0..vehicles);
        let empty = |route: u32| Route {
            length: 0.0,
            demand: 0.0,
            stops: 0,
            excess: 0.0,
            duration: 0.0,
            fresh: splices.ends(route),
            is_touched: false,
        };
        let mut plan = Self {
            instance,
            rule,
            prices,
            max_length: instance.max_length.min(instance.missing / 2.0),
            routes: vehicles.clone().map(empty).collect(),
            splices,
            prefixes: vec![rule.departure(); size],
            suffixes: vec![rule.arrival(); size],
            idle: vehicles.rev().collect(),
            value: Value { loss: instance.scores.iter().filter(|score| score.is_finite()).sum(), ..Value::default() },
            broken: Vec::new(),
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

    /// Whether a vertex is on a route that has changed since the last commit.
    #[inline(always)]
    pub fn is_touched(&self, vertex: u32) -> bool {
        self.routes.get(self.splices.route(vertex) as usize).is_some_and(|route| route.is_touched)
    }

    /// The number of routes, with or without stops.
    #[inline(always)]
    pub fn vehicles(&self) -> u32 {
        self.routes.len() as u32
    }

    /// The stops of each route.
    pub fn routes(&self) -> Vec<Vec<u32>> {
        (0..self.vehicles()).map(|route| self.splices.stops(route).collect()).collect()
    }

    /// Any stop on any route that breaks a rule.
    pub fn stop_on_a_broken_route(&self, random: &mut Random) -> Option<u32> {
        let route = *self.broken.choose(random)?;
        self.splices.stops(route).nth(random.random_range(0..self.size(route).max(1)) as usize)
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
        Value {
            excess: if self.broken.is_empty() { 0.0 } else { max(self.value.excess, f64::MIN_POSITIVE) },
            ..self.value
        }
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

    /// Goes back to the last commit.
    pub fn roll_back(&mut self) {
        while let Some(inverse) = self.undo.pop() {
            // Only summaries need to know what changes. The routes' own figures were saved.
            if R::IS_NONE {
                self.splices.apply(inverse)
            } else {
                self.make(inverse)
            };
        }
        for (route, before) in self.touched.drain(..) {
            let now = &mut self.routes[route as usize];
            *now = Route { fresh: now.fresh, ..before };
            if before.stops == 0 && self.idle.last() != Some(&route) {
                self.idle.push(route);
            }
        }
        self.loss = 0.0;
    }

    /// Keeps the moves, and adds the routes that they touched to `changed`.
    pub fn commit(&mut self, changed: &mut Vec<u32>) {
        for &(route, _) in self.touched.iter().filter(|_| !self.instance.is_exact) {
            (self.routes[route as usize].length, self.routes[route as usize].demand) = self.measured(route);
        }
        let (change, value) = (self.change(), self.value);
        self.value = Value {
            loss: value.loss + change.loss,
            length: value.length + change.length,
            excess: value.excess + change.excess,
            longest: if self.instance.is_balanced { self.longest() } else { 0.0 },
        };
        while let Some((route, before)) = self.touched.pop() {
            self.routes[route as usize].is_touched = false;
            match (self.is_broken(before), self.is_broken(self.routes[route as usize])) {
                (false, true) => self.broken.push(route),
                (true, false) => self.broken.retain(|&other| other != route),
                _ => {}
            }
            changed.push(route);
        }
        if !self.instance.is_exact && change.length.abs() > self.value.length.abs() {
            // A huge weight has come or gone, and has taken the digits of the others with it.
            self.value.length = self.routes.iter().map(|route| route.length).sum();
        }
        self.value.excess *= f64::from(!self.broken.is_empty());
        while let Some(inverse) = self.undo.pop() {
            // Each new step has an end that a move names.
            for &vertex in inverse.vertices().iter().take(if let Move::Remove(_) = inverse { 1 } else { 3 }) {
                let beside = |vertex: u32| [self.splices.predecessor(vertex), self.splices.successor(vertex)];
                let [before, after] = beside(vertex);
                self.links[vertex as usize] = [before, after];
                (self.links[before as usize], self.links[after as usize]) = (beside(before), beside(after));
            }
        }
        self.loss = 0.0;
    }

    /// The length of a route and its demand, step by step.
    pub fn measured(&self, route: u32) -> (f64, f64) {
        let [start, end] = self.splices.ends(route);
        self.splices.walk(Run::new(start, self.splices.predecessor(end))).fold((0.0, 0.0), |(length, demand), from| {
            (length + self.weight(from, self.splices.successor(from)), demand + self.instance.demand.of(from))
        })
    }

    /// The length of a route as it was kept up, and whether its summaries say that it breaks a rule.
    pub fn summary(&mut self, route: u32) -> (f64, bool) {
        self.excess(route);
        (self.routes[route as usize].length, self.is_broken(self.routes[route as usize]))
    }

    /// Makes a move, keeps the routes' figures up, and returns the inverse.
    #[inline(always)]
    fn make(&mut self, change: Move) -> Move {
        let next = |vertex: u32| self.splices.successor(vertex);
        let weight = |from: u32, to: u32| self.weight(from, to);
        let out = |vertex: u32| weight(vertex, next(vertex));
        let score = |stop: u32| Some(self.instance.score(stop)).filter(|score| score.is_finite()).unwrap_or(0.0);
        let (head, tail, detour, stops) = match change {
            Move::Insert { after, stop } => {
                (after, next(after), weight(after, stop) + weight(stop, next(after)) - out(after), 1)
            }
            Move::Remove(stop) => {
                let after = self.splices.predecessor(stop);
                (after, next(stop), weight(after, next(stop)) - out(after) - out(stop), -1)
            }
            Move::ThreeCycle([a, b, c]) => {
                (a, next(c), weight(a, next(b)) + weight(b, next(c)) + weight(c, next(a)) - out(a) - out(b) - out(c), 0)
            }
            Move::Rotation([x, y]) => (x, next(y), weight(x, y) + weight(next(x), next(y)) - out(x) - out(y), 0),
            Move::Transposition(cuts) => return self.transpose(cuts),
        };
        let (sign, stop) = (f64::from(stops), change.vertices()[2]);
        self.loss -= sign * score(stop);
        self.touch(head, tail, detour, sign * self.instance.demand.of(stop), stops);
        self.splices.apply(change)
    }

    fn transpose(&mut self, cuts: [u32; 2]) -> Move {
        let firsts = cuts.map(|cut| self.splices.successor(cut));
        let tails = firsts.map(|first| self.tail(first));
        for (own, other) in [(0, 1), (1, 0)] {
            let (cut, (length, demand, stops)) = (cuts[own], tails[own]);
            let detour = self.weight(cut, firsts[other]) + tails[other].0 - self.weight(cut, firsts[own]) - length;
            let end = self.splices.ends(self.splices.route(cut))[1];
            self.touch(cut, end, detour, tails[other].1 - demand, tails[other].2 - stops);
        }
        self.splices.apply(Move::Transposition(cuts))
    }

    /// The length, the demand and the number of stops from a vertex to the end of its route.
    fn tail(&self, mut from: u32) -> (f64, f64, i32) {
        let (mut length, mut demand, mut stops) = (0.0, 0.0, 0);
        while from < self.instance.stops {
            let to = self.splices.successor(from);
            (length, demand, stops, from) =
                (length + self.weight(from, to), demand + self.instance.demand.of(from), stops + 1, to);
        }
        (length, demand, stops)
    }

    /// Notes that a route is about to change between `head` and `tail`.
    #[inline(always)]
    fn touch(&mut self, head: u32, tail: u32, detour: f64, demand: f64, stops: i32) {
        let index = self.splices.route(head);
        let route = &mut self.routes[index as usize];
        if !route.is_touched {
            self.touched.push((index, *route));
            route.is_touched = true;
        }
        (route.length, route.stops) = (route.length + detour, route.stops.wrapping_add_signed(stops));
        route.demand += demand;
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
