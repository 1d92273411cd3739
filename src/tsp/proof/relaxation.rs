//! The linear program of a branch: some of its links as columns, a row for each port's degree, and cuts.

use std::ops::Range;
use std::sync::Arc;

use super::certificate::{Certificate, Multipliers, fixed};
use super::crossings::for_each_coefficient;
use super::cut::{Cut, Set, Side};
use super::ports::{Link, Port};
use super::simplex::{Matrix, Simplex, Sparse, State};
use crate::tsp::tuning::Tuning;

/// The most by which a cut's crossings can exceed the least, as far as the simplex knows.
const FAR: f64 = 1e4;
/// Costs differ from the weights by up to this, at random, so that they do not tie.
const PERTURBATION: f64 = 2e-8;

/// A fractional tour: the edges that it uses, and how much.
pub type Flows = Vec<([Port; 2], f64)>;

/// From weights to costs of about 1.
#[derive(Debug)]
pub struct Units {
    /// Taken off the weights at each port.
    potentials: Vec<i64>,
    scale: f64,
}

impl Units {
    /// Those that suit `links`. The links of a hub weigh nothing, and so say nothing of their other ends.
    pub fn new(links: &[Link], ports: usize, is_hub: impl Fn(Port) -> bool) -> Self {
        let (mut potentials, free) = (vec![i64::MAX; ports], || links.iter().filter(|link| !link.is_fixed));
        for link in free().filter(|link| !link.ends.into_iter().any(&is_hub)) {
            for port in link.ends.map(usize::from) {
                potentials[port] = potentials[port].min(link.weight.div_euclid(2));
            }
        }
        potentials.iter_mut().filter(|potential| **potential == i64::MAX).for_each(|potential| *potential = 0);
        for [hub, other] in
            free().flat_map(|&Link { ends: [a, b], .. }| [[a, b], [b, a]]).filter(|ends| is_hub(ends[0]))
        {
            potentials[usize::from(hub)] = potentials[usize::from(hub)].min(-potentials[usize::from(other)]);
        }
        let units = Self { potentials, scale: 1.0 };
        let mut spreads: Vec<f64> = free().map(|link| units.cost(link)).filter(|&spread| spread > 2.0).collect();
        spreads.sort_unstable_by(f64::total_cmp);
        Self { scale: spreads.get(spreads.len() / 2).copied().unwrap_or(1.0), ..units }
    }

    /// What a tour of this length costs.
    pub fn cost_of(&self, length: i64) -> f64 {
        (length - 2 * self.potentials.iter().sum::<i64>()) as f64 / self.scale
    }

    /// The weight of a unit of cost.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    fn cost(&self, link: &Link) -> f64 {
        (link.weight - link.ends.iter().map(|&port| self.potentials[usize::from(port)]).sum::<i64>()) as f64
            / self.scale
    }
}

#[derive(Debug, Clone)]
struct Row {
    cut: Arc<Cut>,
    side: Side,
    state: State,
    idle: usize,
}

/// The program, and the basis from which its next solution starts.
#[derive(Debug, Clone)]
pub struct Relaxation {
    /// Ascending.
    columns: Vec<(Link, State)>,
    degrees: Vec<State>,
    rows: Vec<Row>,
}

impl Relaxation {
    /// The program on `links`, which ascend, without cuts.
    pub fn new(links: &[Link], ports: usize) -> Self {
        let columns = links.iter().map(|&link| (link, State::Lower)).collect();
        Self { columns, degrees: vec![State::Basic(1.0); ports], rows: Vec::new() }
    }

    /// The number of ports.
    pub fn ports(&self) -> usize {
        self.degrees.len()
    }

    /// About the bytes that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + size_of_val(&self.degrees[..]) + 8 * size_of_val(&self.rows[..])
    }

    /// The links of its columns.
    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.columns.iter().map(|(link, _)| link)
    }

    /// The cuts of its rows.
    pub fn cuts(&self) -> impl ExactSizeIterator<Item = &Arc<Cut>> {
        self.rows.iter().map(|row| &row.cut)
    }

    /// Adds a row, and returns the variable that is its slack.
    pub fn add(&mut self, cut: Arc<Cut>, side: Side) -> usize {
        self.rows.push(Row { cut, side, state: State::Basic(1.0), idle: 0 });
        self.columns.len() + self.degrees.len() + self.rows.len() - 1
    }

    /// Its matrix.
    pub fn matrix(&self) -> Matrix {
        let edges: Vec<[Port; 2]> = self.links().map(|link| link.ends).collect();
        let at_ends = |(column, ends): (u32, &[Port; 2])| ends.map(|port| (u32::from(port), (column, 1.0)));
        let mut entries: Vec<_> = (0..).zip(&edges).flat_map(at_ends).collect();
        let cuts: Vec<&Cut> = self.cuts().map(Arc::as_ref).collect();
        for_each_coefficient(&cuts, &edges, self.ports(), is_small, |cut, column, coefficient| {
            entries.push(((self.ports() + cut) as u32, (column as u32, coefficient as f32)));
        });
        Matrix::new(&Sparse::new(self.ports() + cuts.len(), entries.iter().copied()), edges.len())
    }

    /// The simplex at its basis.
    pub fn simplex<'a>(&self, matrix: &'a Matrix, units: &Units) -> Simplex<'a> {
        let noise = |[a, b]: [Port; 2]| {
            f64::from((u32::from(a) << 16 | u32::from(b)).wrapping_pow(3).wrapping_mul(0x9E37_79B9) >> 8)
                / f64::from(1 << 24)
        };
        let columns = self.columns.iter().map(|(link, state)| {
            (units.cost(link) + PERTURBATION * noise(link.ends), ([f64::from(link.is_fixed), 1.0], *state))
        });
        let degrees = self.degrees.iter().map(|&state| (0.0, ([-2.0; 2], state)));
        let rows = self.rows.iter().map(|row| (0.0, (slack_bounds(&row.cut, row.side), row.state)));
        let (costs, (bounds, states)): (Vec<_>, (Vec<_>, Vec<_>)) = columns.chain(degrees).chain(rows).unzip();
        Simplex::new(matrix, costs, bounds, &states)
    }

    /// Keeps the basis of `simplex`, and returns its solution.
    pub fn adopt(&mut self, simplex: &Simplex) -> Flows {
        let own = self.columns.iter_mut().map(|(_, state)| state).chain(&mut self.degrees);
        own.chain(self.rows.iter_mut().map(|row| &mut row.state))
            .zip(simplex.states())
            .for_each(|(own, state)| *own = state);
        for row in &mut self.rows {
            row.idle = if matches!(row.state, State::Basic(_)) { row.idle + 1 } else { 0 };
        }
        self.links().map(|link| link.ends).zip(simplex.solution()).filter(|&(_, flow)| flow > 1e-6).collect()
    }

    /// Takes out the cuts that have been slack for long, or if `at_once` all slack ones, and returns them.
    pub fn retire(&mut self, at_once: bool) -> impl Iterator<Item = Arc<Cut>> {
        let most = if at_once { 1 } else { Tuning::MAX_SLACK_SOLUTIONS };
        self.rows.extract_if(.., move |row| row.side == Side::All && row.idle >= most).map(|row| row.cut)
    }

    /// The multipliers that the basis of `simplex` suggests.
    pub fn multipliers(&self, simplex: &Simplex, units: &Units) -> Multipliers<'_> {
        let mut duals = simplex.duals(|variable| self.columns.get(variable).map_or(0.0, |(link, _)| units.cost(link)));
        duals.iter_mut().zip(simplex.ray().unwrap_or_default()).for_each(|(dual, step)| *dual += step);
        let ports = units.potentials.iter().map(|&potential| fixed(1.0) * i128::from(potential)).collect();
        let mut multipliers =
            Multipliers { ports, cuts: self.rows.iter().map(|row| (&*row.cut, row.side, 0)).collect() };
        self.raise(&mut multipliers, &duals, units.scale);
        multipliers
    }

    /// Adds `duals`, in units of `scale`, to `multipliers`.
    pub fn raise(&self, multipliers: &mut Multipliers, duals: &[f64], scale: f64) {
        let (of_ports, of_cuts) = duals.split_at(self.ports());
        multipliers.ports.iter_mut().zip(of_ports).for_each(|(multiplier, dual)| *multiplier += fixed(dual * scale));
        for ((cut, side, multiplier), dual) in multipliers.cuts.iter_mut().zip(of_cuts) {
            let rise = if *side == Side::Twice { fixed(dual * scale) } else { fixed(dual * scale).max(-*multiplier) };
            *multiplier += rise;
            // The row of a small set is its cut less the degrees of its ports.
            let small = cut.sets().iter().filter(|set| is_small(set));
            small.flat_map(Set::ports).for_each(|port| multipliers.ports[usize::from(port)] -= rise);
        }
    }

    /// Follows a certificate for `links`, and settles the columns that it can for tours of at most `goal`. Links whose
    /// reduced weight is below `quiet` enter, and those above it leave. Returns how many entered.
    pub fn price(&mut self, links: &[Link], certificate: &Certificate, goal: i64, quiet: Range<f64>) -> usize {
        let most = self.ports() / 2 + 20;
        let (mut entering, mut next) = (Vec::new(), 0);
        let mut stays = vec![false; self.columns.len()];
        for (index, link) in links.iter().enumerate() {
            while self.columns.get(next).is_some_and(|(own, _)| own.ends < link.ends) {
                next += 1;
            }
            if let Some((own, _)) = self.columns.get_mut(next).filter(|(own, _)| own.ends == link.ends) {
                let verdict = if link.is_fixed { Some(true) } else { certificate.verdict(index, goal) };
                (own.is_fixed, stays[next]) =
                    (verdict == Some(true), verdict.unwrap_or(certificate.reduced(index) < quiet.end));
            } else if link.is_fixed || certificate.reduced(index) < quiet.start {
                entering.push(index);
            }
        }
        let mut stays = stays.into_iter();
        self.columns.retain(|(_, state)| stays.next() == Some(true) || *state != State::Lower);
        if entering.len() > most {
            entering.select_nth_unstable_by(most, |&a, &b| certificate.reduced(a).total_cmp(&certificate.reduced(b)));
            entering.truncate(most);
        }
        self.columns.extend(entering.iter().map(|&index| (links[index], State::Lower)));
        self.columns.sort_by_key(|(link, _)| link.ends);
        entering.len()
    }
}

/// The bounds of a row's slack, which is the negative of its sum.
pub fn slack_bounds(cut: &Cut, side: Side) -> [f64; 2] {
    let degrees = 2.0 * cut.sets().iter().filter(|set| is_small(set)).map(Set::size).sum::<usize>() as f64;
    let (least, most) = side.range(cut);
    [degrees - most.map_or(least as f64 + FAR, |most| most as f64), degrees - least as f64]
}

fn is_small(set: &Set) -> bool {
    set.size() <= Tuning::SMALL_SET
}
