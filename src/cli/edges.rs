//! A tour as a set of steps, to compare and to draw.

use hamtour::{Kind, Problem};

/// The steps of a valid tour.
pub struct Edges {
    tour: Vec<usize>,
    /// Each node's successor, if it has one.
    next: Vec<usize>,
    directed: bool,
}

impl Edges {
    /// The steps of `tour`, which is a path if `open`.
    pub fn new(problem: &Problem, tour: Vec<usize>, open: bool) -> Self {
        let mut next = vec![usize::MAX; tour.len()];
        tour.iter().zip(tour[1..].iter().chain(tour.first().filter(|_| !open))).for_each(|(&a, &b)| next[a] = b);
        Self { tour, next, directed: matches!(problem.kind(), Kind::Atsp | Kind::Dhcp) }
    }

    /// The share of these steps that `other` has too.
    pub fn percent_shared_with(&self, other: &Self) -> f64 {
        let (all, own) = (self.steps().count(), self.steps().filter(|&step| !other.has(step)).count());
        100.0 - 100.0 * own as f64 / all.max(1) as f64
    }

    /// The nodes in visiting order.
    pub fn tour(&self) -> &[usize] {
        &self.tour
    }

    /// Each node and its successor.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> {
        self.tour.iter().map(|&node| (node, self.next[node])).filter(|&(_, next)| next != usize::MAX)
    }

    /// Whether the tour takes this step, or in an undirected problem its reverse.
    pub fn has(&self, (a, b): (usize, usize)) -> bool {
        self.next[a] == b || (!self.directed && self.next[b] == a)
    }
}
