//! The search for short tours.

mod best;
mod bound;
mod descent;
mod iterate;
mod levels;
mod proof;
mod recombine;
mod schedule;
mod start;
mod task;
mod tuning;

use std::sync::atomic::{AtomicBool, Ordering};

pub use best::Standing;
use best::{Best, Observer};
pub use bound::Assignment;
use bound::{Ascent, DirectedAscent, branch};
use descent::kleiman;
use levels::coarse;
use tuning::{Effort, StepRule, Tuning};

use levels::regions::{Job, Regions};
use levels::subproblem::{self, Subproblem};
pub use proof::{MAX_CITIES as MAX_PROVED_CITIES, exact};
use recombine::patch;
pub use schedule::Proving;
use task::Task;

use crate::circuit::Circuit;
use crate::control::Stage;
use crate::control::crew::{self, Crew};
use crate::control::{Budget, Random, lanes, random_for};
use crate::model::instance::{Instance, Source};
use crate::model::neighbours::Neighbours;

/// The fewest cities that the moves have room in.
pub const MIN_CITIES: usize = 8;
/// Larger instances are searched by regions, of about the second size. Smaller regions fit the
/// cache better, but more of their cities lie at a border.
pub const MAX_WHOLE_CITIES: usize = 20_000;

/// How far the search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Course {
    /// Everything that the budget pays for.
    Auto,
    /// A greedy start and the Lin–Kernighan pass.
    LinKernighan,
    /// Section 1.7 as written.
    Kleiman,
}

/// What a search is asked to do.
pub struct Plan<'a> {
    pub method: Course,
    pub seed: u64,
    /// Tours to start from, which hold all fixed edges.
    pub starts: Vec<Circuit>,
    /// Regions of this size are used on any instance. By default only a large one has regions.
    pub region_size: Option<usize>,
    pub proving: Option<Proving>,
    pub crew: Option<&'a dyn Crew>,
}

/// The Held–Karp bound, as far as the budget takes it.
pub fn held_karp_bound(instance: &Instance, budget: &mut Budget) -> Option<i64> {
    let assignment = assignment(instance, budget);
    let reduced = assignment.as_ref().map(|assignment| assignment.reduce(instance));
    let (instance, lower_bound) = (reduced.as_ref().unwrap_or(instance), assignment.as_ref().map(Assignment::bound));
    let mut ascend = || {
        let neighbours = Neighbours::new(instance, budget.interrupt)?;
        let tour = start::greedy(instance, &neighbours, &[], budget.interrupt);
        if instance.is_directed() {
            return DirectedAscent::new(instance, &neighbours, &tour).bound(budget);
        }
        Some(Ascent::new(instance, &neighbours, &tour, StepRule::THOROUGH, budget)?.bound(budget))
    };
    ascend().map(|bound| bound + lower_bound.unwrap_or(0)).max(lower_bound)
}

/// Searches until a tour has no missing edge, and returns that or the nearest thing to it.
pub fn first_tour(instance: &Instance, seed: u64, budget: &mut Budget) -> Circuit {
    let is_whole = |tour: &Circuit| instance.missing_edges(tour).next().is_none();
    let (found, mut portion) = (AtomicBool::new(false), budget.clone());
    portion.interrupt = portion.interrupt.raised_by(&found);
    let plan = Plan { method: Course::Auto, seed, starts: Vec::new(), region_size: None, proving: None, crew: None };
    let mut observer = |standing: Standing| found.store(is_whole(standing.tour), Ordering::Relaxed);
    let tour = search_from(instance, &[], None, plan, &mut portion, &mut observer);
    budget.settle(&portion);
    if is_whole(&tour) { tour } else { Some(start::in_order(instance)).filter(is_whole).unwrap_or(tour) }
}

/// Searches an instance of at least [`MIN_CITIES`] cities.
pub fn search(instance: &Instance, plan: Plan, budget: &mut Budget, observer: Observer) -> Circuit {
    // Among driving times it pairs neighbours off in cycles of two, and misleads.
    let Some(assignment) = (!instance.is_nearly_symmetric()).then(|| assignment(instance, budget)).flatten() else {
        return search_from(instance, &[], None, plan, budget, observer);
    };
    let bound = assignment.bound();
    let mut shifted = |excess: Standing| {
        observer(Standing {
            length: bound + excess.length,
            lower_bound: excess.lower_bound.map(|lower_bound| bound + lower_bound),
            ..excess
        });
    };
    let proving = plan.proving.map(|proving| Proving { offset: proving.offset + bound as f64, ..proving });
    search_from(
        &assignment.reduce(instance),
        &assignment.arcs(),
        Some(0),
        Plan { proving, ..plan },
        budget,
        &mut shifted,
    )
}

/// The assignment whose potentials are taken off directed weights. Those of points cannot be changed.
fn assignment(instance: &Instance, budget: &mut Budget) -> Option<Assignment> {
    let is_listed = instance.is_directed() && !matches!(instance.source(), Source::Points(_));
    is_listed.then(|| budget.share(Tuning::ASSIGNMENT_SHARE, |budget| Assignment::new(instance, budget)))
}

fn search_from(
    instance: &Instance,
    preferred: &[(u32, u32)],
    lower_bound: Option<i64>,
    mut plan: Plan,
    budget: &mut Budget,
    observer: Observer,
) -> Circuit {
    let mut random = random_for(plan.seed, 0);
    plan.starts.sort_by_cached_key(|tour| std::cmp::Reverse(instance.length(tour)));
    let given = plan.starts.pop();
    let before = budget.left();
    let Some(neighbours) = Neighbours::new(instance, budget.interrupt) else {
        let tour = given.unwrap_or_else(|| start::in_order(instance));
        observer(Standing { tour: &tour, length: instance.length(&tour), lower_bound, stage: Stage::Start });
        return tour;
    };
    let tour = given.unwrap_or_else(|| match plan.method {
        Course::Kleiman => start::random(instance, &mut random),
        // The greedy tour cannot be interrupted, and takes up to half as long as the neighbours did.
        _ if budget.left() < 0.5 * (before - budget.left()) => start::in_order(instance),
        Course::Auto if preferred.is_empty() => {
            coarse::tour_through(instance, start::greedy_paths(instance, &neighbours), &mut random, budget.interrupt)
        }
        _ => start::greedy(instance, &neighbours, preferred, budget.interrupt),
    });
    let length = instance.length(&tour);
    let mut best = Best::new(tour, length, lower_bound, observer);
    if budget.interrupt.is_due() {
        return best.into_circuit();
    }

    if plan.method != Course::Kleiman && (instance.size() > MAX_WHOLE_CITIES || plan.region_size.is_some()) {
        let size = plan.region_size.unwrap_or(Tuning::REGION_CITIES);
        search_by_regions(Regions { instance, neighbours: &neighbours, size }, plan, &mut best, &mut random, budget);
    } else {
        search_whole(instance, &neighbours, preferred, plan, &mut best, &mut random, budget);
    }
    best.into_circuit()
}

fn search_whole(
    instance: &Instance,
    neighbours: &Neighbours,
    assignment: &[(u32, u32)],
    plan: Plan,
    best: &mut Best,
    random: &mut Random,
    budget: &mut Budget,
) {
    let task = Task::new(instance, neighbours);
    if !plan.starts.is_empty() {
        schedule::merge(&task, best, plan.starts, random, budget);
    }
    match plan.method {
        Course::LinKernighan => schedule::descend(&task, Effort::THOROUGH, best, budget),
        Course::Kleiman => kleiman::run(&task, best, random, budget),
        Course::Auto if plan.proving.is_some_and(|proving| !proving.searches) => {}
        Course::Auto => {
            budget.spend(Tuning::BRANCH_SHARE * budget.left(), |budget| patch::run(&task, assignment, best, budget));
            schedule::descend(&task, Effort::QUICK, best, budget);
            // Branch and cut does the same work better.
            if !assignment.is_empty() && plan.proving.is_none() {
                budget.spend(Tuning::BRANCH_SHARE * budget.left(), |budget| branch::run(&task, best, budget));
            }
        }
    }
    match plan.proving {
        Some(proving) => schedule::prove(&task, proving, Tuning::WHOLE_BYTES, best, random, budget),
        None if plan.method == Course::Auto => schedule::improve(&task, Tuning::WHOLE_BYTES, best, random, budget),
        None => {}
    }
}

fn search_by_regions(regions: Regions, plan: Plan, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let merge = Job::Brief(&|region, task, best, random, budget| {
        let following = |other| start::following(task.instance, &region.restricted(other), budget.interrupt);
        schedule::merge(task, best, plan.starts.iter().map(following).collect(), random, budget);
    });
    // The second sweep sees across the borders of the first.
    for _ in 0..if plan.starts.is_empty() { 0 } else { 2 } {
        regions.sweep(merge, best, random, budget);
    }
    let effort = if plan.method == Course::Auto { Effort::QUICK } else { Effort::THOROUGH };
    let descent = Job::Brief(&|_, task, best, _, budget| schedule::descend(task, effort, best, budget));
    regions.sweep(descent, best, random, budget);
    regions.coarse_pass(descent, best, random, budget);
    let improve = Job::Lasting(&|_, task, best, random, budget| {
        schedule::improve(task, Tuning::REGION_BYTES, best, random, budget)
    });
    regions.mend(improve, best, random, budget);
    let improve = plan.crew.map_or(improve, Job::Sent);
    while plan.method == Course::Auto && !budget.is_spent() && !best.is_optimal() {
        lanes::limited(plan.crew.map_or_else(lanes::count, Crew::size), || {
            budget.spend(Tuning::MAX_SWEEP_SECONDS * regions.instance.size() as f64, |budget| {
                budget.share(Tuning::COARSE_SHARE, |budget| regions.coarse_pass(improve, best, random, budget));
                budget.share(1.0 - 2.0 * Tuning::COARSE_SHARE, |budget| regions.sweep(improve, best, random, budget));
                regions.coarse_pass(improve, best, random, budget);
                budget.charge(1.0);
            })
        });
    }
}

/// Spends the budget on a region that another machine has sent, and returns the reply.
pub fn serve(subproblem: &[u8], budget: &mut Budget) -> Result<Vec<u8>, String> {
    let Subproblem { instance, tour, seed } = crew::content(subproblem)?;
    let (tour, mut unobserved) = (Circuit::new(tour), |_: Standing| {});
    let length = instance.length(&tour);
    let mut best = Best::new(tour, length, None, &mut unobserved);
    if let Some(neighbours) = Neighbours::new(&instance, budget.interrupt) {
        let task = Task::new(&instance, &neighbours);
        schedule::improve(&task, Tuning::REGION_BYTES, &mut best, &mut random_for(seed, 0), budget);
    }
    Ok(subproblem::reply(best.circuit()))
}
