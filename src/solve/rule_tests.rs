//! Every combination of rules against brute force, which shares no code with the search or with the check.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{Metric, Options, Problem, Status, crew, solve};

/// The bits of a combination.
const RULES: [&str; 12] = [
    "after",
    "windows",
    "shift",
    "max_length",
    "demand",
    "load",
    "score",
    "vehicles",
    "skip",
    "times",
    "missing",
    "balance",
];

/// A problem in whole numbers, with node 0 as the depot.
#[derive(Debug, Default)]
struct Case {
    weights: Vec<Vec<Option<i64>>>,
    times: Option<Vec<Vec<i64>>>,
    after: Vec<(usize, usize)>,
    windows: Vec<(usize, i64, i64)>,
    service: Vec<i64>,
    demand: Vec<i64>,
    load: Vec<i64>,
    scores: Vec<Option<i64>>,
    shift: Option<i64>,
    max_length: Option<i64>,
    capacity: Option<i64>,
    vehicles: usize,
    skip: bool,
    balance: bool,
    open: bool,
    last: Option<usize>,
}

/// The stops that must be served and are not, the scores that are lost, with balance the longest route, and the length.
type Value = (usize, i64, i64, i64);

impl Case {
    fn new(combination: usize, size: usize, random: &mut Pcg64Mcg) -> Self {
        let has = |rule: &str| RULES.iter().position(|&own| own == rule).is_some_and(|bit| combination >> bit & 1 == 1);
        let (is_symmetric, ends, span) = (random.random(), random.random_range(0..4), 10 * size as i64);
        let mut case = Self {
            skip: has("skip"),
            balance: has("balance"),
            open: ends > 1,
            last: (ends == 3).then_some(size - 1),
            ..Self::default()
        };
        case.weights = vec![vec![Some(0); size]; size];
        for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let [there, back] = [(); 2]
                .map(|()| Some(random.random_range(0..20)).filter(|_| !has("missing") || random.random_bool(0.8)));
            (case.weights[a][b], case.weights[b][a]) = (there, if is_symmetric { there } else { back });
        }
        case.times =
            has("times").then(|| (0..size).map(|_| (0..size).map(|_| random.random_range(0..20)).collect()).collect());
        case.vehicles = if has("vehicles") { random.random_range(2..=3.max(size / 4)) } else { 1 };
        [case.service, case.demand, case.load] = [(); 3].map(|()| vec![0; size]);
        case.scores = vec![None; size];
        let stops = size - usize::from(case.last.is_some());
        for node in 0..size {
            let is_stop = (1..stops).contains(&node);
            case.service[node] = random.random_range(0..4);
            for _ in 0..random.random_range(0..=2) * usize::from(has("windows")) {
                let opens = if node == 0 { 0 } else { random.random_range(0..span) };
                case.windows.push((node, opens, opens + random.random_range(0..span) + if is_stop { 0 } else { span }));
            }
            case.demand[node] = random.random_range(0..6) * i64::from(has("demand") && is_stop);
            case.scores[node] = (has("score") && random.random_bool(0.7)).then(|| random.random_range(0..9));
            if is_stop && node > 1 {
                let (other, load) = (random.random_range(1..node), random.random_range(0..5) * i64::from(has("load")));
                if random.random_bool(0.4) {
                    (case.load[other], case.load[node]) = (case.load[other] + load, -load);
                    case.after.extend(has("after").then_some((other, node)));
                }
            }
        }
        case.shift = has("shift").then(|| random.random_range(span / 2..2 * span));
        case.max_length = has("max_length").then(|| random.random_range(span / 4..span));
        case.capacity = (has("demand") || has("load")).then(|| random.random_range(4..5 + span / 3));
        case
    }

    /// The same in tenths, which are not exact, or in whole numbers.
    fn stated(&self, unit: f64) -> (Problem, Options) {
        let real = |value: i64| value as f64 * unit;
        let reals = |values: &[i64]| Vec::from_iter(values.iter().copied().map(real));
        let rows =
            self.weights.iter().map(|row| Vec::from_iter(row.iter().map(|cell| cell.map_or(f64::INFINITY, real))));
        let windows =
            Vec::from_iter(self.windows.iter().map(|&(node, opens, closes)| (node, real(opens), real(closes))));
        let mut problem = Problem::from_matrix(&Vec::from_iter(rows)).unwrap().with_after(&self.after).unwrap();
        problem = problem.with_windows(&windows).unwrap().with_service(&reals(&self.service)).unwrap();
        problem = problem.with_demand(&reals(&self.demand)).unwrap();
        if self.load.iter().any(|&load| load != 0) {
            problem = problem.with_load(&reals(&self.load)).unwrap();
        }
        problem = problem.with_score(&Vec::from_iter(self.scores.iter().map(|score| score.map(real)))).unwrap();
        problem = self.times.iter().fold(problem, |problem, rows| {
            problem.with_times(&Vec::from_iter(rows.iter().map(|row| reals(row)))).unwrap()
        });
        let mut options =
            Options::new().threads(1).open(self.open).skip(self.skip).balance(self.balance).vehicles(self.vehicles);
        options = self.last.into_iter().fold(options, Options::last);
        options = self.shift.map(real).into_iter().fold(options, Options::shift);
        options = self.max_length.map(real).into_iter().fold(options, Options::max_length);
        (problem, self.capacity.map(real).into_iter().fold(options, Options::capacity))
    }

    fn stops(&self) -> impl Iterator<Item = usize> {
        (1..self.weights.len()).filter(|&node| Some(node) != self.last)
    }

    /// The length of the route through these stops and what balance judges it by, if it keeps every rule.
    fn route(&self, stops: &[usize]) -> Option<(i64, i64)> {
        let place = |node: usize| stops.iter().position(|&stop| stop == node);
        let is_in_order = |&(a, b): &(usize, usize)| place(a).is_some() == place(b).is_some() && place(a) <= place(b);
        let (mut length, mut now, mut from, mut taken) = (0, self.service[0], 0, 0);
        let mut on_board: i64 = stops.iter().map(|&stop| self.demand[stop]).sum();
        let mut most = on_board;
        for to in stops.iter().copied().chain(self.last).chain((!self.open).then_some(0)) {
            let weight = self.weights[from][to]?;
            (length, now) = (length + weight, now + self.times.as_ref().map_or(weight, |times| times[from][to]));
            let windows = || self.windows.iter().filter(|window| window.0 == to);
            if windows().next().is_some() {
                now = windows().filter(|window| now <= window.2).map(|window| now.max(window.1)).min()?;
            }
            (now, from) = (now + if to == 0 { 0 } else { self.service[to] }, to);
            (on_board, taken) = (on_board + self.load[to] - self.demand[to], taken + self.load[to]);
            most = if taken < 0 { i64::MAX } else { most.max(on_board) };
        }
        let limits = [(self.shift, now), (self.max_length, length), (self.capacity, most)];
        let is_within = limits.iter().all(|&(limit, value)| limit.is_none_or(|limit| value <= limit));
        let has_clock = self.shift.is_some() || !self.windows.is_empty();
        (is_within && self.after.iter().all(is_in_order)).then_some((length, if has_clock { now } else { length }))
    }

    fn value(&self, routes: &[Vec<usize>]) -> Option<Value> {
        let figures: Vec<_> =
            routes.iter().filter(|route| !route.is_empty()).map(|route| self.route(route)).collect::<Option<_>>()?;
        let (length, longest) =
            figures.iter().fold((0, 0), |(sum, most), &(length, span)| (sum + length, span.max(most)));
        let lost = || {
            self.stops().filter(|stop| !routes.iter().any(|route| route.contains(stop))).map(|stop| self.scores[stop])
        };
        let needed = lost().filter(Option::is_none).count();
        ((self.skip || needed == 0) && routes.len() <= self.vehicles)
            .then(|| (needed, lost().flatten().sum(), longest * i64::from(self.balance), length))
    }

    /// The best of all plans that go on from `routes`.
    fn best(&self, routes: &mut Vec<Vec<usize>>) -> Option<Value> {
        let (mut values, last) = (vec![self.value(routes)], routes.len() - 1);
        for stop in self.stops() {
            if !routes.iter().any(|route| route.contains(&stop)) {
                routes[last].push(stop);
                values.push(self.best(routes));
                routes[last].pop();
            }
        }
        if routes.len() < self.vehicles && !routes[last].is_empty() && self.route(&routes[last]).is_some() {
            routes.push(Vec::new());
            values.push(self.best(routes));
            routes.pop();
        }
        values.into_iter().flatten().min()
    }

    /// Solves it, and checks the routes and their length.
    fn solved(&self, unit: f64, steer: impl Fn(Options) -> Options) -> (Status, Option<Value>) {
        let (problem, options) = self.stated(unit);
        let solution = solve(&problem, &steer(options)).unwrap();
        let value = solution.plan.map(|plan| {
            let stops =
                |tour: &[usize]| Vec::from_iter(tour[1..].iter().copied().filter(|&node| Some(node) != self.last));
            let value = self.value(&Vec::from_iter(plan.routes.iter().map(|route| stops(&route.tour))));
            let value = value.unwrap_or_else(|| panic!("{plan:?} breaks a rule of {self:?}"));
            assert!((solution.length.unwrap().as_f64() - value.3 as f64 * unit).abs() < 1e-9, "{self:?}");
            value
        });
        (solution.status, value)
    }
}

fn unit(seed: usize) -> f64 {
    if seed.is_multiple_of(3) { 0.1 } else { 1.0 }
}

#[test]
fn few_stops_are_proved() {
    let mut without_answer = 0;
    for seed in 0..1 << RULES.len() {
        let random = &mut Pcg64Mcg::seed_from_u64(seed as u64);
        let case = Case::new(seed, random.random_range(3..=6), random);
        let best = case.best(&mut vec![Vec::new()]);
        let status = if best.is_some() { Status::Optimal } else { Status::None };
        assert_eq!(case.solved(unit(seed), |options| options), (status, best), "seed {seed}: {case:?}");
        without_answer += usize::from(best.is_none());
    }
    assert!((400..2000).contains(&without_answer), "{without_answer}");
}

#[test]
fn the_search_finds_what_brute_force_does() {
    let mut misses = Vec::new();
    for seed in 0..1 << RULES.len() {
        let random = &mut Pcg64Mcg::seed_from_u64(10_000 + seed as u64);
        let case = Case::new(seed, random.random_range(3..=7), random);
        let best = case.best(&mut vec![Vec::new()]);
        let (status, value) = case.solved(unit(seed), |options| Options { exact: false, ..options.iterations(1500) });
        assert!(value == best || matches!(status, Status::Tour | Status::Unknown), "seed {seed}: {case:?}");
        misses.extend((value != best).then_some((seed, value, best)));
    }
    assert!(misses.len() <= 40, "{} of them: {misses:?}", misses.len());
}

#[test]
fn fourteen_stops_are_proved_without_limits() {
    for seed in (0..1 << RULES.len()).step_by(587) {
        let case = Case::new(seed, 15, &mut Pcg64Mcg::seed_from_u64(seed as u64));
        let (status, best) = case.solved(1.0, |options| options);
        let (_, found) = case.solved(1.0, |options| Options { exact: false, ..options.iterations(2000) });
        assert!(
            matches!(status, Status::Optimal | Status::None) && (found.is_none() || (best.is_some() && best <= found)),
            "seed {seed}"
        );
    }
}

/// The audit of a debug build checks each summary on the way.
#[test]
fn more_stops_keep_the_rules_on_any_number_of_threads() {
    for seed in (0..1 << RULES.len()).step_by(37) {
        let case = Case::new(seed, 40, &mut Pcg64Mcg::seed_from_u64(seed as u64));
        let [one, three] =
            [1, 3].map(|threads| case.solved(unit(seed), |options| options.iterations(600).threads(threads)));
        assert_eq!(one, three, "seed {seed}");
    }
}

/// The demands fill the vehicles to the last unit, or with `skip` are a little too much for them.
#[test]
fn tight_fleets_are_packed() {
    let mut longer = 0;
    for seed in 0..150 {
        let random = &mut Pcg64Mcg::seed_from_u64(seed as u64);
        let mut case = Case::new(0, 8, random);
        (case.vehicles, case.capacity, case.skip, case.last) = (3, Some(20), seed % 2 == 1, None);
        let [a, b, c, d] = [10, 10, 10, 7].map(|most| random.random_range(1..most));
        case.demand = vec![0, a, b, c, 20 - a, 20 - b, 20 - c - d, d + i64::from(case.skip)];
        let best = case.best(&mut vec![Vec::new()]);
        assert_eq!(best.unwrap().0, usize::from(case.skip));
        assert_eq!(case.solved(unit(seed), |options| options), (Status::Optimal, best), "seed {seed}");
        let (_, found) = case.solved(unit(seed), |options| Options { exact: false, ..options.iterations(3000) });
        assert_eq!(found.map(|value| value.0), Some(usize::from(case.skip)), "seed {seed}: {case:?}");
        longer += usize::from(found != best);
    }
    assert!(longer <= 3, "{longer} of them");
}

/// A crew on this thread, which spoils every third reply.
struct Careless(AtomicUsize);

impl crew::Crew for Careless {
    fn size(&self) -> usize {
        3
    }

    fn run(&self, subproblems: Vec<Vec<u8>>, seconds: f64) -> Vec<Option<Vec<u8>>> {
        let reply = |subproblem: &Vec<u8>| {
            let mut reply = crew::serve(subproblem, Duration::from_secs_f64(seconds / 3.0)).unwrap();
            let routes: Vec<Vec<usize>> = postcard::from_bytes(&reply).unwrap();
            assert!((500..900).contains(&routes.concat().len()), "a third of the stops");
            *reply.last_mut().unwrap() ^= u8::from(self.0.fetch_add(1, Ordering::Relaxed).is_multiple_of(3));
            Some(reply)
        };
        subproblems.iter().map(reply).collect()
    }
}

#[test]
fn a_crew_anneals_groups_of_routes() {
    let random = &mut Pcg64Mcg::seed_from_u64(1);
    let points: Vec<[f64; 2]> = (0..2101).map(|_| random.random()).collect();
    let pairs = Vec::from_iter((1..1000).step_by(2).map(|stop| (stop, stop + 1)));
    let demands = Vec::from_iter((0..2101).map(|node| f64::from(node % 2100 > 0)));
    let problem = Problem::from_points(&points, Metric::Euclidean).unwrap().with_demand(&demands).unwrap();
    let problem = problem.with_after(&pairs).unwrap().with_windows(&[(2000, 0.5, 1.5)]).unwrap();
    let (options, crew) = (Options::new().capacity(20.0).last(2100).time(Duration::from_secs(4)), Careless(0.into()));
    let solution = crew::solve(&problem, &options, &crew, |_| {}).unwrap();
    assert!(crew.0.into_inner() >= 3 && solution.plan.unwrap().skipped.is_empty());
}

#[test]
fn groups_of_routes_do_not_depend_on_the_threads() {
    let random = &mut Pcg64Mcg::seed_from_u64(2);
    let points: Vec<[f64; 2]> = (0..150).map(|_| random.random()).collect();
    let demands = Vec::from_iter((0..150).map(|node| f64::from(node % 7)));
    let problem = Problem::from_points(&points, Metric::Euclidean).unwrap().with_demand(&demands).unwrap();
    let solved =
        |rounds, threads| solve(&problem, &Options::new().capacity(20.0).iterations(rounds).threads(threads)).unwrap();
    let [first, one, three] = [solved(0, 1), solved(6000, 1), solved(6000, 3)];
    assert!(one.tour == three.tour && one.length < first.length, "{:?}, {:?}", one.length, first.length);
}
