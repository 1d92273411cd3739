//! The names of the search's stages, for progress reports.

/// The part of the search that is at work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The first tour: given, greedy or random.
    Start,
    /// Chains of rotations.
    LinKernighan,
    /// Good 3-cycles, alone or with rotations (the paper's section 1.7).
    GoodMoves,
    /// Random moves, each repaired by a descent.
    Kicks,
    /// Edge assembly in a population of tours.
    Recombination,
    /// The whole search, on one part of a large tour at a time.
    Regions,
    /// The exact method for small instances.
    Exact,
    /// Branching on the cycles of an assignment, for asymmetric weights.
    Assignment,
    /// A search among the ends of contracted paths, which settles the long edges.
    Levels,
    /// Branch and cut.
    Proof,
    /// Under rules: ruin and recreation, with good moves.
    Annealing,
    /// Under rules: beam search.
    Beam,
}

impl Stage {
    /// Its name in traces.
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::LinKernighan => "lin-kernighan",
            Self::GoodMoves => "good-moves",
            Self::Kicks => "kicks",
            Self::Recombination => "recombination",
            Self::Regions => "regions",
            Self::Exact => "exact",
            Self::Assignment => "assignment",
            Self::Levels => "levels",
            Self::Proof => "proof",
            Self::Annealing => "annealing",
            Self::Beam => "beam",
        }
    }
}

crate::spelling::spelled_by_name!(Stage);
