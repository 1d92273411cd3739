//! Strong branching: the set whose border, crossed twice or else four times, raises the value most on both sides.
//!
//! For the two ends of an edge, that is branching on the edge.

use std::sync::Arc;

use super::crossings::slacks;
use super::cut::{Cut, Set, Side};
use super::relaxation::{Flows, Relaxation, Units, slack_bounds};
use super::simplex::End;
use crate::control::{Interrupt, lanes};
use crate::tsp::tuning::Tuning;

/// The subtour cut on which to branch, with the value to expect on each side, and the work that finding it took.
pub fn choose(
    relaxation: &Relaxation,
    flows: &Flows,
    units: &Units,
    cutoff: f64,
    interrupt: Interrupt,
) -> Option<(Arc<Cut>, [f64; 2], usize)> {
    let mut trial = relaxation.clone();
    let rows = candidates(relaxation, flows).into_iter().map(|cut| (trial.add(cut.clone(), Side::All), cut, [0.0; 2]));
    let mut candidates: Vec<(usize, Arc<Cut>, [f64; 2])> = rows.collect();
    let matrix = trial.matrix();
    let simplex = trial.simplex(&matrix, units);
    let (floor, mut work) = (simplex.value(), simplex.work);
    let score = |values: [f64; 2]| values.map(|value| value - floor + 1e-3 * (cutoff - floor)).iter().product::<f64>();
    for (pivots, kept) in [(Tuning::FIRST_PIVOTS, Tuning::FINALISTS), (Tuning::FINAL_PIVOTS, 1)] {
        let works = lanes::map(candidates.iter_mut(), |(variable, cut, values)| {
            let mut work = 0;
            *values = [Side::Twice, Side::More].map(|side| {
                let mut child = simplex.clone();
                child.confine(*variable, slack_bounds(cut, side));
                let end = if interrupt.is_due() { End::Stopped } else { child.run(cutoff, pivots, interrupt) };
                work += child.work - simplex.work;
                if end == End::CutOff { cutoff } else { child.value() }
            });
            work
        });
        work += works.iter().sum::<usize>();
        candidates.sort_by(|a, b| score(b.2).total_cmp(&score(a.2)));
        candidates.truncate(kept);
    }
    candidates.pop().map(|(_, cut, values)| (cut, values, work))
}

/// Sets that are crossed about three times.
fn candidates(relaxation: &Relaxation, flows: &Flows) -> Vec<Arc<Cut>> {
    let ports = relaxation.ports();
    let mut sets: Vec<&Set> = relaxation.cuts().flat_map(|cut| cut.sets()).filter(|set| set.size() > 2).collect();
    sets.sort_unstable();
    sets.dedup();
    let of_rows = sets.into_iter().cloned().collect();
    let of_edges =
        flows.iter().filter(|&&(_, flow)| flow < 1.0 - 1e-6).map(|&(ends, _)| Set::new(ends.into_iter())).collect();
    let best = |(sets, count): (Vec<Set>, usize)| {
        let cuts: Vec<Cut> = sets.into_iter().filter_map(|set| Cut::subtour(set, ports)).collect();
        let misses =
            slacks(&cuts.iter().collect::<Vec<_>>(), flows, ports).into_iter().map(|slack| (slack - 1.0).abs());
        let mut ranked: Vec<(f64, Cut)> = misses.zip(cuts).filter(|&(miss, _)| miss < 1.0 - 1e-6).collect();
        // Ties are many, and are spread over the tour.
        let key =
            |(miss, cut): &(f64, Cut)| ((miss * 10.0) as u32, cut.sets()[0].intervals()[0][0].wrapping_mul(40_503));
        ranked.sort_by_key(key);
        ranked.into_iter().take(count).map(|(_, cut)| Arc::new(cut))
    };
    [(of_edges, Tuning::BRANCHING_EDGES), (of_rows, Tuning::BRANCHING_SETS)].into_iter().flat_map(best).collect()
}
