//! A view of a matrix that is too large to be copied into the search's own table. Subsets and reduced weights are views too.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::problem::limits::MAX_MATRIX_NODES;
use crate::problem::square::{MISSING, Square};

/// The row and the column of the hub. They lie beyond any matrix, where every cell is 0.
const BEYOND: u32 = 1 << 30;

/// The weights that are remembered for each city. Cities that are close have close numbers, and seldom share a slot.
const SLOTS: usize = 32;
/// The last bits of a slot hold a city. No city has them all set.
const CITY_BITS: u32 = (MAX_MATRIX_NODES + 2).next_power_of_two().ilog2();

/// Where a city's row and column start, and what is taken off the weights in them.
#[derive(Debug, Clone, Copy)]
struct Line {
    row: u32,
    column: u32,
    out: i64,
    into: i64,
}

/// Weights between cities.
#[derive(Debug, Clone)]
pub struct Matrix {
    cells: Square,
    lines: Vec<Line>,
    /// The factor from a wide cell to a weight.
    scale: f64,
    /// The weight of a missing edge.
    penalty: i64,
    /// Whether a weight is the sum over both directions.
    is_two_way: bool,
    /// For each city, the weights that were last looked up. They fit the processor's cache, where their rows do not.
    recent: Arc<[[AtomicI64; SLOTS]]>,
}

impl Matrix {
    /// A city for each row in the order of `nodes`, and the hub if there is one.
    pub fn new(cells: Square, nodes: &[u32], has_hub: bool, scale: f64, penalty: i64) -> Self {
        let places =
            nodes.iter().map(|&node| (node * nodes.len() as u32, node)).chain(has_hub.then_some((BEYOND, BEYOND)));
        let lines = places.map(|(row, column)| Line { row, column, out: 0, into: 0 }).collect();
        Self { cells, lines, scale, penalty, is_two_way: false, recent: empty_slots(nodes.len() + 1) }
    }

    /// The weight of the step from `a` to `b`.
    #[inline(always)]
    pub fn weight(&self, a: u32, b: u32) -> i64 {
        let slot = &self.recent[a as usize][b as usize % SLOTS];
        let known = slot.load(Ordering::Relaxed);
        if known & ((1 << CITY_BITS) - 1) == i64::from(b) {
            return known >> CITY_BITS;
        }
        let weight = self.between(&self.lines[a as usize], &self.lines[b as usize]);
        if weight << CITY_BITS >> CITY_BITS == weight {
            slot.store(weight << CITY_BITS | i64::from(b), Ordering::Relaxed);
        }
        weight
    }

    /// Calls `visit` with each of `cities` and the weight of the step from `a` to it.
    #[inline(always)]
    pub fn for_each_in_row(&self, a: u32, cities: Range<u32>, mut visit: impl FnMut(u32, i64)) {
        let (from, lines) = (self.lines[a as usize], &self.lines[cities.start as usize..]);
        let steps = cities.zip(lines);
        match &self.cells {
            // The commonest case is worth a loop without the others' branches.
            Square::Narrow(cells) if !self.is_two_way => {
                let row = cells.get(from.row as usize..).unwrap_or_default();
                steps.for_each(|(b, to)| visit(b, self.narrow(row, to.column as usize) - from.out - to.into));
            }
            _ => steps.for_each(|(b, to)| visit(b, self.between(&from, to))),
        }
    }

    /// All weights, row by row.
    pub fn written_out(&self) -> Vec<i64> {
        let mut cells = Vec::with_capacity(self.lines.len() * self.lines.len());
        self.lines.iter().for_each(|from| cells.extend(self.lines.iter().map(|to| self.between(from, to))));
        cells
    }

    /// The view in which each step weighs as much as itself and its reverse.
    pub fn two_way(&self) -> Self {
        Self { is_two_way: true, recent: empty_slots(self.lines.len()), ..self.clone() }
    }

    /// The view of `cities` alone.
    pub fn subset(&self, cities: &[u32]) -> Self {
        Self {
            cells: self.cells.clone(),
            lines: cities.iter().map(|&city| self.lines[city as usize]).collect(),
            recent: empty_slots(cities.len()),
            ..*self
        }
    }

    /// Takes `out[a] + into[b]` off the weight of each step (a, b).
    pub fn reduce(&mut self, out: &[i64], into: &[i64]) {
        self.recent = empty_slots(self.lines.len());
        for (line, (out, into)) in self.lines.iter_mut().zip(out.iter().zip(into)) {
            line.out += out;
            line.into += into;
        }
    }

    #[inline(always)]
    fn between(&self, from: &Line, to: &Line) -> i64 {
        let arc = |from: &Line, to: &Line| self.cell((from.row + to.column) as usize) - from.out - to.into;
        arc(from, to) + if self.is_two_way { arc(to, from) } else { 0 }
    }

    #[inline(always)]
    fn cell(&self, index: usize) -> i64 {
        match &self.cells {
            Square::Narrow(cells) => self.narrow(cells, index),
            Square::Wide(cells) => self.penalty.min((cells.get(index).copied().unwrap_or(0.0) * self.scale) as i64),
        }
    }

    #[inline(always)]
    fn narrow(&self, cells: &[i32], index: usize) -> i64 {
        match cells.get(index).copied().unwrap_or(0) {
            MISSING => self.penalty,
            cell => cell.into(),
        }
    }
}

fn empty_slots(size: usize) -> Arc<[[AtomicI64; SLOTS]]> {
    (0..size).map(|_| [const { AtomicI64::new(-1) }; SLOTS]).collect()
}
