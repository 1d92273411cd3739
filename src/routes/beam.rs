//! Beam search over the sets of stops that a route can start with (Libralesso, Bouhassoun, Cambazard and Jost 2020).
//!
//! A *label* is one way through a set to a last stop. It is dropped if another with the same set and last stop is no
//! longer and dominates it. While no layer overflows the beam, this is dynamic programming, and misses no route.

use rand::Rng;

use super::instance::Instance;
use super::order::has;
use super::rules::Rule;
use crate::control::{Budget, random_for};

/// The steps that are tried in the time of a round.
const STEPS_PER_ROUND: f64 = 1500.0;

#[derive(Clone, Copy)]
struct Label<P> {
    length: f64,
    prefix: P,
    last: u32,
    /// Its place in the trail. That of a candidate is its parent's.
    trail: u32,
    /// The index of its set in its layer. That of a candidate is its parent's.
    set: u32,
}

/// The sets of one size.
struct Layer<P> {
    /// For each set a hash, and as bits its stops and then the stops that may come next.
    hashes: Vec<u64>,
    bits: Vec<u64>,
    /// Set by set.
    labels: Vec<Label<P>>,
}

/// A search, and the trail of the labels that it has kept.
pub struct Beam<'a, R> {
    instance: &'a Instance,
    rule: &'a R,
    /// For each label, its parent and its last stop.
    trail: Vec<[u32; 2]>,
    keys: Vec<u64>,
    words: usize,
}

impl<'a, R: Rule> Beam<'a, R> {
    /// For the routes of `instance`.
    pub fn new(instance: &'a Instance, rule: &'a R) -> Self {
        let keys = random_for(0, 0).random_iter().take(instance.stops as usize).collect();
        Self { instance, rule, trail: Vec::new(), keys, words: (instance.stops as usize).div_ceil(64) }
    }

    /// Shows `found` the set, the length and the trail of routes that keep every rule, and says whether the shortest
    /// through each set was among them. Labels as long as `ceiling` are dropped. None if the budget runs out.
    pub fn search(
        &mut self,
        width: usize,
        ceiling: f64,
        mut found: impl FnMut(&[u64], f64, u32),
        budget: &mut Budget,
    ) -> Option<bool> {
        let Self { instance, rule, words, .. } = *self;
        let mut bits = vec![0; 2 * words];
        (0..instance.stops)
            .filter(|&stop| instance.order.beside(stop, false).is_empty())
            .for_each(|stop| flip(&mut bits[words..], stop));
        let root = Label { length: 0.0, prefix: rule.departure(), last: instance.stops, trail: 0, set: 0 };
        let (mut layer, mut is_exact) = (Layer { hashes: vec![0], bits, labels: vec![root] }, true);
        self.trail.splice(.., [[0; 2]]);
        for size in 1..=instance.stops {
            let (candidates, has_all) = self.expand(&layer, width, ceiling, budget)?;
            (layer, is_exact) = (self.gather(&layer, candidates), is_exact && has_all);
            for label in layer.labels.iter().filter(|_| size == instance.stops || !instance.is_one_tour()) {
                let weight = instance.weights.get(label.last, instance.stops);
                let (length, excess) =
                    (label.length + weight, rule.excess(label.prefix, label.last, instance.stops, rule.arrival()));
                if excess == 0.0 && weight < instance.missing && length <= instance.max_length {
                    found(&layer.bits[2 * words * label.set as usize..][..words], length, label.trail);
                }
            }
        }
        Some(is_exact)
    }

    /// The stops of the route with this trail.
    pub fn route(&self, trail: u32) -> Vec<u32> {
        let labels = std::iter::successors(Some(trail), |&label| Some(self.trail[label as usize][0]))
            .take_while(|&label| label > 0);
        let mut stops: Vec<u32> = labels.map(|label| self.trail[label as usize][1]).collect();
        stops.reverse();
        stops
    }

    /// The `width` shortest labels with one stop more, and whether those are all.
    fn expand(
        &self,
        layer: &Layer<R::Prefix>,
        width: usize,
        ceiling: f64,
        budget: &mut Budget,
    ) -> Option<(Vec<Label<R::Prefix>>, bool)> {
        let Self { instance, rule, words, .. } = *self;
        let (mut candidates, mut cutoff, mut steps) = (Vec::<Label<R::Prefix>>::new(), ceiling, 0);
        let trim = |candidates: &mut Vec<Label<R::Prefix>>, cutoff: &mut f64| {
            *cutoff = candidates.select_nth_unstable_by(width, |a, b| a.length.total_cmp(&b.length)).1.length;
            candidates.truncate(width);
        };
        for labels in layer.labels.chunk_by(|a, b| a.set == b.set) {
            let ready = &layer.bits[(2 * labels[0].set as usize + 1) * words..][..words];
            // The stop that is due first, and its deadline and the next.
            let mut due = (instance.stops, f64::INFINITY, f64::INFINITY);
            for stop in ones(ready).filter(|_| !R::IS_NONE && instance.is_one_tour()) {
                let deadline = rule.deadline(stop);
                due = if deadline < due.1 { (stop, deadline, due.1) } else { (due.0, due.1, due.2.min(deadline)) };
            }
            for stop in ones(ready) {
                let first = candidates.len();
                steps += labels.len();
                for label in labels {
                    let weight = instance.weights.get(label.last, stop);
                    if label.length + weight >= cutoff || weight >= instance.missing {
                        continue;
                    }
                    let new = Label {
                        length: label.length + weight,
                        prefix: rule.append(label.prefix, label.last, stop),
                        last: stop,
                        ..*label
                    };
                    let beats = |a: &Label<R::Prefix>, b: &Label<R::Prefix>| {
                        a.length <= b.length && rule.dominates(a.prefix, b.prefix)
                    };
                    let is_dead = rule.incurred(new.prefix) > 0.0
                        || rule.is_past(new.prefix, if stop == due.0 { due.2 } else { due.1 });
                    if !is_dead && !candidates[first..].iter().any(|old| beats(old, &new)) {
                        while let Some(beaten) = candidates[first..].iter().position(|old| beats(&new, old)) {
                            candidates.swap_remove(first + beaten);
                        }
                        candidates.push(new);
                    }
                }
                if candidates.len() / 2 > width {
                    trim(&mut candidates, &mut cutoff);
                }
            }
            if steps > 1 << 15 {
                budget.charge(std::mem::take(&mut steps) as f64 / STEPS_PER_ROUND);
                (!budget.is_spent()).then_some(())?;
            }
        }
        budget.charge((steps + 10 * candidates.len()) as f64 / STEPS_PER_ROUND);
        if candidates.len() > width {
            trim(&mut candidates, &mut cutoff);
        }
        (!budget.is_spent()).then_some((candidates, cutoff == ceiling))
    }

    /// The layer of these labels.
    fn gather(&mut self, parents: &Layer<R::Prefix>, candidates: Vec<Label<R::Prefix>>) -> Layer<R::Prefix> {
        let (order, words) = (&self.instance.order, self.words);
        let hashed = candidates
            .iter()
            .zip(0u32..)
            .map(|(label, index)| (parents.hashes[label.set as usize] ^ self.keys[label.last as usize], index));
        let mut hashed: Vec<(u64, u32)> = hashed.collect();
        hashed.sort_unstable_by_key(|&(hash, _)| hash);
        let mut layer = Layer { hashes: Vec::new(), bits: Vec::new(), labels: Vec::with_capacity(candidates.len()) };
        for (hash, index) in hashed {
            let (label, at) = (candidates[index as usize], layer.bits.len());
            layer.bits.extend_from_slice(&parents.bits[2 * words * label.set as usize..][..2 * words]);
            let (earlier, own) = layer.bits.split_at_mut(at);
            let (set, ready) = own.split_at_mut(words);
            flip(set, label.last);
            if layer.hashes.last() == Some(&hash) && earlier[at - 2 * words..][..words] == *set {
                layer.bits.truncate(at);
            } else {
                let freed = order
                    .beside(label.last, true)
                    .iter()
                    .filter(|&&next| order.beside(next, false).iter().all(|&before| has(set, before)));
                freed.chain([&label.last]).for_each(|&stop| flip(ready, stop));
                layer.hashes.push(hash);
            }
            layer.labels.push(Label { trail: self.trail.len() as u32, set: layer.hashes.len() as u32 - 1, ..label });
            self.trail.push([label.trail, label.last]);
        }
        layer
    }
}

#[inline(always)]
fn flip(set: &mut [u64], bit: u32) {
    set[bit as usize / 64] ^= 1 << (bit % 64);
}

#[inline(always)]
fn ones(set: &[u64]) -> impl Iterator<Item = u32> {
    let rests = |word: u64| {
        std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1))).take_while(|&rest| rest != 0)
    };
    (0..).zip(set).flat_map(move |(index, &word)| rests(word).map(move |rest| 64 * index + rest.trailing_zeros()))
}
