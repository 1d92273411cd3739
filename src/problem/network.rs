//! Some of a problem's nodes as its stops. In a network the others may be passed, so that a leg is a shortest path.

use std::sync::Arc;

use super::dijkstra::Arcs;
use super::limits::check_matrix_size;
use super::{Form, MAX_WHOLE, Network, Origin, Problem, Weights};
use crate::error::{Error, Result};

impl Problem {
    /// The same problem, in which nodes may be passed again. The weight from one to another is then that of the shortest
    /// path, and [`Problem::walk`] spells a tour out. Each edge of an unweighted graph weighs 1.
    ///
    /// ```
    /// use hamtour::{Length, Options, Problem};
    /// let dead_end = Problem::from_weighted_edges(3, &[(0, 1, 5.0), (1, 2, 7.0)])?.with_revisits()?;
    /// assert_eq!(hamtour::solve(&dead_end, &Options::new())?.length, Some(Length::Whole(24)));
    /// assert_eq!(dead_end.walk(&[0, 1, 2], false), Some(vec![0, 1, 2, 1, 0]));
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn with_revisits(self) -> Result<Self> {
        let all: Vec<usize> = (0..self.size()).collect();
        self.with_stops(&all)
    }

    /// The same with only `stops` to visit. They are the nodes of the new problem, in ascending order and each once, and
    /// keep their names and numbers. Between points, a leg stays the direct line.
    pub fn with_stops(self, stops: &[usize]) -> Result<Self> {
        let mut stops = stops.to_vec();
        stops.sort_unstable();
        stops.dedup();
        self.check_stops(&stops)?;
        if stops.len() < self.size() && (self.has_rules() || self.idle_rules().next().is_some()) {
            return Err(Error::new("this problem has rules for all its nodes").leave_out("stops"));
        }
        let (weights, rules, mut origin) = (self.weights.among(&stops), self.rules.clone(), self.origin_among(&stops));
        origin.reading += &format!("; {} of its {} nodes are stops", stops.len(), self.size());
        let is_network = matches!(weights.form, Form::Network(_));
        let network = is_network.then(|| self.network.clone().unwrap_or_else(|| Arc::new(self)));
        Ok(Self { weights, rules, origin, network })
    }

    /// The same with only these nodes, which are ascending, and the same steps between them.
    pub(crate) fn among(self, nodes: &[usize]) -> Result<Self> {
        if !self.rules.fixed.is_empty() {
            return Err(Error::usage("no node can be left out beside fixed edges"));
        }
        let weights = match self.weights.form {
            Form::Points { .. } | Form::Network(_) => self.weights.among(nodes),
            _ => self.weights.listed_among(nodes)?,
        };
        let mut rules = self.rules.among(nodes);
        rules.times = self.rules.times.as_ref().map(|times| times.listed_among(nodes)).transpose()?;
        Ok(Self { weights, rules, origin: self.origin_among(nodes), network: self.network })
    }

    /// The same stops, each tied to its node in `streets` by a step of no weight. Several may share a node.
    pub(crate) fn tied_to(self, streets: Arc<Self>, crossings: &[usize]) -> Result<Self> {
        let (size, mut pairs, mut weights) = (streets.size(), Vec::new(), Vec::new());
        let mut add = |pair: (u32, u32), weight: f64| _ = (pairs.push(pair), weights.push(weight));
        (0..size as u32).for_each(|tail| streets.weights.for_each_arc(tail, |head, weight| add((tail, head), weight)));
        for (stop, &crossing) in (size as u32..).zip(crossings) {
            [(stop, crossing as u32), (crossing as u32, stop)].into_iter().for_each(|pair| add(pair, 0.0));
        }
        let mut roads = Self::of_weighted_graph(size + self.size(), &pairs, &weights, streets.weights.directed)?;
        let of_stop = |(stop, &crossing): (usize, &usize)| self.position(stop).or(streets.position(crossing));
        let places = (0..size).map(|node| streets.position(node)).chain(crossings.iter().enumerate().map(of_stop));
        let numbers = (0..size).map(|node| streets.number(node));
        let own_numbers = (1..=self.size() as i64).map(|count| streets.number(size - 1).saturating_add(count));
        let labels =
            streets.labels().map(|labels| labels.iter().cloned().chain((0..self.size()).map(|stop| self.label(stop))));
        roads.origin = Origin {
            numbers: Some(numbers.chain(own_numbers).collect()),
            labels: labels.map(Iterator::collect),
            display: places.collect::<Option<Vec<_>>>().map(Vec::into_flattened),
            is_on_globe: self.is_geographic(),
            bends: streets.origin.bends.clone(),
            ..Origin::default()
        };
        let stops = roads.with_stops(&Vec::from_iter(size..size + self.size()))?;
        let mut tied = self.with_weights(stops.weights, streets.unit());
        (tied.network, tied.origin.streets) = (stops.network, Some(streets));
        Ok(tied)
    }

    /// The same nodes, in their places, with other weights.
    pub(crate) fn with_weights(mut self, weights: Weights, unit: Option<&str>) -> Self {
        let places = (0..self.size()).map(|node| self.position(node)).collect::<Option<Vec<_>>>();
        (self.origin.display, self.origin.is_on_globe) = (places.map(Vec::into_flattened), self.is_geographic());
        (self.origin.unit, self.origin.streets) = (unit.map(str::to_owned), None);
        Self { weights, network: None, ..self }
    }

    fn origin_among(&self, nodes: &[usize]) -> Origin {
        let places = nodes.iter().map(|&node| self.position(node)).collect::<Option<Vec<_>>>();
        Origin {
            numbers: Some(nodes.iter().map(|&node| self.number(node)).collect()),
            labels: self.labels().map(|labels| nodes.iter().map(|&node| labels[node].clone()).collect()),
            display: places.map(Vec::into_flattened),
            table: self.origin.table.as_ref().map(|table| table.among(nodes)),
            ..self.origin.clone()
        }
    }

    /// With revisits, the matrix or graph whose nodes a walk passes.
    pub fn network(&self) -> Option<&Self> {
        self.network.as_deref()
    }

    /// With revisits, every node of the [network](Self::network) that a tour passes, from its first stop to its last, and
    /// back to the first unless it is `open`. None if there is no way from some stop to the next.
    pub fn walk(&self, tour: &[usize], open: bool) -> Option<Vec<usize>> {
        let route = self.evaluate(tour, open).ok().filter(|route| route.length.is_some())?;
        let mut nodes = route.walk?.nodes;
        if let Some(streets) = &self.origin.streets {
            nodes.retain(|&node| node < streets.size());
            nodes.dedup();
        }
        Some(nodes)
    }

    /// The node of the network at which a walk passes a stop.
    pub(crate) fn crossing(&self, stop: usize) -> Option<usize> {
        let network = self.stops_in_network()?;
        let mut node = network.stops[stop];
        if self.origin.streets.is_some() {
            network.roads.for_each_arc(node, |crossing, _| node = crossing);
        }
        Some(node as usize)
    }

    pub(crate) fn stops_in_network(&self) -> Option<&Network> {
        if let Form::Network(network) = &self.weights.form { Some(network) } else { None }
    }

    fn check_stops(&self, stops: &[usize]) -> Result<()> {
        let refuse = |cause: String| Err(Error::new(cause).leave_out("revisit"));
        match stops.last() {
            None => return Err(Error::new("there are no stops")),
            Some(&last) if last >= self.size() => {
                return Err(Error::new(format!("there is no node with index {last}")));
            }
            _ if !self.rules.fixed.is_empty() => return refuse("fixed edges do not go with revisits or stops".into()),
            _ => {}
        }
        let mut negative = None;
        for tail in 0..self.size() as u32 {
            self.weights
                .for_each_arc(tail, |head, weight| negative = negative.or((weight < 0.0).then_some((tail, head))));
        }
        negative.map_or(Ok(()), |(tail, head)| {
            let [tail, head] = [tail, head].map(|node| self.describe(node));
            refuse(format!(
                "the step from {tail} to {head} has a negative weight, which revisits or stops do not allow"
            ))
        })
    }
}

impl Weights {
    /// The matrix of the steps between these nodes. One that is named twice weighs nothing from itself.
    pub fn listed_among(&self, nodes: &[usize]) -> Result<Self> {
        check_matrix_size(nodes.len())?;
        let weight = |a: usize, b: usize| if a == b { 0.0 } else { self.get(a, b).unwrap_or(f64::INFINITY) };
        let cells = nodes.iter().flat_map(|&a| nodes.iter().map(move |&b| weight(a, b)));
        Ok(Problem::of_matrix(nodes.len(), cells.collect())?.weights)
    }

    /// The weights between `stops`: along the direct line between points, and else along shortest paths.
    fn among(&self, stops: &[usize]) -> Self {
        let network = |roads: &Self, stops: Vec<u32>| Form::Network(Arc::new(Network::new(roads, stops)));
        let form = match &self.form {
            &Form::Points { dimensions, formula, .. } => {
                let coordinates = stops.iter().flat_map(|&stop| self.point(stop)).copied().collect();
                Form::Points { coordinates, dimensions, formula }
            }
            Form::Network(outer) => network(&outer.roads, stops.iter().map(|&stop| outer.stops[stop]).collect()),
            _ => network(self, stops.iter().map(|&stop| stop as u32).collect()),
        };
        let mut among = Self { size: stops.len(), form, ..*self };
        let longest = among.heaviest();
        among.whole &= longest < MAX_WHOLE && longest * (stops.len() as f64) < i64::MAX as f64;
        among
    }
}
