//! Parts of an instance, with the rest contracted.

pub mod coarse;
pub mod contraction;
mod partition;
pub mod regions;
pub mod subproblem;
