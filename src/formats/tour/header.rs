//! The titles of a route's columns: those that hamtour adds, and the input's own.

use crate::formats::column_names::{GEOGRAPHIC, ROUTE_COLUMNS, RULE_COLUMNS, Role};
use crate::formats::grid::Grid;
use crate::formats::names::folded;
use crate::problem::Problem;

/// The separator in `line`, if that is the header of a route.
pub fn separator(line: &str, problem: &Problem) -> Option<char> {
    // A comment or a list of numbers is no header, whatever the input's columns are called.
    if line.starts_with("# ") || !line.contains(char::is_alphabetic) {
        return None;
    }
    let usual = ROUTE_COLUMNS.into_iter().chain(["name", "x", "y"]).chain(GEOGRAPHIC.into_iter().flat_map(Role::words));
    let known: Vec<String> = usual.map(key).chain(input_titles(problem).map(key)).collect();
    let known_titles = |separator: char| {
        let titles = line.split(separator).map(|title| key(title.trim().trim_matches('"')));
        titles.filter(|title| !title.is_empty() && known.contains(title)).count()
    };
    let after_position =
        line.strip_prefix("position").or(line.strip_prefix("route")).and_then(|rest| rest.chars().next());
    let own = problem.origin.table.as_ref().and_then(|table| table.separator).into_iter().chain(after_position);
    // A rare separator needs two titles: `NAME : x` begins a TSPLIB file.
    let rare = own.filter(|&separator| separator != ' ' && known_titles(separator) > 2);
    // The last wins a tie, and a lone column of names is least likely to hold a tab.
    let best = rare.chain(['|', ';', ',', '\t']).max_by_key(|&separator| known_titles(separator))?;
    (known_titles(best) > 0).then_some(best)
}

/// The row that repeats the header of the input, if one of the first does.
pub fn own_row(grid: &Grid, problem: &Problem) -> Option<usize> {
    let titles: Vec<String> = input_titles(problem).map(key).collect();
    grid.rows(0)
        .take(30)
        .position(|row| !titles.is_empty() && titles.iter().all(|title| row.cells().any(|cell| key(cell) == *title)))
}

/// Whether hamtour adds a column with this title.
pub fn is_added(title: &str) -> bool {
    ROUTE_COLUMNS.iter().chain(&RULE_COLUMNS).any(|added| *added == key(title))
}

/// The columns of a route with this title.
pub fn titled(grid: &Grid, title: &str) -> Vec<usize> {
    let (header, title) = (grid.row(0), key(title));
    (0..header.len()).filter(|&column| key(header.cell(column)) == title).collect()
}

/// The columns of the input with this title.
pub fn titled_in_input(problem: &Problem, title: &str) -> Vec<usize> {
    let title = key(title);
    input_titles(problem).enumerate().filter(|(_, own)| key(own) == title).map(|(column, _)| column).collect()
}

/// For each column of the input, that of the route which repeats it; none if one is missing.
pub fn input_columns(grid: &Grid, problem: &Problem) -> Option<Vec<usize>> {
    let mut titles: Vec<Option<String>> = grid.row(0).cells().map(|title| Some(key(title))).collect();
    // Where the input has a `position` or `node` too, the route's own comes first.
    for title in ["route", "position", "node"] {
        let columns = titled(grid, title);
        if columns.len() > titled_in_input(problem, title).len() {
            titles[columns[0]] = None;
        }
    }
    let take = |title: &str| {
        let title = Some(key(title));
        let column = titles.iter().position(|own| *own == title)?;
        titles[column] = None;
        Some(column)
    };
    problem.origin.table.as_ref()?.header.iter().map(String::as_str).map(take).collect()
}

fn input_titles(problem: &Problem) -> impl Iterator<Item = &str> {
    problem.origin.table.iter().flat_map(|table| &table.header).map(String::as_str)
}

fn key(title: &str) -> String {
    folded(title).to_lowercase()
}
