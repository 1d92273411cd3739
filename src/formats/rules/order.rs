//! The columns `after` and `done`: what comes before what, and what has been served already.

use std::collections::BTreeSet;

use super::columns::{self, Column};
use crate::error::{Error, Result};
use crate::formats::column_names::{Role, is_id};
use crate::formats::names::Index;
use crate::formats::text::{listed, quoted};
use crate::problem::{Problem, Table};

/// What says that a stop is not done, beside an empty cell and 0.
const NOT_DONE: [&str; 9] = ["no", "false", "n", "☐", "nein", "falsch", "non", "faux", "nee"];

/// The columns in force, and each row that must come before another, with that.
#[derive(Default)]
pub struct Order<'a> {
    pub columns: Vec<Column<'a>>,
    pub pairs: Vec<(usize, usize)>,
}

/// The order that a table states. A column is in force if any of its cells names a stop.
pub fn order<'a>(problem: &Problem, table: &'a Table) -> Result<Order<'a>> {
    let mut columns = columns::all(table);
    columns.retain(|column| column.role == Role::After && column.cells().next().is_some());
    if columns.is_empty() {
        return Ok(Order::default());
    }
    let indices = indices(problem, table);
    let find = |name: &str| indices.iter().find_map(|index| index.find(name));
    let names_in = |cell| names_in(cell, |name| find(name).is_some());
    columns
        .retain(|column| column.cells().any(|(_, cell)| names_in(cell).into_iter().any(|name| find(name).is_some())));
    let mut pairs = Vec::new();
    for column in &columns {
        for (row, name) in
            column.cells().flat_map(|(row, cell)| names_in(cell).into_iter().map(move |name| (row, name)))
        {
            match find(name) {
                Some(Some(earlier)) => pairs.push((earlier, row)),
                Some(None) => return Err(column.fault(row, &format!("but several stops are named {}", quoted(name)))),
                None => return Err(column.misfit(row, &format!("but no stop is named {}", quoted(name)))),
            }
        }
    }
    Ok(Order { columns, pairs })
}

/// The rows by the names of their nodes, by their own names and ids, or else by their numbers.
fn indices(problem: &Problem, table: &Table) -> Vec<Index> {
    let labels =
        problem.labels().map(|labels| labels.iter().enumerate().map(|(node, label)| (table.row_of(node), &**label)));
    let ids = (0..table.header.len()).filter(|&column| is_id(&table.header[column]));
    let by_column = table.names.into_iter().chain(ids).map(|column| Index::new(columns::filled(table, column)));
    let mut indices: Vec<Index> = labels.map(Index::new).into_iter().chain(by_column).collect();
    if indices.is_empty() {
        let numbers: Vec<String> = (1..=table.len()).map(|number| number.to_string()).collect();
        indices.push(Index::new(numbers.iter().map(String::as_str).enumerate()));
    }
    indices
}

/// A cell's names, with semicolons between them or, as in a program's list, commas. A name may hold either.
fn names_in(cell: &str, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    if is_known(cell) {
        return vec![cell];
    }
    let mut names = Vec::new();
    for part in cell.split([';', '\n', '|']).map(str::trim) {
        let listed = part.split(',').map(|name| name.trim_matches(|c: char| c.is_whitespace() || "[]'\"".contains(c)));
        let is_list = !is_known(part) && listed.clone().any(|name| name.is_empty() || is_known(name));
        if is_list { names.extend(listed) } else { names.push(part) }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// The rows that a column marks as done.
pub fn done_rows<'a>(column: &Column<'a>) -> impl Iterator<Item = usize> + use<'a> {
    let is_done = |cell: &str| cell.replace(',', ".").parse() != Ok(0.0) && !NOT_DONE.contains(&&*cell.to_lowercase());
    column.cells().filter(move |(_, cell)| is_done(cell)).map(|(row, _)| row)
}

impl Problem {
    /// The same without the stops that its table's column `done` marks as served, and the index that each of its nodes
    /// had. What had to come after those is free, and what they took on is on board. The `ends` of its routes stay.
    pub fn skip_done(mut self, ends: &[usize]) -> Result<(Self, Vec<usize>)> {
        let lack = || Error::new("no column says what is done: name one \"done\"").leave_out("skip_done");
        let table = self.origin.table.as_mut().ok_or_else(lack)?;
        let column = columns::of(table, Role::Done)?.pop().ok_or_else(lack)?;
        let (index, title, done) = (column.index, quoted(column.title()), done_rows(&column).collect());
        let marks = done_rows(&column).map(|row| table.cell(row, index).trim().to_lowercase());
        let marks = BTreeSet::from_iter(marks.filter(|mark| !mark.contains(char::is_numeric)));
        let cause =
            format!("{title} has several marks, which all count as done: {}", listed(marks.iter().map(String::as_str)));
        self.origin.rule_doubts.extend((marks.len() > 1).then(|| Error::new(cause)));
        table.spent.push(index);
        table.done = done;
        let is_left = |node: &usize| !table.is_done(table.row_of(*node)) || ends.contains(node);
        let left: Vec<usize> = (0..self.weights.size).filter(is_left).collect();
        let kept = ends.iter().find(|&&end| end == 0 && table.is_done(table.row_of(0)));
        let doubt = kept.map(|_| "the first row is done, but stays, since routes start or end there");
        if left.is_empty() {
            return Err(Error::new("every stop is done"));
        }
        self.origin
            .rule_doubts
            .extend(doubt.filter(|_| ends.len() == 1).map(|cause| Error::new(cause).give("first", "")));
        self.origin.reading += &format!("; without {} that {title} marks as done", self.size() - left.len());
        Ok((self.among(&left)?, left))
    }
}
