//! A tour as it turns out on the problem as given. Verification, comparisons, files and pictures all take their figures
//! from [`Problem::evaluate`], which shares only the metrics with the searches.

use super::steps::steps;
use super::{Kind, Length, Plan, Problem, VehicleRoute};
use crate::error::{Error, ErrorKind, Result};

/// Nodes in visiting order, and what the steps between them weigh.
#[derive(Debug, Clone)]
pub struct Route<'a> {
    pub tour: &'a [usize],
    pub open: bool,
    /// The weight of each step. It is infinite where there is no edge.
    pub legs: Vec<f64>,
    /// None if an edge is missing.
    pub length: Option<Length>,
    /// With revisits.
    pub walk: Option<Walk>,
    /// Its times and loads, if it is one of the routes of a plan.
    pub vehicle: Option<&'a VehicleRoute>,
}

/// The way of a route through a network.
#[derive(Debug, Clone)]
pub struct Walk {
    /// The network's nodes that it passes. A round trip ends at its first.
    pub nodes: Vec<usize>,
    /// The index among those of each stop, and of the return to the first.
    pub arrivals: Vec<usize>,
}

impl Route<'_> {
    /// The nodes, and the first once more unless the route is open.
    pub fn stops(&self) -> impl Iterator<Item = usize> {
        self.tour.iter().chain(self.tour.first().filter(|_| !self.open)).copied()
    }

    /// The length after each step. It is not finite from a missing edge on.
    pub fn totals(&self) -> impl Iterator<Item = f64> {
        // The rounding error of each addition is carried along, so that a million steps sum as exactly as two.
        self.legs.iter().scan((0.0f64, 0.0), |(total, carried), &leg| {
            let sum = *total + leg;
            *carried += if total.abs() >= leg.abs() { *total - sum + leg } else { leg - sum + *total };
            *total = sum;
            Some(sum + *carried)
        })
    }
}

impl Problem {
    /// Whether this is a graph of two vertices, which has no cycle. Two places with a distance have a round trip.
    pub(crate) fn is_single_edge(&self) -> bool {
        self.size() == 2 && self.kind() == Kind::Hcp
    }

    /// Follows any list of this problem's nodes, whether or not it is a tour.
    pub(crate) fn evaluate<'a>(&self, tour: &'a [usize], open: bool) -> Result<Route<'a>> {
        if let Some(node) = tour.iter().find(|&&node| node >= self.size()) {
            return Err(no_tour(format!("there is no node with index {node}")));
        }
        let mut route = Route { tour, open, legs: Vec::new(), length: None, walk: None, vehicle: None };
        // Between two open routes there is no step.
        let depot = (open && self.has_rules()).then(|| self.rules.depot());
        if let Some(network) = self.stops_in_network() {
            let mut walk = Walk { nodes: Vec::new(), arrivals: vec![0] };
            for (from, to) in steps(tour, open) {
                let pass = |way: &[u32]| walk.nodes.extend(way.iter().map(|&node| node as usize));
                let leg = if Some(to) == depot { None } else { network.way(from, to, pass) };
                walk.nodes.extend(leg.is_none().then_some(network.stops[from] as usize));
                route.legs.push(leg.unwrap_or(if Some(to) == depot { 0.0 } else { f64::INFINITY }));
                walk.arrivals.push(walk.nodes.len());
            }
            walk.nodes.extend(route.stops().last().map(|stop| network.stops[stop] as usize));
            route.walk = Some(walk).filter(|_| !tour.is_empty());
        } else {
            let leg = |(a, b): (usize, usize)| if Some(b) == depot { Some(0.0) } else { self.weight(a, b) };
            route.legs = steps(tour, open).map(|step| leg(step).unwrap_or(f64::INFINITY)).collect();
        }
        route.length = route.legs.iter().all(|leg| leg.is_finite()).then(|| match self.weights.whole {
            true => Length::Whole(route.legs.iter().fold(0, |sum, &leg| sum.wrapping_add(leg as i64))),
            false => Length::Real(route.totals().last().unwrap_or(0.0)),
        });
        Ok(route)
    }

    /// The steps along a walk through this network, whatever its rules.
    pub(crate) fn steps_along<'a>(&self, nodes: &'a [usize]) -> Route<'a> {
        let legs = steps(nodes, true).map(|(a, b)| self.weight(a, b).unwrap_or(f64::INFINITY)).collect();
        Route { tour: nodes, open: true, legs, length: None, walk: None, vehicle: None }
    }

    /// The plan of a tour, if there are rules.
    pub(crate) fn plan_if_ruled(&self, tour: &[usize], open: bool) -> Result<Option<Plan>> {
        self.has_rules().then(|| self.plan(tour, open)).transpose()
    }

    /// Follows each route of a tour's plan or, if it has none, the tour.
    pub(crate) fn evaluate_each<'a>(
        &self,
        tour: &'a [usize],
        open: bool,
        plan: Option<&'a Plan>,
    ) -> Result<Vec<Route<'a>>> {
        let of_vehicle = |vehicle: &'a VehicleRoute| {
            Ok(Route { vehicle: Some(vehicle), ..self.evaluate(&vehicle.tour, open || self.is_open())? })
        };
        match plan.filter(|plan| !plan.routes.is_empty()) {
            Some(plan) => plan.routes.iter().map(of_vehicle).collect(),
            None => Ok(vec![self.evaluate(tour, open)?]),
        }
    }

    /// The length of `tour`, which is a path if `open`, or else why it is no tour. It must visit
    /// every node once, use only edges that exist, and use all fixed edges. Under [rules](Self::under) it is
    /// its routes one after another, and must keep those.
    ///
    /// ```
    /// use hamtour::{Length, Metric, Problem};
    /// let corners = Problem::from_points(&[[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]], Metric::Euclidean)?;
    /// assert_eq!(corners.measure(&[0, 1, 2], false)?, Length::Real(12.0));
    /// assert!(corners.measure(&[0, 1, 1], false).is_err());
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn measure(&self, tour: &[usize], open: bool) -> Result<Length> {
        self.verify(&self.evaluate(tour, open)?)
    }

    /// The length of `route`, if it is a tour.
    pub(crate) fn verify(&self, route: &Route) -> Result<Length> {
        let (tour, open, size) = (route.tour, route.open, self.size());
        if self.has_rules() {
            let plan = self.plan_without_reasons(tour, open)?;
            return plan
                .length
                .filter(|_| plan.broken.is_none())
                .ok_or_else(|| plan.broken.unwrap_or_else(|| no_tour("an edge is missing".into())));
        }
        let name = |node: usize| self.describe(node as u32);
        let mut is_visited = vec![false; size];
        if let Some(&node) = tour.iter().find(|&&node| std::mem::replace(&mut is_visited[node], true)) {
            return Err(no_tour(format!("{} is visited twice", name(node))));
        }
        if let Some(node) = is_visited.iter().position(|&visited| !visited) {
            return Err(no_tour(format!("{} is left out: the tour has {} of {size} nodes", name(node), tour.len())));
        }
        if !open && self.is_single_edge() {
            return Err(no_tour("a circuit cannot use its one edge twice".into()));
        }
        if !self.rules.fixed.is_empty() {
            let mut next = vec![usize::MAX; size];
            steps(tour, open).for_each(|(a, b)| next[a] = b);
            let is_used = |&(a, b): &(usize, usize)| next[a] == b || (!self.weights.directed && next[b] == a);
            let mut fixed = self.rules.fixed.iter().map(|&(a, b)| (a as usize, b as usize));
            if let Some((a, b)) = fixed.find(|edge| !is_used(edge)) {
                return Err(no_tour(format!("the fixed edge from {} to {} is left out", name(a), name(b))));
            }
        }
        route.length.ok_or_else(|| {
            let missing = steps(tour, open).zip(&route.legs).find(|(_, leg)| leg.is_infinite());
            let (a, b) = missing.map(|(step, _)| step).unwrap_or_default();
            no_tour(format!("there is no edge from {} to {}", name(a), name(b)))
        })
    }
}

fn no_tour(cause: String) -> Error {
    Error::of(ErrorKind::Tour, cause)
}
