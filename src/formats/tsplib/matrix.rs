//! The weights of EDGE_WEIGHT_SECTION, in any of the nine layouts. Memory follows what is there, not what a header claims.

use std::ops::Range;

use super::scan::{Document, Section};
use super::sections::real;
use crate::error::{Error, Result};
use crate::formats::numbers;
use crate::formats::text::{line_at, quoted};
use crate::problem::limits::check_weight;
use crate::problem::square::mirrored_pairs;

/// Which cells of a matrix are listed.
#[derive(Debug, Clone)]
pub struct Layout {
    pub name: String,
    /// Where it is named.
    pub line: usize,
    size: usize,
    /// The columns that a row lists. A triangle by columns is the other triangle by rows.
    columns: fn(usize, usize) -> Range<usize>,
}

impl Layout {
    /// That of a document with `size` nodes, whose weights are in `section`.
    pub fn of(document: &Document, section: Section, size: usize) -> Result<Self> {
        let (line, name) = document.word("EDGE_WEIGHT_FORMAT").unwrap_or((section.line, "FULL_MATRIX".into()));
        let columns: fn(usize, usize) -> Range<usize> = match name.as_str() {
            "FULL_MATRIX" => |_, size| 0..size,
            "UPPER_ROW" | "LOWER_COL" => |row, size| row + 1..size,
            "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, size| row..size,
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
            _ => return Err(Error::at(line, format!("EDGE_WEIGHT_FORMAT {} is no layout of a matrix", quoted(&name)))),
        };
        Ok(Self { name, line, size, columns })
    }

    /// The number of weights.
    pub fn count(&self) -> usize {
        (0..self.size).map(|row| (self.columns)(row, self.size).len()).sum()
    }

    /// The full matrix, from the `weights` that were [taken](take_plain) and those that are left in `section`.
    pub fn cells(&self, mut weights: Vec<f64>, section: Section) -> Result<Vec<f64>> {
        let (Self { name, size, columns, .. }, expected) = (self, self.count());
        let rows = (0..*size).scan(0, |start, row| {
            let listed = columns(row, *size);
            *start += listed.len();
            Some(listed.contains(&row).then(|| *start - (listed.end - row)))
        });
        let diagonal: Vec<usize> = rows.flatten().collect();
        let mut last_line = section.line;
        for (line, word) in section.words() {
            let weight = real(word, "a weight", line)?;
            if weights.len() == expected {
                return Err(Error::at(
                    line,
                    format!("{name} on {size} nodes has {expected} weights, but here are more"),
                ));
            }
            // A huge weight may be a stand-in, which only the whole matrix shows.
            let is_checked = weight > 0.0 || diagonal.binary_search(&weights.len()).is_ok();
            weights.push(if is_checked {
                weight
            } else {
                check_weight(weight).map_err(|error| error.on_line(line))?
            });
            last_line = line;
        }
        if weights.len() < expected {
            let cause = format!("{name} on {size} nodes has {expected} weights, but they end after {}", weights.len());
            return Err(Error::at(last_line, cause));
        }
        Ok(if expected == size * size { weights } else { self.unfolded(weights) })
    }

    /// Spreads a triangle out where it lies, the last row first, and mirrors it.
    fn unfolded(&self, mut cells: Vec<f64>) -> Vec<f64> {
        let (size, mut end) = (self.size, cells.len());
        cells.reserve_exact(size * size - end);
        cells.resize(size * size, 0.0);
        for row in (0..size).rev() {
            let listed = (self.columns)(row, size);
            end -= listed.len();
            cells.copy_within(end..end + listed.len(), row * size + listed.start);
        }
        let is_upper = (self.columns)(0, size).end == size;
        for (lower, upper) in mirrored_pairs(size) {
            let (from, to) = if is_upper { (upper, lower) } else { (lower, upper) };
            cells[to] = cells[from];
        }
        cells
    }
}

/// Takes up to `most` weights out of `text` from `start` on, as long as nothing is wrong with them. Their line ends stay.
pub fn take_plain(text: &mut String, mut start: usize, most: usize) -> Vec<f64> {
    let (mut weights, step) = (Vec::new(), numbers::step(text.len()));
    loop {
        let (bytes, known, end) = (text.as_bytes(), weights.len(), text.len().min(start + step));
        let (mut at, mut last) = (start, start);
        weights.reserve_exact((most - known).min((end - start) / 2 + 1));
        while at < end && weights.len() < most {
            if bytes[at].is_ascii_whitespace() {
                at += 1;
                continue;
            }
            let quick = numbers::leading(&bytes[at..]).filter(|&(_, length)| bytes[at + length].is_ascii_whitespace());
            let Some((weight, length)) = quick.or_else(|| any_weight(&text[at..])) else { break };
            weights.push(weight);
            (last, at) = (at, at + length + 1);
        }
        // The last stays, so that what follows it is read on the same line as before.
        weights.truncate(known.max(weights.len().saturating_sub(1)));
        let lines = line_at(&bytes[start..], last - start) - 1;
        text.replace_range(start..last, &"\n".repeat(lines));
        text.shrink_to_fit();
        if at < end || last == start {
            return weights;
        }
        start += lines;
    }
}

fn any_weight(text: &str) -> Option<(f64, usize)> {
    let word = text.split_ascii_whitespace().next()?;
    word.parse().ok().filter(|&weight| weight > 0.0 || check_weight(weight).is_ok()).map(|weight| (weight, word.len()))
}
