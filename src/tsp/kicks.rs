//! Iterated descent: a random admissible move among nearby cities, a repair, and the result kept
//! unless it is longer.

use rand::Rng;

use super::best::Best;
use super::lin_kernighan::{Descent, Effort};
use super::task::Task;
use crate::budget::{Budget, Random};
use crate::circuit::{Abbreviation, Circuit, FoldSpace};
use crate::problem::neighbours::WIDTH;
use crate::stage::Stage;

/// The kicks between two reports.
const BATCH: usize = 16;

/// Kicks the best tour until the budget is spent. Each kick is a round.
pub fn kick(task: &Task, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let mut descent = Descent::new(task, Effort::full());
    let mut current = best.circuit().clone();
    let (mut abbreviation, mut space) = (Abbreviation::new(&current), FoldSpace::default());
    let instance = task.instance;
    while !budget.is_spent() && !best.is_optimal() {
        best.improve(Stage::Kicks, |kept| {
            let mut total = 0;
            for _ in 0..BATCH {
                if budget.is_spent() {
                    break;
                }
                budget.charge(1.0);
                let mut start = random.random_range(0..current.size());
                for _ in 1..knob!("LONG", 1.0) as usize {
                    let other = random.random_range(0..current.size());
                    if instance.weight(other, current.successor(other)) > instance.weight(start, current.successor(start)) { start = other; }
                }
                let Some([a, b, c, d]) = nearby_cuts(task, &current, start, random) else { continue };
                let [after_a, after_b, after_c, after_d] = [a, b, c, d].map(|city| current.successor(city));
                let sum = |arcs: [(u32, u32); 4]| arcs.iter().map(|&(from, to)| instance.weight(from, to)).sum::<i64>();
                let mut gain = sum([(a, after_a), (b, after_b), (c, after_c), (d, after_d)])
                    - sum([(a, after_c), (c, after_a), (b, after_d), (d, after_b)]);
                abbreviation.transpose_pair(&current, [a, c], [b, d]);
                abbreviation.fold(&mut current, &mut space);
                [a, after_a, b, after_b, c, after_c, d, after_d].into_iter().for_each(|city| descent.activate(city));
                gain += descent.run(&mut current, budget);
                // Copying whole arrays is quicker than undoing the folds, at any size that gets here.
                if gain >= 0 {
                    kept.copy_from(&current);
                    total += gain;
                } else {
                    current.copy_from(kept);
                }
            }
            total
        });
    }
}

/// Four cities near `start` in clockwise order, none with a fixed arc out of it.
fn nearby_cuts(task: &Task, circuit: &Circuit, start: u32, random: &mut Random) -> Option<[u32; 4]> {
    let steps = knob!("WALK", 20.0) as usize;
    let span = knob!("SPAN", 0.0) as u32;
    let mut cuts = [start; 4];
    for index in 1..4 {
        let mut city = cuts[index - 1];
        if span > 0 {
            city = circuit.vertex((circuit.ordinal(city) + random.random_range(1..=span)) % circuit.size());
        }
        for _ in 0..steps {
            let next = task.neighbours.padded(city)[random.random_range(0..WIDTH as u32) as usize];
            city = if next == city { circuit.successor(city) } else { next };
        }
        cuts[index] = city;
    }
    cuts.sort_unstable_by_key(|&city| circuit.ordinal(city));
    let is_free = |&city: &u32| !task.instance.is_fixed(city, circuit.successor(city));
    (cuts.windows(2).all(|pair| pair[0] != pair[1]) && cuts.iter().all(is_free)).then_some(cuts)
}
