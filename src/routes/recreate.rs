//! Puts stops on the routes, each at its cheapest place but for a rare blink.

use rand::Rng;

use super::neighbours::{Neighbours, WIDTH};
use super::order::Seen;
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::{Move, OFF_ROUTE, Run};
use crate::control::Random;

/// How often a stop that breaks a rule beside all its neighbours is tried along the whole route.
const SCAN_SHARE: f64 = 0.2;
/// The most places between two that are overlooked.
const BLINK_PLACES: u32 = 200;

/// The vertex after which a stop could go, and how much longer that would make its route.
type Place = (u32, f64);

/// The buffers of the insertions.
#[derive(Debug)]
pub struct Recreation {
    seen: Seen,
    places: [Vec<Place>; 2],
    /// The places until the next that is overlooked.
    until_blink: u32,
}

impl Recreation {
    /// For this many stops.
    pub fn new(stops: u32) -> Self {
        Self { seen: Seen::new(stops as usize), places: Default::default(), until_blink: 1 }
    }

    /// Inserts a stop that is on no route, with its whole group if that is on none. A group that may be left out is, if
    /// it costs more than its scores are worth at this price.
    pub fn insert<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        neighbours: &Neighbours,
        stop: u32,
        price: f64,
        random: &mut Random,
    ) {
        let instance = plan.instance;
        if plan.serves(stop) {
            return;
        }
        let group = if instance.order.is_free() { &[stop] } else { instance.order.group(stop) };
        if let Some(&placed) = group.iter().find(|&&other| plan.serves(other)) {
            self.insert_one(plan, neighbours, stop, Some(plan.splices().route(placed)), f64::INFINITY, random);
            return;
        }
        let worth = price * group.iter().map(|&stop| instance.score(stop)).sum::<f64>();
        match *group {
            [_] => _ = self.insert_one(plan, neighbours, stop, None, worth, random),
            [first, second] => self.insert_pair(plan, neighbours, [first, second], worth, random),
            _ => {
                let (moves, mut cost) = (plan.moves(), 0.0);
                for &member in group {
                    let route = Some(plan.splices().route(group[0])).filter(|&route| route != OFF_ROUTE);
                    cost += self.insert_one(plan, neighbours, member, route, f64::INFINITY, random);
                }
                if cost >= worth {
                    plan.take_back(moves);
                }
            }
        }
    }

    /// Inserts a stop if that costs less than `limit`, and returns the cost.
    #[inline(always)]
    fn insert_one<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        neighbours: &Neighbours,
        stop: u32,
        route: Option<u32>,
        limit: f64,
        random: &mut Random,
    ) -> f64 {
        let (instance, splices) = (plan.instance, plan.splices());
        // The places from which, and up to which, the order allows it.
        let stretch = route.or((instance.vehicles == 1).then_some(0)).map(|route| {
            let bounds = [false, true].map(|after| {
                (!instance.order.is_free())
                    .then(|| instance.order.nearest_bound(splices, stop, after, &mut self.seen))?
            });
            let [start, end] = splices.ends(route);
            Run::new(bounds[0].unwrap_or(start), splices.predecessor(bounds[1].unwrap_or(end)))
        });
        let mut best = (None, limit, 0.0);
        let is_complete = self.list_near(0, plan, neighbours, stop, stretch, random);
        self.choose(plan, stop, &mut best);
        // Among its neighbours a stop may find no place at all, or none that keeps the rules.
        let is_priced = !R::IS_NONE && best.1 > best.2 && instance.vehicles == 1 && random.random_bool(SCAN_SHARE);
        if !is_complete && ((best.0.is_none() && limit.is_infinite()) || is_priced) {
            let splices = plan.splices();
            let whole = |route: u32| Run::new(splices.ends(route)[0], splices.predecessor(splices.ends(route)[1]));
            let stretches = stretch.into_iter().chain((0..instance.vehicles).filter(|_| stretch.is_none()).map(whole));
            self.places[0].clear();
            self.places[0].extend(stretches.flat_map(|run| splices.walk(run)).map(|after| place(plan, after, stop)));
            self.choose(plan, stop, &mut best);
        }
        best.0.into_iter().for_each(|after| plan.apply(Move::Insert { after, stop }));
        best.1
    }

    /// Improves `best`, a vertex with its cost and its detour, by the listed places.
    #[inline(always)]
    fn choose<R: Rule>(&mut self, plan: &mut Plan<R>, stop: u32, best: &mut (Option<u32>, f64, f64)) {
        for &(after, detour) in &self.places[0] {
            // One more stop hardly ever mends a rule.
            if detour < best.1 {
                let cost =
                    plan.cost_of(after, &[Run::new(stop, stop)], plan.splices().successor(after), detour, best.1);
                *best = if cost < best.1 { (Some(after), cost, detour) } else { *best };
            }
        }
    }

    /// Inserts two stops, one before the other, at the best two places.
    fn insert_pair<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        neighbours: &Neighbours,
        [first, second]: [u32; 2],
        limit: f64,
        random: &mut Random,
    ) {
        let (mut best, runs) = ((None, limit), [first, second].map(|stop| Run::new(stop, stop)));
        for (side, stop) in [first, second].into_iter().enumerate() {
            self.list_near(side, plan, neighbours, stop, None, random);
        }
        let between = plan.weight(first, second);
        let fallback =
            (self.places[0].is_empty() && self.places[1].is_empty()).then(|| (plan.splices().ends(0)[0], between));
        for &(after, detour) in self.places[0].iter().chain(&self.places[1]).chain(&fallback) {
            if detour < best.1 || fallback.is_some() {
                let before = plan.splices().successor(after);
                let detour =
                    plan.weight(after, first) + between + plan.weight(second, before) - plan.weight(after, before);
                let cost = if detour < best.1 { plan.cost_of(after, &runs, before, detour, best.1) } else { detour };
                best = if cost < best.1 { (Some([after, first]), cost) } else { best };
            }
        }
        let least = self.places[1].iter().fold(f64::INFINITY, |least, place| least.min(place.1));
        for &(early, first_detour) in &self.places[0] {
            if first_detour + least >= best.1 {
                continue;
            }
            for &(late, second_detour) in &self.places[1] {
                let (splices, detour) = (plan.splices(), first_detour + second_detour);
                if detour < best.1
                    && splices.route(early) == splices.route(late)
                    && splices.ordinal(early) < splices.ordinal(late)
                {
                    let runs = [runs[0], Run::new(splices.successor(early), late), runs[1]];
                    let cost = plan.cost_of(early, &runs, splices.successor(late), detour, best.1);
                    best = if cost < best.1 { (Some([early, late]), cost) } else { best };
                }
            }
        }
        if let Some([early, late]) = best.0 {
            plan.apply(Move::Insert { after: early, stop: first });
            plan.apply(Move::Insert { after: late, stop: second });
        }
    }

    /// Lists the places beside the neighbours of a stop and beside the depot, or all in `stretch` if that is short.
    /// Says whether they are all.
    #[inline(always)]
    fn list_near<R: Rule>(
        &mut self,
        side: usize,
        plan: &mut Plan<R>,
        neighbours: &Neighbours,
        stop: u32,
        stretch: Option<Run>,
        random: &mut Random,
    ) -> bool {
        let idle = plan.idle_route().filter(|_| stretch.is_none());
        let (splices, places) = (plan.splices(), &mut self.places[side]);
        places.clear();
        let is_short =
            stretch.is_some_and(|run| !plan.instance.order.is_free() && splices.walk(run).nth(WIDTH).is_none());
        if let Some(run) = stretch.filter(|_| is_short) {
            places.extend(splices.walk(run).map(|after| place(plan, after, stop)));
        } else {
            let bounds =
                stretch.map(|run| (splices.route(run.first), splices.ordinal(run.first)..=splices.ordinal(run.last)));
            let mut route = bounds.as_ref().map(|bounds| bounds.0);
            for is_before in [false, true] {
                for neighbour in neighbours.of(stop, is_before, WIDTH) {
                    let own = splices.route(neighbour.stop);
                    let after = if is_before { splices.predecessor(neighbour.stop) } else { neighbour.stop };
                    if own != OFF_ROUTE
                        && bounds
                            .as_ref()
                            .is_none_or(|(route, ordinals)| own == *route && ordinals.contains(&splices.ordinal(after)))
                    {
                        places.push(place(plan, after, stop));
                        route.get_or_insert(own);
                    }
                }
            }
            let ends = stretch
                .map(|run| [run.first, run.last])
                .or(route.map(|route| [splices.ends(route)[0], splices.predecessor(splices.ends(route)[1])]));
            places.extend(
                ends.into_iter()
                    .flatten()
                    .chain(idle.map(|route| splices.ends(route)[0]))
                    .map(|after| place(plan, after, stop)),
            );
        }
        match self.until_blink.checked_sub(places.len() as u32) {
            Some(left) => self.until_blink = left,
            None if places.len() < 2 => {}
            None => {
                // The same place may be listed from both sides.
                let overlooked = places[self.until_blink as usize].0;
                places.retain(|place| place.0 != overlooked);
                self.until_blink = random.random_range(0..BLINK_PLACES);
            }
        }
        is_short && !places.is_empty()
    }
}

#[inline(always)]
fn place<R: Rule>(plan: &Plan<R>, after: u32, stop: u32) -> Place {
    let before = plan.splices().successor(after);
    (after, plan.weight(after, stop) + plan.weight(stop, before) - plan.weight(after, before))
}
