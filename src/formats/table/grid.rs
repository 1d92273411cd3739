//! Text into rows of cells, with whatever separator it has.

use std::collections::BTreeMap;

use super::number::is_number;
use crate::error::{Error, Result};
use crate::formats::text;

/// A blank stands for any run of white space.
pub const BLANKS: char = ' ';
/// In the order in which they win a tie.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];
/// The rows from which the separator and the columns' kinds are judged.
pub const SAMPLE_ROWS: usize = 200;

/// The rows of a table that are neither empty nor comments.
#[derive(Debug, Default)]
pub struct Grid {
    pub separator: char,
    pub comments: usize,
    text: String,
    /// Where each cell starts in `text`, and where the last one ends.
    bounds: Vec<u32>,
    /// Each row's line, first cell and number of cells.
    rows: Vec<[u32; 3]>,
}

/// A row of a [`Grid`].
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    pub line: usize,
    text: &'a str,
    bounds: &'a [u32],
}

impl<'a> Row<'a> {
    /// The number of cells, empty ones included.
    pub fn len(self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of cells up to the last that is not empty.
    pub fn used(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell as it was written; empty beyond the end of the row.
    pub fn raw(self, column: usize) -> &'a str {
        self.bounds.get(column..column + 2).map_or("", |ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    /// A cell without the white space around it.
    pub fn cell(self, column: usize) -> &'a str {
        self.raw(column).trim()
    }

    /// All cells, without the white space around them.
    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }
}

impl Grid {
    /// Splits `text` at `separator`, or at the one that it declares (`sep=;`) or seems to have.
    pub fn new(text: &str, separator: Option<char>) -> Result<Self> {
        let first_line = text.lines().next().unwrap_or_default();
        let declared = first_line.strip_prefix("sep=").and_then(|rest| rest.chars().next());
        let text = if declared.is_some() { &text[first_line.len()..] } else { text };
        let separator = separator.or(declared).unwrap_or_else(|| likely_separator(text));
        if !separator.is_ascii() || "\"\r\n".contains(separator) {
            return Err(Error::new(format!("{separator:?} cannot separate cells")));
        }
        let mut grid = Self::split(text, separator, usize::MAX)?;
        grid.drop_margin();
        Ok(grid)
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// A row, counted from 0.
    pub fn row(&self, index: usize) -> Row<'_> {
        let [line, first, len] = self.rows[index].map(|value| value as usize);
        Row { line, text: &self.text, bounds: &self.bounds[first..=first + len] }
    }

    /// The rows from `first` on.
    pub fn rows(&self, first: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        (first..self.len()).map(|index| self.row(index))
    }

    /// The commonest number of cells in the first rows.
    pub fn usual_width(&self) -> usize {
        let mut counts = BTreeMap::new();
        self.rows(0).take(SAMPLE_ROWS).for_each(|row| *counts.entry(row.len()).or_insert(0) += 1);
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width)
    }

    fn split(text: &str, separator: char, most_rows: usize) -> Result<Self> {
        let mut grid = Self { separator, bounds: vec![0], ..Self::default() };
        let mut rest = text;
        let mut line = 1;
        while !rest.is_empty() && grid.len() < most_rows {
            let whole_line = rest.split_inclusive('\n').next().unwrap_or(rest);
            // `#1 Main Street` may be a name, and `#,x,y` a header.
            let after_mark = whole_line.trim_start().strip_prefix(['#', '%']);
            let is_comment = after_mark.is_some_and(|after| {
                separator == BLANKS || after.starts_with(' ') && !grid.rows.is_empty() || !after.contains(separator)
            });
            let used = if is_comment { whole_line.len() } else { grid.push_row(rest, line)? };
            grid.comments += usize::from(is_comment);
            line += rest[..used].bytes().filter(|&byte| byte == b'\n').count();
            rest = &rest[used..];
        }
        Ok(grid)
    }

    /// Reads the row at the start of `text`, and returns its length in bytes. The csv crate is no
    /// use here: it takes no runs of blanks, and lets an unclosed quote swallow rows in silence.
    fn push_row(&mut self, text: &str, line: usize) -> Result<usize> {
        let separator = self.separator;
        let is_padding = |c: char| c == ' ' || c == '\r' || (c == '\t' && separator != '\t');
        let ends_cell = |c: char| c == '\n' || c == separator || (separator == BLANKS && is_padding(c));
        let (first, mut rest) = (self.bounds.len() - 1, text);
        loop {
            let unpadded = rest.trim_start_matches(is_padding);
            if separator == BLANKS {
                rest = unpadded;
                if rest.is_empty() || rest.starts_with('\n') {
                    break;
                }
            }
            if let Some(inside) = unpadded.strip_prefix('"') {
                rest = self.push_quoted(inside).ok_or_else(|| Error::at(line, "a quotation mark is never closed"))?;
            }
            let (cell, after) = rest.split_at(rest.find(ends_cell).unwrap_or(rest.len()));
            if unpadded.starts_with('"') && text[..text.len() - rest.len()].contains('\n') && !cell.trim().is_empty() {
                return Err(Error::at(line, "a quotation mark is not closed on its line"));
            }
            self.text.push_str(cell.trim_end_matches('\r'));
            self.bounds.push(self.text.len() as u32);
            rest = after;
            if rest.is_empty() || rest.starts_with('\n') {
                break;
            }
            rest = &rest[1..];
        }
        self.rows.push([line, first, self.bounds.len() - 1 - first].map(|value| value as u32));
        if self.row(self.len() - 1).used() == 0 {
            self.rows.pop();
        }
        Ok(text.len() - rest.len() + usize::from(!rest.is_empty()))
    }

    /// Copies a quoted text, in which `""` is a quotation mark, and returns what follows it.
    fn push_quoted<'a>(&mut self, mut text: &'a str) -> Option<&'a str> {
        loop {
            let (part, after) = text.split_once('"')?;
            self.text.push_str(part);
            let Some(more) = after.strip_prefix('"') else { return Some(after) };
            self.text.push('"');
            text = more;
        }
    }

    /// Drops the columns at the left and right that are empty in every row.
    fn drop_margin(&mut self) {
        let left =
            self.rows(0).map(|row| row.cells().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0) as u32;
        let right = self.rows(0).map(Row::used).max().unwrap_or(0) as u32;
        for [_, first, len] in &mut self.rows {
            (*first, *len) = (*first + left, (*len).min(right) - left);
        }
    }
}

/// The separator that splits most rows, and of those the one that leaves the most numbers.
fn likely_separator(text: &str) -> char {
    let count = |separator: char| {
        let grid = Grid::split(text, separator, SAMPLE_ROWS).unwrap_or_else(|_| {
            // The fault is reported once the separator is known.
            let unquoted: String =
                text::lines(text).take(SAMPLE_ROWS).map(|(_, line)| line.replace('"', "") + "\n").collect();
            Grid::split(&unquoted, separator, SAMPLE_ROWS).unwrap_or_default()
        });
        let cells = grid.rows(0).flat_map(|row| row.cells().take(SAMPLE_ROWS)).filter(|cell| !cell.is_empty());
        let numbers = cells.clone().filter(|cell| is_number(cell)).count();
        let split_rows = grid.rows(0).filter(|row| row.len() > 1).count();
        // `Stop 1,Stop 2,5` is not the cells `Stop`, `1,Stop` and `2,5`.
        let joins_words = |cell: &str| cell.trim_end_matches(',').contains(',') && !is_number(cell);
        let cuts_names = separator == BLANKS && cells.clone().any(joins_words);
        (split_rows > 0 && 2 * split_rows >= grid.len() && !cuts_names).then_some((numbers, cells.count() - numbers))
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
