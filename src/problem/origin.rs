//! Where a problem came from, and what its user calls things. No search sees any of it.

use super::table::Table;
use crate::error::Error;

/// The names, rows and remarks that came with a problem.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub name: String,
    /// Ascending, and absent if they count from 1.
    pub numbers: Option<Vec<i64>>,
    pub labels: Option<Vec<String>>,
    /// Two coordinates a node, for pictures alone.
    pub display: Option<Vec<f64>>,
    pub table: Option<Table>,
    pub reading: String,
    /// What the weights are measured in.
    pub unit: Option<String>,
    pub doubts: Vec<Error>,
    /// The doubts, spelled out. [`Origin::warn`] keeps the two in step.
    pub warnings: Vec<String>,
}

impl Origin {
    /// Adds to the doubts.
    pub fn warn(&mut self, doubts: impl IntoIterator<Item = Error>) {
        for doubt in doubts {
            self.warnings.push(doubt.to_string());
            self.doubts.push(doubt);
        }
    }
}
