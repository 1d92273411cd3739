//! What the steps between nodes weigh.

use std::sync::{Arc, Mutex, PoisonError};

use super::dijkstra::{Arcs, Dijkstra};
use super::graph::Graph;
use super::metric::Formula;
use super::roads::Roads;
use super::square::{Square, Summary};

/// A longer list of edges stays one, so that its regions can be sent to a crew.
const MAX_DENSE_NODES: usize = 20_000;

/// The weights of a problem. A copy shares a matrix or a graph.
#[derive(Debug, Clone)]
pub struct Weights {
    pub size: usize,
    pub form: Form,
    pub directed: bool,
    /// Whether every weight is a whole number.
    pub whole: bool,
}

/// How weights are given.
#[derive(Debug, Clone)]
pub enum Form {
    Points {
        coordinates: Vec<f64>,
        dimensions: usize,
        formula: Formula,
    },
    Matrix(Square),
    /// A weight for each arc of the graph.
    Edges(Arc<Graph>, Arc<Vec<f64>>),
    Unweighted(Arc<Graph>),
    /// Shortest paths.
    Network(Arc<Network>),
}

impl Weights {
    /// The weight of the step from node `a` to node `b`, or `None` if there is no such step.
    /// Every edge of an unweighted graph weighs 1.
    pub fn get(&self, a: usize, b: usize) -> Option<f64> {
        if a.max(b) >= self.size {
            return None;
        }
        match &self.form {
            Form::Points { formula, .. } => Some(formula.distance(self.point(a), self.point(b))),
            Form::Matrix(cells) => Some(cells.get(a * self.size + b)).filter(|weight| weight.is_finite()),
            Form::Edges(graph, weights) => graph.arc(a as u32, b as u32).map(|arc| weights[arc]),
            Form::Unweighted(graph) => graph.has(a as u32, b as u32).then_some(1.0),
            Form::Network(network) => network.leg(a, b),
        }
    }

    /// Whether a matrix or a graph lacks some step between two nodes.
    pub fn has_missing_edges(&self) -> bool {
        match &self.form {
            Form::Points { .. } | Form::Network(_) => false,
            Form::Matrix(cells) => cells.summary().missing > 0,
            Form::Edges(..) | Form::Unweighted(_) => self.listed_arcs() < self.size * (self.size - 1),
        }
    }

    /// A list of edges as a matrix, if that takes no more room.
    pub fn as_dense_matrix(&self) -> Option<Self> {
        let (Form::Edges(..), size) = (&self.form, self.size) else { return None };
        (size <= MAX_DENSE_NODES && 4 * self.listed_arcs() >= size * size).then(|| {
            let mut cells = Square::empty();
            for node in 0..size {
                let mut row = vec![f64::INFINITY; size];
                self.for_each_arc(node as u32, |head, weight| row[head as usize] = weight);
                row[node] = 0.0;
                cells.extend(&row);
            }
            Self { form: Form::Matrix(cells), ..*self }
        })
    }

    /// The coordinates of a node; none unless the weights are distances.
    pub fn point(&self, node: usize) -> &[f64] {
        match &self.form {
            Form::Points { coordinates, dimensions, .. } => &coordinates[node * dimensions..][..*dimensions],
            _ => &[],
        }
    }

    /// The finite weights of a matrix or of a list of edges.
    pub fn listed(&self) -> Option<impl Iterator<Item = f64> + Clone> {
        let (cells, arcs) = match &self.form {
            Form::Matrix(cells) => (Some(cells.iter()), &[][..]),
            Form::Edges(_, weights) => (None, &weights[..]),
            _ => return None,
        };
        Some(cells.into_iter().flatten().chain(arcs.iter().copied()).filter(|weight| weight.is_finite()))
    }

    /// The magnitude of the most negative weight, or 0.
    pub fn deepest(&self) -> f64 {
        self.summary().least.abs()
    }

    fn summary(&self) -> Summary {
        match &self.form {
            Form::Matrix(cells) => cells.summary(),
            Form::Edges(_, weights) => Summary::of(weights),
            _ => Summary::default(),
        }
    }

    /// The arcs of a graph, or the cells of a matrix.
    pub fn listed_arcs(&self) -> usize {
        match &self.form {
            Form::Edges(graph, _) | Form::Unweighted(graph) => graph.arc_count(),
            _ => self.size * self.size,
        }
    }

    /// A number that no weight exceeds in magnitude.
    pub fn heaviest(&self) -> f64 {
        match &self.form {
            Form::Points { coordinates, dimensions, formula } => {
                let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
                for point in coordinates.chunks(*dimensions) {
                    for (axis, value) in formula.place(formula.site(point)).into_iter().enumerate() {
                        (low[axis], high[axis]) = (low[axis].min(value), high[axis].max(value));
                    }
                }
                formula.at_most([0, 1, 2].map(|axis| high[axis] - low[axis]))
            }
            Form::Matrix(_) | Form::Edges(..) => self.summary().heaviest(),
            Form::Unweighted(_) => 1.0,
            Form::Network(network) => network.roads.heaviest() * network.roads.size as f64,
        }
    }
}

impl Arcs for Weights {
    #[inline(always)]
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, f64)) {
        match &self.form {
            Form::Matrix(cells) => {
                let row =
                    (0..self.size as u32).map(|head| (head, cells.get(node as usize * self.size + head as usize)));
                row.filter(|&(head, weight)| head != node && weight.is_finite())
                    .for_each(|(b, weight)| visit(b, weight));
            }
            Form::Edges(graph, weights) => graph.arcs_from(node).for_each(|arc| visit(graph.head(arc), weights[arc])),
            Form::Unweighted(graph) => graph.neighbours(node).iter().for_each(|&head| visit(head, 1.0)),
            Form::Points { .. } | Form::Network(_) => {}
        }
    }
}

/// A matrix or a graph without negative weights, and those of its nodes that must be visited.
#[derive(Debug)]
pub struct Network {
    pub roads: Weights,
    /// Ascending.
    pub stops: Vec<u32>,
    /// For each stop. No leg leads to a lower rank, and there are legs both ways within one.
    pub ranks: Vec<u32>,
    /// The arcs out of each node and, if they differ, those into it.
    pub forward: Roads,
    backward: Option<Roads>,
    /// Buffers that are not in use.
    searches: Mutex<Vec<Searches>>,
}

/// What measures legs. A tour is measured several times, and the next has mostly the same legs.
#[derive(Debug)]
struct Searches {
    from_both_ends: [Dijkstra; 2],
    /// For each stop, the last path from it that was found, and its length.
    latest: Vec<(Box<[u32]>, f64)>,
}

impl Network {
    /// That with these `stops`.
    pub fn new(roads: &Weights, stops: Vec<u32>) -> Self {
        let ranks = roads.ranks();
        let ranks = stops.iter().map(|&stop| ranks[stop as usize]).collect();
        let (forward, backward) = (Roads::new(roads, false), roads.directed.then(|| Roads::new(roads, true)));
        Self { roads: roads.clone(), stops, ranks, forward, backward, searches: Mutex::default() }
    }

    /// The length of the shortest path from one stop to another.
    pub fn leg(&self, from: usize, to: usize) -> Option<f64> {
        self.way(from, to, |_| {})
    }

    /// The same, which shows `pass` the nodes of the path without its last.
    pub fn way(&self, from: usize, to: usize, pass: impl FnOnce(&[u32])) -> Option<f64> {
        let spare = || self.searches.lock().unwrap_or_else(PoisonError::into_inner);
        let mut searches = spare().pop().unwrap_or_else(|| Searches {
            from_both_ends: [0; 2].map(|_| Dijkstra::new(self.roads.size)),
            latest: vec![Default::default(); self.stops.len()],
        });
        let (path, length) = &mut searches.latest[from];
        if path.last() != Some(&self.stops[to]) {
            let roads = [&self.forward, self.backward.as_ref().unwrap_or(&self.forward)];
            let ends = [self.stops[from], self.stops[to]];
            *path = Dijkstra::path(&mut searches.from_both_ends, roads, ends).unwrap_or_default().into();
            let weights = path.windows(2).filter_map(|step| self.roads.get(step[0] as usize, step[1] as usize));
            *length = weights.fold(0.0, |length, weight| length + weight);
        }
        let found = path.split_last().map(|(_, before)| pass(before)).map(|()| *length);
        spare().push(searches);
        found
    }
}
