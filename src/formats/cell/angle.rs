//! One latitude or longitude as people write it: `58°6'44.5"N`, `W 6 26.4`, `-6,44`.

use crate::formats::column_names::Role;

/// A side of the compass.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    North,
    South,
    East,
    West,
    /// East in German and Dutch, but west in French, Spanish and Italian.
    O,
}

const SIDES: [(Side, &[&str]); 5] = [
    (Side::North, &["n", "north", "nord", "norte", "noord", "nb", "с", "сш"]),
    (Side::South, &["s", "south", "süd", "sud", "sur", "sul", "z", "zuid", "zb", "ю", "юш"]),
    (Side::East, &["e", "east", "ost", "est", "este", "leste", "oost", "ol", "ø", "ö", "в", "вд"]),
    (Side::West, &["w", "west", "ouest", "oeste", "ovest", "wl", "v", "з", "зд"]),
    (Side::O, &["o"]),
];
const DEGREE_MARKS: [char; 3] = ['°', 'º', '˚'];
/// What may follow the degrees, the minutes and the seconds.
const MARKS: [&[&str]; 3] = [
    &["°", "º", "˚", "degrees", "deg", "d", ":", "-"],
    &["'", "′", "’", "´", "min", "m", ":", "-"],
    &["\"", "″", "”", "''", "′′", "’’", "´´", "sec", "s"],
];
/// No angle is longer, so that a long text is dismissed at once.
const MAX_LENGTH: usize = 80;

impl Side {
    /// The side that a letter or word names.
    pub fn of(text: &str) -> Option<Self> {
        let word = text.to_lowercase().replace(['.', ' '], "");
        SIDES.iter().find(|(_, words)| words.contains(&word.as_str())).map(|&(side, _)| side)
    }

    /// Latitude or longitude.
    pub fn axis(self) -> Role {
        if matches!(self, Self::North | Self::South) { Role::Latitude } else { Role::Longitude }
    }
}

/// An angle as it was written.
#[derive(Debug, Clone, Copy)]
pub struct Angle {
    /// With the sign that was written, whatever the side.
    pub degrees: f64,
    pub side: Option<Side>,
}

impl Angle {
    /// Either decimal mark will do, since degrees have no thousands.
    pub fn parse(cell: &str) -> Option<Self> {
        if let Ok(degrees) = cell.parse::<f64>() {
            return degrees.is_finite().then_some(Self { degrees, side: None });
        }
        if cell.len() > MAX_LENGTH {
            return None;
        }
        // An apostrophe keeps a spreadsheet from taking a sign for a formula.
        let cell = cell.trim_start_matches('\'');
        let (before, rest) = cell.split_at(cell.find(|c: char| c.is_ascii_digit() || "+-−–".contains(c))?);
        let (degrees, after) = match rest.strip_prefix(['-', '−', '–']) {
            Some(unsigned) => sexagesimal(unsigned).map(|(degrees, after)| (-degrees, after))?,
            None => sexagesimal(rest.strip_prefix('+').unwrap_or(rest))?,
        };
        let side = match (before.trim(), after.trim()) {
            // Accounting programs write the minus last.
            ("", "-" | "−") if degrees.is_sign_positive() => return Some(Self { degrees: -degrees, side: None }),
            ("", "") => None,
            (word, "") | ("", word) => Some(Side::of(word)?),
            _ => return None,
        };
        Some(Self { degrees, side })
    }

    /// The angle in a cell that can be nothing else, unlike the seat `12E` or the time `9:30`.
    pub fn evident(cell: &str) -> Option<Self> {
        let angle = Self::parse(cell)?;
        let numbers = cell.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).count();
        // `1.5 s` is a time.
        let has_side = angle.side.is_some() && cell.contains(char::is_uppercase);
        (cell.contains(DEGREE_MARKS) || (has_side && numbers > 1)).then_some(angle)
    }
}

/// The degrees, minutes and seconds at the start of `text`, as degrees, and what follows them.
fn sexagesimal(text: &str) -> Option<(f64, &str)> {
    let (mut degrees, mut rest) = (0.0, text);
    for (marks, parts_in_degree) in MARKS.into_iter().zip([1.0, 60.0, 3600.0]) {
        let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(rest.len());
        let (digits, after) = rest.split_at(end);
        let value: f64 = digits.replace(',', ".").parse().ok()?;
        // Programs that round the seconds can write 60.
        if parts_in_degree > 1.0 && value > 60.0 {
            return None;
        }
        degrees += value / parts_in_degree;
        let after = after.trim_start();
        // An `s` is the seconds' mark only after `m`; else it is the south.
        // A colon or hyphen stands between two parts; at the end, a hyphen is a sign.
        let is_mark = |mark: &&&str| match **mark {
            "s" => text.contains('m'),
            ":" | "-" => after.trim_end().len() > 1,
            _ => true,
        };
        rest = marks.iter().filter(is_mark).find_map(|mark| after.strip_prefix(mark)).unwrap_or(after).trim_start();
        if digits.contains(['.', ',']) || !rest.starts_with(|c: char| c.is_ascii_digit()) {
            break;
        }
    }
    Some((degrees, rest))
}
