//! Seeded random problems against brute force. These live here to turn the exact method off and
//! to shrink the regions, so that small cases run what large ones do.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{Kind, Length, Method, Metric, Options, Problem, Status, solve};

/// The length of the shortest tour, by trying every order that has all its edges.
fn brute_force(problem: &Problem, options: &Options) -> Option<f64> {
    struct Search<'a> {
        problem: &'a Problem,
        last: Option<usize>,
        open: bool,
        /// For each node, those that a step leads to.
        heads: Vec<Vec<usize>>,
    }
    impl Search<'_> {
        fn best(&self, tour: &mut Vec<usize>, seen: u128) -> Option<f64> {
            let end = tour[tour.len() - 1];
            if tour.len() == self.problem.size() {
                let can_end = self.last.is_none_or(|last| end == last);
                return can_end.then(|| self.problem.measure(tour, self.open).ok()).flatten().map(Length::as_f64);
            }
            let mut lengths = self.heads[end].iter().filter(|&&head| seen >> head & 1 == 0).filter_map(|&head| {
                tour.push(head);
                let length = self.best(tour, seen | 1 << head);
                tour.pop();
                length
            });
            if self.problem.is_weighted() { lengths.reduce(f64::min) } else { lengths.next() }
        }
    }
    let (nodes, open) = (0..problem.size(), options.open || options.last.is_some());
    let heads_of = |tail: usize| nodes.clone().filter(|&head| problem.weight(tail, head).is_some()).collect();
    let search = Search { problem, last: options.last, open, heads: nodes.clone().map(heads_of).collect() };
    let firsts = options.first.or((!open).then_some(0)).map_or(nodes.clone(), |first| first..first + 1);
    firsts.filter_map(|first| search.best(&mut vec![first], 1 << first)).reduce(f64::min)
}

fn random_pairs(size: usize, count: usize, rng: &mut Pcg64Mcg) -> Vec<(usize, usize)> {
    (0..count).map(|_| (rng.random_range(0..size), rng.random_range(0..size))).filter(|(a, b)| a != b).collect()
}

fn random_ends(size: usize, rng: &mut Pcg64Mcg) -> Options {
    let (options, first) = (Options::new().threads(1), rng.random_range(0..size));
    let last = (first + rng.random_range(1..size.max(2))) % size;
    match rng.random_range(0..8) {
        0 => options.open(true),
        1 => options.open(true).first(first),
        2 => options.last(last),
        3 => options.first(first).last(last),
        4 => options.first(first),
        _ => options,
    }
}

fn random_weighted(size: usize, kind: usize, rng: &mut Pcg64Mcg) -> Problem {
    let (directed, scale) = (kind % 2 == 1, [1.0, 1.0, 0.37e-9, 1e12][rng.random_range(0..4)]);
    let weight = |rng: &mut Pcg64Mcg| f64::from(rng.random_range(-20..100)) * scale;
    match kind % 8 {
        0 | 1 => {
            let points: Vec<[f64; 2]> =
                (0..size).map(|_| [(); 2].map(|()| f64::from(rng.random_range(-80..80)))).collect();
            let metric =
                [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev, Metric::Geographic][rng.random_range(0..4)];
            let copy_of = |node: usize| if directed && node % 5 == 4 { node - 3 } else { node };
            Problem::from_points(&(0..size).map(|node| points[copy_of(node)]).collect::<Vec<_>>(), metric)
        }
        2..6 => {
            let missing = if kind % 8 < 4 { 0.0 } else { 0.45 };
            let mut cell = || if rng.random_bool(missing) { f64::INFINITY } else { weight(rng) };
            let cells: Vec<Vec<f64>> = (0..size).map(|_| (0..size).map(|_| cell()).collect()).collect();
            let row = |a: usize| {
                (0..size).map(|b| if directed { cells[a][b] } else { cells[a.min(b)][a.max(b)] }).collect::<Vec<_>>()
            };
            Problem::from_matrix(&(0..size).map(row).collect::<Vec<_>>())
        }
        _ => {
            let count = size * (size as f64).ln().ceil() as usize * (2 + usize::from(directed));
            let edges: Vec<_> = random_pairs(size, count, rng).into_iter().map(|(a, b)| (a, b, weight(rng))).collect();
            if directed {
                Problem::from_weighted_arcs(size, &edges)
            } else {
                Problem::from_weighted_edges(size, &edges)
            }
        }
    }
    .unwrap()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()) + 1e-20
}

#[test]
fn tours_paths_and_bounds_agree_with_brute_force() {
    let mut without_tour = 0;
    for case in 0..1200 {
        let rng = &mut Pcg64Mcg::seed_from_u64(case as u64);
        let exact = case % 3 == 0;
        let size = if exact { rng.random_range(1..8) } else { 8 };
        let fixed = random_pairs(size, [0, 0, 1, 2, 4][rng.random_range(0..5)], rng);
        let problem = random_weighted(size, case, rng).with_fixed_edges(&fixed).unwrap();
        let options = Options { exact, ..random_ends(size, rng).iterations(3000).bound(true) };
        let solution = solve(&problem, &options).unwrap();
        let (optimum, length) = (brute_force(&problem, &options), solution.length.map(Length::as_f64));
        assert_eq!(solution.status == Status::None, optimum.is_none(), "case {case}: {solution:?}");
        without_tour += usize::from(optimum.is_none());
        let Some(optimum) = optimum else { continue };
        assert!(is_close(length.unwrap(), optimum), "case {case}: {length:?} is not {optimum}");
        let bound = solution.lower_bound.unwrap().as_f64();
        assert!(bound <= optimum || is_close(bound, optimum), "case {case}: the bound {bound} is above {optimum}");

        for method in
            [Method::LinKernighan, Method::Kleiman].into_iter().take(if problem.kind() == Kind::Tsp { 2 } else { 1 })
        {
            let solution = solve(&problem, &options.clone().method(method)).unwrap();
            let length = solution.length.unwrap().as_f64();
            assert!(is_close(length, optimum) || (length > optimum && solution.status == Status::Tour), "case {case}");
        }
    }
    assert!((200..400).contains(&without_tour), "{without_tour}");
}

/// Branch and cut from the first tour at hand, without the search and without dynamic programming.
fn proved_alone(problem: &Problem, options: &Options) -> crate::Solution {
    solve(problem, &Options { exact: false, searches: false, ..options.clone().prove(true) }).unwrap()
}

/// HAMTOUR_CASES sets their number.
#[test]
fn proofs_agree_with_dynamic_programming() {
    let cases: usize = std::env::var("HAMTOUR_CASES").map_or(1500, |cases| cases.parse().unwrap());
    let (mut too_large, mut without_tour) = (0, 0);
    for case in 0..cases {
        let rng = &mut Pcg64Mcg::seed_from_u64(case as u64);
        let size = rng.random_range(8..=14);
        let mut problem = random_weighted(size, case, rng);
        if case % 3 == 0 {
            // Few distinct weights tie, and make for fractional solutions.
            let (kinds, lift) = (rng.random_range(2..9), [0.0, 0.0, 1e9, 1e13][rng.random_range(0..4)]);
            let tied = |a: usize, b: usize| {
                problem.weight(a, b).map_or(f64::INFINITY, |weight| lift + (weight.to_bits() % 1009 % kinds) as f64)
            };
            let rows: Vec<Vec<f64>> = (0..size).map(|a| (0..size).map(|b| tied(a, b)).collect()).collect();
            problem = Problem::from_matrix(&rows).unwrap();
        }
        let problem =
            problem.with_fixed_edges(&random_pairs(size, [0, 0, 0, 1, 3][rng.random_range(0..5)], rng)).unwrap();
        let options = random_ends(size, rng);
        let (truth, found) = (solve(&problem, &options).unwrap(), proved_alone(&problem, &options));
        let Some(optimum) = truth.length else {
            assert_eq!(found.status, Status::None, "case {case}");
            without_tour += 1;
            continue;
        };
        let (length, bound) = (found.length.unwrap(), found.lower_bound.unwrap());
        let agrees =
            length == optimum || (matches!(length, Length::Real(_)) && is_close(length.as_f64(), optimum.as_f64()));
        assert!(agrees && found.status == truth.status, "case {case}: {found:?} is not {truth:?}");
        assert!(bound <= optimum || is_close(bound.as_f64(), optimum.as_f64()), "case {case}: {bound} > {optimum}");
        // Weights that had to be rounded leave both methods unsure, and a warning says so.
        assert_eq!(found.status == Status::Optimal, found.warnings.is_empty(), "case {case}: {found:?}");
        too_large += usize::from(found.status != Status::Optimal);
    }
    assert!(too_large * 50 < cases && without_tour * 5 < cases, "{too_large} and {without_tour} of {cases}");
}

#[test]
fn proofs_from_a_poor_tour_meet_the_search_on_any_number_of_threads() {
    for case in 0..64 {
        let rng = &mut Pcg64Mcg::seed_from_u64(case as u64);
        let size = rng.random_range(30..80);
        let (problem, options) = (random_weighted(size, case, rng), random_ends(size, rng));
        let proved = proved_alone(&problem, &options);
        let searched = solve(&problem, &Options { exact: false, ..options.clone().iterations(4000) }).unwrap();
        let (searched, bound) = (searched.length.unwrap(), proved.lower_bound.unwrap());
        assert!(bound <= searched || is_close(bound.as_f64(), searched.as_f64()), "case {case}: {bound} > {searched}");
        assert!((bound.as_f64() / proved.length.unwrap().as_f64() - 1.0).abs() < 1e-8, "case {case}: {proved:?}");
        assert_eq!(proved_alone(&problem, &options.threads(3)).tour, proved.tour, "case {case}");
    }
}

#[test]
fn tiny_regions_keep_every_constraint_and_shorten_the_tour() {
    for case in 0..48 {
        let (rng, size) = (&mut Pcg64Mcg::seed_from_u64(case as u64), 150);
        let free = random_weighted(size, case, rng);
        let options = random_ends(size, rng).iterations(4000);
        let planted = solve(&free, &options.clone().method(Method::LinKernighan)).unwrap().tour.unwrap();
        let fixed: Vec<_> =
            planted.windows(2).map(|pair| (pair[0], pair[1])).filter(|_| rng.random_ratio(1, 10)).collect();
        let problem = free.with_fixed_edges(&fixed).unwrap();
        let by_regions = |options: Options| {
            let mut reported = None;
            let options = Options { region_size: Some(20), ..options };
            let solution =
                crate::solve_with_progress(&problem, &options, |progress| reported = Some(progress.length)).unwrap();
            let length = solution.length.unwrap().as_f64();
            assert!(
                reported.is_none_or(|reported| (reported.as_f64() / length - 1.0).abs() < 1e-6),
                "case {case}: {reported:?}, {length}"
            );
            (solution.tour.unwrap(), length)
        };
        let (first, second) = (by_regions(options.clone()), by_regions(options.clone().seed(2)));
        // Random weights have no places, so that few neighbours share a region, and luck decides.
        let descended = by_regions(options.clone().method(Method::LinKernighan));
        assert!(first.1 <= descended.1 || problem.position(0).is_none(), "case {case}");
        assert_eq!(by_regions(options.clone().threads(3)), first, "case {case}");
        assert!(by_regions(options.start(first.0).start(second.0)).1 <= first.1.min(second.1), "case {case}");
    }
}

#[test]
fn circuits_and_refutations_agree_with_brute_force() {
    let mut outcomes = std::collections::BTreeMap::new();
    for case in 0..6000 {
        let rng = &mut Pcg64Mcg::seed_from_u64(case);
        let (size, directed) = (rng.random_range(1..=12), case % 2 == 1);
        let mut pairs = random_pairs(size, size * rng.random_range(1..4) * (1 + usize::from(directed)), rng);
        if case % 4 < 2 {
            // A few perfect matchings give graphs that no quick argument settles.
            pairs = matchings(if directed { 5 } else { 3 }, 0..size, rng);
        }
        let fixed = &pairs[..pairs.len().min([0, 0, 1, 3][rng.random_range(0..4)])];
        let problem = if directed { Problem::from_arcs(size, &pairs) } else { Problem::from_edges(size, &pairs) };
        let problem = problem.unwrap().with_fixed_edges(fixed).unwrap();
        let options = random_ends(size, rng);
        let truth = if brute_force(&problem, &options).is_some() { Status::Circuit } else { Status::None };
        let methods = [Method::Auto, Method::D, Method::Sat, Method::G, Method::GNoR, Method::GHeuristic];
        for method in methods
            .into_iter()
            .take(if directed { 3 } else { 6 })
            .filter(|&method| method != Method::Sat || cfg!(feature = "sat"))
        {
            let solution = solve(&problem, &options.clone().method(method)).unwrap();
            let may_give_up = !matches!(method, Method::Auto | Method::Sat);
            assert!(
                solution.status == truth || (may_give_up && solution.status == Status::Unknown),
                "case {case}, {method:?}: {solution:?}"
            );
            assert_eq!(solution.reason.is_some(), solution.status == Status::None);
            *outcomes.entry((method.name(), solution.status.name())).or_insert(0) += 1;
        }
    }
    assert!(outcomes[&("auto", "none")] > 1000, "{outcomes:?}");
    assert!(
        ["auto", "g", "g-no-r", "g-heuristic", "d"].iter().all(|&method| outcomes[&(method, "circuit")] > 800),
        "{outcomes:?}"
    );
}

/// Replaces one of `edges` by a chain of `ring` random cubic graphs, each opened at one edge.
fn ring_of_blocks(ring: usize, size: &mut usize, edges: &mut Vec<(usize, usize)>, rng: &mut Pcg64Mcg) {
    let (first, mut last) = edges.swap_remove(rng.random_range(0..edges.len()));
    for _ in 0..ring {
        let mut block = matchings(3, *size..*size + 2 * rng.random_range(2..5), rng);
        *size += block.len() * 2 / 3;
        let (entry, exit) = block.swap_remove(0);
        edges.extend(block.into_iter().chain([(last, entry)]));
        last = exit;
    }
    edges.push((last, first));
}

fn matchings(count: usize, nodes: std::ops::Range<usize>, rng: &mut Pcg64Mcg) -> Vec<(usize, usize)> {
    let mut nodes: Vec<usize> = nodes.collect();
    let matching = |_| {
        nodes.shuffle(rng);
        nodes.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>()
    };
    (0..count).flat_map(matching).collect()
}

/// Solves each of `graphs` and checks the answer. Returns how many had a circuit, and how many a reason with `words`.
fn outcomes(graphs: impl Iterator<Item = Problem>, words: &str) -> (usize, usize) {
    let (options, mut counts) = (Options::new().threads(1), (0, 0));
    for (case, graph) in graphs.enumerate() {
        let solution = solve(&graph, &options).unwrap();
        let truth = if brute_force(&graph, &options).is_some() { Status::Circuit } else { Status::None };
        assert_eq!(solution.status, truth, "case {case}");
        counts.0 += usize::from(truth == Status::Circuit);
        counts.1 += usize::from(solution.reason.is_some_and(|reason| reason.contains(words)));
    }
    counts
}

#[test]
fn graphs_that_two_edges_cut_agree_with_brute_force() {
    let graph = |case: u64| {
        let rng = &mut Pcg64Mcg::seed_from_u64(case);
        // Petersen's graph has no circuit, and only a search shows that.
        let petersen = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, 5 + i), (5 + i, 5 + (i + 2) % 5)]).collect();
        let (mut size, mut edges) = if case.is_multiple_of(4) { (10, petersen) } else { (8, matchings(3, 0..8, rng)) };
        for _ in 0..rng.random_range(1..3) {
            ring_of_blocks(rng.random_range(1..3), &mut size, &mut edges, rng);
        }
        let mut names: Vec<usize> = (0..size).collect();
        names.shuffle(rng);
        let edges: Vec<_> = edges.iter().map(|&(a, b)| (names[a], names[b])).collect();
        Problem::from_edges(size, &edges).unwrap().with_fixed_edges(&edges[..rng.random_range(0..3)]).unwrap()
    };
    let (circuits, refuted_parts) = outcomes((0..1500).map(graph), "pairs of edges cut off");
    assert!(circuits > 300 && refuted_parts > 50, "{circuits}, {refuted_parts}");
}

#[test]
fn digraphs_in_disguise_agree_with_brute_force() {
    let graph = |case: u64| {
        let rng = &mut Pcg64Mcg::seed_from_u64(case);
        let size = rng.random_range(4..10);
        // Each vertex is an entry, a middle and an exit. One graph in four has an edge that spoils the disguise.
        let mut edges: Vec<_> =
            (0..size).flat_map(|vertex| [0, 1].map(|step| (3 * vertex + step, 3 * vertex + step + 1))).collect();
        let mut heads: Vec<usize> = (0..size).collect();
        for _ in 0..2 + case % 2 {
            while (0..size).any(|tail| heads[tail] == tail || edges.contains(&(3 * tail + 2, 3 * heads[tail]))) {
                heads.shuffle(rng);
            }
            edges.extend((0..size).map(|tail| (3 * tail + 2, 3 * heads[tail])));
        }
        edges.extend(case.is_multiple_of(4).then_some((0, 3)));
        Problem::from_edges(3 * size, &edges).unwrap()
    };
    let (circuits, refuted_digraphs) = outcomes((0..1500).map(graph), "one way only");
    assert!(circuits > 500 && refuted_digraphs > 20, "{circuits}, {refuted_digraphs}");
}
