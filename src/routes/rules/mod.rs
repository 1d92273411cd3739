//! The rules that a route may break at a price while it is searched. Each is one file, and all but [`Demand`] are a [`Rule`].
//!
//! A rule sums up the start of a route in a *prefix*, and its end in a *suffix*. A move keeps a prefix and a suffix,
//! with a few runs between them, so it is judged without walking the route (Vidal, Crainic, Gendreau and Prins 2014).
//! A pair of rules is a rule, and the search is compiled for those that are in force.

mod clock;
mod demand;
mod load;
mod rule;
#[cfg(test)]
mod tests;

pub use clock::Clock;
pub use demand::Demand;
pub use load::Load;
pub use rule::{Rule, max};
