//! Finding the node that an option names, or the name that was probably meant.

use hamtour::Problem;
use ordered_float::OrderedFloat;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Below this Jaro–Winkler similarity, a suggestion would only confuse.
const LEAST_SIMILARITY: f64 = 0.6;
/// Comparing takes quadratic time, so it looks at this many characters.
const COMPARED: usize = 80;

/// The node with the name or number `given` to `option`.
pub fn node(problem: &Problem, option: &str, given: &str) -> Result<usize, String> {
    problem.find(given).ok_or_else(|| {
        let hint = nearest(problem.labels().unwrap_or_default(), given).map(|name| format!("; did you mean {name:?}?"));
        format!("{option}: no node has the name or number {given:?}{}", hint.unwrap_or_default())
    })
}

/// The one of `names` that is most like `given`, unless none is.
pub fn nearest<'a>(names: &'a [String], given: &str) -> Option<&'a String> {
    let given = plain(given);
    let scored = names.iter().rev().map(|name| (strsim::jaro_winkler(&given, &plain(name)), name));
    let (similarity, name) = scored.max_by_key(|&(similarity, _)| OrderedFloat(similarity))?;
    (similarity >= LEAST_SIMILARITY).then_some(name)
}

/// In lower case and without accents.
fn plain(name: &str) -> String {
    name.nfd().filter(|&c| !is_combining_mark(c)).take(COMPARED).flat_map(char::to_lowercase).collect()
}
