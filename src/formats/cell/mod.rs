//! What one cell can hold: a number with or without a unit, an angle, two coordinates, or a time of day.

pub mod amount;
pub mod angle;
pub mod date;
mod decimals;
pub mod digits;
mod kinds;
pub mod measure;
mod number;
pub mod pair;
pub mod time;
pub mod units;
pub mod weights;

pub use decimals::Decimals;
pub use kinds::{is_number, is_place, is_value, is_weight, is_word};
pub use number::{is_infinity, is_no_edge};
