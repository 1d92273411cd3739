//! The answers as NumPy's arrays, each written in one pass over the journal.

use std::io::{self, BufWriter, Write};

use zip::CompressionMethod;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::answer::{Answer, Shape};
use super::journal::Journal;

/// NumPy pads a header to a multiple of this.
const ALIGNMENT: usize = 64;
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";

/// Writes `count` answers to problems of this shape. A bad entry has a row too, so that the others keep their places.
pub fn write(journal: &Journal, count: usize, shape: Option<Shape>, out: &mut dyn Write) -> io::Result<()> {
    let ([nodes, width], mut archive) = (shape.unwrap_or([0, 2]), ZipWriter::new_stream(out));
    let mut array = |name: &str, element: &str, axes: &[usize], row: &dyn Fn(Answer) -> Vec<u8>| {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored).large_file(true);
        archive.start_file(format!("{name}.npy"), stored)?;
        let mut out = BufWriter::new(&mut archive);
        out.write_all(&header(element, axes))?;
        journal.answers()?.try_for_each(|answer| out.write_all(&row(answer?)))?;
        out.flush()
    };
    array(if width == 2 { "points" } else { "matrices" }, "<f8", &[count, nodes, width], &|answer| {
        let values = answer.parts().0.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>();
        let values = values.filter(|values| values.len() == nodes * width);
        values.unwrap_or_else(|| vec![f64::NAN; nodes * width]).into_iter().flat_map(f64::to_le_bytes).collect()
    })?;
    array("tours", "<i4", &[count, nodes], &|answer| {
        let tour = answer.parts().1.into_iter().map(|node| node as i32).chain(std::iter::repeat(-1));
        tour.take(nodes).flat_map(i32::to_le_bytes).collect()
    })?;
    array("lengths", "<f8", &[count], &|answer| answer.length.to_le_bytes().into())?;
    array("optimal", "|b1", &[count], &|answer| vec![u8::from(answer.is_optimal)])?;
    archive.finish().map(drop).map_err(io::Error::from)
}

fn header(element: &str, axes: &[usize]) -> Vec<u8> {
    let shape: String = axes.iter().map(|length| format!("{length},")).collect();
    let (text, before) =
        (format!("{{'descr': '{element}', 'fortran_order': False, 'shape': ({shape}), }}"), MAGIC.len() + 2);
    let width = (before + text.len() + 1).next_multiple_of(ALIGNMENT) - before - 1;
    [MAGIC, &(width as u16 + 1).to_le_bytes(), format!("{text:width$}\n").as_bytes()].concat()
}
