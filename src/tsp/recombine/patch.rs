//! Karp's patching: the cycles of an assignment become a tour by the cheapest transpositions.
//!
//! Where many weights tie, free joins exist but not among the few neighbours, so all pairs are tried.

use super::join::Joiner;
use crate::circuit::{Cycles, Edge, FoldSpace};
use crate::control::{Budget, Stage};
use crate::tsp::best::Best;
use crate::tsp::bound::branch::few_cycles;
use crate::tsp::task::Task;
use crate::tsp::tuning::Tuning;

/// Offers the patched tour, if `assignment` gives each city of a matrix a successor and few joins cost anything.
pub fn run(task: &Task, assignment: &[Edge], best: &mut Best, budget: &mut Budget) {
    if assignment.len() < task.size() || !task.instance.is_matrix() {
        return;
    }
    let mut tour = best.circuit().clone();
    let added: Vec<Edge> = assignment.iter().copied().filter(|&(a, b)| tour.successor(a) != b).collect();
    let removed: Vec<Edge> = added.iter().map(|&(a, _)| (a, tour.successor(a))).collect();
    if added.is_empty() {
        return;
    }
    let (mut cycles, mut joiner) = (Cycles::default(), Joiner::new(task.instance, task.neighbours));
    cycles.rewire(&tour, &removed, &added, true);
    let mut paid_joins = 0;
    while cycles.count() > 1 {
        let Some((cost, join)) = joiner.cheapest_of_all(&tour, &cycles, budget) else { return };
        paid_joins += usize::from(cost > 0);
        if paid_joins > few_cycles(task.size()) {
            return;
        }
        let smallest = cycles.sizes().map(|(_, size)| size).min().unwrap_or(0);
        budget.charge(Tuning::PAIR_ROUNDS * f64::from(smallest) * task.size() as f64);
        cycles.join(&tour, join);
    }
    cycles.fold(&mut tour, &mut FoldSpace::default());
    best.offer(&tour, task.instance.length(&tour), Stage::Assignment);
}
