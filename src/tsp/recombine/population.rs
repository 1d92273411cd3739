//! A population of tours that is annealed: as its temperature falls, a child has less to pay for the diversity that it costs.
//!
//! The members of a generation are crossed in pairs, all against the same edge counts, so the number of threads changes
//! nothing.

use rand::Rng;
use rand::seq::SliceRandom;

use super::crossover::{Crossover, Generation};
use super::entropy::Entropy;
use super::failures::Failures;
use super::member::{Change, Member};
use crate::circuit::Circuit;
use crate::control::{Budget, Interrupt, Random, Stage, lanes, random_for};
use crate::tsp::best::Best;
use crate::tsp::descent::lin_kernighan::Descent;
use crate::tsp::levels::coarse;
use crate::tsp::start;
use crate::tsp::task::Task;
use crate::tsp::tuning::{Effort, Tuning};

/// Tours of one task.
pub struct Population<'a> {
    task: &'a Task<'a>,
    members: Vec<Member>,
}

impl<'a> Population<'a> {
    /// The population of `tours`.
    pub fn new(task: &'a Task<'a>, tours: impl IntoIterator<Item = Circuit>) -> Self {
        Self { task, members: tours.into_iter().map(|tour| Member::new(task, tour)).collect() }
    }

    /// Adds local optima until there are `size`, and says whether the budget sufficed. A member that was begun within
    /// the budget is finished, unless `interrupt` is due.
    pub fn initialize(
        &mut self,
        size: usize,
        trusted: &Circuit,
        random: &mut Random,
        budget: &mut Budget,
        interrupt: Interrupt,
    ) -> bool {
        let (task, first, rounds) = (self.task, self.members.len(), Tuning::MEMBER_ROUNDS * self.task.size() as f64);
        let count = size.saturating_sub(first).min(budget.affords(rounds));
        let (seed, deadline) = (random.random(), budget.interrupt);
        let first_noise = Tuning::FIRST_NOISE[usize::from(task.exact().instance.is_directed())];
        let member = |index: usize| {
            let random = &mut random_for(seed, index as u64);
            let noise = (first_noise + Tuning::NOISE_STEP * index as f32).min(Tuning::MAX_NOISE);
            let own = turn_of(task, random);
            let by_alpha = !own.alphas.is_empty() && index >= Tuning::LIGHT_MEMBERS && index.is_multiple_of(2);
            let paths =
                if by_alpha { start::alpha_paths(own, noise, random) } else { start::noisy_paths(own, noise, random) };
            let mut tour = coarse::tour_through(own.instance, paths, random, interrupt);
            Descent::new(own, Effort::MEMBER).run_everywhere(&mut tour, Some(trusted), interrupt);
            Member::new(task, tour)
        };
        let members = lanes::map(first..first + count, |index| (!deadline.is_due()).then(|| member(index)));
        self.members.extend(members.into_iter().flatten());
        budget.charge(count as f64 * rounds);
        self.members.len() >= size
    }

    /// Runs generations, with a temperature that reaches 0 as the budget does.
    pub fn anneal(&mut self, best: &mut Best, random: &mut Random, budget: &mut Budget) {
        if self.members.len() < 3 {
            return;
        }
        let tours = self.members.iter().map(|member| &member.circuit);
        let mut entropy = Entropy::new(self.task.size(), tours, self.task.instance.is_directed());
        let (own, mut failures, seconds) = (self.task, Failures::new(self.task.size()), budget.left());
        let mut crossovers = lanes::workers(|| Crossover::new(own));
        let first_temperature =
            Tuning::FIRST_TEMPERATURE[usize::from(own.asymmetry.is_some())] * (self.members.len() as f64).sqrt();
        // It falls with each generation that stagnates, so that such a population does not wait for the clock.
        let mut activity = 1.0;
        while activity > Tuning::LEAST_ACTIVITY && !budget.is_spent() && !best.is_optimal() {
            if self.switch_to(turn_of(own, random)) {
                crossovers = lanes::workers(|| Crossover::new(self.task));
            }
            let temperature =
                (first_temperature * activity * (budget.left() / seconds).powf(Tuning::COOLING_POWER)) as f32;
            let generation = Generation { entropy: &entropy, failures: &failures, temperature };
            let changes = self.cross_all(&mut crossovers, generation, random, budget);
            changes.iter().for_each(|change| entropy.exchange(&change.removed, &change.added));
            crossovers
                .iter_mut()
                .flat_map(Crossover::outcomes)
                .for_each(|(child, succeeded)| failures.record(child, succeeded));
            if changes.iter().all(|change| change.gain <= 0) {
                activity *= 0.9;
            }
            if let Some(leader) = self.members.iter().min_by_key(|member| member.length) {
                best.offer(&leader.circuit, leader.length, Stage::Recombination);
            }
        }
        self.switch_to(own);
    }

    /// Takes the members over to another view of the same instance, and says whether it is another.
    fn switch_to(&mut self, task: &'a Task<'a>) -> bool {
        let is_other = !std::ptr::eq(task, self.task);
        if is_other {
            *self = Self::new(task, std::mem::take(&mut self.members).into_iter().map(|member| member.circuit));
        }
        is_other
    }

    /// Crosses the members in random pairs, and returns what each pair changed.
    fn cross_all(
        &mut self,
        crossovers: &mut [Crossover],
        generation: Generation,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Vec<Change> {
        let (seed, interrupt) = (random.random(), budget.interrupt);
        self.members.shuffle(random);
        let pairs = self.members.as_chunks_mut().0.iter_mut().zip(0..u32::MAX);
        let outcomes = lanes::map_with(crossovers, pairs, |crossover, (pair, index)| {
            let random = &mut random_for(seed, index.into());
            (!interrupt.is_due()).then(|| (crossover.cross(pair.each_mut(), generation, random), crossover.rounds()))
        });
        let (changes, rounds): (_, Vec<f64>) = outcomes.into_iter().flatten().unzip();
        budget.charge(rounds.iter().sum());
        changes
    }

    /// Lets the shortest member take all that it can gain from the others, and returns its tour.
    pub fn merge(mut self, best: &mut Best, random: &mut Random, budget: &mut Budget) -> Option<Circuit> {
        self.members.sort_by_key(|member| member.length);
        let (leader, donors) = self.members.split_first_mut()?;
        let mut crossover = Crossover::new(self.task);
        for thoroughly in [false, true] {
            let (mut idle, patience) = (0, donors.len().clamp(2, Tuning::MERGE_PATIENCE));
            for donor in donors.iter().cycle() {
                if idle >= patience || budget.is_spent() {
                    break;
                }
                let before = leader.length;
                crossover.take(leader, donor, thoroughly, random);
                budget.charge(crossover.rounds());
                idle = if leader.length < before { 0 } else { idle + 1 };
            }
        }
        best.offer(&leader.circuit, leader.length, Stage::Recombination);
        Some(self.members.swap_remove(0).circuit)
    }
}

/// The task, or by chance the directed one behind it. That finds what the two ways together hide.
fn turn_of<'a>(task: &'a Task<'a>, random: &mut Random) -> &'a Task<'a> {
    if task.asymmetry.is_some() && random.random_bool(Tuning::ONE_WAY_SHARE) { task.exact() } else { task }
}
