//! The temperature of a population, steered so that its diversity runs out just as its budget does.

use super::entropy::Entropy;
use crate::control::Budget;
use crate::tsp::tuning::Tuning;

/// The entropy and the budget that are left.
#[derive(Debug, Clone, Copy)]
pub struct Remainder {
    entropy: f64,
    seconds: f64,
}

impl Remainder {
    /// How things stand.
    pub fn of(entropy: &Entropy, budget: &Budget) -> Self {
        Self { entropy: entropy.total(), seconds: budget.left() }
    }
}

/// Sets the temperature of each generation from what the one before did.
#[derive(Debug)]
pub struct Cooling {
    temperature: f64,
    /// The most temperature for each second that is left.
    ceiling: f64,
    /// Falls with each generation that stagnates, so that such a population does not wait for the clock.
    activity: f64,
    last: Remainder,
}

impl Cooling {
    /// For a population of `members` that has just been initialized.
    pub fn new(members: usize, first: Remainder) -> Self {
        let temperature = Tuning::FIRST_TEMPERATURE * (members as f64).sqrt();
        Self { temperature, ceiling: temperature / first.seconds, activity: 1.0, last: first }
    }

    /// The temperature of the next generation.
    pub fn temperature(&self) -> f32 {
        self.temperature as f32
    }

    /// Whether the population has stagnated so often that more generations are of no use.
    pub fn is_frozen(&self) -> bool {
        self.activity <= 0.1
    }

    /// Takes the reading after a generation.
    pub fn adjust(&mut self, now: Remainder, stagnated: bool) {
        let last = std::mem::replace(&mut self.last, now);
        if stagnated {
            self.activity *= 0.9;
        }
        let wanted_fall = last.entropy.max(1.0) * (1.0 - (now.seconds / last.seconds).powf(Tuning::ENTROPY_POWER));
        let speed = (last.entropy - now.entropy) / wanted_fall.max(1e-9);
        let steered = self.temperature * speed.clamp(0.25, 4.0).powf(Tuning::COOLING_RESPONSE);
        self.temperature = steered.min(self.ceiling * self.activity * now.seconds);
    }
}
