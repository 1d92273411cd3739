//! Numbers as people and spreadsheets write them.

/// What a cell may hold to say that it has no value.
const NO_VALUE: [&str; 16] =
    ["", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "nat", "null", "\\N", "none", "nil", "missing"];
/// What may stand between groups of three digits, besides the point or the comma.
pub const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// Whether a cell says that there is no edge.
pub fn is_no_edge(cell: &str) -> bool {
    is_infinity(cell) || NO_VALUE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is infinite. So is the largest float, once it is rounded to 15 digits.
pub fn is_infinity(cell: &str) -> bool {
    cell == "∞" || cell.parse() == Ok(f64::INFINITY)
}

/// A finite number. The mark that is not the decimal one may group thousands.
pub fn parse(cell: &str, decimal_comma: bool) -> Option<f64> {
    let plain = if decimal_comma && cell.contains('.') { None } else { cell.parse::<f64>().ok() };
    let spelled_out = || {
        if !cell.ends_with(|c: char| c.is_ascii_digit() || ".,°".contains(c)) || cell.starts_with(char::is_alphabetic)
        {
            return None;
        }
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
