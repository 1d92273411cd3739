//! LKH gives each of its salesmen a stop, where hamtour's vehicles may stay at the depot.

use hamtour::{Length, Options, Plan, Problem, Progress, Solution, Status, Stop};
use ordered_float::OrderedFloat;

use super::Parameters;
use crate::cli::{Outcome, terminal};

/// The most nodes for which a matrix with copies of the depot is made: 72 MB.
const MAX_COPIED_NODES: usize = 3000;

/// A problem, and the number of routes that its answer must have.
pub struct Salesmen<'a> {
    problem: &'a Problem,
    least: usize,
}

impl<'a> Salesmen<'a> {
    /// Without `parameters`, no route is needed.
    pub fn new(problem: &'a Problem, parameters: Option<&Parameters>) -> Self {
        let are_all_busy = parameters.is_some_and(|parameters| parameters.min_size.is_none_or(|(_, size)| size > 0));
        let least = problem.vehicles().filter(|_| are_all_busy);
        Self { problem, least: least.unwrap_or(0) }
    }

    /// A verified solution with so many routes. A tour that `progress` is shown [becomes one](Self::tour) too.
    pub fn solve(
        &self,
        options: Options,
        starts: Vec<Vec<usize>>,
        progress: impl FnMut(&Progress) + Send,
    ) -> Outcome<Solution> {
        let (problem, mut solution);
        let starts_as_routes =
            Vec::from_iter(starts.iter().filter(|_| self.least > 1).filter_map(|start| self.tour(start)));
        let is_plain = self.problem.rules() == ["vehicles"] && !self.problem.is_open();
        if self.least > 1 && is_plain && self.problem.size() <= MAX_COPIED_NODES {
            problem = self.with_copies()?;
            let starts = starts_as_routes.iter().map(|start| self.through_copies(start));
            solution = hamtour::solve_with_progress(&problem, &starts.fold(options, Options::start), progress)?;
        } else {
            let options = starts.into_iter().fold(options, Options::start);
            solution = hamtour::solve_with_progress(self.problem, &options, progress)?;
            if solution.plan.as_ref().is_none_or(|plan| plan.routes.len() >= self.least) {
                return Ok(solution);
            }
            let cause = "the best routes are fewer than the salesmen, and are split; MTSP_MIN_SIZE = 0 would keep them";
            terminal::say("warning", cause);
            // A proof was of fewer routes.
            (solution.status, solution.lower_bound) = (Status::Tour, None);
            solution.stop =
                if matches!(solution.stop, Stop::Proved | Stop::Target) { Stop::Converged } else { solution.stop };
        }
        let Some(found) = solution.tour.take() else { return Ok(solution) };
        let lack = "no way was found to give each salesman a stop; MTSP_MIN_SIZE = 0 lets some stay at the depot";
        let planned = |tour: Vec<usize>| Some((self.problem.plan(&tour, false).ok()?, tour));
        let is_balanced = self.problem.rules().contains(&"balance");
        let rank = |plan: &Plan| {
            [Some(plan.longest).filter(|_| is_balanced), plan.length.map(Length::as_f64)]
                .map(|figure| figure.map(OrderedFloat))
        };
        let candidates = self.tour(&found).into_iter().chain(starts_as_routes).filter_map(planned);
        let (plan, tour) = candidates.min_by_key(|(plan, _)| rank(plan)).ok_or(lack)?;
        (solution.length, solution.plan, solution.tour) = (plan.length, Some(plan), Some(tour));
        Ok(solution)
    }

    /// The same tour with the depot for each of its copies, and with routes split until there are enough.
    pub fn tour(&self, found: &[usize]) -> Option<Vec<usize>> {
        if self.least <= 1 {
            return Some(found.to_vec());
        }
        let (problem, depot) = (self.problem, self.depot());
        let mut tour = Vec::from_iter(found.iter().map(|&node| if node < problem.size() { node } else { depot }));
        let start = tour.iter().position(|&node| node == depot)?;
        tour.rotate_left(start);
        tour = problem.tour_of(&[tour]);
        while self.routes(&tour) < self.least {
            tour = self.split(&tour)?;
        }
        problem.measure(&tour, false).is_ok().then_some(tour)
    }

    fn depot(&self) -> usize {
        self.problem.tour_of(&[])[0]
    }

    fn routes(&self, tour: &[usize]) -> usize {
        let depot = self.depot();
        tour.iter().filter(|&&node| node == depot).count()
    }

    /// The shortest tour with a further route that keeps the rules: a route is cut in two, or a stop gets its own.
    fn split(&self, tour: &[usize]) -> Option<Vec<usize>> {
        let (problem, depot) = (self.problem, self.depot());
        let weight = |a: usize, b: usize| if a == b { 0.0 } else { problem.weight(a, b).unwrap_or(f64::INFINITY) };
        let mut changes = Vec::new();
        for at in (1..tour.len()).filter(|&at| tour[at] != depot) {
            let (before, stop, after) = (tour[at - 1], tour[at], tour[(at + 1) % tour.len()]);
            if before != depot {
                let cut = weight(before, depot) + weight(depot, stop) - weight(before, stop);
                let alone = weight(before, after) + weight(depot, stop) + weight(stop, depot);
                changes.extend([(cut, at, false), (alone - weight(before, stop) - weight(stop, after), at, true)]);
            }
        }
        changes.sort_by_key(|&(rise, ..)| OrderedFloat(rise));
        let changed = changes.into_iter().map(|(_, at, is_alone)| match is_alone {
            true => problem.tour_of(&[[&tour[..at], &tour[at + 1..]].concat(), vec![tour[at]]]),
            false => problem.tour_of(&[tour[..at].to_vec(), tour[at..].to_vec()]),
        });
        changed
            .filter(|other| self.routes(other) > self.routes(tour))
            .find(|other| problem.measure(other, false).is_ok())
    }

    /// The plain problem with a copy of the depot for each further salesman, and no edge between any two.
    fn with_copies(&self) -> Outcome<Problem> {
        let (size, depot) = (self.problem.size(), self.depot());
        let nodes = || (0..size).chain(std::iter::repeat_n(depot, self.least - 1));
        let weight = |a: usize, b: usize| self.problem.weight(a, b).filter(|_| a != b).unwrap_or(f64::INFINITY);
        Ok(Problem::from_matrix(&Vec::from_iter(nodes().map(|a| Vec::from_iter(nodes().map(|b| weight(a, b))))))?)
    }

    /// `tour` with a new copy of the depot for each return to it.
    fn through_copies(&self, tour: &[usize]) -> Vec<usize> {
        let depot = self.depot();
        let mut copies = [depot].into_iter().chain(self.problem.size()..);
        tour.iter().map(|&node| if node == depot { copies.next().unwrap_or(node) } else { node }).collect()
    }
}
