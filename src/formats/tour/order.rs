//! The order of a table's rows, which a spreadsheet may have sorted by another column: by route, and then by position.

use ordered_float::OrderedFloat;
use rustc_hash::{FxHashMap, FxHashSet};

use super::header;
use crate::error::{Error, Result};
use crate::formats::column_names::{is_of_route, is_of_routes, names_routes, position_rank};
use crate::formats::grid::{Grid, Row};
use crate::formats::names::folded_cell;
use crate::formats::text::quoted;
use crate::problem::Problem;

/// A row, its node, and the number of its route.
type Stop<'a> = (Row<'a>, usize, usize);

/// The tour of the rows, whose `nodes` these are.
pub fn tour(grid: &Grid, problem: &Problem, nodes: Vec<usize>) -> Result<Vec<usize>> {
    let (header, mut stops) = (grid.row(0), Vec::from_iter(grid.rows(1).zip(nodes).map(|(row, node)| (row, node, 0))));
    let routes = route_columns(grid, problem);
    if !problem.has_rules() {
        return match routes.first().map(|&column| (column, by_route(stops.clone(), &routes))) {
            Some((column, stops)) if restarts(header, &stops) => {
                let count = stops.iter().map(|stop| stop.2 + 1).max().unwrap_or(0);
                let cause = format!("{} puts the stops on {count} routes", quoted(header.cell(column)));
                Err(Error::at(header.line, cause).give("vehicles", count.to_string()))
            }
            _ => Ok(by_position(grid, problem, stops)?.into_iter().map(|stop| stop.1).collect()),
        };
    }
    // The ends of a route need no position, and with a column for the route no row at all.
    let ranked = || (0..header.len()).filter(|&column| position_rank(header.cell(column)).is_some());
    let is_placed = |row: Row| ranked().next().is_none() || ranked().any(|column| number(row.cell(column)).is_some());
    stops.retain(|&(row, node, _)| !problem.rules.is_terminal(node) || (routes.is_empty() && is_placed(row)));
    let stops = by_position(grid, problem, by_route(stops, &routes))?;
    if stops.iter().any(|stop| stop.1 == problem.rules.depot()) {
        return Ok(stops.into_iter().map(|stop| stop.1).collect());
    }
    let routes = stops.chunk_by(|a, b| a.2 == b.2).map(|stops| stops.iter().map(|stop| stop.1).collect());
    Ok(problem.tour_of(&Vec::from_iter(routes)))
}

/// The columns that together say which route a stop is on, such as `day` and `van`. In a table that was written here, they
/// are none of the input's.
fn route_columns(grid: &Grid, problem: &Problem) -> Vec<usize> {
    let header = grid.row(0);
    if is_of_routes(header) {
        return header::titled(grid, "route").into_iter().take(1).collect();
    }
    let is_filled = |column: &usize| grid.rows(1).any(|row| !row.cell(*column).is_empty());
    let is_own =
        |column: usize| is_of_route(header) && !header::titled_in_input(problem, header.cell(column)).is_empty();
    let columns = (0..header.len()).filter(|&column| names_routes(header.cell(column)) && !is_own(column));
    columns.filter(is_filled).collect()
}

/// The stops that are on a route, each with its number. Routes go by their own numbers, or else as they first appear.
fn by_route<'a>(mut stops: Vec<Stop<'a>>, columns: &[usize]) -> Vec<Stop<'a>> {
    stops.retain(|(row, ..)| columns.is_empty() || columns.iter().any(|&column| !row.cell(column).is_empty()));
    let name = |row: Row| Vec::from_iter(columns.iter().map(|&column| folded_cell(row.cell(column)).to_lowercase()));
    let mut seen = FxHashSet::default();
    let mut names: Vec<Vec<String>> =
        stops.iter().map(|stop| name(stop.0)).filter(|name| seen.insert(name.clone())).collect();
    let number =
        |part: &String| part.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u64>().unwrap_or(u64::MAX);
    names.sort_by_cached_key(|name| Vec::from_iter(name.iter().map(number)));
    let numbers: FxHashMap<Vec<String>, usize> = names.into_iter().zip(0..).collect();
    stops.into_iter().map(|(row, node, _)| (row, node, numbers[&name(row)])).collect()
}

/// Whether some column counts the stops of each route, and of several routes alike.
fn restarts(header: Row, stops: &[Stop]) -> bool {
    (0..header.len()).filter(|&column| position_rank(header.cell(column)).is_some()).any(|column| {
        let (mut within, mut across) = (FxHashSet::default(), FxHashSet::default());
        stops
            .iter()
            .all(|&(row, _, route)| number(row.cell(column)).is_some() && within.insert((route, row.cell(column))))
            && !stops.iter().all(|(row, ..)| across.insert(row.cell(column)))
    })
}

/// The stops by route, and in the order of their positions if they have any.
fn by_position<'a>(grid: &Grid, problem: &Problem, mut stops: Vec<Stop<'a>>) -> Result<Vec<Stop<'a>>> {
    let Some(column) = position_column(grid, problem, &stops) else {
        stops.sort_by_key(|stop| stop.2);
        return Ok(stops);
    };
    if let Some((row, ..)) = stops.iter().find(|(row, ..)| number(row.cell(column)).is_none()) {
        return Err(Error::at(row.line, format!("expected a position, found {}", quoted(row.cell(column)))));
    }
    let place = |&(row, _, route): &Stop| (route, number(row.cell(column)).map(OrderedFloat));
    stops.sort_by_cached_key(place);
    match stops.windows(2).find(|pair| pair[0].1 != pair[1].1 && place(&pair[0]) == place(&pair[1])) {
        Some([_, (row, ..)]) => Err(Error::at(row.line, format!("two stops have the position {}", row.cell(column)))),
        _ => Ok(stops),
    }
}

/// A stop may be put between two others as 2.5.
fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|position: &f64| position.is_finite())
}

/// The column that gives the order. One that repeats the input's does so only if nobody has moved the rows.
fn position_column(grid: &Grid, problem: &Problem, stops: &[Stop]) -> Option<usize> {
    let repeats = |column: usize, input_column: usize| {
        stops.iter().all(|&(row, node, _)| {
            let cell = problem.origin.table.as_ref().and_then(|table| table.row(node).nth(input_column));
            cell.is_some_and(|cell| folded_cell(cell) == folded_cell(row.cell(column)))
        })
    };
    let (header, are_unmoved) = (grid.row(0), stops.is_sorted_by_key(|stop| stop.1));
    let is_own = |column: usize| {
        header::titled_in_input(problem, header.cell(column)).into_iter().any(|own| repeats(column, own))
    };
    // A column such as `stop` or `order` may hold anything. Under rules, a slip in one that mostly fits is an error.
    let holds_positions = |column: usize| {
        let mut seen = FxHashSet::default();
        let is_name = |&(row, node, _): &Stop| problem.labels().is_some_and(|labels| labels[node] == row.cell(column));
        let fitting = stops.iter().filter(|&&(row, _, route)| {
            row.cell(column).parse::<f64>().is_ok() && seen.insert((route, row.cell(column)))
        });
        let fitting = fitting.count();
        (fitting == stops.len() || (problem.has_rules() && 2 * fitting > stops.len()))
            && (are_unmoved || !stops.iter().all(is_name))
    };
    let ranked = (0..header.len()).filter_map(|column| Some((position_rank(header.cell(column))?, column)));
    let fits = |&(is_own, rank, column): &(bool, usize, usize)| {
        (!is_own && rank == 0) || ((!is_own || are_unmoved) && holds_positions(column))
    };
    let mut columns: Vec<_> = ranked.map(|(rank, column)| (is_own(column), rank, column)).filter(fits).collect();
    // The position that was written here stands before the input's own, even if the two agree.
    let written = usize::from(is_of_routes(header));
    columns.extend(Some((false, 0, written)).filter(|_| is_of_route(header) && header.cell(written) == "position"));
    columns.into_iter().min().map(|(.., column)| column)
}
