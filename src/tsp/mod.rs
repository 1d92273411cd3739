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

use crate::circuit::{Circuit, Edge};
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

impl Plan<'_> {
    /// The regions by which `instance` is searched, unless that is done whole.
    fn regions<'a>(&self, instance: &'a Instance, neighbours: &'a Neighbours) -> Option<Regions<'a>> {
        let size = self.region_size.or((instance.size() > MAX_WHOLE_CITIES).then_some(Tuning::REGION_CITIES));
        Some(Regions { instance, neighbours, size: size.filter(|_| self.method != Course::Kleiman)? })
    }

    fn searches(&self) -> bool {
        self.proving.is_none_or(|proving| proving.searches)
    }
}

/// The Held–Karp bound, as far as the budget takes it.
pub fn held_karp_bound(instance: &Instance, budget: &mut Budget) -> Option<i64> {
    let assignment = assignment(instance, budget);
    let reduced = assignment.as_ref().map(|assignment| assignment.reduce(instance));
    let (instance, lower_bound) = (reduced.as_ref().unwrap_or(instance), assignment.as_ref().map(Assignment::bound));
    let mut ascend = || {
        let neighbours = Neighbours::new(instance, budget.interrupt)?;
        let tour = start::greedy(instance, &neighbours, budget.interrupt);
        if instance.is_directed() {
            return DirectedAscent::new(instance, &neighbours, &tour).bound(budget);
        }
        Ascent::new(instance, &neighbours, &tour, StepRule::THOROUGH).bound(budget)
    };
    ascend().map(|bound| bound + lower_bound.unwrap_or(0)).max(lower_bound)
}

/// Searches until a tour has no missing edge, and returns that or the nearest thing to it.
pub fn first_tour(instance: &Instance, seed: u64, budget: &mut Budget) -> Circuit {
    let is_whole = |tour: &Circuit| instance.missing_edges(tour).next().is_none();
    let (found, mut portion) = (AtomicBool::new(false), budget.clone());
    portion.interrupt = portion.interrupt.raised_by(&found);
    let mut plan =
        Plan { method: Course::Auto, seed, starts: Vec::new(), region_size: None, proving: None, crew: None };
    let mut observer = |standing: Standing| found.store(is_whole(standing.tour), Ordering::Relaxed);
    let tour = {
        let (mut best, neighbours) = begin(instance, &mut plan, &mut portion, &mut observer);
        neighbours.inspect(|neighbours| go_on(instance, neighbours, &[], &plan, &mut best, &mut portion));
        best.into_circuit()
    };
    budget.settle(&portion);
    if is_whole(&tour) { tour } else { Some(start::in_order(instance)).filter(is_whole).unwrap_or(tour) }
}

/// Searches an instance of at least [`MIN_CITIES`] cities.
pub fn search(instance: &Instance, mut plan: Plan, budget: &mut Budget, observer: Observer) -> Circuit {
    let (mut best, neighbours) = begin(instance, &mut plan, budget, observer);
    let Some(neighbours) = neighbours.filter(|_| !budget.interrupt.is_due()) else { return best.into_circuit() };
    // Among driving times it pairs neighbours off in cycles of two, and misleads.
    let is_asymmetric = instance.is_directed() && !instance.is_nearly_symmetric();
    match is_asymmetric.then(|| assignment(instance, budget)).flatten() {
        Some(assignment) => go_on_reduced(instance, &assignment, plan, &mut best, budget),
        None => go_on(instance, &neighbours, &[], &plan, &mut best, budget),
    }
    best.into_circuit()
}

/// The assignment whose potentials are taken off directed weights. Those of points cannot be changed.
fn assignment(instance: &Instance, budget: &mut Budget) -> Option<Assignment> {
    let is_listed = instance.is_directed() && !matches!(instance.source(), Source::Points(_));
    is_listed.then(|| budget.share(Tuning::ASSIGNMENT_SHARE, |budget| Assignment::new(instance, budget)))
}

/// A first tour and a descent from it, which come before all other preparation. The neighbours are missing if time ran out.
fn begin<'a>(
    instance: &Instance,
    plan: &mut Plan,
    budget: &mut Budget,
    observer: Observer<'a>,
) -> (Best<'a>, Option<Neighbours>) {
    let random = &mut random_for(plan.seed, 0);
    plan.starts.sort_by_cached_key(|tour| std::cmp::Reverse(instance.length(tour)));
    let given = plan.starts.pop().or_else(|| (plan.method == Course::Kleiman).then(|| start::random(instance, random)));
    // On a matrix it comes sooner than the neighbours, and on a directed one it may beat the greedy tour.
    let is_wanted = instance.is_directed() || budget.left() < Tuning::NEIGHBOUR_SECONDS * instance.steps() as f64;
    let quick = (given.is_none() && instance.is_matrix() && is_wanted)
        .then(|| start::nearest_neighbour(instance, budget.interrupt));
    let before = budget.left();
    let neighbours = Neighbours::new(instance, budget.interrupt);
    let tour = given.unwrap_or_else(|| {
        // The greedy tour cannot be interrupted, and takes up to half as long as the neighbours did.
        let has_time = budget.left() >= 0.5 * (before - budget.left());
        let greedy = neighbours.as_ref().filter(|_| has_time).map(|neighbours| match plan.method {
            Course::Auto => {
                coarse::tour_through(instance, start::greedy_paths(instance, neighbours), random, budget.interrupt)
            }
            _ => start::greedy(instance, neighbours, budget.interrupt),
        });
        // Levels that were interrupted leave long jumps.
        let quick = quick.or_else(|| budget.interrupt.is_due().then(|| start::in_order(instance)));
        greedy
            .into_iter()
            .chain(quick)
            .min_by_key(|tour| instance.length(tour))
            .unwrap_or_else(|| start::in_order(instance))
    });
    let length = instance.length(&tour);
    let mut best = Best::new(tour, length, None, observer);
    if let Some(neighbours) = neighbours.as_ref().filter(|_| !budget.interrupt.is_due()) {
        descend(instance, neighbours, plan, &mut best, random, budget);
    }
    (best, neighbours)
}

/// Merges the other starts into the best tour, and descends from it.
fn descend(
    instance: &Instance,
    neighbours: &Neighbours,
    plan: &mut Plan,
    best: &mut Best,
    random: &mut Random,
    budget: &mut Budget,
) {
    let (others, effort) =
        (std::mem::take(&mut plan.starts), if plan.method == Course::Auto { Effort::QUICK } else { Effort::THOROUGH });
    let Some(regions) = plan.regions(instance, neighbours) else {
        let task = Task::new(instance, neighbours);
        if !others.is_empty() {
            schedule::merge(&task, best, others, random, budget);
        }
        if plan.method != Course::Kleiman && plan.searches() {
            schedule::descend(&task, effort, best, budget);
        }
        return;
    };
    let merge = Job::Brief(&|region, task, best, random, budget| {
        let following = |other| start::following(task.instance, &region.restricted(other), budget.interrupt);
        schedule::merge(task, best, others.iter().map(following).collect(), random, budget);
    });
    // The second sweep sees across the borders of the first.
    for _ in 0..if others.is_empty() { 0 } else { 2 } {
        regions.sweep(merge, best, random, budget);
    }
    let descent = Job::Brief(&|_, task, best, _, budget| schedule::descend(task, effort, best, budget));
    regions.sweep(descent, best, random, budget);
    regions.coarse_pass(descent, best, random, budget);
}

/// Goes on with the potentials of `assignment` taken off the weights, where a length is the excess over its bound.
fn go_on_reduced(instance: &Instance, assignment: &Assignment, plan: Plan, best: &mut Best, budget: &mut Budget) {
    let bound = assignment.bound();
    best.raise_bound(Some(bound), Stage::Assignment);
    let reduced = (!budget.interrupt.is_due()).then(|| assignment.reduce(instance));
    let Some((neighbours, reduced)) =
        reduced.and_then(|reduced| Some((Neighbours::new(&reduced, budget.interrupt)?, reduced)))
    else {
        return;
    };
    let proving = plan.proving.map(|proving| Proving { offset: proving.offset + bound as f64, ..proving });
    let tour = best.circuit().clone();
    let mut shifted = |excess: Standing| {
        best.offer(excess.tour, bound + excess.length, excess.stage);
        best.raise_bound(excess.lower_bound.map(|lower_bound| bound + lower_bound), excess.stage);
    };
    let length = reduced.length(&tour);
    let mut excess = Best::new(tour, length, Some(0), &mut shifted);
    go_on(&reduced, &neighbours, &assignment.arcs(), &Plan { proving, ..plan }, &mut excess, budget);
}

/// All that follows the first descent. `assignment` has the arcs of one, if the instance is reduced by it.
fn go_on(
    instance: &Instance,
    neighbours: &Neighbours,
    assignment: &[Edge],
    plan: &Plan,
    best: &mut Best,
    budget: &mut Budget,
) {
    let random = &mut random_for(plan.seed, 1);
    if let Some(regions) = plan.regions(instance, neighbours) {
        return search_by_regions(regions, plan, best, random, budget);
    }
    let task = Task::new(instance, neighbours);
    if !assignment.is_empty() && plan.method == Course::Auto && plan.searches() {
        budget.share(Tuning::BRANCH_SHARE, |budget| patch::run(&task, assignment, best, budget));
        schedule::descend(&task, Effort::QUICK, best, budget);
        // Branch and cut does the same work better.
        if plan.proving.is_none() {
            budget.share(Tuning::BRANCH_SHARE, |budget| branch::run(&task, best, budget));
        }
    }
    match (plan.proving, plan.method) {
        (Some(proving), _) => schedule::prove(&task, proving, Tuning::WHOLE_BYTES, best, random, budget),
        (_, Course::Auto) => schedule::improve(&task, Tuning::WHOLE_BYTES, best, random, budget),
        (_, Course::LinKernighan) if !assignment.is_empty() => schedule::descend(&task, Effort::THOROUGH, best, budget),
        (_, Course::LinKernighan) => {}
        (_, Course::Kleiman) => kleiman::run(&task, best, random, budget),
    }
}

fn search_by_regions(regions: Regions, plan: &Plan, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let improve = Job::Lasting(&|_, task, best, random, budget| {
        schedule::improve(task, Tuning::REGION_BYTES, best, random, budget)
    });
    regions.mend(improve, best, random, budget);
    let improve = plan.crew.map_or(improve, Job::Sent);
    let [least, most] = Tuning::SWEEP_SECONDS.map(|seconds| seconds * regions.instance.size() as f64);
    let mut seconds = least;
    lanes::limited(plan.crew.map_or_else(lanes::count, Crew::size), || {
        while plan.method == Course::Auto && !budget.is_spent() && !best.is_optimal() {
            // Each sweep is twice as long as the last, and takes all that is left if there is no room for the next.
            let next = most.min(2.0 * seconds);
            budget.spend(if budget.left() < seconds + next { budget.left() } else { seconds }, |budget| {
                budget.share(Tuning::COARSE_SHARE, |budget| regions.coarse_pass(improve, best, random, budget));
                budget.share(1.0 - 2.0 * Tuning::COARSE_SHARE, |budget| regions.sweep(improve, best, random, budget));
                regions.coarse_pass(improve, best, random, budget);
                budget.charge(1.0);
            });
            seconds = next;
        }
    });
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
