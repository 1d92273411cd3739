//! An array of shape (instances, nodes, 2) or (instances, nodes, nodes), and perhaps one of tours beside it.

use std::fmt::Write;
use std::io::{BufRead, Cursor, Read};

use super::{DataSet, Entry, MAX_ENTRY_BYTES, Reader, Stream, tour, unreadable};
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::formats::containers::npy::Header;
use crate::formats::limits::{self, Allowance};

/// The slices of an array along its first axis.
pub struct Rows {
    pub header: Header,
    stream: Stream,
}

impl Rows {
    /// Reads the header.
    pub fn new(mut stream: Stream) -> Result<Self> {
        Ok(Self { header: Header::read(&mut stream)?, stream })
    }

    fn bytes(&self) -> usize {
        self.header.shape[1..].iter().fold(self.header.element.bytes, |bytes, &length| bytes.saturating_mul(length))
    }

    /// Each slice of an array in Fortran's order is spread over the whole file, so that is read at once.
    fn in_c_order(mut self) -> Result<Self> {
        if self.bytes() as u64 > MAX_ENTRY_BYTES {
            return Err(Error::limit("an instance is larger than the limit of 256 MiB"));
        } else if !self.header.is_fortran {
            return Ok(self);
        }
        let (shape, width) = (&self.header.shape, self.header.element.bytes);
        let all = self.bytes().saturating_mul(shape[0]);
        let stored = Allowance::of(usize::MAX).read(&mut self.stream, "cannot be read")?;
        if stored.len() != all {
            return Err(Error::new(format!("the header declares {all} bytes, but the file holds {}", stored.len())));
        }
        limits::check_room(all)?;
        let place = |index: usize| {
            let step = |(rest, place): (usize, usize), &length: &usize| (rest / length, place * length + rest % length);
            shape.iter().rev().fold((index, 0), step).1
        };
        let ordered: Vec<u8> = (0..all / width).flat_map(|at| &stored[place(at) * width..][..width]).copied().collect();
        Ok(Self { stream: Box::new(Cursor::new(ordered)), ..self })
    }

    /// The values of the slice at `index`, which is the next.
    fn read(&mut self, index: usize) -> Result<Vec<f64>> {
        let (mut bytes, wanted, count) = (Vec::new(), self.bytes(), self.header.shape[0]);
        if self.stream.by_ref().take(wanted as u64).read_to_end(&mut bytes).map_err(unreadable)? < wanted {
            return Err(Error::new(format!("the header declares {count} instances, but the file holds {index}")));
        } else if index + 1 == count && !self.stream.fill_buf().map_err(unreadable)?.is_empty() {
            return Err(Error::new(format!("the header declares {count} instances, but the file holds more")));
        }
        Ok(self.header.element.values(&bytes))
    }
}

/// The entries of `problems`, each with its row of `tours`.
pub fn data_set(reader: Reader, problems: Rows, tours: Option<Rows>) -> Result<DataSet> {
    let (count, is_matrix) = match (&problems.header.shape[..], reader.format) {
        (&[count, (1..), 2], None | Some(Format::Points)) => (count, false),
        (&[count, rows @ (1..), columns], None | Some(Format::Matrix)) if rows == columns => (count, true),
        (shape, format) => {
            let wanted = match format {
                None => "(instances, nodes, 2) or (instances, nodes, nodes)",
                Some(Format::Points) => "(instances, nodes, 2)",
                Some(_) => "(instances, nodes, nodes)",
            };
            let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
            return Err(Error::new(format!("the array's shape is ({}), and not {wanted}", lengths.join(", "))));
        }
    };
    let (mut problems, mut tours) = (problems.in_c_order()?, tours.map(Rows::in_c_order).transpose()?);
    let entry = move |index: usize| {
        let (values, nodes) = (problems.read(index)?, tours.as_mut().map(|tours| tours.read(index)).transpose()?);
        let mut numbers = String::new();
        values.iter().for_each(|value| _ = write!(numbers, "{value} "));
        numbers.pop();
        let place = format!("{}[{index}]", reader.name);
        let problem = reader.problem(values, is_matrix).map_err(|error| error.in_file(&place));
        // A row of −1 stands where no tour was found.
        let given = problem.as_ref().ok().zip(nodes.filter(|nodes| nodes.iter().any(|&node| node != -1.0)));
        let tour = given.map(|(problem, nodes)| tour(problem, &nodes).map_err(|error| error.in_file(&place)));
        Ok(Entry { place, numbers, problem, tour })
    };
    Ok(DataSet { count: Some(count), doubts: Vec::new(), entries: Box::new((0..count).map(entry)) })
}
