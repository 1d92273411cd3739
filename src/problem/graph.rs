//! Adjacency lists in one flat array.

use std::convert::Infallible;
use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The arcs of a digraph, sorted and without loops or repeats. An edge is an arc each way.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Graph {
    starts: Vec<u32>,
    heads: Vec<u32>,
}

impl Graph {
    /// The graph of `pairs`, which are arcs if `directed` and edges if not.
    pub fn new(size: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone, directed: bool) -> Self {
        let Ok(graph) = Self::unless::<Infallible>(size, pairs, directed, || Ok(()));
        graph
    }

    /// The same, unless `step` fails. That is called for each bit of work.
    pub fn unless<E>(
        size: usize,
        pairs: impl Iterator<Item = (u32, u32)> + Clone,
        directed: bool,
        mut step: impl FnMut() -> Result<(), E>,
    ) -> Result<Self, E> {
        let pairs = pairs.filter(|(a, b)| a != b);
        let mut starts = vec![0u32; size + 1];
        for (a, b) in pairs.clone() {
            step()?;
            starts[a as usize] += 1;
            starts[b as usize] += u32::from(!directed);
        }
        for vertex in 1..=size {
            starts[vertex] += starts[vertex - 1];
        }
        let mut heads = vec![0; starts[size] as usize];
        let mut insert = |tail: u32, head: u32| {
            starts[tail as usize] -= 1;
            heads[starts[tail as usize] as usize] = head;
        };
        for (a, b) in pairs {
            step()?;
            insert(a, b);
            if !directed {
                insert(b, a);
            }
        }
        let mut kept = 0;
        for vertex in 0..size {
            step()?;
            let list = starts[vertex] as usize..starts[vertex + 1] as usize;
            heads[list.clone()].sort_unstable();
            starts[vertex] = kept as u32;
            for arc in list {
                if kept == starts[vertex] as usize || heads[kept - 1] != heads[arc] {
                    heads[kept] = heads[arc];
                    kept += 1;
                }
            }
        }
        starts[size] = kept as u32;
        heads.truncate(kept);
        Ok(Self { starts, heads })
    }

    /// A digraph and a weight for each arc. `list` gives the heads and weights of a vertex, without loops or repeats.
    pub fn weighted<W>(size: usize, mut list: impl FnMut(u32, &mut Vec<(u32, W)>)) -> (Self, Vec<W>) {
        let (mut graph, mut weights, mut arcs) = (Self { starts: vec![0], heads: Vec::new() }, Vec::new(), Vec::new());
        for vertex in 0..size as u32 {
            list(vertex, &mut arcs);
            arcs.sort_unstable_by_key(|&(head, _)| head);
            graph.heads.extend(arcs.iter().map(|&(head, _)| head));
            weights.extend(arcs.drain(..).map(|(_, weight)| weight));
            graph.starts.push(weights.len() as u32);
        }
        (graph, weights)
    }

    /// The number of vertices.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of arcs. They are numbered from 0, in the order of [`Graph::arcs`].
    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    /// The numbers of the arcs out of `vertex`.
    #[inline]
    pub fn arcs_from(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// Where an arc leads.
    #[inline]
    pub fn head(&self, arc: usize) -> u32 {
        self.heads[arc]
    }

    /// Where the arcs out of `vertex` lead, ascending.
    #[inline]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.heads[self.arcs_from(vertex)]
    }

    /// The number of the arc from `a` to `b`.
    #[inline]
    pub fn arc(&self, a: u32, b: u32) -> Option<usize> {
        self.neighbours(a).binary_search(&b).ok().map(|index| self.starts[a as usize] as usize + index)
    }

    /// Whether there is an arc from `a` to `b`.
    #[inline]
    pub fn has(&self, a: u32, b: u32) -> bool {
        self.arc(a, b).is_some()
    }

    /// Every arc, ascending.
    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        (0..self.size() as u32).flat_map(|a| self.neighbours(a).iter().map(move |&b| (a, b)))
    }

    /// Every arc if `directed`, and else every edge once.
    pub fn links(&self, directed: bool) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        self.arcs().filter(move |(a, b)| directed || a < b)
    }

    /// The vertices, each after all that have an arc to it. Those on or after a cycle are left out.
    pub fn topological_order(&self) -> Vec<u32> {
        let mut waiting = vec![0u32; self.size()];
        self.heads.iter().for_each(|&head| waiting[head as usize] += 1);
        let mut order: Vec<u32> = (0..self.size() as u32).filter(|&vertex| waiting[vertex as usize] == 0).collect();
        let mut done = 0;
        while let Some(&vertex) = order.get(done) {
            done += 1;
            for &head in self.neighbours(vertex) {
                waiting[head as usize] -= 1;
                order.extend((waiting[head as usize] == 0).then_some(head));
            }
        }
        order
    }

    /// The same arcs, pointing the other way.
    pub fn reversed(&self) -> Self {
        Self::new(self.size(), self.arcs().map(|(a, b)| (b, a)), true)
    }
}
