//! One branch of a proof: cutting and pricing until it is pruned or must be split.

use std::sync::Arc;

use super::certificate::Certificate;
use super::cut::{Cut, Side};
use super::ports::{Link, Port};
use super::relaxation::{Flows, Relaxation, Units};
use super::simplex::{End, Simplex};
use super::{branching, separate};
use crate::control::{Budget, Interrupt, ROUND_SECONDS, Random};
use crate::tsp::tuning::Tuning;

/// What all branches share in a round.
#[derive(Debug, Clone, Copy)]
pub struct Context<'a> {
    pub units: &'a Units,
    /// Only tours of at most this length are of interest.
    pub goal: i64,
    pub pool: &'a [Arc<Cut>],
}

/// The tours of interest on some links that keep to the sides of some cuts.
#[derive(Debug, Clone)]
pub struct Branch {
    pub relaxation: Relaxation,
    links: Arc<Vec<Link>>,
    /// None of them is shorter. This is proved.
    pub bound: i64,
    /// The cost that its relaxation is likely to have.
    pub estimate: f64,
    pub depth: usize,
    /// The costs after each round of cuts.
    history: Vec<f64>,
    /// Its last solution, and the cuts that it has had.
    pub flows: Flows,
    pub retired: Vec<Arc<Cut>>,
}

/// What has become of a branch.
#[derive(Debug)]
pub enum Fate {
    Pruned,
    Split(Box<[Branch; 2]>),
    /// Its relaxation's solution is a tour on these edges.
    Tour(Vec<[Port; 2]>),
    /// The budget has run out.
    Paused,
    /// Floating point is too coarse for it.
    Stuck,
}

impl Branch {
    /// All tours on `links`. The relaxation starts on the `core` of them.
    pub fn root(links: Vec<Link>, core: &[Link], ports: usize) -> Self {
        let (relaxation, links) = (Relaxation::new(core, ports), Arc::new(links));
        Self {
            relaxation,
            links,
            bound: i64::MIN,
            estimate: 0.0,
            depth: 0,
            history: Vec::new(),
            flows: Vec::new(),
            retired: Vec::new(),
        }
    }

    /// About the bytes that it takes.
    pub fn bytes(&self) -> usize {
        self.relaxation.bytes() + size_of_val(&self.links[..]) / Arc::strong_count(&self.links)
    }

    /// Works on it until it meets its fate.
    pub fn work(&mut self, context: Context, random: &mut Random, budget: &mut Budget) -> Fate {
        let (Context { units, goal, .. }, ports) = (context, self.relaxation.ports());
        let limit = units.cost_of(goal);
        let mut cutoff = limit + 1e-5 + 1e-9 * limit.abs();
        let mut may_drop = true;
        while !budget.is_spent() {
            let matrix = self.relaxation.matrix();
            let mut simplex = self.relaxation.simplex(&matrix, units);
            let end = simplex.run(cutoff, Tuning::MAX_PIVOTS * ports, budget.interrupt);
            budget.charge(
                (Tuning::ENTRY_SECONDS * simplex.work as f64 + Tuning::PORT_SECONDS * ports as f64) / ROUND_SECONDS,
            );
            let flows = self.relaxation.adopt(&simplex);
            if end == End::Stopped || !simplex.value().is_finite() {
                return if budget.interrupt.is_due() { Fate::Paused } else { Fate::Stuck };
            }
            let is_whole = end == End::Optimal && flows.iter().all(|&(_, flow)| flow > 1.0 - 1e-5);
            let mut cuts = Vec::new();
            if end == End::Optimal {
                (self.estimate, self.flows) = (simplex.value(), flows);
                self.history.push(self.estimate);
                if is_whole || !self.has_stalled(limit) {
                    cuts = self.separate(context, random);
                }
            }
            if cuts.is_empty() || self.history.len().is_multiple_of(Tuning::PRICING_ROUNDS) {
                let is_last = cuts.is_empty() && (is_whole || end == End::CutOff);
                let Some(certificate) = self.certify(&simplex, units, is_last, budget.interrupt) else {
                    return Fate::Paused;
                };
                budget.charge(Tuning::LINK_SECONDS * self.links.len() as f64 / ROUND_SECONDS);
                self.bound = self.bound.max(certificate.bound());
                if self.bound > goal {
                    return Fate::Pruned;
                }
                // Columns that leave whenever others enter could take turns for ever.
                let entered = self.follow(&certificate, context, !is_last && std::mem::take(&mut may_drop));
                let shortfall = simplex.value() - units.cost_of(certificate.bound());
                match end {
                    _ if entered > 0 && (is_last || shortfall > Tuning::SHORTFALL * (limit - simplex.value())) => {
                        // The root's costs so far were too high to tell of its progress.
                        self.history.retain(|_| self.depth > 0);
                    }
                    _ if !cuts.is_empty() => {}
                    End::CutOff if simplex.ray().is_some() => return Fate::Stuck,
                    End::CutOff => cutoff = 2.0 * simplex.value() - limit + 1.0,
                    _ if is_whole => return Fate::Tour(self.flows.iter().map(|&(ends, _)| ends).collect()),
                    _ => return self.split(context, budget),
                }
            }
            self.retired.extend(self.relaxation.retire(false));
            for cut in cuts {
                self.relaxation.add(cut, Side::All);
            }
        }
        Fate::Paused
    }

    fn has_stalled(&self, limit: f64) -> bool {
        let (window, progress) = if self.depth == 0 {
            (Tuning::ROOT_WINDOW, Tuning::ROOT_PROGRESS)
        } else {
            (Tuning::CUT_WINDOW, Tuning::CUT_PROGRESS)
        };
        let before = self.history.len().checked_sub(window + 1).map(|round| self.history[round]);
        before.is_some_and(|before| self.estimate - before < progress * (limit - before))
    }

    fn separate(&self, context: Context, random: &mut Random) -> Vec<Arc<Cut>> {
        let ports = self.relaxation.ports();
        let retired = self.retired.iter().rev().take(ports);
        let known: Vec<&Arc<Cut>> = self.relaxation.cuts().chain(retired).chain(context.pool.iter().rev()).collect();
        separate::violated(&self.flows, ports, &known, 10 + (Tuning::ROUND_CUTS * ports as f64) as usize, random)
    }

    /// The certificate of the basis. If it `is_last`, the multipliers are refined, since large weights need every place.
    fn certify(&self, simplex: &Simplex, units: &Units, is_last: bool, interrupt: Interrupt) -> Option<Certificate> {
        let mut multipliers = self.relaxation.multipliers(simplex, units);
        if is_last && simplex.ray().is_none() && units.scale() > 1e6 {
            let residues = multipliers.residues(&self.relaxation.links().copied().collect::<Vec<_>>(), interrupt)?;
            let duals = simplex.duals(|variable| residues.get(variable).copied().unwrap_or(0.0));
            self.relaxation.raise(&mut multipliers, &duals, 1.0);
        }
        multipliers.certify(&self.links, interrupt)
    }

    /// Drops and fixes the links that `certificate` settles, and returns how many enter the relaxation.
    fn follow(&mut self, certificate: &Certificate, Context { goal, units, .. }: Context, may_drop: bool) -> usize {
        let gap = if may_drop { goal.saturating_sub(certificate.bound()) as f64 + 1.0 } else { f64::INFINITY };
        let entered =
            self.relaxation.price(&self.links, certificate, goal, -1e-9 * units.scale()..Tuning::COLUMN_SHARE * gap);
        let settled = |(index, link): (usize, &Link)| match certificate.verdict(index, goal).filter(|_| !link.is_fixed)
        {
            Some(is_on) => is_on.then_some(Link { is_fixed: true, ..*link }),
            None => Some(*link),
        };
        if (0..self.links.len()).any(|index| certificate.verdict(index, goal).is_some()) {
            self.links = Arc::new(self.links.iter().enumerate().filter_map(settled).collect());
        }
        entered
    }

    fn split(&mut self, Context { units, goal, .. }: Context, budget: &mut Budget) -> Fate {
        self.retired.extend(self.relaxation.retire(true));
        let choice =
            branching::choose(&self.relaxation, &self.flows, units, units.cost_of(goal) + 1e-5, budget.interrupt);
        let Some((cut, estimates, work)) = choice else { return Fate::Stuck };
        budget.charge(Tuning::ENTRY_SECONDS * work as f64 / ROUND_SECONDS);
        if budget.interrupt.is_due() {
            return Fate::Paused;
        }
        let child = |side: Side, estimate: f64| {
            let (mut relaxation, links) = (self.relaxation.clone(), self.links.clone());
            relaxation.add(cut.clone(), side);
            Self {
                relaxation,
                links,
                estimate,
                depth: self.depth + 1,
                history: Vec::new(),
                flows: Vec::new(),
                retired: Vec::new(),
                ..*self
            }
        };
        Fate::Split(Box::new([child(Side::Twice, estimates[0]), child(Side::More, estimates[1])]))
    }
}
