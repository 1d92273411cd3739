//! The order of a route's rows, which a spreadsheet may have sorted by another column.

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;

use super::header;
use super::names::folded_cell;
use crate::error::{Error, Result};
use crate::formats::column_names::{is_of_route, position_rank};
use crate::formats::grid::{Grid, Row};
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

/// The column that gives the order. One that repeats the input's does so only if nobody has moved the rows.
fn position_column(grid: &Grid, problem: &Problem, nodes: &[usize]) -> Option<usize> {
    let repeats = |column: usize, input_column: usize| {
        grid.rows(1).zip(nodes).all(|(row, &node)| {
            let cell = problem.origin.table.as_ref().and_then(|table| table.row(node).nth(input_column));
            cell.is_some_and(|cell| folded_cell(cell) == folded_cell(row.cell(column)))
        })
    };
    let (header, are_unmoved) = (grid.row(0), nodes.is_sorted());
    let is_own = |column: usize| {
        header::titled_in_input(problem, header.cell(column)).into_iter().any(|own| repeats(column, own))
    };
    // A column such as `stop` or `order` may hold anything.
    let holds_positions = |column: usize| {
        let mut seen = FxHashSet::default();
        let is_name =
            |(row, &node): (Row, &usize)| problem.labels().is_some_and(|labels| labels[node] == row.cell(column));
        grid.rows(1).all(|row| row.cell(column).parse::<f64>().is_ok() && seen.insert(row.cell(column)))
            && (are_unmoved || !grid.rows(1).zip(nodes).all(is_name))
    };
    let ranked = (0..header.len()).filter_map(|column| Some((position_rank(header.cell(column))?, column)));
    let fits = |&(is_own, rank, column): &(bool, usize, usize)| {
        (!is_own && rank == 0) || ((!is_own || are_unmoved) && holds_positions(column))
    };
    let mut columns: Vec<_> = ranked.map(|(rank, column)| (is_own(column), rank, column)).filter(fits).collect();
    // The position that was written here stands before the input's own, even if the two agree.
    columns.extend(Some((false, 0, 0)).filter(|_| is_of_route(header) && header.cell(0) == "position"));
    columns.into_iter().min().map(|(.., column)| column)
}
