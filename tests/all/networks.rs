//! Roads: sparse graphs, travel times, revisits and stops.

use hamtour::{Length, Metric, Options, Problem, Status, solve, solve_with_progress};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::{Folder, assert_says, length, read};

type Arcs = Vec<(usize, usize, f64)>;

const STREETS: &str = "from,to,km\nDepot,Cross,2\nCross,Mill,3\nCross,\"Quay, north\",4\nMill,Farm,1\nDepot,Mill,9\n";

fn floyd_warshall(size: usize, arcs: &Arcs) -> Vec<Vec<f64>> {
    let mut ways: Vec<Vec<f64>> =
        (0..size).map(|a| (0..size).map(|b| if a == b { 0.0 } else { f64::INFINITY }).collect()).collect();
    arcs.iter().for_each(|&(a, b, weight)| ways[a][b] = ways[a][b].min(weight));
    for (via, a, b) in (0..size.pow(3)).map(|index| (index / size / size, index / size % size, index % size)) {
        ways[a][b] = ways[a][b].min(ways[a][via] + ways[via][b]);
    }
    ways
}

/// The shortest way from `at` through all of `left`, and on to `home` if there is one.
fn shortest(ways: &[Vec<f64>], at: usize, left: &[usize], home: Option<usize>) -> f64 {
    let through = |&next: &usize| {
        let rest: Vec<usize> = left.iter().copied().filter(|&other| other != next).collect();
        ways[at][next] + shortest(ways, next, &rest, home)
    };
    left.iter().map(through).reduce(f64::min).unwrap_or(home.map_or(0.0, |home| ways[at][home]))
}

/// A grid of streets that are a little slower one way than the other.
fn grid(side: usize, rng: &mut Pcg64Mcg) -> Arcs {
    let streets =
        (0..side * side).flat_map(|a| [(a % side > 0).then(|| (a, a - 1)), (a >= side).then(|| (a, a - side))]);
    let both_ways = |(a, b)| {
        let time = rng.random_range(50..150);
        [(a, b), (b, a)].map(|(from, to)| (from, to, f64::from(time + rng.random_range(0..20))))
    };
    streets.flatten().flat_map(both_ways).collect()
}

#[test]
fn revisits_agree_with_brute_force() {
    let mut refuted = 0;
    for case in 0..1500 {
        let rng = &mut Pcg64Mcg::seed_from_u64(case);
        let (size, open) = (rng.random_range(1..12), case % 3 == 0);
        let mut arcs: Arcs = (0..rng.random_range(size..4 * size))
            .map(|_| (rng.random_range(0..size), rng.random_range(0..size), f64::from(rng.random_range(0..20))))
            .collect();
        if case % 2 == 0 {
            arcs = arcs.iter().flat_map(|&(a, b, weight)| [(a, b, weight), (b, a, weight)]).collect();
        }
        let roads = if case % 2 == 0 {
            Problem::from_weighted_edges(size, &arcs)
        } else {
            Problem::from_weighted_arcs(size, &arcs)
        };
        let mut roads = roads.unwrap();
        if case % 5 == 0 {
            let row = |a: usize| (0..size).map(|b| roads.weight(a, b).unwrap_or(f64::INFINITY)).collect::<Vec<_>>();
            roads = Problem::from_matrix(&(0..size).map(row).collect::<Vec<_>>()).unwrap();
        }
        let stops: Vec<usize> = (0..size).filter(|&node| node == 0 || rng.random_bool(0.6)).take(6).collect();
        let problem = roads.clone().with_stops(&stops).unwrap();
        let solution = solve(&problem, &Options::new().threads(1).first(0).open(open)).unwrap();
        let optimum = shortest(&floyd_warshall(size, &arcs), 0, &stops[1..], (!open).then_some(0));
        if optimum.is_infinite() {
            assert_eq!(solution.status, Status::None, "case {case}");
            refuted += 1;
            continue;
        }
        assert_eq!((solution.status, solution.length), (Status::Optimal, Some(Length::Real(optimum))), "case {case}");
        let walk = problem.walk(&solution.tour.unwrap(), open).unwrap();
        assert_eq!(walk.windows(2).map(|pair| roads.weight(pair[0], pair[1]).unwrap()).sum::<f64>(), optimum);
        assert!(walk[0] == 0 && (open || walk.last() == Some(&0)) && stops.iter().all(|stop| walk.contains(stop)));
    }
    assert!((200..1000).contains(&refuted), "{refuted}");
}

#[test]
fn many_stops_are_ordered_well_without_measuring_all_legs() {
    let (rng, side) = (&mut Pcg64Mcg::seed_from_u64(1), 300);
    let roads = Problem::from_weighted_arcs(side * side, &grid(side, rng)).unwrap();
    let mut nodes: Vec<usize> = (0..side * side).collect();
    nodes.shuffle(rng);
    for count in [900, 5500] {
        let options = Options::new().iterations(15 * count as u64).bound(true);
        let solution = solve(&roads.clone().with_stops(&nodes[..count]).unwrap(), &options).unwrap();
        // Beardwood, Halton and Hammersley's law, with the constant of a grid whose streets take at most 110 on average.
        let expected = 0.89 * 110.0 * (count as f64).sqrt() * side as f64;
        assert!(solution.length.unwrap().as_f64() < expected, "{:?} of {expected}", solution.length);
        assert_eq!((solution.status, solution.lower_bound), (Status::Tour, None));
        assert_says(solution.warnings[0].cause(), "no lower bound");
    }
}

#[test]
fn the_command_gives_the_walk_and_reads_it_back() {
    let folder = Folder::with(&[]);
    folder.write("streets.csv", STREETS);
    folder.write("stops.txt", "# Monday\nFarm\n\"Quay, north\"\nFarm\n");
    let ran = folder.run("solve streets.csv --json");
    assert_eq!((ran.code, ran.json()["status"].as_str()), (1, Some("none")));
    assert_says(&ran.err, "give --revisit");
    assert_eq!(folder.run("solve streets.csv --revisit --json").json()["length"], 20);

    let answer = folder.run("solve streets.csv --stops stops.txt --json -o route.csv").json();
    assert_eq!(answer["labels"], serde_json::json!(["Farm", "Quay, north"]));
    assert_eq!(
        answer["walk_labels"],
        serde_json::json!(["Farm", "Mill", "Cross", "Quay, north", "Cross", "Mill", "Farm"])
    );
    let rows = "position,node,name,leg,total\n1,5,Farm,1,1\n,3,Mill,3,4\n,2,Cross,4,8\n2,4,\"Quay, north\",4,12\n,2,Cross,3,15\n,3,Mill,1,16\n";
    assert_eq!(folder.read("route.csv"), rows);
    for output in ["route.csv", "route.xlsx", "route.json", "route.tour"] {
        assert_eq!(folder.run(&format!("solve streets.csv --stops stops.txt -o {output}")).code, 0);
        assert_eq!(
            folder.run(&format!("compare streets.csv {output} --stops stops.txt --json")).json()[0]["length"],
            16
        );
    }
    let answer = folder.run("solve streets.csv --stops stops.txt --first Depot --open --json").json();
    assert_eq!((&answer["length"], &answer["labels"][0]), (&14.into(), &"Depot".into()));
}

#[test]
fn what_stands_in_the_way_of_a_walk_is_named() {
    let folder = Folder::with(&[]);
    folder.write("trap.csv", "from,to,km\nA,B,1\nB,A,1\nB,Trap,1\n");
    folder.write("source.csv", "from,to,km\nA,B,1\nB,A,1\nWell,B,1\n");
    folder.write("refund.csv", "from,to,km\nA,B,1\nB,C,-2\nC,A,-3\n");
    folder.write("stops.txt", "A\nNowhere\n");
    assert_says(&folder.run("solve trap.csv --directed --revisit").out, "node \"Trap\" cannot be left again");
    assert_says(&folder.run("solve source.csv --directed --revisit").out, "node \"Well\" cannot be reached");
    assert_eq!(folder.run("solve trap.csv --directed --revisit --open --json").json()["length"], 2);
    assert_says(&folder.run("solve refund.csv --revisit").err, "negative weight");
    assert_says(
        &folder.run("solve trap.csv --stops stops.txt").err,
        "stops.txt:2: no node has the name or number \"Nowhere\"",
    );
    assert_eq!(folder.run("solve trap.csv --stops stops.txt -o stops.txt").code, 2);
}

#[test]
fn a_sparse_graph_gets_about_the_tour_of_its_points_and_reports_it() {
    let (rng, size) = (&mut Pcg64Mcg::seed_from_u64(2), 1500);
    let points: Vec<[f64; 2]> = (0..size).map(|_| rng.random()).collect();
    let (points, options) =
        (Problem::from_points(&points, Metric::Euclidean).unwrap(), Options::new().iterations(15_000));
    let good = solve(&points, &options).unwrap();
    let mut pairs: Vec<_> =
        good.tour.iter().flatten().copied().zip(good.tour.iter().flatten().copied().cycle().skip(1)).collect();
    for a in 0..size {
        let mut others: Vec<usize> = (0..size).collect();
        others.select_nth_unstable_by(7, |&b, &c| points.weight(a, b).partial_cmp(&points.weight(a, c)).unwrap());
        pairs.extend(others[..7].iter().map(|&b| (a, b)));
    }
    let edges: Arcs = pairs.into_iter().map(|(a, b)| (a, b, points.weight(a, b).unwrap())).collect();
    let mut reported = Vec::new();
    let graph = Problem::from_weighted_edges(size, &edges).unwrap();
    let found = solve_with_progress(&graph, &options, |progress| reported.push(progress.length.as_f64())).unwrap();
    let (found, good) = (found.length.unwrap().as_f64(), good.length.unwrap().as_f64());
    assert!(found < 1.01 * good && reported[0] < 1.2 * good, "{found}, {}, {good}", reported[0]);
    assert!((reported[reported.len() - 1] / found - 1.0).abs() < 1e-6);
}

#[test]
fn travel_times_get_a_tour_close_to_the_directed_bound() {
    let side = 14;
    let times = floyd_warshall(side * side, &grid(side, &mut Pcg64Mcg::seed_from_u64(3)));
    let every_third = |row: &Vec<f64>| row.iter().copied().step_by(3).collect::<Vec<_>>();
    let problem = Problem::from_matrix(&times.iter().step_by(3).map(every_third).collect::<Vec<_>>()).unwrap();
    for options in [Options::new(), Options::new().first(3).last(40)] {
        let solution = solve(&problem, &options.iterations(20_000).bound(true)).unwrap();
        let (length, bound) = (solution.length.unwrap().as_f64(), solution.lower_bound.unwrap().as_f64());
        assert!(bound <= length && length < 1.02 * bound, "{length}, {bound}");
    }
}

#[test]
fn points_that_a_file_calls_asymmetric_report_true_lengths() {
    let nodes: String = (1..=40).map(|node| format!("{node} {} {}\n", node * 37 % 101, node * node % 89)).collect();
    for fixed in ["", "FIXED_EDGES_SECTION\n1 2\n-1\n"] {
        let file =
            format!("TYPE : ATSP\nDIMENSION : 40\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n{nodes}{fixed}EOF\n");
        let (problem, options) = (read(&file).unwrap(), Options::new().first(5).last(9));
        let mut reported = 0.0;
        solve_with_progress(&problem, &options, |progress| reported = progress.length.as_f64()).unwrap();
        assert_eq!(reported, length(&problem, &options));
    }
}

#[test]
fn legs_through_hubs_agree_with_floyd_and_warshall() {
    let (rng, size) = (&mut Pcg64Mcg::seed_from_u64(3), 60usize);
    for case in 0..30 {
        let mut arc = || {
            let ends = [rng.random_range(0..size), rng.random_range(0..size).pow(3) / size.pow(2)];
            let side = rng.random_range(0..2);
            (ends[side], ends[1 - side], f64::from(rng.random_range(0..[2, 100][case % 2])))
        };
        let arcs: Arcs = (0..100 + 20 * case).map(|_| arc()).filter(|(a, b, _)| a != b).collect();
        let roads = Problem::from_weighted_arcs(size, &arcs).unwrap().with_revisits().unwrap();
        for (a, ways) in floyd_warshall(size, &arcs).into_iter().enumerate() {
            let legs = Vec::from_iter((0..size).map(|b| roads.weight(a, b).unwrap_or(f64::INFINITY)));
            assert_eq!(legs, ways, "case {case}, from {a}");
        }
    }
}

#[test]
fn a_large_tree_with_hubs_is_walked_twice_and_no_more() {
    let (rng, size) = (&mut Pcg64Mcg::seed_from_u64(4), 12_000);
    let edges: Arcs =
        (1..size).map(|b| (rng.random_range(0..b.min(10)), b, rng.random_range(1..1000).into())).collect();
    let tree = Problem::from_weighted_edges(size, &edges).unwrap().with_revisits().unwrap();
    let twice = Length::Whole(2 * edges.iter().map(|edge| edge.2 as i64).sum::<i64>());
    for options in [Options::new().iterations(1000), Options::new().time(std::time::Duration::ZERO)] {
        assert_eq!(solve(&tree, &options).unwrap().length, Some(twice));
    }
}

#[test]
fn a_complete_list_of_arcs_gets_the_tour_of_its_matrix() {
    let (rng, size) = (&mut Pcg64Mcg::seed_from_u64(5), 113);
    let places: Vec<[f64; 2]> = (0..size).map(|_| rng.random()).collect();
    let mut time =
        |[x, y]: [f64; 2], [u, v]: [f64; 2]| ((x - u).hypot(y - v) * rng.random_range(900.0..1100.0)).round();
    let rows: Vec<Vec<f64>> = places.iter().map(|&a| places.iter().map(|&b| time(a, b)).collect()).collect();
    let arcs: Arcs = (0..size * size).map(|cell| (cell / size, cell % size, rows[cell / size][cell % size])).collect();
    let tour = |problem: Problem| solve(&problem, &Options::new().iterations(300)).unwrap().tour;
    assert_eq!(tour(Problem::from_weighted_arcs(size, &arcs).unwrap()), tour(Problem::from_matrix(&rows).unwrap()));
}
