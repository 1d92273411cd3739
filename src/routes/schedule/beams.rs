//! When the beam runs, and how wide.

use super::Schedule;
use crate::control::{Budget, Stage};
use crate::routes::beam::Beam;
use crate::routes::prices::Value;
use crate::routes::rules::Rule;
use crate::routes::task::{Found, Task};

/// The share of the budget in which the beam must show that it does better than annealing.
const TRIAL_SHARE: f64 = 0.1;
/// The share of the rest that it then gets. With few stops that is less, since more anneals are worth more.
const BEAM_SHARE: f64 = 0.8;
const BEAM_SHARE_A_STOP: f64 = 0.0025;
/// The part of an anneal that follows the beam.
const POLISH: f64 = 0.35;
const MAX_BEAM_STOPS: u32 = 2000;
/// The most labels that a beam keeps in all, of eight bytes each.
const MAX_LABELS: usize = 30_000_000;
/// The next beam is at least this much wider, or there is none. It is the last unless there is time for the second of
/// these, and else wider by the third.
const GROWTHS: [f64; 3] = [1.3, 14.0, 3.0];

impl<R: Rule> Schedule<'_, R> {
    /// Gives the beam a share of the budget where the rules leave few ways on, and most of it if it beats an anneal.
    pub(super) fn try_beam(&mut self, are_weights_reduced: bool, budget: &mut Budget) {
        let (&Task { instance, rule, .. }, mut width) = (self.task, 1);
        let (stops, has_order) = (0..instance.stops, instance.order.has_chains || instance.stops < 30);
        // The beam knows neither demands nor balance.
        let fits = instance.demand.excess(stops.clone().map(|stop| instance.demand.of(stop)).sum()) == 0.0;
        let applies = instance.is_one_tour() && instance.stops <= MAX_BEAM_STOPS && fits && !instance.is_balanced;
        if !applies || (!has_order && stops.clone().all(|stop| rule.deadline(stop).is_infinite())) {
            return;
        }
        budget.share(TRIAL_SHARE / 2.0, |budget| self.anneal(1.0, budget));
        let annealed = self.best.as_ref().map(|best| best.value);
        budget.share(if has_order { TRIAL_SHARE } else { TRIAL_SHARE / 3.0 }, |budget| {
            self.widen(&mut width, are_weights_reduced, budget)
        });
        if has_order && !self.is_proved && self.best.as_ref().map(|best| best.value) != annealed {
            budget.share(BEAM_SHARE.min(f64::from(instance.stops) * BEAM_SHARE_A_STOP), |budget| {
                self.widen(&mut width, are_weights_reduced, budget)
            });
            if !self.is_proved {
                self.restart_from_latest();
                budget
                    .spend(self.anneal_seconds() * self.members.all.len() as f64, |budget| self.anneal(POLISH, budget));
            }
        }
    }

    /// Runs ever wider beams. Only with reduced weights does no label get shorter on its way.
    fn widen(&mut self, width: &mut usize, are_weights_reduced: bool, budget: &mut Budget) {
        let mut beam = Beam::new(self.task.instance, self.task.rule);
        while !self.is_proved && *width * self.task.instance.stops as usize <= MAX_LABELS {
            let ceiling =
                self.best.as_ref().filter(|_| are_weights_reduced).map_or(f64::INFINITY, |best| best.value.length);
            let (mut shortest, before) = (None::<(f64, u32)>, budget.left());
            let found = |_: &[u64], length: f64, trail: u32| {
                shortest = shortest.filter(|old| old.0 <= length).or(Some((length, trail)))
            };
            let Some(is_exact) = beam.search(*width, ceiling, found, budget) else { return };
            self.is_proved = is_exact;
            let found = shortest.map(|(length, trail)| Found {
                routes: vec![beam.route(trail)],
                value: Value { length, ..Value::default() },
            });
            self.report(found, Stage::Beam);
            // The last beam is as wide as the time allows.
            let growth = 0.8 * budget.left() / (before - budget.left());
            if growth < GROWTHS[0] {
                return *width *= 2;
            }
            *width = (*width as f64 * if growth < GROWTHS[1] { growth } else { GROWTHS[2] }).ceil() as usize;
        }
    }
}
