//! A square table of weights, with labels above it, beside it, both or neither.

mod layout;
mod square;
mod zeros;

pub(super) use layout::Layout;
pub use square::of_numbers;

use super::number::{Decimals, bare_weight, read_weights};
use super::stand_ins::BLANK;
use crate::error::{Error, Result};
use crate::formats::cells::{BLANKS, Grid, Row};
use crate::formats::{ReadOptions, delimited, numbers};
use crate::problem::Problem;
use crate::problem::limits::check_matrix_size;

/// The room for weights grows by this many rows, while that of the text shrinks.
const ROWS_AT_ONCE: usize = 256;

/// Why a table that should be a matrix is none.
pub(super) fn not_square(grid: &Grid, titles: usize) -> Error {
    let cause = format!(
        "a matrix is square, but this table has {} rows and {} columns",
        grid.len() - titles,
        grid.usual_width()
    );
    Error::at(grid.row(titles).line, cause)
}

/// Whether the weights are all bare numbers with no doubt about their decimal mark.
pub(super) fn is_plain(grid: &Grid, layout: Layout, options: &ReadOptions) -> bool {
    let may_have_points = grid.separator != Some(';') || options.decimal_comma == Some(false);
    let is_plain = |row: Row| {
        let mut head = row.head().skip(layout.first_column);
        (may_have_points || !head.clone().chain(row.tail()).any(|text| text.contains('.')))
            && head.all(|cell| delimited::is_plain(cell, BLANKS))
    };
    options.decimal_comma != Some(true) && grid.rows(layout.first_row).all(is_plain)
}

/// All of a matrix but its weights. The cell in row a and column b is the weight of the step from a to b.
pub(super) struct Frame {
    first_row: usize,
    /// The column of each node.
    columns: Vec<usize>,
    labels: Option<Vec<String>>,
    doubt: Option<Error>,
}

impl Frame {
    pub fn of(grid: &Grid, layout: Layout) -> Result<Self> {
        let Layout { size, first_row, first_column, .. } = layout;
        check_matrix_size(size)?;
        let (rows, columns) = (grid.rows(first_row), layout.columns(grid)?);
        // Rows may stop short only where all of them stop at the diagonal.
        let is_lower_triangle =
            rows.clone().enumerate().all(|(index, row)| (index..=index + 1).contains(&(row.len() - first_column)));
        let width = first_column + size;
        let is_short = |&(index, row): &(usize, Row)| row.len() < width - usize::from(index + 1 == size);
        if let Some((_, row)) = rows.enumerate().find(is_short).filter(|_| !is_lower_triangle) {
            return Err(Error::at(row.line, format!("this row of the matrix has {} cells, not {width}", row.len())));
        }
        let last = grid.row(grid.len() - 1);
        let doubt = (last.len() < width && !is_lower_triangle)
            .then(|| Error::at(last.line, "the last row stops before the diagonal, so the file may be cut short"));
        Ok(Self { first_row, columns, labels: layout.labels(grid), doubt })
    }

    /// Reads weights of any kind.
    pub fn read(self, grid: &Grid, options: &ReadOptions) -> Result<(Problem, Decimals)> {
        let columns = &self.columns;
        let cells = grid.rows(self.first_row).enumerate().flat_map(|(a, row)| {
            columns.iter().enumerate().map(move |(b, &column)| (row.line, if a == b { "" } else { row.cell(column) }))
        });
        let weights = read_weights(cells, grid.separator, options)?;
        let mut problem = self.problem(weights.values, weights.doubts, options)?;
        problem.origin.unit = weights.unit;
        Ok((problem, weights.decimals))
    }

    /// Reads weights that are [plain](is_plain).
    pub fn read_plain(self, grid: Grid, options: &ReadOptions) -> Result<Problem> {
        let (size, separator) = (self.columns.len(), grid.separator.unwrap_or(BLANKS));
        let (mut cells, mut values) = (Vec::new(), Vec::new());
        let first_column = self.columns.iter().copied().min().unwrap_or(0);
        grid.consume(self.first_row, |row| {
            let diagonal = self.columns[cells.len() / size];
            let weigh = |cell: &str, column: usize| {
                if column < first_column || column == diagonal { Ok(BLANK) } else { bare_weight(cell.trim(), row.line) }
            };
            values.clear();
            for cell in row.head() {
                values.push(weigh(cell, values.len())?);
            }
            let mut rest = row.tail().unwrap_or_default();
            while values.len() < row.len() {
                rest = rest.trim_start_matches(' ');
                let quick =
                    numbers::leading(rest.as_bytes()).filter(|&(_, end)| rest.as_bytes()[end] == separator as u8);
                let (value, end) = match quick {
                    Some(found) => found,
                    None => {
                        let end = rest.bytes().position(|byte| byte == separator as u8).unwrap_or(rest.len());
                        (weigh(&rest[..end], values.len())?, end)
                    }
                };
                values.push(value);
                rest = rest.get(end + 1..).unwrap_or_default();
            }
            if cells.len() == cells.capacity() {
                cells.reserve_exact(size * ROWS_AT_ONCE.min(size - cells.len() / size));
            }
            cells.extend(self.columns.iter().map(|&column| values.get(column).copied().unwrap_or(BLANK)));
            Ok(())
        })?;
        self.problem(cells, Vec::new(), options)
    }

    fn problem(self, cells: Vec<f64>, doubts: Vec<Error>, options: &ReadOptions) -> Result<Problem> {
        let mut problem = of_numbers(self.columns.len(), cells, options)?;
        problem.origin.labels = self.labels;
        if problem.origin.labels.is_some() {
            problem.origin.reading += " with labels";
        }
        doubts.into_iter().chain(self.doubt).for_each(|doubt| problem.warn(doubt));
        Ok(problem)
    }
}
