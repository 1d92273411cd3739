//! A piece of a graph, and the table of all ways in which a circuit can pass through it.
//!
//! A piece is a set of edges. Its *border* is the vertices that also have edges elsewhere. A circuit
//! meets the piece in paths that cover all inner vertices and end on the border, and the rest of
//! the graph sees only a [`State`]: which border vertices are untouched, passed through, or joined.
//!
//! ```text
//!   a ─╮ ╭─ c        a: joined to b     c: joined to d     e: passed through
//!   b ─╯ e─ d        f: untouched
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::{Basis, Degrees};
use crate::control::Budget;

/// The most vertices on a border.
pub const MAX_BORDER: usize = 24;
/// The pairs of states that can be passed over in the time of a round, and in the time of combining one.
const PAIRS_PER_ROUND: f64 = 3200.0;
const COMBINED_PAIRS: usize = 8;
const UNTOUCHED: u8 = u8::MAX;
const PASSED: u8 = u8::MAX - 1;

/// For each border vertex: `UNTOUCHED`, `PASSED`, or the index of the other end of its path.
type State = [u8; MAX_BORDER];
/// The states of two pieces from which a state of their union arises.
pub type Origin = [u32; 2];

/// A vertex on a border, and how many of its free and its forced edges lie outside the piece.
#[derive(Debug, Clone, Copy)]
pub struct Gate {
    pub vertex: u32,
    pub outside: [u32; 2],
}

/// A piece and its table.
#[derive(Debug, Default)]
pub struct Piece {
    /// By ascending vertex.
    pub border: Vec<Gate>,
    pub states: Vec<State>,
    inner_vertices: usize,
}

/// What comes of merging two pieces.
#[derive(Debug)]
pub enum Merged {
    Piece(Piece, Vec<Origin>),
    /// These two states make a Hamilton circuit.
    Circuit(Origin),
    TooLarge,
    OutOfBudget,
}

impl Piece {
    /// A single edge. In its first state it is used; unless it is forced, in a second it is not.
    pub fn of_edge(gates: [Gate; 2], is_forced: bool) -> Self {
        let mut used = [UNTOUCHED; MAX_BORDER];
        used[..2].copy_from_slice(&[1, 0]);
        let states = if is_forced { vec![used] } else { vec![used, [UNTOUCHED; MAX_BORDER]] };
        Self { border: gates.to_vec(), states, inner_vertices: 0 }
    }

    /// The union of two pieces of a graph whose vertices have these `degrees` (free and forced).
    pub fn merge(pieces: [&Self; 2], degrees: &[[u32; 2]], most_states: usize, budget: &mut Budget) -> Merged {
        let union = Union::new(pieces, degrees);
        if union.border.len() > MAX_BORDER {
            return Merged::TooLarge;
        }
        let inner_vertices = pieces[0].inner_vertices + pieces[1].inner_vertices + union.slots - union.border.len();
        let may_close = inner_vertices + union.border.len() == degrees.len();
        let (mut states, mut origins, mut known) = (Vec::new(), Vec::new(), FxHashSet::default());
        let [firsts, seconds] = [0, 1].map(|side| union.grouped(pieces[side], side));
        let (mut basis, border, mut pairs) = (Basis::default(), (1 << union.border.len()) - 1, 0);
        for (first_degrees, firsts) in &firsts {
            pairs += seconds.len() / 2 + 1;
            for (_, seconds) in seconds.iter().filter(|(second_degrees, _)| union.fits(*first_degrees, *second_degrees))
            {
                for (&(first, first_degrees), &(second, second_degrees)) in
                    firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
                {
                    let degrees = sum(first_degrees, second_degrees).map(|slots| slots & border);
                    if may_close || !basis.is_full(degrees) {
                        match union.combine([&pieces[0].states[first as usize], &pieces[1].states[second as usize]]) {
                            Combined::Paths(state) if known.insert(state) && basis.insert(degrees, &state) => {
                                states.push(state);
                                origins.push([first, second]);
                            }
                            Combined::OneCycle if may_close => return Merged::Circuit([first, second]),
                            _ => {}
                        }
                        pairs += COMBINED_PAIRS;
                    }
                    pairs += 1;
                    if pairs >= 32_768 {
                        budget.charge(std::mem::take(&mut pairs) as f64 / PAIRS_PER_ROUND);
                        if known.len() > most_states {
                            return Merged::TooLarge;
                        } else if budget.is_spent() {
                            return Merged::OutOfBudget;
                        }
                    }
                }
            }
        }
        budget.charge((pairs + 160) as f64 / PAIRS_PER_ROUND);
        Merged::Piece(Self { border: union.border, states, inner_vertices }, origins)
    }
}

/// The degrees of two states together, as far as two.
#[inline]
fn sum(a: Degrees, b: Degrees) -> Degrees {
    [a[0] | b[0], a[1] | b[1] | (a[0] & b[0])]
}

enum Combined {
    Paths(State),
    /// One cycle through every vertex of both pieces.
    OneCycle,
    Impossible,
}

/// How two borders overlap. Each vertex of either has a *slot*; those that stay on the border come first.
struct Union {
    border: Vec<Gate>,
    slots: usize,
    slots_of: [Vec<u8>; 2],
    shared: u64,
    /// The slots that need at least one and two edges from the pieces, and that have room for at most none and one.
    needs: Degrees,
    caps: Degrees,
}

impl Union {
    fn new(pieces: [&Piece; 2], degrees: &[[u32; 2]]) -> Self {
        let mut gates: Vec<(Gate, bool)> = pieces[0].border.iter().map(|&gate| (gate, false)).collect();
        for &gate in &pieces[1].border {
            match gates.iter_mut().find(|(known, _)| known.vertex == gate.vertex) {
                Some((known, is_shared)) => {
                    known.outside = [0, 1]
                        .map(|kind| known.outside[kind] + gate.outside[kind] - degrees[gate.vertex as usize][kind]);
                    *is_shared = true;
                }
                None => gates.push((gate, false)),
            }
        }
        gates.sort_unstable_by_key(|(gate, _)| (gate.outside == [0, 0], gate.vertex));
        let bits = |test: &dyn Fn(u32, u32) -> bool| {
            gates.iter().rfold(0, |bits, &(Gate { outside: [free, forced], .. }, is_shared)| {
                bits << 1 | u64::from(is_shared && test(free + forced, forced))
            })
        };
        let slot = |gate: &Gate| gates.iter().position(|(known, _)| known.vertex == gate.vertex).unwrap_or(0) as u8;
        Self {
            border: gates.iter().map(|&(gate, _)| gate).filter(|gate| gate.outside != [0, 0]).collect(),
            slots: gates.len(),
            slots_of: pieces.map(|piece| piece.border.iter().map(slot).collect()),
            shared: bits(&|_, _| true),
            needs: [bits(&|outside, _| outside < 2), bits(&|outside, _| outside < 1)],
            caps: [bits(&|_, forced| forced > 1), bits(&|_, forced| forced > 0)],
        }
    }

    /// The states of a piece with their degrees by slot, grouped by those at the shared vertices.
    fn grouped(&self, piece: &Piece, side: usize) -> Vec<(Degrees, Vec<(u32, Degrees)>)> {
        let mut groups: FxHashMap<Degrees, Vec<_>> = FxHashMap::default();
        for (index, state) in (0..).zip(&piece.states) {
            let (mut touched, mut passed) = (0, 0);
            for (&code, &slot) in state.iter().zip(&self.slots_of[side]) {
                touched |= u64::from(code != UNTOUCHED) << slot;
                passed |= u64::from(code == PASSED) << slot;
            }
            groups.entry([touched & self.shared, passed & self.shared]).or_default().push((index, [touched, passed]));
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_unstable_by_key(|&(degrees, _)| degrees);
        groups
    }

    /// Whether every shared vertex can still end up with exactly two edges.
    #[inline]
    fn fits(&self, a: Degrees, b: Degrees) -> bool {
        let ([one, two], three) = (sum(a, b), (a[1] & b[0]) | (a[0] & b[1]));
        three | (self.needs[0] & !one) | (self.needs[1] & !two) | (self.caps[0] & one) | (self.caps[1] & two) == 0
    }

    /// Adds the paths of one state to those of the other.
    #[inline]
    fn combine(&self, states: [&State; 2]) -> Combined {
        let mut ends = [UNTOUCHED; 256];
        let [first_slots, second_slots] = &self.slots_of;
        for (&code, &slot) in states[0].iter().zip(first_slots) {
            ends[slot as usize] = first_slots.get(code as usize).copied().unwrap_or(code);
        }
        let mut cycles = 0;
        for (index, (&code, &a)) in states[1].iter().zip(second_slots).enumerate() {
            if code == PASSED {
                ends[a as usize] = PASSED;
            } else if let Some(&b) = second_slots.get(code as usize).filter(|_| index < code as usize) {
                cycles += u32::from(ends[a as usize] == b);
                let is_closed = ends[a as usize] == b;
                let mut far = |slot: u8| match std::mem::replace(&mut ends[slot as usize], PASSED) {
                    UNTOUCHED => slot,
                    other => other,
                };
                let (far_a, far_b) = (far(a), far(b));
                if !is_closed {
                    (ends[far_a as usize], ends[far_b as usize]) = (far_b, far_a);
                }
            }
        }
        match cycles {
            0 => Combined::Paths(std::array::from_fn(
                |slot| if slot < self.border.len() { ends[slot] } else { UNTOUCHED },
            )),
            1 if ends[..self.slots].iter().all(|&code| code == PASSED) => Combined::OneCycle,
            _ => Combined::Impossible,
        }
    }
}
