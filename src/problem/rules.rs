//! What a tour must do, beyond being short.

/// The rules of a problem.
#[derive(Debug, Clone, Default)]
pub struct Rules {
    /// The edges that a tour must use, ascending. Unless the weights are directed, each has its lower end first.
    pub fixed: Vec<(u32, u32)>,
}

/// Whether a round trip or a path is wanted, and where it starts and ends.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ends {
    pub open: bool,
    pub first: Option<u32>,
    pub last: Option<u32>,
}
