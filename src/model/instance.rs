//! What the tour search sees: cities `0..n` and an integer weight between any two.
//!
//! The user's constraints are weights here. A fixed edge weighs [`FIXED`], so no gain survives its
//! removal. A missing edge weighs a penalty. A path is a round trip through the *hub*, an extra
//! city at distance 0 from all others.

use serde::{Deserialize, Serialize};

use super::least::Least;
use super::matrix::Matrix;
use crate::circuit::{Circuit, Edge};
use crate::problem::NONE;
use crate::problem::graph::Graph;
use crate::problem::metric::{Formula, Metric, Site, rounded_line, whole};
use crate::problem::square::mirrored_pairs;

/// No tour weighs more than this, which leaves room for several [`FIXED`] edges in one sum.
pub const MAX_LENGTH: i64 = 1 << 57;
/// The weight of a fixed edge. It counts as 0 in a tour's length.
const FIXED: i64 = -(1 << 59);
/// A move that keeps the fixed edges costs less than this, and one that does not, more.
pub const MAX_COST: i64 = -FIXED / 2;
/// What a sparse graph's missing edge weighs beyond the penalty, for each unit between the places of its ends. That
/// draws the ends together, until some move can do without it.
const DETOUR: f64 = 3.0;
/// With fewer arcs for each city than this, a part of a sparse graph says less than the places of its cities do.
const TELLING_ARCS: usize = 6;
/// The most cities whose matrix is written out.
const MAX_TABLE_CITIES: usize = 1200;
/// The cities by whose steps symmetry is judged, and the most that two directions may differ, in their sum.
/// Driving times have up to 0.1.
const SAMPLED_CITIES: usize = 100;
const MAX_ASYMMETRY: f64 = 0.2;
/// A look along a row begins this many cities before its own.
const CLOSE_NUMBERS: u32 = 6;
/// The share by which weights may differ from the distances of places that stand in for them. Driving times have 0.5.
const MAX_MISFIT: f64 = 0.25;
const GLOBE: Formula = Formula::Real(Metric::Geographic);
/// Stands for the tail of a fixed arc.
const ENTERED: u32 = NONE - 1;
/// The site of the hub. A distance from it is NaN, which converts to the weight 0.
pub(super) const NOWHERE: Site = [f64::NAN; 3];

/// What an edge of this weight adds to a tour's length.
#[inline]
pub fn counted(weight: i64) -> i64 {
    if weight == FIXED { 0 } else { weight }
}

/// A formula, and the factor from its distances to the search's weights.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub formula: Formula,
    pub scale: f64,
}

impl Shape {
    /// That of the rough places of a matrix or a graph.
    pub const PLANE: Self = Self { formula: Formula::Euc, scale: 1.0 };

    /// A weight that no two places undercut which differ by at least `gaps`.
    #[inline]
    pub fn at_least(self, gaps: [f64; 3]) -> i64 {
        whole(self.formula.at_least(gaps) * self.scale)
    }
}

/// Where weights come from.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Source {
    Points(Shape),
    /// A small matrix, written out row by row in the order of the cities. That is the quickest to look up.
    Table(Vec<i64>),
    /// A weight for each arc of the graph.
    Sparse(Graph, Vec<i64>),
    /// A view, which cannot be sent. It stands last, as Serde numbers the others differently after it.
    #[serde(skip)]
    Matrix(Matrix),
}

/// A weight look-up reads both fields, and together they fill half a cache line.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct City {
    site: Site,
    /// The far ends of its fixed edges; if directed, of the fixed arc out of it, and [`ENTERED`] if one leads into it.
    fixed: [u32; 2],
}

/// An instance of the travelling-salesman problem.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Instance {
    cities: Vec<City>,
    source: Source,
    directed: bool,
    hub: Option<u32>,
    /// The least weight of a missing edge; all others weigh less than half of it. `i64::MAX` if none is missing.
    penalty: i64,
}

impl Instance {
    /// An instance with a city for each of `sites`, which are only rough places unless the source is [`Source::Points`].
    pub fn new(
        sites: impl Iterator<Item = Site>,
        source: Source,
        directed: bool,
        hub: Option<u32>,
        penalty: i64,
    ) -> Self {
        let cities: Vec<City> = sites.map(|site| City { site, fixed: [NONE; 2] }).collect();
        let source = match source {
            Source::Matrix(matrix) if cities.len() <= MAX_TABLE_CITIES => Source::Table(matrix.written_out()),
            other => other,
        };
        Self { cities, source, directed, hub, penalty }
    }

    /// Fixes an edge. The fixed edges must form paths.
    pub fn fix(&mut self, (a, b): Edge) {
        if self.directed {
            (self.cities[a as usize].fixed[0], self.cities[b as usize].fixed[1]) = (b, ENTERED);
            return;
        }
        for (city, other) in [(a, b), (b, a)] {
            let fixed = &mut self.cities[city as usize].fixed;
            if !fixed.contains(&other) {
                fixed[usize::from(fixed[0] != NONE)] = other;
            }
        }
    }

    /// The number of cities.
    #[inline]
    pub fn size(&self) -> usize {
        self.cities.len()
    }

    /// Whether a weight depends on the direction.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// Whether a short step mostly weighs about as much as its reverse.
    pub fn is_nearly_symmetric(&self) -> bool {
        let (mut difference, mut sum) = (0.0, 0.0);
        for a in (0..self.size() as u32).step_by(1 + self.size() / SAMPLED_CITIES) {
            let mut lightest = Least([(i64::MAX, a); 4]);
            self.for_each_step(a, |b, weight| lightest.offer(weight, b));
            for (there, b) in lightest.0.into_iter().filter(|&(_, b)| b != a && self.is_open(b, a)) {
                // A one-way street counts as twice as long against its direction.
                let back = Some(self.weight(b, a)).filter(|&back| self.is_ordinary(back)).unwrap_or(2 * there);
                difference += (there - back).abs() as f64;
                sum += (there.abs() + back.abs()) as f64;
            }
        }
        difference < MAX_ASYMMETRY * sum
    }

    /// The hub, if a path is wanted.
    pub fn hub(&self) -> Option<u32> {
        self.hub
    }

    /// Where its weights come from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Whether they come from a matrix.
    pub fn is_matrix(&self) -> bool {
        matches!(self.source, Source::Matrix(_) | Source::Table(_))
    }

    /// The coordinates of a city.
    #[inline]
    pub fn place(&self, city: u32) -> [f64; 3] {
        match self.source {
            Source::Points(shape) => shape.formula.place(self.site(city)),
            _ => self.site(city),
        }
    }

    /// Whether the step from `a` to `b` is fixed.
    #[inline(always)]
    pub fn is_fixed(&self, a: u32, b: u32) -> bool {
        let [first, second] = self.cities[a as usize].fixed;
        (first == b) | (second == b)
    }

    /// Whether the fixed edges leave room for the step from `a` to `b`, as far as it shows at its ends.
    #[inline(always)]
    pub fn is_open(&self, a: u32, b: u32) -> bool {
        let [at_a, at_b] = [a, b].map(|city| self.cities[city as usize].fixed);
        if self.directed { (at_a[0] == NONE) & (at_b[1] == NONE) } else { (at_a[0] != b) & (at_a[1] != b) }
    }

    /// About how many steps there are between all cities.
    pub fn steps(&self) -> usize {
        match &self.source {
            Source::Sparse(graph, _) => graph.arc_count(),
            _ => self.size() * self.size(),
        }
    }

    /// The weight of the step from `a` to `b`.
    #[inline(always)]
    pub fn weight(&self, a: u32, b: u32) -> i64 {
        if self.is_fixed(a, b) {
            return FIXED;
        }
        // The branch is always taken the same way; the commonest sources are spared a call.
        match self.source {
            Source::Points(Shape { formula: Formula::Euc, scale: 1.0 }) => rounded_line(self.site(a), self.site(b)),
            Source::Points(Shape { formula: Formula::Ceil, scale: 1.0 }) => whole(self.distance(Formula::Ceil, a, b)),
            Source::Table(ref cells) => cells[a as usize * self.size() + b as usize],
            _ => self.weight_by_source(a, b),
        }
    }

    /// Whether a step of this weight is one that a move may add: neither fixed nor missing.
    #[inline]
    pub fn is_ordinary(&self, weight: i64) -> bool {
        weight != FIXED && weight < self.penalty / 2
    }

    /// The weight of a tour, without its fixed edges.
    pub fn length(&self, circuit: &Circuit) -> i64 {
        circuit.arcs().filter(|(a, b)| a != b).map(|(a, b)| counted(self.weight(a, b))).sum()
    }

    /// Whether there is a step that no tour may take.
    pub fn has_missing_edges(&self) -> bool {
        self.penalty < i64::MAX
    }

    /// The steps of `circuit` that no tour may take.
    pub fn missing_edges<'a>(&'a self, circuit: &'a Circuit) -> impl Iterator<Item = Edge> + 'a {
        let arcs = self.has_missing_edges().then(|| circuit.arcs()).into_iter().flatten();
        arcs.filter(|&(a, b)| self.weight(a, b) >= self.penalty / 2)
    }

    /// Every fixed edge, once.
    pub fn fixed_edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let ends = (0..).zip(&self.cities).flat_map(|(a, city)| city.fixed.map(|b| (a, b)));
        ends.filter(|&(a, b)| b < ENTERED && (self.directed || a < b))
    }

    /// The instance on `cities` (ascending) alone, numbered from 0.
    pub fn subset(&self, cities: &[u32]) -> Self {
        let local = |city: u32| cities.binary_search(&city).ok().map(|index| index as u32);
        let source = match &self.source {
            Source::Points(shape) => Source::Points(*shape),
            Source::Matrix(matrix) => Source::Matrix(matrix.subset(cities)),
            Source::Table(cells) => {
                let row = |&a: &u32| cities.iter().map(move |&b| cells[a as usize * self.size() + b as usize]);
                let mut inner = Vec::with_capacity(cities.len() * cities.len());
                cities.iter().for_each(|a| inner.extend(row(a)));
                Source::Table(inner)
            }
            Source::Sparse(graph, weights) => {
                let (inner, weights) = Graph::weighted(cities.len(), |a, arcs| {
                    let inside = |arc: usize| Some((local(graph.head(arc))?, weights[arc]));
                    arcs.extend(graph.arcs_from(cities[a as usize]).filter_map(inside));
                });
                Source::Sparse(inner, weights)
            }
        };
        self.subset_with(cities, source)
    }

    fn subset_with(&self, cities: &[u32], source: Source) -> Self {
        let local = |city: u32| cities.binary_search(&city).ok().map(|index| index as u32);
        let sites = cities.iter().map(|&city| self.site(city));
        let mut subset = Self::new(sites, source, self.directed, self.hub.and_then(local), self.penalty);
        for (a, &city) in (0..).zip(cities) {
            let fixed = self.cities[city as usize].fixed.into_iter().filter(|&b| b != NONE);
            fixed.filter_map(local).for_each(|b| subset.fix((a, b)));
        }
        subset
    }

    /// The same for cities that lie far apart, where lengths need only be about right.
    pub fn sketch(&self, cities: &[u32]) -> Self {
        let by_places = || Self { penalty: i64::MAX, ..self.subset_with(cities, Source::Points(Shape::PLANE)) };
        if self.is_matrix() && cities.len() > SAMPLED_CITIES && self.places_fit() {
            return by_places();
        }
        let subset = self.subset(cities);
        let is_thin = matches!(subset.source, Source::Sparse(..)) && subset.steps() < TELLING_ARCS * cities.len();
        if is_thin { by_places() } else { subset }
    }

    /// Whether short steps weigh about in proportion to the distances between the places of their ends.
    pub fn places_fit(&self) -> bool {
        let starts = (0..self.size().saturating_sub(2 + CLOSE_NUMBERS as usize) as u32)
            .step_by(1 + self.size() / SAMPLED_CITIES);
        let both = |a: u32, b: u32| [self.weight_by_source(a, b) as f64, self.distance(Formula::Euc, a, b)];
        let pairs = Vec::from_iter(starts.map(|a| both(a, a + CLOSE_NUMBERS)));
        let [weights, distances] = [0, 1].map(|kind| pairs.iter().map(|pair| pair[kind]).sum::<f64>());
        let misfit: f64 = pairs.iter().map(|[weight, distance]| (weight / weights - distance / distances).abs()).sum();
        weights > 0.0 && misfit < MAX_MISFIT
    }

    /// The directed instance in which all but `arcs` are missing.
    pub fn thinned(&self, arcs: &[Edge]) -> Self {
        let graph = Graph::new(self.size(), arcs.iter().copied(), true);
        let weights = graph.arcs().map(|(a, b)| self.weight_by_source(a, b)).collect();
        Self { cities: self.cities.clone(), source: Source::Sparse(graph, weights), ..*self }
    }

    /// The undirected instance that has each edge of this directed one at the weight of both its arcs. There is none
    /// if a fixed arc, other than the end of a path, keeps stretches from being turned round.
    pub fn two_way(&self) -> Option<Self> {
        let source = match &self.source {
            _ if !self.fixed_edges().all(|(a, b)| self.hub == Some(a) || self.hub == Some(b)) => return None,
            Source::Matrix(matrix) => Source::Matrix(matrix.two_way()),
            Source::Table(cells) => {
                let mut sums = cells.clone();
                for (lower, upper) in mirrored_pairs(self.size()) {
                    [sums[lower], sums[upper]] = [cells[lower] + cells[upper]; 2];
                }
                Source::Table(sums)
            }
            Source::Sparse(graph, weights) => {
                let (edges, sums) = Graph::weighted(self.size(), |a, arcs| {
                    let both =
                        |arc: usize| Some((graph.head(arc), weights[arc] + weights[graph.arc(graph.head(arc), a)?]));
                    arcs.extend(graph.arcs_from(a).filter_map(both));
                });
                Source::Sparse(edges, sums)
            }
            Source::Points(_) => return None,
        };
        let sites = self.cities.iter().map(|city| city.site);
        let mut two_way = Self::new(sites, source, false, self.hub, self.penalty);
        self.fixed_edges().for_each(|edge| two_way.fix(edge));
        Some(two_way)
    }

    /// Takes `out[a] + into[b]` off the listed weight of each arc (a, b). All tours on such arcs change alike.
    pub fn reduced(&self, out: &[i64], into: &[i64]) -> Self {
        let mut reduced = self.clone();
        match &mut reduced.source {
            Source::Points(_) => {}
            Source::Table(cells) => {
                for (row, out) in cells.chunks_mut(into.len()).zip(out) {
                    row.iter_mut().zip(into).for_each(|(cell, into)| *cell -= out + into);
                }
            }
            Source::Matrix(matrix) => matrix.reduce(out, into),
            Source::Sparse(graph, weights) => {
                graph.arcs().zip(weights).for_each(|((a, b), weight)| *weight -= out[a as usize] + into[b as usize]);
            }
        }
        reduced
    }

    /// Calls `visit` with every city that an ordinary, open step from `a` leads to, and its weight.
    #[inline(always)]
    pub fn for_each_step(&self, a: u32, mut visit: impl FnMut(u32, i64)) {
        self.for_each_step_within(a, |b, weight| {
            visit(b, weight);
            i64::MAX
        });
    }

    /// The same, but steps that weigh more than what `visit` last returned are passed over.
    #[inline(always)]
    pub fn for_each_step_within(&self, a: u32, mut visit: impl FnMut(u32, i64) -> i64) {
        let mut limit = self.penalty / 2;
        let mut offer = |b: u32, weight: i64| {
            if a != b && self.is_open(a, b) { visit(b, weight).min(self.penalty / 2) } else { i64::MAX }
        };
        let mut offer = |b: u32, weight: i64| {
            if weight <= limit {
                limit = limit.min(offer(b, weight));
            }
        };
        // Cities with close numbers are close, so to begin with them lowers the limit at once.
        let first = a.saturating_sub(CLOSE_NUMBERS);
        let parts = [first..self.size() as u32, 0..first];
        match &self.source {
            Source::Table(cells) => {
                let row = &cells[a as usize * self.size()..][..self.size()];
                for part in parts {
                    part.clone().zip(&row[part.start as usize..]).for_each(|(b, &weight)| offer(b, weight));
                }
            }
            Source::Points(_) => parts.into_iter().flatten().for_each(|b| offer(b, self.weight(a, b))),
            Source::Matrix(matrix) => {
                for part in parts {
                    matrix.for_each_in_row(a, part, &mut offer);
                }
            }
            Source::Sparse(graph, weights) => graph.arcs_from(a).for_each(|arc| offer(graph.head(arc), weights[arc])),
        }
    }

    #[inline(always)]
    fn site(&self, city: u32) -> Site {
        self.cities[city as usize].site
    }

    #[inline(always)]
    fn distance(&self, formula: Formula, a: u32, b: u32) -> f64 {
        formula.between(self.site(a), self.site(b))
    }

    #[inline(never)]
    fn weight_by_source(&self, a: u32, b: u32) -> i64 {
        match &self.source {
            Source::Points(Shape { formula: GLOBE, scale }) => whole(self.distance(GLOBE, a, b) * scale),
            Source::Points(_) if self.hub == Some(a) || self.hub == Some(b) => 0,
            Source::Points(shape) => whole(self.distance(shape.formula, a, b) * shape.scale),
            Source::Matrix(matrix) => matrix.weight(a, b),
            Source::Table(cells) => cells[a as usize * self.size() + b as usize],
            Source::Sparse(graph, weights) => graph.arc(a, b).map_or_else(
                || self.penalty.saturating_add(self.penalty.min((DETOUR * self.distance(Formula::Euc, a, b)) as i64)),
                |arc| weights[arc],
            ),
        }
    }
}
