//! Two coordinates in one cell: `58.1, 6.9`, `(3, 4)`, `58°6'N 6°58'E`, `POINT (6.9 58.1)`.

use super::angle::Angle;

/// No pair is longer, so that a long text is dismissed at once.
const MAX_LENGTH: usize = 160;

/// A cell's coordinates, as they were written and in that order.
#[derive(Debug, Clone, Copy)]
pub struct Pair<'a> {
    pub parts: [&'a str; 2],
    /// A third coordinate, which only brackets can hold.
    pub height: Option<&'a str>,
    /// Whether it is a geometry, as in well-known text, which has x first.
    pub is_geometry: bool,
    /// The number of the reference system, if one is given.
    pub system: Option<&'a str>,
    is_bracketed: bool,
}

impl<'a> Pair<'a> {
    /// The pair in a cell that should hold one.
    pub fn parse(cell: &'a str) -> Option<Self> {
        if cell.len() > MAX_LENGTH {
            return None;
        }
        let cell = cell.trim_start_matches('\'').trim_end_matches(',');
        let (system, cell) = match cell.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
            Some((system, geometry)) => (Some(system), geometry),
            None => (None, cell),
        };
        let Some((tag, inside)) = cell.split_once(['(', '[']) else {
            let parts = halves(cell.strip_prefix("geo:").unwrap_or(cell))?;
            return Some(Self { parts, height: None, is_geometry: false, system, is_bracketed: false });
        };
        let tag = tag.to_lowercase().replace(' ', "");
        let is_geometry = match tag.strip_prefix("multi").unwrap_or(&tag) {
            // R's sf writes `c(x, y)`.
            "point" | "pointz" | "pointm" | "pointzm" | "c" => true,
            "" | "latlng" => false,
            _ => return None,
        };
        let inside = inside.strip_suffix([')', ']'])?.trim_matches(['(', ')', ' ']);
        let terms: Vec<&str> = inside.split([',', ' ']).filter(|term| !term.is_empty()).collect();
        let are_plain = terms.iter().all(|term| term.parse::<f64>().is_ok_and(f64::is_finite));
        let (parts, height) = match terms[..] {
            // An M is a measure along a line, and no coordinate.
            [x, y, _] if are_plain && tag.ends_with("tm") => ([x, y], None),
            [x, y, z] if are_plain => ([x, y], Some(z)),
            [x, y, z, _] if are_plain && tag.ends_with("zm") => ([x, y], Some(z)),
            [x, y] if are_plain => ([x, y], None),
            _ if is_geometry => return None,
            _ => (halves(inside)?, None),
        };
        Some(Self { parts, height, is_geometry, system, is_bracketed: true })
    }

    /// The pair in a cell that can be nothing else, unlike `1,5` or `555 0100`.
    pub fn evident(cell: &'a str) -> Option<Self> {
        let is_telling = |part: &str| part.contains(['.', ',']) || Angle::evident(part).is_some();
        Self::parse(cell).filter(|pair| pair.is_bracketed || pair.parts.into_iter().all(is_telling))
    }
}

/// The two numbers or angles in `text`, if there is just one way to part them.
fn halves(text: &str) -> Option<[&str; 2]> {
    let cuts = |separator: &'static str| {
        let cut = move |(at, _): (usize, &str)| [text[..at].trim(), text[at + separator.len()..].trim()];
        let is_fair = |parts: &[&str; 2]| match parts.map(Angle::parse) {
            [Some(first), Some(second)] => first.side.is_some() == second.side.is_some(),
            _ => false,
        };
        text.match_indices(separator).map(cut).filter(is_fair)
    };
    // `58,1, 6,9` has decimal commas, and so has `58,1 6,9`.
    [";", "/", "|", ", ", " ", ","].into_iter().find_map(|separator| {
        let mut fair = cuts(separator);
        let first = fair.next()?;
        fair.all(|other| other == first).then_some(first)
    })
}
