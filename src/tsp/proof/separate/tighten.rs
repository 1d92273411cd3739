//! A local search that moves vertices in and out of a comb's sets, so that a fractional tour crosses them less.

use rustc_hash::FxHashSet;

use super::support::{EPSILON, Support};
use crate::tsp::proof::cut::{Cut, MAX_SETS};
use crate::tsp::tuning::Tuning;

/// Stands for the handle among the teeth's numbers, and for no tooth.
const HANDLE: usize = usize::MAX;

/// A comb on the vertices of a [`Support`].
#[derive(Debug, Clone)]
pub struct Comb {
    pub handle: Vec<usize>,
    pub teeth: Vec<Vec<usize>>,
}

impl Comb {
    /// The same in any order of the vertices and teeth.
    fn fingerprint(&self) -> u64 {
        let mix = |value: u64| {
            (value.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 7 ^ value).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(29)
        };
        let of_set = |set: &Vec<usize>| set.iter().map(|&vertex| mix(vertex as u64 + 1)).fold(0, u64::wrapping_add);
        self.teeth.iter().map(|tooth| mix(of_set(tooth))).fold(of_set(&self.handle), u64::wrapping_add)
    }
}

#[derive(Debug, Clone, Copy)]
struct Vertex {
    is_in_handle: bool,
    tooth: usize,
    /// The last pass that has looked at it, and by how much its move would then raise the crossings.
    pass: usize,
    rise: f64,
}

/// The search and its buffers.
#[derive(Debug)]
pub struct Tightener<'a> {
    graph: &'a Support,
    ports: usize,
    vertices: Vec<Vertex>,
    /// How many vertices each tooth has outside the handle, and inside.
    counts: Vec<[usize; 2]>,
    pass: usize,
    frontier: Vec<usize>,
    /// The fingerprints of the combs that were tried or found.
    seen: FxHashSet<u64>,
}

impl<'a> Tightener<'a> {
    /// For the combs of `graph`, which has `ports` members in all.
    pub fn new(graph: &'a Support, ports: usize) -> Self {
        let vertices = vec![Vertex { is_in_handle: false, tooth: HANDLE, pass: 0, rise: 0.0 }; graph.size()];
        Self { graph, ports, vertices, counts: Vec::new(), pass: 0, frontier: Vec::new(), seen: FxHashSet::default() }
    }

    /// A violated cut near `comb`, and its violation.
    pub fn violated_near(&mut self, mut comb: Comb) -> Option<(Cut, f64)> {
        let before = comb.fingerprint();
        self.seen.insert(before).then_some(())?;
        comb.handle.retain(|&vertex| !std::mem::replace(&mut self.vertices[vertex].is_in_handle, true));
        self.counts.clear();
        for (number, tooth) in comb.teeth.iter_mut().enumerate() {
            self.counts.push([0; 2]);
            tooth.retain(|&vertex| self.vertices[vertex].tooth == HANDLE && self.flip(number, vertex));
        }
        let is_comb = comb.teeth.len() < MAX_SETS && self.counts.iter().all(|counts| !counts.contains(&0));
        let violation = if is_comb { self.tighten(&mut comb) } else { 0.0 };
        for &vertex in comb.teeth.iter().flatten().chain(&comb.handle) {
            (self.vertices[vertex].is_in_handle, self.vertices[vertex].tooth) = (false, HANDLE);
        }
        let is_new =
            violation > Tuning::MIN_VIOLATION && (comb.fingerprint() == before || self.seen.insert(comb.fingerprint()));
        let set = |vertices: &Vec<usize>| self.graph.set_of(vertices.iter().copied());
        let cut = is_new.then(|| Cut::comb(set(&comb.handle), comb.teeth.iter().map(set).collect(), self.ports))??;
        Some((cut, violation))
    }

    /// Returns the violation.
    fn tighten(&mut self, comb: &mut Comb) -> f64 {
        let mut violation = 3.0 * comb.teeth.len() as f64 + 1.0;
        for (number, members) in [(HANDLE, &mut comb.handle)].into_iter().chain(comb.teeth.iter_mut().enumerate()) {
            self.improve(number, members, true);
            violation -= self.improve(number, members, false);
        }
        violation
    }

    /// One pass in the manner of Fiduccia and Mattheyses; among equal moves it `grows` the set or shrinks it. Returns the
    /// crossings of its border.
    fn improve(&mut self, set: usize, members: &mut Vec<usize>, grows: bool) -> f64 {
        let (graph, mut crossings) = (self.graph, 0.0);
        self.pass += 1;
        self.frontier.clear();
        for &vertex in members.iter() {
            for &(other, flow) in &graph.links[vertex] {
                if !self.holds(set, other) {
                    crossings += flow;
                    self.notice(set, vertex);
                    self.notice(set, other);
                }
            }
        }
        let (mut moved, mut best) = (Vec::new(), (crossings, 0));
        while best.0 > 2.0 + EPSILON && moved.len() < best.1 + Tuning::TIGHTENING_PATIENCE {
            let mut choice = (1.0 + best.0 - crossings, None);
            for (index, &vertex) in self.frontier.iter().enumerate() {
                let key = self.vertices[vertex].rise + if self.holds(set, vertex) == grows { 1e-4 } else { 0.0 };
                if key < choice.0 && self.may_flip(set, vertex) {
                    choice = (key, Some(index));
                }
            }
            let Some(vertex) = choice.1.map(|index| self.frontier.swap_remove(index)) else { break };
            crossings += self.vertices[vertex].rise;
            graph.links[vertex].iter().for_each(|&(other, _)| self.notice(set, other));
            let is_in = self.flip(set, vertex);
            for &(other, flow) in &graph.links[vertex] {
                self.vertices[other].rise += if self.holds(set, other) == is_in { 2.0 * flow } else { -2.0 * flow };
            }
            moved.push(vertex);
            if crossings < best.0 - EPSILON {
                best = (crossings, moved.len());
            }
        }
        for vertex in moved.drain(best.1..).rev() {
            self.flip(set, vertex);
        }
        if !moved.is_empty() {
            members.extend(moved);
            members.retain(|&vertex| self.holds(set, vertex));
        }
        best.0
    }

    /// Puts a vertex on the frontier, once in a pass.
    #[inline]
    fn notice(&mut self, set: usize, vertex: usize) {
        if std::mem::replace(&mut self.vertices[vertex].pass, self.pass) != self.pass {
            let signed = |&(other, flow): &(usize, f64)| {
                if self.holds(set, other) == self.holds(set, vertex) { flow } else { -flow }
            };
            self.vertices[vertex].rise = self.graph.links[vertex].iter().map(signed).sum();
            self.frontier.push(vertex);
        }
    }

    #[inline]
    fn holds(&self, set: usize, vertex: usize) -> bool {
        if set == HANDLE { self.vertices[vertex].is_in_handle } else { self.vertices[vertex].tooth == set }
    }

    /// Whether it is still a comb afterwards.
    fn may_flip(&self, set: usize, vertex: usize) -> bool {
        let Vertex { is_in_handle, tooth, .. } = self.vertices[vertex];
        tooth == HANDLE || ((set == HANDLE || set == tooth) && self.counts[tooth][usize::from(is_in_handle)] > 1)
    }

    /// Moves a vertex in or out, and says whether it is in.
    fn flip(&mut self, set: usize, vertex: usize) -> bool {
        let entry = &mut self.vertices[vertex];
        if let Some(counts) = self.counts.get_mut(entry.tooth) {
            counts[usize::from(entry.is_in_handle)] -= 1;
        }
        if set == HANDLE {
            entry.is_in_handle ^= true;
        } else {
            entry.tooth = if entry.tooth == set { HANDLE } else { set };
        }
        if let Some(counts) = self.counts.get_mut(entry.tooth) {
            counts[usize::from(entry.is_in_handle)] += 1;
        }
        self.holds(set, vertex)
    }
}
