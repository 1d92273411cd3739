//! What the cells of a table mean: points, a matrix, edges or adjacency lists. Where two readings are fair, the message
//! names the setting that settles it.

mod arbiter;
mod counts;
mod cut_short;
mod edges;
mod fit;
mod header;
mod lists;
mod matrix;
mod nodes;
mod points;
mod sheet;
pub mod stops;

use std::sync::Arc;

use super::cell::is_number;
use super::cells::Cells;
use super::grid::{BLANKS, Grid};
use super::text::counted;
use super::{Format, ReadOptions, square};
use crate::error::{Error, Result};
use crate::problem::square::Square;
use crate::problem::{Form, Problem};
use arbiter::Reading;
use fit::Fit;

/// The problem that the cells state.
pub fn read(mut cells: Cells, options: &ReadOptions) -> Result<Problem> {
    stops::drop_repeats(&mut cells.grid);
    read_every_row(cells, options)
}

/// The same, also with the rows that repeat a depot.
pub fn read_every_row(mut cells: Cells, options: &ReadOptions) -> Result<Problem> {
    let options = &settled(&cells, options)?;
    let problem = match cells.square.take() {
        Some((size, mut numbers)) => {
            square::set_diagonal(size, &mut numbers, 0.0);
            square::of_table(size, Square::Wide(Arc::new(numbers)), options)
        }
        None => read_grid(&mut cells.grid, options),
    };
    let mut problem = problem.map_err(|error| cells.placed(error))?;
    let (size, has_rows) = (problem.size(), matches!(problem.weights.form, Form::Points { .. } | Form::Matrix(_)));
    let names = (0..size).map(|node| cells.names.get(&problem.label(node)).cloned()).collect::<Option<Vec<_>>>();
    let origin = &mut problem.origin;
    let doubts: Vec<Error> = origin.doubts.drain(..).map(|doubt| cells.placed(doubt)).collect();
    origin.warnings.clear();
    origin.warn(cells.warnings.into_iter().chain(doubts).chain(if problem.weights.directed {
        cells.if_directed
    } else {
        cells.if_undirected
    }));
    origin.labels = names.or(origin.labels.take()).or(cells.labels.filter(|labels| has_rows && labels.len() == size));
    origin.display = origin.display.take().or(cells.display.filter(|xy| has_rows && xy.len() == 2 * size));
    origin.unit = cells.unit.map(str::to_owned).or(origin.unit.take());
    origin.is_from_router = cells.is_from_router;
    origin.table.iter_mut().for_each(|table| table.row_name.clone_from(&cells.row_name));
    if !cells.source.is_empty() {
        origin.reading = format!("{}: {}", cells.source, origin.reading);
    }
    Ok(problem)
}

/// The user's options, with what the container knows where they are silent.
fn settled(cells: &Cells, options: &ReadOptions) -> Result<ReadOptions> {
    let mut settled = options.clone();
    settled.format = options
        .format
        .filter(|&format| (format, cells.format) != (Format::Adjacency, Some(Format::Edges)))
        .or(cells.format)
        .or(options.are_stops.then_some(Format::Points));
    settled.directed |= cells.directed;
    if cells.is_from_router || (options.columns.is_empty() && settled.format == cells.format) {
        settled.columns.clone_from(&cells.columns);
    }
    if cells.is_from_router && options.no_edge.is_none() && !cells.grid.may_hold('-') {
        settled = settled.every_number_is_a_weight();
    }
    // A container's own numbers have a decimal point, so only numbers that were typed as text leave a doubt.
    let mut numbers = cells.grid.rows(0).flat_map(|row| row.cells());
    let mut has_number_with =
        |mark: char| cells.grid.may_hold(mark) && numbers.any(|cell| cell.contains(mark) && is_number(cell));
    match options.decimal_comma {
        _ if cells.grid.separator.is_some() => {}
        None if !has_number_with(',') => settled.decimal_comma = Some(false),
        Some(true) if has_number_with('.') => {
            return Err(Error::new("the numbers in this file have decimal points").leave_out("decimal"));
        }
        _ => {}
    }
    Ok(settled)
}

fn read_grid(grid: &mut Grid, options: &ReadOptions) -> Result<Problem> {
    if grid.len() == 0 {
        return Err(Error::new("the table is empty"));
    }
    if let Some(stops) = options.are_stops.then(|| stops::without_coordinates(grid, options)).transpose()?.flatten() {
        return Ok(stops);
    }
    let mut doubts = Vec::new();
    // The first rows of adjacency lists look like titles.
    let are_lists = matches!(lists::fit(grid, Default::default()), Fit::Certain(_));
    let (counts, titles) = counts::strip(grid, !are_lists, options, &mut doubts);
    let reading = arbiter::choose(grid, counts, options, &mut doubts)?;
    if let Reading::Points(sheet) | Reading::Edges(sheet) = &reading {
        doubts.extend(sheet.doubts.iter().cloned().chain(cut_short::doubt(sheet)));
    }
    let (mut problem, has_decimal_commas) = match reading {
        Reading::Matrix(layout) => matrix::read(grid, layout, counts, options)?,
        Reading::Points(sheet) => points::read(&sheet)?,
        Reading::Edges(sheet) => edges::read(&sheet)?,
        Reading::Lists => (lists::read(grid, counts, options)?, false),
    };
    problem.origin.warn(doubts);
    let separator = grid.separator.map(|separator| match separator {
        BLANKS => "separated by blanks".to_owned(),
        '\t' => "separated by tabs".to_owned(),
        _ => format!("separated by {separator:?}"),
    });
    let left_out = [(titles, "title row"), (grid.comments, "comment")].into_iter().filter(|&(count, _)| count > 0);
    let dialect = separator.into_iter().chain(has_decimal_commas.then(|| "with decimal commas".into()));
    for part in dialect.chain(left_out.map(|(count, what)| format!("without {}", counted(count, what)))) {
        problem.origin.reading += &format!(", {part}");
    }
    Ok(problem)
}
