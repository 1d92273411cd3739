//! How a budget is spent on an instance that is searched whole.
//!
//! Nothing here is priced beforehand. A population is initialized, and what that cost decides how long it is annealed and
//! whether there is room for another, three times its size. So a short run is much like the start of a long one.
//!
//! ```text
//! ascent │ good moves │ 32 │ 96 │ 32 32 32 … │ 288 │ 32 32 32 … │ … │ as many as fit │ good moves, kicks
//!
//! each:  initialize, anneal, merge, cross with the earlier elites, kick
//! ```
//!
//! A large population gets the details right. Where a choice between distant clusters or along a lattice decides, many
//! small ones find the right one sooner.

mod guide;
mod populations;
mod proving;

use guide::Guide;
pub use proving::{Proving, prove};

use super::best::Best;
use super::descent::lin_kernighan::{Descent, mend};
use super::iterate;
use super::recombine::population::Population;
use super::task::{Asymmetry, Task};
use crate::circuit::Circuit;
use crate::control::{Budget, Random, Stage};
use crate::model::instance::Instance;
use crate::model::neighbours::Neighbours;
use crate::tsp::tuning::{Effort, Tuning};

/// A descent from every city.
pub fn descend(task: &Task, effort: Effort, best: &mut Best, budget: &mut Budget) {
    let stage = if effort.three_cycle_levels > 0 { Stage::GoodMoves } else { Stage::LinKernighan };
    best.improve(stage, |tour| {
        Descent::new(task, effort).run_everywhere(tour, None, budget.interrupt) + mend(task, tour, budget.interrupt)
    });
}

/// Lets the best tour take what it can gain from `others`.
pub fn merge(task: &Task, best: &mut Best, others: Vec<Circuit>, random: &mut Random, budget: &mut Budget) {
    Population::new(task, [best.circuit().clone()].into_iter().chain(others)).merge(best, random, budget);
}

/// Spends the budget on the best tour, with populations of up to `bytes`.
pub fn improve(plain: &Task, bytes: usize, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    improve_with(plain, None, bytes, best, random, budget);
}

/// The same with `guide`, or else one of its own.
fn improve_with(
    plain: &Task,
    guide: Option<Guide>,
    bytes: usize,
    best: &mut Best,
    random: &mut Random,
    budget: &mut Budget,
) {
    let may_reverse = plain.instance.is_directed() && plain.instance.is_nearly_symmetric();
    let two_way = may_reverse.then(|| plain.instance.two_way()).flatten();
    let share = if plain.instance.is_directed() { Tuning::DIRECTED_SHARE } else { Tuning::ASCENT_SHARE };
    let pays = two_way.is_none() || budget.left() >= Tuning::TWO_WAY_ASCENT_SECONDS * plain.size() as f64;
    let guide = guide.or_else(|| pays.then(|| Guide::new(plain, best.circuit(), share, budget))?);
    let guided = guide.map(|guide| if two_way.is_some() { guide.without_penalties() } else { guide });
    let guided = guided.as_ref().map(|guide| guide.task(plain));
    let task = guided.as_ref().unwrap_or(plain);
    budget.share(Tuning::GOOD_MOVES_SHARE, |budget| descend(task, Effort::GOOD_MOVES, best, budget));
    let share = match two_way {
        None => 1.0,
        Some(_) if budget.left() < Tuning::ONE_WAY_SECONDS * plain.instance.steps() as f64 => 0.0,
        Some(_) => Tuning::ONE_WAY_FIRST,
    };
    // An edge that the guide ranks low gets its chance in every third population.
    if share > 0.0 {
        budget.share(share, |budget| populations::run(&[task, task, plain], bytes, best, random, budget));
    }
    if let Some(two_way) = &two_way {
        improve_both_ways(two_way, task, bytes, best, random, budget);
    }
    descend(task, Effort::GOOD_MOVES, best, budget);
    iterate::kick(task, best, random, budget);
}

/// Populations that may reverse stretches of a directed tour. They get the details right, and those that keep the
/// direction get the way round among distant clusters.
fn improve_both_ways(
    two_way: &Instance,
    exact: &Task,
    bytes: usize,
    best: &mut Best,
    random: &mut Random,
    budget: &mut Budget,
) {
    let Some(neighbours) = Neighbours::new(two_way, budget.interrupt) else { return };
    let plain = Task::new(two_way, &neighbours);
    let guide = Guide::new(&plain, best.circuit(), Tuning::ASCENT_SHARE, budget);
    let task = guide.as_ref().map(|guide| guide.task(&plain)).unwrap_or(plain);
    let task = task.in_place_of(Asymmetry::new(exact, best.circuit()));
    populations::run(&[&task], bytes, best, random, budget);
}
