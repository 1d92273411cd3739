//! The stops that are likely to follow each stop, and to come before it.

use super::instance::Instance;
use super::rules::Rule;
use crate::control::{Budget, Interrupt, lanes};
use crate::model::instance::{Instance as Cities, Shape, Source};
use crate::model::kd_tree::KdTree;
use crate::model::nearest;
use crate::problem::{Form, Problem};
use crate::tsp::Assignment;

/// The length of a list.
pub const WIDTH: usize = 24;
/// The place in a list by which its spread is judged.
const SPREAD_RANK: usize = 15;
/// Up to so many points, all pairs are looked at, so that the rules have a say.
const MAX_SCANNED_POINTS: u32 = 1000;
/// The most stops for which the assignment problem is solved.
const MAX_ASSIGNED_STOPS: u32 = 1500;

/// A stop, and the weight of the step to it or from it.
#[derive(Debug, Clone, Copy)]
pub struct Neighbour {
    pub stop: u32,
    pub weight: f32,
}

/// For each stop, the likeliest first.
#[derive(Debug)]
pub struct Neighbours {
    /// Those before it and those after it, or one list for both.
    sides: Vec<Vec<Vec<Neighbour>>>,
}

impl Neighbours {
    /// Lists that are cut short by the interrupt are empty.
    pub fn new<R: Rule>(problem: &Problem, instance: &Instance, rule: &R, interrupt: Interrupt) -> Self {
        let stops = 0..instance.stops;
        let has_deadlines = stops.clone().any(|stop| rule.deadline(stop).is_finite());
        let is_two_way = instance.is_symmetric && !has_deadlines && !instance.order.has_chains;
        let near = (instance.stops > MAX_SCANNED_POINTS || is_two_way)
            .then(|| nearest_points(problem, instance, interrupt))
            .flatten();
        let list = |stop: u32, after: bool| {
            let step = |other: u32| if after { (stop, other) } else { (other, stop) };
            let ranked = |other: u32| {
                let ((from, to), weight) = (step(other), instance.weights.get(step(other).0, step(other).1));
                let rank = weight + rule.detour(from, to);
                // Among equals, each stop prefers others.
                let lot = (other ^ stop.wrapping_mul(0x9E37_79B9)).wrapping_mul(0x85EB_CA6B);
                (other != stop && rank < instance.missing && (is_two_way || !instance.order.rules_out(from, to)))
                    .then_some((rank, lot, other, weight))
            };
            let mut others: Vec<_> = match &near {
                _ if interrupt.is_due() => Vec::new(),
                Some(near) => near(stop).into_iter().filter_map(ranked).collect(),
                None => stops.clone().filter_map(ranked).collect(),
            };
            let by_rank = |a: &(f64, u32, u32, f64), b: &(f64, u32, u32, f64)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            if others.len() > WIDTH {
                others.select_nth_unstable_by(WIDTH, by_rank);
                others.truncate(WIDTH);
            }
            others.sort_unstable_by(by_rank);
            others.iter().map(|&(_, _, stop, weight)| Neighbour { stop, weight: weight as f32 }).collect()
        };
        let sides = [false, true].into_iter().take(2 - usize::from(is_two_way));
        Self { sides: sides.map(|after| lanes::map(stops.clone(), |stop| list(stop, after))).collect() }
    }

    /// Whether the same stops are likely on both sides, so that runs are worth turning round.
    #[inline(always)]
    pub fn are_two_way(&self) -> bool {
        self.sides.len() == 1
    }

    /// About how much more a step to a far neighbour weighs than one to the nearest. The widest lists do not count.
    pub fn spread(&self) -> f64 {
        let spread = |list: &Vec<Neighbour>| {
            Some(f64::from(list.get(SPREAD_RANK).or(list.last())?.weight - list[0].weight).abs())
        };
        let mut spreads: Vec<f64> = self.sides[0].iter().filter_map(spread).collect();
        spreads.sort_unstable_by(f64::total_cmp);
        spreads.truncate(spreads.len() - spreads.len() / 50);
        spreads.iter().sum::<f64>() / spreads.len() as f64
    }

    /// The first `count` of those after a stop, or else before it.
    #[inline(always)]
    pub fn of(&self, stop: u32, after: bool, count: usize) -> &[Neighbour] {
        let list = &self.sides[usize::from(after && !self.are_two_way())][stop as usize];
        &list[..count.min(list.len())]
    }
}

/// If the stops are points, a function that finds the nearest to each.
fn nearest_points(
    problem: &Problem,
    instance: &Instance,
    interrupt: Interrupt,
) -> Option<impl Fn(u32) -> Vec<u32> + Sync + use<>> {
    let Form::Points { formula, .. } = problem.weights.form else { return None };
    let sites = instance.nodes[..instance.stops as usize]
        .iter()
        .map(|&node| formula.site(problem.weights.point(node as usize)));
    let cities = Cities::new(sites, Source::Points(Shape { formula, scale: 1.0 }), false, None, i64::MAX);
    let tree = KdTree::new(&cities, interrupt)?;
    Some(move |stop| nearest::plain::<WIDTH>(&tree, &cities, stop).collect())
}

/// Takes the potentials of an optimal assignment off directed weights. Every tour gets shorter by the same, and no
/// step that a tour can take weighs less than 0, so a weight tells what a step really costs. Says if that was done.
pub fn reduce<R: Rule>(instance: &mut Instance, rule: &R, budget: &mut Budget) -> bool {
    let sites = 0..=instance.stops;
    if instance.is_symmetric
        || !instance.is_one_tour()
        || instance.max_length.is_finite()
        || instance.stops > MAX_ASSIGNED_STOPS
    {
        return false;
    }
    const BARRED: i64 = 1 << 50;
    let scale = if instance.is_exact { 1.0 } else { (1e6 / instance.usual_weight).log2().floor().exp2() };
    let cell = |a: u32, b: u32| match instance.weights.get(a, b) {
        weight if weight >= instance.missing || instance.order.rules_out(a, b) || rule.detour(a, b).is_infinite() => {
            BARRED
        }
        weight => ((weight * scale).floor() as i64).clamp(-BARRED / 4, BARRED / 4),
    };
    let cells = sites.clone().flat_map(|a| sites.clone().map(move |b| cell(a, b))).collect();
    let cities = Cities::new(sites.clone().map(|_| [0.0; 3]), Source::Table(cells), true, None, BARRED);
    let assignment = Assignment::new(&cities, budget);
    let (out, into) = assignment.potentials();
    let missing = instance.missing;
    instance.weights = instance.weights.mapped(|a, b, weight| {
        if weight < missing { weight - (out[a as usize] + into[b as usize]) as f64 / scale } else { weight }
    });
    true
}
