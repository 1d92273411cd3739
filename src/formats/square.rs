//! What the numbers in a square mean: weights, stand-ins, a half that was not filled in, or a graph.

use super::options::{Format, ReadOptions};
use super::stand_ins::{StandIns, replace};
use super::zeros;
use crate::error::{Error, Result};
use crate::problem::square::{Square, mirrored_pairs};
use crate::problem::{MAX_WHOLE, Problem};

/// The problem that a table's `size` × `size` numbers state. The diagonal is 0; NaN and infinity are no edge.
pub fn of_table(size: usize, cells: Square, options: &ReadOptions) -> Result<Problem> {
    let (problem, kind) = match options.format {
        Some(Format::Adjacency) => (adjacency(size, cells, options)?, "adjacency matrix"),
        _ => (weights(size, cells, options.stand_ins(), options.directed)?, "matrix"),
    };
    Ok(problem.read_as(format!("a {size} × {size} {kind}{}", if options.directed { " of arcs" } else { "" })))
}

/// The problem with these weights, less the stand-ins. If `directed`, no cell holds for the way back.
pub fn weights(size: usize, mut cells: Square, mut stand_ins: StandIns, directed: bool) -> Result<Problem> {
    // Most matrices have nothing to take out, and stay narrow.
    let mut summary = cells.summary();
    let has_blanks = matches!(cells, Square::Wide(_)) && summary.missing > 0 && cells.iter().any(f64::is_nan);
    let mut is_settled =
        !stand_ins.are_told() && !has_blanks && summary.least == 0.0 && summary.greatest < MAX_WHOLE / size as f64;
    if !is_settled {
        set_diagonal(size, cells.widen(), f64::NAN);
        stand_ins.clear(cells.widen(), size);
        set_diagonal(size, cells.widen(), 0.0);
        summary = cells.summary();
    }
    let mut doubts_zeros = !stand_ins.keeps_all() && summary.zeros > size && summary.least == 0.0;
    if doubts_zeros && cells.iter().all(is_bit) && cells.iter().any(|cell| cell == 1.0) {
        let cause = "every weight is 0 or 1, and 0 is taken for a free step, which is wrong if this is a graph";
        stand_ins.doubts.push(Error::new(cause).give("format", "adjacency"));
        doubts_zeros = false;
    }
    if let Some(is_lower) = doubts_zeros.then(|| zeros::unfilled_triangle(size, &cells)).flatten() {
        doubts_zeros = stand_ins.removes(0.0, "the 0 that fills one half of the matrix");
        for (lower, upper) in mirrored_pairs(size).filter(|_| doubts_zeros) {
            (cells.widen()[if is_lower { lower } else { upper }], is_settled) = (f64::NAN, false);
        }
    }
    if !is_settled {
        stand_ins.doubts.extend((!directed).then(|| mirror_triangle(size, &mut cells)).flatten());
        replace(cells.widen(), f64::is_nan, f64::INFINITY);
    }
    if doubts_zeros {
        zeros::judge(&mut stand_ins, size, &mut cells);
    }
    let mut problem = Problem::of_square(size, cells)?;
    problem.origin.warn(stand_ins.doubts);
    Ok(problem)
}

/// Overwrites the diagonal.
pub fn set_diagonal(size: usize, cells: &mut [f64], value: f64) {
    cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = value);
}

/// What is said when one triangle holds for both.
pub fn mirrored() -> Error {
    let cause = "one half of the matrix is empty, so the other is taken to hold for both directions";
    Error::new(format!("{cause}, which is wrong if its steps are one-way")).give("directed", "")
}

fn is_bit(cell: f64) -> bool {
    cell == 0.0 || cell == 1.0 || cell.is_nan()
}

/// If just one triangle is blank, fills it from the other and says so.
fn mirror_triangle(size: usize, cells: &mut Square) -> Option<Error> {
    let lower_is_blank = mirrored_pairs(size).all(|(lower, _)| cells.get(lower).is_nan());
    let upper_is_blank = mirrored_pairs(size).all(|(_, upper)| cells.get(upper).is_nan());
    (lower_is_blank != upper_is_blank).then(|| cells.mirror(size, upper_is_blank)).map(|()| mirrored())
}

fn adjacency(size: usize, mut cells: Square, options: &ReadOptions) -> Result<Problem> {
    if let Some(index) = cells.iter().position(|cell| !is_bit(cell) && cell != f64::INFINITY) {
        let (row, column, cell) = (index / size + 1, index % size + 1, cells.get(index));
        let cause = format!("an adjacency matrix holds 0 and 1, but row {row} has {cell} in column {column}");
        return Err(Error::new(cause).give("format", "matrix"));
    }
    let doubt = if options.directed { None } else { mirror_triangle(size, &mut cells) };
    let is_edge = |index: usize| cells.get(index) == 1.0;
    let directed = options.directed || mirrored_pairs(size).any(|(lower, upper)| is_edge(lower) != is_edge(upper));
    let ends = |index: usize| ((index / size) as u32, (index % size) as u32);
    let pairs: Vec<_> = (0..size * size).filter(|&index| is_edge(index)).map(ends).collect();
    let mut problem = Problem::of_graph(size, &pairs, directed)?;
    problem.origin.warn(doubt);
    Ok(problem)
}
