//! The dual simplex method with bounds, steepest edges and bound flipping (Koberstein 2005).
//!
//! It minimizes c·x subject to A·x + s = 0. Every variable has two bounds, the slacks s too, so any basis is dual
//! feasible once each other variable stands at the right one. Nothing that it returns is trusted.

mod factor;
mod markowitz;
mod sparse;
mod steps;
#[cfg(test)]
mod tests;

use factor::{Factor, Update};
pub use sparse::Sparse;
use steps::Entry;
use wide::f64x2;

use crate::control::Interrupt;

/// For costs of about 1.
const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-10;
const PIVOT_TOLERANCE: f64 = 1e-7;
/// A reduced cost that is wrong by less than this is shifted to 0, and does not move its variable.
const MAX_SHIFT: f64 = 1e-8;
/// The most pivots between two factorings, and the entries that they may have for each of the factors'.
const MAX_AGE: usize = 150;
const UPDATE_ENTRIES: usize = 2;

/// Where a variable stands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    Lower,
    Upper,
    /// With the squared length of its row of the inverse.
    Basic(f64),
}

/// How a run has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Optimal,
    /// The value has passed the cutoff, or can be raised past it without end.
    CutOff,
    Stopped,
}

/// The matrix A, and a unit column for each slack after it. Its entries are small whole numbers, and take less of the cache as `f32`.
#[derive(Debug)]
pub struct Matrix {
    columns: Sparse<f32>,
    rows: Sparse<f32>,
}

impl Matrix {
    /// The matrix with these `rows`, and `count` columns.
    pub fn new(rows: &Sparse<f32>, count: usize) -> Self {
        let mut columns = rows.transposed(count);
        (0..rows.count() as u32).for_each(|row| columns.push([(row, 1.0)].into_iter()));
        Self { rows: columns.transposed(rows.count()), columns }
    }
}

/// A linear program and a basis.
#[derive(Debug, Clone)]
pub struct Simplex<'a> {
    matrix: &'a Matrix,
    costs: Vec<f64>,
    bounds: Vec<[f64; 2]>,
    /// The way in which each variable can leave its bound: 1 or −1; 0 if it is basic or fixed.
    ways: Vec<f64>,
    reduced_costs: Vec<f64>,
    basics: Vec<Basic>,
    factor: Factor,
    value: f64,
    /// Added to the duals, it takes them past the cutoff.
    ray: Option<Vec<f64>>,
    /// Roughly the entries that were looked at.
    pub work: usize,
}

#[derive(Debug, Clone, Copy)]
struct Basic {
    variable: usize,
    value: f64,
    bounds: [f64; 2],
    weight: f64,
}

impl<'a> Simplex<'a> {
    /// Starts from `states`, of which one for each row is basic.
    pub fn new(matrix: &'a Matrix, costs: Vec<f64>, bounds: Vec<[f64; 2]>, states: &[State]) -> Self {
        let (mut ways, mut basics) = (vec![0.0; states.len()], Vec::new());
        for (variable, (&state, &bounds)) in states.iter().zip(&bounds).enumerate() {
            match state {
                State::Basic(weight) => basics.push(Basic { variable, value: 0.0, bounds, weight }),
                _ if bounds[0] == bounds[1] => {}
                State::Lower => ways[variable] = 1.0,
                State::Upper => ways[variable] = -1.0,
            }
        }
        let (reduced_costs, factor) = (costs.clone(), Factor::default());
        let mut simplex =
            Self { matrix, costs, bounds, ways, reduced_costs, basics, factor, value: 0.0, ray: None, work: 0 };
        simplex.refresh();
        simplex
    }

    /// The cost of the basic solution. No feasible one costs less.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The basic solution.
    pub fn solution(&self) -> Vec<f64> {
        let mut values: Vec<f64> = (0..self.ways.len()).map(|variable| self.bound_of(variable)).collect();
        self.basics.iter().for_each(|basic| values[basic.variable] = basic.value);
        values
    }

    /// Where each variable stands.
    pub fn states(&self) -> Vec<State> {
        let mut states: Vec<State> =
            self.ways.iter().map(|&way| if way < 0.0 { State::Upper } else { State::Lower }).collect();
        self.basics.iter().for_each(|basic| states[basic.variable] = State::Basic(basic.weight));
        states
    }

    /// The duals of the basis, if each variable had this cost.
    pub fn duals(&self, cost: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut duals: Vec<f64> = self.basics.iter().map(|basic| cost(basic.variable)).collect();
        self.factor.solve_transposed(&mut duals);
        duals
    }

    /// If there is no solution, a change of the duals that takes the value past the cutoff.
    pub fn ray(&self) -> Option<&[f64]> {
        self.ray.as_deref()
    }

    /// Changes the bounds of a basic variable.
    pub fn confine(&mut self, variable: usize, bounds: [f64; 2]) {
        self.bounds[variable] = bounds;
        self.basics.iter_mut().filter(|basic| basic.variable == variable).for_each(|basic| basic.bounds = bounds);
    }

    /// Takes up to `pivots` steps.
    pub fn run(&mut self, cutoff: f64, pivots: usize, interrupt: Interrupt) -> End {
        let mut scratch = Scratch::new(self.basics.len(), self.ways.len());
        for count in 1..=pivots {
            if self.value > cutoff {
                return End::CutOff;
            }
            let Some(place) = self.leaving() else { return End::Optimal };
            let is_sound = self.pivot(place, cutoff, &mut scratch);
            if self.ray.is_some() {
                return End::CutOff;
            }
            let (in_factors, in_updates) = self.factor.entries();
            self.work += in_factors + in_updates + 8 * self.basics.len() + self.ways.len();
            if !is_sound
                || self.factor.age() >= MAX_AGE
                || in_updates > UPDATE_ENTRIES * (in_factors + self.basics.len())
            {
                self.refresh();
            }
            if count % 16 == 0 && interrupt.is_due() {
                break;
            }
        }
        End::Stopped
    }

    /// Factors the basis anew, and computes all that follows from it.
    pub fn refresh(&mut self) {
        let (columns, size) = (&self.matrix.columns, self.basics.len());
        let (factor, chosen) = Factor::new(self.basics.iter().map(|basic| columns.list(basic.variable)));
        let slack = |row: usize| {
            let variable = self.ways.len() - size + row;
            Basic { variable, value: 0.0, bounds: self.bounds[variable], weight: 1.0 }
        };
        let basics = chosen
            .into_iter()
            .enumerate()
            .map(|(row, old)| old.map_or_else(|| slack(row), |old| self.basics[old]))
            .collect();
        for dropped in std::mem::replace(&mut self.basics, basics) {
            self.ways[dropped.variable] = f64::from(dropped.bounds[0] < dropped.bounds[1]);
        }
        self.basics.iter().for_each(|basic| self.ways[basic.variable] = 0.0);
        self.factor = factor;

        let duals = self.duals(|variable| self.costs[variable]);
        for (variable, way) in self.ways.iter_mut().enumerate().filter(|(_, way)| **way != 0.0) {
            let mut reduced = self.costs[variable] - columns.dot(variable, &duals);
            if reduced * *way < -MAX_SHIFT {
                *way = -*way;
            } else if reduced * *way < 0.0 {
                self.costs[variable] -= std::mem::take(&mut reduced);
            }
            self.reduced_costs[variable] = reduced;
        }
        self.basics.iter_mut().for_each(|basic| basic.value = 0.0);
        let mut values = vec![0.0; size];
        for (variable, value) in self.solution().into_iter().enumerate().filter(|&(_, value)| value != 0.0) {
            columns.add_to(&mut values, variable, -value);
        }
        self.factor.solve(&mut values);
        self.basics.iter_mut().zip(values).for_each(|(basic, value)| basic.value = value);
        self.value = self.solution().iter().zip(&self.costs).map(|(value, cost)| value * cost).sum();
        self.work += 40 * (self.factor.entries().0 + size) + columns.entries.len();
    }

    fn bound_of(&self, variable: usize) -> f64 {
        self.bounds[variable][usize::from(self.ways[variable] < 0.0)]
    }

    /// The place of the basic variable whose way back within its bounds is the steepest.
    fn leaving(&self) -> Option<usize> {
        let mut best = (0.0, None);
        for (place, &Basic { value, bounds, weight, .. }) in self.basics.iter().enumerate() {
            let (below, above) = (bounds[0] - value, value - bounds[1]);
            let excess = if below > above { below } else { above };
            if (excess > PRIMAL_TOLERANCE) & (excess * excess > best.0 * weight) {
                best = (excess * excess / weight, Some(place));
            }
        }
        best.1
    }

    /// Takes the variable at `place` out of the basis. Returns false if the factors have become too inexact for that.
    fn pivot(&mut self, place: usize, cutoff: f64, scratch: &mut Scratch) -> bool {
        let leaving = self.basics[place];
        let (bound, sign) =
            if leaving.value < leaving.bounds[0] { (leaving.bounds[0], -1.0) } else { (leaving.bounds[1], 1.0) };
        self.factor.solve_leaving(place, sign, &mut scratch.inverse_row, &mut scratch.update);
        self.tableau_row(scratch);
        let entering = match self.entering((leaving.value - bound).abs(), scratch) {
            Ok(entering) => entering,
            Err(_) if self.factor.age() > 0 => return false,
            Err(slope) => {
                let last = scratch.flipped.iter().map(|&variable| self.reduced_costs[variable] / scratch.row[variable]);
                let step = last.fold(0.0, f64::max) + (2.0 * (cutoff - self.value) + 1.0) / slope;
                self.ray = Some(scratch.inverse_row.iter().map(|entry| step * entry).collect());
                return true;
            }
        };
        let columns = &mut scratch.columns;
        columns.clear();
        columns.extend(scratch.inverse_row.iter().map(|&entry| f64x2::new([0.0, entry])));
        self.matrix.columns.add_to(columns, entering, f64x2::new([1.0, 0.0]));
        self.factor.solve_entering(columns, &mut scratch.update);
        let pivot = columns[place].to_array()[0];
        if (pivot - sign * scratch.row[entering]).abs() > 1e-7 * pivot.abs() && self.factor.age() > 0 {
            return false;
        }
        self.flip(&scratch.flipped, &mut scratch.spare);

        // The ratio test lets a reduced cost be a little wrong. It is shifted, lest the value fall.
        if self.reduced_costs[entering] * self.ways[entering] < 0.0 {
            self.costs[entering] -= std::mem::take(&mut self.reduced_costs[entering]);
        }
        let (dual_step, step) =
            (self.reduced_costs[entering] / scratch.row[entering], (self.basics[place].value - bound) / pivot);
        self.value += self.reduced_costs[entering] * step;
        self.reduced_costs.iter_mut().zip(&scratch.row).for_each(|(reduced, entry)| *reduced -= dual_step * entry);
        self.reduced_costs[leaving.variable] = -sign * dual_step;

        let weight: f64 = scratch.inverse_row.iter().map(|entry| entry * entry).sum();
        let scale = 1.0 / pivot;
        for (basic, [entry, product]) in self.basics.iter_mut().zip(scratch.columns.iter().map(|pair| pair.to_array()))
        {
            let share = entry * scale;
            basic.value -= step * entry;
            let grown = basic.weight + share * (share * weight - 2.0 * sign * product);
            basic.weight = if grown > 1e-4 { grown } else { 1e-4 };
        }
        self.factor.update(&mut scratch.update);
        let (value, weight) = (self.bound_of(entering) + step, (weight / (pivot * pivot)).max(1e-4));
        self.basics[place] = Basic { variable: entering, value, bounds: self.bounds[entering], weight };
        self.ways[entering] = 0.0;
        self.ways[leaving.variable] = if leaving.bounds[0] < leaving.bounds[1] { -sign } else { 0.0 };
        true
    }

    /// Multiplies the row of the inverse by the matrix: by rows if it is sparse, and else by the columns that can enter.
    fn tableau_row(&self, Scratch { inverse_row, row, places, .. }: &mut Scratch) {
        row.fill(0.0);
        let rows = gather(places, inverse_row.iter().map(|multiple| multiple.counts()));
        if 2 * rows.len() < inverse_row.len() {
            rows.iter().for_each(|&index| self.matrix.rows.add_to(row, index as usize, inverse_row[index as usize]));
        } else {
            for &variable in gather(places, self.ways.iter().map(|&way| way != 0.0)) {
                row[variable as usize] = self.matrix.columns.dot(variable as usize, inverse_row);
            }
        }
    }

    /// The ratio test. Variables go to their other bounds as long as that leaves some of `excess`, and of those that
    /// come next, within Harris's tolerance, the one with the largest pivot enters. Fails with what is left after all.
    fn entering(&self, mut excess: f64, scratch: &mut Scratch) -> Result<usize, f64> {
        let Scratch { row, places, candidates, flipped, .. } = scratch;
        let eligible = gather(places, row.iter().zip(&self.ways).map(|(entry, way)| entry * way > PIVOT_TOLERANCE));
        let room = |variable: usize| self.reduced_costs[variable] * self.ways[variable];
        candidates.clear();
        candidates.extend(
            eligible
                .iter()
                .map(|&variable| variable as usize)
                .map(|variable| (variable, room(variable), row[variable].abs())),
        );
        flipped.clear();
        while !candidates.is_empty() {
            let steps = candidates.iter().map(|&(_, room, entry)| (room + DUAL_TOLERANCE) / entry);
            let longest = steps.fold(f64::INFINITY, |least, step| if step < least { step } else { least });
            let (known, mut best) = (flipped.len(), (0.0, 0));
            candidates.retain(|&(variable, room, entry)| {
                let is_later = room / entry > longest;
                if !is_later {
                    flipped.push(variable);
                    excess -= entry * (self.bounds[variable][1] - self.bounds[variable][0]);
                    best = if entry > best.0 { (entry, variable) } else { best };
                }
                is_later
            });
            if excess <= PRIMAL_TOLERANCE {
                flipped.truncate(known);
                return Ok(best.1);
            }
        }
        Err(excess)
    }

    /// Moves `variables` to their other bounds.
    fn flip(&mut self, variables: &[usize], change: &mut [f64]) {
        if variables.is_empty() {
            return;
        }
        change.fill(0.0);
        for &variable in variables {
            let step = self.ways[variable] * (self.bounds[variable][1] - self.bounds[variable][0]);
            self.matrix.columns.add_to(change, variable, step);
            self.value += step * self.reduced_costs[variable];
            self.ways[variable] = -self.ways[variable];
        }
        self.factor.solve(change);
        self.basics.iter_mut().zip(change).for_each(|(basic, change)| basic.value -= *change);
    }
}

/// The buffers of a pivot.
struct Scratch {
    /// The leaving variable's row of the inverse and of the tableau, signed so that the dual step is positive.
    inverse_row: Vec<f64>,
    row: Vec<f64>,
    /// The entering column, and that row of the inverse as a column, from which the new weights follow.
    columns: Vec<f64x2>,
    update: Update,
    spare: Vec<f64>,
    places: Vec<u32>,
    /// Variables that may enter, each with the room in its reduced cost and its entry in the row.
    candidates: Vec<(usize, f64, f64)>,
    flipped: Vec<usize>,
}

impl Scratch {
    fn new(rows: usize, variables: usize) -> Self {
        let [inverse_row, spare] = [(); 2].map(|()| vec![0.0; rows]);
        let (row, places) = (vec![0.0; variables], vec![0; variables + 1]);
        let (columns, update) = Default::default();
        Self { inverse_row, row, columns, update, spare, places, candidates: Vec::new(), flipped: Vec::new() }
    }
}

/// The places at which `flags` are true, found without a branch.
#[inline(always)]
fn gather(places: &mut [u32], flags: impl Iterator<Item = bool>) -> &[u32] {
    let mut count = 0;
    for (place, flag) in flags.enumerate() {
        places[count] = place as u32;
        count += usize::from(flag);
    }
    &places[..count]
}
