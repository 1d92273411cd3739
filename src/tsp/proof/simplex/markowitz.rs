//! Gaussian elimination of a sparse matrix, with pivots by Markowitz's rule.

use std::cell::RefCell;

use super::steps::{NOUGHT, Steps};

/// A pivot is at least this, and at least this share of the largest entry in its row.
const LEAST_PIVOT: f64 = 1e-8;
const PIVOT_SHARE: f64 = 0.1;
/// The shortest rows in which a pivot is sought.
const SEARCHED_ROWS: usize = 3;

/// The columns of L and the rows of U for the square matrix of `columns`, and the row of each column's pivot.
pub fn eliminate<'a>(columns: impl ExactSizeIterator<Item = &'a [(u32, f32)]>) -> (Steps, Steps, Vec<Option<u32>>) {
    thread_local!(static ACTIVE: RefCell<Active> = RefCell::default());
    let (mut lower, mut upper, mut places) = (Steps::default(), Steps::default(), vec![None; columns.len()]);
    ACTIVE.with_borrow_mut(|active| {
        active.fill(columns);
        while let Some((row, column)) = active.choose() {
            active.eliminate(row, column, &mut lower, &mut upper);
            places[column as usize] = Some(row);
        }
    });
    (lower, upper, places)
}

/// What is left of the matrix to eliminate.
#[derive(Debug, Default)]
struct Active {
    rows: Vec<Vec<(u32, f64)>>,
    /// The rows that have or had an entry in each column, and how many still do.
    columns: Vec<Vec<u32>>,
    counts: Vec<u32>,
    /// Columns that had one entry, and rows by the length that they had. Both may be out of date.
    singletons: Vec<u32>,
    by_length: Vec<Vec<u32>>,
    /// The pivot's row by columns, and otherwise 0.
    spread: Vec<f64>,
}

impl Active {
    fn fill<'a>(&mut self, columns: impl ExactSizeIterator<Item = &'a [(u32, f32)]>) {
        let size = columns.len();
        self.rows.resize_with(size, Vec::new);
        self.columns.resize_with(size, Vec::new);
        self.by_length.resize_with(size + 1, Vec::new);
        self.rows.iter_mut().for_each(Vec::clear);
        self.columns.iter_mut().chain(&mut self.by_length).for_each(Vec::clear);
        self.spread.resize(size, 0.0);
        self.counts.clear();
        for (column, entries) in (0..).zip(columns) {
            entries.iter().for_each(|&(row, value)| self.rows[row as usize].push((column, value.into())));
            self.columns[column as usize].extend(entries.iter().map(|&(row, _)| row));
            self.counts.push(entries.len() as u32);
        }
        self.singletons.extend((0..size as u32).filter(|&column| self.counts[column as usize] == 1));
        (0..).zip(&self.rows).for_each(|(row, entries)| self.by_length[entries.len()].push(row));
    }

    /// The row and column of a pivot that causes little fill.
    fn choose(&mut self) -> Option<(u32, u32)> {
        while let Some(column) = self.singletons.pop() {
            let holds = |&row: &u32| {
                self.rows[row as usize].iter().any(|&(own, value)| own == column && value.abs() > LEAST_PIVOT)
            };
            if self.counts[column as usize] == 1
                && let Some(row) = self.columns[column as usize].iter().copied().find(holds)
            {
                return Some((row, column));
            }
        }
        let (mut best, mut searched) = (None, 0);
        for (length, rows) in self.by_length.iter_mut().enumerate().skip(1) {
            for index in (0..rows.len()).rev() {
                let (row, entries) = (rows[index], &self.rows[rows[index] as usize]);
                if entries.len() != length {
                    rows.swap_remove(index);
                    continue;
                }
                let least = entries.iter().fold(LEAST_PIVOT, |least, entry| least.max(PIVOT_SHARE * entry.1.abs()));
                for &(column, _) in entries.iter().filter(|entry| entry.1.abs() >= least) {
                    let found = ((length - 1) * (self.counts[column as usize] as usize - 1), row, column);
                    best = Some(best.map_or(found, |best| found.min(best)));
                }
                searched += 1;
                if let Some((_, row, column)) = best.filter(|_| length <= 2 || searched >= SEARCHED_ROWS) {
                    return Some((row, column));
                }
            }
        }
        best.map(|(_, row, column)| (row, column))
    }

    fn eliminate(&mut self, row: u32, column: u32, lower: &mut Steps, upper: &mut Steps) {
        let mut own = std::mem::take(&mut self.rows[row as usize]);
        let pivot = own.iter().position(|entry| entry.0 == column).map_or(1.0, |at| own.swap_remove(at).1);
        upper.push(row, 1.0 / pivot, own.iter().copied());
        let others = std::mem::take(&mut self.columns[column as usize]);
        if std::mem::take(&mut self.counts[column as usize]) > 1 {
            lower.push(
                row,
                1.0,
                others.iter().filter_map(|&other| Some((other, self.subtract(other, column, pivot, &own)?))),
            );
        }
        for (column, _) in own.drain(..) {
            self.counts[column as usize] -= 1;
            self.singletons.extend((self.counts[column as usize] == 1).then_some(column));
        }
        (self.rows[row as usize], self.columns[column as usize]) = (own, others);
    }

    /// Takes the multiple of the pivot's row off `row` that clears `column`, and returns that.
    fn subtract(&mut self, row: u32, column: u32, pivot: f64, pivot_row: &[(u32, f64)]) -> Option<f64> {
        let entries = &mut self.rows[row as usize];
        let length = entries.len();
        let multiple = entries.swap_remove(entries.iter().position(|entry| entry.0 == column)?).1 / pivot;
        pivot_row.iter().for_each(|&(column, value)| self.spread[column as usize] = -multiple * value);
        if !pivot_row.is_empty() {
            entries.retain_mut(|(column, value)| {
                *value += std::mem::take(&mut self.spread[*column as usize]);
                let stays = value.abs() > NOUGHT;
                if !stays {
                    self.counts[*column as usize] -= 1;
                }
                stays
            });
        }
        for &(column, _) in pivot_row {
            let fill = std::mem::take(&mut self.spread[column as usize]);
            if fill.abs() > NOUGHT {
                entries.push((column, fill));
                self.columns[column as usize].push(row);
                self.counts[column as usize] += 1;
            }
        }
        if entries.len() != length {
            self.by_length[entries.len()].push(row);
        }
        Some(multiple)
    }
}
