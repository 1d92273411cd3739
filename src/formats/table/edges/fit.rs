//! Whether a table's rows could be edges.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::formats::column_names::{ENDS, Role};
use crate::formats::table::fit::{Fit, IMPOSSIBLE};
use crate::formats::table::header::counts_columns;
use crate::formats::table::sheet::Sheet;

/// How well they fit.
pub fn fit(sheet: &Sheet) -> Result<Fit> {
    if let Some(are_edges) = sheet.shows_edges()? {
        return Ok(if are_edges { Fit::Certain("its header names their ends") } else { IMPOSSIBLE });
    }
    let (first, weights) = (usize::from(sheet.has_index()), sheet.with_role(Role::Weight));
    let has_names = sheet.textual == [first, first + 1];
    let is_in = |column: usize, most: usize| {
        sheet.rows().all(|row| row.cell(column).parse().is_ok_and(|node: usize| node <= most))
    };
    Ok(match (sheet.textual.len(), sheet.numeric.len()) {
        _ if sheet.has(ENDS) => Fit::Certain("its header names their ends"),
        (_, 2..) if shares_names(sheet) && sheet.numeric == weights => Fit::Certain("its rows lead on to each other"),
        (_, 2..) if shares_names(sheet) => Fit::Plausible("its rows lead on to each other"),
        _ if !sheet.options.columns.is_empty() => IMPOSSIBLE,
        _ if sheet.counts.nodes.is_some_and(|nodes| nodes != sheet.size() && is_in(0, nodes) && is_in(1, nodes)) => {
            Fit::Certain("its first line counts their nodes")
        }
        (_, 2..) if sheet.has_tag() => Fit::Plausible("the numbers after each tag are whole"),
        (_, 2) if sheet.numeric == [first, first + 1] && could_be_nodes(sheet) => Fit::Plausible(""),
        (0, 3) if !weights.is_empty() => Fit::Certain("its header names their weights"),
        (0, 3) if sheet.size() > 3 && sheet.counts_rows(0) && !is_in(1, sheet.size() + 1) => IMPOSSIBLE,
        (0, 3) if sheet.size() == 3 || sheet.header.is_none_or(counts_columns) => Fit::Plausible(""),
        (2, 0 | 1) if has_names && !sheet.holds_addresses() => Fit::Plausible(""),
        _ => IMPOSSIBLE,
    })
}

/// Whether two columns of whole numbers fill a range from 0 or 1, and repeat.
fn could_be_nodes(sheet: &Sheet) -> bool {
    let cells = sheet.rows().flat_map(|row| sheet.numeric.iter().map(move |&column| row.cell(column)));
    let Some(nodes) = cells.map(|cell| cell.parse::<usize>().ok()).collect::<Option<FxHashSet<_>>>() else {
        return false;
    };
    let first = usize::from(!nodes.contains(&0));
    nodes.iter().all(|&node| node < first + nodes.len())
        && (nodes.len() < 2 * sheet.size() || sheet.counts.nodes == Some(nodes.len()))
}

/// Whether the first two columns hold names, and most of those in the second are in the first of another row.
fn shares_names(sheet: &Sheet) -> bool {
    let pairs = sheet.rows().map(|row| (row.cell(0), row.cell(1))).filter(|(from, to)| from != to);
    sheet.textual.starts_with(&[0, 1]) && {
        let tails: FxHashSet<&str> = pairs.clone().map(|(from, _)| from).collect();
        2 * pairs.filter(|(_, to)| tails.contains(to)).count() > sheet.size()
    }
}
