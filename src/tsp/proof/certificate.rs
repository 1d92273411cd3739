//! Lower bounds in exact arithmetic (Neumaier and Shcherbina 2004). Nothing here knows of the simplex.
//!
//! Take any multipliers for the degrees and the cuts. A tour's length is what it pays to those, which is at least the
//! sum of their right-hand sides, plus the reduced weights of its edges, which are at least all the negative ones.

use super::cut::{Cut, Side, surplus};
use super::ports::{Link, Port};
use crate::control::Interrupt;

/// The binary places of a multiplier, and of a reduced weight that is kept.
const PLACES: u32 = 24;
const KEPT_PLACES: u32 = 8;
/// With multipliers within this, only the sum over all edges can overflow.
const MAX_MULTIPLIER: i128 = 1 << (62 + PLACES);

/// A weight in fixed point.
pub type Fixed = i128;

/// About `value`.
pub fn fixed(value: f64) -> Fixed {
    ((value * f64::from(1 << PLACES)) as Fixed).clamp(-MAX_MULTIPLIER, MAX_MULTIPLIER)
}

/// Multipliers for the degree of each port, and for some cuts.
#[derive(Debug)]
pub struct Multipliers<'a> {
    pub ports: Vec<Fixed>,
    pub cuts: Vec<(&'a Cut, Side, Fixed)>,
}

/// A lower bound for the tours on some links that keep to the sides of the cuts.
#[derive(Debug)]
pub struct Certificate {
    bound: Fixed,
    /// Of each link, rounded towards 0.
    reduced: Vec<i64>,
}

impl Multipliers<'_> {
    /// The certificate for `links`, which ascend; none if interrupted.
    pub fn certify(&self, links: &[Link], interrupt: Interrupt) -> Option<Certificate> {
        let (mut reduced, mut forced, mut negative) = (Vec::with_capacity(links.len()), 0, 0i128);
        let paid = self.for_each_reduced(links, interrupt, |link, weight| {
            if link.is_fixed {
                forced += weight;
            } else {
                // A sum that has overflowed is still far below any length.
                negative = (negative + weight.min(0)).max(Fixed::MIN / 2);
            }
            let magnitude = (weight.abs() >> (PLACES - KEPT_PLACES)).min(i64::MAX.into()) as i64;
            reduced.push(if weight < 0 { -magnitude } else { magnitude });
        })?;
        Some(Certificate { bound: paid + forced + negative, reduced })
    }

    /// The reduced weights of `links`, to the last place that a float holds.
    pub fn residues(&self, links: &[Link], interrupt: Interrupt) -> Option<Vec<f64>> {
        let mut residues = Vec::new();
        self.for_each_reduced(links, interrupt, |_, weight| residues.push(weight as f64 / f64::from(1 << PLACES)))?;
        Some(residues)
    }

    /// Shows `visit` each link's reduced weight, and returns the least that a tour pays to the multipliers.
    fn for_each_reduced(
        &self,
        links: &[Link],
        interrupt: Interrupt,
        mut visit: impl FnMut(&Link, Fixed),
    ) -> Option<Fixed> {
        let size = self.ports.len();
        let mut paid = 2 * self.ports.iter().sum::<Fixed>();
        // Where a sweep over the ports enters or leaves each set.
        let (mut events, mut all) = (Vec::new(), Sums(vec![0; size + 2]));
        // For each port, the dominoes that hold it: their cut, their number, and whether their half does.
        let mut dominoes = vec![Vec::new(); size];
        for (index, &(cut, side, multiplier)) in self.cuts.iter().enumerate() {
            let (least, most) = side.range(cut);
            let Some(crossings) = (multiplier > 0).then_some(least).or(most) else { continue };
            paid += multiplier * Fixed::from(crossings);
            for (domino, (whole, half)) in cut.sets()[1..].iter().zip(cut.halves()).enumerate() {
                whole.ports().for_each(|port| dominoes[usize::from(port)].push((index, domino, half.contains(port))));
            }
            for set in cut.sets() {
                for &[start, end] in set.intervals() {
                    all.add([start, end], multiplier);
                    events.extend([(start, set, multiplier), (end, set, -multiplier)]);
                }
            }
        }
        events.sort_unstable_by_key(|&(port, ..)| std::cmp::Reverse(port));
        // An edge pays for the sets that hold either end, but not for those that hold both.
        let dues: Vec<Fixed> = (0..size).map(|port| self.ports[port] + all.at(port)).collect();
        let mut shared = Sums(vec![0; size + 2]);
        for from_one_port in links.chunk_by(|a, b| a.ends[0] == b.ends[0]) {
            if from_one_port.len() > 100 && interrupt.is_due() {
                return None;
            }
            while let Some((_, set, change)) = events.pop_if(|&mut (port, ..)| port <= from_one_port[0].ends[0]) {
                set.intervals().iter().for_each(|&interval| shared.add(interval, change));
            }
            for link in from_one_port {
                let [a, b] = [usize::from(link.ends[0]), usize::from(link.ends[1])];
                let due = dues[a] + dues[b] - 2 * shared.at(b) + self.surplus(link.ends, &dominoes[a]);
                visit(link, (Fixed::from(link.weight) << PLACES) - due);
            }
        }
        Some(paid)
    }

    /// What an edge pays for its surplus. `dominoes` are those that hold its first end.
    fn surplus(&self, [a, b]: [Port; 2], dominoes: &[(usize, usize, bool)]) -> Fixed {
        let of_cut = |own: &[(usize, usize, bool)]| {
            let (cut, _, multiplier) = self.cuts[own[0].0];
            let is_between = |&&(_, domino, is_in_half): &&(usize, usize, bool)| {
                cut.sets()[domino + 1].contains(b) && cut.halves()[domino].contains(b) != is_in_half
            };
            match own.iter().filter(is_between).count() as u32 {
                0 => 0,
                count => {
                    multiplier * Fixed::from(surplus(count, cut.sets()[0].contains(a) != cut.sets()[0].contains(b)))
                }
            }
        };
        dominoes.chunk_by(|one, other| one.0 == other.0).map(of_cut).sum()
    }
}

impl Certificate {
    /// No such tour is shorter.
    pub fn bound(&self) -> i64 {
        (-(-self.bound >> PLACES)).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// About the reduced weight of a link.
    pub fn reduced(&self, link: usize) -> f64 {
        self.reduced[link] as f64 / f64::from(1 << KEPT_PLACES)
    }

    /// Whether a link is on all such tours of at most `goal`, or on none, if either is so.
    pub fn verdict(&self, link: usize, goal: i64) -> Option<bool> {
        let rise = Fixed::from(self.reduced[link].abs()) << (PLACES - KEPT_PLACES);
        (self.bound + rise > Fixed::from(goal) << PLACES).then_some(self.reduced[link] < 0)
    }
}

/// A Fenwick tree, in which intervals are raised and single places read.
struct Sums(Vec<Fixed>);

impl Sums {
    fn add(&mut self, [start, end]: [u16; 2], amount: Fixed) {
        for (place, amount) in [(start, amount), (end, -amount)] {
            let mut node = usize::from(place) + 1;
            while node < self.0.len() {
                self.0[node] += amount;
                node += node & node.wrapping_neg();
            }
        }
    }

    #[inline]
    fn at(&self, place: usize) -> Fixed {
        let (mut node, mut sum) = (place + 1, 0);
        while node > 0 {
            sum += self.0[node];
            node &= node - 1;
        }
        sum
    }
}
