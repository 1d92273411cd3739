//! Dates, as days since the zero of spreadsheets.

/// From 1 March of the year 0 to 30 December 1899.
const ZERO: i64 = 693_899;

/// A day of the calendar.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    pub day: i64,
    /// Whether day and month could be the other way round, as in `3/2/2026`.
    pub is_doubtful: bool,
}

/// The date that a text starts with, and the rest: `2026-03-02`, `2.3.2026`, `3/2/26`.
pub fn leading(text: &str) -> Option<(Date, &str)> {
    let (first, rest) = digits(text)?;
    let mark = rest.chars().next().filter(|mark| "-./".contains(*mark))?;
    let (second, rest) = digits(&rest[1..])?;
    let (third, rest) = digits(rest.strip_prefix(mark)?)?;
    let [a, b, c]: [i64; 3] = [first.parse().ok()?, second.parse().ok()?, third.parse().ok()?];
    let (year, month, day) = match (first.len(), third.len(), mark) {
        (4, ..=2, _) => (a, b, c),
        (..=2, 2 | 4, '/') if a <= 12 => (c % 100 + 2000, a, b),
        (..=2, 2, '/') => (c + 2000, b, a),
        (..=2, 4, _) => (c, b, a),
        _ => return None,
    };
    let days = |year: i64, month: i64| {
        // The year is counted from March, so that its leap day comes last.
        let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 - ZERO
    };
    let exists =
        (1..=12).contains(&month) && (1..=days(year + month / 12, month % 12 + 1) - days(year, month)).contains(&day);
    let is_doubtful = mark == '/' && first.len() <= 2 && a.max(b) <= 12 && a != b;
    exists.then(|| (Date { day: days(year, month) + day - 1, is_doubtful }, rest))
}

/// The digits that a text starts with, and the rest.
pub fn digits(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())).filter(|(digits, _)| !digits.is_empty())
}
