//! One row of delimited text, with its quotations and brackets.

use crate::error::{Error, Result};
use crate::formats::cell::is_place;
use crate::formats::grid::{BLANKS, Grid};

/// How many bytes a point in brackets may take.
const MAX_POINT_LENGTH: usize = 120;

/// Reads the row at the start of `text`, and returns its length in bytes. The csv crate is no
/// use here: it takes no runs of blanks, and lets an unclosed quote swallow rows in silence.
pub fn push_row(grid: &mut Grid, text: &str, separator: char, line: usize) -> Result<usize> {
    let is_padding = |c: char| c == ' ' || c == '\r' || (c == '\t' && separator != '\t');
    let ends_cell = |c: char| c == '\n' || c == separator || (separator == BLANKS && is_padding(c));
    let mut rest = text;
    loop {
        let unpadded = rest.trim_start_matches(is_padding);
        if separator == BLANKS {
            rest = unpadded;
            if rest.is_empty() || rest.starts_with('\n') {
                break;
            }
        }
        if let Some(inside) = unpadded.strip_prefix('"') {
            rest = push_quoted(grid, inside).ok_or_else(|| Error::at(line, "a quotation mark is never closed"))?;
        }
        let whole = bracketed_length(rest, separator);
        let (cell, after) = rest.split_at(rest[whole..].find(ends_cell).map_or(rest.len(), |end| whole + end));
        if unpadded.starts_with('"') && text[..text.len() - rest.len()].contains('\n') && !cell.trim().is_empty() {
            return Err(Error::at(line, "a quotation mark is not closed on its line"));
        }
        grid.push_cell(cell.trim_end_matches('\r'));
        rest = after;
        if rest.is_empty() || rest.starts_with('\n') {
            break;
        }
        rest = &rest[1..];
    }
    grid.end_row(line);
    Ok(text.len() - rest.len() + usize::from(!rest.is_empty()))
}

/// The length of what starts `text` and is one cell whatever it holds: networkx's `{'weight': 3}`,
/// or a point such as `(1, 2)` or `POINT (1 2)`. Otherwise 0.
fn bracketed_length(text: &str, separator: char) -> usize {
    let unpadded = text.trim_start_matches(' ');
    let end = match unpadded.as_bytes() {
        [b'{', b'\'' | b'"', ..] if separator == BLANKS || separator == ',' => Some(dictionary_length(unpadded)),
        [b'(' | b'[', ..] | [b'P', b'O' | b'o', b'I' | b'i', ..] | [b'S', b'R', b'I', b'D', ..] => {
            let mut near = unpadded.bytes().take(MAX_POINT_LENGTH).take_while(|&byte| byte != b'\n');
            let closed = near.position(|byte| byte == b')' || byte == b']').map(|last| last + 1);
            closed.filter(|&end| is_place(&unpadded[..end]))
        }
        _ => None,
    };
    end.map_or(0, |end| text.len() - unpadded.len() + end)
}

/// Up to the brace that closes the first, or else to the end of the line.
fn dictionary_length(text: &str) -> usize {
    let mut depth = 0;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'\n' => return index,
            b'}' if depth == 1 => return index + 1,
            b'}' => depth -= 1,
            b'{' => depth += 1,
            _ => {}
        }
    }
    text.len()
}

/// Copies a quoted text, in which `""` is a quotation mark, and returns what follows it.
fn push_quoted<'a>(grid: &mut Grid, mut text: &'a str) -> Option<&'a str> {
    loop {
        let (part, after) = text.split_once('"')?;
        grid.push_text(part);
        let Some(more) = after.strip_prefix('"') else { return Some(after) };
        grid.push_text("\"");
        text = more;
    }
}

/// If every separator of a line ends a cell, but for those in a quoted first cell: where that quotation ends.
pub fn plain_from(line: &str, separator: char) -> Option<usize> {
    let from = line.strip_prefix('"').map_or(Some(0), |inside| Some(inside.find('"')? + 2))?;
    let rest = &line.as_bytes()[from..];
    let is_plain = memchr::memchr3(b'"', b'(', b'[', rest).or(memchr::memchr2(b'{', b'\r', rest)).is_none();
    let is_one_cell = from == 0 || (separator != BLANKS && line[from..].starts_with(separator));
    (is_plain && is_one_cell).then_some(from)
}
