//! The check of answers: against brute force, and word for word on worked examples.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::brute_force::{COMBINATIONS, Case, unit};
use super::metric::Metric;
use super::{Ends, Length, Limits, Problem};

/// Nodes one apart on a line.
fn line(size: usize) -> Problem {
    let row = |a: usize| Vec::from_iter((0..size).map(|b| a.abs_diff(b) as f64));
    Problem::from_matrix(&Vec::from_iter((0..size).map(row))).unwrap()
}

fn limited(problem: Problem, limits: Limits) -> Problem {
    problem.limited(limits, Ends::default()).unwrap()
}

fn fleet(vehicles: usize) -> Limits {
    Limits { vehicles: Some(vehicles), ..Limits::default() }
}

fn refusal(problem: &Problem, tour: &[usize], open: bool) -> String {
    problem.measure(tour, open).unwrap_err().to_string()
}

fn breaches(problem: &Problem, tour: &[usize]) -> Vec<String> {
    let plan = problem.plan(tour, false).unwrap();
    assert_eq!(plan.broken.map(|error| error.to_string()).as_ref(), plan.breaches.first());
    assert_eq!(problem.measure(tour, false).is_ok(), plan.breaches.is_empty());
    plan.breaches
}

#[test]
fn any_list_of_nodes_is_measured_or_refused_as_the_definition_says() {
    let (random, mut tours) = (&mut Pcg64Mcg::seed_from_u64(1), 0);
    for _ in 0..20_000 {
        let (size, directed, open) = (random.random_range(2..5), random.random(), random.random());
        let mut rows = vec![vec![0.0; size]; size];
        for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let [there, back] = [(); 2]
                .map(|()| if random.random_bool(0.9) { random.random_range(-5..20).into() } else { f64::INFINITY });
            (rows[a][b], rows[b][a]) = (there, if directed { back } else { there });
        }
        let is_symmetric = (0..size).all(|a| (0..a).all(|b| rows[a][b] == rows[b][a]));
        let fixed = Vec::from_iter((random.random() && rows[1][0].is_finite()).then_some((1, 0)));
        let problem = Problem::from_matrix(&rows).unwrap().with_fixed_edges(&fixed).unwrap();
        let count = if random.random_bool(0.8) { size } else { random.random_range(0..6) };
        let tour = Vec::from_iter((0..count).map(|_| random.random_range(0..=10 * size) / 10));

        let steps = Vec::from_iter((usize::from(open)..count).map(|at| (tour[(at + count - 1) % count], tour[at])));
        let is_used = |&(a, b): &(usize, usize)| steps.contains(&(a, b)) || (is_symmetric && steps.contains(&(b, a)));
        let is_tour = count == size && (0..size).all(|node| tour.contains(&node)) && fixed.iter().all(is_used);
        let length = is_tour.then(|| steps.iter().map(|&(a, b)| rows[a][b]).sum::<f64>()).filter(|sum| sum.is_finite());
        assert_eq!(problem.measure(&tour, open).ok(), length.map(|sum| Length::Whole(sum as i64)), "{tour:?} {rows:?}");
        tours += usize::from(length.is_some());
    }
    assert!((2000..10_000).contains(&tours), "{tours}");
}

#[test]
fn what_is_no_tour_is_told_why() {
    assert_eq!(refusal(&line(3), &[0, 1, 3], false), "there is no node with index 3");
    assert_eq!(refusal(&line(3), &[0, 1, 1], false), "node 2 is visited twice");
    assert_eq!(refusal(&line(3), &[0, 2], false), "node 2 is left out: the tour has 2 of 3 nodes");
    let fixed = line(4).with_fixed_edges(&[(0, 2)]).unwrap();
    assert_eq!(refusal(&fixed, &[0, 1, 2, 3], false), "the fixed edge from node 1 to node 3 is left out");
    let path = Problem::from_edges(3, &[(0, 1), (1, 2)]).unwrap();
    assert_eq!(refusal(&path, &[0, 1, 2], false), "there is no edge from node 3 to node 1");
    let edge = Problem::from_edges(2, &[(0, 1)]).unwrap();
    assert_eq!(refusal(&edge, &[0, 1], false), "a circuit cannot use its one edge twice");
    assert_eq!(edge.measure(&[0, 1], true), Ok(Length::Whole(1)));
    assert_eq!(line(2).measure(&[0, 1], false), Ok(Length::Whole(2)));
}

#[test]
fn small_legs_are_not_lost_beside_large_ones() {
    let arcs = [(0, 1, 0.25), (1, 2, 1e17), (2, 3, 0.5), (3, 4, -1e17)];
    let path = Problem::from_weighted_arcs(5, &arcs).unwrap();
    assert_eq!(path.measure(&[0, 1, 2, 3, 4], true), Ok(Length::Real(0.75)));
}

#[test]
fn a_route_in_a_network_is_spelled_out() {
    let star = Problem::from_weighted_edges(4, &[(0, 3, 1.0), (1, 3, 2.0), (2, 3, 4.0)]).unwrap();
    let stops = star.with_stops(&[0, 1, 2]).unwrap();
    let walked = |problem: &Problem, tour: &[usize], open: bool| {
        let route = problem.evaluate(tour, open).unwrap();
        let walk = route.walk.unwrap();
        (route.legs, walk.nodes, walk.arrivals)
    };
    assert_eq!(walked(&stops, &[0, 1, 2], false), (vec![3.0, 6.0, 5.0], vec![0, 3, 1, 3, 2, 3, 0], vec![0, 2, 4, 6]));
    assert_eq!(walked(&stops, &[2, 0], true), (vec![5.0], vec![2, 3, 0], vec![0, 2]));
    assert!(stops.evaluate(&[], false).unwrap().walk.is_none());
    assert_eq!(stops.network().unwrap().steps_along(&[0, 3, 1, 2]).legs, [1.0, 2.0, f64::INFINITY]);

    let paths = stops.limited(fleet(2), Ends { open: true, ..Ends::default() }).unwrap();
    assert_eq!(walked(&paths, &[0, 1, 0, 2], true), (vec![3.0, 0.0, 5.0], vec![0, 3, 1, 0, 3, 2], vec![0, 2, 3, 5]));
    let plan = paths.plan_if_ruled(&[0, 1, 0, 2], false).unwrap();
    let routes = paths.evaluate_each(&[0, 1, 0, 2], false, plan.as_ref()).unwrap();
    assert_eq!(Vec::from_iter(routes.iter().map(|route| route.legs.clone())), [[3.0], [5.0]]);
    assert!(routes.iter().all(|route| route.vehicle.is_some_and(|vehicle| vehicle.tour == route.tour)));
    let plan = paths.plan_if_ruled(&[0], false).unwrap();
    assert_eq!(paths.evaluate_each(&[0], false, plan.as_ref()).unwrap()[0].tour, [0]);

    let one_way = Problem::from_weighted_arcs(2, &[(0, 1, 1.0)]).unwrap().with_revisits().unwrap();
    assert_eq!(walked(&one_way, &[0, 1], false).0, [1.0, f64::INFINITY]);
}

#[test]
fn random_routes_are_judged_as_brute_force_judges_them() {
    let mut verdicts = [0; 2];
    for seed in 0..COMBINATIONS {
        let random = &mut Pcg64Mcg::seed_from_u64(seed as u64);
        let case = Case::new(seed, random.random_range(3..=6), random);
        let problem = case.limited(unit(seed));
        let is_close = |real: f64, whole: i64| (real - whole as f64 * unit(seed)).abs() < 1e-9;
        for _ in 0..4 {
            let stops = case.some_stops(random);
            let routes = Vec::from_iter(stops.chunk_by(|_, _| random.random_bool(0.8)).map(<[_]>::to_vec));
            assert_eq!(problem.breaks_a_rule(&routes[0]), case.route(&routes[0]).is_none(), "seed {seed}");
            let (tour, value) = (problem.tour_of(&routes), case.value(&routes));
            assert_eq!(problem.measure(&tour, false).is_ok(), value.is_some(), "seed {seed}: {routes:?} {case:?}");
            verdicts[usize::from(value.is_some())] += 1;
            let Some((_, lost, _, length)) = value else { continue };
            let plan = problem.plan(&tour, false).unwrap();
            let longest = routes.iter().map(|route| case.route(route).unwrap().1).max().unwrap();
            let score = case.scores.iter().flatten().sum::<i64>() - lost;
            assert!(is_close(plan.length.unwrap().as_f64(), length) && is_close(plan.longest, longest), "seed {seed}");
            assert!(is_close(plan.score.unwrap_or(0.0), score), "seed {seed}");
            let left_out = case.stops().filter(|stop| !stops.contains(stop));
            assert!(plan.skipped.iter().map(|stop| stop.node).eq(left_out), "seed {seed}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn routes_start_at_the_depot_end_at_the_end_and_serve_each_stop_once() {
    let two = limited(line(4), fleet(2));
    assert_eq!(breaches(&two, &[3, 0, 1, 0, 0, 2]), [""; 0]);
    assert_eq!(breaches(&two, &[0, 1, 0, 2, 0, 3]), ["there are 3 routes, and at most 2 are allowed"]);
    assert_eq!(breaches(&two, &[0, 1, 2, 0, 3, 1]), ["node 2 is visited twice"]);
    assert_eq!(breaches(&two, &[0, 2]), ["node 2 is left out", "node 4 is left out"]);
    assert_eq!(breaches(&limited(line(1002), fleet(1)), &[0]).len(), 1000);
    assert_eq!(breaches(&two, &[1, 2, 3]), ["the tour does not start at the depot, node 1"]);
    assert_eq!(refusal(&two, &[1, 0, 2, 3], true), "the tour does not start at the depot, node 1");

    let paths = line(4).limited(fleet(2), Ends { open: true, first: None, last: Some(3) }).unwrap();
    assert_eq!(paths.tour_of(&[vec![0, 1, 3], vec![], vec![2]]), [0, 1, 3, 0, 2, 3]);
    assert_eq!(paths.tour_of(&[]), [0]);
    assert_eq!(paths.measure(&[0, 1, 3, 0, 2, 3], false), Ok(Length::Whole(6)));
    assert_eq!(breaches(&paths, &[0, 1, 3, 0, 2]), ["route 2 does not end where every route must"]);
    assert_eq!(breaches(&paths, &[0, 1, 3, 0, 3, 2, 3]), ["node 4 is visited twice"]);
    assert_eq!(breaches(&paths, &[0, 3, 1, 2, 3]), ["route 1 does not end where every route must"]);
    assert_eq!(breaches(&paths, &[0, 1, 2, 3, 0, 1]), ["node 2 is visited twice"]);

    let gap = limited(Problem::from_weighted_edges(3, &[(0, 1, 1.0), (0, 2, 1.0)]).unwrap(), fleet(2));
    assert_eq!(breaches(&gap, &[0, 1, 2]), ["there is no edge from node 2 to node 3"]);
}

#[test]
fn a_broken_order_is_named() {
    let ordered = limited(line(5).with_after(&[(1, 2), (0, 4)]).unwrap(), Limits { skip: true, ..fleet(2) });
    let but = |tour: &[usize]| breaches(&ordered, tour).concat().replace("node 2 must come before node 3, but ", "");
    assert_eq!(but(&[0, 3, 2, 4, 1]), "comes 2 later");
    assert_eq!(but(&[0, 1, 0, 2]), "is on another route");
    assert_eq!([but(&[0, 1]), but(&[0, 2])], ["only one of them is served"; 2]);
    assert_eq!([but(&[0, 1, 3, 2, 0, 4]), but(&[0, 3])], [""; 2]);
}

#[test]
fn the_clock_waits_serves_and_names_what_is_late() {
    let windows = [(0, 10.0, 30.0), (1, 0.0, 5.0), (1, 14.0, 16.0), (2, 0.0, 18.0)];
    let day = line(3).with_windows(&windows).unwrap().with_service(&[1.0, 3.0, 10.0]).unwrap();
    let route = &day.plan(&[0, 1, 2], false).unwrap().routes[0];
    assert_eq!(
        [&route.arrive, &route.start, &route.leave],
        [&[10.0, 12.0, 18.0], &[10.0, 14.0, 18.0], &[11.0, 17.0, 28.0]]
    );
    assert_eq!((route.duration, day.show_hours(route)), (Some(20.0), Some("duration 20".into())));
    assert_eq!(breaches(&day, &[0, 1, 2]), [""; 0]);
    assert_eq!(breaches(&day, &[0, 2, 1]), ["node 2 is reached at 24, which is 8 after it closes at 16"]);

    let late =
        limited(day, Limits { depart: Some(14.0), shift: Some(15.0), max_length: Some(1.5), ..Limits::default() });
    let all = [
        "node 3 is reached at 20, which is 2 after it closes at 18",
        "node 1 is reached at 32, which is 2 after it closes at 30",
        "the route through node 2 is 4 long, which is 2.5 more than 1.5",
        "the route through node 2 takes 3 longer than the shift of 15",
    ];
    assert_eq!(breaches(&late, &[0, 1, 2]), all);
}

#[test]
fn a_clock_in_seconds_shows_times_of_day() {
    let leaving_at = |depart: f64, closes: f64| {
        let mut problem = line(2).with_windows(&[(1, -9.0, closes)]).unwrap();
        problem.rules.pace = Some(100.0);
        limited(problem, Limits { depart: Some(depart), ..Limits::default() })
    };
    let hours = |problem: &Problem| problem.show_hours(&problem.plan(&[0, 1], false).unwrap().routes[0]).unwrap();
    let day = leaving_at(8.0 * 3600.0, 8.0 * 3600.0);
    assert_eq!(breaches(&day, &[0, 1]), ["node 2 is reached at 8:01:40, which is 0:01:40 after it closes at 8:00"]);
    assert_eq!(hours(&day), "8:00 to 8:03");
    assert_eq!(breaches(&leaving_at(0.0, -1.0), &[0, 1]), ["node 2 is closed all day"]);
    assert_eq!(
        breaches(&leaving_at(0.0, 0.0), &[0, 1]),
        ["node 2 is reached at 0:01:40, which is 0:01:40 after it closes at 0:00"]
    );
    assert_eq!(hours(&leaving_at(0.0, 0.0)), "duration 0:03:20");
    assert_eq!(hours(&leaving_at(30.0 * 86_400.0, 0.0)), "720:00 to 720:03");
    assert_eq!(hours(&leaving_at(32.0 * 86_400.0, 0.0)), "duration 200");
    assert_eq!(
        breaches(&leaving_at(-5.0, -1.0), &[0, 1]),
        ["node 2 is reached at 95, which is 96 after it closes at -1"]
    );
}

#[test]
fn loads_are_followed_and_the_worst_place_is_named() {
    let loaded =
        line(5).with_demand(&[0.0, 2.0, 0.0, 0.0, 0.0]).unwrap().with_load(&[0.0, 0.0, 5.0, -5.0, 0.0]).unwrap();
    let van =
        |capacity: f64| limited(loaded.clone(), Limits { capacity: Some(capacity), skip: true, ..Limits::default() });
    let route = &van(5.0).plan(&[0, 1, 2, 3], false).unwrap().routes[0];
    assert_eq!((&route.on_board[..], route.load), (&[2.0, 0.0, 5.0, 0.0][..], Some(5.0)));
    assert_eq!(breaches(&van(5.0), &[0, 1, 2, 3]), [""; 0]);
    assert_eq!(
        breaches(&van(4.0), &[0, 2, 4, 1]),
        ["7 is on board after node 3, which is 3 more than the capacity of 4"]
    );
    assert_eq!(
        breaches(&van(1.5), &[0, 4, 1]),
        ["2 is on board after node 1, which is 0.5 more than the capacity of 1.5, on the way to node 5"]
    );
    assert_eq!(breaches(&van(5.0), &[0, 3, 4, 2]), ["5 more is left at node 4 than was taken on"]);
}

#[test]
fn each_stop_that_is_left_out_has_its_reason() {
    let scores = [None, Some(0.0), Some(3.0), None, None, None, None, Some(1.0)];
    let sights = line(8).with_score(&scores).unwrap().with_after(&[(4, 6)]).unwrap();
    let sights = limited(sights, Limits { max_length: Some(10.0), skip: true, ..Limits::default() });
    let reasons = |open: bool| sights.plan(&[0, 5], open).unwrap().skipped.into_iter().map(|stop| stop.reason);
    let all = [
        "it is worth nothing",
        "no room was found for it beside the stops that are served",
        "no room was found for it on the routes",
        "no room was found for it and the stops that it is tied to",
        "no room was found for it and the stops that it is tied to",
        "even on a route of its own, the route through node 8 is 14 long, which is 4 more than 10",
    ];
    assert_eq!(Vec::from_iter(reasons(false)), all);
    assert_eq!(reasons(true).next_back().unwrap(), all[1]);
}

#[test]
fn a_limit_gives_way_to_rounding_and_to_nothing_more() {
    let keeps = |length: f64, limit: f64| {
        let path = Problem::from_points(&[[0.0, 0.0], [length, 0.0]], Metric::Manhattan).unwrap();
        limited(path, Limits { max_length: Some(limit), ..Limits::default() }).measure(&[0, 1], true).is_ok()
    };
    assert!(keeps(0.1 + 0.2, 0.3) && keeps(1.9e-10, 0.0) && keeps(1e9 + 1.9e-4, 1e9));
    assert!(!keeps(2.1e-10, 0.0) && !keeps(1e9 + 2.1e-4, 1e9) && !keeps(1e15 + 1.0, 1e15));
}

#[test]
fn amounts_are_in_force_only_with_their_limit() {
    let stated = line(3).with_service(&[1.0; 3]).unwrap().with_demand(&[0.0, 1.0, 2.0]).unwrap();
    let stated = stated.with_load(&[0.0, 1.0, -1.0]).unwrap();
    assert_eq!((stated.rules(), stated.rules.vehicles()), (vec![], 1));
    let limits = Limits { shift: Some(9.0), capacity: Some(9.0), balance: true, ..Limits::default() };
    let all = limited(stated, limits);
    assert_eq!(all.rules(), ["service", "demand", "load", "shift", "capacity", "balance"]);
    assert_eq!(all.rules.vehicles(), usize::MAX);
    let loads = limited(line(3).with_load(&[0.0, 1.0, -1.0]).unwrap(), limits);
    assert_eq!((loads.rules(), loads.rules.vehicles()), (vec!["load", "shift", "capacity", "balance"], 1));
}

#[test]
fn rules_follow_their_nodes_when_some_are_picked_or_one_is_added() {
    let stated = line(4).with_service(&[1.0, 2.0, 3.0, 4.0]).unwrap().with_windows(&[(3, 5.0, 6.0)]).unwrap();
    let ends = Ends { open: true, first: Some(2), last: None };
    let stated = stated.with_after(&[(1, 3), (0, 3)]).unwrap().limited(fleet(2), ends).unwrap();
    let mut rules = stated.rules.among(&[3, 2, 0]);
    assert_eq!((rules.depot(), rules.vehicles(), &rules.precedence), (1, 2, &vec![(2, 0)]));
    rules.add_node();
    assert_eq!((rules.service, rules.demand), (vec![4.0, 3.0, 1.0, 0.0], vec![]));
    assert_eq!(rules.windows, [vec![[5.0, 6.0]], vec![], vec![], vec![]]);
}
