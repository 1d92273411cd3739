//! The best plan for a few stops: the shortest route through each set, and then the best choice of sets.

use super::anneal::Found;
use super::beam::Beam;
use super::instance::Instance;
use super::prices::Value;
use super::rules::Rule;
use crate::control::Budget;

/// Whether the stops are few enough. Each further one doubles the time for one route, and triples that for several.
pub fn applies(instance: &Instance) -> bool {
    instance.stops <= if instance.vehicles == 1 { 16 } else { 14 }
}

/// The best routes, if there are any. None if the budget runs out.
pub fn optimum<R: Rule>(instance: &Instance, rule: &R, budget: &mut Budget) -> Option<Option<Found>> {
    let (sets, mut beam) = (1usize << instance.stops, Beam::new(instance, rule));
    let groups: Vec<usize> =
        (0..instance.stops).map(|stop| instance.order.group(stop).iter().map(|&member| 1 << member).sum()).collect();
    let mut routes = vec![(f64::INFINITY, 0); sets];
    let found = |set: &[u64], length: f64, trail: u32| {
        let set = set[0] as usize;
        if length < routes[set].0 && groups.iter().all(|&group| set & group == 0 || set & group == group) {
            routes[set] = (length, trail);
        }
    };
    beam.search(usize::MAX, f64::INFINITY, found, budget)?;

    // For each number of vehicles and each set: the least length, and the set of the route with its lowest stop.
    routes[0].0 = 0.0;
    let mut plans: Vec<Vec<(f64, usize)>> = vec![routes.iter().zip(0..).map(|(route, set)| (route.0, set)).collect()];
    for vehicles in 2..=instance.vehicles {
        let fewer = &plans[plans.len() - 1];
        let best = |set: usize| {
            let (lowest, others) = (set & set.wrapping_neg(), set & set.wrapping_sub(1));
            let parts = std::iter::successors(Some(others), |&part| part.checked_sub(1).map(|less| less & others));
            let plans = parts.map(|part| (routes[part | lowest].0 + fewer[others ^ part].0, part | lowest));
            plans.fold((f64::INFINITY, 0), |best, plan| if plan.0 < best.0 { plan } else { best })
        };
        let more: Vec<(f64, usize)> = (0..sets).map(best).collect();
        budget.charge(3f64.powi(instance.stops as i32) / 20_000.0);
        if more.iter().zip(fewer).all(|(more, fewer)| more.0 >= fewer.0) {
            break;
        }
        plans.push(more);
        (vehicles == instance.vehicles || !budget.is_spent()).then_some(())?;
    }
    let value = |(set, plan): (usize, &(f64, usize))| {
        let loss = (0..instance.stops).filter(|stop| set >> stop & 1 == 0).map(|stop| instance.score(stop)).sum();
        (plan.0.is_finite() && f64::is_finite(loss)).then_some((set, Value { loss, length: plan.0, excess: 0.0 }))
    };
    let best = plans[plans.len() - 1]
        .iter()
        .enumerate()
        .filter_map(value)
        .reduce(|best, other| if other.1.beats(best.1) { other } else { best });
    Some(best.map(|(mut left, value)| {
        let route = |plans: &Vec<(f64, usize)>| {
            let set = plans[left].1;
            left ^= set;
            beam.route(routes[set].1)
        };
        Found { routes: plans.iter().rev().map(route).collect(), value }
    }))
}
