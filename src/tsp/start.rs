//! First tours. Each of them holds all fixed edges.

use rand::Rng;
use rand::seq::SliceRandom;

use super::task::{NO_LIMIT, Task};
use crate::circuit::Circuit;
use crate::control::{Interrupt, Random};
use crate::model::instance::Instance;
use crate::model::neighbours::Neighbours;
use crate::problem::paths::Paths;
use crate::tsp::tuning::Tuning;

/// An edge, after the key by which it is sorted.
type Keyed = (f32, u32, u32);

/// The cities in the order of their numbers, which is the Hilbert curve.
pub fn in_order(instance: &Instance) -> Circuit {
    Circuit::new(fixed_paths(instance).concatenated())
}

/// From each city to the nearest that is left, until interrupted. That looks at half of all pairs.
pub fn nearest_neighbour(instance: &Instance, interrupt: Interrupt) -> Circuit {
    chained(&fixed_paths(instance), instance, interrupt)
}

/// The same from each path's end to the nearest start.
fn chained(paths: &Paths, instance: &Instance, interrupt: Interrupt) -> Circuit {
    let mut order = Vec::with_capacity(instance.size());
    let mut starts: Vec<u32> = paths.starts().collect();
    // A hub is the last city, and comes first.
    let mut next = starts.len().checked_sub(1);
    while let Some(index) = next {
        order.extend(paths.walk(starts.remove(index)));
        let weight = |&(_, &start): &(usize, &u32)| instance.weight(order[order.len() - 1], start);
        next = starts.iter().enumerate().min_by_key(weight).map(|(index, _)| index).filter(|_| !interrupt.is_due());
    }
    order.extend(starts.into_iter().flat_map(|start| paths.walk(start)));
    Circuit::new(order)
}

/// A random cycle.
pub fn random(instance: &Instance, random: &mut Random) -> Circuit {
    let paths = fixed_paths(instance);
    let mut starts: Vec<u32> = paths.starts().collect();
    starts.shuffle(random);
    Circuit::new(starts.into_iter().flat_map(|start| paths.walk(start)).collect())
}

/// The greedy tour: the lightest edge that still fits, and so on.
pub fn greedy(instance: &Instance, neighbours: &Neighbours, interrupt: Interrupt) -> Circuit {
    complete(greedy_paths(instance, neighbours), instance, interrupt, || 1.0)
}

/// Paths of the lightest edges between neighbours.
pub fn greedy_paths(instance: &Instance, neighbours: &Neighbours) -> Paths {
    let mut paths = fixed_paths(instance);
    add_lightest(&mut paths, instance, near_edges(instance, neighbours));
    paths
}

/// The same by weights with random noise: different paths each time, for a population.
/// At a `noise` of 1, a city's first and last candidates just about change places.
pub fn noisy_paths(task: &Task, noise: f32, random: &mut Random) -> Paths {
    let mut edges = Vec::with_capacity(task.size() * Tuning::GREEDY_WIDTH);
    for a in 0..task.size() as u32 {
        let spread = noise * task.spread(a) / 256.0;
        let draws = random.random::<u64>().to_le_bytes();
        let noisy = |((b, weight), draw): ((u32, i64), u8)| (weight as f32 + spread * f32::from(draw), a, b);
        edges.extend(task.candidates(a, NO_LIMIT).take(Tuning::GREEDY_WIDTH).zip(draws).map(noisy));
    }
    let mut paths = fixed_paths(task.instance);
    add_lightest(&mut paths, task.instance, edges);
    paths
}

/// The same by α-nearness, with noise in proportion to the weight. That favours the long edges that a tour needs, which
/// neither light paths nor a descent often take.
pub fn alpha_paths(task: &Task, noise: f32, random: &mut Random) -> Paths {
    let mut edges = Vec::with_capacity(task.size() * Tuning::CANDIDATES);
    for (a, alphas) in (0..).zip(task.alphas) {
        let draws = random.random::<u64>().to_le_bytes().map(|draw| noise * f32::from(draw) / 256.0);
        let noisy =
            |((b, alpha), draw): ((u32, &f32), f32)| (alpha + draw * task.instance.weight(a, b).abs() as f32, a, b);
        edges.extend(task.neighbours.of(a).zip(alphas).zip(draws).map(noisy));
    }
    let mut paths = fixed_paths(task.instance);
    add_lightest(&mut paths, task.instance, edges);
    paths
}

/// A tour with as many edges of `model` as the fixed edges allow, the lightest first.
pub fn following(instance: &Instance, model: &Circuit, interrupt: Interrupt) -> Circuit {
    let mut paths = fixed_paths(instance);
    add_lightest(&mut paths, instance, model.arcs().map(|(a, b)| (instance.weight(a, b) as f32, a, b)).collect());
    complete(paths, instance, interrupt, || 1.0)
}

fn fixed_paths(instance: &Instance) -> Paths {
    let mut paths = Paths::new(instance.size(), instance.is_directed());
    for (a, b) in instance.fixed_edges() {
        paths.join(a, b);
    }
    paths
}

/// The edges to each city's first neighbours, each once.
fn near_edges(instance: &Instance, neighbours: &Neighbours) -> Vec<Keyed> {
    let first = |city: u32| neighbours.of(city).take(Tuning::GREEDY_WIDTH);
    let is_new = |a: u32, b: u32| instance.is_directed() || a < b || first(b).all(|other| other != a);
    let edges = (0..instance.size() as u32).flat_map(|a| first(a).filter(move |&b| is_new(a, b)).map(move |b| (a, b)));
    edges.map(|(a, b)| (instance.weight(a, b) as f32, a, b)).collect()
}

/// Adds those of `edges` that fit, by ascending key. The hub is left to close the last gap.
fn add_lightest(paths: &mut Paths, instance: &Instance, mut edges: Vec<Keyed>) {
    if let Some(hub) = instance.hub() {
        edges.retain(|&(_, a, b)| a != hub && b != hub);
    }
    // Two digits of what a key exceeds the least by are enough, and sort in two passes.
    let least = edges.iter().fold(f32::MAX, |least, edge| if edge.0 < least { edge.0 } else { least });
    radsort::sort_by_key(&mut edges, |edge| ((edge.0 - least).to_bits() >> 15) as u16);
    for (_, a, b) in edges {
        paths.join(a, b);
    }
}

/// Goes on greedily among the ends of the paths, until they are one or no edge joins them.
pub fn complete(
    mut paths: Paths,
    instance: &Instance,
    interrupt: Interrupt,
    mut noise: impl FnMut() -> f32,
) -> Circuit {
    let mut ends: Vec<u32> = (0..instance.size() as u32).collect();
    let mut count_before = usize::MAX;
    while 1 < paths.count() && paths.count() < count_before {
        // Where all cities have the same few neighbours, a pass over the matrix joins only those.
        if instance.is_matrix() && ends.len() > Tuning::FEW_ENDS && count_before - paths.count() < paths.count() / 8 {
            return chained(&paths, instance, interrupt);
        }
        count_before = paths.count();
        ends.retain(|&city| paths.is_end(city));
        let (among, count, mut edges) = (instance.sketch(&ends), ends.len() as u32, Vec::new());
        if ends.len() <= Tuning::FEW_ENDS {
            edges.extend((0..count).flat_map(|a| (0..count).map(move |b| (a, b))));
        } else if let Some(near) = Neighbours::nearest(&among, interrupt) {
            edges.extend((0..count).flat_map(|a| near.of(a).map(move |b| (a, b))));
        }
        let keyed = edges.into_iter().filter_map(|edge| {
            let (a, b) = (ends[edge.0 as usize], ends[edge.1 as usize]);
            let fits = a != b && paths.has_room(a, b) && paths.far_end(a) != b;
            fits.then(|| (among.weight(edge.0, edge.1) as f32 * noise(), a, b))
        });
        let keyed = keyed.collect();
        add_lightest(&mut paths, instance, keyed);
    }
    Circuit::new(paths.concatenated())
}
