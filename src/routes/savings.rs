//! A first plan for several routes: join the two whose ends save most, as long as they fit (Clarke and Wright 1964).

use ordered_float::OrderedFloat;

use super::instance::Instance;
use super::neighbours::{Neighbours, WIDTH};
use crate::control::Interrupt;
use crate::problem::NONE;

/// How much the new step counts beside the two that it saves. Above 1, routes are more compact (Yellow 1970).
const SHAPE: f64 = 1.5;
/// When no neighbours can be joined, all joins among so many ends of the emptiest routes are tried.
const MAX_LEFT_ENDS: usize = 400;
/// The halvings of the range in which the greatest length of balanced routes is sought.
const HALVINGS: usize = 10;

/// The negated saving of a step, and its two stops.
type Join = (f32, u32, u32);

/// Routes within the capacity and the greatest length. The smallest are left out if there are more than vehicles.
pub fn savings(instance: &Instance, neighbours: &Neighbours, interrupt: Interrupt) -> Vec<Vec<u32>> {
    let steps =
        (0..instance.stops).flat_map(|from| neighbours.of(from, true, WIDTH).iter().map(move |to| (from, to.stop)));
    // Neighbours mostly list each other, and either way round is the same join.
    let steps = steps.filter(|&(from, to)| from < to || !neighbours.are_two_way());
    let joins = sorted_joins(instance, steps);
    let within = |max_length: f64| Paths::new(instance, neighbours.are_two_way(), max_length).joined(&joins);
    let (mut routes, length) = within(instance.max_length);
    let farthest = (0..instance.stops).map(|stop| instance.span(&(), &[stop])).fold(0.0, f64::max);
    let (mut short, mut long) = (farthest.max(length / f64::from(instance.vehicles)), length.min(instance.max_length));
    for halving in (0..HALVINGS).take_while(|_| instance.is_balanced && !interrupt.is_due()) {
        let middle = if halving == 0 { short } else { (short * long).sqrt() };
        match within(middle).0 {
            balanced if balanced.len() <= instance.vehicles as usize => (routes, long) = (balanced, middle),
            _ => short = middle,
        }
    }
    if routes.len() > instance.vehicles as usize {
        routes.sort_by_key(|route| std::cmp::Reverse(route.len()));
        routes.truncate(instance.vehicles as usize);
    }
    routes
}

fn sorted_joins(instance: &Instance, steps: impl Iterator<Item = (u32, u32)>) -> Vec<Join> {
    let (depot, weight) = (instance.stops, |from: u32, to: u32| instance.weights.get(from, to));
    let shape = if instance.is_balanced { 1.0 } else { SHAPE };
    let legs: Vec<[f64; 2]> = (0..depot).map(|stop| [weight(depot, stop), weight(stop, depot)]).collect();
    let join = |(from, to): (u32, u32)| {
        ((shape * weight(from, to) - legs[from as usize][1] - legs[to as usize][0]) as f32, from, to)
    };
    let mut joins: Vec<Join> = steps.map(join).collect();
    radsort::sort_by_key(&mut joins, |join| join.0);
    joins
}

/// What a stop at an end of a route knows of it.
#[derive(Clone, Copy)]
struct End {
    other: u32,
    length: f64,
    demand: f64,
}

/// Routes while they are joined.
struct Paths<'a> {
    instance: &'a Instance,
    may_turn: bool,
    max_length: f64,
    /// The stop before each and the one after it. If routes may be turned round, they are in any order.
    links: Vec<[u32; 2]>,
    ends: Vec<End>,
}

impl<'a> Paths<'a> {
    /// Each stop on a route of its own.
    fn new(instance: &'a Instance, may_turn: bool, max_length: f64) -> Self {
        let alone =
            |stop: u32| End { other: stop, length: instance.span(&(), &[stop]), demand: instance.demand.of(stop) };
        let ends: Vec<End> = (0..instance.stops).map(alone).collect();
        Self { instance, may_turn, max_length, links: vec![[NONE; 2]; ends.len()], ends }
    }

    /// The routes after all joins that fit, and their length.
    fn joined(mut self, joins: &[Join]) -> (Vec<Vec<u32>>, f64) {
        let stops = 0..self.instance.stops;
        joins.iter().for_each(|&(_, from, to)| self.join(from, to));
        let mut left: Vec<u32> = stops.clone().filter(|&stop| self.links[stop as usize].contains(&NONE)).collect();
        left.sort_by_key(|&stop| [self.ends[stop as usize].demand, self.ends[stop as usize].length].map(OrderedFloat));
        left.truncate(MAX_LEFT_ENDS);
        let steps =
            left.iter().flat_map(|&from| left.iter().map(move |&to| (from, to))).filter(|(from, to)| from != to);
        sorted_joins(self.instance, steps).into_iter().for_each(|(_, from, to)| self.join(from, to));

        let is_first = |&stop: &u32| {
            self.free_side(stop, 0).is_some() && (!self.may_turn || stop <= self.ends[stop as usize].other)
        };
        let next = |&(from, at): &(u32, u32)| {
            self.links[at as usize].into_iter().find(|&to| to != from && to != NONE).map(|to| (at, to))
        };
        let route = |first: u32| std::iter::successors(Some((NONE, first)), next).map(|(_, stop)| stop).collect();
        let firsts = stops.filter(is_first);
        (firsts.clone().map(route).collect(), firsts.map(|first| self.ends[first as usize].length).sum())
    }

    fn free_side(&self, stop: u32, side: usize) -> Option<usize> {
        [side, 1 - side]
            .into_iter()
            .take(1 + usize::from(self.may_turn))
            .find(|&side| self.links[stop as usize][side] == NONE)
    }

    fn join(&mut self, from: u32, to: u32) {
        let (Some(out), Some(into)) = (self.free_side(from, 1), self.free_side(to, 0)) else { return };
        let (early, late, weights) = (self.ends[from as usize], self.ends[to as usize], &self.instance.weights);
        let detour = weights.get(from, to) - weights.get(from, NONE) - weights.get(NONE, to);
        let (length, demand) = (early.length + late.length + detour, early.demand + late.demand);
        if early.other != to && detour <= 0.0 && length <= self.max_length && self.instance.demand.excess(demand) == 0.0
        {
            (self.links[from as usize][out], self.links[to as usize][into]) = (to, from);
            self.ends[early.other as usize] = End { other: late.other, length, demand };
            self.ends[late.other as usize] = End { other: early.other, length, demand };
        }
    }
}
