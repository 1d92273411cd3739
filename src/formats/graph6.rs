//! nauty's graph6, sparse6 and digraph6: a graph a line, in bytes that carry six bits each.

use super::ReadOptions;
use super::listed_edges::{check_declared_size, graph};
use super::text;
use crate::circuit::Edge;
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::problem::limits::check_size;

const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];
/// The bytes that stand for the values 0 to 63.
const DIGITS: std::ops::RangeInclusive<u8> = b'?'..=b'~';

/// Whether there is a header, or the lines are whole graphs, or the only line can be nothing but a damaged one.
pub fn is_graph6(text: &str) -> bool {
    const LONGEST_WORD: usize = 40;
    const SAMPLED_LINES: usize = 100;
    let lines: Vec<&str> = text::lines(text).map(|(_, line)| line).take(SAMPLED_LINES).collect();
    let Some(first) = lines.first() else { return false };
    let has_only_digits = |line: &str| line.trim_start_matches([':', '&']).bytes().all(|byte| DIGITS.contains(&byte));
    let is_whole = |line: &&str| {
        has_only_digits(line) && Line::new(line.as_bytes()).is_ok_and(|line| check_size(line.size).is_ok())
    };
    // JSON's brackets and braces are digits too, and so is the bar between two cells.
    let is_json = || serde_json::from_str::<serde::de::IgnoredAny>(first).is_ok();
    let is_long = first.len() > LONGEST_WORD && !first.starts_with(['[', '{']);
    let is_damaged = || lines.len() == 1 && (is_long || first.starts_with([':', '&'])) && has_only_digits(first);
    HEADERS.iter().any(|header| first.starts_with(header)) || is_damaged() || (lines.iter().all(is_whole) && !is_json())
}

/// Reads a file of one graph. Its vertices keep nauty's numbers, which count from 0.
pub fn read(text: &str, options: &ReadOptions) -> Result<Problem> {
    let mut lines = text::lines(text).filter(|(_, line)| !HEADERS.contains(line));
    let (number, line) = lines.next().ok_or_else(|| Error::new("there is no graph after the header"))?;
    if let Some((number, _)) = lines.next() {
        return Err(Error::at(number, "a second graph starts here, but a problem is one graph"));
    }
    let line = Line::new(line.as_bytes()).map_err(|error| error.on_line(number))?;
    let (Line { format, size, directed, .. }, pairs) = (line, line.pairs());
    check_size(size).map_err(|error| error.on_line(number))?;
    if options.directed && !directed {
        return Err(Error::new(format!("the edges of {format} have no direction")).leave_out("directed"));
    }
    check_declared_size(size, pairs.len())?;
    Ok(graph(format, size, &pairs, &[], directed)?.with_numbers(Some((0..size as i64).collect())))
}

/// The graph on one line.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    format: &'static str,
    pub size: usize,
    pub directed: bool,
    body: &'a [u8],
}

impl<'a> Line<'a> {
    /// Checks a line, which may start with a header.
    pub fn new(line: &'a [u8]) -> Result<Self> {
        let line = HEADERS.iter().find_map(|header| line.strip_prefix(header.as_bytes())).unwrap_or(line);
        let (format, digits) = match line {
            [b':', rest @ ..] => ("sparse6", rest),
            [b'&', rest @ ..] => ("digraph6", rest),
            _ => ("graph6", line),
        };
        if let Some(&byte) = digits.iter().find(|byte| !DIGITS.contains(byte)) {
            return Err(Error::new(format!("{format} has no character '{}'", byte.escape_ascii())));
        }
        let (size, body) =
            split_size(digits).ok_or_else(|| Error::new("the line ends within the number of vertices"))?;
        check_size(size.max(1))?;
        let (wanted, found) = match format {
            "sparse6" => (0, 0),
            "digraph6" => ((size * size).div_ceil(6), body.len()),
            _ => ((size * size.saturating_sub(1) / 2).div_ceil(6), body.len()),
        };
        if wanted != found {
            return Err(Error::new(format!("the edges of a graph of this size take {wanted} characters, not {found}")));
        }
        Ok(Self { format, size, directed: format == "digraph6", body })
    }

    /// Its edges or arcs.
    pub fn pairs(self) -> Vec<Edge> {
        let mut pairs = Vec::new();
        self.for_each_pair(|a, b| pairs.push((a as u32, b as u32)));
        pairs
    }

    /// Calls `visit` with the ends of each.
    #[inline]
    pub fn for_each_pair(self, mut visit: impl FnMut(usize, usize)) {
        if self.format == "sparse6" {
            return listed(self.body, self.size, visit);
        }
        // The bits are the rows of the matrix, which in graph6 end before the diagonal.
        let width = |row: usize| if self.directed { self.size } else { row };
        let (mut row, mut row_start) = (0, 0);
        for (index, digit) in self.body.iter().enumerate() {
            let mut set = (digit - DIGITS.start()) << 2;
            while set != 0 {
                let bit = 6 * index + set.leading_zeros() as usize;
                set ^= 0x80 >> set.leading_zeros();
                while row < self.size && bit >= row_start + width(row) {
                    (row, row_start) = (row + 1, row_start + width(row));
                }
                if row < self.size {
                    visit(row, bit - row_start);
                }
            }
        }
    }
}

fn bits(digits: &[u8]) -> impl Iterator<Item = bool> {
    digits.iter().flat_map(|digit| (0..6).rev().map(move |bit| (digit - DIGITS.start()) >> bit & 1 == 1))
}

fn value(bits: impl Iterator<Item = bool>) -> usize {
    bits.fold(0, |value, bit| value << 1 | usize::from(bit))
}

/// The number of vertices takes one digit, or three after a tilde, or six after two.
fn split_size(digits: &[u8]) -> Option<(usize, &[u8])> {
    let (size, body) = match digits {
        [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
        [b'~', rest @ ..] => rest.split_at_checked(3),
        _ => digits.split_at_checked(1),
    }?;
    Some((value(bits(size)), body))
}

/// sparse6 has a current vertex. Each item is a bit that advances it, and a vertex to join it to, or to jump ahead to.
fn listed(body: &[u8], size: usize, mut visit: impl FnMut(usize, usize)) {
    let width = size.next_power_of_two().ilog2() as usize;
    let (mut bits, mut current) = (bits(body), 0);
    for _ in 0..6 * body.len() / (width + 1) {
        current += value(bits.by_ref().take(1));
        match value(bits.by_ref().take(width)) {
            other if other > current => current = other,
            // Past the last vertex there is only padding.
            other if current < size && other != current => visit(other, current),
            _ => {}
        }
    }
}
