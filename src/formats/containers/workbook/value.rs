//! A workbook's typed values as the text that a table's reader knows.

use calamine::{CellErrorType, DataRef, ExcelDateTime};

use crate::formats::cell::units::{self, Quantity};

/// In place of a formula without a result. An empty cell would be no edge, and a 0 a weight.
pub const NOT_COMPUTED: &str = "=formula, not computed";
const DAY_SECONDS: f64 = 86_400.0;
/// A "date" within a year of the calendar's start is a time that ran past midnight.
const MAX_DURATION_DAYS: f64 = 366.0;

/// Whether a number format shows a plain number, though a unit such as the `km` of `0.0 km` has letters of a date.
pub fn is_plain_format(code: &str) -> bool {
    code.trim_start_matches(|c: char| !"0#dmyhsDMYHS".contains(c)).starts_with(['0', '#'])
        && !code.contains("[$-")
        && !code.contains(':')
}

/// The text of a cell of Excel's with the number format `code`. A length or a time that the format names is kept.
pub fn text(value: &DataRef, code: &str, decimal_comma: bool) -> String {
    let with_unit = |real: f64| {
        let after_digits =
            code.split(';').next().and_then(|code| code.rsplit_once(['0', '#'])).map_or("", |(_, after)| after);
        let unit =
            units::named(after_digits.replace(['"', '\\'], "").trim()).filter(|unit| unit.quantity != Quantity::Money);
        number(&real.to_string(), decimal_comma) + &unit.map_or(String::new(), |unit| format!(" {}", unit.name))
    };
    match value {
        DataRef::DateTime(moment) if is_plain_format(code) => with_unit(moment.as_f64()),
        DataRef::Empty => String::new(),
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(real) => with_unit(*real),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) => text.clone(),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::DateTime(moment) => date_or_time(moment),
        DataRef::DurationIso(duration) => iso_duration(duration),
        DataRef::Error(CellErrorType::GettingData) => NOT_COMPUTED.to_owned(),
        DataRef::Error(error) => error.to_string(),
    }
}

/// A number with the mark that the user has given for those that were typed as text.
pub fn number(with_point: &str, decimal_comma: bool) -> String {
    if decimal_comma { with_point.replace('.', ",") } else { with_point.to_owned() }
}

/// `PT1H02M03S` as `1:02:03`. Anything else stays as it is.
pub fn iso_duration(text: &str) -> String {
    let seconds = || {
        let (sign, unsigned) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
        let (days, time) = unsigned.strip_prefix('P')?.split_once('T')?;
        let (mut rest, mut total) = (&*format!("{days}{time}"), 0.0);
        for (letter, seconds) in [('D', DAY_SECONDS), ('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
            if let Some((count, after)) = rest.split_once(letter) {
                (rest, total) = (after, total + seconds * count.parse::<f64>().ok()?);
            }
        }
        rest.is_empty().then_some(sign * total)
    };
    seconds().map_or_else(|| text.to_owned(), clock)
}

fn date_or_time(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < MAX_DURATION_DAYS {
        return clock(moment.as_f64() * DAY_SECONDS);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

/// h:mm:ss, to the millisecond.
fn clock(seconds: f64) -> String {
    let milliseconds = (seconds.abs() * 1000.0).round() as u64;
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, milliseconds / 1000);
    let fraction = match milliseconds % 1000 {
        0 => String::new(),
        rest => format!(".{rest:03}"),
    };
    format!("{sign}{}:{:02}:{:02}{fraction}", whole / 3600, whole / 60 % 60, whole % 60)
}
