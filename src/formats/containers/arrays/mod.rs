//! Files of bare numbers: NumPy's `.npy`, and Matrix Market.

pub mod matrix_market;
pub mod npy;

use super::Cells;
use super::limits::check_room;
use crate::error::{Error, Result};
use crate::formats::cells::Grid;
use crate::formats::{Format, ReadOptions, table};
use crate::problem::Problem;

/// A row of more numbers than this is neither a point nor an edge, so a square of that width is a matrix.
const MAX_ROW_WIDTH: usize = 3;

/// A rectangle of numbers.
#[derive(Debug)]
struct Array {
    rows: usize,
    columns: usize,
    /// Row by row.
    values: Vec<f64>,
}

impl Array {
    /// The array whose values are listed column by column.
    fn of_columns(rows: usize, columns: usize, values: Vec<f64>) -> Self {
        Self { rows: columns, columns: rows, values }.transposed()
    }

    fn transposed(self) -> Self {
        let Self { rows, columns, values } = &self;
        let values = (0..*columns).flat_map(|column| (0..*rows).map(move |row| values[row * columns + column]));
        Self { rows: *columns, columns: *rows, values: values.collect() }
    }

    /// The problem that the numbers state. The report calls their file `source`.
    fn problem(self, source: &str, options: &ReadOptions) -> Result<Problem> {
        if self.values.is_empty() {
            return Err(Error::new("the array is empty"));
        }
        let is_matrix = match options.format {
            None => self.columns > MAX_ROW_WIDTH && options.columns.is_empty(),
            Some(format) => matches!(format, Format::Matrix | Format::Adjacency),
        };
        if self.rows == self.columns && is_matrix {
            // The cells' meaning is the table's to decide, but their text would take many times their room.
            let problem = table::of_numbers(self.rows, self.values, options)?;
            let reading = format!("{source}: {}", problem.origin.reading);
            return Ok(problem.read_as(reading));
        }
        if is_matrix && options.format.is_none() && (2..=MAX_ROW_WIDTH).contains(&self.rows) {
            let cause = format!("the array has only {} rows, so each of its columns is taken for a point", self.rows);
            let mut cells = self.transposed().cells(source, "column")?;
            cells.warnings.push(Error::new(cause).give("columns", ""));
            cells.format = Some(Format::Points);
            return cells.problem(options);
        }
        self.cells(source, "row")?.problem(options)
    }

    fn cells(&self, source: &str, row_name: &str) -> Result<Cells> {
        const CELL_BYTES: usize = 64;
        check_room(self.values.len().saturating_mul(CELL_BYTES))?;
        let mut grid = Grid::new(None);
        for (number, row) in (1..).zip(self.values.chunks(self.columns)) {
            for value in row {
                let text = format!("{value:?}");
                grid.push_cell(text.strip_suffix(".0").unwrap_or(&text));
            }
            grid.end_row(number);
        }
        Ok(Cells::new(grid, source, row_name))
    }
}
