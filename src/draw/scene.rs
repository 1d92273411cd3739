//! What the SVG and the page both show.

use std::io;

use rustc_hash::FxHashMap;

use super::layout::{self, Layout};
use crate::formats::text::counted;
use crate::formats::write::colours::colour;
use crate::problem::steps::{Steps, steps};
use crate::problem::{Length, Plan, Problem, Route, Status, VehicleRoute};

/// More edges than this would only be a grey sheet, and a large file.
const MAX_STREETS: usize = 600_000;

/// Nodes are the problem's, and *spots* what is laid out: in a network its nodes, and the bends of its streets.
pub struct Scene<'a> {
    pub problem: &'a Problem,
    pub open: bool,
    pub layout: Layout,
    /// The edges of a graph or network, between spots.
    pub streets: Vec<(usize, usize)>,
    /// At least one.
    pub tours: Vec<DrawnTour<'a>>,
}

/// A tour as it is drawn.
pub struct DrawnTour<'a> {
    pub name: &'a str,
    /// Its length, and that with all else that is known of it.
    pub length: String,
    pub caption: String,
    pub colour: &'static str,
    pub steps: Steps<'a>,
    /// Under rules. Its routes have moved to those below.
    pub plan: Option<Plan>,
    /// At least one.
    pub routes: Vec<DrawnRoute>,
}

/// A route, or a whole tour without rules.
pub struct DrawnRoute {
    pub nodes: Vec<usize>,
    pub colour: &'static str,
    /// Its stops, length, time and load.
    pub summary: String,
    pub legs: Vec<f64>,
    pub vehicle: VehicleRoute,
    /// The spots that it passes. A round trip ends at its first.
    pub line: Vec<usize>,
    /// The index in the line of each stop, and of the return to the first.
    pub arrivals: Vec<usize>,
}

impl<'a> Scene<'a> {
    /// The scene of named tours. `known` is the status of the first, and a lower bound.
    pub fn new(
        problem: &'a Problem,
        tours: &[(&'a str, &'a [usize])],
        open: bool,
        known: Option<(Status, Option<f64>)>,
    ) -> io::Result<Self> {
        let refusal = |cause: &str| io::Error::new(io::ErrorKind::InvalidInput, cause);
        let (open, roads) = (open || problem.is_open(), problem.network().unwrap_or(problem));
        let drawn = |(index, &tour)| DrawnTour::new(problem, tour, open, colour(index), known.filter(|_| index == 0));
        let tours: Option<Vec<DrawnTour>> = tours.iter().enumerate().map(drawn).collect();
        let mut tours = tours.ok_or_else(|| refusal("a tour visits every node once"))?;
        let first = &tours.first().ok_or_else(|| refusal("there is no tour to draw"))?.routes[0].line.clone();

        let (mut bends, mut spots) = (Vec::new(), FxHashMap::default());
        let mut between = |a: usize, b: usize| {
            let own = Some(roads.bends(a, b)).filter(|own| !own.is_empty());
            let range = own.map(|own| {
                spots
                    .entry((a, b))
                    .or_insert_with(|| {
                        bends.extend(own);
                        roads.size() + bends.len() - own.len()..roads.size() + bends.len()
                    })
                    .clone()
            });
            range.unwrap_or_default()
        };
        let edges = Some(layout::edges(roads)).filter(|edges| edges.len() <= MAX_STREETS).unwrap_or_default();
        let along = |(a, b): (usize, usize)| {
            Vec::from_iter(steps(&Vec::from_iter([a].into_iter().chain(between(a, b)).chain([b])), true))
        };
        let mut streets: Vec<(usize, usize)> = edges.into_iter().flat_map(along).collect();
        tours.iter_mut().flat_map(|tour| &mut tour.routes).for_each(|route| route.insert(&mut between));

        // A network may reach far beyond the stops that are tied to it.
        let framed = problem.origin.streets.as_ref().map(|streets| {
            let lines = tours.iter().flat_map(|tour| &tour.routes).flat_map(|route| route.line.iter().copied());
            Vec::from_iter(lines.chain(streets.size()..roads.size()))
        });
        let mut layout = Layout::new(roads, &bends, first, framed.as_deref());
        streets.retain(|&(a, b)| layout.holds(a) && layout.holds(b) && !layout.wraps(a, b));
        for route in tours.iter_mut().flat_map(|tour| &mut tour.routes) {
            route.insert(|a, b| layout.wraps(a, b).then(|| layout.cut(a, b)).into_iter().flatten());
        }
        Ok(Self { problem, open, layout, streets, tours })
    }

    /// Whether tours are compared.
    pub fn compares(&self) -> bool {
        self.tours.len() > 1
    }

    /// Where a node is laid out.
    pub fn spot(&self, node: usize) -> usize {
        self.problem.stops_in_network().map_or(node, |network| network.stops[node] as usize)
    }
}

impl<'a> DrawnTour<'a> {
    fn new(
        problem: &Problem,
        (name, tour): (&'a str, &'a [usize]),
        open: bool,
        colour: &'static str,
        known: Option<(Status, Option<f64>)>,
    ) -> Option<Self> {
        let (steps, mut plan) = (Steps::new(problem, tour, open)?, problem.plan_if_ruled(tour, open).ok()?);
        let routes = problem.evaluate_each(tour, open, plan.as_ref()).ok()?;
        let length = plan
            .as_ref()
            .map_or_else(|| problem.verify(&routes[0]).ok(), |plan| plan.length)
            .filter(|_| problem.is_weighted());
        let routes: Vec<DrawnRoute> =
            routes.into_iter().enumerate().map(|(index, route)| DrawnRoute::new(problem, route, index)).collect();

        let excess = |bound: f64| Some(100.0 * (length?.as_f64() - bound) / bound.abs());
        let status = known.map(|(status, bound)| match (status, bound.and_then(excess)) {
            (Status::Optimal, _) => "optimal".to_owned(),
            (Status::Circuit, _) => format!("a Hamilton {}", if open { "path" } else { "circuit" }),
            (_, Some(excess)) if excess.is_finite() => {
                format!("at most {:.2}% above the optimum", (excess * 100.0).ceil() / 100.0)
            }
            _ => "not proved optimal".to_owned(),
        });
        let stops = tour.iter().filter(|&&node| plan.is_none() || !problem.rules.is_terminal(node)).count();
        let of_plan = plan.as_ref().map(|plan| {
            let counts = [
                (plan.routes.len() > 1).then(|| counted(plan.routes.len(), "route")),
                (!plan.skipped.is_empty()).then(|| format!("{} skipped", plan.skipped.len())),
            ];
            let score = plan.score.map(|score| format!("score {:#}", Length::Real(score)));
            counts.into_iter().chain([
                score,
                plan.broken.as_ref().map(|_| format!("{} broken", counted(plan.breaches.len(), "rule"))),
            ])
        });
        let length = spelled(length, problem);
        let caption = joined(
            [Some(counted(stops, "stop"))]
                .into_iter()
                .chain(of_plan.into_iter().flatten())
                .chain([length.clone(), status]),
        );
        plan.iter_mut().for_each(|plan| plan.routes.clear());
        Some(Self { name, length: length.unwrap_or_default(), caption, colour, steps, plan, routes })
    }
}

impl DrawnRoute {
    fn new(problem: &Problem, mut route: Route, index: usize) -> Self {
        let (line, arrivals) = match route.walk.take() {
            Some(walk) => (walk.nodes, walk.arrivals),
            None => (route.stops().collect(), (0..route.stops().count()).collect()),
        };
        let vehicle = route.vehicle.cloned().unwrap_or_default();
        let stops = route.tour.iter().filter(|&&node| !problem.has_rules() || !problem.rules.is_terminal(node)).count();
        let summary = joined([
            Some(counted(stops, "stop")),
            spelled(route.length.filter(|_| problem.is_weighted()), problem),
            problem.show_hours(&vehicle),
            vehicle.load.map(|load| format!("load {:#}", Length::Real(load))),
        ]);
        Self { nodes: route.tour.to_vec(), colour: colour(index), summary, legs: route.legs, vehicle, line, arrivals }
    }

    /// The spots from the stop at `index` to the next.
    pub fn leg(&self, index: usize) -> &[usize] {
        &self.line[self.arrivals[index]..=self.arrivals[(index + 1).min(self.arrivals.len() - 1)]]
    }

    /// The node that the leg at `index` leaves, and the one that it reaches.
    pub fn step(&self, index: usize) -> (usize, usize) {
        (self.nodes[index], self.nodes[(index + 1) % self.nodes.len()])
    }

    /// Puts further spots between each two of its line.
    fn insert<I: IntoIterator<Item = usize>>(&mut self, mut between: impl FnMut(usize, usize) -> I) {
        let (mut line, mut moved) = (Vec::with_capacity(self.line.len()), Vec::with_capacity(self.line.len()));
        for (index, &spot) in self.line.iter().enumerate() {
            line.extend(index.checked_sub(1).into_iter().flat_map(|before| between(self.line[before], spot)));
            moved.push(line.len());
            line.push(spot);
        }
        self.arrivals.iter_mut().for_each(|arrival| *arrival = moved[*arrival]);
        self.line = line;
    }
}

fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    Vec::from_iter(parts.into_iter().flatten()).join(" · ")
}

/// Seconds are hard to read.
fn spelled(length: Option<Length>, problem: &Problem) -> Option<String> {
    let length = length?;
    Some(match (problem.unit(), (length.as_f64() / 60.0).round() as u64) {
        (Some("s"), minutes @ 60..) => format!("{} h {} min of travel", minutes / 60, minutes % 60),
        (Some("s"), minutes @ 10..) => format!("{minutes} min of travel"),
        (Some(unit), _) => format!("{length:#} {unit}"),
        (None, _) => format!("length {length:#}"),
    })
}
