//! Iterated descent: a random admissible pair of transpositions (a double bridge) among nearby cities, a repair, and
//! the result kept unless it is longer.

use std::ops::Range;

use rand::Rng;

use super::lin_kernighan::Descent;
use crate::circuit::{Abbreviation, Circuit, FoldSpace};
use crate::control::{Interrupt, Random};
use crate::model::neighbours::WIDTH;
use crate::tsp::task::Task;
use crate::tsp::tuning::{Effort, Tuning};

/// Kicks `kept` for `count` times around the cities `starts`, and returns the gain.
pub fn kick(
    task: &Task,
    kept: &mut Circuit,
    starts: Range<u32>,
    count: usize,
    random: &mut Random,
    interrupt: Interrupt,
) -> i64 {
    let mut descent = Descent::new(task, Effort::GOOD_MOVES);
    let (mut current, mut total) = (kept.clone(), 0);
    let (mut abbreviation, mut space) = (Abbreviation::new(&current), FoldSpace::default());
    for _ in (0..count).take_while(|_| !interrupt.is_due()) {
        let Some([a, b, c, d]) = nearby_cuts(task, &current, starts.clone(), random) else { continue };
        let [after_a, after_b, after_c, after_d] = [a, b, c, d].map(|city| current.successor(city));
        let sum = |arcs: [(u32, u32); 4]| arcs.iter().map(|&(from, to)| task.instance.weight(from, to)).sum::<i64>();
        let mut gain = sum([(a, after_a), (b, after_b), (c, after_c), (d, after_d)])
            - sum([(a, after_c), (c, after_a), (b, after_d), (d, after_b)]);
        abbreviation.transpose_pair(&current, [a, c], [b, d]);
        abbreviation.fold(&mut current, &mut space);
        [a, after_a, b, after_b, c, after_c, d, after_d].into_iter().for_each(|city| descent.activate(city));
        gain += descent.run(&mut current, Some(kept), interrupt);

        let rewritten = descent.rewritten().iter().copied().chain([space.rewritten()]);
        if gain >= 0 {
            catch_up(kept, &current, rewritten);
            total += gain;
        } else {
            catch_up(&mut current, kept, rewritten);
        }
    }
    total
}

/// Makes `tour` equal to `model`, from which it differs only in these stretches.
fn catch_up(tour: &mut Circuit, model: &Circuit, stretches: impl Iterator<Item = (u32, u32)> + Clone) {
    // A plain copy is about this many times quicker for each city, as it scatters nothing.
    const COPY_SPEED: u64 = 4;
    if COPY_SPEED * stretches.clone().map(|(_, len)| u64::from(len)).sum::<u64>() > u64::from(tour.size()) {
        tour.copy_from(model);
    } else {
        stretches.for_each(|stretch| tour.copy_stretch(model, stretch));
    }
}

/// Four nearby cities in clockwise order, none with a fixed arc out of it.
fn nearby_cuts(task: &Task, circuit: &Circuit, starts: Range<u32>, random: &mut Random) -> Option<[u32; 4]> {
    let samples = (0..Tuning::KICK_SAMPLES).map(|_| random.random_range(starts.clone()));
    let start = samples.max_by_key(|&city| task.instance.weight(city, circuit.successor(city)))?;
    let mut cuts = [start; 4];
    for index in 1..4 {
        let mut city = cuts[index - 1];
        for _ in 0..Tuning::KICK_WALK {
            let next = task.neighbours.padded(city)[random.random_range(0..WIDTH as u32) as usize];
            city = if next == city { circuit.successor(city) } else { next };
        }
        cuts[index] = city;
    }
    cuts.sort_unstable_by_key(|&city| circuit.ordinal(city));
    let is_free = |&city: &u32| !task.instance.is_fixed(city, circuit.successor(city));
    (cuts.windows(2).all(|pair| pair[0] != pair[1]) && cuts.iter().all(is_free)).then_some(cuts)
}
