//! DIMACS graphs: `p [word] NODES EDGES`, then `e a b` for edges or `a a b` for arcs, perhaps with weights.

use super::ReadOptions;
use super::listed_edges::{ListedEdges, graph};
use super::text::{self, whole};
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::problem::limits::{check_size, check_weight};

/// The letters of lines that describe nodes or the generator: values, coordinates, dimensions, parameters.
const DESCRIPTORS: [&str; 4] = ["n", "v", "d", "x"];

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
        let mut letters = statements.map(|(_, letter, _)| letter);
        let has_edges = match letters.next() {
            Some(letter) if letter == "n" => {
                letters.find(|letter| letter != "n").is_some_and(|letter| is_link(&letter))
            }
            next => next.is_none_or(|letter| is_link(&letter)),
        };
        letter == "p" && has_counts && (!is_bare || has_edges)
    })
}

fn is_link(letter: &str) -> bool {
    letter == "e" || letter == "a"
}

/// Reads a graph. If the options say that it is directed, its `e` lines are arcs too.
pub fn read(text: &str, options: &ReadOptions) -> Result<Problem> {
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

    let mut body = Body::default();
    for (line, letter, words) in statements {
        body.push(line, &letter, words, size)?;
    }
    let mut doubts = body.doubts(text, header_line, declared)?;
    let Body { listed, mut weights, is_arc, .. } = body;
    let mut stand_ins = options.stand_ins();
    stand_ins.clear_list(&mut weights, size);
    doubts.append(&mut stand_ins.doubts);

    let (mut pairs, numbers) = listed.finish(size)?;
    let directed = options.directed || is_arc.contains(&true);
    for edge in (0..is_arc.len()).filter(|&edge| directed && !options.directed && !is_arc[edge]) {
        pairs.push((pairs[edge].1, pairs[edge].0));
        weights.extend(weights.get(edge).copied());
    }
    let mut problem = graph("DIMACS", size, &pairs, &weights, directed)?.with_numbers(numbers);
    problem.origin.warn(doubts);
    Ok(problem)
}

/// The lines below the header.
#[derive(Default)]
struct Body {
    listed: ListedEdges,
    weights: Vec<f64>,
    is_arc: Vec<bool>,
    first_descriptor_line: Option<usize>,
    /// Whether another digit at the end of the last edge would be valid too.
    could_go_on: bool,
}

impl Body {
    fn push(&mut self, line: usize, letter: &str, mut words: std::str::SplitWhitespace, size: usize) -> Result<()> {
        if DESCRIPTORS.contains(&letter) {
            self.first_descriptor_line.get_or_insert(line);
            return Ok(());
        }
        let (true, Some(a), Some(b), weight, None) =
            (is_link(letter), words.next(), words.next(), words.next(), words.next())
        else {
            let cause = "expected an edge `e NODE NODE` or an arc `a NODE NODE`, with at most a weight";
            return Err(Error::at(line, cause));
        };
        let ends = [whole(a, "a node number", line)?, whole(b, "a node number", line)?];
        self.listed.push(ends, size, line)?;
        if let Some(word) = weight {
            let weight: f64 = whole(word, "a weight", line)?;
            // A huge weight may be a stand-in, which only the whole list shows.
            self.weights.push(if weight > 0.0 {
                weight
            } else {
                check_weight(weight).map_err(|error| error.on_line(line))?
            });
        }
        self.is_arc.push(letter == "a");
        self.could_go_on = weight.is_some() || 10 * ends[1] <= size as i64;
        if !self.weights.is_empty() && self.weights.len() != self.is_arc.len() {
            return Err(Error::at(line, "some edges have a weight and some have none"));
        }
        Ok(())
    }

    /// What may be missing from the problem. What is surely missing is an error.
    fn doubts(&self, text: &str, header_line: usize, declared: usize) -> Result<Vec<Error>> {
        let (mut doubts, count) = (Vec::new(), self.is_arc.len());
        if count < declared {
            let has_arcs = self.is_arc.contains(&true);
            let kind = if has_arcs { "arcs" } else { "edges" };
            let shortfall = format!("{declared} {kind} are declared, but the file ends after {count}");
            if has_arcs || 2 * count != declared {
                return Err(Error::at(header_line, shortfall));
            }
            doubts.push(Error::at(header_line, shortfall + "; it is cut short, unless it counts each from both ends"));
        }
        if self.could_go_on && text.ends_with(|c: char| c.is_ascii_digit()) {
            doubts.push(Error::at(text.lines().count(), "the last line has no line end, so the file may be cut short"));
        }
        if let Some(line) = self.first_descriptor_line {
            doubts.push(Error::at(line, "the lines that describe nodes play no part in a tour, and are ignored"));
        }
        Ok(doubts)
    }
}
