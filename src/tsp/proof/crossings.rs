//! Which edges cross the borders of which sets. A word for each port says which of 64 sets hold it.

use super::cut::{Cut, MAX_SETS, Set, surplus};
use super::ports::Port;

/// Calls `visit` with the index of a cut, that of an edge and its coefficient, unless that is 0. For a set that
/// `is_turned`, an edge inside counts −2 in place of one that crosses.
pub fn for_each_coefficient(
    cuts: &[&Cut],
    edges: &[[Port; 2]],
    ports: usize,
    is_turned: impl Fn(&Set) -> bool,
    mut visit: impl FnMut(usize, usize, f64),
) {
    let (mut words, mut next) = (vec![0u64; ports + 1], 0);
    while next < cuts.len() {
        // For each bit: its cut, and all bits of that. A half has the bit after its domino's, and the handle the first.
        let (mut owners, mut turned, mut halves) = (Vec::with_capacity(MAX_SETS), 0, 0);
        words.fill(0);
        let bits = |cut: &Cut| cut.sets().len() + cut.halves().len();
        while let Some(cut) = cuts.get(next).filter(|cut| owners.len() + bits(cut) <= MAX_SETS) {
            let mask = (u64::MAX >> (MAX_SETS - bits(cut))) << owners.len();
            let mut add = |set: &Set| {
                let bit = 1 << owners.len();
                set.intervals().as_flattened().iter().for_each(|&border| words[usize::from(border)] ^= bit);
                owners.push((next, mask));
                bit
            };
            for (index, set) in cut.sets().iter().enumerate() {
                turned |= add(set) * u64::from(is_turned(set));
                halves |= cut.halves().get(index.wrapping_sub(1)).map_or(0, &mut add);
            }
            next += 1;
        }
        (1..ports).for_each(|port| words[port] ^= words[port - 1]);
        for (edge, &[a, b]) in edges.iter().enumerate() {
            let (a, b) = (words[usize::from(a)], words[usize::from(b)]);
            let (crossed, inside) = (a ^ b, a & b);
            let mut counted = (crossed & !turned & !halves) | (inside & turned) | (crossed & halves & inside << 1);
            while counted != 0 {
                let ((cut, mask), mut coefficient, mut dominoes) = (owners[counted.trailing_zeros() as usize], 0.0, 0);
                while counted & mask != 0 {
                    let bit = counted.trailing_zeros();
                    let is_half = (halves >> bit) as usize & 1;
                    coefficient += [1.0, -2.0, 0.0][((turned >> bit) as usize & 1) + 2 * is_half];
                    dominoes += is_half as u32;
                    counted &= counted - 1;
                }
                coefficient += f64::from(surplus(dominoes, crossed >> mask.trailing_zeros() & 1 == 1));
                if coefficient != 0.0 {
                    visit(cut, edge, coefficient);
                }
            }
        }
    }
}

/// For each of `cuts`, by how much the crossings of a fractional tour exceed the least.
pub fn slacks(cuts: &[&Cut], flows: &[([Port; 2], f64)], ports: usize) -> Vec<f64> {
    let mut slacks: Vec<f64> = cuts.iter().map(|cut| -cut.least() as f64).collect();
    let edges: Vec<[Port; 2]> = flows.iter().map(|&(ends, _)| ends).collect();
    for_each_coefficient(cuts, &edges, ports, |_| false, |cut, edge, count| slacks[cut] += count * flows[edge].1);
    slacks
}
