//! Each rule's summaries against brute force, and its prices on worked examples.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{Clock, Demand, Load, Rule};
use crate::problem::brute_force::{Case, combination, unit};
use crate::problem::{Ends, Limits, Problem};
use crate::routes::instance::Instance;

/// The prefix of the depot and these stops, and its last site.
fn prefix<R: Rule>(rule: &R, depot: u32, stops: &[u32]) -> (R::Prefix, u32) {
    stops.iter().fold((rule.departure(), depot), |(prefix, from), &to| (rule.append(prefix, from, to), to))
}

/// The excess of the route through `stops`, from its prefix and its suffix at `cut`.
fn excess<R: Rule>(rule: &R, depot: u32, stops: &[u32], cut: usize) -> f64 {
    let (prefix, from) = prefix(rule, depot, &stops[..cut]);
    let (suffix, to) = stops[cut..]
        .iter()
        .rfold((rule.arrival(), depot), |(suffix, to), &from| (rule.prepend(from, to, suffix), from));
    rule.excess(prefix, from, to, suffix)
}

/// Holds a rule to what [`Rule`] promises, on random routes under these rules.
fn agrees_with_brute_force<R: Rule>(rules: &[&str], new: impl Fn(&Problem, &Instance) -> Option<R>) {
    let (mut verdicts, mut dominated) = ([0; 2], 0);
    for seed in 0..3000 {
        let random = &mut Pcg64Mcg::seed_from_u64(seed as u64);
        let case = Case::new(combination(rules), random.random_range(3..=7), random);
        let problem = case.limited(unit(seed));
        let instance = Instance::new(&problem);
        let Some(rule) = new(&problem, &instance) else { continue };
        // The sites of a matrix are its stops, in their order.
        let (nodes, depot) = (case.some_stops(random), instance.stops);
        let (stops, keeps) = (Vec::from_iter(nodes.iter().map(|&node| node as u32 - 1)), case.route(&nodes).is_some());
        verdicts[usize::from(keeps)] += 1;
        for cut in 0..=stops.len() {
            assert_eq!(excess(&rule, depot, &stops, cut) == 0.0, keeps, "seed {seed}, cut {cut}: {nodes:?} {case:?}");
            let (start, last) = prefix(&rule, depot, &stops[..cut]);
            assert!(rule.incurred(start) <= excess(&rule, depot, &stops, stops.len()) + 1e-9, "seed {seed}");
            let is_hopeless = stops[cut..].iter().any(|&stop| rule.is_past(start, rule.deadline(stop)));
            let is_barred = stops.get(cut).is_some_and(|&next| rule.detour(last, next).is_infinite());
            assert!(!(keeps && (is_hopeless || is_barred)), "seed {seed}");
        }
        if keeps && stops.len() >= 3 {
            let mut other = stops.clone();
            other.swap(0, 1);
            let [own, others] = [&stops, &other].map(|stops| prefix(&rule, depot, &stops[..3]).0);
            if rule.incurred(others) == 0.0 && rule.dominates(others, own) {
                assert_eq!(excess(&rule, depot, &other, 3), 0.0, "seed {seed}");
                dominated += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 150) && dominated > 20, "{verdicts:?}, {dominated}");
}

#[test]
fn the_clock_agrees_with_brute_force() {
    agrees_with_brute_force(&["windows"], Clock::new);
    agrees_with_brute_force(&["shift"], Clock::new);
    agrees_with_brute_force(&["windows", "shift", "times"], Clock::new);
}

#[test]
fn loads_agree_with_brute_force() {
    agrees_with_brute_force(&["load"], Load::new);
    agrees_with_brute_force(&["load", "demand"], Load::new);
}

#[test]
fn a_pair_of_rules_agrees_with_brute_force() {
    let both = |problem: &Problem, instance: &Instance| Clock::new(problem, instance).zip(Load::new(problem, instance));
    agrees_with_brute_force(&["windows", "load", "demand"], both);
    agrees_with_brute_force(&["windows", "load", "demand"], |problem, instance| {
        both(problem, instance).map(|(clock, load)| (load, clock))
    });
}

/// A depot and three stops, all 12 apart.
fn square() -> Problem {
    Problem::from_matrix(&[[12.0; 4]; 4]).unwrap()
}

#[track_caller]
fn assert_close(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-6, "{value} is not {expected}");
}

#[test]
fn lateness_is_paid_for_once_and_as_a_length() {
    // A step takes 2 × 2, so a unit of time is worth 3.
    let windows = [(1, 20.0, 30.0), (2, 0.0, 15.0), (3, 50.0, 52.0), (3, 60.0, 70.0)];
    let problem = square().with_times(&[[2.0; 4]; 4]).unwrap().with_service(&[0.0, 1.0, 2.0, 0.0]).unwrap();
    let limits = Limits { depart: Some(5.0), shift: Some(40.0), ..Limits::default() };
    let mut problem = problem.with_windows(&windows).unwrap().limited(limits, Ends::default()).unwrap();
    problem.rules.pace = Some(2.0);
    let clock = Clock::new(&problem, &Instance::new(&problem)).unwrap();
    let pair = ((), Clock::new(&problem, &Instance::new(&problem)).unwrap());

    // The second stop is reached at 25, 10 late, and left at 17. After the third, the route ends at 54, 9 late.
    (0..=3).for_each(|cut| assert_close(excess(&clock, 3, &[0, 1, 2], cut), 3.0 * 19.0));
    let (start, last) = prefix(&clock, 3, &[0, 1]);
    assert_close(clock.incurred(start), 3.0 * 10.0);
    assert_close(clock.incurred(prefix(&clock, 3, &[2]).0), 3.0 * 5.0);
    assert_close(clock.duration(start, last), 3.0 * (21.0 + 10.0 - 5.0));
    assert_close(clock.detour(0, 2), 3.0 * 0.2 * 15.0);
    assert_eq!([clock.detour(0, 1), clock.detour(3, 2)], [f64::INFINITY, 0.0]);
    assert_close(pair.detour(0, 2), clock.detour(0, 2));
    assert_close(pair.incurred(((), start)), 3.0 * 10.0);
    assert_eq!(().deadline(0), f64::INFINITY);
    assert_close(clock.deadline(2), 70.0);
    assert!(clock.is_past(start, 16.0) && !clock.is_past((16.0, 0.0), 16.0));
    assert!(clock.dominates((16.0, 0.0), start) && !clock.dominates(start, (16.0, 0.0)));

    let timed = (clock, ());
    assert_close(timed.duration((start, ()), last), 3.0 * 26.0);
    assert_close(timed.deadline(2), 70.0);
    assert!(timed.is_past((start, ()), 16.0) && timed.dominates(((16.0, 0.0), ()), (start, ())));
    assert_close(timed.incurred((start, ())), 3.0 * 10.0);
    assert_close(excess(&timed, 3, &[0, 1, 2], 1), 3.0 * 19.0);
}

#[test]
fn an_overload_is_paid_for_as_a_length() {
    // The usual amount is 4, so a unit is worth 3.
    let problem = square().with_demand(&[0.0, 2.0, 0.0, 0.0]).unwrap().with_load(&[1.0, 0.0, 5.0, -5.0]).unwrap();
    let problem = problem.limited(Limits { capacity: Some(6.0), ..Limits::default() }, Ends::default()).unwrap();
    let load = Load::new(&problem, &Instance::new(&problem)).unwrap();
    for (stops, beyond) in [([0, 1, 2], 0.0), ([1, 0, 2], 2.0), ([2, 1, 0], 4.0)] {
        (0..=3).for_each(|cut| assert_close(excess(&load, 3, &stops, cut), 3.0 * beyond));
        assert_close(load.incurred(prefix(&load, 3, &stops).0), 3.0 * beyond);
    }
}

#[test]
fn demands_alone_are_paid_for_by_their_sum() {
    let demand = |demands: [f64; 4]| {
        let limits = Limits { capacity: Some(10.0), ..Limits::default() };
        Demand::new(
            &square().with_demand(&demands).unwrap().limited(limits, Ends::default()).unwrap(),
            &[1, 2, 3],
            12.0,
        )
    };
    // The usual demand is 4, so a unit is worth 3.
    let whole = demand([0.0, 2.0, 4.0, 6.0]);
    assert_eq!([whole.of(2), whole.of(3), whole.excess(10.0), whole.added_excess(4.0, 6.0)], [6.0, 0.0, 0.0, 0.0]);
    assert_close(whole.excess(12.0), 6.0);
    assert_close(whole.added_excess(8.0, 4.0), 6.0);
    assert_close(whole.added_excess(11.0, 4.0), 12.0);
    assert_close(whole.most_before(4.0, 6.0), 8.0);
    assert_close(whole.most_before(4.0, 12.0), 10.0);
    assert_eq!(whole.most_before(4.0, 12.5), f64::INFINITY);
    assert_close(whole.of_a_vehicle(), 30.0);
    assert!(whole.is_exact() && !demand([0.0, 0.5, 1.0, 1.0]).is_exact());
    assert!(!demand([0.0, 2f64.powi(52), 2f64.powi(52), 0.0]).is_exact());
}
