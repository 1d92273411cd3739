//! What a short Held–Karp ascent tells the moves: which edges are promising, and what each city's cost anyway.

use crate::circuit::Circuit;
use crate::control::Budget;
use crate::model::neighbours::Neighbours;
use crate::tsp::bound::{Ascent, DirectedAscent};
use crate::tsp::task::{Alphas, Task};
use crate::tsp::tuning::{StepRule, Tuning};

/// Neighbours by α-nearness or by reduced cost, and the cities' penalties.
#[derive(Debug)]
pub struct Guide {
    neighbours: Neighbours,
    penalties: Vec<[i64; 2]>,
    alphas: Vec<Alphas>,
}

impl Guide {
    /// The guide for `task`, if this share of the budget pays for one.
    pub fn new(task: &Task, tour: &Circuit, share: f64, budget: &mut Budget) -> Option<Self> {
        if task.instance.is_directed() {
            return budget.share(share, |budget| Self::directed(task, tour, budget));
        }
        if share * budget.left() < Tuning::LEAST_ASCENT_SECONDS * task.size() as f64 {
            return None;
        }
        let mut ascent = Ascent::new(task.instance, task.neighbours, tour, StepRule::QUICK);
        budget.share(share, |budget| ascent.climb(Tuning::ASCENT_STEPS, budget));
        let (neighbours, alphas) = ascent.alpha_nearest(task.neighbours, budget.interrupt)?;
        Some(Self { neighbours, penalties: ascent.penalties(), alphas })
    }

    fn directed(task: &Task, tour: &Circuit, budget: &mut Budget) -> Option<Self> {
        if !DirectedAscent::is_affordable(task.size(), Tuning::LEAST_DIRECTED_STEPS, budget) {
            return None;
        }
        let mut ascent = DirectedAscent::new(task.instance, task.neighbours, tour);
        let mut neighbours = ascent.price(budget)?.0;
        let mut penalties = ascent.penalties();
        for _ in 0..Tuning::PRICINGS {
            ascent.climb(Tuning::DIRECTED_STEPS, budget);
            let Some((priced, _)) = ascent.price(budget).filter(|_| !budget.is_spent()) else { break };
            (neighbours, penalties) = (priced, ascent.penalties());
        }
        Some(Self { neighbours, penalties, alphas: Vec::new() })
    }

    /// The guide that has only `neighbours`.
    pub fn of(neighbours: Neighbours) -> Self {
        Self { penalties: vec![[0; 2]; neighbours.size()], neighbours, alphas: Vec::new() }
    }

    /// Only the neighbours. On driving times, a directed ascent's penalties mislead the descent.
    pub fn without_penalties(self) -> Self {
        Self::of(self.neighbours)
    }

    /// The task with this guidance.
    pub fn task<'a>(&'a self, plain: &Task<'a>) -> Task<'a> {
        Task::with_penalties(plain.instance, &self.neighbours, self.penalties.clone()).with_alphas(&self.alphas)
    }
}
