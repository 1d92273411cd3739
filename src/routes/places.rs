//! The places at which a stop is tried, each with the least that it can cost there.

use std::hint::select_unpredictable;

use super::neighbours::{Neighbours, WIDTH};
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::{OFF_ROUTE, Run};

/// The most places that are listed at once.
const ROOM: usize = 128;
/// On several routes: the neighbours after which a stop is tried where no rule bars the nearest, and those before which.
const TRIED_AFTER: usize = 16;
const TRIED_BEFORE: usize = 10;

/// The vertex after which a stop could go, and the cost of its detour and of its demand there.
pub type Place = (u32, f64);

/// What places are sought for.
#[derive(Debug, Clone, Copy)]
pub struct Wanted {
    pub stop: u32,
    pub demand: f64,
    /// The vertices after which the order allows it. Without that, any route will do.
    pub stretch: Option<Run>,
    /// A place at which the demand alone costs so much is of no use.
    pub limit: f64,
}

/// A list of places. It is filled without branches, since none could be predicted.
#[derive(Debug)]
pub struct Places {
    places: [Place; ROOM],
    count: usize,
}

impl Places {
    pub fn new() -> Self {
        Self { places: [(0, 0.0); ROOM], count: 0 }
    }

    #[inline(always)]
    pub fn all(&self) -> &[Place] {
        &self.places[..self.count]
    }

    /// The cheapest below `limit`; [`OFF_ROUTE`] if there is none.
    #[inline(always)]
    pub fn cheapest(&self, limit: f64) -> Place {
        self.all().iter().fold((OFF_ROUTE, limit), |best, &place| select_unpredictable(place.1 < best.1, place, best))
    }

    /// Overlooks the place after a vertex, and those that cost the same: it may be listed twice, and empty routes are alike.
    pub fn overlook(&mut self, after: u32) {
        let cost = self.all().iter().find(|place| place.0 == after).map(|place| place.1);
        self.places[..self.count]
            .iter_mut()
            .filter(|place| Some(place.1) == cost)
            .for_each(|place| place.1 = f64::INFINITY);
    }

    /// Lists the places beside the stop's neighbours, in the `gaps` of a ruin, and beside the depot. Of a short stretch
    /// it lists all, and says so.
    pub fn list<R: Rule>(&mut self, plan: &mut Plan<R>, neighbours: &Neighbours, gaps: &[u32], wanted: Wanted) -> bool {
        let Wanted { stop, demand, stretch, limit } = wanted;
        let idle = plan.idle_route();
        let (instance, splices, mut count) = (plan.instance, plan.splices(), 0);
        let mut offer = |after: u32, is_allowed: bool| {
            self.places[count % ROOM].0 = after;
            count += usize::from(is_allowed);
        };
        let (before, after) = (neighbours.of(stop, false, WIDTH), neighbours.of(stop, true, WIDTH));
        let mut is_complete = false;
        if let Some(run) = stretch {
            let (route, ordinals) = (splices.route(run.first), [run.first, run.last].map(|end| splices.ordinal(end)));
            is_complete = !instance.order.is_free() && splices.walk(run).nth(WIDTH).is_none();
            let mut within = |after: u32| {
                let is_within = splices.ordinal(after).wrapping_sub(ordinals[0]) <= ordinals[1] - ordinals[0];
                offer(after, is_within & (splices.route(after) == route));
            };
            if is_complete {
                splices.walk(run).for_each(within);
            } else {
                before.iter().for_each(|neighbour| within(neighbour.stop));
                after.iter().for_each(|neighbour| within(splices.predecessor(neighbour.stop)));
                [run.first, run.last].into_iter().for_each(within);
            }
        } else {
            let has_room = plan.has_room(demand, limit);
            for neighbour in before.iter().take(if R::IS_NONE { TRIED_AFTER } else { WIDTH }) {
                offer(neighbour.stop, has_room(splices.route(neighbour.stop)));
            }
            // The place before a far neighbour is mostly the one after another.
            for neighbour in after.iter().take(TRIED_BEFORE) {
                offer(splices.predecessor(neighbour.stop), has_room(splices.route(neighbour.stop)));
            }
            for &gap in gaps {
                let route = splices.route(gap);
                let ([start, end], has_room) = (splices.ends(route.min(plan.vehicles() - 1)), has_room(route));
                for after in [gap, start, splices.predecessor(end)] {
                    offer(after, has_room);
                }
            }
            idle.into_iter().for_each(|route| offer(splices.ends(route)[0], true));
        }
        self.count = count.min(ROOM);
        let toll = |after: u32| plan.cost_of_demand(splices.route(after), demand);
        instance.weights.price_places(splices, stop, &mut self.places[..self.count], toll);
        is_complete
    }
}
