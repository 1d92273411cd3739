//! What a container hands over: a table, and what it knows about that.

use std::collections::HashMap;

use super::grid::Grid;
use super::options::Format;
use crate::error::Error;

/// A table, and what its container knows about it.
#[derive(Debug, Default)]
pub struct Cells {
    pub grid: Grid,
    /// In place of the grid: the side and the numbers of a square whose text would take many times their room.
    pub square: Option<(usize, Vec<f64>)>,
    /// What the report calls the container, and what messages call a row, unless that is a line.
    pub source: String,
    pub row_name: String,
    /// What the table is, if the container leaves no doubt.
    pub format: Option<Format>,
    /// The columns to read, unless the user chooses others.
    pub columns: Vec<String>,
    pub directed: bool,
    pub unit: Option<&'static str>,
    /// Names for the rows, and two coordinates a row for pictures, where they stand apart from the table.
    pub labels: Option<Vec<String>>,
    pub display: Option<Vec<f64>>,
    /// The names of a graph's nodes, by their ids.
    pub names: HashMap<String, String>,
    /// A router has its own way to say that there is no road, and the option `columns` chooses among its matrices.
    pub is_from_router: bool,
    /// What to say if the weights turn out to have a direction, or none.
    pub if_directed: Option<Error>,
    pub if_undirected: Option<Error>,
    pub warnings: Vec<Error>,
}

impl Cells {
    /// A row's number in messages is its `line`, which is 0 for a header made of keys.
    pub fn new(grid: Grid, source: impl Into<String>, row_name: impl Into<String>) -> Self {
        Self { grid, source: source.into(), row_name: row_name.into(), ..Self::default() }
    }

    /// An error of the table in the container's terms.
    pub fn placed(&self, error: Error) -> Error {
        error.in_rows(&self.row_name)
    }
}
