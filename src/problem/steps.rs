//! A tour as a set of steps, to compare and to draw.

use super::Problem;

/// What lies beyond the ends of a path, and beside a node that is left out.
const END: usize = usize::MAX;

/// The steps of a tour.
pub struct Steps<'a> {
    tour: &'a [usize],
    open: bool,
    /// Each node's predecessor and successor. The depot has several, which their other ends tell.
    links: Vec<[usize; 2]>,
    directed: bool,
}

impl<'a> Steps<'a> {
    /// The steps of `tour`, which is a path if `open`; none unless it visits every node once, or there are rules.
    pub fn new(problem: &Problem, tour: &'a [usize], open: bool) -> Option<Self> {
        let (mut links, mut is_visited) = (vec![[END; 2]; problem.size()], vec![false; problem.size()]);
        tour.iter().try_for_each(|&node| is_visited.get_mut(node).map(|is_visited| *is_visited = true))?;
        let depot = (open && problem.has_rules()).then(|| problem.rules.depot());
        steps(tour, open).filter(|&(_, b)| Some(b) != depot).for_each(|(a, b)| (links[a][1], links[b][0]) = (b, a));
        let is_tour = tour.len() == problem.size() && !is_visited.contains(&false);
        (is_tour || (problem.has_rules() && !tour.is_empty())).then_some(Self {
            tour,
            open,
            links,
            directed: problem.weights.directed,
        })
    }

    /// Each node and its successor, in visiting order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        steps(self.tour, self.open).filter(|&(a, b)| self.leads(a, b))
    }

    /// Whether the tour takes this step, or in an undirected problem its reverse.
    pub fn has(&self, (a, b): (usize, usize)) -> bool {
        self.leads(a, b) || (!self.directed && self.leads(b, a))
    }

    fn leads(&self, a: usize, b: usize) -> bool {
        self.links[a][1] == b || self.links[b][0] == a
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
