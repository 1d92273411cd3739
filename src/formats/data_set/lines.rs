//! A problem on each line: `x y x y …` or a matrix row by row, perhaps followed by `output` and a tour.

use std::io::{BufRead, Read};

use super::{Entries, Entry, MAX_ENTRY_BYTES, Reader, Stream, tour, unreadable};
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::formats::text::whole;
use crate::problem::Problem;

/// The entries of the lines that are not blank.
pub fn entries(reader: Reader, mut stream: Stream) -> Entries {
    let (mut bytes, mut line) = (Vec::new(), 0);
    Box::new(std::iter::from_fn(move || {
        loop {
            bytes.clear();
            line += 1;
            match stream.by_ref().take(MAX_ENTRY_BYTES).read_until(b'\n', &mut bytes) {
                Ok(0) => return None,
                Ok(count) if count as u64 == MAX_ENTRY_BYTES => {
                    return Some(Err(Error::limit("the line is longer than 256 MiB").on_line(line)));
                }
                Err(cause) => return Some(Err(unreadable(cause).on_line(line))),
                Ok(_) => {}
            }
            let text = String::from_utf8_lossy(&bytes);
            let text = text.trim_start_matches('\u{feff}').trim();
            if !text.is_empty() {
                return Some(Ok(entry(&reader, text, line)));
            }
        }
    }))
}

fn entry(reader: &Reader, text: &str, line: usize) -> Entry {
    let (numbers, given) = text.split_once("output").map_or((text, ""), |(own, tour)| (own.trim_end(), tour));
    let parse = |text: &str| text.split_whitespace().map(|word| whole(word, "a number", line)).collect();
    let nodes: Option<Result<Vec<f64>>> = (!given.is_empty()).then(|| parse(given));
    let problem = parse(numbers).and_then(|values: Vec<f64>| {
        let nodes = nodes.as_ref().and_then(|nodes| nodes.as_deref().ok());
        let is_matrix = reader.format.map_or_else(|| is_matrix(&values, nodes), |format| format == Format::Matrix);
        reader.problem(values, is_matrix)
    });
    let placed = |error: Error| error.on_line(line).in_file(&reader.name);
    let checked = |(problem, nodes): (&Problem, Result<Vec<f64>>)| tour(problem, &nodes?);
    Entry {
        place: format!("{}:{line}", reader.name),
        numbers: numbers.to_owned(),
        tour: problem.as_ref().ok().zip(nodes).map(|given| checked(given).map_err(placed)),
        problem: problem.map_err(placed),
    }
}

/// Whether `values` are a square that has a row for each node of the tour or, without one, a diagonal of zeros.
fn is_matrix(values: &[f64], tour: Option<&[f64]>) -> bool {
    let rows = values.len().isqrt();
    let nodes = tour.map(|tour| tour.len() - usize::from(tour.len() > 1 && tour.first() == tour.last()));
    let has_zeros = || values.iter().step_by(rows + 1).all(|&value| value == 0.0);
    rows > 2 && rows * rows == values.len() && nodes.map_or_else(has_zeros, |nodes| nodes == rows)
}
