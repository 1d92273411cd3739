//! The abbreviation of a chain of moves that all start at one moving end.
//!
//! One edge of the base is opened, which leaves a path from a *head* at place 0 to a fixed *tail*.
//! A rotation joins the head to the vertex at place `k`, and so reverses the places before `k`:
//!
//! ```text
//! head 1 2 3 | k … tail        3 2 1 head | k … tail
//! ```
//!
//! A 3-cycle is three such reversals. Only the list of them is stored, so making a move and taking
//! it back cost a store each, and finding a vertex costs two instructions a reversal. The runs are
//! spelled out when a chain is folded.

use super::base::{Circuit, FoldSpace, Run};

/// A move at the head of a [`Trial`], in places.
#[derive(Debug, Clone, Copy)]
pub enum Step {
    /// Joins the head to `to`. The vertex before `to` becomes the head.
    Rotation {
        /// At least 2.
        to: u32,
    },
    /// Joins the head to `to`, and the vertex after `to` to `back`, which lies before it.
    /// The vertex after `back` becomes the head. Nothing is reversed.
    ThreeCycle {
        /// Before the tail.
        to: u32,
        /// Before `to`.
        back: u32,
    },
    /// The same two edges as a 3-cycle, with a rotation that makes the vertex *before* `back` the head.
    RotatedThreeCycle {
        /// Before the tail.
        to: u32,
        /// After the head, and before `to`.
        back: u32,
    },
}

/// A path through a base circuit, changed by [`Step`]s.
#[derive(Debug, Default)]
pub struct Trial {
    head_ordinal: u32,
    /// Whether the path first runs along the base, or against it.
    forward: bool,
    /// The last place of each reversed prefix.
    reversals: Vec<i32>,
}

impl Trial {
    /// Opens the edge from `head` to its predecessor (`forward`) or its successor, and returns
    /// that neighbour, the tail.
    #[inline]
    pub fn open(&mut self, base: &Circuit, head: u32, forward: bool) -> u32 {
        (self.head_ordinal, self.forward) = (base.ordinal(head), forward);
        self.reversals.clear();
        self.vertex_at(base, base.size() - 1)
    }

    /// A mark to which [`Trial::take_back`] returns. Look-ups take time in proportion to it.
    #[inline]
    pub fn depth(&self) -> usize {
        self.reversals.len()
    }

    /// Takes back every step made since [`Trial::depth`] was `depth`.
    #[inline]
    pub fn take_back(&mut self, depth: usize) {
        self.reversals.truncate(depth);
    }

    /// Makes a step.
    #[inline]
    pub fn apply(&mut self, step: Step) {
        match step {
            Step::Rotation { to } => self.reversals.push(to as i32 - 1),
            Step::ThreeCycle { to, back } => {
                let (to, back) = (to as i32, back as i32);
                self.reversals.extend([back, to, to - back - 1]);
            }
            Step::RotatedThreeCycle { to, back } => {
                let (to, back) = (to as i32, back as i32);
                self.reversals.extend([back - 1, to, to - back, to]);
            }
        }
    }

    /// The number of steps from the head to `vertex`.
    #[inline]
    pub fn place(&self, base: &Circuit, vertex: u32) -> u32 {
        let ordinal = base.ordinal(vertex);
        let (from, to) = if self.forward { (self.head_ordinal, ordinal) } else { (ordinal, self.head_ordinal) };
        let first_place = base.wrap(to + base.size() - from);
        self.reversals.iter().fold(first_place, reverse)
    }

    /// The vertex `place` steps from the head.
    #[inline]
    pub fn vertex_at(&self, base: &Circuit, place: u32) -> u32 {
        base.vertex(self.ordinal_of(base, self.reversals.iter().rfold(place, reverse)))
    }

    /// The vertex at `place`, if the edge between it and `neighbour`, which is next to that place,
    /// is the base's. Every other edge was added by a step, and Lin–Kernighan never removes one.
    #[inline]
    pub fn across_base_edge(&self, base: &Circuit, neighbour: u32, place: u32) -> Option<u32> {
        let ordinal = self.ordinal_of(base, self.reversals.iter().rfold(place, reverse));
        let apart = ordinal.abs_diff(base.ordinal(neighbour));
        (apart == 1 || apart == base.size() - 1).then(|| base.vertex(ordinal))
    }

    /// Closes the path from its head to its tail, and makes that circuit the base.
    pub fn fold(&mut self, base: &mut Circuit, space: &mut FoldSpace) {
        let runs = &mut space.runs;
        runs.clear();
        runs.push(Run { low: 0, len: base.size(), descending: false });
        for last in self.reversals.drain(..) {
            let (mut index, mut wanted) = (0, last as u32 + 1);
            while runs[index].len < wanted {
                wanted -= runs[index].len;
                index += 1;
            }
            let run = runs[index];
            if wanted < run.len {
                let left = run.len - wanted;
                let lows = if run.descending { (run.low + left, run.low) } else { (run.low, run.low + wanted) };
                runs[index] = Run { low: lows.0, len: wanted, ..run };
                runs.insert(index + 1, Run { low: lows.1, len: left, ..run });
            }
            runs[..=index].reverse();
            runs[..=index].iter_mut().for_each(|run| run.descending ^= true);
        }
        // So far the runs count from the first head; a path against the base is read from its tail.
        for run in runs.iter_mut() {
            run.low = self.ordinal_of(base, if self.forward { run.low } else { run.low + run.len - 1 });
        }
        if !self.forward {
            runs.reverse();
        }
        base.fold(space);
    }

    #[inline]
    fn ordinal_of(&self, base: &Circuit, first_place: u32) -> u32 {
        base.wrap(self.head_ordinal + if self.forward { first_place } else { base.size() - first_place })
    }
}

/// Where `place` goes when the places up to `last` are reversed.
#[inline]
fn reverse(place: u32, &last: &i32) -> u32 {
    let mirrored = last - place as i32;
    std::hint::select_unpredictable(mirrored >= 0, mirrored as u32, place)
}
