//! Adjacency lists: a node, perhaps a colon, and its neighbours in each row.

use rustc_hash::FxHashSet;

use super::counts::Counts;
use super::fit::{Fit, IMPOSSIBLE};
use super::header::is_lower_triangle;
use super::nodes::Nodes;
use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::grid::{Grid, Row};
use crate::problem::Problem;

/// They fit if each row has a node of its own, and names other nodes, each once.
pub fn fit(grid: &Grid, counts: Counts) -> Fit {
    let mut heads = FxHashSet::default();
    if grid.len() < 3 || is_lower_triangle(grid, 0) || !grid.rows(0).all(|row| heads.insert(names(row).next())) {
        return IMPOSSIBLE;
    }
    let mut strangers = FxHashSet::default();
    let is_list = |row: Row| {
        let mut seen = FxHashSet::default();
        // A writer may leave out the row of a node whose edges are all listed already.
        names(row).all(|name| {
            seen.insert(name)
                && (heads.contains(&Some(name))
                    || (strangers.insert(name.to_owned()), 4 * strangers.len() <= heads.len()).1)
        })
    };
    if !grid.rows(0).all(is_list) {
        return IMPOSSIBLE;
    }
    let (width, has_colon) = (grid.usual_width(), grid.row(0).cell(0).contains(':') || grid.row(0).cell(1) == ":");
    match grid.rows(0).any(|row| row.used() != grid.row(0).used()) {
        is_ragged if has_colon || (is_ragged && (strangers.is_empty() || width > 3)) => {
            Fit::Certain("its rows name each other")
        }
        false if width > 3 && width < grid.len() && strangers.is_empty() && counts.edges != Some(grid.len()) => {
            Fit::Certain("its rows name each other")
        }
        true if grid.rows(0).any(|row| row.used() > 3) => Fit::Plausible("its rows name each other"),
        _ => IMPOSSIBLE,
    }
}

/// If only some edges are listed from both ends, all are arcs.
pub fn read(grid: &Grid, counts: Counts, options: &ReadOptions) -> Result<Problem> {
    let mut doubts = Vec::new();
    // Each node also leads to itself, which keeps one without edges.
    let ends = grid.rows(0).flat_map(|row| names(row).flat_map(move |name| [names(row).next().unwrap_or(name), name]));
    let Nodes { size, mut pairs, numbers, labels } = Nodes::read(ends, counts, &mut doubts)?;
    pairs.retain(|(a, b)| a != b);
    let arcs: FxHashSet<_> = pairs.iter().copied().collect();
    let both_ways = pairs.iter().filter(|&&(a, b)| arcs.contains(&(b, a))).count();
    let directed = options.directed || (both_ways > 0 && both_ways < pairs.len());
    let mut problem = Problem::of_graph(size, &pairs, directed)?.with_numbers(numbers);
    let cause = "each edge is listed once and taken to lead both ways, which is wrong if they are arcs";
    doubts.extend((!directed && both_ways == 0).then(|| Error::new(cause).give("directed", "")));
    problem.origin.labels = labels;
    problem.origin.warn(doubts);
    Ok(problem.read_as(format!("adjacency lists of {}", if directed { "arcs" } else { "edges" })))
}

fn names(row: Row<'_>) -> impl Iterator<Item = &str> + Clone {
    row.cells().flat_map(|cell| cell.split([':', ','])).map(str::trim).filter(|name| !name.is_empty() && *name != "->")
}
