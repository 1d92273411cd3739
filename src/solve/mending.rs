//! What can be kept of a start under rules. The search then inserts the stops that it lacks.

use std::cmp::Reverse;

use crate::control::Interrupt;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Problem;
use crate::problem::components::Components;
use crate::routes::Routes;

/// The routes of each start, and a warning for each that had to be mended.
pub fn starts(problem: &Problem, tours: &[Vec<usize>], interrupt: Interrupt) -> Result<(Vec<Routes>, Vec<Error>)> {
    let (mut starts, mut warnings) = (Vec::new(), Vec::new());
    for (number, tour) in (1..).zip(tours) {
        let refusal = |error| Error::caused(ErrorKind::Tour, &format!("start tour {number} is not valid"), error);
        let plan = problem.plan_without_reasons(tour, false).map_err(refusal)?;
        let stops = |nodes: Vec<usize>| nodes.into_iter().filter(|&node| !problem.rules.is_terminal(node)).collect();
        let routes: Routes = plan.routes.into_iter().map(|route| stops(route.tour)).collect();
        starts.push(if plan.broken.is_some() { mended(problem, routes, interrupt) } else { routes });
        warnings.extend(
            plan.broken.map(|broken| Error::new(format!("start tour {number} is mended, since {}", broken.cause()))),
        );
    }
    Ok((starts, warnings))
}

/// The routes without the stops that break a rule, and without those that are tied to them.
fn mended(problem: &Problem, mut routes: Routes, interrupt: Interrupt) -> Routes {
    routes.sort_by_key(|stops| Reverse(stops.len()));
    routes.truncate(problem.rules.vehicles());
    let (mut places, mut is_new) = (vec![None; problem.size()], vec![true; problem.size()]);
    for (route, stops) in routes.iter_mut().enumerate() {
        stops.retain(|&stop| std::mem::take(&mut is_new[stop]));
        stops.iter().enumerate().for_each(|(place, &stop)| places[stop] = Some((route, place)));
    }
    let is_stop = |node: u32| !problem.rules.is_terminal(node as usize);
    let (pairs, mut components) =
        (problem.rules.precedence.iter().filter(|&&(a, b)| is_stop(a) && is_stop(b)), Components::new(problem.size()));
    pairs.clone().for_each(|&(a, b)| _ = components.unite(a, b));
    let groups: Vec<usize> = (0..problem.size() as u32).map(|node| components.find(node) as usize).collect();
    let mut is_kept = vec![true; problem.size()];
    for &(a, b) in pairs {
        let is_in_order =
            places[a as usize].zip(places[b as usize]).is_some_and(|(early, late)| early.0 == late.0 && early < late);
        is_kept[groups[a as usize]] &= is_in_order;
    }
    for stops in &mut routes {
        let with = |is_kept: &[bool]| Vec::from_iter(stops.iter().copied().filter(|&stop| is_kept[groups[stop]]));
        if problem.vehicle_route(&with(&is_kept)).is_none() {
            // One group after the other is put back, if the route can bear it.
            let firsts = Vec::from_iter(
                stops.iter().map(|&stop| groups[stop]).filter(|&group| std::mem::take(&mut is_kept[group])),
            );
            for group in firsts.into_iter().take_while(|_| !interrupt.is_due()) {
                is_kept[group] = true;
                is_kept[group] = problem.vehicle_route(&with(&is_kept)).is_some();
            }
        }
        *stops = with(&is_kept);
    }
    routes.retain(|stops| !stops.is_empty());
    routes
}
