//! Inequalities that every tour obeys: it crosses the borders of some sets at least so often.
//!
//! A cut can only be made by the functions here, which check in integers that it is one.

use super::ports::Port;

/// The most sets in a cut: one machine word of them.
pub const MAX_SETS: usize = 64;
/// A domino takes two of them.
pub const MAX_DOMINOES: usize = (MAX_SETS - 1) / 2;

/// A set of ports, as the intervals `start..end` that it consists of.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(Vec<[Port; 2]>);

impl Set {
    /// The set of `ports`.
    pub fn new(ports: impl Iterator<Item = Port>) -> Self {
        let mut ports: Vec<Port> = ports.collect();
        ports.sort_unstable();
        ports.dedup();
        Self(ports.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[run.len() - 1] + 1]).collect())
    }

    /// Its intervals, ascending and apart.
    pub fn intervals(&self) -> &[[Port; 2]] {
        &self.0
    }

    /// Its ports.
    pub fn ports(&self) -> impl Iterator<Item = Port> + '_ {
        self.0.iter().flat_map(|&[start, end]| start..end)
    }

    /// Their number.
    pub fn size(&self) -> usize {
        self.0.iter().map(|&[start, end]| usize::from(end - start)).sum()
    }

    /// Whether it has `port`.
    pub fn contains(&self, port: Port) -> bool {
        self.0.iter().any(|&[start, end]| (start..end).contains(&port))
    }

    fn common(&self, other: &Self) -> usize {
        let overlap = |a: &[Port; 2], b: &[Port; 2]| usize::from(a[1].min(b[1]).saturating_sub(a[0].max(b[0])));
        self.0.iter().map(|a| other.0.iter().map(|b| overlap(a, b)).sum::<usize>()).sum()
    }

    /// Itself or the other ports, which have the same border, whichever are fewer.
    fn smaller_side(self, all: usize) -> Self {
        if (2 * self.size(), self.0.first().is_some_and(|first| first[0] == 0)) <= (all, false) {
            return self;
        }
        let borders: Vec<Port> = [0].into_iter().chain(self.0.into_flattened()).chain([all as Port]).collect();
        Self(borders.as_chunks().0.iter().copied().filter(|[start, end]| start < end).collect())
    }
}

/// The crossings of the borders of `sets`, and the [surplus] of any dominoes, sum to at least `least`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Cut {
    sets: Vec<Set>,
    /// In a domino-parity cut, one half of each set but the first.
    halves: Vec<Set>,
    least: i64,
}

impl Cut {
    /// A tour enters and leaves any set that is neither empty nor `all` ports.
    pub fn subtour(set: Set, all: usize) -> Option<Self> {
        (1..all).contains(&set.size()).then(|| Self { sets: vec![set.smaller_side(all)], halves: Vec::new(), least: 2 })
    }

    /// A star with one handle.
    pub fn comb(handle: Set, teeth: Vec<Set>, all: usize) -> Option<Self> {
        Self::star(vec![handle], teeth, all)
    }

    /// Handles that each hold the last, and an odd number of disjoint teeth, each partly in the first and not wholly in any.
    ///
    /// A tour that passes each tooth in one go crosses each handle's border within each tooth, and once more, since it
    /// crosses any border an even number of times. Each further piece of a tooth crosses that tooth's border twice more,
    /// and spares at most two crossings for each of some handles that part the tooth alike. So a tooth counts as often
    /// as there are such handles.
    pub fn star(handles: Vec<Set>, mut teeth: Vec<Set>, all: usize) -> Option<Self> {
        let is_apart = |index: usize| teeth[..index].iter().all(|other| other.common(&teeth[index]) == 0);
        let are_nested = handles.windows(2).all(|pair| pair[0].common(&pair[1]) == pair[0].size());
        (are_nested && teeth.len() % 2 == 1 && teeth.len() >= 3 && (0..teeth.len()).all(is_apart)).then_some(())?;
        let (mut least, mut counted) = (handles.len() * (teeth.len() + 1), Vec::new());
        teeth.sort_unstable();
        for tooth in teeth {
            let shares: Vec<usize> = handles.iter().map(|handle| tooth.common(handle)).collect();
            shares.iter().all(|share| (1..tooth.size()).contains(share)).then_some(())?;
            let multiple = shares.chunk_by(usize::eq).map(<[_]>::len).max()?;
            least += 2 * multiple;
            counted.extend(std::iter::repeat_n(tooth, multiple));
        }
        let sets: Vec<Set> = handles.into_iter().map(|handle| handle.smaller_side(all)).chain(counted).collect();
        (sets.len() <= MAX_SETS).then_some(Self { sets, halves: Vec::new(), least: least as i64 })
    }

    /// An odd number of dominoes, each a set and one half of it, which may overlap. A tour crosses each one's border and
    /// between its halves three times or more. With the edges that make up the handle's border, the sum is even.
    pub fn domino_parity(handle: Set, mut dominoes: Vec<[Set; 2]>, all: usize) -> Option<Self> {
        let is_domino = |[whole, half]: &[Set; 2]| {
            whole.size() < all && (1..whole.size()).contains(&half.size()) && whole.common(half) == half.size()
        };
        (dominoes.len() % 2 == 1 && dominoes.len() <= MAX_DOMINOES && dominoes.iter().all(is_domino)).then_some(())?;
        dominoes.sort_unstable();
        let (mut sets, halves): (Vec<Set>, Vec<Set>) = dominoes.into_iter().map(|[whole, half]| (whole, half)).unzip();
        // A comb has no surplus, and so is stronger.
        Self::comb(handle.clone(), sets.clone(), all).or_else(|| {
            sets.insert(0, handle.smaller_side(all));
            Some(Self { sets, least: 3 * halves.len() as i64 + 1, halves })
        })
    }

    /// One half of each of its sets after the handle, if it has dominoes.
    pub fn halves(&self) -> &[Set] {
        &self.halves
    }

    /// Its sets; any handles first.
    pub fn sets(&self) -> &[Set] {
        &self.sets
    }

    /// The fewest crossings.
    pub fn least(&self) -> i64 {
        self.least
    }
}

/// What an edge counts in a domino-parity cut beyond its crossings, if it runs between the halves of so many `dominoes`:
/// those, and one more if they and the handle's border are an odd number, in place of that border.
pub fn surplus(dominoes: u32, crosses_handle: bool) -> u32 {
    (dominoes + u32::from(crosses_handle)).next_multiple_of(2) - 2 * u32::from(crosses_handle)
}

/// Which tours a row of the linear program admits. Branching splits those of a subtour cut in two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    All,
    /// Those that cross the border twice, and those that cross it four times or more.
    Twice,
    More,
}

impl Side {
    /// The fewest crossings of `cut`, and the most if there is a limit.
    pub fn range(self, cut: &Cut) -> (i64, Option<i64>) {
        (cut.least + if self == Self::More { 2 } else { 0 }, (self == Self::Twice).then_some(cut.least))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use rand::Rng;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::control::Interrupt;
    use crate::tsp::proof::certificate::{Multipliers, fixed};
    use crate::tsp::proof::crossings::for_each_coefficient;
    use crate::tsp::proof::ports::Link;

    #[test]
    fn cuts_ask_for_as_many_crossings_as_the_theory_allows() {
        let least = |cut: Option<Cut>| cut.map(|cut| cut.least());
        assert_eq!([0, 3, 11].map(|size| least(Cut::subtour(Set::new(0..size), 11))), [None, Some(2), None]);
        let comb = |count: Port| {
            let teeth = (0..count).map(|tooth| Set::new(2 * tooth..2 * tooth + 2)).collect();
            least(Cut::comb(Set::new((0..10).step_by(2)), teeth, 11))
        };
        assert_eq!([1, 3, 4, 5].map(comb), [None, Some(10), None, Some(16)]);
        let dominoes = (0..3).map(|first| [first..first + 2, first..first + 1].map(Set::new)).collect();
        assert_eq!(least(Cut::domino_parity(Set::new(0..2), dominoes, 11)), Some(10));
    }

    #[test]
    fn no_tour_violates_what_passes_for_a_comb() {
        let (random, mut combs, mut tight) = (&mut crate::control::random_for(1, 0), 0, 0);
        for _ in 0..60_000 {
            let mut order: Vec<Port> = (0..9).collect();
            order.shuffle(random);
            // Teeth that are mostly apart, and any handle.
            let teeth =
                (0..random.random_range(2..5)).map(|tooth| &order[2 * tooth..][..2 + random.random_range(0..4) / 3]);
            let teeth = teeth.map(|tooth| Set::new(tooth.iter().copied())).collect();
            let Some(cut) = Cut::comb(Set::new((0..9).filter(|_| random.random())), teeth, 9) else { continue };
            combs += 1;
            for _ in 0..50 {
                order.swap(random.random_range(0..9), random.random_range(0..9));
                let crosses = |set: &Set, at: usize| {
                    set.ports().filter(|&port| port == order[at] || port == order[(at + 1) % 9]).count() == 1
                };
                let crossings =
                    cut.sets().iter().map(|set| (0..9).filter(|&at| crosses(set, at)).count()).sum::<usize>();
                assert!(crossings as i64 >= cut.least(), "{cut:?} {order:?}");
                tight += usize::from(crossings as i64 == cut.least());
            }
        }
        assert!(combs > 1000 && tight > 500, "{combs}, {tight}");
    }

    #[test]
    fn no_tour_violates_what_passes_for_a_star() {
        let (random, mut stars, mut tight) = (&mut crate::control::random_for(3, 0), 0, 0);
        for _ in 0..4000 {
            // Three teeth of three ports, and two other ports. Each port is in the handles from its level on, mostly.
            let handles = random.random_range(2..4);
            let level = |port: Port| if port.is_multiple_of(3) { 0 } else { random.random_range(0..=handles + 1) };
            let levels: Vec<u32> = (0..11).map(level).collect();
            let handle = |last: u32| {
                Set::new((0..11).filter(|&port| levels[usize::from(port)] <= last && random.random_ratio(49, 50)))
            };
            let teeth = [0..3, 3..6, 6..9].map(Set::new).into();
            let Some(cut) = Cut::star((0..handles).map(handle).collect(), teeth, 11) else { continue };
            stars += 1;
            // A descent, since a random tour is far from tight.
            let crossings = |order: &[Port]| {
                let of_set = |set: &Set| {
                    (0..11).filter(|&at| set.contains(order[at]) != set.contains(order[(at + 1) % 11])).count()
                };
                cut.sets().iter().map(of_set).sum::<usize>() as i64
            };
            let (mut order, mut least) = (Vec::from_iter(0..11), i64::MAX);
            for _ in 0..300 {
                let (mut other, start) = (order.clone(), random.random_range(0..10));
                other[start..random.random_range(start..11) + 1].reverse();
                if crossings(&other) <= least {
                    (least, order) = (crossings(&other), other);
                }
            }
            assert!(least >= cut.least(), "{cut:?} {order:?}");
            tight += usize::from(least == cut.least());
        }
        assert!(stars > 300 && tight > 50, "{stars}, {tight}");
    }

    /// Also holds the rows of the simplex and the certificate to the definition.
    #[test]
    fn no_tour_violates_what_passes_for_a_domino_parity_cut() {
        let (random, mut cuts, mut tight) = (&mut crate::control::random_for(2, 0), 0, 0);
        let edges: Vec<[Port; 2]> = (0..8).flat_map(|a| (a + 1..8).map(move |b| [a, b])).collect();
        let links: Vec<Link> = edges.iter().map(|&ends| Link { ends, is_fixed: false, weight: 0 }).collect();
        let never = AtomicBool::new(false);
        for _ in 0..30_000 {
            let mut order: Vec<Port> = (0..8).collect();
            let mut dominoes = Vec::new();
            for _ in 0..random.random_range(1..6) {
                order.shuffle(random);
                let (size, start) = (random.random_range(2..9), random.random_range(0..20) / 19);
                let half = &order[start..][..random.random_range(0..=size.min(7))];
                dominoes.push([&order[..size], half].map(|ports| Set::new(ports.iter().copied())));
            }
            let handle = Set::new((0..8).filter(|_| random.random()));
            let cut = Cut::domino_parity(handle.clone(), dominoes.clone(), 8);
            let Some(cut) = cut.filter(|cut| !cut.halves.is_empty()) else { continue };
            cuts += 1;
            let coefficient = |[a, b]: [Port; 2]| {
                let crosses = |set: &Set| set.contains(a) != set.contains(b);
                let out = dominoes.iter().filter(|[whole, _]| crosses(whole)).count();
                let between = dominoes.iter().filter(|[whole, half]| !crosses(whole) && crosses(half)).count();
                (out + between + (between + usize::from(crosses(&handle))) % 2) as f64
            };
            let mut row = vec![0.0; edges.len()];
            for_each_coefficient(&[&cut], &edges, 8, |_| false, |_, edge, value| row[edge] = value);
            let multipliers = Multipliers { ports: vec![0; 8], cuts: vec![(&cut, Side::All, fixed(1.0))] };
            let reduced = multipliers.residues(&links, Interrupt::new(None, [&never; 2])).unwrap();
            assert!((0..edges.len()).all(|at| [row[at], -reduced[at]] == [coefficient(edges[at]); 2]), "{cut:?}");
            for _ in 0..100 {
                order.swap(random.random_range(0..8), random.random_range(0..8));
                let sum: f64 = (0..8).map(|at| coefficient([order[at], order[(at + 1) % 8]])).sum();
                assert!(sum >= cut.least() as f64, "{cut:?} {order:?}");
                tight += usize::from(sum == cut.least() as f64);
            }
        }
        assert!(cuts > 1000 && tight > 500, "{cuts}, {tight}");
    }
}
