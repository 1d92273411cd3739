//! The weights of EDGE_WEIGHT_SECTION, in any of the nine layouts. Memory follows what is there, not what a header claims.

use std::ops::Range;

use super::scan::{Document, Section};
use crate::error::{Error, Result};
use crate::formats::cell::digits;
use crate::formats::text::{quoted, whole};
use crate::problem::limits::check_weight;
use crate::problem::square::Square;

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

    /// The full matrix, with 0 on its diagonal.
    pub fn cells(&self, section: Section) -> Result<Square> {
        let Self { name, size, columns, .. } = self;
        let expected: usize = (0..*size).map(|row| columns(row, *size).len()).sum();
        let (mut lines, mut line, mut rest) = (section.lines(), section.line, "");
        let (mut cells, mut row, mut count) = (Square::empty(), vec![0.0; *size], 0);
        for node in 0..*size {
            for column in columns(node, *size) {
                count += 1;
                let quick = digits::leading(rest.as_bytes()).filter(|&(_, end)| rest.as_bytes()[end] == b' ');
                if let Some((weight, end)) = quick {
                    (row[column], rest) = (weight, rest[end + 1..].trim_ascii_start());
                    continue;
                }
                if rest.is_empty() {
                    let cause =
                        || format!("{name} on {size} nodes has {expected} weights, but they end after {}", count - 1);
                    (line, rest) = lines.next().ok_or_else(|| Error::at(line, cause()))?;
                }
                let word = rest.split_ascii_whitespace().next().unwrap_or(rest);
                let weight: f64 = whole(word, "a weight", line)?;
                // A huge weight may be a stand-in, which only the whole matrix shows.
                let is_checked = weight > 0.0 || column == node;
                row[column] =
                    if is_checked { weight } else { check_weight(weight).map_err(|error| error.on_line(line))? };
                rest = rest[word.len()..].trim_ascii_start();
            }
            row[node] = 0.0;
            cells.extend(&row);
        }
        if let Some(line) = Some(line).filter(|_| !rest.is_empty()).or(lines.next().map(|(line, _)| line)) {
            return Err(Error::at(line, format!("{name} on {size} nodes has {expected} weights, but here are more")));
        }
        if expected < size * size {
            cells.mirror(*size, columns(0, *size).end < *size);
        }
        Ok(cells)
    }
}
