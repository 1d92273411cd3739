//! The dictionary that networkx writes after an edge: `{'weight': 3, 'road': 'A1'}`.

use std::collections::BTreeSet;

use crate::error::{Error, Result};
use crate::formats::cell::is_weight;

use crate::formats::table::sheet::Sheet;
use crate::formats::text::{listed, quoted};

/// The attribute in the third column that is the weight, and the other numbers that the user may have missed. The third
/// of the chosen columns may name it.
pub(super) fn weight(sheet: &Sheet) -> Result<(Option<String>, Option<String>)> {
    if let Some(row) = sheet.rows().find(|row| !is_dictionary(row.cell(2))) {
        return Err(Error::at(row.line, format!("expected attributes in braces, found {}", quoted(row.cell(2)))));
    }
    let numeric =
        sheet.rows().flat_map(|row| entries(row.cell(2))).filter(|&(name, value)| name == "weight" || is_weight(value));
    let mut names: BTreeSet<&str> = numeric.map(|(name, _)| name).collect();
    let chosen: Vec<&str> = sheet.options.columns.iter().map(|name| name.trim()).collect();
    let name = match chosen[..] {
        [] | [_, _, "3"] if names.len() > 1 && !names.contains("weight") => {
            return Err(sheet
                .fault(format!("the weight could be any of {}", listed(names)))
                .give("columns", "1,2,NAME"));
        }
        [] | ["1", "2", "3"] | ["2", "1", "3"] => names.take("weight").or_else(|| names.pop_first()),
        ["1", "2"] | ["2", "1"] => None,
        ["1", "2", name] | ["2", "1", name] if names.contains(name) => Some(name),
        _ => return Err(sheet.fault("the columns are 1, 2 and the attributes").give("columns", "1,2,NAME")),
    };
    Ok((name.map(str::to_owned), (chosen.is_empty() && !names.is_empty()).then(|| listed(names))))
}

/// Whether a cell is such a dictionary.
pub(super) fn is_dictionary(cell: &str) -> bool {
    cell.starts_with('{') && cell.ends_with('}')
}

/// The value of the attribute `name`.
pub(super) fn value<'a>(cell: &'a str, name: &str) -> Option<&'a str> {
    entries(cell).find(|&(key, _)| key == name).map(|(_, value)| value)
}

/// The names and values, without their quotation marks.
fn entries(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    let inside = if is_dictionary(cell) { &cell[1..cell.len() - 1] } else { "" };
    let (mut quote, mut depth, mut is_escaped) = (None, 0i64, false);
    let ends_entry = move |c: char| {
        match (quote, c) {
            (Some(_), _) if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if c == open => quote = None,
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        c == ',' && quote.is_none() && depth == 0
    };
    inside
        .split(ends_entry)
        .filter_map(|entry| entry.split_once(": ").or(entry.split_once(':')))
        .map(|(name, value)| (bare(name), bare(value)))
}

/// NumPy 2 writes `np.float64(2.5)`.
fn bare(text: &str) -> &str {
    let text = text.trim();
    let wrapped = text.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    wrapped.map_or(text, |(_, inner)| inner).trim_matches(['\'', '"'])
}
