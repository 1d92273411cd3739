//! Which node each row of a route stands for.
//!
//! Numbers change when the input is sorted anew, so they come last: after names, the input's own
//! cells and coordinates. They are not believed against any of those.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::header;
use super::lists::by_number;
use super::strangers::Strangers;
use crate::error::{Error, Result};
use crate::formats::cell::is_number;
use crate::formats::cells::Cells;
use crate::formats::grid::{Grid, SAMPLE_ROWS};
use crate::formats::names::{Names, folded_cell};
use crate::formats::text::whole;
use crate::formats::{Format, ReadOptions, table};
use crate::problem::Problem;

/// For each row, its node if that was found.
type Matches = Vec<Option<usize>>;

/// Other programs round degrees to six decimals, which is a tenth of a metre.
const STEPS_PER_DEGREE: f64 = 1e6;

/// Drops the rows whose stops are not kept. They are told by their names, or else by their places.
pub fn drop_strangers(strangers: &mut Strangers, grid: &mut Grid, problem: &Problem) {
    if strangers.are_refused() && problem.origin.table.as_ref().is_none_or(|table| table.done.is_empty()) {
        return;
    }
    let names = Names::of(problem);
    let kept = if let Some((names, column)) =
        names.as_ref().and_then(|names| Some((names, name_column(grid, problem, names)?)))
    {
        let is_known =
            |name: &str| names.has(name) || problem.find(name).is_some_and(|node| problem.label(node) == name);
        strangers.kept(grid.rows(1).map(|row| (row.cell(column), is_known(row.cell(column)))), problem)
    } else {
        let route = Route { grid, problem, numbered: &[] };
        let clues = [Route::by_place, Route::by_cells].into_iter().filter_map(|clue| clue(&route));
        let Some(matches) = clues.max_by_key(|matches| matches.iter().flatten().count()) else { return };
        let lines: Vec<String> = grid.rows(1).map(|row| format!("line {}", row.line)).collect();
        strangers.kept(lines.iter().zip(&matches).map(|(line, node)| (&**line, node.is_some())), problem)
    };
    grid.retain(|row| row == 0 || kept[row - 1]);
}

/// The node of each row after the header.
pub fn nodes(grid: &Grid, problem: &Problem) -> Result<Vec<usize>> {
    let names = Names::of(problem);
    let named = names.as_ref().and_then(|names| Some((names, name_column(grid, problem, names)?)));
    let by_name: Option<Matches> =
        named.map(|(names, column)| grid.rows(1).map(|row| names.node(row.cell(column))).collect());
    // An unnamed stop goes by its number in a map, and that may be another stop's name.
    let unnamed = problem.labels().and_then(|labels| labels.iter().position(String::is_empty));
    let has_unnamed = |nodes: &Vec<usize>| unnamed.is_none_or(|node| nodes.contains(&node));
    if let Some(nodes) = by_name.as_ref().and_then(complete).filter(has_unnamed) {
        return Ok(nodes);
    }

    let numbered = numbered(grid, problem);
    let route = Route { grid, problem, numbered: numbered.as_deref().unwrap_or_default() };
    let mut clues = Vec::new();
    for matches in [Route::by_cells, Route::by_place].into_iter().filter_map(|clue| clue(&route)) {
        match complete(&matches) {
            Some(nodes) => return Ok(nodes),
            None => clues.push(matches),
        }
    }
    if let Some((names, column)) = named {
        let is_stranger = |name: &str| !names.has(name) && problem.find(name).is_none();
        if let Some(row) = grid.rows(1).find(|row| is_stranger(row.cell(column))) {
            return Err(names.fault(row.line, row.cell(column)));
        }
    }
    clues.extend(by_name);

    let is_contradicted = |nodes: &[usize]| {
        clues.iter().any(|matches| matches.iter().zip(nodes).any(|(found, node)| found.is_some_and(|own| own != *node)))
    };
    match numbered {
        Ok(nodes) if !is_contradicted(&nodes) => Ok(nodes),
        numbered => Err(match clues.iter().rev().find(|matches| matches.iter().any(Option::is_some)) {
            Some(matches) => {
                let line = grid.row(1 + matches.iter().position(Option::is_none).unwrap_or(0)).line;
                Error::at(line, "no name, place or number tells which node this stop is")
            }
            None => numbered.err().unwrap_or_else(|| Error::new("this route is of other nodes")),
        }),
    }
}

fn complete(matches: &Matches) -> Option<Vec<usize>> {
    matches.iter().copied().collect()
}

/// The column that holds the most names. Numbers count as names only under the title that the names have.
fn name_column(grid: &Grid, problem: &Problem, names: &Names) -> Option<usize> {
    let input_column = problem.label_column().zip(problem.origin.table.as_ref());
    let input_column = input_column.map(|(column, table)| (column, &table.header[column]));
    let own = input_column.and_then(|(column, title)| match header::input_columns(grid, problem) {
        Some(columns) => Some(columns[column]),
        None if header::is_added(title) => None,
        None => header::titled(grid, title).first().copied(),
    });
    let expected = own.or_else(|| header::titled(grid, "name").first().copied());
    let count = |column: usize| {
        let cells = grid.rows(1).take(SAMPLE_ROWS).map(|row| row.cell(column));
        let is_telling = |cell: &&str| Some(column) == expected || !(cell.is_empty() || is_number(cell));
        cells.filter(is_telling).filter(|cell| names.has(cell)).count()
    };
    let columns = (0..grid.row(0).len()).map(|column| (count(column), Some(column) == expected, Reverse(column)));
    columns.max().filter(|&(count, ..)| count > 0).map(|(.., Reverse(column))| column)
}

/// The nodes by their numbers, which a map of unnamed stops gives as their names.
fn numbered(grid: &Grid, problem: &Problem) -> Result<Vec<usize>> {
    let column = ["node", "name"].into_iter().find_map(|title| header::titled(grid, title).first().copied());
    let column = column.ok_or_else(|| {
        Error::at(grid.row(0).line, "no column holds the names, the coordinates or the numbers of the nodes")
    })?;
    let entries = grid.rows(1).map(|row| Ok((row.line, whole(row.cell(column), "a node's name or number", row.line)?)));
    by_number(&entries.collect::<Result<Vec<_>>>()?, problem)
}

struct Route<'a> {
    grid: &'a Grid,
    problem: &'a Problem,
    /// The nodes that the rows' numbers claim; empty if they have none.
    numbered: &'a [usize],
}

impl Route<'_> {
    /// By all the cells that the route repeats from the input.
    fn by_cells(&self) -> Option<Matches> {
        let (table, columns) = (self.problem.origin.table.as_ref()?, header::input_columns(self.grid, self.problem)?);
        let of_node = |node: usize| table.row(node).map(folded_cell).collect::<Vec<_>>().join("\n");
        let of_row = |index: usize| {
            let row = self.grid.row(index + 1);
            columns.iter().map(|&column| folded_cell(row.cell(column))).collect::<Vec<_>>().join("\n")
        };
        Some(self.matches(of_node, of_row))
    }

    /// By the coordinates: exactly, or failing that as other programs round them.
    fn by_place(&self) -> Option<Matches> {
        let problem = self.problem;
        // The table's reader would take any two columns of numbers for a plane.
        let others = self.grid.row(0).cells().filter(|title| !header::is_added(title));
        if (problem.weights.point(0).is_empty() && (problem.origin.table.is_none() || problem.position(0).is_none()))
            || others.count() < 2
        {
            return None;
        }
        let stops =
            table::read_every_row(Cells::new(self.grid.clone(), "", ""), &ReadOptions::new().format(Format::Points))
                .ok();
        let stops = stops.filter(|stops| stops.size() == self.grid.len() - 1 && !stops.weights.point(0).is_empty())?;
        // Without a table, a route's x and y are the file's own coordinates, even on the globe.
        let is_raw = problem.origin.table.is_none() && !stops.is_geographic();
        let exact = |of: &Problem, node: usize| {
            let [x, y] = if is_raw {
                [0, 1].map(|axis| of.weights.point(node)[axis])
            } else {
                of.position(node).unwrap_or_default()
            };
            [x, y, of.weights.point(node).get(2).copied().unwrap_or(0.0)].map(|value| (value + 0.0).to_bits())
        };
        let matches = self.matches(|node| exact(problem, node), |row| exact(&stops, row));
        if !matches.contains(&None) || !stops.is_geographic() {
            return Some(matches);
        }
        let rounded = |of: &Problem, node: usize| {
            let [east, north] = of.position(node).unwrap_or_default().map(|angle| (angle * STEPS_PER_DEGREE).round());
            [east.rem_euclid(360.0 * STEPS_PER_DEGREE) as i64, north as i64]
        };
        Some(self.matches(|node| rounded(problem, node), |row| rounded(&stops, row)))
    }

    /// Gives each row a node with the same key: that of its number if it fits, else one that no row has yet.
    fn matches<K: Hash + Eq>(&self, of_node: impl Fn(usize) -> K, of_row: impl Fn(usize) -> K) -> Matches {
        let rows = self.grid.len() - 1;
        let claim = |row: usize| self.numbered.get(row).copied().filter(|&node| of_node(node) == of_row(row));
        let mut matches: Matches = (0..rows).map(claim).collect();
        if !matches.contains(&None) {
            return matches;
        }
        let mut is_taken = vec![false; self.problem.size()];
        matches.iter().flatten().for_each(|&node| is_taken[node] = true);
        // For each key: any node that has it, and those that are still free.
        let mut alike: FxHashMap<K, (usize, Vec<usize>)> = FxHashMap::default();
        for node in (0..self.problem.size()).rev() {
            let (_, free) = alike.entry(of_node(node)).or_insert((node, Vec::new()));
            free.extend(Some(node).filter(|&node| !is_taken[node]));
        }
        let returns = rows == self.problem.size() + 1 && of_row(0) == of_row(rows - 1);
        for (row, found) in matches.iter_mut().enumerate().take(rows - usize::from(returns)) {
            *found = found.or_else(|| alike.get_mut(&of_row(row)).map(|(any, free)| free.pop().unwrap_or(*any)));
        }
        if returns {
            matches[rows - 1] = matches[0];
        }
        matches
    }
}
