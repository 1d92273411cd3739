//! All the weights of a table, in one unit.

use super::decimals::{Decimals, not_a_number};
use super::measure::{self, Measure};
use super::number::{is_infinity, is_no_edge};
use super::units::{METRE, MINUTE, Quantity, SECOND, SHORT_CLOCK, Unit};
use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::stand_ins::BLANK;
use crate::formats::text::quoted;

/// A cell and its line.
type Cell<'a> = (usize, &'a str);

/// What a table's cells weigh.
#[derive(Debug)]
pub struct Weighed {
    /// One for each cell: a number, infinity or [`BLANK`].
    pub values: Vec<f64>,
    pub unit: Option<String>,
    pub decimals: Decimals,
    pub doubts: Vec<Error>,
}

/// Reads weights from cells that stood between `separator`s.
pub fn read_weights<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
    separator: Option<char>,
    options: &ReadOptions,
) -> Result<Weighed> {
    let mut doubts = Vec::new();
    let decimals = decimals(cells.clone(), separator.unwrap_or(','), options, &mut doubts)?;
    let (mut values, mut units) = (Vec::new(), Vec::<(Unit, Cell)>::new());
    for cell in cells.clone() {
        let Measure { value, unit } = weigh(cell, decimals)?;
        values.push(value);
        if let Some(unit) = unit.filter(|unit| units.iter().all(|(known, _)| known != unit)) {
            units.push((unit, cell));
        }
    }
    let mut weighed = Weighed { values, unit: None, decimals, doubts };
    if !units.is_empty() {
        weighed.unify(cells, &units, options)?;
    }
    Ok(weighed)
}

/// Where commas separate the cells, one inside a weight most likely marks thousands.
fn decimals<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
    separator: char,
    options: &ReadOptions,
    doubts: &mut Vec<Error>,
) -> Result<Decimals> {
    Decimals::of(cells, separator, options.decimal_comma).or_else(|error| {
        let is_question = !error.settings().is_empty();
        let Some(line) = error.line().filter(|_| is_question && separator == ',') else { return Err(error) };
        let cause = "commas in the weights are taken to mark thousands, which is wrong if they mark decimals";
        doubts.push(Error::at(line, cause).give("decimal", "comma"));
        Ok(Decimals { comma: false })
    })
}

fn weigh((line, cell): Cell, decimals: Decimals) -> Result<Measure> {
    let bare = |value: f64| Ok(Measure { value, unit: None });
    match measure::parse(cell, decimals.comma) {
        Some(measure) => Ok(measure),

        None if is_infinity(cell) => bare(f64::INFINITY),
        None if is_no_edge(cell) => bare(BLANK),
        None => Err(not_a_number(cell, "a weight", line)),
    }
}

impl Weighed {
    /// Converts the values to the smallest of `units`, each of which comes with the first cell that has it.
    fn unify<'a>(
        &mut self,
        cells: impl Iterator<Item = Cell<'a>>,
        units: &[(Unit, Cell)],
        options: &ReadOptions,
    ) -> Result<()> {
        let has_seconds = units.iter().any(|&(unit, _)| unit == SECOND);
        // `45m` beside `1h5m` is a time; `45:30` beside `1:05:00` has minutes and seconds.
        let has_short_times =
            units.iter().any(|(unit, (_, cell))| unit.quantity == Quantity::Time && !cell.contains(' '));
        let metres_are_minutes =
            has_short_times && units.iter().any(|&(unit, (_, cell))| unit == METRE && !cell.contains(' '));
        let meant = |unit: Unit| match unit {
            _ if unit == METRE && metres_are_minutes => MINUTE,
            _ if unit == SHORT_CLOCK && has_seconds => SECOND,
            _ => unit,
        };
        let (first, (_, example)) = units[0];
        let mut common = meant(first);
        for &(unit, (line, cell)) in units {
            if !meant(unit).converts_to(common) {
                return Err(Error::at(line, format!("{} cannot be added to {}", quoted(cell), quoted(example))));
            }
            if unit == SHORT_CLOCK {
                let read_as = if has_seconds { "minutes and seconds" } else { "hours and minutes" };
                self.doubts
                    .push(Error::at(line, format!("{} is read as {read_as}; h:mm:ss leaves no doubt", quoted(cell))));
            }
            let unit = if unit == SHORT_CLOCK { SECOND } else { meant(unit) };
            common = if unit.size < common.size { unit } else { common };
        }

        let (stand_ins, mut first_bare) = (options.stand_ins(), None);
        let is_uniform = units.len() == 1 && first == common;
        for (value, cell) in self.values.iter_mut().zip(cells) {
            if !value.is_finite() || *value == 0.0 || stand_ins.may_be(*value) {
                continue;
            }
            match weigh(cell, self.decimals)?.unit {
                Some(unit) => *value = meant(unit).convert(*value, common),
                None => first_bare = first_bare.or(Some(cell)),
            }
        }
        if let Some((line, cell)) = first_bare {
            let lack = format!("{} has no unit, though {} has one", quoted(cell), quoted(example));
            if !is_uniform || example.contains(':') {
                return Err(Error::at(line, lack));
            }
            self.doubts.push(Error::at(line, format!("{lack}; it is taken to be in {}", common.name)));
        }
        self.unit = Some(common.name.to_owned());
        Ok(())
    }
}
