//! The numbers in a column of service times, demands, loads or scores.

use super::columns::Column;
use crate::error::{Error, Result};
use crate::formats::cell::amount::{converted, is_unit, size_of, split};
use crate::formats::cell::units::{self, METRE, MINUTE, Quantity, SECOND, Unit};
use crate::formats::cell::{Decimals, is_weight, measure};
use crate::formats::text::quoted;

/// The numbers of a column by row, and what they count unless that is empty.
pub struct Amounts {
    pub values: Vec<Option<f64>>,
    pub unit: String,
    pub doubt: Option<Error>,
}

/// Cells such as `12`, `1,5 kg` or `3 boxes`, in `unit`, or else the title's, or else the commonest. Bare numbers are in
/// the title's.
pub fn amounts(column: &Column, unit: Option<&str>) -> Result<Amounts> {
    let decimals = decimals(column, |cell| split(cell).0)?;
    let words = || column.cells().map(|(_, cell)| split(cell).1).filter(|word| !word.is_empty());
    let titled = Some(&*column.unit).filter(|word| is_unit(word));
    // Of mixed units, kilograms or litres are what a capacity is most likely given in.
    let common = words().next().map(|first| match words().any(|word| size_of(word) != size_of(first)) {
        true => size_of(first).map_or(first, |(base, _)| base),
        false => first,
    });
    let unit = unit.filter(|unit| !unit.is_empty()).or(titled).or(common).unwrap_or_default();
    let is_mixed = titled.is_none() && words().any(|word| size_of(word) != size_of(unit));
    let mut values = vec![None; column.table.len()];
    for (row, cell) in column.cells() {
        let (digits, word) = split(cell);
        let number = decimals.number(digits, "", 0).map_err(|_| column.misfit(row, "which is no number"))?;
        if word.is_empty() && is_mixed && number != 0.0 {
            return Err(column.fault(row, "which has no unit, where others have several"));
        }
        let word = Some(word).filter(|word| !word.is_empty()).or(titled).unwrap_or(unit);
        let misfit = || column.fault(row, &format!("which cannot be counted in {}", quoted(unit)));
        values[row] = Some(converted(number, word, unit).ok_or_else(misfit)?);
    }
    let bare = column.cells().find(|&(row, cell)| split(cell).1.is_empty() && values[row] != Some(0.0));
    let is_in_doubt = titled.is_none() && words().any(is_unit);
    let doubt = bare
        .filter(|_| is_in_doubt)
        .map(|(row, _)| column.fault(row, &format!("which has no unit, and is taken to be in {unit}")));
    Ok(Amounts { values, unit: unit.to_owned(), doubt })
}

/// Durations in seconds. A bare number is in the unit of the title, or else in minutes.
pub fn durations(column: &Column) -> Result<Amounts> {
    let (decimals, bare) =
        (decimals(column, |cell| cell)?, units::named(&column.unit).and_then(as_time).unwrap_or(MINUTE));
    let (mut values, mut has_bare) = (vec![None; column.table.len()], false);
    for (row, cell) in column.cells() {
        let measure = measure::parse(cell.trim_end_matches(['\'', '’', '′']), decimals.comma)
            .filter(|measure| measure.value >= 0.0);
        let seconds =
            measure.and_then(|measure| Some(as_time(measure.unit.unwrap_or(bare))?.convert(measure.value, SECOND)));
        has_bare |= measure.is_some_and(|measure| measure.unit.is_none());
        values[row] =
            Some(seconds.ok_or_else(|| column.misfit(row, "which is no duration such as 10, 10 min or 0:10"))?);
    }
    Ok(Amounts { values, unit: if has_bare { bare.name.to_owned() } else { String::new() }, doubt: None })
}

/// Where a time is expected, `m` is a minute.
pub fn as_time(unit: Unit) -> Option<Unit> {
    Some(if unit == METRE { MINUTE } else { unit }).filter(|unit| unit.quantity == Quantity::Time)
}

fn decimals(column: &Column, number_in: fn(&str) -> &str) -> Result<Decimals> {
    let table = column.table;
    let cells = column.cells().map(|(row, cell)| (table.line(row), number_in(cell)));
    // People type the other mark too.
    let fits = |&comma: &bool| cells.clone().all(|(_, cell)| measure::parse(cell, comma).is_some() || !is_weight(cell));
    let given = table.decimal_comma.filter(fits);
    Decimals::of(cells, table.separator.unwrap_or(','), given).map_err(|error| table.placed(error))
}
