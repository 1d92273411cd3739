//! The sets of cities from which regions are made.

use ordered_float::OrderedFloat;
use rand::Rng;

use crate::circuit::Circuit;
use crate::control::{Interrupt, Random, lanes, random_for};
use crate::model::instance::Instance;
use crate::model::neighbours::Neighbours;
use crate::tsp::tuning::Tuning;

/// `count` cells of equal size that share out all cities. Cells that follow each other lie close together.
pub fn cells(instance: &Instance, count: usize, random: &mut Random, interrupt: Interrupt) -> Vec<Vec<u32>> {
    let mut keyed: Vec<(f32, u32)> = (0..instance.size() as u32).map(|city| (0.0, city)).collect();
    split(instance, &mut keyed, count, random.random(), interrupt)
}

/// Cuts across a random long direction, again and again.
fn split(
    instance: &Instance,
    cities: &mut [(f32, u32)],
    count: usize,
    seed: u64,
    interrupt: Interrupt,
) -> Vec<Vec<u32>> {
    if count == 1 || interrupt.is_due() {
        let mut cell: Vec<u32> = cities.iter().map(|&(_, city)| city).collect();
        if count == 1 {
            cell.sort_unstable();
        }
        return vec![cell];
    }
    let mut random = random_for(seed, 0);
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let minus = |a: [f64; 3], b: [f64; 3]| [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    let (mut origin, mut direction) = ([0.0; 3], [0.0; 3]);
    for _ in 0..Tuning::DIRECTION_SAMPLES {
        let [from, to] = [(); 2].map(|()| instance.place(cities[random.random_range(0..cities.len())].1));
        if dot(minus(to, from), minus(to, from)) > dot(direction, direction) {
            (origin, direction) = (from, minus(to, from));
        }
    }
    cities.iter_mut().for_each(|(key, city)| *key = dot(minus(instance.place(*city), origin), direction) as f32);
    let middle = cities.len() * (count / 2) / count;
    cities.select_nth_unstable_by_key(middle, |&(key, _)| OrderedFloat(key));
    let ((low, high), seeds): (_, [u64; 2]) = (cities.split_at_mut(middle), random.random());
    let (mut cells, rest) = lanes::join(
        || split(instance, low, count / 2, seeds[0], interrupt),
        || split(instance, high, count - count / 2, seeds[1], interrupt),
    );
    cells.extend(rest);
    cells
}

/// About `size` cities: the ends of the tour's longest edges, and then their neighbours.
pub fn around_longest_edges(instance: &Instance, neighbours: &Neighbours, tour: &Circuit, size: usize) -> Vec<u32> {
    let mut edges: Vec<(f32, u32)> = tour.arcs().map(|(a, b)| (instance.weight(a, b) as f32, a)).collect();
    let longest = (size / Tuning::CITIES_PER_LONG_EDGE).clamp(4, edges.len() - 1);
    edges.select_nth_unstable_by_key(longest, |&(weight, _)| OrderedFloat(-weight));
    let ends = edges[..longest].iter().flat_map(|&(_, a)| [a, tour.successor(a)]);
    around(ends.chain(instance.hub()), neighbours, tour, size)
}

/// About `size` cities: `seeds`, and then their neighbours.
pub fn around(seeds: impl Iterator<Item = u32>, neighbours: &Neighbours, tour: &Circuit, size: usize) -> Vec<u32> {
    let mut is_taken = vec![false; tour.size() as usize];
    let mut take = |city: &u32| !std::mem::replace(&mut is_taken[*city as usize], true);
    let mut cell: Vec<u32> = seeds.filter(&mut take).collect();
    let mut next = 0;
    while next < cell.len() && cell.len() < size {
        let city = cell[next];
        cell.extend(neighbours.of(city).chain([tour.successor(city)]).filter(&mut take));
        next += 1;
    }
    cell
}

/// Each cell, ascending, with those of these cities that no other has: the ones that are done and lie within `overlap`
/// steps to a neighbour, so that no seam is left unsearched; and the next on the tour, so that the edges which leave
/// the cell can change, however long they are.
pub fn widened(
    cells: &[&[u32]],
    tour: &Circuit,
    neighbours: &Neighbours,
    is_done: &[bool],
    overlap: usize,
) -> Vec<Vec<u32>> {
    let mut is_taken = vec![false; tour.size() as usize];
    cells.iter().copied().flatten().for_each(|&city| is_taken[city as usize] = true);
    let mut take = |city: &u32| !std::mem::replace(&mut is_taken[*city as usize], true);
    let region = |cell: &&[u32]| {
        let (mut cities, mut rim) = (cell.to_vec(), 0);
        for _ in 0..overlap {
            for index in std::mem::replace(&mut rim, cities.len())..cities.len() {
                cities.extend(neighbours.of(cities[index]).filter(|&city| is_done[city as usize]).filter(&mut take));
            }
        }
        for index in 0..cities.len() {
            cities
                .extend([tour.predecessor(cities[index]), tour.successor(cities[index])].into_iter().filter(&mut take));
        }
        cities.sort();
        cities
    };
    cells.iter().map(region).collect()
}
