//! Files that hold cells without being delimited text. Each yields [`Cells`], and `table::read` decides what they mean.

mod archive;
pub mod arrays;
mod gzip;
pub mod json;
mod limits;
mod records;
mod scatter;
pub mod unpack;
pub mod workbook;
pub mod xml;

use super::cells::Grid;
use super::table::{self, is_number};
use super::{Format, ReadOptions, tour};
use crate::error::{Error, Result};
use crate::problem::{Form, Problem};

/// A table, and what its container knows about it.
#[derive(Debug)]
pub struct Cells {
    grid: Grid,
    /// What the report calls the container.
    source: String,
    /// What messages call a row. Its number is the row's `line`, which is 0 for a header made of keys.
    row_name: String,
    /// What the table is, if the container leaves no doubt.
    format: Option<Format>,
    /// The columns to read, unless the user chooses others.
    columns: Vec<String>,
    directed: bool,
    unit: Option<&'static str>,
    /// Names for the rows, and two coordinates a row for pictures, where they stand apart from the table.
    labels: Option<Vec<String>>,
    display: Option<Vec<f64>>,
    /// Whether `columns` of the options chose this table, and so says nothing about its columns.
    is_chosen_by_columns: bool,
    /// Whether the rows of a matrix might be its columns.
    may_be_transposed: bool,
    warnings: Vec<Error>,
}

impl Cells {
    fn new(grid: Grid, source: impl Into<String>, row_name: impl Into<String>) -> Self {
        Self {
            grid,
            source: source.into(),
            row_name: row_name.into(),
            format: None,
            columns: Vec::new(),
            directed: false,
            unit: None,
            labels: None,
            display: None,
            is_chosen_by_columns: false,
            may_be_transposed: false,
            warnings: Vec::new(),
        }
    }

    /// The problem that the cells state.
    pub fn problem(&self, options: &ReadOptions) -> Result<Problem> {
        let mut problem = table::read(&self.grid, &self.settle(options)).map_err(|error| self.placed(error))?;
        let doubts = std::mem::take(&mut problem.origin.doubts);
        problem.origin.warnings.clear();
        self.warnings.iter().for_each(|warning| problem.warn(warning.clone()));
        doubts.into_iter().for_each(|doubt| problem.warn(self.placed(doubt)));
        if self.may_be_transposed && problem.weights.directed {
            problem.warn(Error::new(
                "each outer key is taken as where a step starts; if pandas wrote this by columns, as it does by \
                 default, drive the tour backwards",
            ));
        }
        if matches!(problem.weights.form, Form::Points { .. } | Form::Matrix(_)) {
            let size = problem.size();
            problem.origin.labels =
                problem.origin.labels.or_else(|| self.labels.clone().filter(|labels| labels.len() == size));
            problem.origin.display =
                problem.origin.display.or_else(|| self.display.clone().filter(|xy| xy.len() == 2 * size));
        }
        problem.origin.unit = self.unit.map(str::to_owned).or(problem.origin.unit);
        problem.origin.reading = format!("{}: {}", self.source, problem.origin.reading);
        Ok(problem)
    }

    /// The tour of `problem` that the rows list.
    pub fn tour(&self, problem: &Problem) -> Result<Vec<usize>> {
        tour::of_cells(&self.grid, problem).map_err(|error| self.placed(error))
    }

    /// The user's options, with what the container knows where they are silent.
    fn settle(&self, options: &ReadOptions) -> ReadOptions {
        let mut settled = options.clone();
        settled.format = options.format.or(self.format);
        settled.directed |= self.directed;
        if self.is_chosen_by_columns || (options.columns.is_empty() && settled.format == self.format) {
            settled.columns.clone_from(&self.columns);
        }
        // A container's own numbers have a decimal point, so only numbers that were typed as text leave a doubt.
        if options.decimal_comma.is_none() && !self.has_number_with(',') {
            settled.decimal_comma = Some(false);
        }
        settled
    }

    fn has_number_with(&self, mark: char) -> bool {
        self.grid.rows(0).flat_map(|row| row.cells()).any(|cell| cell.contains(mark) && is_number(cell))
    }

    /// Refuses a decimal comma where the container's syntax has written points.
    fn check_decimal_mark(self, options: &ReadOptions) -> Result<Self> {
        if options.decimal_comma == Some(true) && self.has_number_with('.') {
            return Err(Error::new("the numbers in this file have decimal points").leave_out("decimal"));
        }
        Ok(self)
    }

    /// An error of the table, which speaks of lines, in the container's terms.
    fn placed(&self, error: Error) -> Error {
        let row_name = self.row_name.rsplit(' ').next().unwrap_or_default();
        // Every other piece is the user's text, in quotation marks.
        let rename = |(index, piece): (usize, &str)| match index % 2 {
            0 => piece.replace(" line ", &format!(" {row_name} ")),
            _ => piece.to_owned(),
        };
        let pieces: Vec<String> = format!(" {}", error.cause()).split('"').enumerate().map(rename).collect();
        let cause = pieces.join("\"");
        match error.line() {
            Some(number @ 1..) => error.reworded(format!("{} {number}:{cause}", self.row_name)),
            _ => error.reworded(cause.trim_start()),
        }
    }
}

/// `1 line`, `2 lines`.
fn counted(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some names, quoted.
fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 8;
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(MOST).map(super::text::quoted).collect();
    shown.join(", ") + if names.next().is_some() { " and more" } else { "" }
}
