//! Making problems, and the checks that every one of them passes.

use std::sync::Arc;

use super::graph::Graph;
use super::limits::{MAX_WHOLE, check_matrix_size, check_point, check_size, check_weight};
use super::metric::{Formula, Metric};
use super::square::Square;
use super::{Form, Origin, Problem, Rules, Weights, globe};
use crate::error::{Error, Result};

impl Problem {
    /// Points in two or more dimensions; more than three become a matrix. For [`Metric::Geographic`] they are `[latitude, longitude]`.
    ///
    /// ```
    /// use hamtour::{Metric, Problem};
    /// let cities = Problem::from_points(&[[48.86, 2.35], [52.52, 13.40]], Metric::Geographic)?;
    /// assert_eq!(cities.weight(0, 1).map(f64::round), Some(877.0));
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn from_points<const D: usize>(points: &[[f64; D]], metric: Metric) -> Result<Self> {
        Self::from_coordinates(points.as_flattened(), D, metric)
    }

    /// The same for one point after the other, each with `dimensions` coordinates.
    pub fn from_coordinates(coordinates: &[f64], dimensions: usize, metric: Metric) -> Result<Self> {
        let mut problem = Self::of_points(coordinates.to_vec(), dimensions, Formula::Real(metric))?;
        if metric == Metric::Geographic {
            let places = coordinates.as_chunks().0;
            let odd = globe::swapped_places(places)
                .first()
                .map(|&node| problem.describe(node as u32) + " lies far from the others");
            let sign = odd.or(globe::are_all_swapped(places).then(|| "the places lie at sea or near a pole".into()));
            problem.origin.warn(
                sign.map(|sign| Error::new(sign + "; are latitude and longitude swapped? The latitude comes first")),
            );
        }
        Ok(problem)
    }

    /// A square matrix: `rows[a][b]` is the weight of the step from `a` to `b`. It need not be
    /// symmetric. `f64::INFINITY` is a missing edge, and the diagonal is ignored.
    ///
    /// ```
    /// use hamtour::{Length, Options, Problem};
    /// let minutes = Problem::from_matrix(&[[0.0, 1.0, 9.0], [9.0, 0.0, 2.0], [3.0, 9.0, 0.0]])?;
    /// let solution = hamtour::solve(&minutes, &Options::new())?;
    /// assert_eq!((solution.tour, solution.length), (Some(vec![0, 1, 2]), Some(Length::Whole(6))));
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn from_matrix(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let size = rows.len();
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != size) {
            return Err(Error::new(format!("the matrix has {size} rows, but row {row} is not as long")));
        }
        Self::of_matrix(size, rows.iter().flat_map(|row| row.as_ref()).copied().collect())
    }

    /// A graph on the nodes `0..size`, in which to find a Hamilton circuit.
    ///
    /// ```
    /// use hamtour::{Options, Problem, Status};
    /// let square = Problem::from_edges(4, &[(0, 2), (2, 1), (1, 3), (3, 0)])?;
    /// assert_eq!(hamtour::solve(&square, &Options::new())?.status, Status::Circuit);
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn from_edges(size: usize, edges: &[(usize, usize)]) -> Result<Self> {
        Self::of_graph(size, &narrowed(size, edges.iter().copied())?, false)
    }

    /// A digraph on the nodes `0..size`, in which to find a Hamilton circuit.
    pub fn from_arcs(size: usize, arcs: &[(usize, usize)]) -> Result<Self> {
        Self::of_graph(size, &narrowed(size, arcs.iter().copied())?, true)
    }

    /// A graph in which to find a short tour. Of repeated edges the lightest counts.
    pub fn from_weighted_edges(size: usize, edges: &[(usize, usize, f64)]) -> Result<Self> {
        Self::from_weighted(size, edges, false)
    }

    /// A digraph in which to find a short tour. Of repeated arcs the lightest counts.
    pub fn from_weighted_arcs(size: usize, arcs: &[(usize, usize, f64)]) -> Result<Self> {
        Self::from_weighted(size, arcs, true)
    }

    /// The same problem, in which a tour must use `edges` too. They are arcs if the problem is directed.
    pub fn with_fixed_edges(mut self, edges: &[(usize, usize)]) -> Result<Self> {
        if let Some(&(node, _)) = edges.iter().find(|(a, b)| a == b) {
            return Err(Error::new(format!("a fixed edge leads from node {node} to itself")));
        }
        if self.network().is_some() && !edges.is_empty() {
            return Err(Error::new("fixed edges do not go with revisits or stops"));
        }
        let edges = narrowed(self.size(), edges.iter().copied())?;
        self.rules
            .fixed
            .extend(edges.into_iter().map(|(a, b)| if self.weights.directed || a < b { (a, b) } else { (b, a) }));
        self.rules.fixed.sort_unstable();
        self.rules.fixed.dedup();
        Ok(self)
    }

    /// The same problem with a name for each node, which pictures and routes show.
    pub fn with_labels(mut self, labels: Vec<String>) -> Result<Self> {
        if labels.len() != self.size() {
            return Err(Error::new(format!("there are {} labels for {} nodes", labels.len(), self.size())));
        }
        self.origin.labels = Some(labels);
        Ok(self)
    }

    fn from_weighted(size: usize, links: &[(usize, usize, f64)], directed: bool) -> Result<Self> {
        let pairs = narrowed(size, links.iter().map(|&(a, b, _)| (a, b)))?;
        let weights: Vec<f64> = links.iter().map(|link| link.2).collect();
        Self::of_weighted_graph(size, &pairs, &weights, directed)
    }

    pub(crate) fn of_points(coordinates: Vec<f64>, dimensions: usize, formula: Formula) -> Result<Self> {
        if dimensions < 2 || (formula.is_spherical() && dimensions != 2) {
            return Err(Error::new(format!("this metric does not take points with {dimensions} coordinates")));
        }
        if !coordinates.len().is_multiple_of(dimensions) {
            return Err(Error::new(format!("the last point has fewer than {dimensions} coordinates")));
        }
        coordinates.chunks(dimensions).try_for_each(|point| check_point(point, formula))?;
        let (size, whole) = (coordinates.len() / dimensions, !matches!(formula, Formula::Real(_)));
        if let (4.., Formula::Real(metric)) = (dimensions, formula) {
            // Neighbours cannot be found by place in so many dimensions, so the distances are listed.
            check_matrix_size(size)?;
            let points = || coordinates.chunks(dimensions);
            let cells = points().flat_map(|a| points().map(move |b| metric.in_any_dimension(a, b)));
            return Self::of(size, Form::Matrix(Square::Wide(Arc::new(cells.collect()))), false, false);
        }
        Self::of(size, Form::Points { coordinates, dimensions, formula }, false, whole)
    }

    pub(crate) fn of_matrix(size: usize, mut cells: Vec<f64>) -> Result<Self> {
        cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = 0.0);
        Self::of_square(size, Square::Wide(Arc::new(cells)))
    }

    /// The diagonal must be 0.
    pub(crate) fn of_square(size: usize, mut cells: Square) -> Result<Self> {
        check_matrix_size(size)?;
        let whole = matches!(cells, Square::Narrow(_)) || all_whole(cells.widen())?;
        if whole && matches!(cells, Square::Wide(_)) {
            cells = Square::new(std::mem::take(cells.widen()));
        }
        let directed = !cells.is_symmetric(size);
        Self::of(size, Form::Matrix(cells), directed, whole)
    }

    pub(crate) fn of_graph(size: usize, pairs: &[(u32, u32)], directed: bool) -> Result<Self> {
        check_size(size)?;
        Self::of(size, Form::Unweighted(Arc::new(Graph::new(size, pairs.iter().copied(), directed))), directed, true)
    }

    pub(crate) fn of_weighted_graph(
        size: usize,
        pairs: &[(u32, u32)],
        weights: &[f64],
        directed: bool,
    ) -> Result<Self> {
        check_size(size)?;
        let whole = all_whole(weights)?;
        let present = pairs.iter().zip(weights).filter(|(_, weight)| weight.is_finite());
        let graph = Graph::new(size, present.clone().map(|(&pair, _)| pair), directed);
        let mut lightest = vec![f64::INFINITY; graph.arc_count()];
        for (&(a, b), &weight) in present {
            for arc in [graph.arc(a, b), graph.arc(b, a).filter(|_| !directed)].into_iter().flatten() {
                lightest[arc] = lightest[arc].min(weight);
            }
        }
        Self::of(size, Form::Edges(Arc::new(graph), Arc::new(lightest)), directed, whole)
    }

    fn of(size: usize, form: Form, directed: bool, whole: bool) -> Result<Self> {
        check_size(size)?;
        let weights = Weights { size, form, directed, whole };
        let heaviest = if whole { weights.heaviest() } else { 0.0 };
        if heaviest >= MAX_WHOLE || heaviest * size as f64 >= i64::MAX as f64 {
            return Err(Error::limit(format!(
                "whole weights up to {heaviest:e} on {size} nodes are beyond exact 64-bit sums; use a larger unit"
            )));
        }
        Ok(Self { weights, rules: Rules::default(), origin: Origin::default(), network: None })
    }
}

fn all_whole(weights: &[f64]) -> Result<bool> {
    let is_whole = |weight: f64| weight.abs() >= MAX_WHOLE || weight as i64 as f64 == weight;
    weights.iter().try_fold(true, |whole, &weight| Ok(whole & is_whole(check_weight(weight)?)))
}

fn narrowed(size: usize, pairs: impl Iterator<Item = (usize, usize)>) -> Result<Vec<(u32, u32)>> {
    check_size(size)?;
    let narrow = |(a, b): (usize, usize)| match a.max(b) {
        node if node < size => Ok((a as u32, b as u32)),
        node => Err(Error::new(format!("an edge names node {node}, but the nodes are 0 to {}", size - 1))),
    };
    pairs.map(narrow).collect()
}
