//! Where a problem came from, and what its user calls things. No search sees any of it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Problem;
use super::table::Table;
use crate::error::Error;

pub type Bends = FxHashMap<(u32, u32), Vec<[f64; 2]>>;

/// The names, rows and remarks that came with a problem.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub name: String,
    /// Ascending, and absent if they count from 1.
    pub numbers: Option<Vec<i64>>,
    pub labels: Option<Vec<String>>,
    /// Two coordinates a node, where the weights are no distances.
    pub display: Option<Vec<f64>>,
    /// Whether those are a longitude and a latitude.
    pub is_on_globe: bool,
    /// A router answers in the order in which it was asked, and names its places after their streets.
    pub is_from_router: bool,
    /// The points that a street passes between its two nodes.
    pub bends: Arc<Bends>,
    /// The network that the stops were tied to, as it was without them.
    pub streets: Option<Arc<Problem>>,
    pub table: Option<Table>,
    pub reading: String,
    /// What the weights are measured in.
    pub unit: Option<String>,
    pub doubts: Vec<Error>,
    /// The doubts, spelled out. [`Origin::warn`] keeps the two in step.
    pub warnings: Vec<String>,
    /// What was doubtful in the rules of its options and columns.
    pub rule_doubts: Vec<Error>,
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
