//! Numbers as people and spreadsheets write them.

use crate::error::{Error, Result};
use crate::formats::text::quoted;

/// What a cell may hold to say that there is no edge: no value, or an infinite one.
const NO_VALUE: [&str; 9] = ["", "-", "–", "—", "na", "n/a", "#n/a", "null", "none"];
const INFINITY: [&str; 4] = ["∞", "inf", "+inf", "infinity"];
/// What may stand between groups of three digits, besides the point or the comma.
const GROUP_MARKS: [char; 4] = ['\u{a0}', '\u{202f}', '\'', '’'];

/// Whether a cell is a finite number with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, false).or_else(|| parse(cell, true)).is_some()
}

/// Whether a cell says that there is no edge.
pub fn is_no_edge(cell: &str) -> bool {
    is_infinity(cell) || NO_VALUE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell spells infinity out.
pub fn is_infinity(cell: &str) -> bool {
    INFINITY.iter().any(|word| cell.eq_ignore_ascii_case(word))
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
        let first_with = |mark: char| cells.clone().find(|(_, cell)| cell.contains(mark) && is_number(cell));
        let misfit =
            |comma: bool| cells.clone().find(|(_, cell)| parse(cell, comma).is_none() && parse(cell, !comma).is_some());
        let ask = |mark: &str, (line, example): (usize, &str)| {
            let doubt = format!("the {mark} in {} may mark decimals or thousands", quoted(example));
            Err(Error::at(line, doubt + "; give --decimal comma or --decimal point"))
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
