//! Times of day and spans of them, as people write them: `9am`, `2026-03-02 09:00:00`, `9-12, 14:00 to 18:30`, `by noon`.

use super::date::{self, Date, digits};
use super::measure;
use super::units::{HOUR, Quantity, SECOND};

/// What stands between two spans, between the ends of one, and before a lone opening or closing.
const BETWEEN_SPANS: [&str; 12] = [",", ";", "&", "|", "/", "+", "and", "or", "und", "et", "y", "between"];
const UP_TO: [&str; 17] =
    ["-", "–", "—", "−", "~", "..", "to", "until", "till", "bis", "à", "before", "by", "not after", "vor", "<=", "<"];
const FROM: [&str; 8] = ["from", "after", "not before", "von", "ab", "de", ">=", ">"];
/// What may follow a time, and says nothing.
const OF_THE_CLOCK: [&str; 6] = ["o'clock", "uhr", "uur", "hrs", "hr", "h"];
const ALWAYS: [&str; 11] =
    ["24/7", "24h", "24 h", "24 hours", "open 24 hours", "any", "anytime", "any time", "all day", "always", "flexible"];
const NEVER: [&str; 6] = ["closed", "off", "geschlossen", "fermé", "cerrado", "gesloten"];

/// A time as it is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Time {
    pub date: Option<Date>,
    /// Seconds since midnight, unless it is a bare number.
    pub value: f64,
    pub spelling: Spelling,
    pub has_zone: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// `8`, `0830`, `8.30`, `480`, with the count of its digits before and after the point.
    Bare(usize, usize),
    Clock,
    /// With `am` or `pm`.
    Meridiem,
    /// A date alone.
    Day,
}

/// What a cell says of the hours.
#[derive(Debug, Clone, PartialEq)]
pub enum Hours {
    Never,
    At(Time),
    /// Openings and closings. None at all is no limit.
    Spans(Vec<[Option<Time>; 2]>),
}

impl Hours {
    pub fn times(&self) -> Vec<Time> {
        match self {
            Self::Never => Vec::new(),
            Self::At(time) => vec![*time],
            Self::Spans(spans) => spans.iter().flatten().flatten().copied().collect(),
        }
    }
}

/// What a cell that is not empty says, if it holds nothing else.
pub fn hours(cell: &str) -> Option<Hours> {
    let cell = cell.to_lowercase();
    let text = cell.trim_matches(|c: char| c.is_whitespace() || "[]()".contains(c));
    if ALWAYS.contains(&text) || NEVER.contains(&text) {
        return Some(if NEVER.contains(&text) { Hours::Never } else { Hours::Spans(Vec::new()) });
    } else if let Some((time, "")) = leading(text) {
        return Some(Hours::At(time));
    }
    spans(text, cell.starts_with(['[', '(']) || text.starts_with("between")).map(Hours::Spans).or_else(|| {
        // A program's span since midnight, such as `0 days 09:00:00`.
        let since = measure::parse(text, false).filter(|since| since.value >= 0.0)?;
        let value = since.unit.filter(|unit| unit.quantity == Quantity::Time)?.convert(since.value, SECOND);
        Some(Hours::At(Time { date: None, value, spelling: Spelling::Clock, has_zone: false }))
    })
}

/// Whether most of the cells that are not empty are plainly times of day, or spans of hours.
pub fn are_times<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_evident = |time: &Time| matches!(time.spelling, Spelling::Clock | Spelling::Meridiem);
    let is_span = |times: &[Time]| times.len() > 1 && times.iter().all(|time| time.value <= 24.0);
    let is_time = |cell: &&str| {
        hours(cell).map(|hours| hours.times()).is_some_and(|times| times.iter().any(is_evident) || is_span(&times))
    };
    2 * cells.clone().filter(is_time).count() > cells.filter(|cell| !cell.is_empty()).count()
}

/// The ends of a span in brackets, or after `between`, are `listed` as spans are.
fn spans(mut text: &str, listed: bool) -> Option<Vec<[Option<Time>; 2]>> {
    let mut spans = Vec::new();
    while !text.is_empty() {
        text = after(text, &BETWEEN_SPANS).unwrap_or(text).trim_start();
        let from = after(text, &FROM);
        let (opens, rest) = leading(from.unwrap_or(text)).map_or((None, text), |(time, rest)| (Some(time), rest));
        let up_to = after(rest, &UP_TO).or_else(|| after(rest, &BETWEEN_SPANS).filter(|_| listed));
        let (closes, rest) =
            up_to.and_then(leading).map_or((None, up_to.unwrap_or(rest)), |(time, rest)| (Some(time), rest));
        if opens.or(closes).is_none() || from.or(up_to).is_none() {
            return None;
        }
        spans.push([
            opens,
            closes.map(|closes| Time { date: closes.date.or(opens.and_then(|opens| opens.date)), ..closes }),
        ]);
        text = rest.trim_start();
    }
    Some(spans)
}

/// What follows one of these words at the start of a text.
fn after<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    words.iter().find_map(|word| {
        let rest = text.trim_start().strip_prefix(word)?;
        (!(word.ends_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic))).then(|| rest.trim_start())
    })
}

/// The time that a text starts with, and the rest.
fn leading(text: &str) -> Option<(Time, &str)> {
    let Some((date, rest)) = date::leading(text) else { return of_day(text) };
    let Some((time, rest)) = of_day(rest.trim_start_matches(['t', ',', ' '])) else {
        return Some((Time { date: Some(date), value: 0.0, spelling: Spelling::Day, has_zone: false }, rest));
    };
    // `09:00:00-05:00` has a zone, and `09:00-12:00` is a span.
    let has_seconds = text[..text.len() - rest.len()].matches(':').count() == 2;
    let offset = rest.strip_prefix('+').or(rest.strip_prefix('-').filter(|_| has_seconds));
    let offset = offset.and_then(|offset| match digits(offset)? {
        (both, rest) if both.len() == 4 => Some(rest),
        (_, rest) => Some(digits(rest.strip_prefix(':')?)?.1).filter(|rest| !rest.starts_with(':')),
    });
    let zoned = offset.or(after(rest, &["z", "utc"]));
    Some((Time { date: Some(date), has_zone: zoned.is_some(), ..time }, zoned.unwrap_or(rest)))
}

fn of_day(text: &str) -> Option<(Time, &str)> {
    let time = |value: f64, spelling: Spelling| Time { date: None, value, spelling, has_zone: false };
    for (words, hours) in [(&["noon", "midday", "12 noon"][..], 12.0), (&["midnight"], 24.0)] {
        if let Some(rest) = after(text, words) {
            return Some((time(hours * HOUR.size, Spelling::Meridiem), rest));
        }
    }
    let (whole, rest) = digits(text)?;
    let sixtieths = |text, marks: &[char]| {
        let (digits, rest) = digits(str::strip_prefix(text, marks)?)?;
        Some((digits.parse::<f64>().ok().filter(|&count| count < 60.0 && digits.len() == 2)?, rest))
    };
    let fraction = |text| digits(str::strip_prefix(text, '.')?);
    let (hour, minutes) = (whole.parse::<f64>().ok()?, sixtieths(rest, &[':', 'h', '.']));
    let (mut seconds, mut end) = minutes.map_or((0.0, rest), |(minutes, end)| (60.0 * minutes, end));
    if let Some((count, rest)) = sixtieths(end, &[':']).filter(|_| minutes.is_some()) {
        let (decimals, rest) = fraction(rest).unwrap_or(("0", rest));
        (seconds, end) = (seconds + count + format!("0.{decimals}").parse::<f64>().ok()?, rest);
    }
    for (words, noon) in [(["a.m.", "am", "a"], 0.0), (["p.m.", "pm", "p"], 12.0)] {
        if let Some(rest) = after(end, &words) {
            return (1.0..=12.0)
                .contains(&hour)
                .then(|| (time((hour % 12.0 + noon) * HOUR.size + seconds, Spelling::Meridiem), rest));
        }
    }
    let named = after(end, &OF_THE_CLOCK);
    if (named.is_some() && whole.len() <= 2) || (minutes.is_some() && !rest.starts_with('.')) {
        return (whole.len() <= 2).then(|| (time(hour * HOUR.size + seconds, Spelling::Clock), named.unwrap_or(end)));
    }
    let (decimals, end) = fraction(rest).unwrap_or(("", rest));
    let value = text[..text.len() - end.len()].parse().ok()?;
    Some((time(value, Spelling::Bare(whole.len(), decimals.len())), after(end, &OF_THE_CLOCK).unwrap_or(end)))
}
