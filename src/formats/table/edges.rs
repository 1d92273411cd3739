//! A table with an edge in each row.

mod attributes;
mod direction;
mod nodes;
mod plan;
mod signpost;

use rustc_hash::FxHashSet;

use super::Sheet;
use super::number::{Decimals, Reading, is_weight, read_weights};
use super::stand_ins::replace;
use crate::error::{Error, Result};
use crate::formats::cells::{Grid, Row};
use crate::problem::Problem;
use direction::Links;
use nodes::Nodes;
use plan::{Plan, Source};

/// Whether two columns of whole numbers fill a range from 0 or 1, and repeat.
pub(super) fn could_be_nodes(sheet: &Sheet) -> bool {
    let cells = sheet.rows().flat_map(|row| sheet.numeric.iter().map(move |&column| row.cell(column)));
    let Some(mut nodes) = cells.map(|cell| cell.parse::<usize>().ok()).collect::<Option<Vec<_>>>() else {
        return false;
    };
    nodes.sort_unstable();
    nodes.dedup();
    nodes[0] <= 1 && nodes[nodes.len() - 1] - nodes[0] == nodes.len() - 1 && nodes.len() < 2 * sheet.size()
}

/// Whether the first two columns hold names, and most of those in the second are in the first of another row.
pub(super) fn shares_names(sheet: &Sheet) -> bool {
    let pairs = sheet.rows().map(|row| (row.cell(0), row.cell(1))).filter(|(from, to)| from != to);
    sheet.textual.starts_with(&[0, 1]) && {
        let tails: FxHashSet<&str> = pairs.clone().map(|(from, _)| from).collect();
        2 * pairs.filter(|(_, to)| tails.contains(to)).count() > sheet.size()
    }
}

/// Whether the row `first` is `NODES EDGES`, with the right counts for the rows below, and no edge itself.
pub(super) fn is_count_row(grid: &Grid, first: usize) -> bool {
    let ends = |row: Row| Some([row.cell(0).parse::<usize>().ok()?, row.cell(1).parse().ok()?]);
    let top = grid.row(first);
    let Some([nodes, edges]) = ends(top).filter(|_| top.used() == 2) else { return false };
    let is_within = |row: Row| ends(row).is_some_and(|[a, b]| a.max(b) <= nodes);
    edges == grid.len() - first - 1 && (2..=edges).contains(&nodes) && grid.rows(first + 1).all(is_within)
}

/// Reads every row as an edge or arc, with its weight if there is a column for one.
pub(super) fn read(sheet: &Sheet) -> Result<(Problem, Decimals)> {
    let mut doubts = Vec::new();
    let plan = Plan::of(sheet, &mut doubts)?;
    let nodes = Nodes::read(sheet, plan.ends, &mut doubts)?;
    let mut reading = weights(sheet, &plan)?;
    let weights = reading.as_mut().map(|reading| {
        doubts.append(&mut reading.doubts);
        without_stand_ins(sheet, &plan, std::mem::take(&mut reading.values), nodes.size, &mut doubts)
    });
    let mut problem = Links::new(sheet, &plan, nodes.pairs, weights, &mut doubts)?.problem(nodes.size, &mut doubts)?;

    let kind = if problem.weights.directed { "arcs" } else { "edges" };
    problem.origin.reading = format!("{} {kind} from {}", sheet.size(), sheet.names(&plan.columns()));
    (problem.origin.numbers, problem.origin.labels) = (nodes.numbers, nodes.labels);
    let decimals = reading.as_ref().map_or(sheet.decimals(&[])?, |reading| reading.decimals);
    problem.origin.unit = reading.and_then(|reading| reading.unit);
    doubts.into_iter().for_each(|doubt| problem.warn(doubt));
    Ok((problem, decimals))
}

/// The weight of each row and, after all those, of each way back if there is a column for it.
fn weights(sheet: &Sheet, plan: &Plan) -> Result<Option<Reading>> {
    let (separator, options) = (sheet.grid.separator, sheet.options);
    let lacks_weight = |row: Row| Error::at(row.line, "this edge has no weight; write inf if it cannot be used");
    match &plan.weight {
        None => Ok(None),
        Some(Source::Attribute { column, name }) => {
            let cell = |row| attributes::value(Row::cell(row, *column), name).ok_or_else(|| lacks_weight(row));
            let cells = sheet.rows().map(|row| Ok((row.line, cell(row)?))).collect::<Result<Vec<_>>>()?;
            read_weights(cells.iter().copied(), separator, &options.clone().decimal_comma(false)).map(Some)
        }
        Some(Source::Column(column)) => {
            let columns: Vec<usize> = [Some(*column), plan.way_back].into_iter().flatten().collect();
            if let Some(row) = sheet.rows().find(|row| columns.iter().any(|&column| row.len() <= column)) {
                return Err(lacks_weight(row));
            }
            let cells = columns.iter().flat_map(|&column| sheet.rows().map(move |row| (row, row.cell(column))));
            let Some(unit) = plan.unit else {
                return read_weights(cells.map(|(row, cell)| (row.line, cell)), separator, options).map(Some);
            };
            let with_unit = |(row, cell): (Row, &str)| match is_weight(cell) {
                true => (row.line, format!("{cell} {}", row.cell(unit))),
                false => (row.line, cell.to_owned()),
            };
            let joined: Vec<(usize, String)> = cells.map(with_unit).collect();
            read_weights(joined.iter().map(|(line, cell)| (*line, cell.trim_end())), separator, options).map(Some)
        }
    }
}

fn without_stand_ins(
    sheet: &Sheet,
    plan: &Plan,
    mut weights: Vec<f64>,
    size: usize,
    doubts: &mut Vec<Error>,
) -> Vec<f64> {
    let mut stand_ins = sheet.options.stand_ins();
    // In pgRouting's tables any negative cost closes its direction.
    if plan.way_back.is_some()
        && sheet.options.no_edge.is_none()
        && let Some(&negative) = weights.iter().find(|&&weight| weight < 0.0)
        && stand_ins.removes(negative, &format!("a negative cost such as {negative}"))
    {
        replace(&mut weights, |weight| weight < 0.0, f64::INFINITY);
    }
    stand_ins.clear_list(&mut weights, size);
    doubts.append(&mut stand_ins.doubts);
    if !weights.iter().any(|weight| weight.is_finite()) {
        doubts.push(Error::new("no row has a weight, so there are no edges").give("columns", ""));
    }
    weights
}
