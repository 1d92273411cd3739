//! Whether a table has decimal points or decimal commas.

use super::kinds::{is_number, is_weight};
use super::measure;
use super::number::parse;
use crate::error::{Error, Result};
use crate::formats::text::quoted;

/// The decimal mark of a table.
#[derive(Debug, Clone, Copy)]
pub struct Decimals {
    pub comma: bool,
}

impl Decimals {
    /// The mark with which all `cells` (each with its line) are numbers, unless it is `given`.
    pub fn of<'a>(
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
        separator: char,
        given: Option<bool>,
    ) -> Result<Self> {
        if let Some(comma) = given {
            return Ok(Self { comma });
        }
        let first_with = |mark: char| cells.clone().find(|(_, cell)| cell.contains(mark) && is_weight(cell));
        let fits = |cell: &str, comma: bool| measure::parse(cell, comma).is_some();
        let misfit = |comma: bool| cells.clone().find(|(_, cell)| !fits(cell, comma) && fits(cell, !comma));
        let ask = |mark: &str, (line, example): (usize, &str)| {
            let doubt = format!("the {mark} in {} may mark decimals or thousands", quoted(example));
            Err(Error::at(line, doubt).give("decimal", "comma").give("decimal", "point"))
        };
        let Some(example) = first_with(',') else {
            // `1.200;950` is how a spreadsheet with decimal commas writes whole numbers.
            let has_whole = || cells.clone().any(|(_, cell)| !cell.contains('.') && is_number(cell));
            let may_group = separator == ';' && misfit(true).is_none() && has_whole();
            let doubtful = may_group.then(|| first_with('.')).flatten();
            return doubtful.map_or(Ok(Self { comma: false }), |example| ask("point", example));
        };
        match (misfit(false), misfit(true)) {
            (None, Some(_)) => Ok(Self { comma: false }),
            (Some(_), None) => Ok(Self { comma: true }),
            // Spreadsheets write semicolons where the comma is the decimal mark.
            (None, None) if separator == ';' => Ok(Self { comma: true }),
            (None, None) => ask("comma", example),
            (Some(with_comma), Some(with_point)) => Err(Error::at(
                with_comma.0.max(with_point.0),
                format!("{} has a decimal comma, but {} a decimal point", quoted(with_comma.1), quoted(with_point.1)),
            )),
        }
    }

    /// The number in a cell, or an error that says `what` was expected.
    pub fn number(self, cell: &str, what: &str, line: usize) -> Result<f64> {
        parse(cell, self.comma).ok_or_else(|| not_a_number(cell, what, line))
    }
}

pub fn not_a_number(cell: &str, what: &str, line: usize) -> Error {
    match cell {
        "" => Error::at(line, format!("{what} is missing")),
        _ => Error::at(line, format!("{what} is {}, which is not a number", quoted(cell))),
    }
}
