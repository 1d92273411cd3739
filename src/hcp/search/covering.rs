//! Finding a smaller graph of gadgets that a given one *covers*: each gadget is one of several copies, which are joined to
//! the copies of their neighbours. An automorphism gives such a quotient, but not every quotient has one.
//!
//! Two ends of passages are taken for copies, and so are the ends that follow from that. Where the two doors of a pair of
//! ends can be matched either way, the way that closes more cycles wins. All this is a guess, and no proof rests on it.

use rustc_hash::FxHashMap;

use crate::hcp::reduce::gadgets::Gadgets;
use crate::problem::NONE;

/// The least share of the ends that have a copy. A forced edge spoils the gadgets around it.
const MIN_SHARE: f64 = 0.9;
/// One way to match doors wins if it matches this many more than the other.
const CLEAR_LEAD: usize = 6;

type Pair = (u32, u32);

/// A vertex at which one passage ends, and that has two doors.
#[derive(Debug, Clone, Copy)]
struct End {
    vertex: u32,
    /// The passage's other end, and the only other end in the gadget whose doors lead to the same gadgets.
    companions: [u32; 2],
    /// The ends behind its doors.
    neighbours: [u32; 2],
}

/// The ends, in classes of copies: a union-find whose unions can be taken back.
#[derive(Debug)]
pub struct Covering {
    ends: Vec<End>,
    parents: Vec<u32>,
    sizes: Vec<u32>,
    /// The pair that each union was of, and the root that it has hung up.
    unions: Vec<(Pair, u32)>,
    stack: Vec<Pair>,
    /// The most ends in a class. Two that are no copies soon lead to more.
    most_copies: u32,
    /// The unions so far, with those that were taken back.
    pub work: usize,
}

impl Covering {
    /// Each end in a class of its own.
    pub fn new(gadgets: &Gadgets) -> Self {
        let mut found: Vec<(u32, u32, Pair)> = Vec::new();
        for node in 0..gadgets.size() as u32 {
            let ends = gadgets.turns(node).map(|turn| (turn.doors[0].0, turn.doors[1].0));
            let mut passages: Vec<Pair> = ends.flat_map(|(a, b)| [(a, b), (b, a)]).collect();
            passages.sort_unstable();
            passages.dedup();
            for own in passages.chunk_by(|a, b| a.0 == b.0) {
                let doors: Vec<Pair> = gadgets.doors_of(node).filter(|door| door.0 == own[0].0).collect();
                if let (&[(vertex, far_end)], &[first, second]) = (own, &doors[..]) {
                    found.push((vertex, far_end, (first.1, second.1)));
                }
            }
        }
        let numbers: FxHashMap<u32, u32> = found.iter().map(|end| end.0).zip(0..).collect();
        let number = |vertex: u32| numbers.get(&vertex).copied().unwrap_or(NONE);
        let gadgets_of = |&(vertex, _, (a, b)): &(u32, u32, Pair)| {
            let [own, a, b] = [vertex, a, b].map(|vertex| gadgets.node_of(vertex));
            (own, a.min(b), a.max(b))
        };
        let mut parallels: FxHashMap<_, Vec<u32>> = FxHashMap::default();
        found.iter().for_each(|end| parallels.entry(gadgets_of(end)).or_default().push(end.0));
        let end = |end @ &(vertex, far_end, (a, b)): &(u32, u32, Pair)| {
            let parallel = match parallels[&gadgets_of(end)][..] {
                [first, second] => number(if first == vertex { second } else { first }),
                _ => NONE,
            };
            End { vertex, companions: [number(far_end), parallel], neighbours: [a, b].map(number) }
        };
        let (ends, count): (Vec<End>, _) = (found.iter().map(end).collect(), found.len());
        let (parents, sizes) = ((0..count as u32).collect(), vec![1; count]);
        Self { ends, parents, sizes, unions: Vec::new(), stack: Vec::new(), most_copies: 2, work: 0 }
    }

    /// The ends that lie an even number of passages and doors from `first`. Where the graph is a digraph in disguise, the
    /// others could be its copies only in a circuit that is its own mirror image.
    pub fn like(&self, first: u32) -> Vec<u32> {
        let (mut found, mut is_seen, mut next) = (vec![first], vec![false; self.ends.len()], 0);
        let around = |end: u32| {
            let End { companions: [far_end, _], neighbours: [a, b], .. } = self.ends[end as usize];
            [far_end, a, b].into_iter().filter(|&other| other != NONE)
        };
        is_seen[first as usize] = true;
        while let Some(&end) = found.get(next) {
            found.extend(
                around(end).flat_map(around).filter(|&end| !std::mem::replace(&mut is_seen[end as usize], true)),
            );
            next += 1;
        }
        found
    }

    /// The number of ends.
    pub fn size(&self) -> u32 {
        self.ends.len() as u32
    }

    /// The vertex of each end and that of the first of its copies, in a covering where `pair` are copies, if one is found.
    /// Nothing tells how to match the first doors: they are `crossed` or not.
    pub fn with(&mut self, pair: Pair, crossed: bool, most_copies: u32) -> Option<Vec<Pair>> {
        self.most_copies = most_copies;
        self.take_back(0);
        self.unite(pair)?;
        self.unite(self.open_matches(pair)?[usize::from(crossed)])?;
        let (mut next, mut waiting, mut before) = (0, Vec::new(), 0);
        while std::mem::replace(&mut before, self.unions.len()) < self.unions.len() {
            // A pass goes on into the unions that it makes itself.
            let mut undecided = std::mem::take(&mut waiting).into_iter();
            while let Some(pair) =
                undecided.next().or_else(|| self.unions.get(next).inspect(|_| next += 1).map(|union| union.0))
            {
                let Some(matches) = self.open_matches(pair) else { continue };
                match matches.map(|pair| self.probe(pair)) {
                    [None, None] => return None,
                    [Some(a), Some(b)] if a.abs_diff(b) < CLEAR_LEAD => waiting.push(pair),
                    [straight, crossed] => _ = self.unite(matches[usize::from(crossed > straight)]),
                }
            }
        }
        let mut firsts = vec![NONE; self.ends.len()];
        let alone = (0..self.size()).filter(|&end| self.sizes[self.root(end) as usize] == 1).count();
        let class = |(index, end): (u32, &End)| {
            let first = &mut firsts[self.root(index) as usize];
            *first = if *first == NONE { end.vertex } else { *first };
            (end.vertex, *first)
        };
        (alone as f64 <= (1.0 - MIN_SHARE) * self.ends.len() as f64).then(|| (0..).zip(&self.ends).map(class).collect())
    }

    /// The two ways to match the doors of a pair of copies, as a pair that each would unite, unless that is settled.
    fn open_matches(&self, (a, b): Pair) -> Option<[Pair; 2]> {
        let [own, other] = [a, b].map(|end| self.ends[end as usize].neighbours);
        let is_open = |(a, b): Pair| a != NONE && b != NONE && self.root(a) != self.root(b);
        let all = [(own[0], other[0]), (own[0], other[1]), (own[1], other[0]), (own[1], other[1])];
        all.into_iter().all(is_open).then_some([all[0], all[1]])
    }

    fn probe(&mut self, pair: Pair) -> Option<usize> {
        let before = self.unions.len();
        let matched = self.unite(pair);
        self.take_back(before);
        matched
    }

    /// Unites `pair` and all that follows from it. Returns how many doors that has matched, or fails at too many copies.
    fn unite(&mut self, pair: Pair) -> Option<usize> {
        let mut matched = 0;
        self.stack.clear();
        self.stack.push(pair);
        while let Some((a, b)) = self.stack.pop() {
            let mut roots = [a, b].map(|end| self.root(end) as usize);
            if roots[0] == roots[1] {
                continue;
            } else if self.sizes[roots[0]] + self.sizes[roots[1]] > self.most_copies {
                return None;
            }
            roots.sort_unstable_by_key(|&root| self.sizes[root]);
            self.parents[roots[0]] = roots[1] as u32;
            self.sizes[roots[1]] += self.sizes[roots[0]];
            self.unions.push(((a, b), roots[0] as u32));
            self.work += 1;

            let ([own, other], are_ends) =
                ([a, b].map(|end| self.ends[end as usize]), |&(a, b): &Pair| a.max(b) != NONE);
            self.stack.extend(own.companions.into_iter().zip(other.companions).filter(are_ends));
            let [own, other] = [own, other].map(|end| end.neighbours.map(|end| (end, self.root(end))));
            for (first, second) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let (known, rest) = ((own[first].1, other[second].1), (own[1 - first], other[1 - second]));
                if known.0 == known.1 && known.0 != NONE && rest.0.1 != rest.1.1 && are_ends(&(rest.0.0, rest.1.0)) {
                    self.stack.push((rest.0.0, rest.1.0));
                    matched += 1;
                    break;
                }
            }
        }
        Some(matched)
    }

    fn take_back(&mut self, kept: usize) {
        for (_, root) in self.unions.drain(kept..).rev() {
            let parent = std::mem::replace(&mut self.parents[root as usize], root);
            self.sizes[parent as usize] -= self.sizes[root as usize];
        }
    }

    /// No end has no root.
    fn root(&self, mut end: u32) -> u32 {
        while let Some(&parent) = self.parents.get(end as usize).filter(|&&parent| parent != end) {
            end = parent;
        }
        end
    }
}
