//! Reading problems and tours, and writing tours.

mod dimacs;
mod listed_edges;
mod route;
mod table;
mod text;
mod tour;
mod tsplib;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use route::TourFormat;

use crate::error::{Error, Result};
use crate::problem::metric::Metric;
use crate::problem::{Problem, Weights};

/// A kind of input file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A TSPLIB file of type TSP, ATSP, HCP or DHCP.
    Tsplib,
    /// A DIMACS graph.
    Dimacs,
    /// A table with a point in each row.
    Points,
    /// A square table of weights.
    Matrix,
    /// A table with an edge, and perhaps its weight, in each row.
    Edges,
}

/// Settles what a file leaves open. Whatever is not set is recognized from the file's content.
///
/// ```
/// use hamtour::{Format, ReadOptions};
/// let arcs = ReadOptions::new().format(Format::Edges).directed(true).read_from("1 2\n2 3\n3 1\n".as_bytes(), "ring")?;
/// assert_eq!((arcs.weight(0, 1), arcs.weight(1, 0)), (Some(1.0), None));
/// # Ok::<(), hamtour::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    format: Option<Format>,
    metric: Option<Metric>,
    directed: bool,
    columns: Vec<String>,
    separator: Option<char>,
    decimal_comma: Option<bool>,
}

impl ReadOptions {
    /// Options that leave everything to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of file.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// A metric for the file's points, in place of its own.
    #[must_use]
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric: Some(metric), ..self }
    }

    /// Whether a list of edges gives arcs.
    #[must_use]
    pub fn directed(self, directed: bool) -> Self {
        Self { directed, ..self }
    }

    /// The columns of a table that hold the coordinates, or an edge's ends and weight: each a name,
    /// or a number from 1.
    #[must_use]
    pub fn columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The ASCII character between a table's cells. A blank stands for any white space.
    #[must_use]
    pub fn separator(self, separator: char) -> Self {
        Self { separator: Some(separator), ..self }
    }

    /// Whether a table's numbers have a decimal comma, or a decimal point.
    #[must_use]
    pub fn decimal_comma(self, decimal_comma: bool) -> Self {
        Self { decimal_comma: Some(decimal_comma), ..self }
    }

    /// Reads a problem from a file, which may be gzipped.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Problem> {
        self.read_from(open(path.as_ref())?, &path.as_ref().to_string_lossy())
    }

    /// Reads a problem from a stream. Errors, and a problem without a name, go by `file_name`.
    pub fn read_from(&self, source: impl Read, file_name: &str) -> Result<Problem> {
        let mut problem =
            text::read(source).and_then(|text| self.parse(&text)).map_err(|error| error.in_file(file_name))?;
        if problem.name.is_empty() {
            let stem = Path::new(file_name.trim_end_matches(".gz")).file_stem();
            problem.name = stem.unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(problem)
    }

    fn parse(&self, text: &text::Text) -> Result<Problem> {
        let mut problem = match self.format {
            Some(Format::Tsplib) => tsplib::parse(&text.content, self)?,
            Some(Format::Dimacs) => dimacs::parse(&text.content, self.directed)?,
            None if dimacs::is_dimacs(&text.content) => dimacs::parse(&text.content, self.directed)?,
            None if tsplib::is_tsplib(&text.content) => tsplib::parse(&text.content, self)?,
            _ => table::parse(text, self)?,
        };
        let has_points = matches!(problem.weights, Weights::Points { .. });
        if self.metric.is_some() && !has_points {
            return Err(Error::new("--metric needs points, but this file lists its edges or weights"));
        }
        if self.directed && has_points {
            return Err(Error::new("--directed needs a list of edges, but this file has points"));
        }
        problem.warnings.extend(stand_in_warning(&problem));
        if let Some(encoding) = text.encoding {
            problem.reading += &format!(", in {encoding}");
        }
        Ok(problem)
    }
}

impl Problem {
    /// Reads a file of any supported kind. [`ReadOptions`] can settle what the file leaves open.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        ReadOptions::new().read(path)
    }

    /// Reads a tour of this problem from a file in any supported form. [`Problem::measure`] checks it.
    pub fn read_tour(&self, path: impl AsRef<Path>) -> Result<Vec<usize>> {
        self.read_tour_from(open(path.as_ref())?, &path.as_ref().to_string_lossy())
    }

    /// Reads a tour of this problem from a stream. Errors go by `file_name`.
    pub fn read_tour_from(&self, source: impl Read, file_name: &str) -> Result<Vec<usize>> {
        text::read(source).and_then(|text| tour::parse(&text.content, self)).map_err(|error| error.in_file(file_name))
    }
}

/// Real weights are scaled to fit the heaviest, so one that dwarfs all others blurs them.
fn stand_in_warning(problem: &Problem) -> Option<String> {
    let (Weights::Matrix(weights) | Weights::Edges(_, weights)) = &problem.weights else { return None };
    let heaviest = (!problem.whole).then(|| problem.heaviest())?;
    let next = weights.iter().map(|weight| weight.abs()).filter(|&weight| weight < heaviest).fold(0.0, f64::max);
    (next > 0.0 && next * 1e10 < heaviest)
        .then(|| format!("the weight {heaviest:e} blurs the others; if it stands for no edge, write inf instead"))
}

fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|cause| Error::new(format!("cannot be opened: {cause}")).in_file(&path.to_string_lossy()))
}
