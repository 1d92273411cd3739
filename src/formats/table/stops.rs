//! A table with a stop in each row: its names and its cells, whether or not it has coordinates.

use rustc_hash::FxHashSet;

use super::counts::Counts;
use super::sheet::Sheet;
use crate::error::Result;
use crate::formats::column_names::{
    GEOGRAPHIC, PLANAR, Role, added_columns, has_both, is_of_routes, names_its_columns, position_rank, role, words,
};
use crate::formats::grid::{Grid, Row};
use crate::formats::{ReadOptions, rules};
use crate::problem::{Problem, Table};

/// How far down a header is looked for.
const MAX_TITLE_ROWS: usize = 30;

/// The user's own cells. A route that is solved again gets new columns in place of those that it has.
pub fn table(sheet: &Sheet, names: Option<usize>, axes: Option<[usize; 2]>, has_decimal_commas: bool) -> Table {
    let added = sheet.header.map_or(Vec::new(), added_columns);
    let is_own = |column: &usize| !added.contains(column) || axes.is_some_and(|axes| axes.contains(column));
    let own: Vec<usize> = (0..sheet.width).filter(is_own).collect();
    let title =
        |&column: &usize| sheet.header.map_or(format!("column {}", column + 1), |header| header.raw(column).to_owned());
    let place = |column: usize| own.partition_point(|&other| other < column);
    let mut table = Table::new(own.iter().map(title).collect());
    (table.separator, table.byte_order_mark) = (sheet.grid.separator, sheet.grid.byte_order_mark);
    table.decimal_comma = has_decimal_commas.then_some(true).or(sheet.options.decimal_comma);
    (table.names, table.axes) = (names.map(place), axes.map(|axes| axes.map(place)));
    sheet.rows().for_each(|row| table.push(row.line, own.iter().map(|&column| row.raw(column))));
    table
}

/// The column that names the rows, beside those that are `taken`.
pub fn label_column(sheet: &Sheet, taken: &[usize]) -> Option<usize> {
    let added = sheet.header.map_or(Vec::new(), added_columns);
    let start = (usize::from(sheet.has_index())..).find(|column| !added.contains(column)).unwrap_or(0);
    let is_free = |column: &usize| {
        [taken, &sheet.pairs, &added].iter().all(|used| !used.contains(column)) && !rules::is_rule(sheet.title(*column))
    };
    let first_text = sheet.textual.iter().copied().find(is_free);
    // `stop` may count the stops of each route.
    let counts_stops = |column: usize| {
        position_rank(sheet.title(column)).is_some()
            && first_text.is_some()
            && sheet.numeric.contains(&column)
            && (!sheet.are_distinct(column) || sheet.sample(column).any(str::is_empty))
    };
    let candidates = [
        sheet.with_role(Role::Name).first().copied().filter(|&column| !counts_stops(column)),
        first_text.filter(|&column| column == 0 || sheet.header.is_none()),
        sheet.with_role(Role::Id).first().copied(),
        (0..sheet.width)
            .find(|&column| words(sheet.title(column)).first().is_some_and(|word| Role::OtherName.has(word))),
        first_text.filter(|&column| column == start),
        sheet.textual.iter().copied().find(|&column| Role::Customer.is_in(sheet.title(column))),
    ];
    candidates.into_iter().flatten().find(is_free)
}

/// Whether a row names the columns of stops: one for their names, or for a rule.
pub fn is_header(row: Row) -> bool {
    let is_name = |title: &str| matches!(role(title), Some(Role::Name | Role::Id));
    let is_known = |title: &str| {
        let is_only_word = |role: Role| matches!(&words(title)[..], [word] if role.has(word));
        !title.contains(char::is_numeric)
            && (is_name(title)
                || [Role::OtherName, Role::Customer, Role::Address].into_iter().any(is_only_word)
                || rules::is_rule(title))
    };
    names_its_columns(row) || row.cells().any(is_known)
}

/// The stops of a table that shows no coordinates. They have no edges.
pub fn without_coordinates(grid: &Grid, options: &ReadOptions) -> Result<Option<Problem>> {
    let names_coordinates = |row: Row| has_both(row, GEOGRAPHIC) || has_both(row, PLANAR);
    let mut tops = grid.rows(0).take(MAX_TITLE_ROWS);
    if !options.columns.is_empty() || options.metric.is_some() || tops.clone().any(names_coordinates) {
        return Ok(None);
    }
    // A title is narrower than the header, unless that has only one cell.
    let is_wide = |row: Row| row.used() > 1 || grid.usual_width() == 1;
    let top = tops
        .position(|row| is_wide(row) && is_header(row))
        .filter(|&top| grid.rows(0).take(top).all(|row| row.used() < grid.row(top).used()));
    let mut grid = grid.clone();
    grid.retain(|row| row >= top.unwrap_or(0));
    let sheet = Sheet::with_header(&grid, Counts::default(), options, top.is_some())?;
    if !sheet.pairs.is_empty() || sheet.angles.len() > 1 || (sheet.header.is_none() && sheet.numeric.len() > 1) {
        return Ok(None);
    }
    let by_customer = || (0..sheet.width).find(|&column| Role::Customer.is_in(sheet.title(column)));
    let first = || Some(usize::from(sheet.has_index())).filter(|&column| !rules::is_rule(sheet.title(column)));
    let names = label_column(&sheet, &[]).or_else(by_customer).or_else(first);
    let mut problem = Problem::of_graph(sheet.size(), &[], false)?;
    problem.origin.reading =
        format!("stops{}", names.map_or(String::new(), |column| format!(" named by {}", sheet.name(column))));
    problem.origin.labels = names.map(|column| sheet.rows().map(|row| row.cell(column).to_owned()).collect());
    problem.origin.table = Some(table(&sheet, names, None, false));
    problem.origin.warn(sheet.doubts);
    Ok(Some(problem))
}

/// Drops the rows in which routes that were written here repeat their depot and their end.
pub fn drop_repeats(grid: &mut Grid) {
    let header = grid.rows(0).next().filter(|&header| is_of_routes(header));
    let Some(column) = header.and_then(|header| header.cells().position(|title| title == "node")) else { return };
    let mut seen = FxHashSet::default();
    let is_new: Vec<bool> =
        grid.rows(0).map(|row| row.cell(column).is_empty() || seen.insert(row.cell(column))).collect();
    grid.retain(|row| is_new[row]);
}
