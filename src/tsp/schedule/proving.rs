//! A proof and the search for tours in turns that double. Each shortens the other's way.

use super::guide::Guide;
use super::{improve, improve_with};
use crate::control::{Budget, Random};
use crate::tsp::best::Best;
use crate::tsp::proof::Proof;
use crate::tsp::task::Task;
use crate::tsp::tuning::Tuning;

/// How hard a proof is tried for.
#[derive(Debug, Clone, Copy)]
pub struct Proving {
    /// The most of the budget that the turns take. The search gets the rest.
    pub share: f64,
    /// The share of a length that does not count as a gain, since the weights were rounded.
    pub tolerance: f64,
    /// What the instance leaves out of that length.
    pub offset: f64,
    /// Tests leave the search out, lest a wrong cut hide behind a tour that is optimal already.
    pub searches: bool,
}

/// Spends the budget on the best tour and its proof, with populations of up to `bytes`.
pub fn prove(task: &Task, proving: Proving, bytes: usize, best: &mut Best, random: &mut Random, budget: &mut Budget) {
    let size = task.size() as f64;
    // The relaxation guides every other turn: what it leaves out, the others find.
    let (mut proof, mut is_guided, mut ratio) = (None::<Proof>, true, Tuning::PROOF_RATIO);
    budget.share(proving.share, |budget| {
        let mut seconds = (size * (Tuning::TURN_CITY_SECONDS + Tuning::TURN_PAIR_SECONDS * size))
            .min(budget.left() / (1.0 + Tuning::PROOF_RATIO));
        while !budget.is_spent() && !best.is_optimal() && !proof.as_ref().is_some_and(Proof::is_over) {
            let before = best.length();
            budget.spend(seconds.min(budget.left() / (1.0 + Tuning::PROOF_RATIO)), |budget| {
                is_guided ^= true;
                match proof.as_ref().filter(|_| is_guided).and_then(|proof| proof.favoured(budget)) {
                    _ if !proving.searches => {}
                    Some(favoured) => improve_with(task, Some(Guide::of(favoured)), bytes, best, random, budget),
                    None => improve(task, bytes, best, random, budget),
                }
            });
            let is_ready = !budget.is_spent() && task.instance.missing_edges(best.circuit()).next().is_none();
            ratio = if best.length() < before { Tuning::PROOF_RATIO } else { Tuning::MAX_PROOF_RATIO.min(2.0 * ratio) };
            budget.spend(ratio * seconds, |budget| {
                if is_ready {
                    proof
                        .get_or_insert_with(|| Proof::new(task, best, (proving.tolerance, proving.offset)))
                        .advance(best, random, budget);
                }
                budget.charge(1.0);
            });
            seconds *= 2.0;
        }
    });
    if !best.is_optimal() && !proof.as_ref().is_some_and(Proof::is_over) && !budget.is_spent() {
        drop(proof);
        improve(task, bytes, best, random, budget);
    }
}
