//! What the search under rules sees: stops `0..stops`, the weights between them, their order and their scores.

use super::distances::Distances;
use super::order::Order;
use super::rules::{Demand, Rule};
use crate::control::Interrupt;
use crate::model::numbering::along_curve;
use crate::problem::{Form, NONE, Problem, loosened};

/// A missing edge weighs this many times as much as any plan without one.
const MISSING_RATIO: f64 = 1024.0;
/// The steps from which usual weights are judged.
const SAMPLE: u32 = 1000;
const MAX_QUICK_STOPS: u32 = 5000;

/// The part of a problem that every rule shares.
#[derive(Debug)]
pub struct Instance {
    pub stops: u32,
    pub vehicles: u32,
    /// The problem's nodes for the stops, the depot and the end. That is [`NONE`] if a route ends at its last stop.
    pub nodes: Vec<u32>,
    pub weights: Distances,
    /// Whether a run of stops weighs the same both ways.
    pub is_symmetric: bool,
    /// Whether sums of weights and of demands are exact, so that they may be kept up by differences.
    pub is_exact: bool,
    /// The weight of a missing edge.
    pub missing: f64,
    /// About the weight between two stops at random.
    pub usual_weight: f64,
    pub max_length: f64,
    pub demand: Demand,
    /// Whether the longest route counts before the length of all.
    pub is_balanced: bool,
    pub order: Order,
    /// What is lost with each stop; infinite if it must be served. Empty if all must.
    pub scores: Vec<f64>,
}

impl Instance {
    /// That of a problem with rules, whose weights are no network's.
    pub fn new(problem: &Problem) -> Self {
        let (rules, weights) = (&problem.rules, &problem.weights);
        let depot = rules.depot() as u32;
        let end = rules.ends.last.unwrap_or(if rules.ends.open { NONE } else { depot });
        // Stops that are near each other are so in memory too.
        let mut nodes = match weights.form {
            Form::Points { .. } => along_curve(weights.size as u32, |node| weights.point(node as usize)),
            _ => (0..weights.size as u32).collect(),
        };
        nodes.retain(|&node| node != depot && node != end);
        let (stops, mut sites) = (nodes.len(), vec![NONE; weights.size]);
        (0..).zip(&nodes).for_each(|(site, &node)| sites[node as usize] = site);
        let pairs = rules.precedence.iter().map(|&(a, b)| (sites[a as usize], sites[b as usize]));
        let order = Order::new(stops, &Vec::from_iter(pairs.filter(|&(a, b)| a.max(b) != NONE)));
        let scores = scores(problem, &nodes, &order);
        nodes.extend([depot, end]);

        let heaviest = weights.heaviest().max(f64::MIN_POSITIVE) * 2.0 * (stops + 1) as f64;
        let missing =
            if weights.has_missing_edges() { (MISSING_RATIO * heaviest).log2().ceil().exp2() } else { f64::INFINITY };
        let mut instance = Self {
            stops: stops as u32,
            vehicles: rules.vehicles().min(stops).max(1) as u32,
            weights: Distances::new(weights, &nodes, missing),
            nodes,
            is_symmetric: !problem.has_direction(),
            is_exact: weights.whole && missing.min(MISSING_RATIO * heaviest) * (stops as f64) < 2f64.powi(53),
            missing,
            usual_weight: 1.0,
            max_length: rules.limits.max_length.map_or(f64::INFINITY, loosened),
            demand: Demand::new(problem, &[], 1.0),
            is_balanced: rules.limits.balance && (rules.vehicles().min(stops) > 1 || rules.departure().is_some()),
            order,
            scores,
        };
        let mut sample: Vec<f64> =
            instance.sample().map(|(a, b)| instance.weights.get(a, b).abs()).filter(|&weight| weight > 0.0).collect();
        sample.sort_unstable_by(f64::total_cmp);
        instance.usual_weight = sample.get(sample.len() / 2).copied().unwrap_or(1.0);
        instance.demand = Demand::new(problem, &instance.nodes[..stops], instance.usual_weight);
        instance.is_exact &= instance.demand.is_exact();
        instance
    }

    /// The problem's node for the depot.
    pub fn depot_node(&self) -> u32 {
        self.nodes[self.stops as usize]
    }

    /// Some steps that exist, from all over.
    pub fn sample(&self) -> impl Iterator<Item = (u32, u32)> {
        let site = |index: u32, factor: u64| (u64::from(index) * factor % (u64::from(self.stops) + 1)) as u32;
        let steps = (0..SAMPLE).map(move |index| (site(index, 7919), site(index + index / 7, 104_729)));
        steps.filter(|&(a, b)| self.weights.get(a, b) < self.missing)
    }

    /// What is lost with a stop.
    #[inline(always)]
    pub fn score(&self, stop: u32) -> f64 {
        self.scores.get(stop as usize).copied().unwrap_or(f64::INFINITY)
    }

    /// What balance judges a route by: its duration if there is a clock, and else its length.
    pub fn span<R: Rule>(&self, rule: &R, stops: &[u32]) -> f64 {
        let (length, prefix, last) =
            stops.iter().fold((0.0, rule.departure(), self.stops), |(length, prefix, from), &to| {
                (length + self.weights.get(from, to), rule.append(prefix, from, to), to)
            });
        if R::KEEPS_TIME { rule.duration(prefix, last) } else { length + self.weights.get(last, self.stops) }
    }

    /// Whether to stop within a batch of work. Only with many stops can one take long enough for a look at the clock.
    #[inline(always)]
    pub fn is_interrupted(&self, interrupt: Interrupt) -> bool {
        self.stops > MAX_QUICK_STOPS && interrupt.is_due()
    }

    /// Whether every plan is one route through all stops.
    pub fn is_one_tour(&self) -> bool {
        self.vehicles == 1 && self.scores.is_empty()
    }
}

/// A group must be served if one of its stops must. With `skip`, such a stop outweighs all scores.
fn scores(problem: &Problem, nodes: &[u32], order: &Order) -> Vec<f64> {
    let rules = &problem.rules;
    let needed = if rules.limits.skip { 1.0 + rules.scores.iter().flatten().sum::<f64>() } else { f64::INFINITY };
    let mut scores: Vec<f64> =
        nodes.iter().map(|&node| rules.scores.get(node as usize).copied().flatten().unwrap_or(needed)).collect();
    for group in (0..nodes.len() as u32).filter(|&stop| order.group(stop)[0] == stop).map(|stop| order.group(stop)) {
        if group.iter().any(|&stop| scores[stop as usize].is_infinite()) {
            group.iter().for_each(|&stop| scores[stop as usize] = f64::INFINITY);
        }
    }
    if scores.iter().all(|score| score.is_infinite()) { Vec::new() } else { scores }
}
