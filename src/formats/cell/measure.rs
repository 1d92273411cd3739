//! One cell as a number and its unit: `12`, `1.2 km`, `$5`, `1 h 5 min`, `1:05:00`, `0 days 01:05:00`, `PT1H5M`.

use super::number::{GROUP_MARKS, parse as number};
use super::units::{self, DAY, HOUR, METRE, MINUTE, Quantity, SECOND, SHORT_CLOCK, Unit};

/// No number is longer, so that a whole line is dismissed at once.
const MAX_LENGTH: usize = 1100;

#[derive(Debug, Clone, Copy)]
pub struct Measure {
    pub value: f64,
    pub unit: Option<Unit>,
}

/// What a cell measures, if anything.
pub fn parse(cell: &str, comma: bool) -> Option<Measure> {
    if cell.len() > MAX_LENGTH {
        return None;
    }
    if let Some(value) = number(cell, comma) {
        return Some(Measure { value, unit: None });
    }
    let (sign, cell) = cell.strip_prefix(['-', '−']).map_or((1.0, cell), |rest| (-1.0, rest));
    let first_digit = cell.find(|c: char| c.is_ascii_digit())?;
    let (value, unit) = match &cell[..first_digit] {
        "P" | "PT" => iso_duration(cell)?,
        "" if cell.contains(':') => clock(cell, comma)?,
        "" | "." => suffixed(cell, comma)?,
        _ => prefixed(cell, comma)?,
    };
    Some(Measure { value: sign * value, unit: Some(unit) }).filter(|_| value.is_finite())
}

/// The number at the start of `text`, the word after it, and the rest.
fn split_part(text: &str) -> (&str, &str, &str) {
    let is_in_number = |c: char| c.is_ascii_digit() || ".,".contains(c) || GROUP_MARKS.contains(&c);
    let run = &text[..text.find(|c| !is_in_number(c)).unwrap_or(text.len())];
    // `1,Day` is more likely two cells than a day.
    let (digits, rest) = text.split_at(run.trim_end_matches(|c: char| !c.is_ascii_digit()).len());
    let (word, rest) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    (digits, word.trim_end_matches(", ").trim(), rest)
}

/// `$5`, `EUR 5`, `km 5`. Letters need a blank after them, and one is too few: `m1` and `s 2` are names.
fn prefixed(cell: &str, comma: bool) -> Option<(f64, Unit)> {
    let (word, digits) = cell.split_at(cell.find(|c: char| c.is_ascii_digit() || c == '-')?);
    let is_apart = word.ends_with(char::is_whitespace) && word.trim_end().len() > 1;
    if word.starts_with(char::is_alphabetic) && !word.contains('$') && !is_apart {
        return None;
    }
    // `Day 1` and `Yard 2` are names too.
    let word = word.trim_end();
    let is_symbol = |unit: &Unit| unit.quantity == Quantity::Money || unit.name == word;
    let unit = units::named(word).filter(is_symbol)?;
    Some((number(digits, comma)?, unit))
}

/// `1.2 km`, or a time in ever smaller units, which is given in the last of them.
fn suffixed(cell: &str, comma: bool) -> Option<(f64, Unit)> {
    let (digits, word, mut rest) = split_part(cell);
    let (mut unit, mut value) = (units::named(word)?, number(digits, comma)?);
    // `5m30s`
    let as_time = |unit: Unit| Some(if unit == METRE { MINUTE } else { unit }).filter(|unit| unit.converts_to(SECOND));
    while !rest.is_empty() {
        let (digits, word, after) = split_part(rest);
        let larger = as_time(unit)?;
        // `1h05`
        let is_minutes = word.is_empty() && larger == HOUR && digits.len() == 2;
        unit = if is_minutes { MINUTE } else { as_time(units::named(word)?)? };
        if unit.size >= larger.size {
            return None;
        }
        (value, rest) = (larger.convert(value, unit) + number(digits, comma)?, after);
    }
    Some((value, unit))
}

/// `1:05`, `1:05:00`, or that after `2 days`, as pandas, Python and PostgreSQL write it.
fn clock(cell: &str, comma: bool) -> Option<(f64, Unit)> {
    let (days, clock) = match split_part(cell) {
        (digits, word, rest) if units::named(word) == Some(DAY) => (Some(digits.parse::<u32>().ok()?), rest),
        _ => (None, cell),
    };
    let (clock, fraction) = match clock.split_once(if comma { ',' } else { '.' }) {
        Some((clock, digits)) if is_digits(digits) => (clock, Some(format!("0.{digits}").parse::<f64>().ok()?)),
        _ => (clock, None),
    };
    let (mut value, mut places) = (0.0, 0);
    for place in clock.split(':') {
        let count: f64 = place.parse().ok().filter(|_| is_digits(place))?;
        if places > 0 && (place.len() != 2 || count >= 60.0) {
            return None;
        }
        (value, places) = (60.0 * value + count, places + 1);
    }
    match (places, days, fraction) {
        (2, None, None) => Some((value, SHORT_CLOCK)),
        (2, None, _) | (3, ..) => {
            Some((f64::from(days.unwrap_or(0)) * DAY.size + value + fraction.unwrap_or(0.0), SECOND))
        }
        _ => None,
    }
}

/// ISO 8601's `P1DT2H3M4.5S`. Without its `T`, it would be a name such as `P1D`.
fn iso_duration(cell: &str) -> Option<(f64, Unit)> {
    let (date, mut rest) = cell.strip_prefix('P')?.split_once('T')?;
    let days = if date.is_empty() { 0 } else { date.strip_suffix('D')?.parse::<u32>().ok()? };
    let mut seconds = f64::from(days) * DAY.size;
    for (letter, unit) in [('H', HOUR), ('M', MINUTE), ('S', SECOND)] {
        if let Some((digits, after)) = rest.split_once(letter) {
            seconds += unit.convert(digits.replace(',', ".").parse().ok()?, SECOND);
            rest = after;
        }
    }
    rest.is_empty().then_some((seconds, SECOND))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
