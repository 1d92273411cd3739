//! From the user's weights to integers whose sums cannot overflow.

use super::instance::MAX_LENGTH;
use super::tiers::Tiers;
use crate::problem::metric::MAX_ROUNDED;
use crate::problem::{Form, Weights};

/// Scaled weights stay below this, where an `f64` still resolves a fraction of one.
const MAX_SCALED: f64 = (1u64 << 48) as f64;
/// The least range left to weights when the penalty for a missing edge takes the rest.
const MIN_RANGE: f64 = (1u64 << 24) as f64;

/// How the weights of one problem are scaled. Up to rounding, tours keep their order.
#[derive(Debug)]
pub struct Scaling {
    /// The search's units in one of the user's: a power of two.
    pub scale: f64,
    /// Whether the weights are whole, and nothing is rounded.
    pub is_exact: bool,
    /// The least weight of a missing edge, which may weigh up to twice that. `i64::MAX` if none is missing.
    pub penalty: i64,
    /// No weight counts as more than this. It outweighs a tour that is known, so no better tour has such a step.
    pub ceiling: f64,
    pub tiers: Tiers,
}

impl Scaling {
    /// For an instance of up to `size` cities.
    pub fn new(weights: &Weights, size: usize, ceiling: f64) -> Self {
        let penalty = if weights.has_missing_edges() { MAX_LENGTH / (2 * size) as i64 } else { i64::MAX };
        // A penalty should outweigh any difference between two tours.
        let gap = (4 * size) as f64;
        let most = if matches!(weights.form, Form::Points { .. }) { MAX_ROUNDED } else { f64::MAX };
        let room = (penalty.min(MAX_LENGTH) as f64 / gap).clamp(MIN_RANGE, most);
        let heaviest = weights.heaviest();
        let tiers = match weights.listed() {
            Some(listed) if !weights.whole || heaviest > room => {
                Tiers::of(listed.map(|weight| weight.min(ceiling)), gap, weights.whole)
            }
            _ => Tiers::none(heaviest),
        };
        let mut scaling = Self { scale: 1.0, is_exact: true, penalty, ceiling, tiers };
        while scaling.tiers.heaviest_lightened > if weights.whole { room } else { 0.0 } {
            scaling.scale = (room.min(MAX_SCALED) / scaling.tiers.heaviest_lightened).log2().floor().min(1000.0).exp2();
            scaling.is_exact = false;
            // A penalty must stay clear of the rounding of a whole tour.
            if !scaling.tiers.drop_lighter(4.0 * gap / scaling.scale, gap) {
                break;
            }
        }
        scaling
    }

    /// Whether the weights are only multiplied.
    pub fn is_proportional(&self) -> bool {
        self.tiers.is_empty() && self.ceiling == f64::INFINITY
    }

    /// A weight in the user's units, with its penalties lightened.
    pub fn lightened(&self, weight: f64) -> f64 {
        if weight.is_finite() { self.tiers.lightened(weight.min(self.ceiling)) } else { weight }
    }

    /// A finite weight in the search's units.
    pub fn scaled(&self, weight: f64) -> i64 {
        let half = if self.is_exact { 0.0 } else { 0.5f64.copysign(weight) };
        (self.lightened(weight) * self.scale + half) as i64
    }

    /// No tour of `size` cities that is shorter than this holds a missing edge, or a step above the ceiling.
    pub fn plain_below(&self, weights: &Weights, size: usize) -> i64 {
        let least = if self.ceiling.is_finite() { self.scaled(self.ceiling).min(self.penalty) } else { self.penalty };
        if least == i64::MAX { least } else { least + self.scaled(-weights.deepest()) * size as i64 }
    }
}
