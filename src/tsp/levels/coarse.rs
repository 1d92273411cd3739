//! Tours from the top down (Walshaw 2002): paths are contracted, again and again, and each level is descended before the
//! next finer one. The long edges are thus settled where their ends are neighbours.

use rand::Rng;

use super::contraction::Contraction;
use crate::circuit::Circuit;
use crate::control::{Interrupt, Random};
use crate::model::instance::Instance;
use crate::model::neighbours::Neighbours;
use crate::problem::paths::Paths;
use crate::tsp::descent::lin_kernighan::Descent;
use crate::tsp::start;
use crate::tsp::task::Task;
use crate::tsp::tuning::{Effort, Tuning};

/// A short tour that holds all of `paths`.
pub fn tour_through(whole: &Instance, mut paths: Paths, random: &mut Random, interrupt: Interrupt) -> Circuit {
    // A level has up to two cities for each path, and must be well smaller than the one before.
    if paths.count() < 8 || 3 * paths.count() > whole.size() {
        return start::complete(paths, whole, interrupt, || 1.0 + 2.0 * random.random::<f32>());
    }
    let level = Contraction::of_paths(whole, &paths);
    if let Some(neighbours) = Neighbours::new(&level.instance, interrupt) {
        let task = Task::new(&level.instance, &neighbours);
        let coarser = start::noisy_paths(&task, Tuning::LEVEL_NOISE, random);
        let mut tour = tour_through(&level.instance, coarser, random, interrupt);
        if task.size() <= Tuning::MAX_DESCENDED_LEVEL {
            Descent::new(&task, Effort::QUICK).run_everywhere(&mut tour, None, interrupt);
        }
        for (a, b) in tour.arcs().map(|arc| level.expanded(arc)) {
            paths.join(a, b);
        }
    }
    Circuit::new(paths.concatenated())
}
