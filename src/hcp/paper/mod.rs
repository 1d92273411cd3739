//! Algorithms G and D and their variants, as the paper gives them (sections 1.3 to 1.5).

use rand::Rng;
use rand::seq::SliceRandom;

use crate::circuit::{Abbreviation, Circuit, Edge, FoldSpace};
use crate::control::{Budget, Random};
use crate::hcp::forced_graph::ForcedGraph;
use crate::hcp::pseudo::{Failures, pseudo_arcs};
use crate::problem::graph::Graph;

/// An iteration, in rounds of the budget.
const ITERATION_ROUNDS: f64 = 1.0;
/// The random 3-cycles with which the complement start tries to get rid of an edge.
const COMPLEMENT_TRIES: usize = 8;

/// What an iteration does when no admissible permutation scores.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    /// A rotation that scores; else a permutation that does not; else any rotation.
    G,
    /// A rotation that scores; else the rotation [a, b] for which H(b) has the greatest degree.
    GHeuristic,
    /// As D, but at a vertex of degree 2 it rotates instead of backtracking.
    GNoR,
    /// A permutation that does not score; else it backtracks.
    D,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Move {
    ThreeCycle([u32; 3]),
    Pair([u32; 2], [u32; 2]),
    Rotation(u32, u32),
}

impl Move {
    /// The move that takes a permutation back.
    fn inverse(self) -> Self {
        match self {
            Self::ThreeCycle([a, b, c]) => Self::ThreeCycle([a, c, b]),
            other => other,
        }
    }

    /// For a permutation, each vertex and the one whose successor it takes.
    fn takings(self) -> impl Iterator<Item = Edge> + Clone {
        let (pairs, count) = match self {
            Self::ThreeCycle([a, b, c]) => ([(a, b), (b, c), (c, a), (c, a)], 3),
            Self::Pair([a, c], [b, d]) => ([(a, c), (c, a), (b, d), (d, b)], 4),
            Self::Rotation(..) => ([(0, 0); 4], 0),
        };
        pairs.into_iter().take(count)
    }
}

/// Runs an algorithm for its 4n log n iterations. Returns a circuit, or else the suspects.
pub fn run(
    instance: &ForcedGraph,
    algorithm: Algorithm,
    mut random: Random,
    budget: &mut Budget,
) -> Result<Vec<u32>, Vec<u32>> {
    let log = (instance.size() as f64).ln();
    let mut starts: Vec<u32> = instance.forced.starts().collect();
    starts.shuffle(&mut random);
    let base = Circuit::new(starts.into_iter().flat_map(|start| instance.forced.walk(start)).collect());
    let mut search = State {
        instance,
        reversed: instance.directed.then(|| instance.graph.reversed()),
        breadth: (log.ceil() as usize).max(3),
        abbreviation: Abbreviation::new(&base),
        base,
        space: FoldSpace::default(),
        has_rotated: false,
        pseudo: Vec::new(),
        backtrack: Vec::new(),
        cut_from: None,
        random,
    };
    search.complement_start();
    let mut failures = Failures::new(instance.size());
    for _ in 0..(4.0 * instance.size() as f64 * log).ceil() as u64 {
        let Some(a) = search.pseudo_arc_vertex().filter(|_| !budget.is_spent()) else { break };
        budget.charge(ITERATION_ROUNDS);
        if !search.iterate(a, algorithm) {
            failures.count(a);
        }
    }
    if search.pseudo_arc_vertex().is_some() {
        return Err(failures.suspects());
    }
    search.fold();
    Ok(search.base.order().to_vec())
}

struct State<'a> {
    instance: &'a ForcedGraph<'a>,
    reversed: Option<Graph>,
    /// The paper's log n: how many arcs of a vertex are tried.
    breadth: usize,
    base: Circuit,
    abbreviation: Abbreviation,
    space: FoldSpace,
    has_rotated: bool,
    /// PSEUDO, with the newest pseudo-arc on top. It also holds some that are gone.
    pseudo: Vec<Edge>,
    /// BACKTRACK: the inverses of the permutations since the last rotation.
    backtrack: Vec<Move>,
    /// The edge that the last move cut, if that was a rotation.
    cut_from: Option<Edge>,
    random: Random,
}

impl State<'_> {
    /// One iteration at the pseudo-arc vertex `a`; says whether it removed a pseudo-arc.
    fn iterate(&mut self, a: u32, algorithm: Algorithm) -> bool {
        let permutation = self.best_permutation(a);
        let scoring = |found: Option<(i32, Move)>| found.filter(|&(score, _)| score > 0);
        let chosen = scoring(permutation).or_else(|| match algorithm {
            Algorithm::G => {
                let rotation = self.best_rotation(a, false);
                scoring(rotation).or(permutation).or(rotation)
            }
            Algorithm::GHeuristic => self.best_rotation(a, true).or(permutation),
            Algorithm::GNoR if self.instance.graph.neighbours(a).len() == 2 => {
                permutation.or_else(|| self.best_rotation(a, false))
            }
            Algorithm::GNoR | Algorithm::D => permutation,
        });
        match chosen {
            Some((_, rotation @ Move::Rotation(..))) => {
                self.apply(rotation);
                self.backtrack.clear();
            }
            Some((_, permutation)) => {
                self.backtrack.push(permutation.inverse());
                self.apply(permutation);
            }
            None => {
                if let Some(inverse) = self.backtrack.pop() {
                    self.apply(inverse);
                }
                // The same vertex would only fail in the same way.
                let (other, top) = (self.random.random_range(0..self.pseudo.len()), self.pseudo.len() - 1);
                self.pseudo.swap(other, top);
            }
        }
        scoring(chosen).is_some()
    }

    /// The admissible 3-cycle or pair through `a` with the greatest SCORE that does not undo the last one.
    fn best_permutation(&mut self, a: u32) -> Option<(i32, Move)> {
        let (after_a, mut moves) = (self.successor(a), Vec::new());
        let (seconds, thirds) = (self.takeable(a), self.some(true, after_a));
        for &b in &seconds {
            moves.extend(
                self.takeable(b).into_iter().chain(thirds.iter().copied()).map(|c| Move::ThreeCycle([a, b, c])),
            );
        }
        let partners = match self.another_pseudo_arc_vertex(a) {
            Some(b) => seconds.iter().map(|&c| (c, b)).collect(),
            None => self.endgame(a, &seconds),
        };
        for (c, b) in partners {
            moves.extend(self.takeable(b).into_iter().map(|d| Move::Pair([a, c], [b, d])));
        }
        moves.retain(|&found| match found {
            Move::ThreeCycle(vertices) => self.abbreviation.is_clockwise(&self.base, vertices),
            Move::Pair(first, second) => self.abbreviation.chords_cross(&self.base, first, second),
            Move::Rotation(..) => false,
        });
        let undoes = |found: Move| {
            self.backtrack
                .last()
                .is_some_and(|last| last.takings().all(|pair| found.takings().any(|other| other == pair)))
        };
        moves.retain(|&found| !undoes(found));
        moves.shuffle(&mut self.random);
        moves.into_iter().filter_map(|found| Some((self.score(found)?, found))).max_by_key(|&(score, _)| score)
    }

    /// For the last pseudo-arc: each transposition (a c) that scores, with vertices from the shorter
    /// of its two segments, at which a second transposition may cross it.
    fn endgame(&mut self, a: u32, seconds: &[u32]) -> Vec<Edge> {
        let (size, after_a, mut partners) = (self.base.size(), self.successor(a), Vec::new());
        for &c in seconds.iter().filter(|&&c| self.instance.graph.has(c, after_a)) {
            let [from, to] = [a, c].map(|vertex| self.abbreviation.place(&self.base, vertex));
            let span = (to + size - from) % size;
            let (start, span) = if 2 * span <= size { (from, span) } else { (to, size - span) };
            for _ in 0..self.breadth.min(span.saturating_sub(1) as usize) {
                let place = (start + self.random.random_range(1..span)) % size;
                partners.push((c, self.abbreviation.vertex_at(&self.base, place)));
            }
        }
        partners
    }

    /// The rotation [a, b] with the greatest SCORE; among equals a random one, or `by_degree` of H(b).
    fn best_rotation(&mut self, a: u32, by_degree: bool) -> Option<(i32, Move)> {
        let mut others = self.some(false, a);
        others.retain(|&b| b != self.predecessor(a));
        others.shuffle(&mut self.random);
        let rank = |b: u32| {
            let score = self.score(Move::Rotation(a, b))?;
            let degree = if by_degree { self.instance.graph.neighbours(self.successor(b)).len() } else { 0 };
            Some((score, self.cut_from != Some((b, a)), degree, b))
        };
        let best =
            others.into_iter().filter_map(rank).max_by_key(|&(score, is_new, degree, _)| (score, is_new, degree));
        best.map(|(score, _, _, b)| (score, Move::Rotation(a, b)))
    }

    /// The steps that a move removes, each with one that it adds.
    fn exchanges(&self, change: Move) -> Vec<(Edge, Edge)> {
        match change {
            Move::Rotation(x, y) => {
                let (after_x, after_y) = (self.successor(x), self.successor(y));
                vec![((x, after_x), (x, y)), ((y, after_y), (after_x, after_y))]
            }
            _ => change.takings().map(|(a, b)| ((a, self.successor(a)), (a, self.successor(b)))).collect(),
        }
    }

    /// SCORE: the pseudo-arcs removed less those added. None if the move would cut an r-vertex.
    fn score(&self, change: Move) -> Option<i32> {
        let has = |(a, b): Edge| i32::from(self.instance.graph.has(a, b));
        self.exchanges(change)
            .into_iter()
            .map(|(old, new)| (!self.instance.forced.has(old.0, old.1)).then(|| has(new) - has(old)))
            .sum()
    }

    fn apply(&mut self, change: Move) {
        let exchanges = self.exchanges(change);
        self.cut_from = None;
        match change {
            Move::ThreeCycle(vertices) => self.abbreviation.three_cycle(&self.base, vertices),
            Move::Pair(first, second) => self.abbreviation.transpose_pair(&self.base, first, second),
            Move::Rotation(x, y) => {
                self.abbreviation.rotate(&self.base, x, y);
                (self.has_rotated, self.cut_from) = (true, Some(exchanges[1].0));
            }
        }
        self.pseudo.pop_if(|&mut (a, b)| exchanges.iter().any(|&(old, _)| old == (a, b) || old == (b, a)));
        self.pseudo.extend(exchanges.iter().map(|&(_, new)| new).filter(|&(a, b)| !self.instance.graph.has(a, b)));
        // A move adds about three runs, so this is the paper's fold every √n moves.
        if self.abbreviation.runs().pow(2) > 9 * self.instance.size() {
            self.fold();
        }
    }

    fn fold(&mut self) {
        self.abbreviation.fold(&mut self.base, &mut self.space);
        // The fold may have mirrored the circuit, in which the inverses would be other moves.
        if std::mem::take(&mut self.has_rotated) {
            self.backtrack.clear();
        }
    }

    /// Trades the edges that the random circuit happens to have for pseudo-arcs, and fills PSEUDO,
    /// with the vertices of greatest degree on top.
    fn complement_start(&mut self) {
        let (graph, size) = (&*self.instance.graph, self.base.size());
        let arc_vertices: Vec<u32> = self
            .base
            .arcs()
            .filter(|&(a, b)| graph.has(a, b) && !self.instance.forced.has(a, b))
            .map(|(a, _)| a)
            .collect();
        for a in arc_vertices {
            for _ in 0..COMPLEMENT_TRIES {
                let vertices = [a, self.random.random_range(0..size), self.random.random_range(0..size)];
                if self.abbreviation.is_clockwise(&self.base, vertices)
                    && self.score(Move::ThreeCycle(vertices)).is_some_and(|score| score < 0)
                {
                    self.apply(Move::ThreeCycle(vertices));
                    break;
                }
            }
        }
        self.fold();
        self.pseudo = pseudo_arcs(self.instance, &self.base);
        self.pseudo.sort_by_key(|&(a, _)| graph.neighbours(a).len());
    }

    /// Where the pseudo-arc on top of PSEUDO starts; none if the circuit is a Hamilton circuit.
    fn pseudo_arc_vertex(&mut self) -> Option<u32> {
        loop {
            if let found @ Some(_) = self.start_of(*self.pseudo.last()?) {
                return found;
            }
            self.pseudo.pop();
        }
    }

    fn another_pseudo_arc_vertex(&mut self, a: u32) -> Option<u32> {
        while self.pseudo.len() > 1 {
            let index = self.random.random_range(0..self.pseudo.len() - 1);
            if let found @ Some(_) = self.start_of(self.pseudo[index]).filter(|&b| b != a) {
                return found;
            }
            let below_top = self.pseudo.len() - 2;
            self.pseudo.swap(index, below_top);
            self.pseudo.remove(below_top);
        }
        None
    }

    /// The end at which the circuit enters a step, if it still has it.
    fn start_of(&self, (a, b): Edge) -> Option<u32> {
        if self.successor(a) == b { Some(a) } else { (!self.instance.directed && self.successor(b) == a).then_some(b) }
    }

    /// Up to log n vertices b for which (a, H(b)) is an arc.
    fn takeable(&mut self, a: u32) -> Vec<u32> {
        let mut others = self.some(false, a);
        others.iter_mut().for_each(|other| *other = self.predecessor(*other));
        others
    }

    /// Up to log n vertices with an arc from `vertex`, or if `inward`, to it.
    fn some(&mut self, inward: bool, vertex: u32) -> Vec<u32> {
        let list = self.reversed.as_ref().filter(|_| inward).unwrap_or(&self.instance.graph).neighbours(vertex);
        let offset = self.random.random_range(0..list.len().max(1));
        list[offset..].iter().chain(&list[..offset]).take(self.breadth).copied().collect()
    }

    fn successor(&self, vertex: u32) -> u32 {
        self.abbreviation.successor(&self.base, vertex)
    }

    fn predecessor(&self, vertex: u32) -> u32 {
        self.abbreviation.predecessor(&self.base, vertex)
    }
}
