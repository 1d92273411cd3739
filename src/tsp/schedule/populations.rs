//! One population after another, each sized by what the last one cost.

use std::ops::ControlFlow;

use super::merge;
use crate::circuit::Circuit;
use crate::control::{Budget, Random};
use crate::tsp::best::Best;
use crate::tsp::iterate;
use crate::tsp::recombine::population::Population;
use crate::tsp::task::Task;
use crate::tsp::tuning::Tuning;

/// The bytes that a member takes for each city.
const MEMBER_BYTES: usize = 16;

/// Runs populations of up to `bytes`, until there is no room or no need for more. The `tasks` take turns.
pub fn run(tasks: &[&Task], bytes: usize, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let size = tasks[0].size();
    let most = Tuning::AMPLE_MEMBERS.max(size / 4).min(bytes / (MEMBER_BYTES * size)).max(8);
    let _ = Populations { tasks, most, count: 0, elites: Vec::new() }.run_all(best, random, budget);
}

struct Populations<'a> {
    tasks: &'a [&'a Task<'a>],
    /// The most members of any.
    most: usize,
    /// How many have run, and the best tours of the latest.
    count: usize,
    elites: Vec<Circuit>,
}

impl Populations<'_> {
    fn run_all(&mut self, best: &mut Best, random: &mut Random, budget: &mut Budget) -> ControlFlow<()> {
        let small = Tuning::FIRST_MEMBERS.min(self.most);
        self.run(small, best, random, budget)?;
        let mut large = small;
        loop {
            large = (Tuning::GROWTH * large).min(self.most);
            let before = budget.left();
            self.run(large, best, random, budget)?;
            let reserved = budget.left() - Tuning::RESTART_RATIO * (before - budget.left());
            while budget.left() > reserved {
                self.run(small, best, random, budget)?;
            }
        }
    }

    fn run(&mut self, members: usize, best: &mut Best, random: &mut Random, budget: &mut Budget) -> ControlFlow<()> {
        let task = self.tasks[self.count % self.tasks.len()];
        // A later population would only become the best tour again, if that were among its members.
        let mut population = Population::new(task, (self.count == 0).then(|| best.circuit().clone()));
        self.count += 1;

        let ratio = Tuning::ANNEALING_RATIO[usize::from(task.exact().instance.is_directed())]
            * (members as f64 / Tuning::FIRST_MEMBERS as f64).powf(Tuning::ANNEALING_POWER);
        let (before, interrupt) = (budget.left(), budget.interrupt);
        let is_last = budget.share(Tuning::POPULATION_SHARE / (1.0 + ratio), |budget| {
            let allowance = budget.left();
            let mut is_full = population.initialize(members, best.circuit(), random, budget, interrupt);
            if allowance - budget.left() > Tuning::LAST_SHARE * allowance {
                is_full = population.initialize(self.most, best.circuit(), random, budget, interrupt);
            }
            !is_full || budget.is_spent()
        });
        let initialization = before - budget.left();
        budget
            .spend((ratio * initialization).min(0.9 * budget.left()), |budget| population.anneal(best, random, budget));

        self.elites.truncate(Tuning::ELITES - 1);
        self.elites.splice(..0, population.merge(best, random, budget));
        let task = self.tasks[0];
        if self.count > 1 {
            let mut elites = Population::new(task, self.elites.clone());
            budget.spend(Tuning::ELITE_RATIO * initialization, |budget| elites.anneal(best, random, budget));
            elites.merge(best, random, budget);
            merge(task, best, self.elites.clone(), random, budget);
        }
        if is_last || best.is_optimal() {
            return ControlFlow::Break(());
        }
        budget.spend(Tuning::ELITE_RATIO * initialization, |budget| iterate::kick(task.exact(), best, random, budget));
        ControlFlow::Continue(())
    }
}
