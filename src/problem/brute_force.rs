//! Random small problems with rules, and their answers by brute force. It shares no code with the search or with the
//! check, and the tests of both compare with it.

use rand::Rng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::{Ends, Limits, Problem};

/// The number of ways to choose among the rules.
pub const COMBINATIONS: usize = 1 << RULES.len();
/// A combination has a bit for each of these.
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
pub struct Case {
    pub weights: Vec<Vec<Option<i64>>>,
    pub times: Option<Vec<Vec<i64>>>,
    pub after: Vec<(usize, usize)>,
    pub windows: Vec<(usize, i64, i64)>,
    pub service: Vec<i64>,
    pub demand: Vec<i64>,
    pub load: Vec<i64>,
    pub scores: Vec<Option<i64>>,
    pub shift: Option<i64>,
    pub max_length: Option<i64>,
    pub capacity: Option<i64>,
    pub vehicles: usize,
    pub skip: bool,
    pub balance: bool,
    pub open: bool,
    pub last: Option<usize>,
}

/// The stops that must be served and are not, the scores that are lost, with balance the longest route, and the length.
pub type Value = (usize, i64, i64, i64);

impl Case {
    pub fn new(combination: usize, size: usize, random: &mut Pcg64Mcg) -> Self {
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

    /// The same without its limits and ends, with each number times `unit`.
    pub fn problem(&self, unit: f64) -> Problem {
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
        self.times.iter().fold(problem, |problem, rows| {
            problem.with_times(&Vec::from_iter(rows.iter().map(|row| reals(row)))).unwrap()
        })
    }

    /// With them.
    pub fn limited(&self, unit: f64) -> Problem {
        let [shift, max_length, capacity] =
            [self.shift, self.max_length, self.capacity].map(|limit| limit.map(|limit| limit as f64 * unit));
        let (vehicles, skip, balance) = (Some(self.vehicles), self.skip, self.balance);
        let limits = Limits { depart: None, shift, max_length, capacity, vehicles, skip, balance };
        let ends = Ends { open: self.open, first: None, last: self.last.map(|last| last as u32) };
        self.problem(unit).limited(limits, ends).unwrap()
    }

    /// At least one stop, in any order.
    pub fn some_stops(&self, random: &mut Pcg64Mcg) -> Vec<usize> {
        let mut stops = Vec::from_iter(self.stops());
        stops.shuffle(random);
        stops.truncate(random.random_range(1..=2 * stops.len()));
        stops
    }

    pub fn stops(&self) -> impl Iterator<Item = usize> {
        (1..self.weights.len()).filter(|&node| Some(node) != self.last)
    }

    /// The length of the route through these stops and what balance judges it by, if it keeps every rule.
    pub fn route(&self, stops: &[usize]) -> Option<(i64, i64)> {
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

    pub fn value(&self, routes: &[Vec<usize>]) -> Option<Value> {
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
    pub fn best(&self, routes: &mut Vec<Vec<usize>>) -> Option<Value> {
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
}

/// The combination of these rules.
pub fn combination(rules: &[&str]) -> usize {
    rules.iter().map(|rule| 1 << RULES.iter().position(|own| own == rule).unwrap()).sum()
}

/// Every third seed states its case in tenths, which are not exact.
pub fn unit(seed: usize) -> f64 {
    if seed.is_multiple_of(3) { 0.1 } else { 1.0 }
}
