//! Trying every passage that is still open, one step ahead (Li and Anbulagan 1997). One that leads to a contradiction is
//! ruled out, and the others tell where a choice settles most.
//!
//! Each trial is one bit of two words, so that a whole batch is propagated at once and without a branch. They know nothing of
//! short cycles, nor of a node unless each of its passages has ends of its own with two doors at most.

use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;

use crate::circuit::Edge;
use crate::hcp::reduce::gadgets::Gadgets;

/// The trials of a batch.
const TRIALS: usize = 128;
/// The passes over the nodes. Later ones find little.
const PASSES: usize = 8;
/// The binary digits of a count of passages. One that overflows only makes for a worse choice.
const DIGITS: usize = 10;
/// The search below a choice is taken to shrink by this power of e for each passage that the choice rules out.
const SHRINKAGE: f32 = 0.025;
/// The rounds that a batch takes for each passage.
const PASSAGE_ROUNDS: f64 = 0.006;

/// Some turns of a node.
pub type TurnSet = (usize, u64);

/// A passage and its copies, and the edges at either end of it. Edge 0 stands for none.
#[derive(Debug)]
pub struct Passage {
    pub copies: Vec<TurnSet>,
    edges: [u32; 4],
}

/// The passages of one node for each class of copies.
#[derive(Debug)]
pub struct Passages {
    pub nodes: Vec<Vec<Passage>>,
    /// For each edge, the turns that use it or a copy of it.
    edges: Vec<Vec<TurnSet>>,
}

/// A bit for each trial.
type Bits = wide::u64x2;

/// The trials in which an edge may be used, and those in which it must.
#[derive(Debug, Clone, Copy, Default)]
struct Use {
    may: Bits,
    must: Bits,
}

/// A passage that is still open.
#[derive(Debug, Clone, Copy)]
struct Open {
    node: u32,
    passage: u32,
    edges: [u32; 4],
    may: Bits,
    must: Bits,
}

/// What the trials have shown.
#[derive(Debug, Default)]
pub struct Outlook {
    /// The node and the number of each passage that fails.
    pub failed: Vec<(usize, usize)>,
    /// The same for the passages to choose from, if any node has several left, with the size of the search below each.
    pub choice: Vec<((usize, usize), f32)>,
    pub rounds: f64,
}

impl Passages {
    /// Those of `gadgets`, in which the vertices of one `class` are copies.
    pub fn new(gadgets: &Gadgets, class: impl Fn(u32) -> u32) -> Self {
        let (mut numbers, mut edges) = (FxHashMap::<Edge, u32>::default(), vec![Vec::new()]);
        let (mut places, mut nodes) = (FxHashMap::<Vec<[u32; 4]>, usize>::default(), Vec::<Vec<Passage>>::new());
        for node in 0..gadgets.size() {
            let turns: Vec<[Edge; 2]> = gadgets.turns(node as u32).map(|turn| turn.doors).collect();
            let having = |has: &dyn Fn(&[Edge; 2]) -> bool| {
                (node, turns.iter().zip(0..).filter(|(turn, _)| has(turn)).fold(0, |all, (_, bit)| all | 1u64 << bit))
            };
            let mut doors = FxHashMap::<u32, Vec<u32>>::default();
            for door @ (a, b) in gadgets.doors_of(node as u32) {
                let edge =
                    *numbers.entry((class(a).min(class(b)), class(a).max(class(b)))).or_insert(edges.len() as u32);
                edges.resize(edges.len().max(edge as usize + 1), Vec::new());
                edges[edge as usize].push(having(&|turn| turn.contains(&door)));
                doors.entry(a).or_default().push(edge);
            }
            let mut ends: Vec<[u32; 2]> = turns.iter().map(|turn| turn.map(|door| door.0)).collect();
            ends.dedup();
            let passage = |own: &[u32; 2]| {
                let mut sides = [[0; 2]; 2];
                for (side, end) in sides.iter_mut().zip(own) {
                    let is_its_own = ends.as_flattened().iter().filter(|&other| other == end).count() == 1;
                    side.get_mut(..doors[end].len()).filter(|_| is_its_own)?.copy_from_slice(&doors[end]);
                    side.sort_unstable();
                }
                sides.sort_unstable();
                let ([[a, b], [c, d]], turns) = (sides, having(&|turn| turn.map(|door| door.0) == *own));
                Some(Passage { copies: vec![turns], edges: [a, b, c, d] })
            };
            let Some(mut own) = ends.iter().map(passage).collect::<Option<Vec<_>>>() else { continue };
            own.sort_by_key(|passage| passage.edges);
            let place = *places.entry(own.iter().map(|passage| passage.edges).collect()).or_insert(nodes.len());
            match nodes.get_mut(place) {
                Some(first) => first.iter_mut().zip(own).for_each(|(first, copy)| first.copies.extend(copy.copies)),
                None => nodes.push(own),
            }
        }
        Self { nodes, edges }
    }

    /// Tries each passage that has some of the turns that are `left` to its node.
    pub fn look_ahead(&self, left: impl Fn(usize) -> u64) -> Outlook {
        let is_open = |&(node, turns): &TurnSet| left(node) & turns != 0;
        let (mut start, mut numbers) = (vec![Use::default()], vec![0; self.edges.len()]);
        for (edge, users) in self.edges.iter().enumerate().skip(1).filter(|(_, users)| users.iter().all(is_open)) {
            let must = users.iter().any(|&(node, turns)| left(node) & !turns == 0);
            numbers[edge] = start.len() as u32;
            start.push(Use { may: !Bits::default(), must: if must { !Bits::default() } else { Bits::default() } });
        }
        let (mut open, mut tried) = (Vec::new(), Vec::new());
        for (node, passages) in (0..).zip(&self.nodes) {
            let (first, own) = (open.len(), (0..).zip(passages).filter(|(_, own)| own.copies.iter().all(is_open)));
            let renumbered = |own: &Passage| own.edges.map(|edge| numbers[edge as usize]);
            open.extend(own.map(|(passage, own)| Open {
                node,
                passage,
                edges: renumbered(own),
                may: Bits::default(),
                must: Bits::default(),
            }));
            match open[first..] {
                [only] if only.edges.iter().all(|&edge| start[edge as usize].may == start[edge as usize].must) => {
                    open.truncate(first)
                }
                [_] => {}
                _ => tried.extend(first..open.len()),
            }
        }

        let (mut outlook, mut uses, mut sizes) = (Outlook::default(), Vec::new(), Vec::new());
        for batch in tried.chunks(TRIALS) {
            uses.clone_from(&start);
            let failed = try_each(batch, &mut open, &mut uses);
            outlook.rounds += PASSAGE_ROUNDS * open.len() as f64;
            let mut digits = [Bits::default(); DIGITS];
            for mut carry in open.iter().map(|passage| !passage.may) {
                digits.iter_mut().for_each(|digit| (*digit, carry) = (*digit ^ carry, *digit & carry));
            }
            for (trial, &Open { node, passage, .. }) in batch.iter().map(|&index| &open[index]).enumerate() {
                let passage = (node as usize, passage as usize);
                if has(failed, trial) {
                    outlook.failed.push(passage);
                } else {
                    let ruled_out =
                        digits.iter().rev().fold(0, |count, digit| 2 * count + u16::from(has(*digit, trial)));
                    sizes.push((passage, (-SHRINKAGE * f32::from(ruled_out)).exp()));
                }
            }
        }
        let choices = sizes.chunk_by(|((a, _), _), ((b, _), _)| a == b);
        let least = choices.min_by_key(|choice| OrderedFloat(choice.iter().map(|&(_, size)| size).sum::<f32>()));
        Outlook { choice: least.unwrap_or_default().to_vec(), ..outlook }
    }
}

/// Takes one of the `open` passages in each trial, and propagates. Returns the trials that fail.
fn try_each(batch: &[usize], open: &mut [Open], uses: &mut [Use]) -> Bits {
    open.iter_mut().for_each(|passage| passage.may = Bits::default());
    for (trial, &index) in batch.iter().enumerate() {
        open[index].may = Bits::from(std::array::from_fn(|word| u64::from(word == trial / 64) << (trial % 64)));
    }
    for passages in open.chunk_by_mut(|a, b| a.node == b.node) {
        let own = passages.iter().fold(Bits::default(), |own, passage| own | passage.may);
        passages.iter_mut().for_each(|passage| passage.may |= !own);
    }
    let mut failed = Bits::default();
    let mut nodes: Vec<&mut [Open]> = open.chunk_by_mut(|a, b| a.node == b.node).collect();
    for _ in 0..PASSES {
        for passages in &mut nodes {
            failed |= propagate(passages, uses);
        }
    }
    failed
}

/// Draws the conclusions at one node, and returns the trials that leave it no passage.
#[inline]
fn propagate(passages: &mut [Open], uses: &mut [Use]) -> Bits {
    let (mut demanded, mut twice) = (Bits::default(), Bits::default());
    for passage in passages.iter_mut() {
        let [a, b, c, d] = passage.edges;
        let (a, b, c, d) = (&uses[a as usize], &uses[b as usize], &uses[c as usize], &uses[d as usize]);
        passage.may &= (a.may | b.may) & (c.may | d.may);
        passage.must = a.must | b.must | c.must | d.must;
        (demanded, twice) = (demanded | passage.must, twice | demanded & passage.must);
    }
    let (mut any, mut several) = (Bits::default(), Bits::default());
    for passage in passages.iter_mut() {
        passage.may &= passage.must | !demanded;
        (any, several) = (any | passage.may, several | any & passage.may);
    }
    for &Open { edges: [a, b, c, d], may, .. } in passages.iter() {
        let sure = may & !several;
        for (first, second) in [(a as usize, b as usize), (c as usize, d as usize)] {
            let narrowed =
                |own: Use, other: Use| Use { may: own.may & may & !other.must, must: own.must | sure & !other.may };
            (uses[first], uses[second]) = (narrowed(uses[first], uses[second]), narrowed(uses[second], uses[first]));
        }
    }
    twice | !any
}

fn has(bits: Bits, trial: usize) -> bool {
    bits.to_array()[trial / 64] >> (trial % 64) & 1 == 1
}
