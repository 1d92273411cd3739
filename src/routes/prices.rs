//! What routes are worth while they are searched. Prices are steered so that the search stays near the rules' limits.

use super::instance::Instance;
use super::rules::{Rule, max};

/// The share of the steps after which the routes should keep every rule.
const FEASIBLE_SHARE: f64 = 0.3;
/// With scores it is their price that is steered, and a unit of excess costs about this.
const EXCESS_BESIDE_SCORES: f64 = 0.3;
const LEAST_EXCESS_PRICE: f64 = 1e-3;
/// A vehicle's load too much costs at least this many trips to the farthest stop. Else whole routes would be given up.
const LEAST_TRIPS: f64 = 1.3;
/// The first price of excess for several routes, while none have kept every rule.
const TIGHT_FLEET_PRICE: f64 = 20.0;
/// How fast the price of excess is steered: on one route, and on several times their stops.
const RATE: f64 = 0.1;
const FLEET_RATE: f64 = 3.2;
/// With balance, what a unit of span costs beside its length on a route of the mean span.
pub const SPAN_PRICE: f64 = 3.0;
/// So temperatures are this much higher than where length alone counts.
pub const BALANCE_HEAT: f64 = 8.0;
/// How far below the mean that price sets in, as a multiple of the temperature.
const SPAN_SLACK: f64 = 3.0;
/// What a unit of span costs on the longest route, where that alone has a price.
const CAP_PRICE: f64 = 60.0;

/// What a unit of excess costs, and a unit of score, as lengths.
#[derive(Debug, Clone, Copy)]
pub struct Prices {
    pub excess: f64,
    pub score: f64,
    /// With balance: the span up to which a route costs only its length, and the prices of the rest and of its square.
    pub spans: [f64; 3],
}

impl Prices {
    /// What a route with this span costs beyond its length.
    #[inline(always)]
    pub fn of_span(self, span: f64) -> f64 {
        let over = max(span - self.spans[0], 0.0);
        (self.spans[1] + self.spans[2] * over) * over
    }
}

/// How good routes are. Without excess, the lesser loss is better, and then the lesser length.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Value {
    /// The scores of the stops that are left out.
    pub loss: f64,
    /// With balance, the greatest span of a route.
    pub longest: f64,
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
            || (!is_less(other.loss + 1e-9, self.loss)
                && (is_less(self.longest, other.longest)
                    || (!is_less(other.longest, self.longest) && is_less(self.length, other.length))))
    }
}

/// The range of the prices of an instance.
#[derive(Debug)]
pub struct Pricing {
    /// No length pays for a score at these, and no score for an excess.
    pub strict: Prices,
    /// The sum of the scores that can be lost, if any stop may be left out.
    scores: Option<f64>,
    /// The price of excess that an anneal starts with, and the same where the rules are tight.
    first_excess: [f64; 2],
    /// The least, and how fast it is steered.
    least_excess: f64,
    rate: f64,
    /// The greatest span of a route with one stop that must be served.
    pub least_longest: f64,
    /// About what a unit of length costs, with the span that it adds.
    length_price: f64,
}

impl Pricing {
    pub fn new<R: Rule>(instance: &Instance, rule: &R) -> Self {
        let scores = || instance.scores.iter().copied().filter(|score| score.is_finite() && *score > 0.0);
        let (least, greatest) = (scores().fold(f64::INFINITY, f64::min), scores().fold(0.0, f64::max));
        let dearest = 100.0 * instance.usual_weight * if instance.is_balanced { CAP_PRICE * CAP_PRICE } else { 1.0 };
        let score = if greatest > 0.0 { dearest / least } else { 1.0 };
        let strict = Prices { excess: 1e4 * (1.0 + score * greatest / instance.usual_weight), score, spans: [0.0; 3] };
        let greatest_of = |span: &dyn Fn(u32) -> f64| {
            let needed = (0..instance.stops).filter(|&stop| instance.score(stop).is_infinite());
            needed.map(span).filter(|&span| span < instance.missing / 2.0).fold(f64::NEG_INFINITY, max)
        };
        let farthest = greatest_of(&|stop| instance.span(&(), &[stop]));
        let for_demand = LEAST_TRIPS * farthest / instance.demand.of_a_vehicle();
        let least_excess = for_demand.max(LEAST_EXCESS_PRICE).min(strict.excess);
        Self {
            strict,
            scores: (greatest > 0.0).then(|| scores().sum()),
            first_excess: match instance.vehicles {
                1 => [1.0; 2],
                _ => [if for_demand > 0.0 { least_excess } else { 1.0 }, TIGHT_FLEET_PRICE.max(least_excess)],
            }
            .map(|price| price * if instance.is_balanced { BALANCE_HEAT } else { 1.0 }),
            least_excess,
            // Among many routes an excess lasts long, so a price that reacts fast only swings.
            rate: if instance.vehicles > 1 { RATE.min(FLEET_RATE / f64::from(instance.stops)) } else { RATE },
            length_price: if instance.is_balanced { CAP_PRICE } else { 1.0 },
            least_longest: greatest_of(&|stop| instance.span(rule, &[stop])),
        }
    }

    /// The prices at which to go on from routes of this value: a score is worth the length that it has taken so far.
    /// The rules are tight if no routes have kept them yet.
    pub fn first(&self, value: Value, is_tight: bool) -> Prices {
        let Some(scores) = self.scores else {
            return Prices { excess: self.first_excess[usize::from(is_tight)], ..self.strict };
        };
        let score = Some(self.length_price * value.length.abs() / (scores - value.loss))
            .filter(|price| price.is_normal() && *price < self.strict.score);
        Prices {
            excess: self.length_price * EXCESS_BESIDE_SCORES,
            score: score.unwrap_or(self.strict.score / 100.0),
            ..self.strict
        }
    }

    /// The [prices of spans](Prices::spans) that draw all routes towards their mean.
    pub fn levelling(&self, mean: f64, temperature: f64) -> [f64; 3] {
        let slack = SPAN_SLACK * temperature;
        [mean.max(self.least_longest) - slack, 0.0, 0.5 * SPAN_PRICE / slack]
    }

    /// Those that shorten the longest route, and beside which length counts for little.
    pub fn shortening(longest: f64, temperature: f64) -> [f64; 3] {
        let slack = SPAN_SLACK * temperature;
        [longest - slack, 0.0, 0.5 * CAP_PRICE / slack]
    }

    /// Those that only keep every route within this span.
    pub fn capping(longest: f64) -> [f64; 3] {
        [longest, CAP_PRICE, 0.0]
    }

    /// Adapts the prices to a batch of steps, of which this share has kept every rule.
    pub fn steer(&self, prices: &mut Prices, feasible: f64) {
        let lack = FEASIBLE_SHARE - feasible;
        let (factor, floor) = match self.scores {
            None => ((self.rate * lack).exp(), self.least_excess),
            Some(_) => {
                prices.score = (prices.score / (0.02 * lack).exp()).clamp(1e-12 * self.strict.score, self.strict.score);
                // Stops that must be served may break a rule however little a score is worth.
                (if feasible == 0.0 { 1.002 } else { 0.98 }, self.length_price * EXCESS_BESIDE_SCORES)
            }
        };
        prices.excess = (prices.excess * factor).clamp(floor, self.strict.excess);
    }
}
