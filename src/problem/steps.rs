//! A tour as a set of steps, to compare and to draw.

use super::Problem;

/// The successor of a path's last node.
const END: usize = usize::MAX;

/// The steps of a tour.
pub struct Steps<'a> {
    tour: &'a [usize],
    /// Each node's successor.
    next: Vec<usize>,
    directed: bool,
}

impl<'a> Steps<'a> {
    /// The steps of `tour`, which is a path if `open`; none unless it visits every node once.
    pub fn new(problem: &Problem, tour: &'a [usize], open: bool) -> Option<Self> {
        let after_last = if open { END } else { *tour.first()? };
        let mut next = vec![None; problem.size()];
        for (&node, &successor) in tour.iter().zip(tour.iter().skip(1).chain([&after_last])) {
            *next.get_mut(node)? = Some(successor);
        }
        let next = next.into_iter().collect::<Option<_>>().filter(|_| tour.len() == problem.size())?;
        Some(Self { tour, next, directed: problem.weights.directed })
    }

    /// Each node and its successor, in visiting order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        self.tour.iter().map(|&node| (node, self.next[node])).filter(|&(_, next)| next != END)
    }

    /// Whether the tour takes this step, or in an undirected problem its reverse.
    pub fn has(&self, (a, b): (usize, usize)) -> bool {
        self.next[a] == b || (!self.directed && self.next[b] == a)
    }
}

impl Problem {
    /// The share of the edges of `tour` that `other` has too; none unless each visits every node once.
    pub fn common_edges_percent(&self, tour: &[usize], other: &[usize], open: bool) -> Option<f64> {
        let (steps, other) = (Steps::new(self, tour, open)?, Steps::new(self, other, open)?);
        let (all, own) = (steps.iter().count(), steps.iter().filter(|&step| !other.has(step)).count());
        Some(100.0 - 100.0 * own as f64 / all.max(1) as f64)
    }
}

/// Each node of a tour with the next.
pub fn steps(tour: &[usize], open: bool) -> impl Iterator<Item = (usize, usize)> {
    let closing = (!open && tour.len() > 1).then(|| (tour[tour.len() - 1], tour[0]));
    tour.windows(2).map(|pair| (pair[0], pair[1])).chain(closing)
}
