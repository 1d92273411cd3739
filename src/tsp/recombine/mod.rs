//! Taking from one tour what it does better than another.

mod both_ways;
pub mod crossover;
mod difference;
mod entropy;
mod failures;
pub mod join;
pub mod member;
pub mod patch;
pub mod population;
