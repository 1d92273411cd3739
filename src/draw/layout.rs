//! A place on the page for every node: from its coordinates, or else from its weights or edges.

use ordered_float::OrderedFloat;
use rand::Rng;
use rand::seq::SliceRandom;

use crate::control::random_for;
use crate::problem::dijkstra::{Arcs, Dijkstra};
use crate::problem::steps::steps;
use crate::problem::{Form, Problem};

/// A degree of latitude.
const DEGREE_KILOMETRES: f64 = 111.195;
/// Each node keeps its distances to this many pivots: all nodes of a small problem, and fewer as there are more.
const MAX_TERMS: usize = 400_000;
const MIN_PIVOTS: usize = 8;
/// The passes over all distances. Each moves the nodes less than the one before.
const PASSES: usize = 20;

/// How far streets, and a leg that leaves the map at one side, reach beyond it, as a share of the longer side.
const OVERHANG: f64 = 0.02;

/// Places from the top left corner. The longer side of their box is 1.
pub struct Layout {
    pub places: Vec<[f64; 2]>,
    pub size: [f64; 2],
    /// On the globe, what the longer side measures at the middle latitude.
    pub kilometres: Option<f64>,
    /// The places from this index on lie at the two edges of a map of the globe. No line is drawn between two of them.
    pub first_at_edge: usize,
    /// On the globe, the width of all longitudes.
    circumference: f64,
}

impl Layout {
    /// The nodes of `problem`, and after them these further positions. Of a matrix without coordinates, the steps of
    /// `tour` are kept as true as can be. The box holds the spots that are `framed`, or else all.
    pub fn new(problem: &Problem, further: &[[f64; 2]], tour: &[usize], framed: Option<&[usize]>) -> Self {
        let given: Option<Vec<[f64; 2]>> = (0..problem.size()).map(|node| problem.position(node)).collect();
        let mut places = given.unwrap_or_else(|| by_distances(problem, tour));
        places.extend(further);
        let circumference = if problem.is_geographic() { project(&mut places) } else { f64::INFINITY };
        let in_frame = |axis: usize| framed.map(|spots| range(spots.iter().map(|&spot| places[spot][axis])));
        let [(left, right), (bottom, top)] =
            [0, 1].map(|axis| in_frame(axis).unwrap_or_else(|| range(places.iter().map(|place| place[axis]))));
        let side = (right - left).max(top - bottom).max(f64::MIN_POSITIVE);
        places.iter_mut().for_each(|[x, y]| (*x, *y) = ((*x - left) / side, (top - *y) / side));
        let kilometres = (problem.is_geographic() && side > 1e-9).then_some(side * DEGREE_KILOMETRES);
        let size = [(right - left) / side, (top - bottom) / side];
        Self { first_at_edge: places.len(), places, size, kilometres, circumference: circumference / side }
    }

    /// Whether a spot lies in the box, or just beside it.
    pub fn holds(&self, spot: usize) -> bool {
        (0..2).all(|axis| (-OVERHANG..=self.size[axis] + OVERHANG).contains(&self.places[spot][axis]))
    }

    /// Whether the shorter way between two spots leads round the back of the globe.
    pub fn wraps(&self, a: usize, b: usize) -> bool {
        (self.places[a][0] - self.places[b][0]).abs() > self.circumference / 2.0
    }

    /// Adds the two spots at which such a step leaves the map and comes back.
    pub fn cut(&mut self, a: usize, b: usize) -> [usize; 2] {
        let ([from, to], edges) = ([self.places[a], self.places[b]], [-OVERHANG, self.size[0] + OVERHANG]);
        let ([out, back], shift) =
            if from[0] < to[0] { (edges, -self.circumference) } else { ([edges[1], edges[0]], self.circumference) };
        let height = |x: f64| from[1] + (to[1] - from[1]) * ((x - from[0]) / (to[0] + shift - from[0])).clamp(0.0, 1.0);
        self.places.extend([[out, height(out)], [back, height(back + shift)]]);
        [self.places.len() - 2, self.places.len() - 1]
    }

    pub fn is_drawn(&self, a: usize, b: usize) -> bool {
        a.min(b) < self.first_at_edge
    }
}

/// Cuts the globe at the widest gap between longitudes, and shrinks them to their length at the middle latitude.
/// Returns the width of all.
fn project(places: &mut [[f64; 2]]) -> f64 {
    let mut longitudes: Vec<f64> = places.iter().map(|place| place[0].rem_euclid(360.0)).collect();
    longitudes.sort_unstable_by_key(|&longitude| OrderedFloat(longitude));
    let gaps = longitudes.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
    let across_zero = (longitudes[0] + 360.0 - longitudes[longitudes.len() - 1], longitudes[0]);
    let (_, west) = gaps.fold(across_zero, |widest, gap| if gap.0 > widest.0 { gap } else { widest });
    let (south, north) = range(places.iter().map(|place| place[1]));
    let shrink = f64::midpoint(south, north).to_radians().cos().abs().max(0.1);
    places.iter_mut().for_each(|place| place[0] = (place[0].rem_euclid(360.0) - west).rem_euclid(360.0) * shrink);
    360.0 * shrink
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// Stress by stochastic gradient descent (Zheng, Pawar and Goodman 2018): pairs of nodes move towards their distance.
fn by_distances(problem: &Problem, tour: &[usize]) -> Vec<[f64; 2]> {
    let (size, random) = (problem.size(), &mut random_for(0, 0));
    let distances = Distances::new(problem, tour);
    let mut pivots: Vec<(usize, Vec<f32>)> = Vec::new();
    let mut nearest = vec![f32::INFINITY; size];
    for _ in 0..(MAX_TERMS / size).max(MIN_PIVOTS).min(size) {
        let pivot = (0..size).max_by_key(|&node| OrderedFloat(nearest[node])).unwrap_or(0);
        let row = distances.from(pivot);
        nearest.iter_mut().zip(&row).for_each(|(nearest, &distance)| *nearest = nearest.min(distance));
        nearest[pivot] = -1.0;
        pivots.push((pivot, row));
    }
    let widest = pivots.iter().flat_map(|(_, row)| row).fold(f32::MIN_POSITIVE, |most, &distance| most.max(distance));
    let (widest, spread) = (f64::from(widest), (size / pivots.len()) as f64);
    let mut places: Vec<[f64; 2]> = (0..size).map(|_| random.random::<[f64; 2]>().map(|unit| unit * widest)).collect();
    let finest = 0.3 * widest / (size as f64).sqrt();
    for pass in 0..PASSES {
        // Pairs that are closer than this move all the way.
        let reach = widest * (finest / widest).powf(pass as f64 / (PASSES - 1) as f64);
        let share = |distance: f64, weight: f64| (weight * (reach / distance).powi(2)).min(1.0);
        pivots.shuffle(random);
        for (pivot, row) in &pivots {
            for (node, &distance) in row.iter().enumerate() {
                let distance = f64::from(distance).max(0.1 * finest);
                places[node] = moved(places[node], places[*pivot], distance, share(distance, spread.sqrt()));
            }
        }
        for &(a, b, distance) in &distances.links {
            let (from, to, share) = (places[a], places[b], share(distance, 1.0) / 2.0);
            (places[a], places[b]) = (moved(from, to, distance, share), moved(to, from, distance, share));
        }
    }
    level(&mut places);
    places
}

/// `place` after this share of the way to `distance` from `anchor`.
fn moved(place: [f64; 2], anchor: [f64; 2], distance: f64, share: f64) -> [f64; 2] {
    let [x, y] = [place[0] - anchor[0], place[1] - anchor[1]];
    let now = (x * x + y * y).sqrt();
    let stretch = if now > 0.0 { share * (distance / now - 1.0) } else { 0.0 };
    [place[0] + stretch * x, place[1] + stretch * y]
}

/// Turns the places so that their box is least, and wider than high.
fn level(places: &mut [[f64; 2]]) {
    let turned = |[x, y]: [f64; 2], (sin, cos): (f64, f64)| [x * cos - y * sin, x * sin + y * cos];
    let area = |&angle: &(f64, f64)| {
        let sample = || places.iter().step_by(1 + places.len() / 2000).map(|&place| turned(place, angle));
        let [width, height] = [0, 1].map(|axis| range(sample().map(|place| place[axis]))).map(|(low, high)| high - low);
        (width < height, OrderedFloat(width * height))
    };
    let best = (0..180).map(|degrees| f64::from(degrees).to_radians().sin_cos()).min_by_key(area).unwrap_or((0.0, 1.0));
    places.iter_mut().for_each(|place| *place = turned(*place, best));
}

/// Weights as distances: the lighter of both ways, none negative, and at most about 1 a step.
struct Distances<'a> {
    problem: &'a Problem,
    least: f64,
    span: f64,
    /// The edges of a graph, or the steps of a tour of a matrix.
    links: Vec<(usize, usize, f64)>,
    /// The graph of the links, unless the problem is a matrix.
    graph: Option<Problem>,
}

impl<'a> Distances<'a> {
    fn new(problem: &'a Problem, tour: &[usize]) -> Self {
        let is_matrix = matches!(problem.weights.form, Form::Matrix(_));
        // A stand-in for no edge would dwarf the rest, so a sample's heaviest few count as no more than the others.
        let mut sample = Vec::new();
        for node in (0..problem.size() as u32).step_by(1 + problem.weights.listed_arcs() / 100_000) {
            problem.weights.for_each_arc(node, |_, weight| sample.push(weight));
        }
        sample.sort_unstable_by(f64::total_cmp);
        let quantile = |share: f64| sample.get((share * sample.len() as f64) as usize).copied().unwrap_or(1.0);
        let least = quantile(0.0).min(0.0);
        let span = (if is_matrix { 3.0 } else { 10.0 } * (quantile(0.75) - least)).max(f64::MIN_POSITIVE);
        let mut distances = Self { problem, least, span, links: Vec::new(), graph: None };
        let pairs: Vec<(usize, usize)> = if is_matrix { steps(tour, true).collect() } else { edges(problem) };
        distances.links = pairs.into_iter().filter_map(|(a, b)| Some((a, b, distances.between(a, b)?))).collect();
        distances.graph = Problem::from_weighted_edges(problem.size(), &distances.links).ok().filter(|_| !is_matrix);
        distances
    }

    fn between(&self, a: usize, b: usize) -> Option<f64> {
        let both_ways = [self.problem.weight(a, b), self.problem.weight(b, a)].into_iter().flatten();
        Some(((both_ways.reduce(f64::min)? - self.least) / self.span).clamp(1e-6, 1.0))
    }

    /// What cannot be reached lies as far as the farthest that can.
    fn from(&self, pivot: usize) -> Vec<f32> {
        let mut row = vec![f64::NAN; self.problem.size()];
        match &self.graph {
            Some(graph) => {
                Dijkstra::new(graph.size()).run(&graph.weights, &[pivot as u32], f64::MAX, |node, distance, _| {
                    row[node as usize] = distance;
                    true
                })
            }
            None => (0..).zip(&mut row).for_each(|(node, cell)| *cell = self.between(pivot, node).unwrap_or(f64::NAN)),
        }
        let farthest = row.iter().copied().fold(1e-6, f64::max);
        row.into_iter().map(|distance| distance.min(farthest) as f32).collect()
    }
}

/// The pairs of a graph's nodes that an edge or an arc joins, each once. Other problems have none.
pub fn edges(problem: &Problem) -> Vec<(usize, usize)> {
    let (Form::Edges(graph, _) | Form::Unweighted(graph)) = &problem.weights.form else { return Vec::new() };
    graph.arcs().filter(|&(a, b)| a < b || !graph.has(b, a)).map(|(a, b)| (a as usize, b as usize)).collect()
}
