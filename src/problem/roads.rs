//! The arcs of a network, as a search for shortest paths wants them.

use super::dijkstra::Arcs;
use super::square::Square;
use super::weights::{Form, Weights};

/// The arcs that a search takes from a list at a time. It seldom needs all those of a hub.
const BATCH: usize = 8;

/// The arcs out of each node, or those into it.
#[derive(Debug)]
pub enum Roads {
    /// The lightest first.
    Lists { starts: Vec<u32>, arcs: Vec<(f64, u32)> },
    /// The cell of an arc lies at the sum of its ends, each times its stride.
    Matrix { cells: Square, size: usize, strides: [usize; 2] },
}

impl Roads {
    /// Those of a matrix or a graph.
    pub fn new(weights: &Weights, is_reversed: bool) -> Self {
        let size = weights.size;
        if let Form::Matrix(cells) = &weights.form {
            return Self::Matrix {
                cells: cells.clone(),
                size,
                strides: if is_reversed { [1, size] } else { [size, 1] },
            };
        }
        let for_each = |visit: &mut dyn FnMut((u32, u32), f64)| {
            for a in 0..size as u32 {
                weights.for_each_arc(a, |b, weight| visit(if is_reversed { (b, a) } else { (a, b) }, weight));
            }
        };
        let (mut starts, mut arcs) = (vec![0u32; size + 1], vec![(0.0, 0); weights.listed_arcs()]);
        for_each(&mut |(tail, _), _| starts[tail as usize] += 1);
        (1..=size).for_each(|node| starts[node] += starts[node - 1]);
        for_each(&mut |(tail, head), weight| {
            starts[tail as usize] -= 1;
            arcs[starts[tail as usize] as usize] = (weight, head);
        });
        for ends in starts.windows(2) {
            arcs[ends[0] as usize..ends[1] as usize].sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        Self::Lists { starts, arcs }
    }
}

impl Arcs for Roads {
    #[inline(always)]
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, f64)) {
        match *self {
            Self::Lists { ref starts, ref arcs } => {
                list(starts, arcs, node).iter().for_each(|&(weight, head)| visit(head, weight));
            }
            Self::Matrix { ref cells, size, strides } => {
                for head in (0..size).filter(|&head| head != node as usize) {
                    let weight = cells.get(node as usize * strides[0] + head * strides[1]);
                    if weight.is_finite() {
                        visit(head as u32, weight);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn for_each_in_batch(&self, node: u32, batch: u32, mut visit: impl FnMut(u32, f64)) -> Option<f64> {
        let Self::Lists { starts, arcs } = self else {
            self.for_each_arc(node, visit);
            return None;
        };
        let rest = &list(starts, arcs, node)[batch as usize * BATCH..];
        rest.iter().take(BATCH).for_each(|&(weight, head)| visit(head, weight));
        rest.get(BATCH).map(|&(weight, _)| weight)
    }
}

#[inline(always)]
fn list<'a>(starts: &[u32], arcs: &'a [(f64, u32)], node: u32) -> &'a [(f64, u32)] {
    &arcs[starts[node as usize] as usize..starts[node as usize + 1] as usize]
}
