//! All ways in which a circuit can pass through a small set of vertices.

use crate::circuit::Edge;
use crate::hcp::forced_graph::ForcedGraph;

/// The most vertices of a set, and the steps after which it is given up.
pub const MAX_VERTICES: usize = 32;
const MAX_STEPS: usize = 4000;

/// A path through all vertices of a set.
#[derive(Debug, Clone)]
pub struct Passage {
    /// Each has an edge that leaves the set.
    pub ends: [u32; 2],
    pub edges: Vec<Edge>,
}

/// One passage for each pair of ends, if a circuit cannot but pass through `set` in one go.
///
/// The set is not the whole graph, and no forced edge leaves it.
pub fn of(instance: &ForcedGraph, set: &[u32]) -> Option<Vec<Passage>> {
    let local = |vertex: &u32| set.iter().position(|member| member == vertex);
    let mut search =
        Backtracking { set, edges: Vec::new(), needs: Vec::new(), taken: Vec::new(), passages: Vec::new(), steps: 0 };
    let mut start =
        Partial { degrees: [0; MAX_VERTICES], open: [0; MAX_VERTICES], far_ends: std::array::from_fn(|v| v as u8) };
    for (a, &vertex) in set.iter().enumerate() {
        let neighbours = instance.graph.neighbours(vertex);
        for b in neighbours.iter().filter_map(local) {
            start.open[a] += 1;
            search.edges.extend((a < b).then(|| ([a, b], instance.forced.has(vertex, set[b]))));
        }
        search.needs.push(2usize.saturating_sub(neighbours.len() - usize::from(start.open[a])) as u8);
    }
    search.decide(0, start).map(|()| search.passages)
}

/// Paths in the making.
#[derive(Clone, Copy)]
struct Partial {
    degrees: [u8; MAX_VERTICES],
    /// The edges at each vertex that are still to be decided.
    open: [u8; MAX_VERTICES],
    far_ends: [u8; MAX_VERTICES],
}

struct Backtracking<'a> {
    set: &'a [u32],
    /// Those inside, and whether they are forced.
    edges: Vec<([usize; 2], bool)>,
    /// How many of them each vertex needs, since it has too few others.
    needs: Vec<u8>,
    taken: Vec<Edge>,
    passages: Vec<Passage>,
    steps: usize,
}

impl Backtracking<'_> {
    /// Tries the edges from `next` on, in and out. Fails at a cover by several paths, or when it has taken too long.
    fn decide(&mut self, next: usize, mut partial: Partial) -> Option<()> {
        self.steps = Some(self.steps + 1).filter(|&steps| steps < MAX_STEPS)?;
        let Some(&([a, b], is_forced)) = self.edges.get(next) else { return self.record(&partial) };
        partial.open[a] -= 1;
        partial.open[b] -= 1;
        if !is_forced && [a, b].into_iter().all(|v| partial.degrees[v] + partial.open[v] >= self.needs[v]) {
            self.decide(next + 1, partial)?;
        }
        let (far_a, far_b) = (partial.far_ends[a], partial.far_ends[b]);
        if partial.degrees[a] < 2 && partial.degrees[b] < 2 && usize::from(far_a) != b {
            partial.degrees[a] += 1;
            partial.degrees[b] += 1;
            (partial.far_ends[usize::from(far_a)], partial.far_ends[usize::from(far_b)]) = (far_b, far_a);
            self.taken.push((self.set[a], self.set[b]));
            self.decide(next + 1, partial)?;
            self.taken.pop();
        }
        Some(())
    }

    fn record(&mut self, partial: &Partial) -> Option<()> {
        if self.taken.len() + 1 < self.set.len() {
            return None;
        }
        let end = partial.degrees.iter().position(|&degree| degree < 2)?;
        let ends = [self.set[end], self.set[usize::from(partial.far_ends[end])]];
        if self.passages.iter().all(|known| known.ends != ends) {
            self.passages.push(Passage { ends, edges: self.taken.clone() });
        }
        Some(())
    }
}
