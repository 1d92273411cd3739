//! A cover of all vertices by disjoint cycles (a 2-factor). A circuit is one, so a graph without
//! any is refuted; and a random graph's has only about log n cycles, which makes it a fine start.

use super::forced_graph::{ForcedGraph, two_sided};
use super::verdict::{Halt, Obstacle};
use crate::circuit::Edge;
use crate::control::Interrupt;
use crate::problem::NONE;
use crate::problem::graph::Graph;

/// A failed search for an augmenting path sees the whole graph, so only this many are allowed.
const MAX_FAILURES: usize = 16;

/// The edges of a cover, or of most of one.
pub fn find(instance: &ForcedGraph, interrupt: Interrupt) -> Result<Vec<Edge>, Halt> {
    let ports = instance.ports(interrupt)?;
    let mut factor = Factor::of(instance, []);
    // The search is exact on a bipartite graph alone. On any other, the two-sided form is asked,
    // in which each cycle of a cover could be run through in both directions.
    if factor.fails(&ports, if instance.directed { 1 } else { MAX_FAILURES }, interrupt)?
        && (instance.directed
            || Factor::new(2 * instance.size(), 2).fails(&two_sided(&instance.graph, interrupt)?, 1, interrupt)?)
    {
        return Err(Obstacle::NoCycleCover.into());
    }
    Ok(factor.edges(instance).collect())
}

/// A set of edges with at most `need` at each port.
#[derive(Debug)]
pub struct Factor {
    need: usize,
    mates: Vec<[u32; 2]>,
    /// The mates by forced edges, which stay.
    forced: Vec<[u32; 2]>,
    /// The search that last saw a port, and from where.
    seen: Vec<(u32, u32)>,
    search: u32,
    queue: Vec<u32>,
}

impl Factor {
    /// The forced edges of `instance`, and `edges`.
    pub fn of(instance: &ForcedGraph, edges: impl IntoIterator<Item = Edge>) -> Self {
        let mut factor = Self::new(instance.size() * (1 + usize::from(instance.directed)), instance.need());
        instance.forced_edges().for_each(|edge| factor.exchange(&[], &[instance.to_ports(edge)]));
        factor.forced.clone_from(&factor.mates);
        let free = edges.into_iter().filter(|&(a, b)| !instance.forced.has(a, b));
        free.for_each(|edge| factor.exchange(&[], &[instance.to_ports(edge)]));
        factor
    }

    fn new(ports: usize, need: u32) -> Self {
        let (mates, seen) = (vec![[NONE; 2]; ports], vec![(0, NONE); ports]);
        Self { need: need as usize, forced: mates.clone(), mates, seen, search: 0, queue: Vec::new() }
    }

    /// Its edges or arcs in `instance`.
    pub fn edges<'a>(&'a self, instance: &'a ForcedGraph) -> impl Iterator<Item = Edge> + 'a {
        let pairs = (0..).zip(&self.mates).flat_map(|(p, mates)| mates.map(|q| (p, q)));
        pairs.filter(|&(p, q)| p < q && q != NONE).map(|edge| instance.of_ports(edge))
    }

    /// The mates of `port` that it may part from.
    pub fn loose_mates(&self, port: u32) -> impl Iterator<Item = u32> + Clone + '_ {
        let is_loose = move |mate: &u32| *mate != NONE && !self.forced[port as usize].contains(mate);
        self.mates[port as usize].into_iter().filter(is_loose)
    }

    /// Whether it has an edge.
    pub fn has(&self, (p, q): Edge) -> bool {
        self.mates[p as usize].contains(&q)
    }

    /// Takes edges out, and puts others in.
    pub fn exchange(&mut self, removed: &[Edge], added: &[Edge]) {
        for (port, mate) in removed.iter().flat_map(|&(p, q)| [(p, q), (q, p)]) {
            let mates = &mut self.mates[port as usize];
            mates[usize::from(mates[0] != mate)] = NONE;
        }
        added.iter().for_each(|&(p, q)| self.replace((p, NONE), (q, NONE)));
    }

    /// Brings the edge from `p` to `q` into a whole cover, in place of their edges to `mates`, if a search from `reach`
    /// ports finds how.
    pub fn bring_in(&mut self, graph: &Graph, (p, q): Edge, mates: [u32; 2], reach: usize) -> bool {
        let removed = [(p, mates[0]), (q, mates[1])];
        self.exchange(&removed, &[(p, q)]);
        let forced = [p, q].map(|port| self.forced[port as usize]);
        [p, q].into_iter().for_each(|port| self.forced[port as usize] = self.mates[port as usize]);
        let is_done = self.augment(graph, mates[0], reach);
        [self.forced[p as usize], self.forced[q as usize]] = forced;
        if !is_done {
            self.exchange(&[(p, q)], &removed);
        }
        is_done
    }

    /// Takes the edge from `p` to `q` out of a whole cover, moves the gap at `p` as far away as it can go, and closes it
    /// from there. On a torus or round a hole, the way back is often another, and no small changes add up to that.
    pub fn go_round(&mut self, graph: &Graph, (p, q): Edge) {
        self.exchange(&[(p, q)], &[]);
        let search = self.search + 1;
        // The search for a way from `p` finds no end, as it takes `q` for seen.
        self.seen[q as usize].0 = search;
        self.augment(graph, p, usize::MAX);
        let far = self.queue.last().copied().unwrap_or(p);
        if let Some(before) = Some(self.seen[far as usize].1).filter(|&before| before != NONE) {
            self.exchange(&[(before, far)], &[]);
            self.flip(before);
        }
        self.augment(graph, far, usize::MAX);
    }

    /// Fills every port up, and says whether that failed for any.
    pub fn fails(&mut self, graph: &Graph, most_failures: usize, interrupt: Interrupt) -> Result<bool, Halt> {
        let mut failures = 0;
        // Short searches for all first: they leave the long ones more ports to end at.
        for reach in [1, 32, usize::MAX] {
            for root in 0..graph.size() as u32 {
                while self.has_room(root) {
                    if (reach == usize::MAX || self.search % 256 == 255) && interrupt.is_due() {
                        return Err(Halt::Interrupted);
                    }
                    if !self.augment(graph, root, reach) {
                        failures += usize::from(reach == usize::MAX);
                        break;
                    }
                }
                if failures >= most_failures {
                    return Ok(true);
                }
            }
        }
        Ok(failures > 0)
    }

    /// Whether `port` lacks an edge.
    pub fn has_room(&self, port: u32) -> bool {
        self.mates[port as usize][..self.need].contains(&NONE)
    }

    /// Looks breadth first, from at most `reach` vertices, for a path that alternates between
    /// edges outside and inside the factor and ends where there is room; then flips it.
    fn augment(&mut self, graph: &Graph, root: u32, reach: usize) -> bool {
        self.search += 1;
        self.seen[root as usize] = (self.search, NONE);
        self.queue.clear();
        self.queue.push(root);
        let mut next = 0;
        while let Some(&outer) = self.queue.get(next).filter(|_| next < reach) {
            next += 1;
            for &inner in graph.neighbours(outer) {
                if self.seen[inner as usize].0 == self.search || self.has((outer, inner)) {
                    continue;
                }
                self.seen[inner as usize] = (self.search, outer);
                if self.has_room(inner) {
                    self.flip(inner);
                    return true;
                }
                for mate in self.mates[inner as usize] {
                    if mate != NONE
                        && self.seen[mate as usize].0 != self.search
                        && !self.forced[inner as usize].contains(&mate)
                    {
                        self.seen[mate as usize] = (self.search, inner);
                        self.queue.push(mate);
                    }
                }
            }
        }
        false
    }

    fn flip(&mut self, end: u32) {
        let (mut inner, mut lost) = (end, NONE);
        while inner != NONE {
            let outer = self.seen[inner as usize].1;
            let before = self.seen[outer as usize].1;
            self.replace((inner, lost), (outer, before));
            (inner, lost) = (before, outer);
        }
    }

    /// Mates two vertices, each in place of the mate that is given with it.
    fn replace(&mut self, first: (u32, u32), second: (u32, u32)) {
        for ((vertex, old), (new, _)) in [(first, second), (second, first)] {
            let mates = &mut self.mates[vertex as usize];
            mates[usize::from(mates[0] != old)] = new;
        }
    }
}
