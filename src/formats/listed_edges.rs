//! Edges between the nodes that a header declares, as TSPLIB and DIMACS list them.

use crate::circuit::Edge;
use crate::error::{Error, Result};
use crate::problem::Problem;

/// Edges by the numbers of their nodes, which count from 1, or throughout from 0.
#[derive(Debug, Default)]
pub struct ListedEdges {
    pairs: Vec<Edge>,
    first_zero_line: Option<usize>,
}

impl ListedEdges {
    /// Adds the edge on `line`.
    pub fn push(&mut self, ends: [i64; 2], size: usize, line: usize) -> Result<()> {
        if let Some(node) = ends.into_iter().find(|node| !(0..=size as i64).contains(node)) {
            return Err(Error::at(line, format!("there is no node {node}: the nodes are 1 to {size}")));
        }
        if ends.contains(&0) {
            self.first_zero_line.get_or_insert(line);
        }
        self.pairs.push((ends[0] as u32, ends[1] as u32));
        Ok(())
    }

    /// The edges between indices, and the nodes' numbers if they count from 0.
    pub fn finish(mut self, size: usize) -> Result<(Vec<Edge>, Option<Vec<i64>>)> {
        check_declared_size(size, self.pairs.len())?;
        let Some(line) = self.first_zero_line else {
            self.pairs.iter_mut().for_each(|pair| *pair = (pair.0 - 1, pair.1 - 1));
            return Ok((self.pairs, None));
        };
        if self.pairs.iter().any(|&(a, b)| a.max(b) as usize == size) {
            return Err(Error::at(line, format!("there is no node 0: the nodes are 1 to {size}")));
        }
        Ok((self.pairs, Some((0..size as i64).collect())))
    }
}

/// Refuses a header that declares so many nodes without an edge that they would take memory on its word alone.
pub fn check_declared_size(size: usize, edges: usize) -> Result<()> {
    const MAX_UNTOUCHED: usize = 100_000;
    if size > 2 * edges + MAX_UNTOUCHED {
        return Err(Error::new(format!("the header declares {size} nodes, but there are only {edges} edges")));
    }
    Ok(())
}

/// The graph that a file in the format `source` lists. It has `weights` unless there are none.
pub fn graph(source: &str, size: usize, pairs: &[Edge], weights: &[f64], directed: bool) -> Result<Problem> {
    let problem = match weights {
        [] => Problem::of_graph(size, pairs, directed)?,
        _ => Problem::of_weighted_graph(size, pairs, weights, directed)?,
    };
    Ok(problem.read_as(format!("{source}, {} {}", pairs.len(), if directed { "arcs" } else { "edges" })))
}
