//! Cuts a plan into groups of neighbouring routes, which can be searched side by side.

use rand::Rng;

use super::instance::Instance;
use crate::control::Random;

/// The fewest routes in a group.
const LEAST_ROUTES: usize = 4;

/// Routes, with an empty one for each idle vehicle.
pub type Group = Vec<Vec<u32>>;

/// Into how many groups these routes can be cut. With scores or balance, every route depends on all others.
pub fn most(instance: &Instance, routes: &[Vec<u32>]) -> usize {
    match instance.scores.is_empty() && !instance.is_balanced {
        true => routes.iter().filter(|route| !route.is_empty()).count() / LEAST_ROUTES,
        false => 0,
    }
}

/// So many groups, with about as many stops each, and other ones each time.  They share out the idle vehicles.
pub fn cut(instance: &Instance, mut routes: Vec<Vec<u32>>, count: usize, random: &mut Random) -> Vec<Group> {
    routes.retain(|route| !route.is_empty());
    let idle = (instance.vehicles as usize - routes.len()).min(routes.len());
    let mut groups = Vec::new();
    bisect(instance, routes, count, random, &mut groups);
    let first = random.random_range(0..count);
    (first..first + idle).for_each(|index| groups[index % count].push(Vec::new()));
    groups
}

/// Parts the routes by which of two stops they are nearer to, which takes no coordinates.
fn bisect(instance: &Instance, mut routes: Vec<Vec<u32>>, count: usize, random: &mut Random, groups: &mut Vec<Group>) {
    if count == 1 {
        return groups.push(routes);
    }
    let first = random.random_range(0..routes.len());
    let poles = [first, first + random.random_range(1..routes.len())].map(|index| &routes[index % routes.len()]);
    let poles = poles.map(|route| route[route.len() / 2]);
    let lean = |stop: u32| instance.weights.get(poles[0], stop) - instance.weights.get(poles[1], stop);
    radsort::sort_by_cached_key(&mut routes, |route| {
        (1..4).map(|quarter| lean(route[quarter * route.len() / 4])).sum::<f64>()
    });
    let (early, mut passed) = (count / 2, 0);
    let share = routes.iter().map(Vec::len).sum::<usize>() * early / count;
    let middle = routes
        .iter()
        .take_while(|route| {
            passed += route.len();
            passed <= share + route.len() / 2
        })
        .count();
    let late = routes.split_off(middle.clamp(early, routes.len() - (count - early)));
    bisect(instance, routes, early, random, groups);
    bisect(instance, late, count - early, random, groups);
}
