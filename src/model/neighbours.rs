//! For each city, the few others to which a short tour is likely to lead.
//!
//! Plain nearest neighbours keep a cluster or a row of drill holes to itself, so among points the
//! nearest city in each quadrant is always on the list.

use super::instance::{Instance, Shape, Source};
use super::kd_tree::KdTree;
use super::least::Least;
use super::nearest;
use crate::control::Interrupt;
use crate::control::lanes;
use crate::problem::NONE;

/// The length of a list. Longer lists find more joins and cost more time and memory.
pub const WIDTH: usize = 10;
const QUADRANTS: usize = 4;
/// About how many cities of a matrix's row are looked at for the nearest in each direction.
const SAMPLED_CITIES: u32 = 200;
/// The lists made between two looks at the clock.
const CHUNK: usize = 256;

/// A list for each city, the most promising first, without fixed or missing edges.
#[derive(Debug, Clone)]
pub struct Neighbours {
    /// Padded with the city itself.
    lists: Vec<[u32; WIDTH]>,
}

impl Neighbours {
    /// The lists of `instance`, unless interrupted.
    pub fn new(instance: &Instance, interrupt: Interrupt) -> Option<Self> {
        let Source::Points(shape) = *instance.source() else {
            let has_quadrants = !instance.is_directed() && instance.is_matrix() && instance.places_fit();
            let tree = has_quadrants.then(|| KdTree::new(instance, interrupt)).flatten();
            return Self::from_fn(instance.size(), interrupt, |city| match &tree {
                _ if instance.is_directed() || instance.hub() == Some(city) => lightest(instance, city),
                Some(tree) => {
                    let firsts = nearest::around::<QUADRANTS>(tree, instance, Shape::PLANE, city).take(QUADRANTS);
                    before_lightest(
                        firsts.filter(|&other| instance.is_ordinary(instance.weight(city, other))),
                        lightest(instance, city),
                    )
                }
                None => all_around(instance, city),
            });
        };
        let tree = KdTree::new(instance, interrupt)?;
        // A hub between two pinned ends is of no use to any other city.
        let hub =
            instance.hub().filter(|&hub| instance.fixed_edges().filter(|&(a, b)| a == hub || b == hub).count() < 2);
        Self::from_fn(instance.size(), interrupt, |city| match instance.hub() {
            Some(hub) if hub == city => [NONE; WIDTH],
            _ => {
                let others = hub.into_iter().chain(nearest::around::<WIDTH>(&tree, instance, shape, city));
                list_of(others.filter(|&other| !instance.is_fixed(city, other)))
            }
        })
    }

    /// Short lists of plain nearest neighbours, which are quicker to find and leave out the hub.
    pub fn nearest(instance: &Instance, interrupt: Interrupt) -> Option<Self> {
        if !matches!(instance.source(), Source::Points(_)) {
            return Self::from_fn(instance.size(), interrupt, |city| lightest(instance, city));
        }
        let tree = KdTree::new(instance, interrupt)?;
        Self::from_fn(instance.size(), interrupt, |city| {
            let is_hub = instance.hub() == Some(city);
            list_of((!is_hub).then(|| nearest::plain::<4>(&tree, instance, city)).into_iter().flatten())
        })
    }

    /// The lists that `list` makes and pads with `NONE`, unless interrupted.
    pub fn from_fn(size: usize, interrupt: Interrupt, list: impl Fn(u32) -> [u32; WIDTH] + Sync) -> Option<Self> {
        let mut lists = vec![[0; WIDTH]; size];
        let padded = |city: u32| list(city).map(|other| if other == NONE { city } else { other });
        let fill = |(chunk, lists): (usize, &mut [[u32; WIDTH]])| {
            (!interrupt.is_due())
                .then(|| lists.iter_mut().zip((chunk * CHUNK) as u32..).for_each(|(slot, city)| *slot = padded(city)))
        };
        lanes::map(lists.chunks_mut(CHUNK).enumerate(), fill).into_iter().collect::<Option<()>>()?;
        Some(Self { lists })
    }

    /// The number of cities.
    pub fn size(&self) -> usize {
        self.lists.len()
    }

    /// The neighbours of `city`.
    #[inline]
    pub fn of(&self, city: u32) -> impl Iterator<Item = u32> + Clone + '_ {
        self.lists[city as usize].iter().copied().take_while(move |&other| other != city)
    }

    /// The neighbours of `city`, followed by the city itself in any slots that are left.
    #[inline]
    pub fn padded(&self, city: u32) -> &[u32; WIDTH] {
        &self.lists[city as usize]
    }
}

/// The first of `cities`, as a padded list.
pub fn list_of(cities: impl Iterator<Item = u32>) -> [u32; WIDTH] {
    let mut list = [NONE; WIDTH];
    list.iter_mut().zip(cities).for_each(|(slot, city)| *slot = city);
    list
}

/// The heads of the lightest steps out of `city`, padded with `NONE`.
fn lightest(instance: &Instance, city: u32) -> [u32; WIDTH] {
    // Ties go to the cities numbered next, lest all lists name the same few.
    let mut least = Least([((i64::MAX, 0), NONE); WIDTH]);
    instance.for_each_step_within(city, |other, weight| {
        least.offer((weight, other.wrapping_sub(city)), other);
        least.0[WIDTH - 1].0.0
    });
    least.0.map(|(_, other)| other)
}

/// What quadrants are to points: the nearest city, then the nearest that is no closer to that one than to `city`, and so
/// on. The rest of the lightest follow.
fn all_around(instance: &Instance, city: u32) -> [u32; WIDTH] {
    let (near, size) = (lightest(instance, city), instance.size() as u32);
    // A city at the same spot shades none.
    let weighed = |other: u32| {
        let weight = (other < size && other != city).then(|| instance.weight(city, other))?;
        (weight > 0 && instance.is_ordinary(weight)).then_some((weight, other))
    };
    let is_unshaded =
        |(weight, other): (i64, u32), first: u32| (other != first) & (instance.weight(first, other) >= weight);
    // Cities with close numbers lie in the same direction, so a sample finds the far ones of a matrix.
    let (mut unshaded, mut step) = (Vec::with_capacity(4 * SAMPLED_CITIES as usize), 1);
    if let Source::Sparse(graph, _) = instance.source() {
        unshaded.extend(graph.neighbours(city).iter().copied().filter_map(weighed));
    } else {
        step = size.div_ceil(SAMPLED_CITIES);
        unshaded.extend(near.into_iter().chain((city % step..size).step_by(step as usize)).filter_map(weighed));
    }
    let mut firsts = [NONE; QUADRANTS];
    for index in 0..firsts.len() {
        let Some(&(weight, sampled)) = unshaded.iter().min() else { break };
        let is_better =
            |&found: &(i64, u32)| found.0 < weight && firsts[..index].iter().all(|&first| is_unshaded(found, first));
        let between = (sampled.saturating_sub(step - 1)..sampled + step).filter(|_| !near.contains(&sampled));
        firsts[index] = between.filter_map(weighed).filter(is_better).min().map_or(sampled, |(_, other)| other);
        let mut kept = 0;
        for other in 0..unshaded.len() {
            unshaded[kept] = unshaded[other];
            kept += usize::from(is_unshaded(unshaded[kept], firsts[index]));
        }
        unshaded.truncate(kept);
    }
    before_lightest(firsts.into_iter().filter(|&first| first != NONE), near)
}

/// The list of `firsts` and the rest of the `lightest`.
fn before_lightest(firsts: impl Iterator<Item = u32>, lightest: [u32; WIDTH]) -> [u32; WIDTH] {
    let firsts = list_of(firsts);
    let rest = lightest.into_iter().filter(|other| !firsts.contains(other));
    list_of(firsts.into_iter().filter(|&first| first != NONE).chain(rest))
}
