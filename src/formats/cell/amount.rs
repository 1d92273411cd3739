//! An amount of goods: `12`, `1.5 kg`, `3 boxes`.

use super::kinds::is_weight;

/// Units of mass and of volume: their spellings, the unit that they are measured in, and how many of that they are.
const UNITS: [(&str, &str, f64); 8] = [
    ("kg kilo kilogram", "kg", 1.0),
    ("g gram", "kg", 0.001),
    ("t tonne", "kg", 1000.0),
    ("lb pound", "kg", 0.453_592_37),
    ("l litre liter ltr", "l", 1.0),
    ("ml", "l", 0.001),
    ("hl", "l", 100.0),
    ("m3 m³ cbm", "l", 1000.0),
];

/// Whether a word is a unit of mass or of volume.
pub fn is_unit(word: &str) -> bool {
    size_of(word).is_some()
}

/// Whether a cell is a number, perhaps with a word after it.
pub fn is_amount(cell: &str) -> bool {
    is_weight(cell) || is_weight(split(cell).0)
}

/// A text such as `800` or `1.2t` in `unit`, which its own is taken to be if that is empty.
pub fn in_unit(text: &str, unit: &str) -> Option<f64> {
    text.parse().ok().or_else(|| {
        let (digits, word) = split(text);
        converted(digits.parse().ok()?, word, if unit.is_empty() { word } else { unit })
    })
}

/// A cell's number, and the word after it.
pub fn split(cell: &str) -> (&str, &str) {
    let is_word = |word: &str| is_unit(word) || word.chars().all(|c| c.is_alphabetic() || c == '.');
    let (digits, word) = cell.split_at(cell.find(char::is_alphabetic).unwrap_or(cell.len()));
    if is_word(word) { (digits.trim_end(), word.trim_end_matches('.')) } else { (cell, "") }
}

/// The unit that one of mass or volume is measured in, and how many of that it is.
pub fn size_of(word: &str) -> Option<(&'static str, f64)> {
    let is_meant = |spellings: &str| spellings.split(' ').any(|spelling| is_same(spelling, word));
    UNITS.iter().find(|(spellings, ..)| is_meant(spellings)).map(|&(_, base, size)| (base, size))
}

/// A number of one unit or thing in another, if they convert.
pub fn converted(number: f64, from: &str, to: &str) -> Option<f64> {
    match size_of(from).zip(size_of(to)) {
        Some((from, to)) => (from.0 == to.0).then(|| if from.1 == to.1 { number } else { number * from.1 / to.1 }),
        None => is_same(from, to).then_some(number),
    }
}

/// Whether two words differ at most in their case and as a plural does.
fn is_same(a: &str, b: &str) -> bool {
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let ending = a.strip_prefix(&b).or(b.strip_prefix(&a));
    ending.is_some_and(|ending| ["", "s", "es", "n"].contains(&ending))
}
