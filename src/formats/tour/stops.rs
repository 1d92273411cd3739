//! A list of stops: a name or a number on each line.

use rustc_hash::FxHashMap;

use super::names::Names;
use crate::error::{Error, Result};
use crate::formats::text::{self, quoted};
use crate::problem::Problem;

const MAX_DOUBTS: usize = 5;

/// The nodes of `problem` that `text` lists, in its order, and the first doubts about them.
pub fn stops(text: &str, problem: &Problem) -> Result<(Vec<usize>, Vec<Error>)> {
    let labels = problem.labels().unwrap_or_default().iter().map(String::as_str);
    let exact: FxHashMap<&str, usize> = labels.enumerate().rev().map(|(node, label)| (label, node)).collect();
    let (names, mut stops, mut doubts) = (Names::of(problem), Vec::new(), Vec::new());
    for (line, entry) in text::lines(text) {
        // A spreadsheet quotes a name with a comma in it.
        let unquoted =
            entry.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map(|name| name.replace("\"\"", "\""));
        let find = |name: &str| {
            let named = exact.get(name).copied().or_else(|| names.as_ref()?.node(name));
            named.or_else(|| problem.numbered(name.parse().ok()?))
        };
        if doubts.len() < MAX_DOUBTS && !exact.contains_key(entry) {
            doubts.extend(problem.doubt_about(entry).map(|doubt| doubt.on_line(line)));
        }
        match find(entry).or_else(|| find(&unquoted?)) {
            Some(stop) => stops.push(stop),
            None if entry.starts_with('#') => {}
            None => return Err(Error::at(line, format!("no node has the name or number {}", quoted(entry)))),
        }
    }
    if stops.is_empty() { Err(Error::new("there are no stops")) } else { Ok((stops, doubts)) }
}
