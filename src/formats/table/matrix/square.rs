//! What the numbers in a square mean: weights, stand-ins, a half that was not filled in, or a graph.

use super::zeros;
use crate::error::{Error, Result};
use crate::formats::table::stand_ins::{BLANK, StandIns, replace};
use crate::formats::{Format, ReadOptions};
use crate::problem::Problem;
use crate::problem::limits::check_matrix_size;
use crate::problem::square::mirrored_pairs;

/// The problem that `size` × `size` numbers state, row by row. NaN and infinity are no edge.
pub fn of_numbers(size: usize, cells: Vec<f64>, options: &ReadOptions) -> Result<Problem> {
    if !options.columns.is_empty() {
        return Err(Error::new("a matrix has no columns to choose from").leave_out("columns"));
    }
    let mut problem = match options.format {
        Some(Format::Adjacency) => adjacency(size, cells, options)?,
        _ => options.stand_ins().matrix(size, cells, options.directed)?,
    };
    let kind = if options.format == Some(Format::Adjacency) { "adjacency matrix" } else { "matrix" };
    problem.origin.reading = format!("a {size} × {size} {kind}{}", if options.directed { " of arcs" } else { "" });
    Ok(problem)
}

impl StandIns<'_> {
    /// The problem with these weights, less the stand-ins. If `directed`, no cell holds for the way back.
    pub fn matrix(mut self, size: usize, mut cells: Vec<f64>, directed: bool) -> Result<Problem> {
        check_matrix_size(size)?;
        cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = BLANK);
        self.clear(&mut cells, size);
        let may_hide_edges = !self.keeps_all() && cells.contains(&0.0) && !cells.iter().any(|&cell| cell < 0.0);
        let is_binary = may_hide_edges && cells.contains(&1.0) && cells.iter().all(|&cell| is_bit(cell));
        let doubts_zeros = may_hide_edges && !is_binary;
        if is_binary {
            let cause = "every weight is 0 or 1, and 0 is taken for a free step, which is wrong if this is a graph";
            self.doubts.push(Error::new(cause).give("format", "adjacency"));
        }
        let keeps_triangle = doubts_zeros && zeros::clear_triangle(&mut self, size, &mut cells);
        if !directed {
            self.doubts.extend(mirror_triangle(size, &mut cells));
        }
        if doubts_zeros && !keeps_triangle {
            zeros::clear_between_addresses(&mut self, size, &mut cells);
        }
        replace(&mut cells, f64::is_nan, f64::INFINITY);
        let mut problem = Problem::of_matrix(size, cells)?;
        self.report(&mut problem);
        Ok(problem)
    }
}

fn is_bit(cell: f64) -> bool {
    cell == 0.0 || cell == 1.0 || cell.is_nan()
}

/// If just one triangle is blank, fills it from the other and says so.
fn mirror_triangle(size: usize, cells: &mut [f64]) -> Option<Error> {
    let lower_is_blank = mirrored_pairs(size).all(|(lower, _)| cells[lower].is_nan());
    let upper_is_blank = mirrored_pairs(size).all(|(_, upper)| cells[upper].is_nan());
    if lower_is_blank == upper_is_blank {
        return None;
    }
    for (lower, upper) in mirrored_pairs(size) {
        let (from, to) = if lower_is_blank { (upper, lower) } else { (lower, upper) };
        cells[to] = cells[from];
    }
    let cause = "one half of the matrix is empty, so the other is taken to hold for both directions";
    Some(Error::new(format!("{cause}, which is wrong if its steps are one-way")).give("directed", ""))
}

fn adjacency(size: usize, mut cells: Vec<f64>, options: &ReadOptions) -> Result<Problem> {
    check_matrix_size(size)?;
    cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = BLANK);
    if let Some(index) = cells.iter().position(|&cell| !is_bit(cell) && cell != f64::INFINITY) {
        let (row, column, cell) = (index / size + 1, index % size + 1, cells[index]);
        let cause = format!("an adjacency matrix holds 0 and 1, but row {row} has {cell} in column {column}");
        return Err(Error::new(cause).give("format", "matrix"));
    }
    let doubt = if options.directed { None } else { mirror_triangle(size, &mut cells) };
    let is_edge = |index: usize| cells[index] == 1.0;
    let directed = options.directed || mirrored_pairs(size).any(|(lower, upper)| is_edge(lower) != is_edge(upper));
    let ends = |index: usize| ((index / size) as u32, (index % size) as u32);
    let pairs: Vec<_> = (0..cells.len()).filter(|&index| is_edge(index)).map(ends).collect();
    let mut problem = Problem::of_graph(size, &pairs, directed)?;
    doubt.into_iter().for_each(|doubt| problem.warn(doubt));
    Ok(problem)
}
