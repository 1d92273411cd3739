//! A file of bare numbers.

use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::grid::{Grid, SAMPLE_ROWS};
use crate::formats::limits::check_room;
use crate::formats::{Format, ReadOptions};

/// A row of more numbers than this is neither an edge nor, unless the user says so, a point.
const MAX_ROW_WIDTH: usize = 3;
const CELL_BYTES: usize = 64;

/// A rectangle of numbers.
#[derive(Debug)]
pub struct Array {
    pub rows: usize,
    pub columns: usize,
    /// Row by row.
    pub values: Vec<f64>,
}

impl Array {
    /// The array whose values are listed column by column.
    pub fn of_columns(rows: usize, columns: usize, values: Vec<f64>) -> Self {
        Self { rows: columns, columns: rows, values }.transposed()
    }

    fn transposed(self) -> Self {
        let Self { rows, columns, values } = &self;
        let values = (0..*columns).flat_map(|column| (0..*rows).map(move |row| values[row * columns + column]));
        Self { rows: *columns, columns: *rows, values: values.collect() }
    }

    /// Its cells. The report calls their file `source`.
    pub fn cells(mut self, source: &str, options: &ReadOptions) -> Result<Cells> {
        if self.values.is_empty() {
            return Err(Error::new("the array is empty"));
        }
        let mut cells = Cells::new(Grid::new(), source, "row");
        let is_open = options.format.is_none() && options.columns.is_empty();
        let may_be_matrix = is_open || matches!(options.format, Some(Format::Matrix | Format::Adjacency));
        if self.rows == self.columns && self.rows > SAMPLE_ROWS && may_be_matrix {
            return Ok(Cells { square: Some((self.rows, self.values)), ..cells });
        }
        if is_open && self.columns > MAX_ROW_WIDTH && (2..=MAX_ROW_WIDTH).contains(&self.rows) {
            let cause = format!("the array has only {} rows, so each of its columns is taken for a point", self.rows);
            cells.warnings.push(Error::new(cause).give("columns", ""));
            (cells.format, cells.row_name, self) = (Some(Format::Points), "column".into(), self.transposed());
        }
        check_room(self.values.len().saturating_mul(CELL_BYTES))?;
        for (number, row) in (1..).zip(self.values.chunks(self.columns)) {
            cells.grid.push_row(number, row.iter().map(|value| format!("{value:?}").trim_end_matches(".0").to_owned()));
        }
        Ok(cells)
    }
}
