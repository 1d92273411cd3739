//! Each reduction and exact stage by itself, against brute force on graphs that are built to trigger it.

use rand::Rng;
use rand::seq::SliceRandom;

use super::small::Small;
use super::*;
use crate::control::{Interrupt, Random};

static NEVER: AtomicBool = AtomicBool::new(false);

fn budget() -> Budget<'static> {
    Budget::new(Interrupt::new(None, [&NEVER; 2]), 10.0)
}

fn has_circuit(instance: &ForcedGraph) -> bool {
    fn extend(instance: &ForcedGraph, path: &mut Vec<u32>, seen: u64) -> bool {
        let head = path[path.len() - 1];
        if path.len() == instance.size() {
            return is_circuit(instance, path);
        }
        instance.graph.neighbours(head).iter().filter(|&&next| seen >> next & 1 == 0).any(|&next| {
            path.push(next);
            extend(instance, path, seen | 1 << next) || path.pop().is_none()
        })
    }
    extend(instance, &mut vec![0], 1)
}

fn is_circuit(instance: &ForcedGraph, order: &[u32]) -> bool {
    let steps: Vec<Edge> = order.iter().copied().zip(order.iter().copied().cycle().skip(1)).collect();
    let is_taken = |(a, b): Edge| steps.contains(&(a, b)) || (!instance.directed && steps.contains(&(b, a)));
    steps.iter().all(|&(a, b)| instance.graph.has(a, b))
        && order.len() == instance.size()
        && (0..order.len() as u32).all(|vertex| order.contains(&vertex))
        && instance.forced_edges().all(is_taken)
}

/// The graph with its vertices shuffled and a few edges fixed, as the reductions leave it, unless they settle it.
fn contracted(size: u32, edges: &[Edge], directed: bool, random: &mut Random) -> Option<ForcedGraph<'static>> {
    let mut names: Vec<u32> = (0..size).collect();
    names.shuffle(random);
    let graph = Graph::new(names.len(), edges.iter().map(|&(a, b)| (names[a as usize], names[b as usize])), directed);
    let fixed: Vec<Edge> = graph.links(directed).filter(|_| random.random_ratio(1, 40)).collect();
    let forced = fixed_paths(graph.size(), &fixed, directed).ok()?;
    let contraction =
        Contraction::new(&ForcedGraph { graph: Cow::Owned(graph), directed, forced }, budget().interrupt).ok()?;
    let is_open = contraction.forced_circuit().is_none()
        && connectivity::check(&contraction.instance, budget().interrupt).is_ok();
    is_open.then_some(contraction.instance)
}

fn random_edges(vertices: &[u32], chance: f64, random: &mut Random) -> Vec<Edge> {
    let pairs = vertices.iter().flat_map(|&a| vertices.iter().map(move |&b| (a, b)));
    pairs.filter(|(a, b)| a != b && random.random_bool(chance)).collect()
}

/// Holds the answers to brute force, and wants enough of either kind. `answer` gives none if the case is not for it.
fn agrees(cases: u64, answer: impl Fn(&mut Random) -> Option<(ForcedGraph<'static>, Result<Found, Halt>)>) {
    let mut counts = [0; 2];
    for case in 0..cases {
        let Some((instance, found)) = answer(&mut random_for(case, 0)) else { continue };
        match &found {
            Ok(Found::Circuit(order)) => assert!(is_circuit(&instance, order), "case {case}"),
            Err(Halt::Refuted(_)) => assert!(!has_circuit(&instance), "case {case}: a false none"),
            _ => panic!("case {case}: {found:?}"),
        }
        counts[usize::from(found.is_ok())] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 50), "{counts:?}");
}

const SEARCH: Solver = Solver { method: Strategy::Auto, seed: 1, depth: 0, easy_rounds: 0 };

#[test]
fn cuts_of_two_vertices() {
    agrees(6000, |random| {
        let mut size = random.random_range(5..8);
        let mut edges = random_edges(&Vec::from_iter(0..size), 0.4, random);
        for _ in 0..random.random_range(1..4) {
            let (cut, added) = ([(); 2].map(|()| random.random_range(0..size)), random.random_range(3..6));
            edges.extend(random_edges(&Vec::from_iter((size..size + added).chain(cut)), 0.4, random));
            size += added;
        }
        let instance = contracted(size, &edges, false, random)?;
        let found = SEARCH.solve_parts(&instance, vertex_cuts::split(&instance, &mut budget())?, &mut budget());
        Some((instance, found))
    });
}

#[test]
fn collapsed_gadgets() {
    agrees(3000, |random| {
        // Generalized Petersen graphs, of which the one with five spokes has no circuit. Some vertices become triangles.
        let spokes = random.random_range(3..8).max(5);
        let around = |i: u32| [(i, (i + 1) % spokes), (i, spokes + i), (spokes + i, spokes + (i + 2) % spokes)];
        let (mut size, mut edges): (u32, Vec<Edge>) = (2 * spokes, (0..spokes).flat_map(around).collect());
        for _ in 0..random.random_range(1..6) {
            let vertex = random.random_range(0..size);
            let ends = edges.iter_mut().flat_map(|(a, b)| [a, b]).filter(|end| **end == vertex);
            ends.zip([size, size + 1]).for_each(|(end, corner)| *end = corner);
            edges.extend([(vertex, size), (size, size + 1), (size + 1, vertex)]);
            size += 2;
        }
        edges.extend(random_edges(&Vec::from_iter(0..size), 0.002, random));
        let instance = contracted(size, &edges, false, random)?;
        let gadgets = Gadgets::find(&instance, &mut budget())?;
        let found = SEARCH.solve_collapsed(&instance, &Collapsed::new(&gadgets)?, &mut budget());
        Some((instance, found))
    });
}

/// In each gadget, two inner vertices have no neighbours but the three outer ones.
fn of_gadgets(directed: bool, random: &mut Random) -> Option<ForcedGraph<'static>> {
    let count = random.random_range(3..6);
    let outer: Vec<u32> = (0..5 * count).filter(|vertex| vertex % 5 < 3).collect();
    let mut edges = random_edges(&outer, if directed { 0.6 } else { 0.2 } / f64::from(count), random);
    for first in (0..5 * count).step_by(5) {
        let inside = random_edges(&Vec::from_iter(first..first + 5), if directed { 0.85 } else { 0.75 }, random);
        edges.extend(inside.into_iter().filter(|(a, b)| (a % 5 < 3) != (b % 5 < 3)));
    }
    contracted(5 * count, &edges, directed, random)
}

#[test]
fn gadgets_collapsed_to_forced_edges() {
    agrees(12_000, |random| {
        let instance = of_gadgets(false, random)?;
        let gadgets = Gadgets::find(&instance, &mut budget())?;
        let smaller = Collapsed::new(&gadgets)?;
        let [a, b] = [0, 1].map(|vertex| gadgets.node_of(smaller.original(vertex)));
        let found = SEARCH.solve_collapsed(&instance, &smaller, &mut budget());
        // The first node is a plain gadget, and two vertices stand for it only if it has two sides.
        (a == b).then(|| (instance.clone(), found))
    });
}

#[test]
fn tables_of_pieces() {
    agrees(3000, |random| {
        // Between two sides of unequal size there are many paths and no circuit, but for the few edges within one.
        let (size, cut) = (random.random_range(9..12), random.random_range(4..6));
        let mut edges = random_edges(&Vec::from_iter(0..size), 0.6, random);
        edges.retain(|&(a, b)| (a < cut) != (b < cut) || random.random_ratio(1, 12));
        let instance = contracted(size, &edges, false, random)?;
        let verdict = narrow::Narrow::new(&instance, random.clone()).advance(&mut budget())?;
        Some((instance.clone(), verdict.map(Found::Circuit).map_err(Halt::Refuted)))
    });
}

#[test]
fn turns_through_gadgets() {
    agrees(6000, |random| {
        let instance = of_gadgets(random.random(), random)?;
        let undirected = instance.undirected();
        let gadgets = Gadgets::find(&undirected, &mut budget())?;
        let verdict = Turns::new(&instance, &gadgets, random.clone())?.advance(&mut budget())?;
        Some((instance.clone(), verdict.map(Found::Circuit).map_err(Halt::Refuted)))
    });
}

/// For each state of a gadget, the two states that may follow, and how many copies further on those lie.
type Successors = Vec<[(u32, u32); 2]>;

/// Whether a circuit takes one of the two states of each gadget, and comes back in another copy.
fn has_circuit_in_parts(successors: &Successors, copies: u32, path: &mut Vec<u32>, shift: u32) -> bool {
    successors[path[path.len() - 1] as usize].iter().any(|&(next, step)| {
        if 2 * path.len() == successors.len() {
            return next == path[0] && !(shift + step).is_multiple_of(copies);
        }
        path.iter().all(|state| state / 2 != next / 2) && {
            path.push(next);
            has_circuit_in_parts(successors, copies, path, shift + step) || path.pop().is_none()
        }
    })
}

#[test]
fn passages_and_their_copies() {
    let mut counts = [0; 4];
    for case in 0..1500 {
        let random = &mut random_for(case, 0);
        let (gadgets, copies) = (random.random_range(3..5), random.random_range(2..4));
        let mut targets = [(); 2].map(|()| Vec::from_iter(0..2 * gadgets));
        targets.iter_mut().for_each(|targets| targets.shuffle(random));
        let mut successors_of =
            |state: usize| [0, 1].map(|door| (targets[door][state], random.random_range(0..copies)));
        let successors: Successors = (0..2 * gadgets as usize).map(&mut successors_of).collect();
        // A gadget is a path of three vertices, and a state is one of the ways along it.
        let (part, mut arcs) = (3 * gadgets, Vec::new());
        let entry = |state: u32, copy: u32| copy % copies * part + 3 * (state / 2) + 2 * (state % 2);
        for (state, copy) in (0..2 * gadgets).flat_map(|state| (0..copies).map(move |copy| (state, copy))) {
            let (exit, middle) = (entry(state ^ 1, copy), entry(state & !1, copy) + 1);
            arcs.extend([(entry(state, copy), middle), (middle, exit)]);
            arcs.extend(successors[state as usize].map(|(next, step)| (exit, entry(next, copy + step))));
        }
        let size = (part * copies) as usize;
        let graph = Cow::Owned(Graph::new(size, arcs.into_iter(), true));
        let instance = ForcedGraph { graph, directed: true, forced: fixed_paths(size, &[], true).unwrap() };
        if connectivity::check(&instance, budget().interrupt).is_err() {
            continue;
        }
        let undirected = instance.undirected();
        let Some(gadgets) = Gadgets::find(&undirected, &mut budget()) else { continue };
        let Some(turns) = Turns::new(&instance, &gadgets, random.clone()) else { continue };

        let is_found = |verdict: Option<verdict::Verdict>| {
            verdict.and_then(Result::ok).inspect(|order| assert!(is_circuit(&instance, order), "case {case}")).is_some()
        };
        let has_any = has_circuit(&instance);
        assert_eq!(is_found(turns.clone().advance(&mut budget())), has_any, "case {case}");
        counts[usize::from(has_any)] += 1;
        // Classes cannot tell two doors apart that lead to copies of one state.
        let has_twins = successors.iter().any(|[a, b]| a.0 == b.0);
        if !has_twins && (0..2).any(|first| has_circuit_in_parts(&successors, copies, &mut vec![first], 0)) {
            let class = |port: u32| (port, port % part + port / size as u32 * size as u32);
            let mut alike = turns.alike(&Vec::from_iter((0..2 * size as u32).map(class)));
            assert!(is_found(alike.advance(&mut budget())), "case {case}");
            counts[2] += 1;
            let mut quotients = Quotients::new(&turns, random.clone());
            counts[3] += usize::from(is_found(budget().spend(0.05, |budget| quotients.advance(budget))));
        }
    }
    assert!(counts.iter().all(|&count| count >= 50), "{counts:?}");
}

#[test]
fn small_graphs_on_bit_sets() {
    for case in 0..20_000 {
        let random = &mut random_for(case, 0);
        let (size, directed) = (random.random_range(3..10), random.random());
        let edges = random_edges(&Vec::from_iter(0..size), if directed { 0.45 } else { 0.28 }, random);
        let mut small = Small::new(size as usize, directed);
        edges.iter().for_each(|&(a, b)| small.add(a as usize, b as usize));
        let graph = Cow::Owned(Graph::new(size as usize, edges.into_iter(), directed));
        let instance = ForcedGraph { graph, directed, forced: fixed_paths(size as usize, &[], directed).unwrap() };
        assert_eq!(small.has_circuit(), Some(has_circuit(&instance)), "case {case}");
    }
}

#[test]
fn meshes_are_joined() {
    // Squares, triangles, and hexagons on a torus; and squares with each street both ways.
    for (kind, directed) in [(0, false), (1, false), (2, false), (0, true)] {
        let at = |x: u32, y: u32| (x < 40 && y < 40 || kind == 2).then_some(x % 40 * 40 + y % 40);
        let from = |v: u32| {
            let (x, y) = (v / 40, v % 40);
            let others = [
                at(x + 1, y),
                at(x, y + 1).filter(|_| kind < 2 || (x + y) % 2 == 0),
                at(x + 1, y + 1).filter(|_| kind == 1),
            ];
            others
                .into_iter()
                .flatten()
                .flat_map(move |other| [(v, other), (other, v)].map(|(a, b)| (a * 677 % 1600, b * 677 % 1600)))
        };
        let graph = Cow::Owned(Graph::new(1600, (0..1600).flat_map(from), true));
        let instance = ForcedGraph { graph, directed, forced: fixed_paths(1600, &[], directed).unwrap() };
        // With fewer ways to join, a few cycles may be left for the other stages.
        if directed {
            let found = search(&instance.graph, directed, &[], Strategy::Auto, 1, &mut budget());
            assert!(matches!(found, Ok(Found::Circuit(order)) if is_circuit(&instance, &order)), "kind {kind}");
            continue;
        }
        let (ports, cover) =
            (instance.ports(budget().interrupt).unwrap(), cover::find(&instance, budget().interrupt).unwrap());
        let verdict = mesh::Mesh::new(&instance, &ports, &cover, random_for(1, 0)).unwrap().advance(&mut budget());
        assert!(verdict.is_some_and(|order| is_circuit(&instance, &order.unwrap())), "kind {kind}, {directed}");
    }
}

#[test]
fn an_interrupted_reduction_proves_nothing() {
    let (raised, size) = (AtomicBool::new(true), 20_000);
    // The last vertex hangs on by one edge, which shows only at the end of the search for a cut vertex.
    let graph = Graph::new(size as usize + 1, (0..size).map(|v| (v, (v + 1) % size)).chain([(size - 1, size)]), false);
    let solve = |budget: &mut Budget| search(&graph, false, &[], Strategy::Auto, 1, budget);
    assert!(solve(&mut budget()).is_err());
    assert!(matches!(solve(&mut Budget::new(Interrupt::new(None, [&raised; 2]), 1.0)), Ok(Found::Suspects(_))));
}
