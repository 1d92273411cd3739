//! The base order, its ordinals, and folding.

use super::Edge;

/// A cyclic order of the vertices `0..n`. Invariant: `order[ordinals[v]] == v`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Circuit {
    order: Vec<u32>,
    ordinals: Vec<u32>,
}

/// The `len` ordinals from `low` upwards, which may wrap past the last one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub low: u32,
    pub len: u32,
    pub descending: bool,
}

/// Buffers for folding, kept by the caller so that no move allocates.
#[derive(Debug, Default)]
pub struct FoldSpace {
    pub(super) runs: Vec<Run>,
    moved: Vec<u32>,
    /// The ordinals that the last fold rewrote: the first, and how many. They may wrap.
    rewritten: (u32, u32),
}

impl FoldSpace {
    /// The ordinals that the last fold rewrote, for [`Circuit::copy_stretch`].
    pub fn rewritten(&self) -> (u32, u32) {
        self.rewritten
    }
}

impl Circuit {
    /// The circuit that follows `order`, a permutation of `0..n`.
    pub fn new(order: Vec<u32>) -> Self {
        let mut ordinals = vec![0; order.len()];
        for (ordinal, &vertex) in (0..).zip(&order) {
            ordinals[vertex as usize] = ordinal;
        }
        Self { order, ordinals }
    }

    /// Becomes a copy of a circuit of the same size.
    pub fn copy_from(&mut self, other: &Self) {
        self.order.copy_from_slice(&other.order);
        self.ordinals.copy_from_slice(&other.ordinals);
    }

    /// Takes `len` ordinals from `start` over from `other`. It is a circuit again once all that differ are taken.
    pub fn copy_stretch(&mut self, other: &Self, (start, len): (u32, u32)) {
        let straight = len.min(self.size() - start);
        self.write(start, &other.order[start as usize..][..straight as usize]);
        self.write(0, &other.order[..(len - straight) as usize]);
    }

    /// Turns round.
    pub fn mirror(&mut self) {
        let last = self.size() - 1;
        self.order.reverse();
        self.ordinals.iter_mut().for_each(|ordinal| *ordinal = last - *ordinal);
    }

    /// The number of vertices.
    #[inline]
    pub fn size(&self) -> u32 {
        self.order.len() as u32
    }

    /// The vertices by ordinal.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The paper's ORD.
    #[inline]
    pub fn ordinal(&self, vertex: u32) -> u32 {
        self.ordinals[vertex as usize]
    }

    /// The inverse of ORD.
    #[inline]
    pub fn vertex(&self, ordinal: u32) -> u32 {
        self.order[ordinal as usize]
    }

    /// The paper's H(vertex).
    #[inline]
    pub fn successor(&self, vertex: u32) -> u32 {
        self.vertex(self.wrap(self.ordinal(vertex) + 1))
    }

    /// The vertex whose successor is `vertex`.
    #[inline]
    pub fn predecessor(&self, vertex: u32) -> u32 {
        self.vertex(self.wrap(self.ordinal(vertex) + self.size() - 1))
    }

    /// Every step of the circuit, the closing one too.
    pub fn arcs(&self) -> impl Iterator<Item = Edge> + Clone + '_ {
        let closing = self.order.last().zip(self.order.first());
        let steps = self.order.windows(2).map(|pair| (pair[0], pair[1]));
        steps.chain(closing.map(|(&last, &first)| (last, first)))
    }

    /// Whether the circuit steps from `a` to `b`, or, unless `directed`, from `b` to `a`.
    #[inline]
    pub fn contains(&self, (a, b): Edge, directed: bool) -> bool {
        let ahead = self.wrap(self.ordinal(b) + self.size() - self.ordinal(a));
        (ahead == 1) | (!directed & (ahead == self.size() - 1))
    }

    /// Reduces an ordinal below `2n` to one below `n`.
    #[inline]
    pub(super) fn wrap(&self, ordinal: u32) -> u32 {
        ordinal.min(ordinal.wrapping_sub(self.size()))
    }

    /// Becomes the circuit that `space.runs` spell. The longest run stays where it is, so the
    /// result is mirrored if that run descends. Directed moves make no descending run.
    pub(super) fn fold(&mut self, space: &mut FoldSpace) {
        let FoldSpace { runs, moved, rewritten } = space;
        let Some(longest) = (0..runs.len()).max_by_key(|&index| runs[index].len) else {
            return;
        };
        runs.rotate_left(longest);
        if runs[0].descending {
            runs[1..].reverse();
            runs.iter_mut().for_each(|run| run.descending ^= true);
        }

        // Runs that continue the longest one, at either end, are in place already.
        let (mut start, mut end) = (self.wrap(runs[0].low + runs[0].len), runs[0].low);
        let mut rest = &runs[1..];
        while let [run, others @ ..] = rest
            && !run.descending
            && run.low == start
        {
            (start, rest) = (self.wrap(start + run.len), others);
        }
        while let [others @ .., run] = rest
            && !run.descending
            && self.wrap(run.low + run.len) == end
        {
            (end, rest) = (run.low, others);
        }

        moved.clear();
        for run in rest {
            let (low, len) = (run.low as usize, run.len as usize);
            let straight = len.min(self.order.len() - low);
            let (first, second) = (&self.order[low..][..straight], &self.order[..len - straight]);
            if run.descending {
                moved.extend(second.iter().rev());
                moved.extend(first.iter().rev());
            } else {
                moved.extend_from_slice(first);
                moved.extend_from_slice(second);
            }
        }
        *rewritten = (start, moved.len() as u32);
        let (first, second) = moved.split_at(moved.len().min((self.size() - start) as usize));
        self.write(start, first);
        self.write(0, second);
    }

    fn write(&mut self, start: u32, vertices: &[u32]) {
        self.order[start as usize..][..vertices.len()].copy_from_slice(vertices);
        let ordinals = &mut self.ordinals[..];
        for (offset, &vertex) in vertices.iter().enumerate() {
            ordinals[vertex as usize] = start + offset as u32;
        }
    }
}
