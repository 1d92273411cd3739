//! Taking from one tour what it does better than another.

mod both_ways;
mod cooling;
pub mod crossover;
mod difference;
mod entropy;
pub mod join;
pub mod member;
pub mod patch;
pub mod population;
