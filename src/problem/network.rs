//! Stops in a network whose nodes may be passed again, so that a leg is a shortest path.

use std::sync::{Arc, Mutex};

use super::dijkstra::Arcs;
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
        let position = |&stop: &usize| self.position(stop);
        let origin = Origin {
            name: self.origin.name.clone(),
            numbers: Some(stops.iter().map(|&stop| self.number(stop)).collect()),
            labels: self.labels().map(|labels| stops.iter().map(|&stop| labels[stop].clone()).collect()),
            display: stops.iter().map(position).collect::<Option<Vec<_>>>().map(Vec::into_flattened),
            table: self.origin.table.as_ref().map(|table| table.of_rows(&stops)),
            reading: format!("{}; {} of its {} nodes are stops", self.origin.reading, stops.len(), self.size()),
            unit: self.origin.unit.clone(),
            doubts: self.origin.doubts.clone(),
            warnings: self.origin.warnings.clone(),
        };
        if stops.len() < self.size() && (self.has_rules() || self.idle_rules().next().is_some()) {
            return Err(Error::new("this problem has rules for all its nodes").leave_out("stops"));
        }
        let (weights, rules) = (self.weights.among(&stops), self.rules.clone());
        let is_network = matches!(weights.form, Form::Network(_));
        let network = is_network.then(|| self.network.clone().unwrap_or_else(|| Arc::new(self)));
        Ok(Self { weights, rules, origin, network })
    }

    /// With revisits, the matrix or graph whose nodes a walk passes.
    pub fn network(&self) -> Option<&Self> {
        self.network.as_deref()
    }

    /// With revisits, every node of the [network](Self::network) that a tour passes, from its first stop to its last, and
    /// back to the first unless it is `open`. None if there is no way from some stop to the next.
    pub fn walk(&self, tour: &[usize], open: bool) -> Option<Vec<usize>> {
        let route = self.evaluate(tour, open).ok().filter(|route| route.length.is_some())?;
        route.walk.map(|walk| walk.nodes)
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
    /// The weights between `stops`: along the direct line between points, and else along shortest paths.
    fn among(&self, stops: &[usize]) -> Self {
        let network = |roads: &Self, stops: Vec<u32>| {
            let ranks = roads.ranks();
            let ranks = stops.iter().map(|&stop| ranks[stop as usize]).collect();
            Form::Network(Arc::new(Network { roads: roads.clone(), stops, ranks, searches: Mutex::default() }))
        };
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
