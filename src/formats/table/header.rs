//! Telling titles, the header and the data apart.

use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::formats::ReadOptions;
use crate::formats::cell::units::is_unit;
use crate::formats::cell::{is_no_edge, is_number, is_place, is_value, is_weight};
use crate::formats::column_names::{Role, names_its_columns, role};
use crate::formats::grid::{BLANKS, Grid, Row, SAMPLE_ROWS};

/// How far down a header is looked for.
const MAX_TITLE_ROWS: usize = 30;
/// What people and programs write where they have no number.
const PLACEHOLDERS: [&str; 12] =
    ["nan", "unknown", "missing", "tbd", "tba", "todo", "error", "#value!", "#ref!", "#name?", "#div/0!", "#num!"];

/// The rows above the header, or above the data. A row that could be data is never a title.
pub fn count_titles(grid: &Grid) -> usize {
    let width = grid.usual_width();
    let numbers = |row: Row| row.cells().take(SAMPLE_ROWS).filter(|cell| is_value(cell)).count();
    let words = |row: Row| row.cells().take(SAMPLE_ROWS).filter(|cell| !cell.is_empty()).count() - numbers(row);
    let usual_numbers = grid.rows(0).take(SAMPLE_ROWS).last().map_or(0, numbers);
    let is_title = |(index, row): (usize, Row)| {
        let Some(next) = grid.rows(index + 1).next() else { return false };
        // The first row of a triangle is a name alone.
        if grid.len() > index + 1
            && is_lower_triangle(grid, index)
            && numbers(next) == 1
            && words(next) == 1
            && next.cell(1).parse() != Ok(0.0)
        {
            return false;
        }
        let is_prose = words(row) > 0 && numbers(row) < usual_numbers.clamp(1, 2);
        let header_follows =
            || grid.rows(index + 1).take(MAX_TITLE_ROWS).take_while(|&row| numbers(row) < 2).any(names_its_columns);
        let labels_follow = usual_numbers > 0
            && numbers(next) == 0
            && words(next) >= 2
            && !next.cells().skip(1).any(is_damaged_number)
            && !next.cells().skip(1).all(|cell| is_unit(cell.trim_matches(['(', ')', '[', ']'])));
        let is_alone = words(row) + numbers(row) == 1 && row.len() < width;
        let is_wider = grid.separator == Some(BLANKS) && row.len() > width;
        (is_prose && !names_its_columns(row) && (header_follows() || labels_follow || is_alone || is_wider))
            || (words(row) == 1 && row.used() == 1 && (next.cell(0).is_empty() || is_number(next.cell(0))))
    };
    grid.rows(0).enumerate().take(MAX_TITLE_ROWS).take_while(|&row| is_title(row)).count()
}

/// Whether the rows from `first` on have one cell, two cells and so on. A lone number may follow them.
pub fn is_lower_triangle(grid: &Grid, first: usize) -> bool {
    let count = grid.rows(first).zip(1..).take_while(|&(row, cells)| row.used() == cells).count();
    count >= 2 && first + count + usize::from(count > 3 && grid.row(grid.len() - 1).used() == 1) == grid.len()
}

/// Whether the first row is a header without a cell above the row names, as R's `write.table` writes it.
pub fn lacks_corner(grid: &Grid) -> bool {
    let (header, mut rows) = (grid.row(0), grid.rows(1));
    let is_short = grid.len() > 2 && rows.clone().all(|row| row.used() == header.len() + 1);
    if !is_short || header.len() < 2 || header.cells().any(is_value) {
        return false;
    }
    let are_counted = rows.clone().all(|row| row.cell(0).parse::<u64>().is_ok());
    let are_row_names = match role(header.cell(0)) {
        Some(Role::Name | Role::Id | Role::From) => rows.clone().zip(1..).all(|(row, n)| row.cell(0).parse() == Ok(n)),
        _ => are_counted || rows.clone().all(|row| !is_number(row.cell(0))),
    };
    let mut seen = FxHashSet::default();
    are_row_names && rows.all(|row| seen.insert(row.cell(0)))
}

/// Whether `top` is a header, given the columns that hold values below it.
pub fn is_header(top: Row, valued: &[usize], options: &ReadOptions) -> bool {
    let is_in_top = |name: &String| !is_number(name) && top.cells().any(|cell| cell.eq_ignore_ascii_case(name));
    let cells = || valued.iter().map(|&column| top.cell(column));
    let are_alike = valued.len() > 1 && cells().all(|cell| cell == top.cell(valued[0]));
    let are_names = cells().all(|cell| !is_weight(cell) && !is_place(cell) && !is_damaged_number(cell))
        && cells().any(|cell| !is_no_edge(cell))
        && !are_alike;
    are_names || names_its_columns(top) || options.columns.iter().any(is_in_top)
}

/// Whether a row is `0,1` or `,0,1,2` or the like: what pandas calls columns that have no names.
pub fn counts_columns(row: Row) -> bool {
    let names = || row.cells().skip(usize::from(row.cell(0).is_empty()));
    names().count() >= 2 && names().zip(0..).all(|(name, number)| name == number.to_string())
}

/// Whether the first row is the header of a data frame with unnamed columns. Without an index it could be data.
pub fn is_of_frame(grid: &Grid, options: &ReadOptions, doubts: &mut Vec<Error>) -> bool {
    let row = grid.row(0);
    if !counts_columns(row) || grid.len() == 1 {
        return false;
    }
    if row.cell(0).is_empty() || options.columns.iter().any(|name| name == "0") {
        return true;
    }
    let has_fraction = |cell: &str| cell.contains(['.', ',']) || !is_number(cell);
    let stands_out = options.columns.is_empty() && grid.rows(1).all(|row| row.cells().all(has_fraction));
    if stands_out {
        let cause = "this row is read as a header that numbers the columns, and not as data";
        let numbers: Vec<String> = (1..=row.len()).map(|number| number.to_string()).collect();
        doubts.push(Error::at(row.line, cause).give("columns", numbers.join(",")));
    }
    stands_out
}

/// Whether a cell stands where a number was meant, and names no column: `?`, `unknown`, `12.5.1`.
fn is_damaged_number(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches('-');
    let is_mistyped = unsigned.starts_with(|c: char| c.is_ascii_digit())
        && cell.contains(['.', ','])
        && cell.chars().filter(|c| c.is_alphabetic()).count() < 2;
    let is_marks = !cell.is_empty() && cell.chars().all(|c| "?-–—*._".contains(c));
    is_mistyped || is_marks || PLACEHOLDERS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}
