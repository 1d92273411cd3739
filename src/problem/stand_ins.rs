//! Huge weights that most likely stand for "no edge", such as 99999 or 1e18.

use super::Problem;
use super::steps::steps;
use crate::error::Error;

/// A file may mix this many different stand-ins.
const MAX_KINDS: usize = 4;
/// A weight is suspect if it is this many times the next lighter one, or twice that and all nines.
const SUSPECT_RATIO: f64 = 20.0;

/// A warning, if a step of `tour` has a weight that looks like a stand-in.
pub fn doubt(problem: &Problem, tour: &[usize], open: bool) -> Option<Error> {
    let listed = problem.weights.listed()?;
    let weighed = steps(tour, open).filter_map(|(a, b)| Some((a, b, problem.weight(a, b)?)));
    let weighed = Vec::from_iter(weighed);
    let longest = weighed.iter().fold(0.0, |longest, step| step.2.max(longest));
    let suspects = Heaviest::of(listed, longest)?.suspects()?;
    let (a, b, weight) = weighed.into_iter().find(|step| suspects.contains(&step.2))?;
    let weight = if weight < 1e16 { weight.to_string() } else { format!("{weight:e}") };
    let [a, b] = [a, b].map(|node| problem.describe(node as u32));
    let cause = format!("the step from {a} to {b} weighs {weight}, far more than others, and may stand for no edge");
    Some(Error::new(cause).give("no_edge", weight))
}

/// The heaviest distinct weights of a matrix or a list of edges.
struct Heaviest {
    /// Descending. The last of them is no stand-in.
    weights: Vec<f64>,
    /// The magnitude of the most negative weight.
    deepest: f64,
}

impl Heaviest {
    /// Those of `listed`; none as soon as all exceed `longest`, which mostly ends the search in the first row.
    fn of(mut listed: impl Iterator<Item = f64>, longest: f64) -> Option<Self> {
        let (mut top, mut deepest) = ([0.0; MAX_KINDS + 1], 0.0f64);
        listed.try_for_each(|weight| {
            if weight < -deepest {
                deepest = -weight;
            } else if weight > top[MAX_KINDS] && !top.contains(&weight) {
                top[MAX_KINDS] = weight;
                top.sort_unstable_by_key(|&weight| ordered_float::OrderedFloat(-weight));
            }
            (top[MAX_KINDS] <= longest).then_some(())
        })?;
        Some(Self { weights: top.into_iter().filter(|&weight| weight > 0.0).collect(), deepest })
    }

    /// The weights, ascending, above the lowest gap of `ratio`.
    fn above_gap(&self, ratio: f64) -> Option<Vec<f64>> {
        let ordinary = |count: usize| self.weights[count].max(self.deepest);
        let count = (1..self.weights.len()).rfind(|&count| self.weights[count - 1] > ratio * ordinary(count))?;
        Some(self.weights[..count].iter().rev().copied().collect())
    }

    fn suspects(&self) -> Option<Vec<f64>> {
        let is_nines = |weight: &f64| *weight >= 999.0 && weight.to_string().bytes().all(|digit| digit == b'9');
        let nines = || self.above_gap(2.0).map(|weights| weights.into_iter().filter(is_nines).collect());
        self.above_gap(SUSPECT_RATIO).or_else(nines)
    }
}
