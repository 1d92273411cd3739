//! A table with an edge in each row.

mod attributes;
mod direction;
mod fit;
mod plan;
mod signpost;

use super::nodes::Nodes;
use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::formats::cell::is_weight;
use crate::formats::cell::weights::{Weighed, read_weights};
use crate::formats::column_names::{ENDS, unit_in};
use crate::formats::grid::Row;
use crate::formats::stand_ins::replace;
use crate::problem::Problem;
use direction::Links;
pub use fit::fit;
use plan::{Plan, Source};

/// Reads every row as an edge or arc, with its weight if there is a column for one. Says if those have decimal commas.
pub fn read(sheet: &Sheet) -> Result<(Problem, bool)> {
    let mut doubts = Vec::new();
    let plan = Plan::of(sheet, &mut doubts)?;
    if let Some(row) = sheet.rows().find(|row| plan.ends.iter().any(|&column| row.cell(column).is_empty())) {
        return Err(Error::at(row.line, "an edge needs two nodes"));
    }
    let mut counts = sheet.counts;
    counts.check(counts.edges, sheet.size(), "edges")?;
    let (names, lone) = (
        sheet.rows().flat_map(|row| plan.ends.map(|column| row.cell(column))),
        counts.nodes.filter(|_| counts.edges.is_none()),
    );
    // A lone count may be that of the rows.
    counts.nodes.take_if(|_| {
        lone == Some(sheet.size())
            && Nodes::read(names.clone(), Default::default(), &mut Vec::new())
                .is_ok_and(|nodes| nodes.size < sheet.size())
    });
    let nodes = Nodes::read(names, counts, &mut doubts)?;
    doubts.extend(doubt_about_ends(sheet, &plan, &nodes)?);
    let mut weighed = weights(sheet, &plan)?;
    let weights = weighed.as_mut().map(|weighed| {
        doubts.append(&mut weighed.doubts);
        without_stand_ins(sheet, &plan, std::mem::take(&mut weighed.values), nodes.size, &mut doubts)
    });
    let mut problem = Links::new(sheet, &plan, nodes.pairs, weights, &mut doubts)?.problem(nodes.size, &mut doubts)?;
    let kind = if problem.weights.directed { "arcs" } else { "edges" };
    problem.origin.reading = format!("{} {kind} from {}", sheet.size(), sheet.names(&plan.columns()));
    (problem.origin.numbers, problem.origin.labels) = (nodes.numbers, nodes.labels);
    let titled = match &plan.weight {
        Some(Source::Column(column)) => unit_in(sheet.title(*column)),
        Some(Source::Attribute { name, .. }) => unit_in(name),
        None => None,
    };
    problem.origin.unit =
        weighed.as_mut().and_then(|weighed| weighed.unit.take()).or(titled.map(|unit| unit.name.to_owned()));
    problem.origin.warn(doubts);
    Ok((problem, weighed.is_some_and(|weighed| weighed.decimals.comma)))
}

/// A sign that some row is no edge, or that the ends are no nodes.
fn doubt_about_ends(sheet: &Sheet, plan: &Plan, nodes: &Nodes) -> Result<Option<Error>> {
    let (is_open, (a, b)) = (sheet.options.format.is_none() && sheet.options.columns.is_empty(), nodes.pairs[0]);
    let is_alone = |node: u32| {
        sheet.header.is_none() && sheet.size() > 2 && nodes.pairs[1..].iter().all(|&(a, b)| a != node && b != node)
    };
    if let Some([.., most, edges]) = nodes.numbers.as_deref().filter(|_| sheet.counts.nodes.is_none() && is_alone(b))
        && sheet.grid.row(0).cells().eq([most, edges].map(i64::to_string))
        && *edges > most + 1
        && *most < 2 * nodes.size as i64
    {
        return Err(sheet.fault(format!("this line counts {edges} edges, but there are {}", sheet.size() - 1)));
    }
    let lacks_weight = |row: &Row| {
        matches!(plan.weight, Some(Source::Column(weight)) if row.cell(weight).is_empty())
            && row.cell(plan.ends[0]) != row.cell(plan.ends[1])
    };
    Ok(if let Some(row) = sheet.rows().find(lacks_weight).filter(|_| sheet.grid.row(0).line == 0) {
        Some(Error::at(row.line, "this edge has no weight, though others have one, and so it is left out"))
    } else if is_open && sheet.has(ENDS) {
        sheet.unused_coordinates(&plan.ends).map(|doubt| doubt.give("format", "edges"))
    } else if is_open
        && nodes.labels.is_some()
        && sheet.size() > 2
        && sheet.are_apart(plan.ends[0])
        && sheet.are_distinct(plan.ends[0])
    {
        Some(
            sheet
                .fault("the rows are read as edges, but none leads on to another; places would need coordinates")
                .give("format", "edges"),
        )
    } else {
        (nodes.labels.is_some() && is_alone(a) && is_alone(b)).then(|| {
            Error::new("the first row names two nodes that no other row has, and may be a header").give("columns", "")
        })
    })
}

/// The weight of each row and, after all those, of each way back if there is a column for it.
fn weights(sheet: &Sheet, plan: &Plan) -> Result<Option<Weighed>> {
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
