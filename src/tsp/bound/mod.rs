//! Lower bounds on the length of a tour without missing edges.

mod arborescence;
mod assignment;
pub mod branch;
mod clusters;
mod dendrogram;
mod directed;
mod held_karp;
mod one_tree;
mod spanning;
mod subgradient;

pub use assignment::Assignment;

pub use directed::DirectedAscent;
pub use held_karp::Ascent;
