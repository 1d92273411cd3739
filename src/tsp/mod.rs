//! The search for short tours.

mod best;
mod bound;
mod difference;
mod entropy;
pub mod exact;
mod good_moves;
mod join;
mod kicks;
mod kleiman;
mod lin_kernighan;
mod partition;
mod population;
mod recombine;
mod regions;
mod schedule;
mod start;
mod task;

use best::{Best, Observer};
use bound::{Ascent, Assignment};
use lin_kernighan::{Descent, Effort};
use regions::{Job, Regions};
use task::Task;

use crate::budget::{Budget, Random, random_for};
use crate::circuit::Circuit;
use crate::problem::instance::{Instance, Source};
use crate::problem::neighbours::Neighbours;
use crate::stage::Stage;

/// Debug builds check each claimed gain against the whole length, on instances below this size.
const AUDITED_CITIES: usize = 200;
/// The fewest cities that the moves have room in.
pub const MIN_CITIES: usize = 8;

/// How far the search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Everything that the budget pays for.
    Auto,
    /// A greedy start and the Lin–Kernighan pass.
    LinKernighan,
    /// Section 1.7 as written.
    Kleiman,
}

/// What a search is asked to do.
#[derive(Debug)]
pub struct Plan {
    pub method: Method,
    pub seed: u64,
    /// Tours to start from, which hold all fixed edges.
    pub starts: Vec<Circuit>,
    /// Regions of this size are used at any budget. By default the budget and the instance decide.
    pub region_size: Option<usize>,
}

/// The best tour, and a lower bound if the search came by one.
#[derive(Debug)]
pub struct Outcome {
    pub tour: Circuit,
    pub bound: Option<i64>,
}

/// A lower bound for the tours of an undirected instance. A directed one gets its bound from [`search`].
pub fn held_karp_bound(instance: &Instance, budget: &mut Budget) -> Option<i64> {
    let neighbours = Neighbours::new(instance, budget)?;
    let tour = start::greedy(instance, &neighbours, &[], budget);
    Some(Ascent::new(instance, &neighbours, &tour, budget)?.bound(budget))
}

/// Searches an instance of at least [`MIN_CITIES`] cities.
pub fn search(instance: &Instance, plan: Plan, budget: &mut Budget, observer: Observer) -> Outcome {
    if !instance.is_directed() {
        return Outcome { tour: search_from(instance, &[], None, plan, budget, observer), bound: None };
    }
    let assignment = budget.spend(0.5 * budget.left(), |budget| Assignment::new(instance, budget));
    let bound = assignment.bound();
    let mut shifted = |tour: &Circuit, excess: i64, stage: Stage| observer(tour, bound + excess, stage);
    let tour = search_from(&assignment.reduce(instance), &assignment.arcs(), Some(0), plan, budget, &mut shifted);
    Outcome { tour, bound: Some(bound) }
}

fn search_from(instance: &Instance, preferred: &[(u32, u32)], floor: Option<i64>, mut plan: Plan, budget: &mut Budget, observer: Observer) -> Circuit {
    let mut random = random_for(plan.seed, 0);
    plan.starts.sort_by_cached_key(|tour| std::cmp::Reverse(instance.length(tour)));
    let given = plan.starts.pop();
    let before = budget.left();
    let neighbours = Neighbours::new(instance, budget);
    // The greedy tour cannot be interrupted, and takes about as long as the neighbours did.
    let Some(neighbours) = neighbours.filter(|_| budget.left() >= 0.8 * (before - budget.left())) else {
        let tour = given.unwrap_or_else(|| start::in_order(instance));
        observer(&tour, instance.length(&tour), Stage::Start);
        return tour;
    };
    let tour = given.unwrap_or_else(|| match plan.method {
        Method::Kleiman => start::random(instance, &mut random),
        _ => start::greedy(instance, &neighbours, preferred, budget),
    });
    let length = instance.length(&tour);
    let mut best = Best::new(tour, length, floor, observer);

    let seconds_per_city = budget.left() / instance.size() as f64;
    let is_large = !matches!(instance.source(), Source::Matrix(_)) && instance.size() as f64 > if seconds_per_city < knob!("SHORT", 30.0) * 1e-6 { knob!("WHOLE0", 5000.0) } else { knob!("WHOLE", 25000.0) };
    if plan.method != Method::Kleiman && (is_large || plan.region_size.is_some()) {
        search_by_regions(Regions { instance, neighbours: &neighbours }, plan, &mut best, &mut random, budget);
    } else {
        search_whole(instance, &neighbours, plan, &mut best, &mut random, budget);
    }
    best.into_circuit()
}

fn lin_kernighan_pass(task: &Task, best: &mut Best, budget: &mut Budget) {
    best.improve(Stage::LinKernighan, |tour| Descent::new(task, Effort::ROTATIONS).run_everywhere(tour, budget));
}

fn search_whole(instance: &Instance, neighbours: &Neighbours, plan: Plan, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let task = Task::new(instance, neighbours, vec![0; instance.size()]);
    if !plan.starts.is_empty() {
        schedule::merge(&task, best, plan.starts, random, budget);
    }
    match plan.method {
        Method::LinKernighan => lin_kernighan_pass(&task, best, budget),
        Method::Kleiman => kleiman::run(&task, best, random, budget),
        Method::Auto => {
            schedule::descend(&task, best, budget);
            if knob!("ASC", 0.0) > 0.0 && !instance.is_directed() && let Some(mut ascent) = Ascent::new(instance, neighbours, best.circuit(), budget) {
                ascent.climb(knob!("ASC", 0.0) as usize, budget);
                ascent.certify(budget);
                let pi = ascent.penalties().iter().map(|p| (p * knob!("PI", 1.0)).round() as i64).collect();
                if let Some(alpha) = ascent.alpha_nearest(neighbours, budget) {
                    schedule::improve(&Task::new(instance, &alpha, pi), best, random, budget);
                }
            }
            schedule::improve(&task, best, random, budget);
        }
    }
}

fn search_by_regions(regions: Regions, plan: Plan, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let cities = regions.instance.size() as f64;
    let small = plan.region_size.unwrap_or(knob!("RS", 2000.0) as usize);
    let large = plan.region_size.unwrap_or(knob!("RL", 6000.0) as usize);
    for _ in 0..if plan.starts.is_empty() { 0 } else { 2 } {
        regions.sweep(Job::Merge(&plan.starts), small, best, random, budget);
    }
    let descent = Job::Once(if plan.method == Method::Auto { schedule::descend } else { lin_kernighan_pass });
    regions.sweep(descent, small, best, random, budget);
    regions.coarse_pass(descent, large, best, random, budget);
    if plan.method != Method::Auto {
        return;
    }
    while !budget.is_spent() && !best.is_optimal() {
        let per_city = (budget.left() / cities).min(knob!("RMAX", 3000.0) * 1e-6);
        let coarse = Job::Improve(knob!("COARSE", 0.02) * per_city * cities / large as f64);
        regions.coarse_pass(coarse, large, best, random, budget);
        let first = knob!("FIRST", 0.8) * per_city;
        regions.sweep(Job::Improve(first), if first < knob!("SHORT", 30.0) * 1e-6 { small } else { large }, best, random, budget);
        regions.coarse_pass(coarse, large, best, random, budget);
        let rest = (budget.left() / cities).min(per_city - first);
        regions.sweep(Job::Improve(rest), small, best, random, budget);
    }
}
