//! Kicks in several places at once. Each part of the cities gets a copy of the tour, and one copy takes the others'
//! gains by crossover.

use rand::Rng;

use super::best::Best;
use super::descent::kicks;
use super::recombine::crossover::Crossover;
use super::recombine::member::Member;
use super::task::Task;
use crate::control::{Budget, Random, Stage, lanes, random_for};
use crate::tsp::tuning::Tuning;

/// Kicks the best tour until the budget is spent. A kick is one round.
pub fn kick(task: &Task, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let size = task.size();
    let parts =
        if budget.is_timed() { lanes::count() } else { Tuning::UNTIMED_PARTS }.min(size / Tuning::PART_CITIES).max(1);
    let cities_of = |part: usize| (part * size / parts) as u32..((part + 1) * size / parts) as u32;
    let mut crossover = Crossover::new(task);
    while !budget.is_spent() && !best.is_optimal() {
        // Enough kicks to outweigh the copy and the crossover.
        let count = (size / 16).max(32).min(budget.affords(parts as f64)).max(1);
        let (seed, interrupt, kept) = (random.random(), budget.interrupt, best.circuit());
        let mut kicked = lanes::map(0..parts, |part| {
            let mut tour = kept.clone();
            kicks::kick(task, &mut tour, cities_of(part), count, &mut random_for(seed, part as u64), interrupt);
            Member::new(task, tour)
        });
        budget.charge((parts * count) as f64);
        kicked.sort_by_key(|member| member.length);
        if let [leader, others @ ..] = &mut kicked[..] {
            for other in others.iter().filter(|other| other.length < best.length()) {
                crossover.take(leader, other, false, random);
            }
            best.offer(&leader.circuit, leader.length, Stage::Kicks);
        }
    }
}
