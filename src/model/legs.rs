//! The legs between the stops of a network, as a problem that the search can take.
//!
//! | stops | legs |
//! |---|---|
//! | few for the network's size | all, by a search from each stop |
//! | up to some thousands | those to near stops; any other is estimated by a chain of these |
//! | more | those to near stops alone, as a sparse graph |

use super::voronoi::{Voronoi, stop_numbers};
use crate::control::{Budget, Interrupt, lanes};
use crate::error::Result;
use crate::problem::dijkstra::{Arcs, Dijkstra};
use crate::problem::square::mirrored_pairs;
use crate::problem::{Form, NONE, Network, Problem, Weights};

/// The most stops whose legs are kept in a matrix.
const MAX_MATRIX_STOPS: usize = 5000;
/// What a search takes for each node, arc and matrix cell, in nominal seconds.
const NODE_SECONDS: f64 = 70e-9;
const ARC_SECONDS: f64 = 4e-9;
const CELL_SECONDS: f64 = 1.5e-9;
/// The share of a timed budget that a matrix may take, and the nominal seconds that it may add to any other.
const MATRIX_SHARE: f64 = 0.3;
const UNTIMED_SECONDS: f64 = 5.0;
/// The nearest stops to which each gets a leg: as many as the budget has these seconds for each node, within limits.
const NEAR_STOPS: [usize; 2] = [5, 24];
const NEAR_STOP_SECONDS: f64 = 2e-6;
/// A tour may cross a gap more than once, so for each so many near stops, one on either side is linked across it.
const STOPS_PER_BRIDGE: usize = 6;

/// A leg and its length.
type Leg = (u32, u32, f64);

/// The problem on the stops with all its legs, if the budget pays for that.
pub fn measured(network: &Network, budget: &Budget) -> Result<Option<Problem>> {
    complete(&network.roads, &network.stops, budget)
}

/// The same from the legs to near stops, unless interrupted, and from those that are `wanted`.
pub fn estimated(
    network: &Network,
    cells: &Voronoi,
    wanted: impl Iterator<Item = (usize, usize)>,
    budget: &Budget,
) -> Result<Problem> {
    let affordable =
        if budget.is_timed() { budget.left() / (NEAR_STOP_SECONDS * network.roads.size as f64) } else { f64::MAX };
    let count = (affordable as usize).clamp(NEAR_STOPS[0], NEAR_STOPS[1]);
    // Making a graph of them takes longer than finding them, and cannot be interrupted.
    let near = near_legs(network, count, budget.portion(budget.left() / 3.0).interrupt).unwrap_or_default();
    let across = if near.is_empty() {
        Vec::new()
    } else {
        legs_across_gaps(network, cells, &near, count.div_ceil(STOPS_PER_BRIDGE))
    };
    let is_near = |a: usize, b: usize| near.get(a).is_some_and(|legs| legs.iter().any(|leg| leg.1 as usize == b));
    let wanted =
        wanted.filter(|&(a, b)| !is_near(a, b)).filter_map(|(a, b)| Some((a as u32, b as u32, network.leg(a, b)?)));
    let legs = near.iter().flatten().copied().chain(across).chain(wanted);
    let (pairs, lengths): (Vec<_>, Vec<_>) = legs.map(|(from, to, length)| ((from, to), length)).unzip();
    let graph = Problem::of_weighted_graph(network.stops.len(), &pairs, &lengths, network.roads.directed)?;
    let chains = complete(&graph.weights, &Vec::from_iter(0..graph.size() as u32), budget)?;
    Ok(chains.unwrap_or(graph))
}

fn complete(roads: &Weights, stops: &[u32], budget: &Budget) -> Result<Option<Problem>> {
    let seconds = if budget.is_timed() { MATRIX_SHARE * budget.left() } else { UNTIMED_SECONDS };
    let arc_seconds = if let Form::Matrix(_) = roads.form { CELL_SECONDS } else { ARC_SECONDS };
    let each = NODE_SECONDS * roads.size as f64 + arc_seconds * roads.listed_arcs() as f64;
    let is_affordable =
        stops.len() <= NEAR_STOPS[1] || (stops.len() <= MAX_MATRIX_STOPS && stops.len() as f64 * each <= seconds);
    let cells = is_affordable.then(|| all_legs(roads, stops, budget.interrupt)).flatten();
    cells.map(|cells| Problem::of_matrix(stops.len(), cells)).transpose()
}

/// The matrix of all legs, unless interrupted.
fn all_legs(roads: &Weights, stops: &[u32], interrupt: Interrupt) -> Option<Vec<f64>> {
    let (numbers, mut cells) = (stop_numbers(roads.size, stops), vec![f64::INFINITY; stops.len() * stops.len()]);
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

/// The legs from each stop to the `count` nearest others, the shortest first, unless interrupted.
fn near_legs(network: &Network, count: usize, interrupt: Interrupt) -> Option<Vec<Vec<Leg>>> {
    let Network { roads, stops, forward, .. } = network;
    let (numbers, searches) = (stop_numbers(roads.size, stops), &mut lanes::workers(|| Dijkstra::new(roads.size)));
    let lists = lanes::map_with(searches, 0..stops.len() as u32, |search, from| {
        (!interrupt.is_due()).then(|| {
            let mut legs = Vec::with_capacity(count);
            search.run(forward, &[stops[from as usize]], f64::MAX, |node, distance, _| {
                let to = numbers[node as usize];
                legs.extend((to != NONE && to != from).then_some((from, to, distance)));
                legs.len() < count
            });
            legs
        })
    });
    lists.into_iter().collect()
}

/// Estimates of the legs that `near` lacks between stops whose cells touch. They tie clusters together.
fn legs_across_gaps(network: &Network, cells: &Voronoi, near: &[Vec<Leg>], bridges: usize) -> Vec<Leg> {
    let Network { roads, ranks, .. } = network;
    let lists = |a: u32, b: u32| near[a as usize].iter().any(|leg| leg.1 == b);
    let is_new = |a: u32, b: u32| !lists(a, b) && (roads.directed || !lists(b, a));
    let mut gaps = rustc_hash::FxHashMap::default();
    // In a matrix all cells touch, so only the lightest arc out of each node counts.
    for tail in (0..roads.size as u32).filter(|&tail| cells.owner(tail) != NONE) {
        let (from, mut lightest) = (cells.owner(tail), (f64::INFINITY, NONE));
        roads.for_each_arc(tail, |head, weight| {
            let (to, length) = (cells.owner(head), cells.across((tail, head), weight));
            if length < lightest.0 && from != to && ranks[from as usize] <= ranks[to as usize] && is_new(from, to) {
                lightest = (length, to);
            }
        });
        if lightest.1 != NONE {
            let known = gaps.entry((from, lightest.1)).or_insert(lightest.0);
            *known = lightest.0.min(*known);
        }
    }
    let around = |stop: u32| {
        let others = near[stop as usize].iter().filter(move |leg| ranks[leg.1 as usize] == ranks[stop as usize]);
        std::iter::once((stop, 0.0)).chain(others.map(|&(_, other, length)| (other, length))).take(bridges)
    };
    let mut legs = Vec::new();
    for ((from, to), length) in gaps {
        for (a, before) in around(from) {
            legs.extend(around(to).filter(|&(b, _)| is_new(a, b)).map(|(b, after)| (a, b, before + length + after)));
        }
    }
    legs
}
