//! The order of the cities: along the Hilbert curve, so that those that are near on the map are near in memory.

use ordered_float::OrderedFloat;

use super::hilbert;
use crate::control::lanes;
use crate::problem::{Ends, Form, Problem};

/// Where distances are rounded, a second visit to a point can be a short cut. Among this many points or fewer, that
/// unit counts, and each keeps this many of its copies as cities.
const SHORT_CUTS: (usize, usize) = (100, 3);

/// The nodes in the order of their cities, and where each city's start. Nodes that are no points have `places`.
pub fn numbering(problem: &Problem, places: &[[f64; 2]], ends: Ends, merge_copies: bool) -> (Vec<u32>, Vec<u32>) {
    let size = problem.size() as u32;
    let Form::Points { formula, .. } = problem.weights.form else {
        return (along_curve(size, |node| &places[node as usize]), (0..=size).collect());
    };
    let point = |node: u32| problem.weights.point(node as usize);
    let nodes = along_curve(size, point);

    // A node with a fixed edge or a pinned end is a city of its own.
    let mut pinned = vec![false; problem.size()];
    let pins = [ends.first, ends.last].into_iter().flatten().filter(|_| ends.open);
    problem.rules.fixed.iter().flat_map(|&(a, b)| [a, b]).chain(pins).for_each(|node| pinned[node as usize] = true);
    let is_copy =
        |&a: &u32, &b: &u32| merge_copies && point(a) == point(b) && !pinned[a as usize] && !pinned[b as usize];
    let has_short_cuts = !formula.obeys_triangle_inequality() && nodes.chunk_by(is_copy).nth(SHORT_CUTS.0).is_none();
    let kept = if has_short_cuts { SHORT_CUTS.1 } else { 1 };
    let (mut starts, mut start) = (Vec::with_capacity(problem.size() + 1), 0);
    for copies in nodes.chunk_by(is_copy) {
        starts.extend((start..).take(kept.min(copies.len())));
        start += copies.len() as u32;
    }
    starts.push(size);
    (nodes, starts)
}

/// The nodes along the curve through the two widest axes. Copies of a point follow each other.
pub fn along_curve<'a>(size: u32, point: impl Fn(u32) -> &'a [f64] + Sync) -> Vec<u32> {
    let extent = |axis: usize| {
        let values = (0..size).map(|node| point(node)[axis]);
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        (high - low, low, axis)
    };
    let mut extents: Vec<(f64, f64, usize)> = (0..point(0).len()).map(extent).collect();
    extents.sort_by_key(|&(extent, ..)| OrderedFloat(-extent));
    let key = |node: u32| {
        let cell =
            |(_, low, axis): (f64, f64, usize)| ((point(node)[axis] - low) / extents[0].0 * f64::from(u32::MAX)) as u32;
        (hilbert::key(cell(extents[0]), cell(extents[1])), node)
    };
    let mut keyed: Vec<(u64, u32)> = lanes::sorted(size, key);
    for cell in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
        cell.sort_unstable_by(|a, b| {
            point(a.1).partial_cmp(point(b.1)).unwrap_or(std::cmp::Ordering::Equal).then(a.1.cmp(&b.1))
        });
    }
    keyed.into_iter().map(|(_, node)| node).collect()
}
