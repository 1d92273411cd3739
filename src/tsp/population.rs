//! A population of tours that recombine until they agree.
//!
//! All children of a generation are bred from the same parents and the same edge counts, and only
//! then adopted, so the number of threads changes nothing.

use rand::Rng;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::best::Best;
use super::difference::Member;
use super::entropy::Entropy;
use super::lin_kernighan::{Descent, Effort};
use super::recombine::{Assembly, Child, Crossover};
use super::start;
use super::task::Task;
use crate::budget::{Budget, Random, random_for};
use crate::circuit::Circuit;
use crate::stage::Stage;
use crate::lanes;

/// The price of a new member, in rounds for each city, and of a crossover of blocks.
const MEMBER_ROUNDS: f64 = 0.06;
const BLOCK_ROUNDS: f64 = 4.0;

/// Tours of one task, and the workers that recombine them.
pub struct Population<'a> {
    task: &'a Task<'a>,
    members: Vec<Member>,
    crossovers: Vec<Crossover<'a>>,
}

impl<'a> Population<'a> {
    /// A population without members.
    pub fn new(task: &'a Task<'a>, lanes: usize) -> Self {
        Self { task, members: Vec::new(), crossovers: (0..lanes).map(|_| Crossover::new(task)).collect() }
    }

    /// Adds a tour.
    pub fn admit(&mut self, circuit: Circuit) {
        self.members.push(member(self.task, circuit));
    }

    /// Adds `count` different local optima; fewer if the budget is interrupted.
    pub fn breed(&mut self, count: usize, random: &mut Random, budget: &mut Budget) {
        let (task, seed, alone) = (self.task, random.random(), budget.portion(f64::INFINITY, 1));
        let mut descents: Vec<Descent> = (0..budget.lanes()).map(|_| Descent::new(task, Effort::quick())).collect();
        let members = lanes::map(&mut descents, count, |descent, index| {
            (!alone.is_interrupted()).then(|| {
                let mut circuit = start::noisy_greedy(task, &mut random_for(seed, index as u64), &alone);
                descent.run_everywhere(&mut circuit, &alone);
                member(task, circuit)
            })
        });
        self.members.extend(members.into_iter().flatten());
        budget.charge((count * task.size()) as f64 * MEMBER_ROUNDS);
    }

    /// Runs generations until they stall, or until the budget is spent.
    pub fn evolve(&mut self, best: &mut Best, random: &mut Random, budget: &mut Budget) {
        let tours = self.members.iter().map(|member| &member.circuit);
        let mut entropy = Entropy::new(self.task.size(), tours, self.task.instance.is_directed());
        let mut generation = 0;
        for assembly in [Assembly::Single, Assembly::Block] {
            let (mut idle, mut record) = (0, i64::MAX);
            while idle < knob!("STALL", 4.0) as usize && self.members.len() > 1 && !budget.is_spent() && !best.is_optimal() {
                let adopted = self.generation(assembly, &mut entropy, random, budget);
                let leader = &self.members[self.leader()];
                best.offer(&leader.circuit, leader.length, Stage::Recombination);
                let is_lively = adopted as f64 > knob!("IDLE", 0.15) * self.members.len() as f64;
                idle = if is_lively || leader.length < record { 0 } else { idle + 1 };
                record = leader.length;
                generation += 1;
                if knob!("V", 0.0) > 0.0 && generation % knob!("V", 0.0) as usize == 0 {
                    eprintln!("{assembly:?} gen {generation} left {:.3} best {} mean {} adopted {adopted}", budget.left(), leader.length, self.members.iter().map(|m| m.length).sum::<i64>() / self.members.len() as i64);
                }
            }
        }
    }

    /// Lets the shortest member take all that it can gain from the others, and returns its tour.
    /// This is the quick way to the end for a population that has no time left to agree.
    pub fn harvest(mut self, best: &mut Best, random: &mut Random, budget: &mut Budget) -> Option<Member> {
        self.members.sort_by_key(|member| member.length);
        let (leader, donors) = self.members.split_first_mut()?;
        let mut idle = 0;
        for donor in donors.iter().cycle() {
            if idle >= donors.len().clamp(4, 30) || budget.is_spent() {
                break;
            }
            budget.charge(BLOCK_ROUNDS);
            idle += 1;
            if let Some(child) = self.crossovers[0].best_child([leader, donor], Assembly::Block, None, random) {
                self.crossovers[0].adopt(leader, &child);
                idle = 0;
            }
        }
        best.offer(&leader.circuit, leader.length, Stage::Recombination);
        Some(self.members.swap_remove(0))
    }

    fn leader(&self) -> usize {
        (0..self.members.len()).min_by_key(|&index| self.members[index].length).unwrap_or(0)
    }

    /// Crosses each member with the next in a random order, and returns how many became their child.
    fn generation(&mut self, assembly: Assembly, entropy: &mut Entropy, random: &mut Random, budget: &mut Budget) -> usize {
        self.members.shuffle(random);
        let (seed, size) = (random.random(), self.members.len());
        let (members, counts, clock) = (&self.members, &*entropy, &*budget);
        let children = lanes::map(&mut self.crossovers, size, |crossover, index| {
            let parents = [&members[index], &members[(index + 1) % size]];
            (!clock.is_interrupted()).then(|| crossover.best_child(parents, assembly, Some(counts), &mut random_for(seed, index as u64)))?
        });
        budget.charge(size as f64 * if assembly == Assembly::Block { BLOCK_ROUNDS } else { 1.0 });

        let mut families: Vec<(&mut Member, &Child)> =
            self.members.iter_mut().zip(&children).filter_map(|(parent, child)| Some((parent, child.as_ref()?))).collect();
        families.iter().for_each(|(_, child)| entropy.exchange(&child.removed, &child.added));
        let adopt = |(families, crossover): (&mut [(&mut Member, &Child)], &mut Crossover)| {
            families.iter_mut().for_each(|(parent, child)| crossover.adopt(parent, child));
        };
        let share = families.len().div_ceil(self.crossovers.len()).max(1);
        match &mut self.crossovers[..] {
            [crossover] => adopt((&mut families, crossover)),
            crossovers => families.par_chunks_mut(share).zip(crossovers).for_each(adopt),
        }
        families.len()
    }
}

fn member(task: &Task, circuit: Circuit) -> Member {
    let length = task.instance.length(&circuit);
    Member::new(circuit, length, task.instance.is_directed())
}
