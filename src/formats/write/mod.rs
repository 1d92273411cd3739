//! Writing a tour. Whatever the user wrote stays text: no formula in CSV, no markup in GPX.

pub mod colours;
mod csv;
mod lists;
mod maps;
mod plan;
pub mod rows;
mod workbook;
mod xlsx;

use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::problem::Problem;
pub use rows::Cell;

/// A kind of output file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TourFormat {
    /// A TSPLIB tour file.
    Tsplib,
    /// A row for each node: position, node, the input's own columns, the leg to the next node, and the running total.
    /// With revisits, the nodes that are only passed have rows too, without a position. Rules add the route, the times,
    /// what is on board, and a row for each return.
    Csv,
    /// A line and a point for each stop. For geographic problems.
    GeoJson,
    /// A route with a point for each stop. For geographic problems.
    Gpx,
    /// A line and a placemark for each stop. For geographic problems.
    Kml,
    /// The rows of [`Csv`](Self::Csv) as an Excel workbook, with a sheet for each route and one for the stops that are left out.
    Xlsx,
    /// Those keys of the command's report that the tour settles: `name`, `nodes`, `kind`, `open`, `length`, `unit`,
    /// `tour`, `labels`, `walk` and `walk_labels`, and those that rules add.
    Json,
    /// CVRPLIB's solution: a line for each route, and the cost. Without rules there are no routes, and it is a TSPLIB tour.
    Cvrplib,
}

impl TourFormat {
    /// The format that a file's suffix promises, before any `.gz`.
    ///
    /// ```
    /// use hamtour::TourFormat;
    /// assert_eq!(TourFormat::of_path("Monday.KML.gz"), Some(TourFormat::Kml));
    /// assert_eq!(TourFormat::of_path("monday.png"), None);
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        let (_, suffix) = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?;
        Some(match suffix {
            "tour" => Self::Tsplib,
            "csv" => Self::Csv,
            "geojson" => Self::GeoJson,
            "gpx" => Self::Gpx,
            "kml" => Self::Kml,
            "xlsx" => Self::Xlsx,
            "json" => Self::Json,
            "sol" => Self::Cvrplib,
            _ => return None,
        })
    }

    /// Says, before any search, why this format cannot hold a tour of `problem`.
    pub fn check(self, problem: &Problem) -> Result<()> {
        match self {
            Self::GeoJson | Self::Gpx | Self::Kml if !problem.is_geographic() => {
                let error = Error::new("GeoJSON, GPX and KML need latitudes and longitudes");
                Err(if problem.weights.point(0).len() == 2 { error.give("metric", "geographic") } else { error })
            }
            Self::Xlsx => workbook::check(problem),
            _ => Ok(()),
        }
    }
}

impl Problem {
    /// Writes a tour, which is a path if `open`. Fails with `InvalidInput` if it names a node that
    /// does not exist, or if the format [cannot hold it](TourFormat::check).
    pub fn write_tour(&self, tour: &[usize], open: bool, format: TourFormat, out: impl Write) -> io::Result<()> {
        let refusal = |error: Error| io::Error::new(io::ErrorKind::InvalidInput, error);
        format.check(self).map_err(refusal)?;
        let (plan, out) =
            (self.plan_if_ruled(tour, open).map_err(refusal)?, &mut io::BufWriter::with_capacity(1 << 16, out));
        let whole = || self.evaluate(tour, open || self.is_open()).map_err(refusal);
        let (routes, skipped) = (
            || self.evaluate_each(tour, open, plan.as_ref()).map_err(refusal),
            plan.as_ref().map_or(&[][..], |plan| &plan.skipped),
        );
        match format {
            TourFormat::Cvrplib if self.has_rules() => lists::cvrplib(self, &whole()?, out),
            TourFormat::Tsplib | TourFormat::Cvrplib => lists::tsplib(self, &whole()?, out),
            TourFormat::Json => lists::json(self, &whole()?, plan.as_ref(), out),
            TourFormat::Csv => csv::write(self, &routes()?, out),
            TourFormat::Xlsx => workbook::write(self, &routes()?, skipped, out),
            TourFormat::GeoJson => maps::geo_json(self, &routes()?, skipped, out),
            TourFormat::Gpx => maps::gpx(self, &routes()?, out),
            TourFormat::Kml => maps::kml(self, &routes()?, skipped, out),
        }?;
        out.flush()
    }
}
