//! The subgradient method that both Held–Karp ascents use, on a penalty for each city.

use super::clusters::Clusters;
use crate::control::Budget;
use crate::tsp::tuning::StepRule;

/// Penalties stay far below the weight of a fixed edge, which must remain the cheapest.
const MAX_PENALTY: f64 = (1u64 << 54) as f64;

/// The best penalties so far, and where to look next.
#[derive(Debug)]
pub struct Subgradient {
    rule: StepRule,
    clusters: Clusters,
    pub penalties: Vec<f64>,
    /// Their value on the sparse graph.
    pub value: f64,
    /// A running mean of subgradients, which zigzags less than the last one alone.
    direction: Vec<f64>,
    /// How far a penalty moves for each unit of the direction.
    step: f64,
    /// The best bound that was proved on the complete graph, and its penalties.
    proved: (f64, Vec<f64>),
}

impl Subgradient {
    /// Starts at zero penalties, which have this value and subgradient, among edges of a `typical` weight.
    pub fn new(rule: StepRule, value: f64, excess: Vec<f64>, typical: f64, clusters: Clusters) -> Self {
        let (penalties, step) = (vec![0.0; excess.len()], rule.first_step * typical.max(1.0));
        Self { rule, clusters, penalties, value, direction: excess, step, proved: (f64::MIN, Vec::new()) }
    }

    /// Takes `steps` steps of `rounds` for each city. `evaluate` gives the value of some penalties, and writes their subgradient.
    pub fn run(
        &mut self,
        steps: usize,
        rounds: f64,
        budget: &mut Budget,
        mut evaluate: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) {
        let size = self.penalties.len();
        let (mut trial, mut excess) = (self.penalties.clone(), vec![0.0; size]);
        let (rule, mut failures) = (self.rule, 0);
        for _ in 0..steps {
            if budget.is_spent() {
                return;
            }
            budget.charge(rounds * size as f64);
            self.clusters.shift(&self.direction, &mut trial);
            for ((trial, best), direction) in trial.iter_mut().zip(&self.penalties).zip(&self.direction) {
                *trial = (best + self.step * (direction + *trial)).clamp(-MAX_PENALTY, MAX_PENALTY);
            }
            let reached = evaluate(&trial, &mut excess);
            let agreement: f64 = excess.iter().zip(&self.direction).map(|(new, old)| new * old).sum();
            self.direction.iter_mut().zip(&excess).for_each(|(old, new)| *old += rule.share * (new - *old));
            if reached - self.value > 1e-12 * self.value.abs() {
                self.value = reached;
                self.penalties.copy_from_slice(&trial);
                self.step *= if agreement >= 0.0 { 1.3 } else { rule.growth };
                failures = 0;
            } else {
                failures += 1;
                if failures % rule.patience == 0 {
                    self.step *= 0.66;
                }
            }
        }
    }

    /// Takes note of the `bound` that the complete graph gave. If the sparse one has misled, it goes back.
    pub fn confirm(&mut self, bound: f64) -> f64 {
        if bound > self.proved.0 {
            self.proved = (bound, self.penalties.clone());
        } else if self.value < self.proved.0 {
            (self.value, self.penalties) = self.proved.clone();
            self.step *= 0.5;
        }
        bound
    }

    /// The most that rounding can have added to a value that sums these penalties and `weights`.
    pub fn rounding(&self, weights: impl Iterator<Item = f64>) -> f64 {
        let magnitude: f64 = weights.chain(self.penalties.iter().copied()).map(f64::abs).sum();
        4.0 * f64::EPSILON * magnitude * self.penalties.len() as f64
    }
}

/// The median magnitude of `weights`.
pub fn typical(weights: impl Iterator<Item = i64>) -> f64 {
    let mut weights: Vec<i64> = weights.map(i64::abs).collect();
    let middle = weights.len() / 2;
    if weights.is_empty() { 0.0 } else { *weights.select_nth_unstable(middle).1 as f64 }
}

/// Repeats `round` until the bound stops rising or the budget is spent. A round climbs, and returns the value on the
/// sparse graph and a proved bound.
pub fn settled_bound(
    mut bound: f64,
    budget: &mut Budget,
    mut round: impl FnMut(&mut Budget) -> Option<[f64; 2]>,
) -> i64 {
    let mut idleness = 0.0;
    while idleness < 8.0 && !budget.is_spent() {
        let Some([value, reached]) = round(budget) else { break };
        // While the two differ, the sparse graph is still growing.
        idleness += if value - reached > 1e-3 * value.abs() { 0.05 } else { 1.0 };
        if reached - bound > 2e-5 * reached.abs() {
            idleness = 0.0;
        }
        bound = bound.max(reached);
    }
    bound.ceil() as i64
}
