//! Depth-first branching on the cycles of an assignment (Carpaneto and Toth 1980, Zhang 1993).
//!
//! Where weights are far from symmetric, the lightest assignment has few cycles, and a few changes
//! make it a tour. Those changes are long chains that no descent finds. Only the arcs to neighbours
//! are tried, so an exhausted search proves nothing.

use super::Assignment;
use crate::circuit::Circuit;
use crate::control::{Budget, Stage};
use crate::model::instance::Instance;
use crate::tsp::best::Best;
use crate::tsp::task::Task;
use crate::tsp::tuning::Tuning;

/// An assignment of `size` cities with more cycles than this is too far from any tour.
pub fn few_cycles(size: usize) -> usize {
    3 * size.ilog2() as usize
}

/// Searches a directed task until no branch is left, or the budget is spent.
pub fn run(task: &Task, best: &mut Best, budget: &mut Budget) {
    let near = (0..task.size() as u32).flat_map(|a| task.neighbours.of(a).map(move |b| (a, b)));
    let arcs: Vec<_> = near.chain(best.circuit().arcs()).collect();
    let instance = task.instance.thinned(&arcs);
    let root = Assignment::new(&instance, budget);
    if root.cycles().is_some_and(|cycles| cycles.len() <= few_cycles(task.size())) {
        branch(&instance, &root, root.bound(), Tuning::MAX_ASSIGNMENT_DEPTH, best, budget);
    }
}

/// A tour lacks some arc of each cycle. Child `i` lacks arc `i` of the smallest one, and keeps those before it.
fn branch(instance: &Instance, parent: &Assignment, weight: i64, depth: usize, best: &mut Best, budget: &mut Budget) {
    let Some(mut cycles) = parent.cycles() else { return };
    if cycles.len() == 1 {
        return best.offer(&Circuit::new(cycles.swap_remove(0)), weight, Stage::Assignment);
    }
    cycles.iter_mut().for_each(|cycle| cycle.retain(|&city| !parent.is_taken(city)));
    let Some(heads) = cycles.into_iter().min_by_key(Vec::len).filter(|_| depth > 0) else { return };
    let child = |index: usize, best: &Best, budget: &mut Budget| {
        if budget.is_spent() {
            return None;
        }
        budget.charge(Tuning::COPY_ROUNDS * instance.size() as f64);
        parent.without(instance, heads[index], &heads[..index], best.length() - weight, budget)
    };
    // The children are made twice rather than kept, as there may be thousands.
    let mut rises: Vec<(i64, usize)> =
        (0..heads.len()).filter_map(|index| Some((child(index, best, budget)?.1, index))).collect();
    rises.sort_unstable();
    for (_, index) in rises {
        let Some((assignment, rise)) = child(index, best, budget) else { return };
        branch(instance, &assignment, weight + rise, depth - 1, best, budget);
    }
}
