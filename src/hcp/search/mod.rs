//! The searches that race each other on a reduced graph.

mod covering;
mod join;
mod lookahead;
pub mod mesh;
pub mod narrow;
pub mod portfolio;
pub mod quotients;
#[cfg(feature = "sat")]
pub mod sat;
pub mod turns;
pub mod walk;
