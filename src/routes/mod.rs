//! The search under rules: one search for an order, a clock, loads, scores and several routes, in any combination.

mod anneal;
mod beam;
mod descent;
mod distances;
mod exact;
mod instance;
mod kick;
mod neighbours;
mod order;
mod plan;
mod prices;
mod recreate;
mod ruin;
mod rules;
mod schedule;

use crate::control::{Budget, Stage};
use crate::problem::{NONE, Problem};
use anneal::Task;
use instance::Instance;
use neighbours::Neighbours;
use rules::{Clock, Load, Rule};
use schedule::Schedule;

/// The share of the budget that the assignment problem may take.
const ASSIGNMENT_SHARE: f64 = 0.15;

/// Routes, each as the problem's nodes between the depot and the end.
pub type Routes = Vec<Vec<usize>>;

/// What a search is asked.
pub struct Request<'a> {
    /// Its weights are no network's.
    pub problem: &'a Problem,
    pub starts: &'a [Routes],
    pub seed: u64,
    /// The share of the budget after which it gives up, if it has found nothing.
    pub patience: f64,
    /// Tests turn the dynamic programming off, to reach on small cases what large ones run.
    pub exact: bool,
    /// Is shown the best routes if they are new, and the stage, after every batch of work.
    pub observer: &'a mut (dyn FnMut(Option<Routes>, Stage) + Send),
}

/// Searches for the best routes that keep every rule. Says whether the last that it has shown are proved to be the best
/// or, if it has shown none, that there are none.
pub fn search(request: Request, budget: &mut Budget) -> bool {
    let instance = Instance::new(request.problem);
    match (Clock::new(request.problem, &instance), Load::new(request.problem, &instance)) {
        (None, None) => search_under(instance, &(), request, budget),
        (Some(clock), None) => search_under(instance, &clock, request, budget),
        (None, Some(load)) => search_under(instance, &load, request, budget),
        (Some(clock), Some(load)) => search_under(instance, &(clock, load), request, budget),
    }
}

fn search_under<R: Rule>(mut instance: Instance, rule: &R, request: Request, budget: &mut Budget) -> bool {
    let Request { problem, starts, seed, patience, exact, observer } = request;
    let is_small = exact && exact::applies(&instance);
    let is_reduced =
        !is_small && budget.share(ASSIGNMENT_SHARE, |budget| neighbours::reduce(&mut instance, rule, budget));
    let (instance, neighbours) = (&instance, &Neighbours::new(problem, &instance, rule, budget.interrupt));
    let mut sites = vec![NONE; problem.size()];
    (0..instance.stops).for_each(|stop| sites[instance.nodes[stop as usize] as usize] = stop);
    let as_sites = |route: &Vec<usize>| route.iter().map(|&node| sites[node]).collect();
    let as_nodes = |route: &[u32]| Vec::from_iter(route.iter().map(|&stop| instance.nodes[stop as usize] as usize));
    let starts: Vec<Vec<Vec<u32>>> = starts.iter().map(|routes| routes.iter().map(as_sites).collect()).collect();

    let audit =
        |route: &[u32], is_broken: bool| route.is_empty() || problem.breaks_a_rule(&as_nodes(route)) == is_broken;
    let task = Task { instance, rule, neighbours, audit: &audit };
    let mut observer = |routes: &[Vec<u32>], is_new: bool, stage: Stage| {
        observer(
            is_new.then(|| routes.iter().filter(|route| !route.is_empty()).map(|route| as_nodes(route)).collect()),
            stage,
        );
    };
    let mut schedule = Schedule::new(&task, &starts, seed, &mut observer, budget);
    if is_small {
        schedule.solve_exactly(budget);
    }
    schedule.run(is_reduced, patience, budget);
    schedule.is_proved
}
