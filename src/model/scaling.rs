//! From the user's weights to integers whose sums cannot overflow.

use super::instance::MAX_LENGTH;
use crate::problem::metric::MAX_ROUNDED;
use crate::problem::stand_ins::Heaviest;
use crate::problem::{Form, Problem};

/// Scaled weights stay below this, where an `f64` still resolves a fraction of one.
const MAX_SCALED: f64 = (1u64 << 48) as f64;
/// The least range left to weights when the penalty for a missing edge takes the rest.
const MIN_RANGE: f64 = (1u64 << 24) as f64;

/// How the weights of one problem are scaled.
#[derive(Debug)]
pub struct Scaling {
    /// The search's units in one of the user's: a power of two.
    pub scale: f64,
    /// Whether the weights are whole, and stay as they are.
    pub is_exact: bool,
    /// The least weight of a missing edge, which may weigh up to twice that. `i64::MAX` if none is missing.
    pub penalty: i64,
    /// The greatest magnitude of a weight that is no stand-in.
    pub ordinary: f64,
    /// Ascending. They would blur the other weights, and are lightened to what still outweighs any tour without them.
    stand_ins: Vec<f64>,
    gap: f64,
}

impl Scaling {
    /// For an instance of up to `size` cities.
    pub fn new(problem: &Problem, size: usize) -> Self {
        let penalty = if problem.weights.has_missing_edges() { MAX_LENGTH / (2 * size) as i64 } else { i64::MAX };
        // A penalty should outweigh any difference between two tours.
        let gap = (4 * size) as f64;
        let most = if matches!(problem.weights.form, Form::Points { .. }) { MAX_ROUNDED } else { f64::MAX };
        let room = (penalty.min(MAX_LENGTH) as f64 / gap).clamp(MIN_RANGE, most);
        let heaviest = problem.weights.heaviest();
        let stand_ins =
            (!problem.weights.whole || heaviest > room).then(|| Heaviest::of(problem).above_gap(gap)).flatten();
        let (stand_ins, ordinary) = stand_ins.unwrap_or((Vec::new(), heaviest));
        let mut scaling = Self { scale: 1.0, is_exact: true, penalty, ordinary, stand_ins, gap };
        let heaviest = scaling.stand_ins.last().map_or(heaviest, |&weight| scaling.lightened(weight));
        if heaviest > 0.0 && (!problem.weights.whole || heaviest > room) {
            scaling.scale = (room.min(MAX_SCALED) / heaviest).log2().floor().min(1000.0).exp2();
            scaling.is_exact = false;
        }
        scaling
    }

    /// Whether some weight is lightened.
    pub fn has_stand_ins(&self) -> bool {
        !self.stand_ins.is_empty()
    }

    /// A weight in the user's units, lightened if it is a stand-in.
    pub fn lightened(&self, weight: f64) -> f64 {
        let rank = self.stand_ins.iter().position(|&stand_in| stand_in == weight);
        rank.map_or(weight, |rank| weight.min((rank + 1) as f64 * self.gap * self.ordinary))
    }

    /// A finite weight in the search's units.
    pub fn scaled(&self, weight: f64) -> i64 {
        let half = if self.is_exact { 0.0 } else { 0.5f64.copysign(weight) };
        (self.lightened(weight) * self.scale + half) as i64
    }

    /// No tour of `size` cities that is shorter than this holds a missing edge or a stand-in.
    pub fn plain_below(&self, problem: &Problem, size: usize) -> i64 {
        let least = self.stand_ins.first().map_or(self.penalty, |&weight| self.scaled(weight).min(self.penalty));
        if least == i64::MAX { least } else { least - self.scaled(Heaviest::of(problem).deepest) * size as i64 }
    }
}
