//! A table of weights with a row and a column for each node.

mod labels;
mod layout;
mod shape;

use std::sync::Arc;

use super::counts::Counts;
use super::fit::Fit;
use crate::error::{Error, Result};
use crate::formats::cell::weights::read_weights;
use crate::formats::cell::{digits, is_infinity, is_no_edge, units};
use crate::formats::column_names::unit_in;
use crate::formats::grid::Grid;
use crate::formats::stand_ins::BLANK;
use crate::formats::{ReadOptions, square};
use crate::problem::Problem;
use crate::problem::limits::check_matrix_size;
use crate::problem::square::Square;
use layout::ABSENT;
pub use layout::Layout;

/// Where the matrix would lie, and how well the table fits one.
pub fn offer(grid: &Grid, counts: Counts) -> Option<(Layout, Fit)> {
    labels::layout(grid).map(|layout| (layout, Fit::Certain("its labels agree"))).or_else(|| shape::offer(grid, counts))
}

/// Why a table that should be a matrix is none.
pub fn not_square(grid: &Grid) -> Error {
    let (rows, columns) = (grid.len(), grid.usual_width());
    Error::at(grid.row(0).line, format!("a matrix is square, but this table has {rows} rows and {columns} columns"))
}

/// Reads the weights, and says if they have decimal commas.
pub fn read(grid: &Grid, mut layout: Layout, counts: Counts, options: &ReadOptions) -> Result<(Problem, bool)> {
    let size = layout.size();
    layout.fault.take().map_or(Ok(()), Err)?;
    check_matrix_size(size)?;
    counts.check(counts.nodes, size, "nodes")?;
    let short_row = check_rows(grid, &layout)?;
    let (cells, mut unit, mut has_commas) = (plain_weights(grid, &layout, options), None, false);
    let cells = if let Some(cells) = cells {
        cells
    } else {
        let line = |a: usize| layout.row(grid, a).map_or(0, |row| row.line);
        let cell = |a: usize, b: usize| (line(a), if a == b { "" } else { layout.cell(grid, a, b) });
        let mut weighed =
            read_weights((0..size * size).map(|index| cell(index / size, index % size)), grid.separator, options)?;
        square::set_diagonal(size, &mut weighed.values, 0.0);
        layout.doubts.append(&mut weighed.doubts);
        (unit, has_commas) = (weighed.unit, weighed.decimals.comma);
        Square::Wide(Arc::new(weighed.values))
    };
    let mut problem = square::of_table(size, cells, options)?;
    let in_corner = || {
        unit_in(grid.row(0).cell(0)).filter(|_| {
            layout.labels_agree && layout.columns.iter().all(|&column| column > 0) && grid.row(0).len() > size
        })
    };
    problem.origin.unit =
        unit.or(layout.unit.as_deref().and_then(units::named).or_else(in_corner).map(|unit| unit.name.to_owned()));
    problem.origin.reading += if layout.labels.is_some() { " with labels" } else { "" };
    problem.origin.labels = layout.labels;
    problem.origin.warn(layout.doubts.into_iter().chain(short_row));
    Ok((problem, has_commas))
}

/// Rows may stop short only at the diagonal of a triangle. If only the last does, that gets a warning.
fn check_rows(grid: &Grid, layout: &Layout) -> Result<Option<Error>> {
    let width = layout.columns.iter().filter(|&&column| column != ABSENT).max().map_or(0, |last| last + 1);
    let is_lower = (1..layout.size()).all(|a| {
        layout.row(grid, a).is_none_or(|row| row.len() > layout.columns[a - 1] && row.used() - 1 <= layout.columns[a])
    });
    let rows = (0..layout.size()).filter(|_| layout.shift.is_none()).filter_map(|a| Some((a, layout.row(grid, a)?)));
    let mut short = rows.filter(|(_, row)| row.len() < width);
    match short.next() {
        Some((a, _)) if is_lower && a + 1 < layout.size() => Ok(None),
        Some((a, row)) if a + 1 == layout.size() && row.len() + 1 == width => {
            Ok(Some(Error::at(row.line, "the last row stops before the diagonal, so the file may be cut short")))
        }
        Some((_, row)) => {
            Err(Error::at(row.line, format!("this row of the matrix has {} cells, not {width}", row.len())))
        }
        None => Ok(None),
    }
}

/// The weights, if all are bare numbers with no doubt about their decimal mark. Most large matrices are like that.
fn plain_weights(grid: &Grid, layout: &Layout, options: &ReadOptions) -> Option<Square> {
    if options.decimal_comma.unwrap_or(grid.separator == Some(';')) && grid.may_hold('.') {
        return None;
    }
    let (mut cells, mut weights) = (Square::empty(), vec![BLANK; layout.size()]);
    for a in 0..layout.size() {
        let row = layout.row(grid, a).filter(|_| layout.shift.is_none());
        // A first pass takes the short numbers.
        let mut others = 0;
        for (weight, &column) in weights.iter_mut().zip(&layout.columns) {
            let quick = row
                .and_then(|row| row.bytes_from(column))
                .and_then(|(bytes, length)| digits::leading(bytes).filter(|&(_, end)| end == length));
            (*weight, others) = (quick.map_or(BLANK, |(weight, _)| weight), others + usize::from(quick.is_none()));
        }
        weights[a] = 0.0;
        for (b, weight) in weights.iter_mut().enumerate().filter(|(_, weight)| others > 0 && weight.is_nan()) {
            *weight = bare_weight(layout.cell(grid, a, b))?;
        }
        cells.extend(&weights);
    }
    Some(cells)
}

fn bare_weight(cell: &str) -> Option<f64> {
    let number = cell.parse().ok().filter(|weight: &f64| weight.is_finite());
    number.or_else(|| is_no_edge(cell).then(|| if is_infinity(cell) { f64::INFINITY } else { BLANK }))
}
