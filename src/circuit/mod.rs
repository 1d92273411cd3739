//! The engine. It knows nothing of weights or graphs.
//!
//! A [`Circuit`] numbers the vertices along a cycle (the paper's ORD). Later circuits are written
//! as runs of those ordinals, and no vertex moves until the runs are folded into the base:
//!
//! ```text
//! base   a b c d e f g h        runs  0..1  5..4  2..3  6..7        folded  a b f e c d g h
//! ```
//!
//! The runs are kept in one of three forms, and all three end in [`Circuit::fold`]:
//! [`Abbreviation`] takes admissible moves anywhere, [`Trial`] takes moves at one end and takes
//! them back for free, and [`Cycles`] may pass through several cycles. Under rules, [`splices`] has the same moves
//! on several routes.

mod abbreviation;
mod base;
mod cycles;
pub mod splices;
#[cfg(test)]
mod tests;
mod trial;

pub use abbreviation::Abbreviation;
pub use base::{Circuit, FoldSpace};
pub use cycles::{Cycles, Transposition};
pub use trial::{Step, Trial};

/// Two vertices; on a directed circuit, the arc from the first to the second.
pub type Edge = (u32, u32);
