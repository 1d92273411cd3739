//! DIMACS graphs: `p [word] NODES EDGES`, then `e a b` for edges or `a a b` for arcs, perhaps with weights.

use super::listed_edges::ListedEdges;
use super::text::{self, quoted, whole};
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::problem::build::{check_size, check_weight};

/// The lines that are no comments, as their letter and their other words.
fn statements(text: &str) -> impl Iterator<Item = (usize, String, std::str::SplitWhitespace<'_>)> {
    text::lines(text).filter(|(_, line)| !line.starts_with(['c', 'C', '#', '%'])).map(|(number, line)| {
        let mut words = line.split_whitespace();
        (number, words.next().unwrap_or_default().to_ascii_lowercase(), words)
    })
}

/// Whether a `p` line with two counts comes first, and no table's row (`p 3 4`, `q 5 6`) after it.
pub fn is_dimacs(text: &str) -> bool {
    let mut statements = statements(text);
    statements.next().is_some_and(|(_, letter, words)| {
        let is_bare = words.clone().count() == 2;
        let has_counts = words.rev().take(2).filter(|word| word.parse::<u64>().is_ok()).count() == 2;
        letter == "p"
            && has_counts
            && (!is_bare || statements.next().is_none_or(|(_, letter, _)| letter == "e" || letter == "a"))
    })
}

/// Reads a graph. With `directed`, its `e` lines are arcs too.
pub fn parse(text: &str, directed: bool) -> Result<Problem> {
    let mut statements = statements(text);
    let (header_line, letter, words) =
        statements.next().ok_or_else(|| Error::new("there is no line `p edge NODES EDGES`"))?;
    let counts: Vec<&str> = words.skip_while(|word| word.starts_with(char::is_alphabetic)).collect();
    let ("p", [size, declared]) = (letter.as_str(), &counts[..]) else {
        return Err(Error::at(header_line, "expected `p edge NODES EDGES`"));
    };
    let size: usize = whole(size, "the number of nodes", header_line)?;
    let declared: usize = whole(declared, "the number of edges", header_line)?;
    check_size(size).map_err(|error| error.on_line(header_line))?;

    let (mut listed, mut weights, mut is_arc) = (ListedEdges::default(), Vec::new(), Vec::new());
    for (line, letter, mut words) in statements {
        let ("e" | "a", Some(a), Some(b), weight, None) =
            (letter.as_str(), words.next(), words.next(), words.next(), words.next())
        else {
            return Err(Error::at(
                line,
                "expected an edge `e NODE NODE` or an arc `a NODE NODE`, with at most a weight",
            ));
        };
        listed.push([whole(a, "a node number", line)?, whole(b, "a node number", line)?], size, line)?;
        if let Some(word) = weight {
            let weight = word.parse().map_err(|_| Error::new(format!("expected a weight, found {}", quoted(word))));
            weights.push(weight.and_then(check_weight).map_err(|error| error.on_line(line))?);
        }
        is_arc.push(directed || letter == "a");
        if !weights.is_empty() && weights.len() != is_arc.len() {
            return Err(Error::at(line, "some edges have a weight and some have none"));
        }
    }
    let count = is_arc.len();
    // Some writers count each edge from both ends.
    if count < declared && 2 * count != declared {
        return Err(Error::at(header_line, format!("{declared} edges are declared, but the file ends after {count}")));
    }
    let (mut pairs, numbers) = listed.finish(size)?;
    let directed = is_arc.contains(&true);
    for edge in (0..count).filter(|&edge| directed && !is_arc[edge]) {
        pairs.push((pairs[edge].1, pairs[edge].0));
        weights.extend(weights.get(edge).copied());
    }
    let problem = match weights[..] {
        [] => Problem::of_graph(size, &pairs, directed)?,
        _ => Problem::of_weighted_graph(size, &pairs, &weights, directed)?,
    };
    let reading = format!("DIMACS, {count} {}", if directed { "arcs" } else { "edges" });
    Ok(Problem { numbers, reading, ..problem })
}
