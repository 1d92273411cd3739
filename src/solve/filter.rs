//! Graphs by the million, a line each.

use super::call::solve;
use super::options::{Method, Options};
use crate::error::Result;
use crate::formats::graph6::Line;
use crate::hcp::small::{MAX_VERTICES, Small};
use crate::problem::Problem;
use crate::problem::Status;

/// Whether the graph on a line of graph6, sparse6 or digraph6 has a Hamilton circuit or path: [`Status::Circuit`],
/// [`Status::None`] or [`Status::Unknown`]. That is what [`solve`] says, but most small graphs take under a microsecond.
///
/// ```
/// use hamtour::{Options, Status, decide_graph6};
/// let petersen = b"IheA@GUAo";
/// assert_eq!(decide_graph6(petersen, &Options::new())?, Status::None);
/// assert_eq!(decide_graph6(petersen, &Options::new().open(true))?, Status::Circuit);
/// # Ok::<(), hamtour::Error>(())
/// ```
pub fn decide_graph6(line: &[u8], options: &Options) -> Result<Status> {
    let line = Line::new(line)?;
    let is_plain = options.method == Method::Auto && options.first.or(options.last).is_none();
    let size = line.size + usize::from(options.open);
    if is_plain && line.size >= 3 && size <= MAX_VERTICES {
        let mut graph = Small::new(size, line.directed);
        line.for_each_pair(|a, b| graph.add(a, b));
        // A path is a circuit through one more vertex.
        for vertex in (0..line.size).filter(|_| options.open) {
            graph.add(vertex, line.size);
            graph.add(line.size, vertex);
        }
        if let Some(has_circuit) = graph.has_circuit() {
            return Ok(if has_circuit { Status::Circuit } else { Status::None });
        }
    }
    let pairs = line.pairs();
    if line.size == 0 || line.size > pairs.len() + 1 {
        return Ok(Status::None);
    }
    Ok(solve(&Problem::of_graph(line.size, &pairs, line.directed)?, options)?.status)
}
