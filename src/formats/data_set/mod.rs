//! Data sets of many small problems, read one at a time: lines of text, or NumPy's arrays.

mod arrays;
mod lines;
mod npz;

use std::fmt;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use super::containers::{archive, gzip, npy};
use super::options::Inapplicable;
use super::read::open;
use super::{Format, ReadOptions};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Problem;
use crate::problem::metric::Metric;

/// The most bytes of one entry, so that an endless line ends in a message.
const MAX_ENTRY_BYTES: u64 = 1 << 28;
/// As many bytes as tell the kinds of file apart.
const MAGIC_BYTES: u64 = 8;

type Stream = Box<dyn BufRead + Send>;
type Entries = Box<dyn Iterator<Item = Result<Entry>> + Send>;

/// The problems of a file, in their order. An error ends it; a fault in one [`Entry`] does not.
///
/// ```
/// let text = "0 0 3 0 3 4 output 1 2 3 1\n0 0 1\n";
/// let mut entries = hamtour::ReadOptions::new().read_data_set_from(text.as_bytes(), "triangles")?;
/// let first = entries.next().unwrap()?;
/// assert_eq!(first.problem?.measure(&first.tour.unwrap()?, false)?.as_f64(), 12.0);
/// assert!(entries.next().unwrap()?.problem.unwrap_err().to_string().starts_with("triangles:2: "));
/// # Ok::<(), hamtour::Error>(())
/// ```
pub struct DataSet {
    /// The number of entries, if the file states it.
    pub count: Option<usize>,
    /// What the file holds beside them, and is not heeded.
    pub doubts: Vec<Error>,
    entries: Entries,
}

/// A problem of a [`DataSet`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Entry {
    /// Where it stands, as an error would name it.
    pub place: String,
    /// Its coordinates or its matrix, as a line of text.
    pub numbers: String,
    /// The problem, or what is wrong with it.
    pub problem: Result<Problem>,
    /// The tour that came with it, or why that is none.
    pub tour: Option<Result<Vec<usize>>>,
}

impl ReadOptions {
    /// Opens a data set: text with a problem on each line or a `.npy` file, gzipped or not, or a `.npz` file. The
    /// [format](Self::format) may be points or a matrix, and the [sheet](Self::sheet) names an array of a `.npz` file.
    pub fn read_data_set(&self, path: impl AsRef<Path>) -> Result<DataSet> {
        let path = path.as_ref();
        self.data_set(Box::new(BufReader::new(open(path)?)), &path.to_string_lossy(), Some(path))
    }

    /// The same from a stream, which cannot be a `.npz` file. Errors go by `file_name`.
    pub fn read_data_set_from(&self, source: impl Read + Send + 'static, file_name: &str) -> Result<DataSet> {
        self.data_set(Box::new(BufReader::new(source)), file_name, None)
    }

    fn data_set(&self, stream: Stream, name: &str, path: Option<&Path>) -> Result<DataSet> {
        let reader = Reader { name: name.to_owned(), format: self.format, metric: self.metric };
        let open = || {
            if let Some(format) = self.format.filter(|format| !matches!(format, Format::Points | Format::Matrix)) {
                return Err(
                    Error::new(format!("a data set holds points or matrices, not {format}")).leave_out("format")
                );
            }
            self.refuse(&[Inapplicable::Separator, Inapplicable::DecimalComma, Inapplicable::Columns], "a data set")?;
            let (magic, stream) = peek(stream)?;
            if let Some(path) = path.filter(|path| archive::is_zip(&magic) && path.is_file()) {
                return npz::data_set(reader, path, self.sheet.as_deref());
            }
            let (magic, stream) = match gzip::is_gzip(&magic) {
                true => peek(Box::new(BufReader::new(gzip::Members::new(stream))))?,
                false => (magic, stream),
            };
            if archive::is_zip(&magic) {
                return Err(Error::new("a .npz file cannot be read from a stream; give its path"));
            }
            self.refuse(&[Inapplicable::Sheet], "a text or a .npy file")?;
            match npy::is_npy(&magic) {
                true => arrays::data_set(reader, arrays::Rows::new(stream)?, None),
                false if magic.contains(&0) || magic.starts_with(b"\x80") => {
                    Err(Error::new("this is neither text in UTF-8 nor an array; save it with numpy.save"))
                }
                false => Ok(DataSet { count: None, doubts: Vec::new(), entries: lines::entries(reader, stream) }),
            }
        };
        let set = open().map_err(|error| error.in_file(name))?;
        let (name, mut has_failed) = (name.to_owned(), false);
        let doubts = set.doubts.into_iter().map(|doubt| doubt.in_file(&name)).collect();
        let (mut entries, count) = (set.entries, set.count);
        let entries = std::iter::from_fn(move || {
            let entry = if has_failed { None } else { entries.next() }?;
            has_failed = entry.is_err();
            Some(entry.map_err(|error| error.in_file(&name)))
        });
        Ok(DataSet { count, doubts, entries: Box::new(entries) })
    }
}

impl Iterator for DataSet {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        self.entries.next()
    }
}

impl fmt::Debug for DataSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("DataSet").field("count", &self.count).finish_non_exhaustive()
    }
}

/// What all entries of a file share.
struct Reader {
    name: String,
    format: Option<Format>,
    metric: Option<Metric>,
}

impl Reader {
    /// The problem of a square matrix, row by row, or else of points in a plane.
    fn problem(&self, values: Vec<f64>, is_matrix: bool) -> Result<Problem> {
        let (count, rows) = (values.len(), values.len().isqrt());
        match is_matrix {
            true if self.metric.is_some() => Err(Error::new("this is a matrix").leave_out("metric")),
            true if rows * rows != count => Err(Error::new(format!("no square matrix has {count} cells"))),
            true => Problem::of_matrix(rows, values),
            false if count % 2 == 1 => Err(Error::new(format!("{count} numbers are no pairs of coordinates"))),
            false => Problem::from_coordinates(&values, 2, self.metric.unwrap_or(Metric::Euclidean)),
        }
    }
}

/// The round trip through `nodes`, which count from 0 or 1 and may name the first again.
fn tour(problem: &Problem, mut nodes: &[f64]) -> Result<Vec<usize>> {
    if let [first, .., last] = nodes
        && first == last
    {
        nodes = &nodes[..nodes.len() - 1];
    }
    let first = if nodes.contains(&0.0) { 0.0 } else { 1.0 };
    let node = |&number: &f64| match number.fract() == 0.0 && (0.0..problem.size() as f64).contains(&(number - first)) {
        true => Ok((number - first) as usize),
        false => Err(Error::of(ErrorKind::Tour, format!("there is no node {number}"))),
    };
    let tour = nodes.iter().map(node).collect::<Result<Vec<_>>>();
    tour.and_then(|tour| problem.measure(&tour, false).map(|_| tour))
        .map_err(|error| Error::caused(ErrorKind::Tour, "the given tour is not valid", error))
}

/// The first bytes of `stream`, and all of it.
fn peek(mut stream: Stream) -> Result<(Vec<u8>, Stream)> {
    let mut magic = Vec::new();
    stream.by_ref().take(MAGIC_BYTES).read_to_end(&mut magic).map_err(unreadable)?;
    Ok((magic.clone(), Box::new(Cursor::new(magic).chain(stream))))
}

fn unreadable(cause: std::io::Error) -> Error {
    Error::caused(ErrorKind::Io, "cannot be read", cause)
}
