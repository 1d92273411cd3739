//! Pictures of tours: an SVG, or a page of HTML that loads nothing.
//!
//! ```
//! use hamtour::{Metric, Problem, Status, draw::Plot};
//! let corners = Problem::from_points(&[[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]], Metric::Euclidean)?;
//! let mut svg = Vec::new();
//! Plot::new(&corners, &[0, 1, 2], false).status(Status::Optimal, None).svg(&mut svg)?;
//! assert!(String::from_utf8(svg)?.contains("3 stops · length 12 · optimal"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod html;
mod labels;
mod layout;
mod scene;
mod svg;

use std::io::{self, BufWriter, Write};

use crate::problem::Problem;
use crate::problem::Status;
use scene::Scene;

/// What a picture shows. Writing it fails with `InvalidInput` unless there is a tour, and each visits every node once.
#[derive(Debug, Clone)]
pub struct Plot<'a> {
    problem: &'a Problem,
    /// A single one may have no name.
    tours: Vec<(&'a str, &'a [usize])>,
    open: bool,
    /// The status, and a lower bound.
    known: Option<(Status, Option<f64>)>,
    history: &'a [(f64, f64, Option<f64>)],
}

impl<'a> Plot<'a> {
    /// One tour, which is a path if `open`.
    pub fn new(problem: &'a Problem, tour: &'a [usize], open: bool) -> Self {
        Self::of_several(problem, &[("", tour)], open)
    }

    /// Named tours, the best first: grey where all agree, and in a colour for each where they do not.
    pub fn of_several(problem: &'a Problem, tours: &[(&'a str, &'a [usize])], open: bool) -> Self {
        Self { problem, tours: tours.to_vec(), open, known: None, history: &[] }
    }

    /// What is known of the first tour, for the caption.
    #[must_use]
    pub fn status(self, status: Status, lower_bound: Option<f64>) -> Self {
        Self { known: Some((status, lower_bound)), ..self }
    }

    /// The seconds, length and lower bound in the course of the search. The page has a chart of them.
    #[must_use]
    pub fn history(self, history: &'a [(f64, f64, Option<f64>)]) -> Self {
        Self { history, ..self }
    }

    /// Writes an SVG.
    pub fn svg(&self, out: impl Write) -> io::Result<()> {
        let (scene, mut out) = (Scene::new(self.problem, &self.tours, self.open, self.known)?, BufWriter::new(out));
        svg::write(&scene, &mut out)?;
        out.flush()
    }

    /// Writes a page with zoom, the list of stops, a search, a time line under rules, and a view for the driver.
    pub fn html(&self, out: impl Write) -> io::Result<()> {
        let (scene, mut out) = (Scene::new(self.problem, &self.tours, self.open, self.known)?, BufWriter::new(out));
        html::write(&scene, self.history, &mut out)?;
        out.flush()
    }
}

/// The SVG of [`Plot::new`].
pub fn tour(problem: &Problem, tour: &[usize], open: bool, out: impl Write) -> io::Result<()> {
    Plot::new(problem, tour, open).svg(out)
}

/// The SVG of [`Plot::of_several`].
pub fn difference(problem: &Problem, tours: &[(&str, &[usize])], open: bool, out: impl Write) -> io::Result<()> {
    Plot::of_several(problem, tours, open).svg(out)
}
