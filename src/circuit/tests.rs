//! The engine against the paper's worked example, and against a plain `Vec`.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

fn shuffled(size: u32, rng: &mut Pcg64Mcg) -> Vec<u32> {
    let mut order: Vec<u32> = (0..size).collect();
    order.shuffle(rng);
    order
}

fn edge_set(edges: impl Iterator<Item = Edge>, directed: bool) -> BTreeSet<Edge> {
    edges.map(|(a, b)| if directed || a < b { (a, b) } else { (b, a) }).collect()
}

fn assert_same_cycle(circuit: &Circuit, model: &[u32], directed: bool) {
    let steps = (0..model.len()).map(|i| (model[i], model[(i + 1) % model.len()]));
    assert_eq!(edge_set(circuit.arcs(), directed), edge_set(steps, directed));
    assert_eq!(*circuit, Circuit::new(circuit.order().to_vec()));
}

fn spelled(abbreviation: &Abbreviation, base: &Circuit, first: u32) -> Vec<u32> {
    std::iter::successors(Some(first), |&vertex| Some(abbreviation.successor(base, vertex)))
        .take(base.size() as usize)
        .collect()
}

#[test]
fn the_papers_worked_example() {
    let base = Circuit::new((0..15).collect());
    let mut a = Abbreviation::new(&base);
    let from_one = |a: &Abbreviation| spelled(a, &base, 0).iter().map(|v| v + 1).collect::<Vec<_>>();
    a.three_cycle(&base, [0, 3, 6]);
    assert_eq!(from_one(&a), [1, 5, 6, 7, 2, 3, 4, 8, 9, 10, 11, 12, 13, 14, 15]);
    a.rotate(&base, 6, 8);
    assert_eq!(from_one(&a), [1, 5, 6, 7, 9, 8, 4, 3, 2, 10, 11, 12, 13, 14, 15]);
    a.three_cycle(&base, [5, 1, 13]);
    assert_eq!(from_one(&a), [1, 5, 6, 10, 11, 12, 13, 14, 7, 9, 8, 4, 3, 2, 15]);
    a.transpose_pair(&base, [4, 12], [5, 1]);
    assert_eq!(from_one(&a), [1, 5, 14, 7, 9, 8, 4, 3, 2, 10, 11, 12, 13, 6, 15]);
}

/// The cycle that results from giving each `a` the old successor of its `b`, if it is one cycle.
fn permuted(model: &[u32], pairs: &[Edge]) -> Option<Vec<u32>> {
    let after = |v| model[(model.iter().position(|&u| u == v).unwrap() + 1) % model.len()];
    let next = |v| after(pairs.iter().find(|pair| pair.0 == v).map_or(v, |pair| pair.1));
    let cycle: Vec<u32> =
        std::iter::successors(Some(model[0]), |&v| Some(next(v)).filter(|&v| v != model[0])).collect();
    (cycle.len() == model.len()).then_some(cycle)
}

#[test]
fn moves_and_admissibility_follow_the_model() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    for case in 0..400 {
        let (size, directed) = (rng.random_range(4..30), case % 2 == 0);
        let mut model = shuffled(size, &mut rng);
        let mut base = Circuit::new(model.clone());
        let mut abbreviation = Abbreviation::new(&base);
        for _ in 0..40 {
            let [a, b, c, d] = shuffled(size, &mut rng)[..4].try_into().unwrap();
            match rng.random_range(0..4) {
                0 if !directed => {
                    let mut places = [a, b].map(|v| model.iter().position(|&u| u == v).unwrap());
                    places.sort();
                    model[places[0] + 1..=places[1]].reverse();
                    abbreviation.rotate(&base, a, b);
                }
                1 => {
                    let result = permuted(&model, &[(a, b), (b, c), (c, a)]);
                    assert_eq!(abbreviation.is_clockwise(&base, [a, b, c]), result.is_some());
                    if let Some(result) = result {
                        model = result;
                        abbreviation.three_cycle(&base, [a, b, c]);
                    }
                }
                2 => {
                    let result = permuted(&model, &[(a, c), (c, a), (b, d), (d, b)]);
                    assert_eq!(abbreviation.chords_cross(&base, [a, c], [b, d]), result.is_some());
                    if let Some(result) = result {
                        model = result;
                        abbreviation.transpose_pair(&base, [a, c], [b, d]);
                    }
                }
                _ if case % 4 < 2 => {
                    abbreviation.fold(&mut base, &mut FoldSpace::default());
                    assert_same_cycle(&base, &model, directed);
                    model = base.order().to_vec();
                }
                _ => {}
            }
            assert_eq!(spelled(&abbreviation, &base, model[0]), model);
            assert_eq!(abbreviation.predecessor(&base, model[1]), model[0]);
        }
    }
}

#[test]
fn a_trial_follows_the_model() {
    let mut rng = Pcg64Mcg::seed_from_u64(2);
    for case in 0..2000 {
        let (size, directed, forward) = (rng.random_range(5..30), case % 2 == 0, case % 4 < 2);
        let mut model = shuffled(size, &mut rng);
        let mut base = Circuit::new(model.clone());
        model.rotate_left(rng.random_range(0..size as usize));
        if !forward {
            model.reverse();
        }
        let mut trial = Trial::default();
        assert_eq!(trial.open(&base, model[0], forward), model[size as usize - 1]);
        for _ in 0..rng.random_range(0..8) {
            let (before, depth) = (model.clone(), trial.depth());
            let to = rng.random_range(2..size - 1);
            let back = rng.random_range(1..to);
            match if directed { 0 } else { rng.random_range(0..3) } {
                0 => {
                    trial.apply(Step::ThreeCycle { to, back });
                    model[..=to as usize].rotate_left(back as usize + 1);
                }
                1 => {
                    trial.apply(Step::Rotation { to });
                    model[..to as usize].reverse();
                }
                _ => {
                    trial.apply(Step::RotatedThreeCycle { to, back });
                    model[..back as usize].reverse();
                    model[back as usize..=to as usize].reverse();
                }
            }
            if rng.random_ratio(1, 4) {
                trial.take_back(depth);
                model = before;
            }
            for (place, &vertex) in (0..).zip(&model) {
                assert_eq!((trial.place(&base, vertex), trial.vertex_at(&base, place)), (place, vertex));
            }
            let in_base = base.contains((model[1], model[2]), false);
            assert_eq!(trial.across_base_edge(&base, model[1], 2), in_base.then_some(model[2]));
        }
        trial.fold(&mut base, &mut FoldSpace::default());
        if !forward {
            model.reverse();
        }
        assert_same_cycle(&base, &model, directed);
    }
}

#[test]
fn cycles_are_counted_joined_and_folded() {
    let mut rng = Pcg64Mcg::seed_from_u64(3);
    for case in 0..2000 {
        let (size, directed) = (rng.random_range(6..30), case % 2 == 0);
        let mut base = Circuit::new(shuffled(size, &mut rng));
        // A cover by cycles, which shares stretches with the base. Arcs can make a cycle of two.
        let least = if directed { 2 } else { 3 };
        let mut order = base.order().to_vec();
        order[..rng.random_range(0..size as usize)].shuffle(&mut rng);
        order.rotate_left(rng.random_range(0..size as usize));
        let (mut arcs, mut rest, mut count) = (Vec::new(), &order[..], 0);
        while !rest.is_empty() {
            let len = rng.random_range(least..=rest.len());
            let (cycle, others) = rest.split_at(if rest.len() - len < least { rest.len() } else { len });
            arcs.extend((0..cycle.len()).map(|i| (cycle[i], cycle[(i + 1) % cycle.len()])));
            (rest, count) = (others, count + 1);
        }
        let (old, mut new) = (edge_set(base.arcs(), directed), edge_set(arcs.into_iter(), directed));
        let removed: Vec<Edge> = old.difference(&new).copied().collect();
        let added: Vec<Edge> = new.difference(&old).copied().collect();
        let mut cycles = Cycles::default();
        cycles.rewire(&base, &removed, &added, directed);
        assert_eq!(cycles.count(), count);
        while cycles.count() > 1 {
            assert_eq!(cycles.sizes().map(|(_, size)| size).sum::<u32>(), size);
            let small = cycles.smallest();
            let a = base.vertex(cycles.runs_of(small).next().unwrap()[rng.random_range(0..2)]);
            let b = *shuffled(size, &mut rng).iter().find(|&&v| cycles.cycle_of(base.ordinal(v)) != small).unwrap();
            let side = if directed { 0 } else { rng.random_range(0..2) };
            let join = Transposition {
                first: (a, cycles.neighbours(&base, a)[1]),
                second: (cycles.neighbours(&base, b)[side], b),
            };
            assert!(edge_set([join.first, join.second].into_iter(), directed).iter().all(|edge| new.remove(edge)));
            new.extend(edge_set(join.added().into_iter(), directed));
            cycles.join(&base, join);
        }
        cycles.fold(&mut base, &mut FoldSpace::default());
        assert_eq!(edge_set(base.arcs(), directed), new);
    }
}

#[test]
fn splices_agree_with_lists() {
    use super::splices::{Move, OFF_ROUTE, Splices};

    let (rng, stops) = (&mut Pcg64Mcg::seed_from_u64(1), 90);
    let mut splices = Splices::new(stops, 2);
    // Each list starts with its depot.
    let mut model = [0, 1].map(|route| vec![splices.ends(route)[0]]);
    for step in 0..20_000 {
        let (before, route, stop) = (model.clone(), rng.random_range(0..2), rng.random_range(0..stops));
        let mut cuts = [(); 3].map(|()| rng.random_range(0..model[route].len()));
        cuts.sort_unstable();
        // At first all stops go to one place, which uses up the gap between two ordinals.
        let ([a, b, c], list) = (if step < 1000 { [0; 3] } else { cuts }, &mut model[route]);
        let change = match if step < 1000 { 0 } else { rng.random_range(0..6) } {
            0 | 1 if splices.route(stop) == OFF_ROUTE => {
                list.insert(b + 1, stop);
                Move::Insert { after: list[b], stop }
            }
            2 if b > 0 => Move::Remove(list.remove(b)),
            3 if a < b && b < c => {
                list[a + 1..=c].rotate_left(b - a);
                Move::ThreeCycle([a, b, c].map(|cut| before[route][cut]))
            }
            4 if a < c => {
                list[a + 1..=c].reverse();
                Move::Rotation([a, c].map(|cut| before[route][cut]))
            }
            5 => {
                let cuts = [0, 1].map(|route| rng.random_range(0..before[route].len()));
                model = [0, 1].map(|own| [&before[own][..=cuts[own]], &before[1 - own][cuts[1 - own] + 1..]].concat());
                Move::Transposition([0, 1].map(|route| before[route][cuts[route]]))
            }
            _ => continue,
        };
        let inverse = splices.apply(change);
        if step >= 1000 && rng.random_bool(0.3) {
            splices.apply(inverse);
            model = before;
        }
        for (route, list) in (0..).zip(&model) {
            assert_eq!(Vec::from_iter(splices.stops(route)), list[1..]);
            for pair in list.windows(2) {
                assert!(splices.ordinal(pair[0]) < splices.ordinal(pair[1]));
                assert_eq!((splices.predecessor(pair[1]), splices.route(pair[1])), (pair[0], route));
            }
        }
    }
}
