//! The states that a table can do without (Cygan, Kratsch and Nederlof 2018).
//!
//! Take the states that touch and pass the same vertices. Each pairs off the same ends, and has a row that says with which
//! pairings in the rest of the graph it makes one cycle. If a row is the sum of others modulo 2, then whatever completes
//! its state completes one of theirs. With 2k ends no more than 2^(k − 1) rows are independent, and so many columns show it.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::bits::members;

/// With more ends, a row does not fit a word.
const MAX_ENDS: usize = 14;

/// The border vertices with at least one edge and those with two, as bits.
pub type Degrees = [u64; 2];

/// The independent rows of a table.
#[derive(Debug, Default)]
pub struct Basis {
    /// By their highest column.
    rows: FxHashMap<(Degrees, u32), u64>,
    /// How many more there can be.
    room: FxHashMap<Degrees, u32>,
}

impl Basis {
    /// Whether no further state with these degrees is needed.
    #[inline]
    pub fn is_full(&self, degrees: Degrees) -> bool {
        self.room.get(&degrees) == Some(&0)
    }

    /// Takes in a state, which has for each end the place of the other end of its path. Says whether it is needed.
    pub fn insert(&mut self, degrees: Degrees, state: &[u8]) -> bool {
        let ends = degrees[0] & !degrees[1];
        let count = ends.count_ones() as usize;
        if count > MAX_ENDS {
            return true;
        }
        let mut partners = [0; MAX_ENDS];
        for (partner, end) in partners.iter_mut().zip(members(ends)) {
            *partner = (ends & ((1 << state[end]) - 1)).count_ones() as u8;
        }
        let (mut row, columns) = (row(partners, 0, 1, count), 1 << (count / 2).saturating_sub(1));
        while row != 0 {
            match self.rows.entry((degrees, row.ilog2())) {
                Entry::Occupied(other) => row ^= other.get(),
                Entry::Vacant(place) => {
                    place.insert(row);
                    *self.room.entry(degrees).or_insert(columns) -= 1;
                    return true;
                }
            }
        }
        false
    }
}

/// A bit for each of the columns that the paths between `partners` make one cycle with. Of the ends before `next`,
/// only `open` is left. A column joins that to one of the next two, and goes on from the other.
fn row(partners: [u8; MAX_ENDS], open: usize, next: usize, count: usize) -> u64 {
    if next + 2 > count {
        return 1;
    }
    let half = |joined: usize, other: usize| {
        let (mut partners, a, b) = (partners, partners[open], partners[joined]);
        (partners[usize::from(a)], partners[usize::from(b)]) = (b, a);
        if usize::from(a) == joined { 0 } else { row(partners, other, next + 2, count) }
    };
    half(next, next + 1) | half(next + 1, next) << (1 << ((count - next) / 2 - 1))
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::control::random_for;

    fn make_one_cycle(a: &[u8], b: &[u8]) -> bool {
        let ends =
            std::iter::successors(Some(0), |&end| Some(b[usize::from(a[usize::from(end)])]).filter(|&end| end != 0));
        2 * ends.count() == a.len()
    }

    #[test]
    fn whatever_completes_a_state_completes_one_that_is_kept() {
        for case in 0..200 {
            let (random, count) = (&mut random_for(case, 0), 2 + 2 * (case as usize % 7));
            let mut pairing = |_| {
                let (mut ends, mut partners) = (Vec::from_iter(0..count as u8), vec![0; count]);
                ends.shuffle(random);
                (0..count).for_each(|place| partners[usize::from(ends[place])] = ends[place ^ 1]);
                partners
            };
            let (states, degrees) = (Vec::from_iter((0..=case).map(&mut pairing)), [(1 << count) - 1, 0]);
            let mut basis = Basis::default();
            let kept = Vec::from_iter(states.iter().filter(|state| basis.insert(degrees, state)));
            assert_eq!(basis.is_full(degrees), kept.len() == 1 << (count / 2 - 1), "case {case}");
            assert!(case < 150 || basis.is_full(degrees), "case {case}");
            for rest in (0..100).map(pairing) {
                let is_completed = states.iter().any(|state| make_one_cycle(state, &rest));
                assert_eq!(kept.iter().any(|state| make_one_cycle(state, &rest)), is_completed, "case {case}");
            }
        }
    }
}
