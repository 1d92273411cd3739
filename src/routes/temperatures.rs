//! Where an anneal starts and ends.

use super::anneal::Member;

use super::prices::BALANCE_HEAT;
use super::rules::Rule;
use super::task::Task;
use crate::control::Budget;

/// On one route: the first temperature as a multiple of the median setback, and the last as one of the first decile.
const HOT: f64 = 2.0;
const HOT_FOR_CHAINS: f64 = 4.0;
const HOT_FOR_PAIRS: f64 = 35.0;
const COLD: f64 = 0.15;
/// The steps whose setbacks are looked at.
const SAMPLED_STEPS: usize = 200;
/// On several: both as multiples of the spread of the lists of neighbours. Setbacks would tell of the prices there.
const FLEET_HOT: f64 = 1.1;
const FLEET_COLD: f64 = 0.045;
/// With fewer core-seconds for each stop it starts cooler, by this power, since it could not undo the heat.
const FULL_HEAT_SECONDS: f64 = 2e-3;
const HEAT_POWER: f64 = 0.4;

/// The first temperature of an anneal, and the last.
#[derive(Debug, Clone, Copy)]
pub struct Temperatures(pub [f64; 2]);

impl Temperatures {
    /// For an anneal that has this budget, and goes on from this member.
    pub fn new<R: Rule>(task: &Task<R>, member: &mut Member<R>, budget: &mut Budget) -> Self {
        let Task { instance, neighbours, .. } = *task;
        if instance.vehicles > 1 {
            let spread =
                Some(neighbours.spread()).filter(|spread| spread.is_normal()).unwrap_or(0.1 * instance.usual_weight);
            let spread = if instance.is_balanced { BALANCE_HEAT * spread } else { spread };
            let heat = (budget.left() / f64::from(instance.stops) / FULL_HEAT_SECONDS).min(1.0).powf(HEAT_POWER);
            return Self([(FLEET_HOT * heat).max(FLEET_COLD) * spread, FLEET_COLD * spread]);
        }
        let setbacks = member.setbacks(SAMPLED_STEPS, budget);
        let setback = |share: f64| {
            setbacks.get((share * setbacks.len() as f64) as usize).copied().unwrap_or(share * instance.usual_weight)
        };
        // An order settles early which way the route sweeps, above all in the plane, and that takes more heat to undo.
        let heat = match (task.has_two_way_pairs(), instance.order.has_chains) {
            (true, _) => HOT_FOR_PAIRS,
            (_, true) => HOT_FOR_CHAINS,
            _ => HOT,
        };
        Self([heat * setback(0.5), COLD * setback(0.1)])
    }

    /// The temperature while this share of the anneal is left.
    pub fn with_left(self, share: f64) -> f64 {
        let [hot, cold] = self.0;
        cold * (hot / cold).powf(share)
    }
}
