//! The options, the call and the solution; one search on many machines; a stream of graphs.

pub mod call;
mod circuit;
pub mod crew;
mod feasibility;
pub mod filter;
mod first_pass;
mod longest;
mod mending;
pub mod options;
mod proving;
mod routes;
#[cfg(test)]
mod rule_tests;
mod run;
pub mod solution;
#[cfg(test)]
mod tests;
mod tour;
