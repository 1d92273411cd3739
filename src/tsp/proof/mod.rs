//! Proofs that a tour is optimal: dynamic programming for a few cities, and branch and cut (Padberg and Rinaldi 1991).
//!
//! A proof rests on `ports`, `cut` and `certificate` alone, which compute in integers. All the rest only makes proposals.

mod branch;
mod branching;
mod certificate;
mod crossings;
mod cut;
pub mod exact;
mod ports;
mod relaxation;
mod separate;
mod simplex;

use std::sync::Arc;

use branch::{Branch, Context, Fate};
use cut::Cut;
use ports::{Link, Ports};
use rand::Rng;
use relaxation::{Flows, Units};
use rustc_hash::FxHashSet;

use super::best::Best;
use super::task::Task;
use crate::control::{Budget, Random, Stage, lanes, random_for};
use crate::model::neighbours::{Neighbours, list_of};
use crate::tsp::tuning::Tuning;

/// The most cities. All their edges are listed.
pub const MAX_CITIES: usize = 3000;

/// A proof in the making.
#[derive(Debug)]
pub struct Proof<'a> {
    task: &'a Task<'a>,
    ports: Ports<'a>,
    units: Units,
    /// The share of a length that does not count as a gain, and what the instance leaves out of that length.
    tolerance: (f64, f64),
    open: Vec<Branch>,
    /// The least bound of the branches that were given up.
    given_up: i64,
    pool: Vec<Arc<Cut>>,
    /// The root's solution.
    flows: Flows,
}

impl<'a> Proof<'a> {
    /// Starts from the best tour, which has no missing edge.
    pub fn new(task: &'a Task<'a>, best: &Best, tolerance: (f64, f64)) -> Self {
        let ports = Ports::new(task.instance, best.circuit());
        let near =
            (0..task.size() as u32).flat_map(|a| task.neighbours.of(a).take(Tuning::CORE_WIDTH).map(move |b| (a, b)));
        let wanted: FxHashSet<_> = near.chain(best.circuit().arcs()).map(|(a, b)| ports.ends(a, b)).collect();
        let links = ports.links();
        let core: Vec<Link> =
            links.iter().copied().filter(|link| link.is_fixed || wanted.contains(&link.ends)).collect();
        let units = Units::new(&core, ports.size(), |port| ports.is_hub(port));
        let open = vec![Branch::root(links, &core, ports.size())];
        Self { task, ports, units, tolerance, open, given_up: i64::MAX, pool: Vec::new(), flows: Vec::new() }
    }

    /// Whether there is nothing left to do.
    pub fn is_over(&self) -> bool {
        self.open.is_empty()
    }

    /// Goes on until it is over or the budget is spent. The best tour learns of each bound, and of any shorter tour.
    pub fn advance(&mut self, best: &mut Best, random: &mut Random, budget: &mut Budget) {
        while !self.is_over() && !budget.is_spent() {
            let goal = self.goal(best);
            let (batch, seed) = (self.next_branches(budget), random.random());
            let (context, seconds) = (Context { units: &self.units, goal, pool: &self.pool }, budget.left());
            let count = batch.len() as f64;
            let fates = lanes::map(batch.into_iter().zip(0..u32::MAX), |(mut branch, index)| {
                let mut budget = budget.portion(if budget.is_timed() { seconds } else { seconds / count });
                let fate = branch.work(context, &mut random_for(seed, index.into()), &mut budget);
                (branch, fate, budget.charged())
            });
            for (branch, fate, rounds) in fates {
                budget.charge(rounds.max(1.0));
                self.settle(branch, fate, best);
            }
            let goal = self.goal(best);
            self.open.retain(|branch| branch.bound <= goal);
            let bound = self.open.iter().map(|branch| branch.bound).fold(self.given_up.min(goal + 1), i64::min);
            best.raise_bound(Some(bound).filter(|&bound| bound > i64::MIN), Stage::Proof);
        }
    }

    /// Neighbours in the order in which the root's solution favours them, once there is one.
    pub fn favoured(&self, budget: &Budget) -> Option<Neighbours> {
        let mut lists = vec![Vec::new(); self.task.size()];
        for &(ends, flow) in Some(&self.flows).filter(|flows| !flows.is_empty())? {
            self.ports.steps(ends).for_each(|(a, b)| lists[a as usize].push((flow, b)));
        }
        lists.iter_mut().for_each(|list| list.sort_by(|a, b| b.0.total_cmp(&a.0)));
        Neighbours::from_fn(lists.len(), budget.interrupt, |a| {
            let used = || lists[a as usize].iter().map(|&(_, b)| b).filter(|&b| !self.task.instance.is_fixed(a, b));
            list_of(used().chain(self.task.neighbours.of(a).filter(|&b| used().all(|other| other != b))))
        })
    }

    /// The greatest length that is still of interest.
    fn goal(&self, best: &Best) -> i64 {
        best.length() - 1 - (self.tolerance.0 * (best.length() as f64 + self.tolerance.1).abs()) as i64
    }

    fn next_branches(&mut self, budget: &Budget) -> Vec<Branch> {
        if self.open.iter().map(Branch::bytes).sum::<usize>() > Tuning::BRANCH_BYTES {
            self.open.sort_by_key(|branch| branch.depth);
        } else {
            self.open.sort_by(|a, b| b.estimate.total_cmp(&a.estimate));
        }
        let count = match lanes::count() {
            _ if !budget.is_timed() => Tuning::UNTIMED_BRANCHES,
            1 => 1,
            lanes => 4 * lanes,
        };
        self.open.split_off(self.open.len().saturating_sub(count))
    }

    fn settle(&mut self, mut branch: Branch, fate: Fate, best: &mut Best) {
        if branch.depth == 0 {
            self.flows.clone_from(&branch.flows);
        }
        if !matches!(fate, Fate::Paused) {
            self.remember(branch.relaxation.cuts());
        }
        match fate {
            Fate::Pruned => {}
            Fate::Split(children) => self.open.extend(*children),
            Fate::Paused => {
                branch.retired.drain(..branch.retired.len().saturating_sub(self.ports.size()));
                self.open.push(branch);
            }
            Fate::Tour(edges) => {
                if let Some(tour) = self.ports.tour(edges.into_iter()) {
                    best.offer(&tour, self.task.instance.length(&tour), Stage::Proof);
                }
                self.given_up = self.given_up.min(branch.bound);
            }
            Fate::Stuck => self.given_up = self.given_up.min(branch.bound),
        }
    }

    /// Moves `cuts` to the young end of the pool.
    fn remember<'c>(&mut self, cuts: impl Iterator<Item = &'c Arc<Cut>>) {
        let cuts: Vec<&Arc<Cut>> = cuts.collect();
        let addresses: FxHashSet<*const Cut> = cuts.iter().map(|cut| Arc::as_ptr(cut)).collect();
        self.pool.retain(|cut| !addresses.contains(&Arc::as_ptr(cut)));
        self.pool.extend(cuts.into_iter().cloned());
        self.pool.drain(..self.pool.len().saturating_sub(Tuning::POOL_CUTS * self.ports.size()));
    }
}
