//! Tours that are bare sequences of nodes, as other solvers write them.

use rustc_hash::FxHashMap;

use super::strangers::Strangers;
use crate::error::{Error, Result};
use crate::formats::names::Names;
use crate::formats::text::{self, whole};
use crate::formats::tsplib::Document;
use crate::problem::Problem;

/// A line, and the node that it gives.
pub type Entry = (usize, i64);

/// A TSPLIB tour file.
pub fn tsplib(text: &str, problem: &Problem) -> Result<Vec<usize>> {
    let document = Document::scan(text)?;
    let mut entries = numbers(document.required("TOUR_SECTION")?.words())?;
    let end = entries.iter().position(|&(_, node)| node == -1).unwrap_or(entries.len());
    if let Some(&(line, _)) = entries[end..].iter().find(|&&(_, node)| node != -1) {
        return Err(Error::at(line, "the file holds more than one tour"));
    }
    entries.truncate(end);
    by_number(&without_depot_copies(entries, problem), problem)
}

/// LKH starts each further route at a copy of the depot, and numbers those on from the last node.
fn without_depot_copies(mut entries: Vec<Entry>, problem: &Problem) -> Vec<Entry> {
    let size = problem.size() as i64;
    let mut copies: Vec<i64> =
        entries.iter().map(|entry| entry.1).filter(|&node| problem.numbered(node).is_none()).collect();
    copies.sort_unstable();
    let has_all = entries.len() - copies.len() == problem.size();
    if problem.rules.vehicles() > 1 && has_all && copies.iter().copied().eq(size + 1..=size + copies.len() as i64) {
        let depot = problem.number(problem.rules.depot());
        let start = entries.iter().position(|entry| entry.1 == depot).filter(|_| !copies.is_empty());
        entries.rotate_left(start.unwrap_or(0));
        entries.iter_mut().filter(|entry| problem.numbered(entry.1).is_none()).for_each(|entry| entry.1 = depot);
    }
    entries
}

/// Whether a text is CVRPLIB's solution: a line starts as `Route #1:` does, or there is only the cost of no route.
pub fn is_cvrplib(text: &str, problem: &Problem) -> bool {
    route_lines(text).take(3).any(|(_, line)| stops_in(line).is_some())
        || (problem.has_rules() && text.starts_with("Cost "))
}

/// Stops count from 0. Lines such as the cost are passed over.
pub fn cvrplib(text: &str, problem: &Problem) -> Result<Vec<usize>> {
    let route = |(line, text): (usize, &str)| {
        let stops =
            stops_in(text).ok_or_else(|| Error::at(line, "expected `Route`, its number, a colon and its stops"))?;
        by_position(&numbers(stops.split_whitespace().map(|word| (line, word)))?, problem, 0)
    };
    let routes = route_lines(text).map(route).collect::<Result<Vec<_>>>()?;
    Ok(problem.tour_of(&routes))
}

/// What follows the word `Route` on each line that starts with it.
fn route_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text::lines(text).filter_map(|(number, line)| {
        let (word, rest) = line.split_at_checked("route".len())?;
        (word.eq_ignore_ascii_case("route") && !rest.starts_with(char::is_alphabetic)).then_some((number, rest))
    })
}

fn stops_in(rest: &str) -> Option<&str> {
    let (number, stops) = rest.split_once(':')?;
    number.trim().trim_start_matches('#').trim().parse::<usize>().is_ok().then_some(stops)
}

/// Concorde's .sol, linkern's list of edges, or bare numbers or names.
pub fn list(text: &str, problem: &Problem, strangers: &mut Strangers) -> Result<Vec<usize>> {
    let lines = text::lines(text).filter(|(_, line)| !line.starts_with('#'));
    let words = lines.clone().flat_map(|(number, line)| {
        line.split(|c: char| c.is_whitespace() || ",;[]".contains(c))
            .filter(|word| !word.is_empty())
            .map(move |word| (number, word))
    });
    let mut entries = match numbers(words) {
        Ok(entries) => entries,
        Err(error) => return by_name(text, problem, strangers).unwrap_or(Err(error)),
    };
    let size = problem.size() as i64;
    match entries[..] {
        // "n n", then "from to weight" on each line, counted from 0.
        [(line, nodes), (same_line, edges), ref rest @ ..]
            if line == same_line && nodes == size && edges == size && size > 1 =>
        {
            if let Some(edge) = rest.chunks(3).find(|edge| edge.len() < 3 || edge[0].0 != edge[2].0) {
                return Err(Error::at(edge[0].0, "expected two nodes and a weight"));
            }
            if let Some((edge, _)) =
                rest.chunks(3).zip(rest.chunks(3).cycle().skip(1)).find(|(edge, next)| edge[1].1 != next[0].1)
            {
                return Err(Error::at(edge[0].0, "this edge does not end where the next one starts"));
            }
            by_position(&rest.iter().step_by(3).copied().collect::<Vec<_>>(), problem, 0)
        }
        // "n", then the nodes counted from 0.
        [(line, count), ref rest @ ..]
            if count == size && rest.iter().all(|entry| entry.0 > line) && rest.iter().any(|entry| entry.1 == 0) =>
        {
            by_position(rest, problem, 0)
        }
        _ => {
            entries.pop_if(|&mut (_, node)| node == -1 && problem.numbered(-1).is_none());
            by_numeric_name(&entries, problem).map_or_else(|| by_number(&entries, problem), Ok)
        }
    }
}

/// The nodes with the names on the lines; none if the problem has no names.
fn by_name(text: &str, problem: &Problem, strangers: &mut Strangers) -> Option<Result<Vec<usize>>> {
    let exact: FxHashMap<&str, usize> = problem.labels()?.iter().map(String::as_str).zip(0..).collect();
    let names = Names::of(problem)?;
    let node =
        |(line, name)| exact.get(name).copied().or_else(|| names.node(name)).ok_or_else(|| names.fault(line, name));
    let is_known = strangers.kept(text::lines(text).map(|(_, name)| (name, names.has(name))), problem);
    Some(text::lines(text).zip(is_known).filter(|&(_, is_known)| is_known).map(|(line, _)| node(line)).collect())
}

/// The nodes, if every entry is the name of one: a report lists names, and they may be numbers.
fn by_numeric_name(entries: &[Entry], problem: &Problem) -> Option<Vec<usize>> {
    let named = |(node, label): (usize, &String)| Some((label.parse().ok()?, node));
    let nodes: FxHashMap<i64, usize> = problem.labels()?.iter().enumerate().map(named).collect::<Option<_>>()?;
    entries.iter().map(|(_, name)| nodes.get(name).copied().filter(|_| nodes.len() == problem.size())).collect()
}

fn numbers<'a>(words: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<Entry>> {
    words.map(|(line, word)| Ok((line, whole(word, "a node number", line)?))).collect()
}

/// By the problem's own numbers; failing that, by position from 0 or 1, if the entries span exactly that range.
pub fn by_number(entries: &[Entry], problem: &Problem) -> Result<Vec<usize>> {
    let node = |&(line, number): &Entry| {
        problem.numbered(number).ok_or_else(|| Error::at(line, format!("there is no node {number}")))
    };
    // A row that is done is no node.
    let table = problem.origin.table.as_ref();
    let is_done = |number: i64| {
        table.is_some_and(|table| table.is_done((number as usize).wrapping_sub(1)))
            && problem.numbered(number).is_none()
    };
    entries.iter().filter(|entry| !is_done(entry.1)).map(node).collect::<Result<_>>().or_else(|error| {
        let numbers = || entries.iter().map(|entry| entry.1);
        match (numbers().min(), numbers().max()) {
            (Some(first @ (0 | 1)), Some(last)) if last - first == problem.size() as i64 - 1 => {
                by_position(entries, problem, first)
            }
            _ => Err(error),
        }
    })
}

fn by_position(entries: &[Entry], problem: &Problem, first: i64) -> Result<Vec<usize>> {
    let last = first + problem.size() as i64 - 1;
    let node = |&(line, number): &Entry| match (first..=last).contains(&number) {
        true => Ok((number - first) as usize),
        false => Err(Error::at(line, format!("there is no node {number}: this file counts from {first} to {last}"))),
    };
    entries.iter().map(node).collect()
}
