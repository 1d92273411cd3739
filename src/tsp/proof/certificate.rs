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

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use rand::Rng;

    use super::*;
    use crate::tsp::proof::cut::Set;

    const SIZE: Port = 6;

    fn all_links(size: Port, mut link: impl FnMut([Port; 2]) -> Link) -> Vec<Link> {
        (0..size).flat_map(|a| (a + 1..size).map(move |b| [a, b])).map(&mut link).collect()
    }

    fn crosses(cut: &Cut, link: &Link) -> i64 {
        cut.sets().iter().filter(|set| set.contains(link.ends[0]) != set.contains(link.ends[1])).count() as i64
    }

    /// Every tour that goes on from `order`.
    fn tours(order: Vec<Port>) -> Vec<Vec<Port>> {
        let longer = (0..SIZE).filter(|port| !order.contains(port)).map(|port| [&order[..], &[port]].concat());
        if order.len() == usize::from(SIZE) { vec![order] } else { longer.flat_map(tours).collect() }
    }

    /// The multipliers are quarters, which floats and the kept places hold exactly.
    #[test]
    fn any_multipliers_give_the_bound_of_the_definition_and_no_tour_is_below_it() {
        let (random, never, orders) = (&mut crate::control::random_for(1, 0), AtomicBool::new(false), tours(vec![0]));
        let mut checked = 0;
        for _ in 0..600 {
            let links = all_links(SIZE, |ends| Link {
                ends,
                is_fixed: random.random_bool(0.1),
                weight: random.random_range(-5..30),
            });
            let subtour = |_| Cut::subtour(Set::new((0..SIZE).filter(|_| random.random())), SIZE.into());
            let mut cuts = Vec::from_iter((0..3).filter_map(subtour));
            cuts.extend(Cut::comb(
                Set::new([0, 2, 4].into_iter()),
                [0..2, 2..4, 4..6].map(Set::new).into(),
                SIZE.into(),
            ));
            let ports = Vec::from_iter((0..SIZE).map(|_| f64::from(random.random_range(-8..32)) / 4.0));
            let rows = Vec::from_iter(cuts.iter().map(|cut| {
                let side = [Side::All, Side::All, Side::Twice, Side::More][random.random_range(0..4)];
                (cut, side, f64::from(random.random_range(-6..12)) / 4.0)
            }));
            let multipliers = Multipliers {
                ports: ports.iter().copied().map(fixed).collect(),
                cuts: rows.iter().map(|&(cut, side, value)| (cut, side, fixed(value))).collect(),
            };
            let certificate = multipliers.certify(&links, Interrupt::new(None, [&never; 2])).unwrap();

            // A negative multiplier counts only for a row with an upper limit.
            let counted = || rows.iter().filter(|&&(_, side, value)| value > 0.0 || side == Side::Twice);
            let least = |cut: &Cut, side: Side| cut.least() + 2 * i64::from(side == Side::More);
            let mut bound = 2.0 * ports.iter().sum::<f64>();
            bound += counted().map(|&(cut, side, value)| value * least(cut, side) as f64).sum::<f64>();
            for (index, link) in links.iter().enumerate() {
                let due = counted().map(|&(cut, _, value)| value * crosses(cut, link) as f64).sum::<f64>();
                let reduced =
                    link.weight as f64 - due - link.ends.map(|port| ports[usize::from(port)]).iter().sum::<f64>();
                assert_eq!(certificate.reduced(index), reduced);
                bound += if link.is_fixed { reduced } else { reduced.min(0.0) };
            }
            assert_eq!(certificate.bound(), bound.ceil() as i64);
            for index in 0..links.len() {
                let (reduced, otherwise) = (certificate.reduced(index), bound + certificate.reduced(index).abs());
                assert_eq!(certificate.verdict(index, otherwise.ceil() as i64), None);
                assert_eq!(certificate.verdict(index, otherwise.ceil() as i64 - 1), Some(reduced < 0.0));
            }

            for order in &orders {
                let place = |port: Port| order.iter().position(|&own| own == port).unwrap();
                let is_on =
                    |link: &&Link| [1, order.len() - 1].contains(&place(link.ends[0]).abs_diff(place(link.ends[1])));
                let keeps = |&(cut, side, _): &(&Cut, Side, f64)| {
                    let crossings: i64 = links.iter().filter(is_on).map(|link| crosses(cut, link)).sum();
                    crossings >= least(cut, side) && (side != Side::Twice || crossings == cut.least())
                };
                if rows.iter().all(keeps) && links.iter().all(|link| !link.is_fixed || is_on(&link)) {
                    let length: i64 = links.iter().filter(is_on).map(|link| link.weight).sum();
                    assert!(certificate.bound() <= length);
                    for (index, link) in links.iter().enumerate().filter(|(_, link)| !link.is_fixed) {
                        assert_ne!(certificate.verdict(index, length), Some(!is_on(&link)));
                    }
                    checked += 1;
                }
            }
        }
        assert!(checked > 3000, "{checked}");
    }

    #[test]
    fn huge_multipliers_give_a_useless_bound_and_an_interrupt_none() {
        let links = all_links(200, |ends| Link { ends, is_fixed: false, weight: 1 });
        let bound = |multiplier: f64, is_due: bool| {
            let multipliers = Multipliers { ports: vec![fixed(multiplier); 200], cuts: Vec::new() };
            Some(multipliers.certify(&links, Interrupt::new(None, [&AtomicBool::new(is_due); 2]))?.bound())
        };
        assert_eq!([bound(0.5, false), bound(0.5, true)], [Some(200), None]);
        assert_eq!([bound(f64::MAX, false), bound(f64::MIN, false)], [Some(i64::MIN); 2]);
        assert_eq!([fixed(2f64.powi(62)), fixed(f64::NAN)], [1 << 86, 0]);
    }
}
