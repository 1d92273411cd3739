//! How well a table fits one of the things that it could be.

use crate::error::Error;

/// The evidence for a reading, as a phrase: "its header names coordinates". It is empty if there is only the shape.
#[derive(Debug)]
pub enum Fit {
    Certain(&'static str),
    Plausible(&'static str),
    /// With what to say if nothing else fits either.
    Impossible(Option<Error>),
}

pub const IMPOSSIBLE: Fit = Fit::Impossible(None);
