//! A walk serves a stop the first time that it passes it, where the rules allow. That makes no leg longer.

use rustc_hash::FxHashMap;

use crate::control::Interrupt;
use crate::error::Result;
use crate::problem::{Ends, Problem, VehicleRoute, loosened};

/// Of several shortest paths, a new leg may take another, which passes other stops. So the order is looked at again.
const MAX_LOOKS: usize = 8;

/// A tour without rules in that order. Its first node stays, and a pinned last.
pub fn of_tour(problem: &Problem, mut tour: Vec<usize>, ends: Ends, interrupt: Interrupt) -> Vec<usize> {
    for look in 0..MAX_LOOKS {
        let Some(passed) = as_passed(problem, &tour, ends).filter(|passed| *passed != tour) else { break };
        tour = passed;
        if look > 0 && interrupt.is_due() {
            break;
        }
    }
    tour
}

/// The same under rules. `listed` is the problem with its legs in a matrix.
pub fn of_routes(problem: &Problem, listed: &Problem, tour: Vec<usize>, interrupt: Interrupt) -> Result<Vec<usize>> {
    if problem.network().is_none() {
        return Ok(tour);
    }
    let (plan, rules) = (listed.plan_without_reasons(&tour, false)?, &problem.rules);
    let stops_of = |nodes: &[usize]| Vec::from_iter(nodes.iter().copied().filter(|&node| !rules.is_terminal(node)));
    let mut routes = Vec::new();
    for route in &plan.routes {
        let is_allowed = |stops: &[usize]| {
            let is_no_worse = |own: VehicleRoute| {
                let is_in_time = !rules.limits.balance || own.duration.is_none_or(|duration| duration <= plan.longest);
                is_in_time
                    && own.length.zip(route.length).is_some_and(|(own, old)| own.as_f64() <= loosened(old.as_f64()))
            };
            listed.vehicle_route(stops).is_some_and(is_no_worse)
                && (rules.precedence.is_empty() || !listed.breaks_a_rule(stops))
        };
        let mut stops = stops_of(&route.tour);
        for _ in 0..MAX_LOOKS {
            let (before, passed) =
                (stops.clone(), stops_of(&as_passed(problem, &problem.framed(&stops), rules.ends).unwrap_or_default()));
            if passed.len() == stops.len() && is_allowed(&passed) {
                stops = passed;
            } else {
                // Each by itself goes before the first stop that is passed after it.
                for (rank, &stop) in passed.iter().enumerate().take_while(|_| !interrupt.is_due()) {
                    let at = stops.iter().position(|&other| other == stop).unwrap_or(0);
                    let Some(to) = stops[..at].iter().position(|other| !passed[..rank].contains(other)) else {
                        continue;
                    };
                    let mut moved = stops.clone();
                    moved[to..=at].rotate_right(1);
                    stops = if is_allowed(&moved) { moved } else { stops };
                }
            }
            if stops == before || interrupt.is_due() {
                break;
            }
        }
        routes.push(stops);
    }
    Ok(problem.joined(&routes))
}

/// The nodes of a route in the order in which its walk first passes them. None without a walk.
fn as_passed(problem: &Problem, tour: &[usize], ends: Ends) -> Option<Vec<usize>> {
    problem.network()?;
    let walk = problem.evaluate(tour, ends.open).ok().filter(|route| route.length.is_some())?.walk?;
    let mut first_passes = FxHashMap::default();
    walk.nodes.iter().enumerate().for_each(|(index, &node)| _ = first_passes.entry(node).or_insert(index));
    let (mut passed, end) = (tour.to_vec(), tour.len() - usize::from(ends.last.is_some()));
    passed.get_mut(1..end)?.sort_by_cached_key(|&stop| first_passes.get(&problem.crossing(stop)?).copied());
    Some(passed)
}
