//! A list of stops: a name or a number on each line, or in a column of a table.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::formats::column_names::{Role, key, role};
use crate::formats::containers::delimited;
use crate::formats::grid::{Grid, Row};
use crate::formats::names::Names;
use crate::formats::rules::is_rule;
use crate::formats::table::stops::is_header;
use crate::formats::text::{self, listed, quoted};
use crate::problem::Problem;

const MAX_DOUBTS: usize = 5;

/// Nodes in the file's order, and the first doubts about them.
type Stops = (Vec<usize>, Vec<Error>);

/// The stops on the lines of a text or, if the first names none, in the table that it may be.
pub fn of_text(text: String, problem: &Problem) -> Result<Stops> {
    let finder = Finder::new(problem);
    let entries = text::lines(&text).filter(|(_, entry)| !entry.starts_with('#') || finder.find(entry).is_some());
    let first = entries.clone().next().map(|(_, entry)| entry).filter(|entry| finder.find(entry).is_none());
    let on_lines = finder.all(entries);
    let separator = match first {
        Some(first) if first.contains([',', ';', '\t', '|']) => None,
        Some(title) if names_nodes(title) => Some('\t'),
        _ => return on_lines,
    };
    delimited::grid(text, separator).and_then(|grid| of_grid(&grid, problem))
}

/// The stops in the column that has the most. Of several, the title tells.
pub fn of_grid(grid: &Grid, problem: &Problem) -> Result<Stops> {
    let (finder, top) = (Finder::new(problem), grid.rows(0).next().ok_or_else(|| Error::new("there are no stops"))?);
    // Where nodes have names, any small number could be a node's too.
    let is_node = |column: usize, cell: &str| {
        finder.named(cell).is_some()
            || ((problem.labels().is_none() || key(top.cell(column)) == "node") && finder.find(cell).is_some())
    };
    let has_header = is_header(top)
        || top.cells().any(names_nodes)
        || !(0..top.len()).any(|column| is_node(column, top.cell(column)));
    let rows = grid.rows(usize::from(has_header));
    let merit = |column: usize| {
        let (title, count) = (top.cell(column), rows.clone().filter(|row| is_node(column, row.cell(column))).count());
        let rank = [key(title) == "node", key(title) == "stop", names_nodes(title)]
            .map(|is_so| is_so && 2 * count > rows.clone().count());
        (rank, count)
    };
    let mut columns: Vec<_> = (0..top.len())
        .filter(|&column| !is_rule(top.cell(column)) || !has_header)
        .map(|column| (merit(column), Reverse(column)))
        .collect();
    columns.sort_unstable();
    let Some((best, Reverse(column))) = columns.pop().filter(|((_, count), _)| *count > 0) else {
        return Err(Error::at(top.line, "no column holds the names or the numbers of nodes"));
    };
    let differs =
        |other: usize| rows.clone().any(|row: Row| finder.find(row.cell(other)) != finder.find(row.cell(column)));
    if let Some((_, Reverse(other))) = columns.pop().filter(|&(merit, Reverse(other))| merit == best && differs(other))
    {
        let cause =
            format!("columns {} and {} could both hold the stops; name one of them \"node\"", column + 1, other + 1);
        return Err(Error::at(top.line, cause));
    }
    let (stops, mut doubts) = finder.all(rows.map(|row| (row.line, row.cell(column))))?;
    let rules = listed(top.cells().filter(|title| has_header && is_rule(title)));
    let cause = format!("a list of stops states no rules, as {rules} would; solve this table itself");
    doubts.extend((!rules.is_empty()).then(|| Error::at(top.line, cause).give("network", "").give("matrix", "")));
    Ok((stops, doubts))
}

fn names_nodes(title: &str) -> bool {
    let key = key(title);
    let singular = key.strip_suffix('s').unwrap_or(&key);
    matches!(role(title), Some(Role::Name | Role::Id))
        || ["node", "stop"].contains(&singular)
        || Role::Customer.has(singular)
}

struct Finder<'a> {
    problem: &'a Problem,
    exact: FxHashMap<&'a str, usize>,
    names: Option<Names>,
}

impl<'a> Finder<'a> {
    fn new(problem: &'a Problem) -> Self {
        let labels = problem.labels().unwrap_or_default().iter().map(String::as_str);
        Self {
            problem,
            exact: labels.enumerate().rev().map(|(node, label)| (label, node)).collect(),
            names: Names::of(problem),
        }
    }

    fn named(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| self.names.as_ref()?.node(name))
    }

    fn find(&self, entry: &str) -> Option<usize> {
        let find = |name: &str| self.named(name).or_else(|| self.problem.numbered(name.parse().ok()?));
        // A spreadsheet quotes a name with a comma in it.
        find(entry).or_else(|| find(&entry.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\"")))
    }

    /// The node of each entry, which comes with its line.
    fn all<'e>(&self, entries: impl Iterator<Item = (usize, &'e str)>) -> Result<Stops> {
        let (mut stops, mut doubts) = (Vec::new(), Vec::new());
        for (line, entry) in entries {
            if doubts.len() < MAX_DOUBTS && !self.exact.contains_key(entry) {
                doubts.extend(self.problem.doubt_about(entry).map(|doubt| doubt.on_line(line)));
            }
            let stranger = || Error::at(line, format!("no node has the name or number {}", quoted(entry)));
            stops.push(self.find(entry).ok_or_else(stranger)?);
        }
        if stops.is_empty() { Err(Error::new("there are no stops")) } else { Ok((stops, doubts)) }
    }
}
