//! The search under rules: one search for an order, a clock, loads, scores and several routes, in any combination.

mod anneal;
mod beam;
mod descent;
mod distances;
mod exact;
mod groups;
mod instance;
mod kick;
mod members;
mod neighbours;
mod order;
mod places;
mod plan;
mod population;
mod prices;
mod recreate;
mod ruin;
mod rules;
mod savings;
mod schedule;
mod step;
mod subproblem;
mod task;
mod temperatures;

use crate::control::crew::{self, Crew};
use crate::control::{Budget, Stage};
use crate::problem::{NONE, Part, Problem};
use instance::Instance;
use neighbours::Neighbours;
use rules::{Clock, Load, Rule};
use schedule::Schedule;
use subproblem::{Dispatch, Subproblem};
use task::Task;
use temperatures::Temperatures;

/// The share of the budget that the assignment problem may take.
const ASSIGNMENT_SHARE: f64 = 0.15;

/// Smaller problems give a crew no subproblems.
const MAX_WHOLE_NODES: usize = 2000;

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
    /// Only for a problem that it [divides].
    pub crew: Option<&'a dyn Crew>,
    /// Is shown the best routes if they are new, and the stage, after every batch of work.
    pub observer: &'a mut (dyn FnMut(Option<Routes>, Stage) + Send),
}

/// Searches for the best routes that keep every rule. Says whether the last that it has shown are proved to be the best
/// or, if it has shown none, that there are none.
pub fn search(request: Request, budget: &mut Budget) -> bool {
    search_at(request, None, budget)
}

/// Whether groups of its routes can be sent to a crew.
pub fn divides(problem: &Problem) -> bool {
    let rules = &problem.rules;
    let are_routes_apart =
        rules.vehicles() > 1 && rules.scores.is_empty() && !rules.limits.skip && !rules.limits.balance;
    problem.size() > MAX_WHOLE_NODES && are_routes_apart && Part::exists_of(problem)
}

/// Spends the budget on a group of routes that another machine has sent, and returns the reply.
pub fn serve(subproblem: &[u8], budget: &mut Budget) -> Result<Vec<u8>, String> {
    let Subproblem { part, sizes, temperatures, seed } = crew::content(subproblem)?;
    let (problem, mut stops) = (&part.into_problem().map_err(|error| error.to_string())?, 0..);
    let starts =
        &[sizes.into_iter().filter(|&size| size > 0).map(|size| stops.by_ref().take(size).collect()).collect()];
    let mut last = None;
    let observer = &mut |routes: Option<Routes>, _| last = routes.or(last.take());
    let request = Request { problem, starts, seed, patience: 1.0, exact: false, crew: None, observer };
    search_at(request, Some(Temperatures(temperatures)), budget);
    postcard::to_allocvec(&last.unwrap_or_default()).map_err(|error| error.to_string())
}

/// With `temperatures` it only anneals between those, and shows last where that has led.
fn search_at(request: Request, temperatures: Option<Temperatures>, budget: &mut Budget) -> bool {
    let instance = Instance::new(request.problem);
    match (Clock::new(request.problem, &instance), Load::new(request.problem, &instance)) {
        (None, None) => search_under(instance, &(), request, temperatures, budget),
        (Some(clock), None) => search_under(instance, &clock, request, temperatures, budget),
        (None, Some(load)) => search_under(instance, &load, request, temperatures, budget),
        (Some(clock), Some(load)) => search_under(instance, &(clock, load), request, temperatures, budget),
    }
}

fn search_under<R: Rule>(
    mut instance: Instance,
    rule: &R,
    request: Request,
    temperatures: Option<Temperatures>,
    budget: &mut Budget,
) -> bool {
    let Request { problem, starts, seed, patience, exact, crew, observer } = request;
    let is_small = exact && exact::applies(&instance);
    let is_reduced = !is_small
        && temperatures.is_none()
        && budget.share(ASSIGNMENT_SHARE, |budget| neighbours::reduce(&mut instance, rule, budget));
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
    if let Some(temperatures) = temperatures {
        schedule.serve(temperatures, budget).into_iter().for_each(|routes| observer(&routes, true, Stage::Annealing));
        return false;
    }
    schedule.dispatch = crew.map(|crew| Dispatch { problem, crew });
    if is_small {
        schedule.solve_exactly(budget);
    }
    schedule.run(is_reduced, patience, budget);
    schedule.is_proved
}
