//! What routes are worth while they are searched. Prices are steered so that the search stays near the rules' limits.

use super::instance::Instance;

/// The share of the steps after which the routes should keep every rule.
const FEASIBLE_SHARE: f64 = 0.3;
/// With scores it is their price that is steered, and a unit of excess costs about this.
const EXCESS_BESIDE_SCORES: f64 = 0.3;
const LEAST_EXCESS_PRICE: f64 = 1e-3;

/// What a unit of excess costs, and a unit of score, as lengths.
#[derive(Debug, Clone, Copy)]
pub struct Prices {
    pub excess: f64,
    pub score: f64,
}

/// How good routes are. Without excess, the lesser loss is better, and then the lesser length.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Value {
    /// The scores of the stops that are left out.
    pub loss: f64,
    pub length: f64,
    pub excess: f64,
}

impl Value {
    /// All of it as one length.
    pub fn cost(self, prices: Prices) -> f64 {
        self.length + prices.excess * self.excess + prices.score * self.loss
    }

    /// Whether it is better than another, by more than rounding. Neither has an excess.
    pub fn beats(self, other: Self) -> bool {
        let is_less = |a: f64, b: f64| a < b - 1e-13 * b.abs();
        is_less(self.loss + 1e-9, other.loss)
            || (!is_less(other.loss + 1e-9, self.loss) && is_less(self.length, other.length))
    }
}

/// The range of the prices of an instance.
#[derive(Debug)]
pub struct Pricing {
    /// No length pays for a score at these, and no score for an excess.
    pub strict: Prices,
    /// The sum of the scores that can be lost, if any stop may be left out.
    scores: Option<f64>,
}

impl Pricing {
    pub fn new(instance: &Instance) -> Self {
        let scores = || instance.scores.iter().copied().filter(|score| score.is_finite() && *score > 0.0);
        let (least, greatest) = (scores().fold(f64::INFINITY, f64::min), scores().fold(0.0, f64::max));
        let score = if greatest > 0.0 { 100.0 * instance.usual_weight / least } else { 1.0 };
        let strict = Prices { excess: 1e4 * (1.0 + score * greatest / instance.usual_weight), score };
        Self { strict, scores: (greatest > 0.0).then(|| scores().sum()) }
    }

    /// The prices at which to go on from routes of this value: a score is worth the length that it has taken so far.
    pub fn first(&self, value: Value) -> Prices {
        let Some(scores) = self.scores else { return Prices { excess: 1.0, ..self.strict } };
        let score = Some(value.length.abs() / (scores - value.loss))
            .filter(|price| price.is_normal() && *price < self.strict.score);
        Prices { excess: EXCESS_BESIDE_SCORES, score: score.unwrap_or(self.strict.score / 100.0) }
    }

    /// Adapts the prices to a batch of steps, of which this share has kept every rule.
    pub fn steer(&self, prices: &mut Prices, feasible: f64) {
        let factor = (0.02 * (FEASIBLE_SHARE - feasible)).exp();
        let (factor, floor) = match self.scores {
            None => (factor.powi(5), LEAST_EXCESS_PRICE),
            Some(_) => {
                prices.score = (prices.score / factor).clamp(1e-12 * self.strict.score, self.strict.score);
                // Stops that must be served may break a rule however little a score is worth.
                (if feasible == 0.0 { 1.002 } else { 0.98 }, EXCESS_BESIDE_SCORES)
            }
        };
        prices.excess = (prices.excess * factor).clamp(floor, self.strict.excess);
    }
}
