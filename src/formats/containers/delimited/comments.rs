//! What a line is that starts with `#` or `%`.

use super::row::push_row;
use crate::formats::cell::{is_number, is_value};
use crate::formats::column_names::{ENDS, GEOGRAPHIC, PLANAR, Role, names_its_columns, role, with_role};
use crate::formats::grid::{BLANKS, Grid, Row};

/// What a line with a comment's mark is.
pub enum Marked<'a> {
    Comment,
    /// Its first cell starts with the mark: `#1 Main Street`, or the header `#,x,y`.
    Row,
    /// The names of the columns, and their separator. NumPy writes a header as a comment.
    Header(&'a str, char),
}

/// What follows a comment's mark, if the line starts with one.
pub fn after_mark(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix(['#', '%'])
}

impl<'a> Marked<'a> {
    /// Judges `line` by the row above it or, at the top, by the text below it.
    pub fn of(line: &'a str, separator: char, above: Option<Row>, below: &str) -> Self {
        let text = after_mark(line).unwrap_or(line);
        let is_set_off = text.starts_with([' ', '\t']);
        let next_line = below.lines().next().filter(|next| above.is_none() && after_mark(next).is_none());
        let next = next_line.and_then(|next| alone(next, separator));
        let next = next.as_ref().map(|grid| grid.row(0));

        let heads = |row: Row, separator: char| {
            let is_header = |names: Row| names.len() == row.len() && is_header_in_comment(names);
            !names_its_columns(row) && alone(text, separator).is_some_and(|grid| is_header(grid.row(0)))
        };
        let separators = [separator, ',', BLANKS];
        if let Some(separator) = next.and_then(|row| separators.into_iter().find(|&separator| heads(row, separator))) {
            return Self::Header(text.trim_start(), separator);
        }

        let fits = |model: Row| alone(line, separator).is_some_and(|grid| is_like(grid.row(0), model, separator));
        let is_row = match separator {
            BLANKS => !is_set_off && above.or(next).is_some_and(fits),
            _ => text.contains(separator) && (!text.starts_with(' ') || above.is_none_or(fits)),
        };
        if is_row { Self::Row } else { Self::Comment }
    }
}

/// One line as a grid of one row, unless it is empty or malformed.
fn alone(line: &str, separator: char) -> Option<Grid> {
    let mut grid = Grid::new();
    push_row(&mut grid, line, separator, 0).ok()?;
    (grid.len() == 1).then_some(grid)
}

/// Whether `marked` is a name and its values, in a table that has the row or header `model`.
fn is_like(marked: Row, model: Row, separator: char) -> bool {
    let values = |row: Row| row.cells().skip(1).filter(|cell| is_value(cell)).count();
    // Between blanks any sentence has cells, so more is asked of it.
    let needed = if separator == BLANKS { (marked.len() - 1).max(2) } else { values(model).clamp(1, 2) };
    let is_numbered = after_mark(marked.cell(0)).is_some_and(|name| is_number(name.trim()));
    marked.len() == model.len() && values(marked) >= needed && may_stand_above_name(model.cell(0), is_numbered)
}

/// Whether a comment is a header. It has two names side by side, which `from A to B` and `x and y` have not.
fn is_header_in_comment(row: Row) -> bool {
    let are_adjacent = |roles: [Role; 2]| {
        let [first, second] = roles.map(|role| with_role(row, role));
        first.first().zip(second.first()).is_some_and(|(a, b)| a.abs_diff(*b) == 1)
    };
    [GEOGRAPHIC, PLANAR, ENDS].into_iter().any(are_adjacent)
}

/// Whether a name that starts with `#` may stand below this cell. `is_numbered` says that only a number follows the mark.
fn may_stand_above_name(cell: &str, is_numbered: bool) -> bool {
    match role(cell) {
        None | Some(Role::Name) => !is_value(cell),
        Some(Role::Id | Role::From) => !is_numbered,
        Some(_) => false,
    }
}
