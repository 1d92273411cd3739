//! What a problem asks for, and what is known of its answer.

/// What a problem asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A short tour, with the same weight in both directions.
    Tsp,
    /// A short tour, with weights that depend on the direction.
    Atsp,
    /// A Hamilton circuit of a graph.
    Hcp,
    /// A Hamilton circuit of a digraph.
    Dhcp,
}

impl Kind {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tsp => "tsp",
            Self::Atsp => "atsp",
            Self::Hcp => "hcp",
            Self::Dhcp => "dhcp",
        }
    }
}

crate::spelling::spelled_by_name!(Kind);

/// What is known about a problem.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A tour was found.
    Tour,
    /// A tour was found, and none is shorter (with real weights: by more than one part in 10⁹).
    Optimal,
    /// A Hamilton circuit or path of a graph was found.
    Circuit,
    /// It is proved that there is none.
    None,
    /// The search gave up.
    Unknown,
}

impl Status {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tour => "tour",
            Self::Optimal => "optimal",
            Self::Circuit => "circuit",
            Self::None => "none",
            Self::Unknown => "unknown",
        }
    }
}

crate::spelling::spelled_by_name!(Status);
