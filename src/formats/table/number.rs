//! Numbers as people and spreadsheets write them.

use crate::error::{Error, Result};
use crate::formats::text::quoted;

/// What a cell may hold to say that there is no edge.
const NO_EDGE: [&str; 13] = ["", "-", "–", "—", "∞", "inf", "+inf", "infinity", "na", "n/a", "#n/a", "null", "none"];
/// What may stand between groups of three digits, besides the point or the comma.
const GROUP_MARKS: [char; 4] = ['\u{a0}', '\u{202f}', '\'', '’'];

/// Whether a cell is a finite number with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, false).or_else(|| parse(cell, true)).is_some()
}

/// Whether a cell says that there is no edge.
pub fn is_no_edge(cell: &str) -> bool {
    NO_EDGE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// A finite number. The mark that is not the decimal one may group thousands.
fn parse(cell: &str, decimal_comma: bool) -> Option<f64> {
    let plain = if decimal_comma && cell.contains('.') { None } else { cell.parse::<f64>().ok() };
    let spelled_out = || {
        let (mark, group_mark) = if decimal_comma { (',', '.') } else { ('.', ',') };
        let cell = cell.trim_end_matches('°').replace('−', "-");
        let (whole, fraction) = cell.split_once(mark).unwrap_or((&cell, ""));
        let groups: Vec<&str> = whole.split(|c| c == group_mark || GROUP_MARKS.contains(&c)).collect();
        let lead = groups[0].trim_start_matches(['+', '-']);
        let is_grouped =
            (1..=3).contains(&lead.len()) && !lead.starts_with('0') && groups[1..].iter().all(|group| group.len() == 3);
        let point = if cell.contains(mark) { "." } else { "" };
        (groups.len() == 1 || is_grouped).then(|| format!("{}{point}{fraction}", groups.concat()).parse().ok())?
    };
    plain.or_else(spelled_out).filter(|value| value.is_finite())
}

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
        let Some((line, example)) = cells.clone().find(|(_, cell)| cell.contains(',') && is_number(cell)) else {
            return Ok(Self { comma: false });
        };
        let misfit =
            |comma: bool| cells.clone().find(|(_, cell)| parse(cell, comma).is_none() && parse(cell, !comma).is_some());
        match (misfit(false), misfit(true)) {
            (None, Some(_)) => Ok(Self { comma: false }),
            (Some(_), None) => Ok(Self { comma: true }),
            // Spreadsheets write semicolons where the comma is the decimal mark.
            (None, None) if separator == ';' => Ok(Self { comma: true }),
            (None, None) => Err(Error::at(
                line,
                format!(
                    "the comma in {} may mark decimals or thousands; give --decimal comma or --decimal point",
                    quoted(example)
                ),
            )),
            (Some(with_comma), Some(with_point)) => Err(Error::at(
                with_comma.0.max(with_point.0),
                format!("{} has a decimal comma, but {} a decimal point", quoted(with_comma.1), quoted(with_point.1)),
            )),
        }
    }

    /// The number in a cell, or an error that says `what` was expected.
    pub fn number(self, cell: &str, what: &str, line: usize) -> Result<f64> {
        parse(cell, self.comma).ok_or_else(|| match cell {
            "" => Error::at(line, format!("{what} is missing")),
            _ => Error::at(line, format!("{what} is {}, which is not a number", quoted(cell))),
        })
    }

    /// The weight in a cell; infinite for a missing edge.
    pub fn weight(self, cell: &str, line: usize) -> Result<f64> {
        let weight = self
            .number(cell, "a weight", line)
            .or_else(|error| if is_no_edge(cell) { Ok(f64::INFINITY) } else { Err(error) })?;
        crate::problem::build::check_weight(weight).map_err(|error| error.on_line(line))
    }
}
