//! The legs between the stops of a network, as a problem that the search can take.
//!
//! | stops | legs |
//! |---|---|
//! | few for the network's size | all, by a search from each stop |
//! | up to some thousands | those to near stops; any other is estimated by a chain of these |
//! | more | those to near stops alone, as a sparse graph |

use super::embedding;
use crate::control::{Budget, Interrupt, lanes};
use crate::error::Result;
use crate::problem::Network;
use crate::problem::dijkstra::{Arcs, Dijkstra};
use crate::problem::metric::Metric;
use crate::problem::square::mirrored_pairs;
use crate::problem::{Form, NONE, Problem, Weights};

/// The most stops whose legs are kept in a matrix.
const MAX_MATRIX_STOPS: usize = 5000;
/// What a search takes for each node, arc and matrix cell, in nominal seconds.
const NODE_SECONDS: f64 = 70e-9;
const ARC_SECONDS: f64 = 4e-9;
const CELL_SECONDS: f64 = 1.5e-9;
/// The share of a timed budget that a matrix may take, and the nominal seconds that it may add to any other.
const MATRIX_SHARE: f64 = 0.3;
const UNTIMED_SECONDS: f64 = 5.0;
/// The nearest stops to which each gets a leg.
const NEAR_STOPS: usize = 24;
/// The nearest stops on either side of a gap that are linked across it, since a tour may cross it more than once.
const BRIDGE_STOPS: usize = 4;

/// A leg and its length.
type Leg = (u32, u32, f64);

/// The problem on the stops, and whether its weights are exactly the network's.
pub fn among_stops(network: &Network, budget: &Budget) -> Result<(Problem, bool)> {
    let Network { roads, stops, .. } = network;
    let seconds = if budget.is_timed() { MATRIX_SHARE * budget.left() } else { UNTIMED_SECONDS };
    let is_affordable = |roads: &Weights| {
        let arc_seconds = if let Form::Matrix(_) = roads.form { CELL_SECONDS } else { ARC_SECONDS };
        let each = NODE_SECONDS * roads.size as f64 + arc_seconds * roads.listed_arcs() as f64;
        stops.len() <= NEAR_STOPS || (stops.len() <= MAX_MATRIX_STOPS && stops.len() as f64 * each <= seconds)
    };
    if is_affordable(roads) {
        if let Some(cells) = all_legs(roads, stops, budget.interrupt) {
            return Ok((Problem::of_matrix(stops.len(), cells)?, true));
        }
    } else if let Some(mut legs) = near_legs(network, budget.interrupt) {
        legs.extend(legs_across_gaps(network, &graph_of(network, &legs)?));
        let (graph, all) = (graph_of(network, &legs)?, Vec::from_iter(0..stops.len() as u32));
        let chains = is_affordable(&graph.weights).then(|| all_legs(&graph.weights, &all, budget.interrupt)).flatten();
        return Ok((chains.map_or(Ok(graph), |cells| Problem::of_matrix(stops.len(), cells))?, false));
    }
    // The time is up. Even so the stops need a fair order, or measuring each leg would search the whole network.
    let places = embedding::places(roads, f64::MAX);
    let places: Vec<[f64; 2]> = stops.iter().map(|&stop| places[stop as usize]).collect();
    Ok((Problem::from_points(&places, Metric::Euclidean)?, false))
}

/// For each node its place among `stops`, if it has one.
fn stop_numbers(roads: &Weights, stops: &[u32]) -> Vec<u32> {
    let mut numbers = vec![NONE; roads.size];
    (0..).zip(stops).for_each(|(number, &stop)| numbers[stop as usize] = number);
    numbers
}

/// The matrix of all legs, unless interrupted.
fn all_legs(roads: &Weights, stops: &[u32], interrupt: Interrupt) -> Option<Vec<f64>> {
    let (numbers, mut cells) = (stop_numbers(roads, stops), vec![f64::INFINITY; stops.len() * stops.len()]);
    let rows = cells.chunks_mut(stops.len()).enumerate();
    let done = lanes::map_with(&mut lanes::workers(|| Dijkstra::new(roads.size)), rows, |search, (from, row)| {
        // Without directions, the legs to later stops are those from them.
        let wanted = if roads.directed { stops.len() } else { from + 1 };
        let (row, mut left) = (&mut row[..wanted], wanted);
        (!interrupt.is_due()).then(|| {
            search.run(roads, &[stops[from]], f64::MAX, |node, distance, _| {
                if let Some(cell) = row.get_mut(numbers[node as usize] as usize) {
                    (*cell, left) = (distance, left - 1);
                }
                left > 0
            });
        })
    });
    done.into_iter().collect::<Option<()>>()?;
    if !roads.directed {
        mirrored_pairs(stops.len()).for_each(|(lower, upper)| cells[upper] = cells[lower]);
    }
    Some(cells)
}

/// The legs from each stop to the nearest others, unless interrupted.
fn near_legs(network: &Network, interrupt: Interrupt) -> Option<Vec<Leg>> {
    let Network { roads, stops, .. } = network;
    let (numbers, searches) = (stop_numbers(roads, stops), &mut lanes::workers(|| Dijkstra::new(roads.size)));
    let lists = lanes::map_with(searches, 0..stops.len() as u32, |search, from| {
        (!interrupt.is_due()).then(|| {
            let mut legs = Vec::with_capacity(NEAR_STOPS);
            search.run(roads, &[stops[from as usize]], f64::MAX, |node, distance, _| {
                let to = numbers[node as usize];
                legs.extend((to != NONE && to != from).then_some((from, to, distance)));
                legs.len() < NEAR_STOPS
            });
            legs
        })
    });
    Some(lists.into_iter().collect::<Option<Vec<_>>>()?.concat())
}

/// Estimates of the legs that `near` lacks between stops whose Voronoi cells touch. They tie clusters together.
fn legs_across_gaps(network: &Network, near: &Problem) -> Vec<Leg> {
    let Network { roads, stops, ranks, .. } = network;
    let (mut owners, mut search) = (stop_numbers(roads, stops), Dijkstra::new(roads.size));
    search.run(roads, stops, f64::MAX, |node, _, before| {
        if before != NONE {
            owners[node as usize] = owners[before as usize];
        }
        true
    });
    let mut gaps = rustc_hash::FxHashMap::default();
    // In a matrix all cells touch, so only the lightest arc out of each node counts.
    for tail in (0..roads.size as u32).filter(|&tail| owners[tail as usize] != NONE) {
        let (from, mut lightest) = (owners[tail as usize], (f64::INFINITY, NONE));
        roads.for_each_arc(tail, |head, weight| {
            let (to, length) = (owners[head as usize], search.distance(tail) + weight + search.distance(head));
            let is_gap =
                || ranks[from as usize] <= ranks[to as usize] && near.weight(from as usize, to as usize).is_none();
            if length < lightest.0 && from != to && is_gap() {
                lightest = (length, to);
            }
        });
        if lightest.1 != NONE {
            let known = gaps.entry((from, lightest.1)).or_insert(lightest.0);
            *known = lightest.0.min(*known);
        }
    }
    let around = |stop: u32| {
        let mut list = vec![(stop, 0.0)];
        near.weights.for_each_arc(stop, |other, length| {
            list.extend((ranks[other as usize] == ranks[stop as usize]).then_some((other, length)));
        });
        list.sort_by(|a, b| a.1.total_cmp(&b.1));
        list.truncate(BRIDGE_STOPS);
        list
    };
    let mut legs = Vec::new();
    for ((from, to), length) in gaps {
        let ends = around(to);
        for (a, before) in around(from) {
            let new = ends.iter().filter(|&&(b, _)| near.weight(a as usize, b as usize).is_none());
            legs.extend(new.map(|&(b, after)| (a, b, before + length + after)));
        }
    }
    legs
}

fn graph_of(network: &Network, legs: &[Leg]) -> Result<Problem> {
    let (pairs, lengths): (Vec<_>, Vec<_>) = legs.iter().map(|&(from, to, length)| ((from, to), length)).unzip();
    Problem::of_weighted_graph(network.stops.len(), &pairs, &lengths, network.roads.directed)
}
