//! Where a matrix lies in a table: a square, or a triangle with or without its diagonal.

use crate::error::Error;
use crate::formats::cell::{is_infinity, is_no_edge};
use crate::formats::grid::{Grid, Row};

/// The row or column of a node that has none, as the first or last of a triangle without its diagonal.
pub const ABSENT: usize = usize::MAX;

/// The cell in row a and column b is the weight of the step from a to b.
#[derive(Debug, Clone, Default)]
pub struct Layout {
    /// Each node's row and column in the grid.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// For an upper triangle whose rows start at the left: how far the first is shifted. Each next is shifted one more.
    pub shift: Option<usize>,
    pub labels: Option<Vec<String>>,
    /// Whether the same labels stand above and beside it.
    pub labels_agree: bool,
    /// Whether only one half is written.
    pub is_triangle: bool,
    /// A unit from a row of units.
    pub unit: Option<String>,
    pub doubts: Vec<Error>,
    /// Why it cannot be read, though it is a matrix.
    pub fault: Option<Error>,
}

impl Layout {
    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The row of node `a`, in which the cell for node `b` has the index `columns[b]`.
    pub fn row<'a>(&self, grid: &'a Grid, a: usize) -> Option<Row<'a>> {
        (self.rows[a] != ABSENT).then(|| grid.row(self.rows[a]).indented(self.shift.map_or(0, |shift| shift + a)))
    }

    /// The cell for the step from `a` to `b`.
    pub fn cell<'a>(&self, grid: &'a Grid, a: usize, b: usize) -> &'a str {
        let is_written = self.shift.is_none_or(|shift| b >= shift + a);
        self.row(grid, a).filter(|_| is_written).map_or("", |row| row.cell(self.columns[b]))
    }

    /// Notes if rows of falling length are an upper triangle. A spreadsheet fills them up with empty cells.
    pub fn find_shift(&mut self, grid: &Grid) {
        let (size, Some(&first)) = (self.size(), self.columns.first()) else { return };
        let cells = |a: usize| {
            if size < 4 && grid.separator.is_some() {
                grid.row(self.rows[a]).len()
            } else {
                grid.row(self.rows[a]).used()
            }
        };
        let is_shifted = |shift: usize| {
            size + shift > 1 + usize::from(self.labels_agree) && (0..size).all(|a| cells(a) + a + shift == first + size)
        };
        self.shift = (0..2).find(|&shift| is_shifted(shift));
    }

    /// If one triangle has nothing but blanks and zeros, and the other has more: whether that is the lower one.
    pub fn written_half(&self, grid: &Grid) -> Option<bool> {
        let pairs = || (0..self.size()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let is_lower = pairs().all(|(a, b)| is_void(self.cell(grid, b, a)));
        (is_lower != pairs().all(|(a, b)| is_void(self.cell(grid, a, b)))).then_some(is_lower)
    }

    /// Whether the diagonal of a triangle looks like one: blanks and zeros, or one value that no other cell exceeds.
    pub fn has_diagonal(&self, grid: &Grid) -> bool {
        let (size, first) = (self.size(), self.cell(grid, 0, 0));
        let others = (0..size)
            .flat_map(|b| [(0, b), (b, 0)])
            .filter(|(a, b)| a != b)
            .filter_map(|(a, b)| self.cell(grid, a, b).parse().ok());
        let is_greatest = |own: f64| {
            others.clone().all(|other: f64| other <= own) && others.clone().any(|other| other != 0.0 && other < own)
        };
        (0..size).all(|a| is_void(self.cell(grid, a, a)) || is_infinity(self.cell(grid, a, a)))
            || ((0..size).all(|a| self.cell(grid, a, a) == first) && first.parse().is_ok_and(is_greatest))
    }

    /// Adds the node that a triangle without its diagonal has no row for.
    pub fn add_node(&mut self, is_lower: bool) {
        let (before, after) =
            if is_lower { (&mut self.rows, &mut self.columns) } else { (&mut self.columns, &mut self.rows) };
        before.insert(0, ABSENT);
        after.push(ABSENT);
    }
}

/// Whether a cell is blank or 0.
pub fn is_void(cell: &str) -> bool {
    (is_no_edge(cell) && !is_infinity(cell)) || cell.replace(',', ".").parse() == Ok(0.0)
}
