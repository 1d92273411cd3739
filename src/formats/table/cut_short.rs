//! Signs that a file stops in the middle of its last row.

use super::sheet::Sheet;
use crate::error::Error;
use crate::formats::cell::is_number;
use crate::formats::text::quoted;

/// Fewer rows above the last say too little about what is usual.
const MIN_ROWS_ABOVE: usize = 3;

/// A warning if the last row has no line end, and less in it than every row above.
pub(super) fn doubt(sheet: &Sheet) -> Option<Error> {
    if !sheet.grid.ends_mid_line {
        return None;
    }
    let (last, above) = (sheet.grid.row(sheet.grid.len() - 1), sheet.rows().take(sheet.size() - 1));
    let column = last.len() - 1;
    let end = last.cell(column);
    let mut ends_above = above.clone().map(|row| row.cell(column));
    let is_short = if last.len() < sheet.width {
        above.clone().all(|row| row.len() > last.len())
    } else if sheet.size() <= MIN_ROWS_ABOVE {
        false
    } else if end.is_empty() || is_number(end) {
        ends_above.all(|cell| precision(cell) > precision(end))
    } else {
        let mut names = above.flat_map(|row| row.cells());
        // A name that only starts like another is usual where every row has its own.
        let recurs = |name: &&str| sheet.rows().filter(|row| row.cells().any(|cell| cell == *name)).nth(1).is_some();
        names.clone().all(|name| name != end) && names.find(|name| name.starts_with(end)).as_ref().is_some_and(recurs)
    };
    let cause = format!("the file ends with {} and no line end, so it may have been cut short", quoted(end));
    is_short.then(|| Error::at(last.line, cause))
}

/// The digits after the decimal mark, or else all of them. A number with decimals has more than any without.
fn precision(number: &str) -> (bool, usize) {
    match number.rsplit_once(['.', ',']) {
        Some((_, decimals)) => (true, decimals.len()),
        None => (false, number.trim_start_matches('-').len()),
    }
}
