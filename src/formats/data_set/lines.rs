//! A problem on each line: `x y x y …` or a matrix row by row, perhaps followed by `output` and a tour.

use std::io::{BufRead, Read};

use super::{Entries, Entry, MAX_ENTRY_BYTES, Reader, Stream, tour, unreadable};
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::formats::text::whole;
use crate::problem::Problem;

/// The entries of the lines that are neither blank nor comments.
pub fn entries(reader: Reader, mut stream: Stream) -> Entries {
    let (mut bytes, mut line, mut first_reading) = (Vec::new(), 0, None);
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
            if !text.is_empty() && !text.starts_with('#') {
                return Some(Ok(entry(&reader, text, line, &mut first_reading)));
            }
        }
    }))
}

/// `first_reading` says whether the first problem was a matrix.
fn entry(reader: &Reader, text: &str, line: usize, first_reading: &mut Option<bool>) -> Entry {
    let (numbers, given) = text.split_once("output").map_or((text, ""), |(own, tour)| (own.trim_end(), tour));
    let parse = |text: &str| text.split_whitespace().map(|word| whole(word, "a number", line)).collect();
    let nodes: Option<Result<Vec<f64>>> = (!given.is_empty()).then(|| parse(given));
    let problem = parse(numbers).and_then(|values: Vec<f64>| {
        let nodes = nodes.as_ref().and_then(|nodes| nodes.as_deref().ok());
        let is_matrix = reader.format.map_or_else(|| is_matrix(&values, nodes), |format| format == Format::Matrix);
        let mut problem = reader.problem(values, is_matrix)?;
        if *first_reading.get_or_insert(is_matrix) != is_matrix {
            let [own, first] = [is_matrix, !is_matrix].map(|is_matrix| if is_matrix { "a matrix" } else { "points" });
            problem.warn(
                Error::new(format!("this is taken for {own}, and the first line for {first}")).give("format", ""),
            );
        }
        Ok(problem)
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
