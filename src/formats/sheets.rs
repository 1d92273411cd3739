//! Which sheet of a workbook is meant.

use super::cell::is_number;
use super::cells::Cells;
use super::column_names::names_its_columns;
use super::grid::{Row, SAMPLE_ROWS};
use super::{ReadOptions, table};
use crate::error::{Error, Result};
use crate::problem::{Form, Problem};

const MAX_COVER_ROWS: usize = 6;

/// Reads the first sheet that holds a problem. A table with a bad cell holds one: the next must not stand in for it.
pub fn problem(sheets: impl Iterator<Item = Result<Cells>>, options: &ReadOptions) -> Result<Problem> {
    // The likeliest so far: whether it is a table at all, and its rows.
    let mut best = ((false, 0), Err(Error::new("the workbook is empty")));
    for cells in sheets {
        let cells = match cells {
            Err(_) if best.0.0 => break,
            cells => cells?,
        };
        let is_data = |row: &Row| {
            let numbers = row.cells().filter(|cell| is_number(cell)).count();
            numbers >= 2 || (numbers == 1 && row.cells().filter(|cell| !cell.is_empty()).count() >= 3)
        };
        let has_data = cells.grid.rows(0).take(SAMPLE_ROWS).filter(is_data).nth(2).is_some();
        let (rows, has_header) = (cells.grid.len(), cells.grid.rows(0).take(5).any(names_its_columns));
        let outcome = table::read(cells, options);
        let (is_table, is_evident) = match outcome.as_ref().map(|problem| &problem.weights) {
            // Notes in two columns read as edges, but too few of these meet for a round trip.
            Ok(graph) if matches!(graph.form, Form::Unweighted(_) | Form::Edges(..)) => (
                graph.size > 2 && (has_header || graph.listed_arcs() >= graph.size * (2 - usize::from(graph.directed))),
                has_header,
            ),
            Ok(weights) => (weights.size > 1, has_header || matches!(weights.form, Form::Matrix(_))),
            Err(_) => (has_data, has_header),
        };
        // A few numbers on a cover give way to a table that says what it is.
        if (!best.0.0 && (is_table, rows) > best.0)
            || (is_table && is_evident && (rows >= 2 * best.0.1 || best.0.1 <= MAX_COVER_ROWS))
        {
            best = ((is_table, rows), outcome);
        }
        if is_table && is_evident {
            break;
        }
    }
    best.1
}
