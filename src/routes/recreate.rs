//! Puts stops on the routes, each at its cheapest place but for a rare blink.

use rand::Rng;

use super::neighbours::Neighbours;
use super::order::Seen;
use super::places::{Place, Places, Wanted};
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::{Move, OFF_ROUTE, Run};
use crate::control::Random;

/// How often a stop that breaks a rule beside all its neighbours is tried along the whole route.
const SCAN_SHARE: f64 = 0.2;
/// The most insertions between two that overlook the cheapest place. Few stops get fewer, or the same plans would
/// come again and again.
const BLINK: u32 = 120;

/// The buffers of the insertions.
#[derive(Debug)]
pub struct Recreation<'a> {
    neighbours: &'a Neighbours,
    /// The vertices after which a ruin has left a gap. Their steps are long, so no list of neighbours leads to them.
    pub gaps: Vec<u32>,
    seen: Seen,
    places: [Places; 2],
    blink: u32,
    until_blink: u32,
}

impl<'a> Recreation<'a> {
    /// For this many stops.
    pub fn new(stops: u32, neighbours: &'a Neighbours) -> Self {
        let places = [Places::new(), Places::new()];
        Self {
            neighbours,
            gaps: Vec::new(),
            seen: Seen::new(stops as usize),
            places,
            blink: BLINK.min(2 * stops),
            until_blink: 1,
        }
    }

    /// Inserts a stop that is on no route, with its whole group if that is on none, and returns the cost. What costs `room`
    /// or more is not inserted, nor a group that costs more than its scores are worth at this price.
    pub fn insert<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        stop: u32,
        price: f64,
        room: f64,
        random: &mut Random,
    ) -> f64 {
        let instance = plan.instance;
        if plan.serves(stop) {
            return 0.0;
        }
        let group = if instance.order.is_free() { &[stop] } else { instance.order.group(stop) };
        let route = group.iter().find(|&&other| plan.serves(other)).map(|&placed| plan.splices().route(placed));
        let worth = || price * group.iter().map(|&stop| instance.score(stop)).sum::<f64>();
        let limit = if route.is_some() { room } else { room.min(worth()) };
        match *group {
            [first, second] if route.is_none() => self.insert_pair(plan, [first, second], limit, random),
            [_, _, ..] if route.is_none() => self.insert_group(plan, group, limit, random),
            _ => self.insert_one(plan, stop, route, limit, random),
        }
    }

    /// Inserts a stop if that costs less than `limit`, and returns the lesser of the two.
    fn insert_one<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        stop: u32,
        route: Option<u32>,
        limit: f64,
        random: &mut Random,
    ) -> f64 {
        let (instance, splices) = (plan.instance, plan.splices());
        let stretch = route.or((instance.vehicles == 1).then_some(0)).map(|route| {
            let bounds = [false, true].map(|after| {
                (!instance.order.is_free())
                    .then(|| instance.order.nearest_bound(splices, stop, after, &mut self.seen))?
            });
            let [start, end] = splices.ends(route);
            Run::new(bounds[0].unwrap_or(start), splices.predecessor(bounds[1].unwrap_or(end)))
        });
        let wanted = Wanted { stop, demand: instance.demand.of(stop), stretch, limit };
        let is_complete = self.places[0].list(plan, self.neighbours, &self.gaps, wanted);
        let (mut best, mut least) = choose(plan, wanted, &self.places[0]);
        if self.blinks(random) {
            self.places[0].overlook(best.0);
            (best, least) = Some(choose(plan, wanted, &self.places[0]))
                .filter(|other| other.0.0 != OFF_ROUTE)
                .unwrap_or((best, least));
        }
        // Among its neighbours a stop may find no place at all, or none that keeps the rules.
        let is_priced = !R::IS_NONE && best.1 > least && instance.vehicles == 1 && random.random_bool(SCAN_SHARE);
        if (best.0 == OFF_ROUTE && limit.is_infinite()) || (is_priced && !is_complete) {
            scan(plan, wanted, &mut best);
        }
        if best.0 != OFF_ROUTE {
            plan.apply(Move::Insert { after: best.0, stop });
        }
        best.1
    }

    /// Whether the best place is to be overlooked this time.
    #[inline(always)]
    fn blinks(&mut self, random: &mut Random) -> bool {
        let blinks = self.until_blink == 0;
        self.until_blink = if blinks { random.random_range(0..self.blink) } else { self.until_blink - 1 };
        blinks
    }

    /// The same for two stops, one before the other, at the best two places.
    fn insert_pair<R: Rule>(&mut self, plan: &mut Plan<R>, pair: [u32; 2], limit: f64, random: &mut Random) -> f64 {
        let ([first, second], runs) = (pair, pair.map(|stop| Run::new(stop, stop)));
        for (places, stop) in self.places.iter_mut().zip(pair) {
            let [start, end] = plan.splices().ends(0);
            let stretch = (plan.instance.vehicles == 1).then(|| Run::new(start, plan.splices().predecessor(end)));
            places.list(plan, self.neighbours, &self.gaps, Wanted { stop, demand: 0.0, stretch, limit });
        }
        for side in 0..2 {
            if self.blinks(random) {
                self.places[side].overlook(self.places[side].cheapest(limit).0);
            }
        }
        let (_, least) = self.places[1].cheapest(f64::INFINITY);
        let (between, demand) =
            (plan.weight(first, second), pair.map(|stop| plan.instance.demand.of(stop)).iter().sum());
        let mut best = (None, limit);
        let offer =
            |plan: &mut Plan<R>, best: &mut (_, f64), afters: [u32; 2], runs: &[Run], tail: u32, detour: f64| {
                let toll = plan.cost_of_demand(plan.splices().route(tail), demand);
                if detour + toll < best.1 {
                    let cost = toll + plan.cost_of(afters[0], runs, tail, detour, best.1 - toll);
                    *best = if cost < best.1 { (Some(afters), cost) } else { *best };
                }
            };
        let [early, late] = [0, 1].map(|side| self.places[side].all());
        let last_resort = (plan.splices().ends(0)[0], f64::NEG_INFINITY);
        for &(after, detour) in early.iter().chain(late).chain([&last_resort]) {
            if detour < best.1 {
                let tail = plan.splices().successor(after);
                let detour = plan.weight(after, first) + between + plan.weight(second, tail) - plan.weight(after, tail);
                offer(plan, &mut best, [after, first], &runs, tail, detour);
            }
        }
        for &(early, first_detour) in early {
            for &(late, second_detour) in if first_detour + least < best.1 { late } else { &[] } {
                let (splices, detour) = (plan.splices(), first_detour + second_detour);
                if detour < best.1
                    && splices.route(early) == splices.route(late)
                    && splices.ordinal(early) < splices.ordinal(late)
                {
                    let (runs, tail) =
                        ([runs[0], Run::new(splices.successor(early), late), runs[1]], splices.successor(late));
                    offer(plan, &mut best, [early, late], &runs, tail, detour);
                }
            }
        }
        best.0.into_iter().flatten().zip(pair).for_each(|(after, stop)| plan.apply(Move::Insert { after, stop }));
        best.1
    }

    /// The same for a larger group, stop by stop.
    fn insert_group<R: Rule>(&mut self, plan: &mut Plan<R>, group: &[u32], limit: f64, random: &mut Random) -> f64 {
        let (moves, mut cost) = (plan.moves(), 0.0);
        for &member in group {
            let route = Some(plan.splices().route(group[0])).filter(|&route| route != OFF_ROUTE);
            cost += self.insert_one(plan, member, route, f64::INFINITY, random);
        }
        if cost >= limit {
            plan.take_back(moves);
        }
        cost.min(limit)
    }
}

/// The best of the places with its whole cost, and what the list says that it costs.
fn choose<R: Rule>(plan: &mut Plan<R>, wanted: Wanted, places: &Places) -> (Place, f64) {
    let cheapest = places.cheapest(wanted.limit);
    if cheapest.0 == OFF_ROUTE || !plan.has_further_costs() {
        return (cheapest, cheapest.1);
    }
    let (mut best, mut least) = ((OFF_ROUTE, wanted.limit), cheapest.1);
    for &place in [cheapest].iter().chain(places.all()) {
        least = if judge(plan, wanted, place, &mut best) { place.1 } else { least };
    }
    (best, least)
}

/// Works out the whole cost of a place, and says if that has made it the best. One more stop hardly ever mends a rule.
#[inline(always)]
fn judge<R: Rule>(
    plan: &mut Plan<R>,
    Wanted { stop, demand, .. }: Wanted,
    (after, least): Place,
    best: &mut Place,
) -> bool {
    if least >= best.1 {
        return false;
    }
    let (toll, tail) = (plan.cost_of_demand(plan.splices().route(after), demand), plan.splices().successor(after));
    let cost = toll + plan.cost_of(after, &[Run::new(stop, stop)], tail, least - toll, best.1 - toll);
    let is_best = cost < best.1;
    *best = if is_best { (after, cost) } else { *best };
    is_best
}

/// Judges every place that is allowed.
fn scan<R: Rule>(plan: &mut Plan<R>, wanted: Wanted, best: &mut Place) {
    for route in 0..if wanted.stretch.is_some() { 1 } else { plan.vehicles() } {
        let [start, end] = plan.splices().ends(route);
        let run = wanted.stretch.unwrap_or(Run::new(start, plan.splices().predecessor(end)));
        let (toll, mut at) = (plan.cost_of_demand(plan.splices().route(run.first), wanted.demand), Some(run.first));
        while let Some(after) = at {
            let mut place = [(after, toll)];
            plan.instance.weights.price_places(plan.splices(), wanted.stop, &mut place, |_| toll);
            judge(plan, wanted, place[0], best);
            at = (after != run.last).then(|| plan.splices().successor(after));
        }
    }
}
