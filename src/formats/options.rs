//! The settings of reading.

use crate::error::{Error, Result};
use crate::problem::metric::Metric;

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
    /// A square table of 0 and 1: a graph, or a digraph if it is not symmetric.
    Adjacency,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] =
        &[Self::Tsplib, Self::Dimacs, Self::Points, Self::Matrix, Self::Edges, Self::Adjacency];

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Tsplib => "tsplib",
            Self::Dimacs => "dimacs",
            Self::Points => "points",
            Self::Matrix => "matrix",
            Self::Edges => "edges",
            Self::Adjacency => "adjacency",
        }
    }
}

crate::spelling::spelled_by_name!(Format, "format");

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
    pub(super) format: Option<Format>,
    pub(super) metric: Option<Metric>,
    pub(super) directed: bool,
    pub(super) columns: Vec<String>,
    pub(super) separator: Option<char>,
    pub(super) decimal_comma: Option<bool>,
    /// The numbers that stand for no edge. If it is not set, they are recognized.
    pub(super) no_edge: Option<Vec<f64>>,
    pub(super) sheet: Option<String>,
    pub(super) are_stops: bool,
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
    /// or a number from 1. In a router's reply, `durations` or `distances`.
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

    /// A number that means "no edge" in a matrix or a list of edges. Several may be given.
    #[must_use]
    pub fn no_edge(mut self, value: f64) -> Self {
        self.no_edge.get_or_insert_default().push(value);
        self
    }

    /// Takes every number for a weight, even a −1 or a triangle of zeros.
    #[must_use]
    pub fn every_number_is_a_weight(self) -> Self {
        Self { no_edge: Some(Vec::new()), ..self }
    }

    /// The sheet of a workbook, in place of the first that holds a table; or the key of a table in JSON.
    #[must_use]
    pub fn sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// Whether a table's rows are stops that get their weights from a [matrix](crate::Problem::with_matrix) or a
    /// [network](crate::Problem::with_network), and so need no coordinates.
    #[must_use]
    pub fn stops(self, are_stops: bool) -> Self {
        Self { are_stops, ..self }
    }

    /// Refuses the first of these settings that is given, since it means nothing in this kind of file.
    pub(super) fn refuse(&self, settings: &[Inapplicable], kind: &str) -> Result<()> {
        for setting in settings {
            let (is_given, name, lack) = match setting {
                Inapplicable::Separator => (self.separator.is_some(), "separator", "has no separator to choose"),
                Inapplicable::DecimalComma => (self.decimal_comma == Some(true), "decimal", "has no decimal commas"),
                Inapplicable::Sheet => (self.sheet.is_some(), "sheet", "has no sheets"),
                Inapplicable::Columns => (!self.columns.is_empty(), "columns", "has no columns to choose"),
            };
            if is_given {
                return Err(Error::new(format!("{kind} {lack}")).leave_out(name));
            }
        }
        Ok(())
    }
}

/// A setting that only some kinds of file can obey.
#[derive(Debug, Clone, Copy)]
pub(super) enum Inapplicable {
    Separator,
    DecimalComma,
    Sheet,
    Columns,
}

impl Inapplicable {
    /// Those of a file that is no table at all.
    pub const ALL: &[Self] = &[Self::Separator, Self::DecimalComma, Self::Sheet, Self::Columns];
}
