//! Every combination of rules against brute force, which shares no code with the search or with the check.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::problem::brute_force::{COMBINATIONS, Case, Value, unit};
use crate::{Length, Metric, Options, Problem, Solution, Status, Stop, crew, solve, solve_with_progress};

impl Case {
    fn options(&self, unit: f64) -> Options {
        let real = |value: i64| value as f64 * unit;
        let mut options =
            Options::new().threads(1).open(self.open).skip(self.skip).balance(self.balance).vehicles(self.vehicles);
        options = self.last.into_iter().fold(options, Options::last);
        options = self.shift.map(real).into_iter().fold(options, Options::shift);
        options = self.max_length.map(real).into_iter().fold(options, Options::max_length);
        self.capacity.map(real).into_iter().fold(options, Options::capacity)
    }

    /// The value of the routes of a tour, which must keep every rule.
    fn value_of(&self, tour: &[usize]) -> Value {
        let stops = |route: &[usize]| Vec::from_iter(route.iter().copied().filter(|&node| Some(node) != self.last));
        let value = self.value(&Vec::from_iter(tour.split(|&node| node == 0).skip(1).map(stops)));
        value.unwrap_or_else(|| panic!("{tour:?} breaks a rule of {self:?}"))
    }

    /// Solves it, and checks the routes and their length.
    fn solved(&self, unit: f64, steer: impl Fn(Options) -> Options) -> (Status, Option<Value>) {
        self.checked(unit, solve(&self.problem(unit), &steer(self.options(unit))).unwrap())
    }

    /// The same without the exact method, for at most `rounds` and only until it has the `best` value.
    fn searched(&self, unit: f64, rounds: u64, best: Option<Value>) -> (Status, Option<Value>) {
        let options = Options { exact: false, ..self.options(unit).iterations(rounds) };
        let solution = solve_with_progress(&self.problem(unit), &options, |progress| {
            options.cancel.fetch_or(progress.tour().map(|tour| self.value_of(&tour)) == best, Ordering::Relaxed);
        });
        self.checked(unit, solution.unwrap())
    }

    fn checked(&self, unit: f64, solution: Solution) -> (Status, Option<Value>) {
        let value = solution.tour.map(|tour| self.value_of(&tour));
        let is_close = |(length, value): (Length, Value)| (length.as_f64() - value.3 as f64 * unit).abs() < 1e-9;
        assert!(value.is_none() || solution.length.zip(value).is_some_and(is_close), "{self:?}");
        (solution.status, value)
    }
}

#[test]
fn few_stops_are_proved() {
    let mut without_answer = 0;
    for seed in 0..COMBINATIONS {
        let random = &mut Pcg64Mcg::seed_from_u64(seed as u64);
        let case = Case::new(seed, random.random_range(3..=6), random);
        let best = case.best(&mut vec![Vec::new()]);
        let status = if best.is_some() { Status::Optimal } else { Status::None };
        assert_eq!(case.solved(unit(seed), |options| options), (status, best), "seed {seed}: {case:?}");
        without_answer += usize::from(best.is_none());
    }
    assert!((COMBINATIONS / 10..COMBINATIONS / 2).contains(&without_answer), "{without_answer}");
}

#[test]
fn the_search_finds_what_brute_force_does() {
    let mut misses = Vec::new();
    for seed in 0..COMBINATIONS {
        let random = &mut Pcg64Mcg::seed_from_u64(10_000 + seed as u64);
        let case = Case::new(seed, random.random_range(3..=7), random);
        let best = case.best(&mut vec![Vec::new()]);
        let (status, value) = case.searched(unit(seed), 1500, best);
        assert!(value == best || matches!(status, Status::Tour | Status::Unknown), "seed {seed}: {case:?}");
        misses.extend((value != best).then_some((seed, value, best)));
    }
    assert!(misses.len() <= COMBINATIONS / 120, "{} of them: {misses:?}", misses.len());
}

#[test]
fn fourteen_stops_are_proved_without_limits() {
    for seed in (0..COMBINATIONS).step_by(587) {
        let case = Case::new(seed, 15, &mut Pcg64Mcg::seed_from_u64(seed as u64));
        let (status, best) = case.solved(1.0, |options| options);
        let (_, found) = case.searched(1.0, 2000, None);
        assert!(
            matches!(status, Status::Optimal | Status::None) && (found.is_none() || (best.is_some() && best <= found)),
            "seed {seed}"
        );
    }
}

/// The audit of a debug build checks each summary on the way.
#[test]
fn more_stops_keep_the_rules_on_any_number_of_threads() {
    for seed in (0..COMBINATIONS).step_by(37) {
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
        let (_, found) = case.searched(unit(seed), 3000, best);
        assert_eq!(found.map(|value| value.0), Some(usize::from(case.skip)), "seed {seed}: {case:?}");
        longer += usize::from(found != best);
    }
    assert!(longer <= 1, "{longer} of them");
}

/// A crew on this thread, which spoils every third reply. It counts them, and cancels the search after six.
#[derive(Default)]
struct Careless {
    replies: AtomicUsize,
    cancel: Arc<AtomicBool>,
}

impl crew::Crew for Careless {
    fn size(&self) -> usize {
        3
    }

    fn run(&self, subproblems: Vec<Vec<u8>>, _: f64) -> Vec<Option<Vec<u8>>> {
        let reply = |subproblem: &Vec<u8>| {
            let mut reply = crew::serve(subproblem, Duration::from_millis(300)).unwrap();
            let routes: Vec<Vec<usize>> = postcard::from_bytes(&reply).unwrap();
            // A worker whose routes break a rule when its time is up returns none.
            if !routes.is_empty() {
                assert!((500..900).contains(&routes.concat().len()), "a third of the stops");
                let earlier = self.replies.fetch_add(1, Ordering::Relaxed);
                *reply.last_mut().unwrap() ^= u8::from(earlier.is_multiple_of(3));
                self.cancel.store(earlier >= 5, Ordering::Relaxed);
            }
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
    let crew = Careless::default();
    let options = Options::new().capacity(20.0).last(2100).time(Duration::from_secs(60)).cancel(crew.cancel.clone());
    let solution = crew::solve(&problem, &options, &crew, |_| {}).unwrap();
    assert_eq!((solution.stop, solution.plan.unwrap().skipped), (Stop::Interrupt, Vec::new()));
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
