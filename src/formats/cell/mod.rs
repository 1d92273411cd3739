//! What one cell can hold: a number with or without a unit, an angle, or two coordinates.

pub mod angle;
mod decimals;
pub mod digits;
mod kinds;
mod measure;
mod number;
pub mod pair;
pub mod units;
pub mod weights;

pub use decimals::Decimals;
pub use kinds::{is_number, is_place, is_value, is_weight, is_word};
pub use number::{is_infinity, is_no_edge};
