//! Rows of cells: what every container yields. Nothing here knows what a cell means.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// A blank stands for any run of white space.
pub const BLANKS: char = ' ';
/// The rows from which the separator and the columns' kinds are judged.
pub const SAMPLE_ROWS: usize = 200;

/// The rows of a table that are neither empty nor comments.
#[derive(Debug, Default, Clone)]
pub struct Grid {
    /// What stood between the cells, if they come from delimited text.
    pub separator: Option<char>,
    pub comments: usize,
    /// Whether the text was other than plain UTF-8.
    pub byte_order_mark: bool,
    /// Whether the text stops without a line end, as it does when it was cut short.
    pub ends_mid_line: bool,
    /// The delimited text. Most of its rows stay where they are, which spares a large matrix a copy.
    source: Rc<String>,
    /// The text of the other rows.
    copied: String,
    /// For each row, where each cell starts, and where one more would. A cell ends one byte before the next starts.
    bounds: Vec<u32>,
    rows: Vec<Span>,
    /// The first bound of the row that is being written.
    open_row: usize,
}

#[derive(Debug, Clone, Copy)]
struct Span {
    line: u32,
    first: u32,
    len: u32,
    is_in_source: bool,
}

/// A row of a [`Grid`].
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    pub line: usize,
    text: &'a str,
    bounds: &'a [u32],
    /// The number of empty cells that stand before those in `bounds`.
    indent: usize,
    /// What is no part of a cell at its two ends.
    padding: &'static [char],
}

impl<'a> Row<'a> {
    /// The number of cells, empty ones included.
    pub fn len(self) -> usize {
        self.indent + self.bounds.len() - 1
    }

    /// This row with empty cells before its first.
    pub fn indented(self, indent: usize) -> Self {
        Self { indent, ..self }
    }

    /// The number of cells up to the last that is not empty.
    pub fn used(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell as it was written; empty beyond the end of the row.
    pub fn raw(self, column: usize) -> &'a str {
        self.place(column).map_or("", |place| self.text[place].trim_matches(self.padding))
    }

    /// A cell without the white space around it.
    pub fn cell(self, column: usize) -> &'a str {
        self.raw(column).trim()
    }

    /// All cells, without the white space around them.
    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// The bytes from the start of a cell on, and how many of them are the cell's.
    #[inline(always)]
    pub fn bytes_from(self, column: usize) -> Option<(&'a [u8], usize)> {
        self.place(column).map(|place| (&self.text.as_bytes()[place.start..], place.len()))
    }

    #[inline(always)]
    fn place(self, column: usize) -> Option<Range<usize>> {
        let [start, next] = *self.bounds.get(column.checked_sub(self.indent)?..)?.first_chunk()?;
        Some(start as usize..next as usize - 1)
    }
}

impl Grid {
    /// A table without rows.
    pub fn new() -> Self {
        Self { bounds: vec![0], ..Self::default() }
    }

    /// The same, for the rows of delimited text.
    pub fn of_text(source: Rc<String>, separator: char) -> Self {
        Self { source, separator: Some(separator), ..Self::new() }
    }

    /// Adds to the text of the next cell.
    pub fn push_text(&mut self, text: &str) {
        self.copied.push_str(text);
    }

    /// Adds a cell, which ends with `text`, to the row that is being written.
    pub fn push_cell(&mut self, text: &str) {
        self.copied.extend([text, "\n"]);
        self.bounds.push(self.copied.len() as u32);
    }

    /// Ends the row that is being written, and drops it if it is empty. Messages place it on `line`.
    pub fn end_row(&mut self, line: usize) {
        self.close(line, false);
    }

    /// Adds a whole row.
    pub fn push_row(&mut self, line: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        cells.into_iter().for_each(|cell| self.push_cell(cell.as_ref()));
        self.end_row(line);
    }

    /// Adds the row at `place` in the source, where each separator from `split_from` on ends a cell.
    pub fn push_source_row(&mut self, line: usize, place: Range<usize>, split_from: usize) {
        let (bytes, separator) = (&self.source.as_bytes()[..place.end], self.separator.unwrap_or(BLANKS) as u8);
        let is_blank = |byte: u8| byte == b' ' || byte == b'\t';
        self.bounds[self.open_row] = place.start as u32;
        // Every byte is noted, and only the start of a cell is kept: a branch here could not be predicted.
        let mut starts = [0; 256];
        for (first, chunk) in (split_from..).step_by(starts.len()).zip(bytes[split_from..].chunks(starts.len())) {
            let (mut count, mut follows_blank) = (0, first > split_from && is_blank(bytes[first - 1]));
            for (at, &byte) in (first as u32..).zip(chunk) {
                if separator == b' ' {
                    starts[count % 256] = at;
                    count += usize::from(follows_blank & !is_blank(byte));
                    follows_blank = is_blank(byte);
                } else {
                    starts[count % 256] = at + 1;
                    count += usize::from(byte == separator);
                }
            }
            self.bounds.extend_from_slice(&starts[..count]);
        }
        self.bounds.push(place.end as u32 + 1);
        self.close(line, true);
    }

    fn close(&mut self, line: usize, is_in_source: bool) {
        let (first, len) = (self.open_row as u32, (self.bounds.len() - 1 - self.open_row) as u32);
        self.rows.push(Span { line: line as u32, first, len, is_in_source });
        self.open_row = self.bounds.len();
        self.bounds.push(self.copied.len() as u32);
        if self.row(self.len() - 1).used() == 0 {
            self.rows.pop();
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// A row, counted from 0.
    pub fn row(&self, index: usize) -> Row<'_> {
        let Span { line, first, len, is_in_source } = self.rows[index];
        let (text, padding): (&str, &[char]) = match (is_in_source, self.separator) {
            (true, Some(BLANKS)) => (&self.source, &['"', ' ', '\t']),
            (true, _) => (&self.source, &['"']),
            (false, _) => (&self.copied, &[]),
        };
        Row {
            line: line as usize,
            text,
            bounds: &self.bounds[first as usize..=(first + len) as usize],
            indent: 0,
            padding,
        }
    }

    /// The rows from `first` on.
    pub fn rows(&self, first: usize) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (first..self.len()).map(|index| self.row(index))
    }

    /// Drops the rows whose index is not `kept`.
    pub fn retain(&mut self, kept: impl Fn(usize) -> bool) {
        let mut indices = 0..;
        self.rows.retain(|_| indices.next().is_some_and(&kept));
    }

    /// Whether this character may be in some cell.
    pub fn may_hold(&self, mark: char) -> bool {
        self.source.contains(mark) || self.copied.contains(mark)
    }

    /// The commonest number of cells in the first rows.
    pub fn usual_width(&self) -> usize {
        let mut counts = BTreeMap::new();
        self.rows(0).take(SAMPLE_ROWS).for_each(|row| *counts.entry(row.len()).or_insert(0) += 1);
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width)
    }

    /// Drops the columns at the left and right that are empty in every row.
    pub fn drop_margin(&mut self) {
        let left = self.rows(0).map(|row| row.cells().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0);
        let right = self.rows(0).map(Row::used).max().unwrap_or(0);
        for Span { first, len, .. } in &mut self.rows {
            (*first, *len) = (*first + left as u32, (*len).min(right as u32) - left as u32);
        }
    }
}
