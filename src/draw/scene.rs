//! What the SVG and the page both show.

use std::io;

use super::layout::{self, Layout};
use crate::problem::steps::Steps;
use crate::problem::{Length, Problem, Route, Status};

/// Colours that stay apart for colour-blind readers (Okabe and Ito).
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/// More edges than this would only be a grey sheet, and a large file.
const MAX_STREETS: usize = 600_000;

/// Nodes are the problem's, and *spots* those that are laid out: with revisits, the network's.
pub struct Scene<'a> {
    pub problem: &'a Problem,
    pub open: bool,
    pub caption: String,
    pub layout: Layout,
    /// The edges of a graph or network, between spots.
    pub streets: Vec<(usize, usize)>,
    /// At least one.
    pub routes: Vec<Drawn<'a>>,
}

/// A tour as it is drawn.
pub struct Drawn<'a> {
    /// Its name and length.
    pub legend: String,
    pub colour: &'static str,
    pub route: Route<'a>,
    /// None unless it is a tour with weights.
    length: Option<Length>,
    pub steps: Steps<'a>,
    /// The spots that it passes. A round trip ends at its first.
    pub line: Vec<usize>,
    /// The index in the line of each stop, and of the return to the first.
    pub arrivals: Vec<usize>,
}

impl<'a> Scene<'a> {
    /// The scene of named tours. `known` is the status of the first, and a lower bound.
    pub fn new(
        problem: &'a Problem,
        tours: &[(&str, &'a [usize])],
        open: bool,
        known: Option<(Status, Option<f64>)>,
    ) -> io::Result<Self> {
        let refusal = |cause: &str| io::Error::new(io::ErrorKind::InvalidInput, cause);
        let tours = tours.iter().zip(COLOURS.into_iter().cycle());
        let routes: Option<Vec<Drawn>> = tours.map(|(&tour, colour)| Drawn::new(problem, tour, open, colour)).collect();
        let routes = routes.ok_or_else(|| refusal("a tour visits every node once"))?;
        let first = routes.first().ok_or_else(|| refusal("there is no tour to draw"))?;
        let spots = problem.network().unwrap_or(problem);
        let streets = Some(layout::edges(spots)).filter(|streets| streets.len() <= MAX_STREETS).unwrap_or_default();
        let (caption, layout) = (first.caption(problem, known), Layout::new(spots, &first.line));
        Ok(Self { problem, open, caption, layout, streets, routes })
    }

    /// Whether tours are compared.
    pub fn has_legend(&self) -> bool {
        self.routes.len() > 1
    }
}

impl<'a> Drawn<'a> {
    fn new(problem: &Problem, (name, tour): (&str, &'a [usize]), open: bool, colour: &'static str) -> Option<Self> {
        let (steps, mut route) = (Steps::new(problem, tour, open)?, problem.evaluate(tour, open).ok()?);
        let (line, arrivals) = match route.walk.take() {
            Some(walk) => (walk.nodes, walk.arrivals),
            None => (route.stops().collect(), (0..route.stops().count()).collect()),
        };
        let length = problem.verify(&route).ok().filter(|_| problem.is_weighted());
        let legend = [name.to_owned()].into_iter().chain(spelled(length, problem)).collect::<Vec<_>>().join(" · ");
        Some(Self { legend, colour, route, length, steps, line, arrivals })
    }

    fn caption(&self, problem: &Problem, known: Option<(Status, Option<f64>)>) -> String {
        let Route { tour, open, .. } = self.route;
        let stops = format!("{} stop{}", tour.len(), if tour.len() == 1 { "" } else { "s" });
        let excess = |bound: f64| Some(100.0 * (self.length?.as_f64() - bound) / bound.abs());
        let status = known.map(|(status, bound)| match (status, bound.and_then(excess)) {
            (Status::Optimal, _) => "optimal".to_owned(),
            (Status::Circuit, _) => format!("a Hamilton {}", if open { "path" } else { "circuit" }),
            (_, Some(excess)) if excess.is_finite() => {
                format!("at most {:.2}% above the optimum", (excess * 100.0).ceil() / 100.0)
            }
            _ => "not proved optimal".to_owned(),
        });
        [Some(stops), spelled(self.length, problem), status].into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// The spots from the stop at `index` to the next.
    pub fn leg(&self, index: usize) -> &[usize] {
        &self.line[self.arrivals[index]..=self.arrivals[(index + 1).min(self.arrivals.len() - 1)]]
    }
}

fn spelled(length: Option<Length>, problem: &Problem) -> Option<String> {
    let length = length?;
    Some(problem.unit().map_or_else(|| format!("length {length:#}"), |unit| format!("{length:#} {unit}")))
}
