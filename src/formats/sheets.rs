//! Which sheet of a workbook is meant.

use super::cell::is_number;
use super::cells::Cells;
use super::column_names::{is_of_routes, names_its_columns};
use super::grid::{Grid, Row, SAMPLE_ROWS};
use super::{ReadOptions, table};
use crate::error::{Error, Result};
use crate::problem::{Form, Problem};

const MAX_COVER_ROWS: usize = 6;

/// Reads the first sheet that holds a problem. A table with a bad cell holds one: the next must not stand in for it.
pub fn problem(sheets: impl Iterator<Item = Result<Cells>>, options: &ReadOptions) -> Result<Problem> {
    // The likeliest so far: whether it is a table at all, and its rows.
    let mut best = ((false, 0), Err(Error::new("the workbook is empty")));
    for cells in with_routes_joined(sheets) {
        let cells = match cells {
            Err(_) if best.0.0 => break,
            cells => cells?,
        };
        let is_data = |row: &Row| {
            let numbers = row.cells().filter(|cell| is_number(cell)).count();
            numbers >= 2 || (numbers == 1 && row.cells().filter(|cell| !cell.is_empty()).count() >= 3)
        };
        let has_data = cells.grid.rows(0).take(SAMPLE_ROWS).filter(is_data).nth(2).is_some();
        let is_header =
            |row: Row| names_its_columns(row) || (options.are_stops && row.used() > 1 && table::stops::is_header(row));
        let (rows, has_header) = (cells.grid.len(), cells.grid.rows(0).take(5).any(is_header));
        let outcome = table::read(cells, options);
        let (is_table, is_evident) = match outcome.as_ref().map(|problem| &problem.weights) {
            Ok(stops) if options.are_stops => (stops.size > 1, has_header),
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

/// The sheets, with those of routes that were written here, and of the stops that they leave out, as one.
pub fn with_routes_joined(sheets: impl Iterator<Item = Result<Cells>>) -> impl Iterator<Item = Result<Cells>> {
    let mut sheets = sheets.peekable();
    let has = |cells: &Cells, title: &str| cells.grid.rows(0).take(1).flat_map(Row::cells).any(|own| own == title);
    let is_route = |cells: &Cells| cells.grid.rows(0).take(1).any(is_of_routes);
    std::iter::from_fn(move || {
        let mut parts = match sheets.next()? {
            Ok(first) if is_route(&first) => vec![first],
            other => return Some(other),
        };
        while let Some(part) = sheets.next_if(|next| {
            next.as_ref().map_or(true, |next| is_route(next) || (has(next, "node") && has(next, "reason")))
        }) {
            match part {
                Ok(part) => parts.push(part),
                failure => return Some(failure),
            }
        }
        Some(Ok(if parts.len() == 1 { parts.remove(0) } else { joined(&parts) }))
    })
}

/// The rows of all, under the columns of the first. They are counted through.
fn joined(parts: &[Cells]) -> Cells {
    let (mut grid, header) = (Grid::new(), parts[0].grid.row(0));
    grid.push_row(1, header.cells());
    for part in parts {
        let mut titles: Vec<Option<&str>> = part.grid.row(0).cells().map(Some).collect();
        let take = |title| titles.iter().position(|&own| own == Some(title)).inspect(|&column| titles[column] = None);
        let columns: Vec<Option<usize>> = header.cells().map(take).collect();
        for row in part.grid.rows(1) {
            grid.push_row(grid.len() + 1, columns.iter().map(|column| column.map_or("", |column| row.raw(column))));
        }
    }
    Cells::new(grid, format!("{} sheets of routes", parts.len()), "counted through all sheets, row")
}
