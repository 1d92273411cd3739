//! The inverse of a basis: sparse LU factors, and their updates (Forrest and Tomlin 1972).
//!
//! A new column becomes a *spike*, which follows all columns of U. The old column's row is cleared with multiples of the
//! others, and follows them too. Neither is taken out of U, which copies share: a scale of 0 makes up for that.

use std::sync::Arc;

use wide::f64x2;

use super::markowitz;
use super::steps::{Entry, Steps};

/// The factors as they were computed, each by columns and by rows.
#[derive(Debug, Default)]
struct Triangles {
    lower: [Steps; 2],
    upper: [Steps; 2],
}

/// The inverse of a basis.
#[derive(Debug, Clone, Default)]
pub struct Factor {
    triangles: Arc<Triangles>,
    /// One over the diagonal of U, by place.
    scales: Vec<f64>,
    /// For each update, the spike and the multiples that clear its row.
    spikes: Steps,
    clearings: Steps,
}

/// What the solutions of a pivot leave for its update.
#[derive(Debug, Default)]
pub struct Update {
    place: usize,
    spike: Vec<f64>,
    /// A row of the inverse of U.
    row: Vec<f64>,
}

impl Factor {
    /// Factors the square matrix of `columns`, and returns for each row the column that has its pivot there. A row
    /// that is left without one gets a unit column in place of a dependent one.
    pub fn new<'a>(columns: impl ExactSizeIterator<Item = &'a [(u32, f32)]>) -> (Self, Vec<Option<usize>>) {
        let (lower, mut upper, places) = markowitz::eliminate(columns);
        let (mut chosen, mut scales) = (vec![None; places.len()], vec![1.0; places.len()]);
        for (column, row) in places.iter().enumerate() {
            row.inspect(|&row| chosen[row as usize] = Some(column));
        }
        for entry in &mut upper.lists.entries {
            *entry = places[entry.0 as usize].map_or((0, 0.0), |place| (place, entry.1));
        }
        for row in (0..places.len()).filter(|&row| chosen[row].is_none()) {
            upper.push(row as u32, 1.0, std::iter::empty());
        }
        upper.pivots.iter().for_each(|&(place, scale)| scales[place as usize] = scale);
        let unscaled: Vec<_> = upper.pivots.iter().map(|&(place, _)| (place, 1.0)).collect();
        let (lower_rows, upper_columns) = (lower.transposed(&unscaled), upper.transposed(&upper.pivots));
        let triangles = Arc::new(Triangles { lower: [lower, lower_rows], upper: [upper_columns, upper] });
        (Self { triangles, scales, ..Self::default() }, chosen)
    }

    /// Multiplies a column by the inverse.
    pub fn solve(&self, vector: &mut [f64]) {
        self.solve_lower(vector);
        self.solve_upper(vector);
    }

    /// Multiplies a row by the inverse.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        self.solve_upper_transposed(vector);
        self.solve_lower_transposed(vector);
    }

    /// The row of the inverse at the place of a column that is to leave, times `sign`.
    pub fn solve_leaving(&self, place: usize, sign: f64, vector: &mut [f64], update: &mut Update) {
        vector.fill(0.0);
        vector[place] = sign;
        self.solve_upper_transposed(vector);
        update.place = place;
        vector.clone_into(&mut update.row);
        self.solve_lower_transposed(vector);
    }

    /// Multiplies two columns by the inverse, of which the first is to enter.
    pub fn solve_entering(&self, vector: &mut [f64x2], update: &mut Update) {
        self.solve_lower(vector);
        update.spike.clear();
        update.spike.extend(vector.iter().map(|pair| pair.to_array()[0]));
        self.solve_upper(vector);
    }

    /// Exchanges the two columns.
    pub fn update(&mut self, update: &mut Update) {
        let Update { place, spike, row } = update;
        let own = std::mem::take(&mut row[*place]);
        self.clearings.push(*place as u32, 1.0, entries(row).map(|(other, value)| (other, value / own)));
        let diagonal = std::mem::take(&mut spike[*place]) + self.clearings.lists.dot(self.age(), spike);
        self.scales[*place] = 0.0;
        self.spikes.pivots.iter_mut().filter(|pivot| pivot.0 as usize == *place).for_each(|pivot| pivot.1 = 0.0);
        self.spikes.push(*place as u32, 1.0 / diagonal, entries(spike));
    }

    /// The updates since it was factored.
    pub fn age(&self) -> usize {
        self.spikes.pivots.len()
    }

    /// The entries in the factors, and in the updates since.
    pub fn entries(&self) -> (usize, usize) {
        let count = |steps: [&Steps; 2]| steps.into_iter().map(|steps| steps.lists.entries.len()).sum();
        (count([&self.triangles.lower[0], &self.triangles.upper[0]]), count([&self.spikes, &self.clearings]))
    }

    fn solve_lower<T: Entry>(&self, vector: &mut [T]) {
        self.triangles.lower[0].apply(vector, |_| 1.0);
        for (step, &(place, _)) in self.clearings.pivots.iter().enumerate() {
            let sum = self.clearings.lists.dot(step, vector);
            vector[place as usize] += sum;
        }
    }

    /// The values of spikes are set aside, since earlier columns still have entries in their rows.
    fn solve_upper<T: Entry>(&self, vector: &mut [T]) {
        let mut values = Vec::with_capacity(self.age());
        for (step, &(place, scale)) in self.spikes.pivots.iter().enumerate().rev() {
            let value = vector[place as usize] * scale;
            if value.counts() {
                self.spikes.lists.add_to(vector, step, value * -1.0);
            }
            values.push((place, value));
        }
        self.triangles.upper[0].apply(vector, |place| self.scales[place]);
        values.into_iter().rev().for_each(|(place, value)| vector[place as usize] = value);
    }

    fn solve_upper_transposed(&self, vector: &mut [f64]) {
        let given: Vec<f64> = self.spikes.pivots.iter().map(|&(place, _)| vector[place as usize]).collect();
        self.triangles.upper[1].apply(vector, |place| self.scales[place]);
        for (step, (&(place, scale), given)) in self.spikes.pivots.iter().zip(given).enumerate() {
            vector[place as usize] = (given - self.spikes.lists.dot(step, vector)) * scale;
        }
    }

    fn solve_lower_transposed(&self, vector: &mut [f64]) {
        for (step, &(place, _)) in self.clearings.pivots.iter().enumerate().rev() {
            let value = vector[place as usize];
            if value.counts() {
                self.clearings.lists.add_to(vector, step, value);
            }
        }
        self.triangles.lower[1].apply(vector, |_| 1.0);
    }
}

fn entries(vector: &[f64]) -> impl Iterator<Item = (u32, f64)> {
    (0..).zip(vector.iter().copied()).filter(|&(_, value)| value.counts())
}
