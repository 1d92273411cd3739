//! How a budget is divided among descents, kicks and populations, for an instance that fits the cache.

use super::best::Best;
use super::kicks;
use super::lin_kernighan::{Descent, Effort};
use super::population::Population;
use super::task::Task;
use crate::budget::{Budget, Random};
use crate::circuit::Circuit;
use crate::stage::Stage;

/// The Lin–Kernighan pass, and then section 1.7's good 3-cycles as further steps of its chains.
pub fn descend(task: &Task, best: &mut Best, budget: &mut Budget) {
    for (stage, effort) in [(Stage::LinKernighan, Effort::ROTATIONS), (Stage::GoodMoves, Effort::full())].into_iter().skip(knob!("SKIP", 0.0) as usize) {
        best.improve(stage, |tour| Descent::new(task, effort).run_everywhere(tour, budget));
    }
}

/// Lets the best tour take what it can gain from `others`.
pub fn merge(task: &Task, best: &mut Best, others: Vec<Circuit>, random: &mut Random, budget: &mut Budget) {
    let mut population = Population::new(task, 1);
    population.admit(best.circuit().clone());
    others.into_iter().for_each(|tour| population.admit(tour));
    population.harvest(best, random, budget);
}

/// Spends all of the budget on one population after another, each as large as what is left allows,
/// and on kicks where no population fits.
pub fn improve(task: &Task, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let cities = task.size() as f64;
    // The core-seconds that a run takes for each member and city. The first run is a small one
    // that measures it, unless the budget is too short for two.
    let mut price = knob!("PRICE", 3.0) * 1e-6;
    let mut most = (budget.left() / (price * cities) * knob!("PILOT", 0.1)).clamp(knob!("PMIN", 30.0), 100.0);
    let mut winners: Vec<Circuit> = Vec::new();
    while !budget.is_spent() && !best.is_optimal() {
        let left = budget.left();
        let fitting = knob!("FILL", 0.8) * left / (price * cities);
        let size = if fitting < 2.0 * most { fitting } else { most }.min(knob!("PMAX", 300.0).max(cities / 10.0)).min(2e8 / cities) as usize;
        if size < knob!("MINPOP", 6.0) as usize || (!winners.is_empty() && size < knob!("MINPOP2", 10.0) as usize) {
            break;
        }
        let mut population = Population::new(task, budget.lanes());
        budget.spend(knob!("EV", 0.9) * left, |budget| {
            population.breed(size, random, budget);
            population.evolve(best, random, budget);
        });
        let used = left - budget.left();
        (price, most) = (used / (size as f64 * cities), f64::INFINITY);
        let Some(winner) = population.harvest(best, random, budget) else { break };
        if knob!("V", 0.0) > 0.0 { eprintln!("size {size} price {:.2} winner {} best {} left {:.3}", price * 1e6, winner.length, best.length(), budget.left()); }
        winners.push(winner.circuit);
        merge(task, best, winners.clone(), random, budget);
        budget.spend(knob!("POL", 0.1) * used, |budget| kicks::kick(task, best, random, budget));
    }
    kicks::kick(task, best, random, budget);
}
