//! What steers a search from outside: when it stops, how much it may do, its threads and its chance.

mod budget;
pub mod crew;
mod interrupt;
pub mod lanes;
mod random;
mod stage;

pub use budget::{Budget, ROUND_SECONDS};
pub use interrupt::Interrupt;
pub use random::{Random, random_for};
pub use stage::Stage;
