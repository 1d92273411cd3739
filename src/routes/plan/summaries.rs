//! The rules' prefixes and suffixes, which are renewed only where they are asked for.

use super::{Plan, Route};
use crate::routes::rules::Rule;

impl<R: Rule> Plan<'_, R> {
    #[inline(always)]
    pub(super) fn excess(&mut self, route: u32) -> f64 {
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
        if R::KEEPS_TIME && self.instance.is_balanced {
            self.routes[route as usize].duration = self.duration(prefix, head, tail);
        }
        excess
    }

    /// The duration of a route with this prefix, which ends at `from`, and then the stops from `tail` on.
    pub(super) fn duration(&self, mut prefix: R::Prefix, mut from: u32, mut tail: u32) -> f64 {
        while tail < self.instance.stops {
            (prefix, from, tail) = (self.rule.append(prefix, from, tail), tail, self.splices.successor(tail));
        }
        if from < self.instance.stops { self.rule.duration(prefix, from) } else { 0.0 }
    }

    #[inline(always)]
    pub(super) fn prefix(&mut self, vertex: u32) -> R::Prefix {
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
    pub(super) fn suffix(&mut self, vertex: u32) -> R::Suffix {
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
}
