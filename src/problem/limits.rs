//! The sizes and numbers that a problem may have.

use super::metric::{Formula, Metric};
use crate::error::{Error, Result};

/// No vertex.
pub const NONE: u32 = u32::MAX;
/// The most nodes that a problem may have.
pub const MAX_NODES: usize = 100_000_000;
/// The most rows that a matrix may have: 7 GB while it is read.
pub const MAX_MATRIX_NODES: usize = 30_000;
/// Whole numbers from here up are not exact in an `f64`.
pub const MAX_WHOLE: f64 = (1u64 << 53) as f64;
/// Beyond this, sums of weights could overflow an `f64`.
const MAX_MAGNITUDE: f64 = 1e150;

/// Refuses a number of nodes that is zero, or past the limit.
pub fn check_size(size: usize) -> Result<()> {
    match size {
        0 => Err(Error::new("there are no nodes")),
        1..=MAX_NODES => Ok(()),
        _ => Err(Error::limit(format!("{size} nodes are more than the limit of {MAX_NODES}"))),
    }
}

/// Refuses a matrix with more rows than the limit.
pub fn check_matrix_size(size: usize) -> Result<()> {
    if size > MAX_MATRIX_NODES {
        return Err(Error::limit(format!("a matrix of {size} rows is more than the limit of {MAX_MATRIX_NODES}")));
    }
    Ok(())
}

/// Refuses coordinates that cannot be measured, or that are no place on the globe.
pub fn check_point(point: &[f64], formula: Formula) -> Result<()> {
    if let Some(value) = point.iter().find(|value| value.is_nan() || value.abs() > MAX_MAGNITUDE) {
        return Err(Error::new(format!("the coordinate {value:e} is not a number within ±{MAX_MAGNITUDE:e}")));
    }
    match (formula, point) {
        (Formula::Real(Metric::Geographic), [latitude, ..]) if latitude.abs() > 90.0 => {
            Err(Error::new(format!("the latitude {latitude} is beyond ±90; are latitude and longitude swapped?")))
        }
        (Formula::Real(Metric::Geographic), [_, longitude]) if longitude.abs() > 360.0 => {
            Err(Error::new(format!("the longitude {longitude} is beyond ±360")))
        }
        _ => Ok(()),
    }
}

/// Refuses a weight that is neither a number of a size that can be summed nor a missing edge.
pub fn check_weight(weight: f64) -> Result<f64> {
    if weight.abs() <= MAX_MAGNITUDE || weight == f64::INFINITY {
        return Ok(weight);
    }
    Err(Error::new(format!("the weight {weight:e} is not a number within ±{MAX_MAGNITUDE:e}; a missing edge is inf")))
}
