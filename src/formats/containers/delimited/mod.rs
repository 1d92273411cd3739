//! Text into rows of cells, with whatever separator it has.

mod comments;
mod row;

use std::ops::Range;
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::formats::cell::{is_number, is_place, is_value, is_weight};
use crate::formats::grid::{BLANKS, Grid, SAMPLE_ROWS};
use crate::formats::text;
use comments::{Marked, after_mark};
use row::{plain_from, push_row};

/// In the order in which they win a tie.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];
/// A sample has at least this many lines, and this many bytes.
const SAMPLE_LINES: usize = 40;
const SAMPLE_BYTES: usize = 128 << 10;

/// Splits `text` at `separator`, or at the one that it declares (`sep=;`) or seems to have.
pub fn grid(text: String, separator: Option<char>) -> Result<Grid> {
    let first_line = text.lines().next().unwrap_or_default();
    let declared = first_line.strip_prefix("sep=").and_then(|rest| rest.chars().next());
    let rows = declared.map_or(0, |_| first_line.len())..text.len();
    let separator = separator.or(declared).unwrap_or_else(|| likely_separator(sample(&text)));
    if !separator.is_ascii() || "\"\r\n".contains(separator) {
        return Err(Error::usage(format!("{separator:?} cannot separate cells")));
    }
    let (ends_mid_line, mut grid) = (!text.ends_with('\n'), split(&Rc::new(text), rows, separator, usize::MAX)?);
    grid.drop_margin();
    grid.ends_mid_line = ends_mid_line;
    Ok(grid)
}

fn split(text: &Rc<String>, mut place: Range<usize>, separator: char, most_rows: usize) -> Result<Grid> {
    let (mut grid, mut line) = (Grid::of_text(text.clone(), separator), 1);
    while !place.is_empty() && grid.len() < most_rows {
        let rest = &text[place.clone()];
        let (whole_line, below) =
            rest.split_at(memchr::memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |end| end + 1));
        let content = whole_line.trim_end_matches(['\n', '\r']);
        let content = if separator == BLANKS { content.trim_start_matches([' ', '\t']) } else { content };
        let (start, mut used) = (place.start + (content.as_ptr().addr() - rest.as_ptr().addr()), whole_line.len());
        let marked = after_mark(whole_line).map(|_| Marked::of(whole_line, separator, grid.rows(0).next_back(), below));
        match (marked, plain_from(content, separator)) {
            (Some(Marked::Comment), _) => grid.comments += 1,
            (Some(Marked::Header(names, separator)), _) => drop(push_row(&mut grid, names, separator, line)?),
            (_, Some(from)) => grid.push_source_row(line, start..start + content.len(), start + from),
            (_, None) => {
                used = push_row(&mut grid, rest, separator, line)?;
                line += rest[..used].matches('\n').count().saturating_sub(1);
            }
        }
        (place.start, line) = (place.start + used, line + 1);
    }
    Ok(grid)
}

/// As much of `text` as it takes to judge its separator.
fn sample(text: &str) -> &str {
    let ends = text.match_indices('\n').map(|(at, _)| at + 1);
    &text[..ends.skip(SAMPLE_LINES).find(|&end| end > SAMPLE_BYTES).unwrap_or(text.len())]
}

/// The separator that splits most rows, and of those the one that leaves the most numbers.
fn likely_separator(text: &str) -> char {
    let text = &Rc::new(text.to_owned());
    let count = |separator: char| {
        let grid = split(text, 0..text.len(), separator, SAMPLE_ROWS).unwrap_or_else(|_| {
            // The fault is reported once the separator is known.
            let unquoted: String =
                text::lines(text).take(SAMPLE_ROWS).map(|(_, line)| line.replace('"', "") + "\n").collect();
            split(&Rc::new(unquoted.clone()), 0..unquoted.len(), separator, SAMPLE_ROWS).unwrap_or_default()
        });
        let cells = grid.rows(0).flat_map(|row| row.cells().take(SAMPLE_ROWS)).filter(|cell| !cell.is_empty());
        let numbers: usize = cells.clone().map(|cell| count_numbers(cell, separator)).sum();
        let words = cells.clone().filter(|cell| !is_value(cell)).count();
        let split_rows = grid.rows(0).filter(|row| row.len() > 1).count();
        // `Stop 1,Stop 2,5` is not the cells `Stop`, `1,Stop` and `2,5`.
        let joins_words =
            |cell: &str| cell.trim_end_matches(',').contains(',') && !is_value(cell) && !cell.starts_with('{');
        let cuts_names = separator == BLANKS && cells.clone().any(joins_words);
        // Counts, and the tip of a triangle, have no separator.
        let counts = grid.rows(0).take(2).filter(|row| row.len() == 1 && row.cell(0).parse::<f64>().is_ok()).count();
        (split_rows > 0 && 2 * split_rows + counts >= grid.len() && !cuts_names).then_some((numbers, words))
    };
    let counts = SEPARATORS.into_iter().rev().filter_map(|separator| Some((separator, count(separator)?)));
    match counts.max_by_key(|&(_, (numbers, _))| numbers) {
        // `1,5 2,5` has decimal commas.
        Some((',', (numbers, words)))
            if count(BLANKS).is_some_and(|blanks| blanks.0 >= numbers && blanks.1 < words) =>
        {
            BLANKS
        }
        Some((separator, _)) => separator,
        None => BLANKS,
    }
}

/// A place counts for all its parts, so that nothing is gained by cutting it at its commas.
fn count_numbers(cell: &str, separator: char) -> usize {
    // Between commas, `5 200` is more likely a piece of `1,5 200,5`.
    if is_number(cell) || (separator != ',' && is_weight(cell)) {
        return 1;
    }
    if is_place(cell) { cell.split(',').count() } else { 0 }
}
