//! Precedence: which stops come before which. Stops that it ties together are a *group*, on one route or on none.

use crate::circuit::splices::{OFF_ROUTE, Run, Splices};
use crate::problem::components::Components;
use crate::problem::graph::Graph;

/// The most stops for which implied precedence is worked out, with a bit for each pair.
const MAX_CLOSED_STOPS: usize = 4000;

/// The precedence among the stops.
#[derive(Debug)]
pub struct Order {
    /// The stops just before each stop, and those just after it.
    sides: [Graph; 2],
    /// For each stop, a bit for each that comes after it, and one for each that comes after another of those.
    later: Vec<[Vec<u64>; 2]>,
    /// All stops, group by group, with none before one that precedes it.
    members: Vec<u32>,
    /// Where each stop's group lies among those.
    groups: Vec<[u32; 2]>,
    /// Whether any group is more than a pair.
    pub has_chains: bool,
}

impl Order {
    /// `pairs` form no circle.
    pub fn new(stops: usize, pairs: &[(u32, u32)]) -> Self {
        let mut after = Graph::new(stops, pairs.iter().copied(), true);
        let (mut members, mut later) = (after.topological_order(), Vec::new());
        if !pairs.is_empty() && stops <= MAX_CLOSED_STOPS {
            later = vec![[(); 2].map(|()| vec![0u64; stops.div_ceil(64)]); stops];
            for &stop in members.iter().rev() {
                let [mut all, mut distant] = std::mem::take(&mut later[stop as usize]);
                for &next in after.neighbours(stop) {
                    distant.iter_mut().zip(&later[next as usize][0]).for_each(|(own, other)| *own |= other);
                    all[next as usize / 64] |= 1 << (next % 64);
                }
                all.iter_mut().zip(&distant).for_each(|(all, distant)| *all |= distant);
                later[stop as usize] = [all, distant];
            }
            let direct = after.arcs().filter(|&(a, b)| !has(&later[a as usize][1], b));
            after = Graph::new(stops, direct, true);
        }
        let mut components = Components::new(stops);
        pairs.iter().for_each(|&(a, b)| _ = components.unite(a, b));
        let leaders: Vec<u32> = (0..stops as u32).map(|stop| components.find(stop)).collect();
        members.sort_by_key(|&stop| leaders[stop as usize]);
        let (mut groups, mut first) = (vec![[0; 2]; stops], 0);
        for group in members.chunk_by(|&a, &b| leaders[a as usize] == leaders[b as usize]) {
            group.iter().for_each(|&stop| groups[stop as usize] = [first, first + group.len() as u32]);
            first += group.len() as u32;
        }
        let has_chains = groups.iter().any(|[first, end]| end - first > 2);
        Self { sides: [after.reversed(), after], later, members, groups, has_chains }
    }

    /// Whether any order is allowed.
    #[inline(always)]
    pub fn is_free(&self) -> bool {
        self.sides[1].arc_count() == 0
    }

    /// The stops that come just after `stop`, or else just before it.
    #[inline(always)]
    pub fn beside(&self, stop: u32, after: bool) -> &[u32] {
        self.sides[usize::from(after)].neighbours(stop)
    }

    /// The group of a stop, in an order that is allowed.
    #[inline(always)]
    pub fn group(&self, stop: u32) -> &[u32] {
        let [first, end] = self.groups[stop as usize];
        &self.members[first as usize..end as usize]
    }

    /// Whether no route can step from one site to the other.
    pub fn rules_out(&self, from: u32, to: u32) -> bool {
        match (self.later.get(from as usize), self.later.get(to as usize)) {
            (Some([_, distant]), Some([all, _])) => has(distant, to) || has(all, from),
            (Some(_), None) => !self.beside(from, true).is_empty(),
            (None, Some(_)) => !self.beside(to, false).is_empty(),
            (None, None) => false,
        }
    }

    /// The last stop on a route that must come before `stop` or, if `after`, the first that must come after it. The
    /// search goes through those on no route, and lists them in `seen`.
    pub fn nearest_bound(&self, splices: &Splices, stop: u32, after: bool, seen: &mut Seen) -> Option<u32> {
        seen.start(stop);
        let mut bound = None;
        while let Some(unplaced) = seen.open.pop() {
            for &other in self.beside(unplaced, after) {
                if splices.route(other) == OFF_ROUTE {
                    seen.add(other);
                } else if bound.is_none_or(|bound| (splices.ordinal(other) < splices.ordinal(bound)) == after) {
                    bound = Some(other);
                }
            }
        }
        bound
    }

    /// Whether a run may be turned round: none of its stops precedes another.
    pub fn allows_turn(&self, splices: &Splices, run: Run) -> bool {
        self.is_free() || splices.walk(run).all(|stop| !self.meets(splices, stop, false, splices.ordinal(run.first)))
    }

    /// Whether two runs that follow each other may change places. The shorter one decides.
    pub fn allows_swap(&self, splices: &Splices, left: Run, right: Run) -> bool {
        let (low, cut, high) = (splices.ordinal(left.first), splices.ordinal(left.last), splices.ordinal(right.last));
        let has_any = |stop: u32, after: bool, range: std::ops::RangeInclusive<u64>| {
            self.beside(stop, after).iter().any(|&other| range.contains(&splices.ordinal(other)))
        };
        let mut stops = splices.walk(left.turned()).zip(splices.walk(right));
        self.is_free() || stops.all(|(a, b)| !has_any(a, true, cut + 1..=high) && !has_any(b, false, low..=cut))
    }

    /// Whether a stop just before `stop` has at least this ordinal or, if `after`, one just after it has at most that.
    #[inline(always)]
    pub fn meets(&self, splices: &Splices, stop: u32, after: bool, ordinal: u64) -> bool {
        self.beside(stop, after)
            .iter()
            .map(|&other| splices.ordinal(other))
            .any(|own| if after { own <= ordinal } else { own >= ordinal })
    }
}

/// The stops that one search has seen.
#[derive(Debug, Clone, Default)]
pub struct Seen {
    stamps: Vec<u64>,
    stamp: u64,
    open: Vec<u32>,
}

impl Seen {
    /// For this many stops.
    pub fn new(stops: usize) -> Self {
        Self { stamps: vec![0; stops], ..Self::default() }
    }

    fn start(&mut self, stop: u32) {
        self.stamp += 1;
        self.add(stop);
    }

    fn add(&mut self, stop: u32) {
        if std::mem::replace(&mut self.stamps[stop as usize], self.stamp) != self.stamp {
            self.open.push(stop);
        }
    }
}

/// Whether a set has this bit.
#[inline(always)]
pub fn has(set: &[u64], bit: u32) -> bool {
    set[bit as usize / 64] >> (bit % 64) & 1 == 1
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::circuit::splices::Move;

    /// For each stop, whether a chain of these pairs leads to each other, by Warshall's algorithm.
    fn closure(size: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Vec<Vec<bool>> {
        let mut leads = vec![vec![false; size]; size];
        pairs.for_each(|(a, b)| leads[a as usize][b as usize] = true);
        for (via, a, b) in (0..size.pow(3)).map(|index| (index / size / size, index / size % size, index % size)) {
            leads[a][b] |= leads[a][via] && leads[via][b];
        }
        leads
    }

    #[test]
    fn every_answer_agrees_with_the_closure_of_the_pairs() {
        let mut verdicts = [0; 2];
        for case in 0..300 {
            let (random, size) = (&mut crate::control::random_for(case, 0), if case < 3 { 70 } else { 7 });
            let mut route = Vec::from_iter(0..size as u32);
            route.shuffle(random);
            let pair = |_| [(); 2].map(|()| random.random_range(0..size));
            let places = Vec::from_iter((0..size * (case as usize % 7) / 5).map(pair));
            let pairs =
                Vec::from_iter(places.iter().filter(|[a, b]| a != b).map(|&[a, b]| (route[a.min(b)], route[a.max(b)])));
            let (order, leads) = (Order::new(size, &pairs), closure(size, pairs.iter().copied()));
            let ties = closure(size, pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]));
            let precedes = |a: u32, b: u32| leads[a as usize][b as usize];
            let is_allowed =
                |list: &[u32]| (0..list.len()).all(|at| list[..at].iter().all(|&b| !precedes(list[at], b)));

            let (stops, depot) = (|| 0..size as u32, size as u32);
            assert_eq!(order.is_free(), pairs.is_empty());
            assert_eq!(order.has_chains, stops().any(|stop| order.group(stop).len() > 2));
            assert!(!order.rules_out(depot, depot));
            for a in stops() {
                assert!(is_allowed(order.group(a)));
                assert_eq!(order.rules_out(a, depot), stops().any(|b| precedes(a, b)));
                assert_eq!(order.rules_out(depot, a), stops().any(|b| precedes(b, a)));
                for b in stops() {
                    let has_between = stops().any(|via| precedes(a, via) && precedes(via, b));
                    assert_eq!(order.group(a).contains(&b), a == b || ties[a as usize][b as usize]);
                    assert_eq!(order.rules_out(a, b), precedes(b, a) || has_between);
                    assert_eq!(order.beside(a, true).contains(&b), precedes(a, b) && !has_between);
                }
            }

            let (mut splices, mut seen) = (Splices::new(depot, 1), Seen::new(size));
            let mut placed = vec![false; size];
            for (index, &stop) in route.iter().enumerate().filter(|_| random.random()).chain(route.iter().enumerate()) {
                if !std::mem::replace(&mut placed[index], true) {
                    let served = || (0..size).filter(|&at| placed[at]).map(|at| route[at]);
                    let bounds =
                        [served().rfind(|&other| precedes(other, stop)), served().find(|&other| precedes(stop, other))];
                    assert_eq!(
                        [false, true].map(|after| order.nearest_bound(&splices, stop, after, &mut seen)),
                        bounds
                    );
                    let after = (0..index).rfind(|&at| placed[at]).map_or(depot, |at| route[at]);
                    splices.apply(Move::Insert { after, stop });
                }
            }
            for _ in 0..10 {
                let mut cuts = rand::seq::index::sample(random, size + 1, 3).into_vec();
                cuts.sort_unstable();
                let [left, right] = [0, 1].map(|run| &route[cuts[run]..cuts[run + 1]]);
                let run = |stops: &[u32]| Run::new(stops[0], stops[stops.len() - 1]);
                let may_swap = is_allowed(&[right, left].concat());
                assert_eq!(order.allows_swap(&splices, run(left), run(right)), may_swap, "case {case}");
                assert_eq!(
                    order.allows_turn(&splices, run(left)),
                    is_allowed(&Vec::from_iter(left.iter().rev().copied()))
                );
                assert_eq!(
                    order.meets(&splices, left[0], true, splices.ordinal(left[left.len() - 1])),
                    left.iter().any(|&other| precedes(left[0], other))
                );
                verdicts[usize::from(may_swap)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
    }
}
