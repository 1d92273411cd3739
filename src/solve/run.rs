//! One call while it runs: what every search needs to know of it, and the check of what a search returns.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::options::Options;
use super::solution::{Solution, Stop};
use crate::control::Budget;
use crate::control::crew::Crew;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Ends, Length, Problem, Status};

/// What both kinds of search need to know of a call.
pub struct Run<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub crew: Option<&'a dyn Crew>,
    pub ends: Ends,
    pub threads: usize,
    pub started: Instant,
    /// Raised by the search when it has met the target or the bound.
    pub halt: AtomicBool,
}

/// A tour that has passed [`Problem::measure`], and starts and ends where it was asked to.
#[derive(Debug, Clone)]
pub struct Verified {
    pub tour: Vec<usize>,
    pub length: Length,
}

impl Run<'_> {
    /// Turns a tour so that it starts at the first node, and checks it.
    pub fn verify(&self, mut tour: Vec<usize>) -> Result<Verified> {
        let (first, last) = (self.options.first, self.options.last);
        let is_pinned = |tour: &[usize]| {
            first.is_none_or(|node| tour.first() == Some(&node)) && last.is_none_or(|node| tour.last() == Some(&node))
        };
        if !self.ends.open {
            let start = tour.iter().position(|&node| node == first.unwrap_or(0));
            tour.rotate_left(start.unwrap_or(0));
        } else if !is_pinned(&tour) && !self.problem.has_direction() {
            tour.reverse();
        }
        let length = self.problem.measure(&tour, self.ends.open)?;
        is_pinned(&tour)
            .then_some(Verified { tour, length })
            .ok_or_else(|| Error::of(ErrorKind::Tour, "the path does not have the given ends"))
    }

    /// [`Run::verify`] for a tour from a search.
    pub fn verify_found(&self, tour: &[u32]) -> Result<Verified> {
        let mut tour: Vec<usize> = tour.iter().map(|&node| node as usize).collect();
        // A search on estimates may not have seen that some roads are one-way.
        self.problem.stops_in_network().into_iter().for_each(|network| tour.sort_by_key(|&stop| network.ranks[stop]));
        self.verify(tour)
    }

    pub fn wants_bound(&self) -> bool {
        self.options.bound || self.options.prove
    }

    /// The tours to start from.
    pub fn starts(&self) -> Result<Vec<Verified>> {
        let verify = |(number, tour): (usize, &Vec<usize>)| {
            self.verify(tour.clone())
                .map_err(|error| Error::caused(ErrorKind::Tour, &format!("start tour {number} is not valid"), error))
        };
        (1..).zip(&self.options.starts).map(verify).collect()
    }

    /// Why a search that has proved and found nothing has ended.
    pub fn stop(&self, budget: &Budget) -> Stop {
        match (self.options.iterations, budget.is_timed()) {
            _ if self.options.cancel.load(Ordering::Relaxed) => Stop::Interrupt,
            _ if !budget.is_spent() => Stop::Converged,
            (Some(_), _) if !budget.interrupt.is_due() => Stop::Iterations,
            (_, true) => Stop::Time,
            _ => Stop::Budget,
        }
    }

    /// A solution without a tour.
    pub fn solution(&self, status: Status, stop: Stop) -> Solution {
        Solution {
            status,
            stop,
            tour: None,
            plan: None,
            length: None,
            lower_bound: None,
            upper_bound: None,
            reason: None,
            suspects: Vec::new(),
            threads: self.threads,
            warnings: Vec::new(),
        }
    }

    pub fn refuted(&self, reason: String) -> Solution {
        Solution { reason: Some(reason), ..self.solution(Status::None, Stop::Proved) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verified(problem: &Problem, options: Options, tour: [usize; 3]) -> Option<Vec<usize>> {
        let (ends, started, halt) = (options.ends(), Instant::now(), AtomicBool::new(false));
        let run = Run { problem, options: &options, crew: None, ends, threads: 1, started, halt };
        run.verify(tour.into()).ok().map(|verified| verified.tour)
    }

    #[test]
    fn a_tour_is_turned_to_its_ends_or_refused() {
        let (two_way, new) = (Problem::from_matrix(&[[1.0; 3]; 3]).unwrap(), Options::new);
        assert_eq!(verified(&two_way, new(), [1, 0, 2]), Some(vec![0, 2, 1]));
        assert_eq!(verified(&two_way, new().first(2), [1, 0, 2]), Some(vec![2, 1, 0]));
        assert_eq!(verified(&two_way, new().open(true), [1, 0, 2]), Some(vec![1, 0, 2]));
        assert_eq!(verified(&two_way, new().first(2).last(1), [1, 0, 2]), Some(vec![2, 0, 1]));
        assert_eq!(verified(&two_way, new().first(1).last(0), [1, 0, 2]), None);
        assert_eq!(verified(&two_way, new().first(0).open(true), [1, 0, 2]), None);
        assert_eq!(verified(&two_way, new(), [1, 0, 1]), None);
        let one_way = Problem::from_matrix(&[[0.0, 1.0, 1.0], [2.0; 3], [3.0; 3]]).unwrap();
        assert_eq!(verified(&one_way, new().last(2), [1, 0, 2]), Some(vec![1, 0, 2]));
        assert_eq!(verified(&one_way, new().last(1), [1, 0, 2]), None);
    }
}
