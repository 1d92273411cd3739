//! Finding nodes by their names, as those come back from a file.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::error::Error;
use crate::formats::text::quoted;
use crate::problem::Problem;

/// The nodes of a problem by their [`folded`] names. A name that several share has no node.
pub struct Names(FxHashMap<String, Option<usize>>);

impl Names {
    /// None if the nodes have no names.
    pub fn of(problem: &Problem) -> Option<Self> {
        Some(Self(by_key(problem.labels()?.iter().map(String::as_str).enumerate(), folded)))
    }

    /// The only node with this name.
    pub fn node(&self, name: &str) -> Option<usize> {
        *self.0.get(&folded(name))?
    }

    /// Whether any node has this name.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(&folded(name))
    }

    /// Why the name on this line gives no node.
    pub fn fault(&self, line: usize, name: &str) -> Error {
        let subject = if self.has(name) { "several nodes are" } else { "no node is" };
        Error::at(line, format!("{subject} named {}", quoted(name)))
    }
}

/// Finds things by a name as people type it: failing the very name, in any case or width, and a number in any spelling.
pub struct Index([FxHashMap<String, Option<usize>>; 2]);

impl Index {
    const KEYS: [fn(&str) -> String; 2] = [folded, |name| folded_cell(&name.nfkc().collect::<String>()).to_lowercase()];

    pub fn new<'a>(names: impl Iterator<Item = (usize, &'a str)> + Clone) -> Self {
        Self(Self::KEYS.map(|key| by_key(names.clone().filter(|(_, name)| !name.trim().is_empty()), key)))
    }

    /// None if nothing has this name, and `Some(None)` if several have.
    pub fn find(&self, name: &str) -> Option<Option<usize>> {
        self.0.iter().zip(Self::KEYS).find_map(|(known, key)| known.get(&key(name)).copied())
    }
}

fn by_key<'a>(
    names: impl Iterator<Item = (usize, &'a str)>,
    key: fn(&str) -> String,
) -> FxHashMap<String, Option<usize>> {
    let mut known = FxHashMap::default();
    for (index, name) in names {
        known.entry(key(name)).and_modify(|shared| *shared = None).or_insert(Some(index));
    }
    known
}

/// A text without what writing it may change: its Unicode form, the apostrophe that guards a
/// formula, its white space, and the characters that XML cannot hold.
pub fn folded(text: &str) -> String {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{fffd}'..='\u{ffff}');
    let unguarded = text.trim_start_matches(|c: char| c == '\'' || is_gap(c));
    let words: Vec<&str> = unguarded.split(is_gap).filter(|word| !word.is_empty()).collect();
    let text = words.join(" ");
    if text.is_ascii() { text } else { text.nfc().collect() }
}

/// A cell as [`folded`], and a number in one spelling: a spreadsheet gives `1,50` back as `1.5`.
pub fn folded_cell(cell: &str) -> String {
    cell.trim().replace(',', ".").parse::<f64>().map_or_else(|_| folded(cell), |number| number.to_string())
}
