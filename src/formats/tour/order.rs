//! The order of a route's rows, which a spreadsheet may have sorted by another column.

use ordered_float::OrderedFloat;

use super::header;
use super::names::folded_cell;
use crate::error::{Error, Result};
use crate::formats::cells::Grid;
use crate::formats::text::quoted;
use crate::problem::Problem;

/// The rows' `nodes` in the order of their positions, or as they are if they have none.
pub fn by_position(grid: &Grid, problem: &Problem, nodes: Vec<usize>) -> Result<Vec<usize>> {
    let Some(column) = position_column(grid, problem, &nodes) else { return Ok(nodes) };
    let mut stops = Vec::with_capacity(nodes.len());
    for (row, node) in grid.rows(1).zip(nodes) {
        // A stop may be put between two others as 2.5.
        let cell = row.cell(column);
        let position = cell.replace(',', ".").parse::<f64>().ok().filter(|position| position.is_finite());
        let position =
            position.ok_or_else(|| Error::at(row.line, format!("expected a position, found {}", quoted(cell))))?;
        stops.push((OrderedFloat(position), row.line, node));
    }
    stops.sort_unstable();
    if let Some(pair) = stops.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].2 != pair[1].2) {
        return Err(Error::at(pair[1].1, format!("two stops have the position {}", pair[1].0)));
    }
    Ok(stops.into_iter().map(|(.., node)| node).collect())
}

/// The first column titled `position` that does not merely repeat one of the input's.
fn position_column(grid: &Grid, problem: &Problem, nodes: &[usize]) -> Option<usize> {
    let repeats = |column: usize, input_column: usize| {
        grid.rows(1).zip(nodes).all(|(row, &node)| {
            let cell = problem.origin.table.as_ref().and_then(|table| table.row(node).nth(input_column));
            cell.is_some_and(|cell| folded_cell(cell) == folded_cell(row.cell(column)))
        })
    };
    let mut columns = header::titled(grid, "position");
    for input_column in header::titled_in_input(problem, "position") {
        if let Some(index) = columns.iter().rposition(|&column| repeats(column, input_column)) {
            columns.remove(index);
        }
    }
    columns.first().copied()
}
