//! A triangular matrix as the steps that solve for it.

use std::ops::{AddAssign, Mul};

use wide::{CmpGt, f64x2};

use super::Sparse;

/// Smaller entries are taken for cancelled ones.
pub const NOUGHT: f64 = 1e-13;

/// An entry of a vector, or of two that are solved in the time of one.
pub trait Entry: Copy + Default + AddAssign + Mul<f64, Output = Self> {
    fn counts(self) -> bool;
}

impl Entry for f64 {
    #[inline(always)]
    fn counts(self) -> bool {
        self.abs() > NOUGHT
    }
}

impl Entry for f64x2 {
    #[inline(always)]
    fn counts(self) -> bool {
        self.abs().cmp_gt(Self::splat(NOUGHT)).any()
    }
}

/// Elementary steps. Each has a place of a vector, a scale, and a list of multiples for other places.
#[derive(Debug, Clone, Default)]
pub struct Steps {
    pub pivots: Vec<(u32, f64)>,
    pub lists: Sparse,
}

impl Steps {
    pub fn push(&mut self, place: u32, scale: f64, list: impl Iterator<Item = (u32, f64)>) {
        self.pivots.push((place, scale));
        self.lists.push(list);
    }

    /// Each step multiplies its place by its `scale`, and takes multiples of that off the others.
    pub fn apply<T: Entry>(&self, vector: &mut [T], scale: impl Fn(usize) -> f64) {
        for (step, &(place, _)) in self.pivots.iter().enumerate() {
            let value = vector[place as usize] * scale(place as usize);
            vector[place as usize] = value;
            if value.counts() {
                self.lists.add_to(vector, step, value * -1.0);
            }
        }
    }

    /// The steps of the transposed triangle, whose pivots are `order`. Applied like any, they can skip zeros.
    pub fn transposed(&self, order: &[(u32, f64)]) -> Self {
        let (by_place, mut steps) = (self.lists.transposed(order.len()), Self::default());
        for &(place, scale) in order.iter().rev() {
            let list = by_place.list(place as usize);
            if !list.is_empty() || scale != 1.0 {
                steps.push(place, scale, list.iter().map(|&(step, value)| (self.pivots[step as usize].0, value)));
            }
        }
        steps
    }
}
