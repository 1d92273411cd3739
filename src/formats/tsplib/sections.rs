//! The data in a TSPLIB file's sections. Memory follows what is there, never what a header claims.

use super::scan::{Document, Section};
use crate::error::{Error, Result};
use crate::formats::listed_edges::ListedEdges;
use crate::formats::text::{quoted, whole};
use crate::problem::Problem;
use crate::problem::limits::check_point;
use crate::problem::metric::Formula;

/// Points in the order of their node numbers.
pub struct Points {
    pub coordinates: Vec<f64>,
    pub dimensions: usize,
    /// Absent if they count from 1.
    pub numbers: Option<Vec<i64>>,
}

/// A node number and its coordinates on each line. If `dimensions` is not known, the first line tells.
pub fn points(section: Section, dimensions: Option<usize>, formula: Formula) -> Result<Points> {
    let (_, first) = section.lines().next().ok_or_else(|| Error::at(section.line, "the section has no nodes"))?;
    let dimensions = dimensions.unwrap_or(first.split_ascii_whitespace().count().clamp(3, 4) - 1);
    let (mut coordinates, mut numbers) = (Vec::new(), Vec::new());
    for (line, text) in section.lines() {
        let mut words = text.split_ascii_whitespace();
        numbers.push(whole::<i64>(words.next().unwrap_or_default(), "a node number", line)?);
        let known = coordinates.len();
        for word in words {
            coordinates.push(whole(word, "a coordinate", line)?);
        }
        let point = &coordinates[known..];
        if point.len() != dimensions {
            return Err(Error::at(
                line,
                format!("expected {dimensions} coordinates after the node number, found {}", point.len()),
            ));
        }
        check_point(point, formula).map_err(|error| error.on_line(line))?;
    }
    if !numbers.is_sorted_by(|a, b| a < b) {
        let mut rows: Vec<usize> = (0..numbers.len()).collect();
        rows.sort_by_key(|&row| numbers[row]);
        if let Some(row) = rows.windows(2).filter(|pair| numbers[pair[0]] == numbers[pair[1]]).map(|pair| pair[1]).min()
        {
            let line = section.lines().nth(row).map_or(section.line, |(line, _)| line);
            return Err(Error::at(line, format!("node {} is listed twice", numbers[row])));
        }
        coordinates = rows.iter().flat_map(|&row| &coordinates[row * dimensions..][..dimensions]).copied().collect();
        numbers.sort_unstable();
    }
    let from_one = numbers[0] == 1 && numbers[numbers.len() - 1] == numbers.len() as i64;
    Ok(Points { coordinates, dimensions, numbers: (!from_one).then_some(numbers) })
}

/// The edges of EDGE_DATA_SECTION, as a list of edges or as adjacency lists.
pub fn edges(document: &Document, size: usize) -> Result<ListedEdges> {
    let section = document.required("EDGE_DATA_SECTION")?;
    let mut listed = ListedEdges::default();
    let has_lists = match document.word("EDGE_DATA_FORMAT") {
        Some((_, format)) if format == "ADJ_LIST" => true,
        Some((line, format)) if format != "EDGE_LIST" => {
            return Err(Error::at(
                line,
                format!("EDGE_DATA_FORMAT {} is neither EDGE_LIST nor ADJ_LIST", quoted(&format)),
            ));
        }
        _ => false,
    };
    if !has_lists {
        for_each_pair(section, |ends, line| listed.push(ends, size, line))?;
        return Ok(listed);
    }
    let mut tail = None;
    for (line, word) in section.words() {
        match (whole(word, "a node number", line)?, tail) {
            (-1, _) => tail = None,
            (node, None) if (0..=size as i64).contains(&node) => tail = Some((node, line)),
            (node, _) => listed.push([tail.map_or(node, |(tail, _)| tail), node], size, line)?,
        }
    }
    tail.map_or(Ok(listed), |(node, line)| {
        Err(Error::at(line, format!("the list of node {node} does not end with -1")))
    })
}

/// The edges of FIXED_EDGES_SECTION.
pub fn fixed_edges(section: Section, problem: &Problem) -> Result<Vec<(usize, usize)>> {
    let mut fixed = Vec::new();
    for_each_pair(section, |[a, b], line| {
        let node =
            |number: i64| problem.numbered(number).ok_or_else(|| Error::at(line, format!("there is no node {number}")));
        if a == b {
            return Err(Error::at(line, format!("a fixed edge leads from node {a} to itself")));
        }
        fixed.push((node(a)?, node(b)?));
        Ok(())
    })?;
    Ok(fixed)
}

/// Pairs of node numbers, up to a -1. A pair lies on one line, so that a stray number cannot shift the rest.
fn for_each_pair(section: Section, mut visit: impl FnMut([i64; 2], usize) -> Result<()>) -> Result<()> {
    let mut words = section.words();
    while let Some((line, word)) = words.next() {
        if word == "-1" {
            let more = words.find(|&(_, word)| word != "-1");
            return more.map_or(Ok(()), |(line, _)| Err(Error::at(line, "the list goes on after its closing -1")));
        }
        let first = whole(word, "a node number", line)?;
        let (_, second) = words
            .next()
            .filter(|&(other, _)| other == line)
            .ok_or_else(|| Error::at(line, "an edge needs two nodes"))?;
        visit([first, whole(second, "a node number", line)?], line)?;
    }
    Ok(())
}

/// LKH's `EDGE_LIST`, with a weight after each pair. None if the first line has no weight.
pub fn weighted_edges(document: &Document, size: usize) -> Result<Option<(ListedEdges, Vec<f64>)>> {
    let is_list = document.word("EDGE_DATA_FORMAT").is_none_or(|(_, format)| format == "EDGE_LIST");
    let lines = document.section("EDGE_DATA_SECTION").into_iter().flat_map(Section::lines);
    let mut lines = lines.map(|(line, text)| (line, Vec::from_iter(text.split_ascii_whitespace()))).peekable();
    if !lines.peek().is_some_and(|(_, words)| is_list && words.len() == 3 && words[2] != "-1") {
        return Ok(None);
    }
    let (mut listed, mut weights) = (ListedEdges::default(), Vec::new());
    while let Some((line, words)) = lines.next() {
        match words[..] {
            ["-1", ..] if lines.peek().is_none() => {}
            [a, b, weight] => {
                listed.push([whole(a, "a node number", line)?, whole(b, "a node number", line)?], size, line)?;
                weights.push(whole(weight, "a weight", line)?);
            }
            _ => return Err(Error::at(line, "expected two nodes and a weight")),
        }
    }
    Ok(Some((listed, weights)))
}
