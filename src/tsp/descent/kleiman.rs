//! Section 1.7 of the paper, step by step.

use rand::Rng;

use super::good_moves::{Chain, Move};
use super::lin_kernighan::Descent;
use crate::circuit::{Circuit, FoldSpace, Step, Trial};
use crate::control::{Budget, Random, Stage};
use crate::tsp::best::Best;
use crate::tsp::task::Task;
use crate::tsp::tuning::Effort;

/// Steps 2 to 5 on the best tour, which step 1 has drawn at random. Each iteration is a round.
pub fn run(task: &Task, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    // (2) Lin–Kernighan.
    best.improve(Stage::LinKernighan, |tour| {
        Descent::new(task, Effort::THOROUGH).run_everywhere(tour, None, budget.interrupt)
    });

    // (3) Good rotations through every vertex, until there is none.
    let mut rotations = Descent::new(task, Effort { levels: 1, ..Effort::THOROUGH });
    best.improve(Stage::GoodMoves, |tour| {
        std::iter::repeat_with(|| rotations.run_everywhere(tour, None, budget.interrupt))
            .take_while(|&gain| gain > 0)
            .sum()
    });

    // (4) and (5), until n log n iterations in a row have brought no better tour.
    let patience = (task.size() as f64 * (task.size() as f64).ln()).ceil() as u64;
    let (mut tour, mut length) = (best.circuit().clone(), best.length());
    let (mut trial, mut space) = (Trial::default(), FoldSpace::default());
    let (mut idle, mut unpaid) = (0, None);
    while idle < patience && !budget.is_spent() {
        budget.charge(1.0);
        idle += 1;
        let vertex = unpaid.take().unwrap_or_else(|| random.random_range(0..tour.size()));
        let Some(found) = iteration(task, &tour, &mut trial, vertex) else { continue };
        found.steps.into_iter().flatten().for_each(|step| trial.apply(step));
        trial.fold(&mut tour, &mut space);
        length -= found.gain;
        // The closing arc was left out of the sum; if it made the tour longer, it is the next to go.
        unpaid =
            (found.gain < 0).then(|| if tour.successor(found.head) == found.tail { found.head } else { found.tail });
        if length < best.length() {
            best.offer(&tour, length, Stage::GoodMoves);
            idle = 0;
        }
    }
}

/// A 3-cycle and up to two rotations, with the arc that closes them and the gain once it does.
#[derive(Clone, Copy)]
struct Iteration {
    steps: [Option<Step>; 3],
    head: u32,
    tail: u32,
    gain: i64,
}

/// Step 4 at `vertex`: (a) the best good 3-cycle, or else (b) the best 3-cycle that is good together
/// with one or two rotations. The first must shorten the closed tour; the second need only gain before
/// the arc that closes it. Leaves `trial` opened at `vertex`.
fn iteration(task: &Task, base: &Circuit, trial: &mut Trial, vertex: u32) -> Option<Iteration> {
    let tail = trial.open(base, vertex, false);
    let moves = |trial: &Trial, head: u32, gain: i64, three_cycles: bool| {
        let mut moves = Vec::new();
        let chain = Chain { task, base, trial, head, gain, margin: 0 };
        chain.for_each_good_move(!three_cycles, three_cycles, |found| moves.extend((found.gain > 0).then_some(found)));
        moves
    };
    let closed =
        |steps, last: Move| Iteration { steps, head: last.head, tail, gain: last.gain - task.weight(last.head, tail) };

    let three_cycles = moves(trial, vertex, task.weight(vertex, tail), true);
    let alone = three_cycles.iter().map(|&first| closed([Some(first.step), None, None], first));
    if let Some(good) = alone.filter(|found| found.gain > 0).max_by_key(|found| found.gain) {
        return Some(good);
    }
    let mut rotated = Vec::new();
    for first in three_cycles {
        trial.apply(first.step);
        let depth = trial.depth();
        for second in moves(trial, first.head, first.gain, false) {
            rotated.push(closed([Some(first.step), Some(second.step), None], second));
            trial.apply(second.step);
            let thirds = moves(trial, second.head, second.gain, false).into_iter();
            rotated.extend(thirds.map(|third| closed([first, second, third].map(|one| Some(one.step)), third)));
            trial.take_back(depth);
        }
        trial.take_back(0);
    }
    rotated.into_iter().max_by_key(|found| found.gain)
}
