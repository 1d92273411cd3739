//! A 0 in a matrix. It is a weight, unless it fills a triangle or the matrix looks like a textbook's graph.

use std::cell::LazyCell;

use super::stand_ins::StandIns;
use crate::problem::components::Components;
use crate::problem::square::{Square, mirrored_pairs};

/// By what share the weights of two neighbouring doors may differ, beyond the last digit.
const SAME_ADDRESS_SHARE: f64 = 0.02;

/// If a triangle of zeros faces one of weights: whether it is the lower one.
pub fn unfilled_triangle(size: usize, cells: &Square) -> Option<bool> {
    let half = |is_lower: bool| {
        mirrored_pairs(size).map(move |(lower, upper)| cells.get(if is_lower { lower } else { upper }))
    };
    let is_unfilled = |is_lower: bool| half(is_lower).all(|cell| cell == 0.0 || cell.is_nan());
    let is_lower = is_unfilled(true);
    (is_lower != is_unfilled(false) && half(is_lower).any(|cell| cell == 0.0)).then_some(is_lower)
}

/// Warns of the zeros between stops whose rows differ, and removes them where they are a third of a symmetric matrix.
pub fn judge(stand_ins: &mut StandIns, size: usize, cells: &mut Square) {
    let address = addresses(size, cells);
    let is_odd = |index: usize, cell: f64| cell == 0.0 && address[index / size] != address[index % size];
    let mut odd = cells.iter().enumerate().filter(|&(index, cell)| is_odd(index, cell)).map(|(index, _)| index);
    let Some(first) = odd.next() else { return };
    let seen =
        format!("0 between stops whose rows differ, as in row {}, column {},", first / size + 1, first % size + 1);
    // A row of nothing but zeros is how a path is asked of a solver for round trips.
    let is_free: Vec<bool> =
        (0..size).map(|row| (0..size).all(|column| cells.get(row * size + column) == 0.0)).collect();
    let count = odd.chain([first]).filter(|index| !is_free[index / size] && !is_free[index % size]).count();
    if 3 * count < size * (size - 1) || !cells.is_symmetric(size) {
        stand_ins.suspect(0.0, &seen);
    } else if stand_ins.removes(0.0, &seen) {
        cells
            .widen()
            .iter_mut()
            .enumerate()
            .filter(|(index, cell)| is_odd(*index, **cell))
            .for_each(|(_, cell)| *cell = f64::INFINITY);
    }
}

/// A number for each stop, shared by those that are 0 apart and have rows alike.
fn addresses(size: usize, cells: &Square) -> Vec<u32> {
    let (cell, rounding) = (|a: usize, b: usize| cells.get(a * size + b), LazyCell::new(|| last_digit(cells)));
    let are_alike = |a: f64, b: f64| !(a + b).is_finite() || (a - b).abs() <= *rounding + SAME_ADDRESS_SHARE * a.max(b);
    let mut addresses = Components::new(size);
    for a in 0..size {
        // Where most cells are 0, looking here first tells rows apart at once, and keeps the time quadratic.
        let finite = || (0..size).filter(|&b| cell(a, b).is_finite());
        let heaviest = LazyCell::new(|| finite().max_by_key(|&b| ordered_float::OrderedFloat(cell(a, b))).unwrap_or(0));
        for b in (0..size).filter(|&b| cell(a, b) == 0.0) {
            let is_new = addresses.find(a as u32) != addresses.find(b as u32);
            let mut others =
                std::iter::once_with(|| *heaviest).chain(0..size).filter(|&other| other != a && other != b);
            if is_new && are_alike(0.0, cell(b, a)) && others.all(|other| are_alike(cell(a, other), cell(b, other))) {
                addresses.unite(a as u32, b as u32);
            }
        }
    }
    (0..size as u32).map(|stop| addresses.find(stop)).collect()
}

/// The step to which the weights seem rounded, or 0 if it is fine, or too coarse to tell rows apart.
fn last_digit(cells: &Square) -> f64 {
    let finite = || cells.iter().filter(|cell| cell.is_finite());
    let is_multiple =
        |cell: f64, step: f64| cell as i64 as f64 == cell || (cell / step - (cell / step).round()).abs() < 1e-6;
    let divides = |step: f64| matches!(cells, Square::Narrow(_)) || finite().all(|cell| is_multiple(cell, step));
    let step = [1.0, 0.1, 0.01].into_iter().find(|&step| divides(step));
    step.filter(|&step| finite().any(|cell| cell >= 10.0 * step)).unwrap_or(0.0)
}
