//! The best plan for a few stops: the routes through each set, and then the best choice of sets.

use super::beam::Beam;
use super::instance::Instance;
use super::prices::Value;
use super::rules::{Rule, max};
use super::task::Found;
use crate::control::Budget;

/// Whether the stops are few enough. Each further one doubles the time for one route, and triples that for several.
pub fn applies(instance: &Instance) -> bool {
    instance.stops <= if instance.vehicles == 1 { 16 } else { 14 }
}

/// A route that keeps every rule: its stops as bits, its length, its span, and its trail in the beam.
type Route = (usize, f64, f64, u32);

/// The best routes, if there are any. None if the budget runs out.
pub fn optimum<R: Rule>(instance: &Instance, rule: &R, budget: &mut Budget) -> Option<Option<Found>> {
    let (mut beam, mut routes) = (Beam::new(instance, rule), Vec::<Route>::new());
    let groups: Vec<usize> =
        (0..instance.stops).map(|stop| instance.order.group(stop).iter().map(|&member| 1 << member).sum()).collect();
    let found = |set: &[u64], length: f64, trail: u32| {
        let set = set[0] as usize;
        let demand = (0..instance.stops).filter(|stop| set >> stop & 1 == 1).map(|stop| instance.demand.of(stop)).sum();
        if instance.demand.excess(demand) == 0.0 && groups.iter().all(|&group| set & group == 0 || set & group == group)
        {
            routes.push((set, length, 0.0, trail));
        }
    };
    beam.search(usize::MAX, f64::INFINITY, found, budget)?;

    let mut longest = 0.0;
    if instance.is_balanced {
        routes.iter_mut().for_each(|route| route.2 = instance.span(rule, &beam.route(route.3)));
        let Some((value, _)) = best_choice(instance, &routes, |route| route.2, max, budget)? else { return Some(None) };
        longest = value.length;
        routes.retain(|route| !value.beats(Value { length: route.2, ..value }));
    }
    let best = best_choice(instance, &routes, |route| route.1, |a, b| a + b, budget)?;
    Some(best.map(|(value, trails)| Found {
        routes: trails.into_iter().map(|trail| beam.route(trail)).collect(),
        value: Value { longest, ..value },
    }))
}

/// The routes that lose least and then cost least, with their `cost` put together by `join`, as the value's length.
fn best_choice(
    instance: &Instance,
    routes: &[Route],
    cost: fn(&Route) -> f64,
    join: impl Fn(f64, f64) -> f64,
    budget: &mut Budget,
) -> Option<Option<(Value, Vec<u32>)>> {
    let mut cheapest = vec![(f64::INFINITY, 0); 1 << instance.stops];
    for route in routes.iter().filter(|route| route.0 != 0) {
        cheapest[route.0] = if cost(route) < cheapest[route.0].0 { (cost(route), route.3) } else { cheapest[route.0] };
    }
    // For each number of vehicles and each set: the least cost, and the set of the route with its lowest stop.
    cheapest[0].0 = 0.0;
    let mut plans: Vec<Vec<(f64, usize)>> = vec![cheapest.iter().zip(0..).map(|(route, set)| (route.0, set)).collect()];
    for vehicles in 2..=instance.vehicles {
        let fewer = &plans[plans.len() - 1];
        let best = |set: usize| {
            let (lowest, others) = (set & set.wrapping_neg(), set & set.wrapping_sub(1));
            let parts = std::iter::successors(Some(others), |&part| part.checked_sub(1).map(|less| less & others));
            let plans =
                parts.skip(1).map(|part| (join(cheapest[part | lowest].0, fewer[others ^ part].0), part | lowest));
            plans.fold((cheapest[set].0, set), |best, plan| if plan.0 < best.0 { plan } else { best })
        };
        let more: Vec<(f64, usize)> = (0..cheapest.len()).map(best).collect();
        budget.charge(3f64.powi(instance.stops as i32) / 20_000.0);
        if more.iter().zip(fewer).all(|(more, fewer)| more.0 >= fewer.0) {
            break;
        }
        plans.push(more);
        (vehicles == instance.vehicles || !budget.is_spent()).then_some(())?;
    }
    let value = |(set, plan): (usize, &(f64, usize))| {
        let loss = (0..instance.stops).filter(|stop| set >> stop & 1 == 0).map(|stop| instance.score(stop)).sum();
        (plan.0.is_finite() && f64::is_finite(loss))
            .then_some((set, Value { loss, length: plan.0, ..Value::default() }))
    };
    let values = plans[plans.len() - 1].iter().enumerate().filter_map(value);
    let best = values.reduce(|best, other| if other.1.beats(best.1) { other } else { best });
    Some(best.map(|(mut left, value)| {
        let trail = |plans: &Vec<(f64, usize)>| {
            let set = plans[left].1;
            left ^= set;
            (set != 0).then_some(cheapest[set].1)
        };
        (value, plans.iter().rev().filter_map(trail).collect())
    }))
}
