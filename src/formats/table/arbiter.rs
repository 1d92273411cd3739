//! The one place that decides what a table is. Each kind offers a reading with its evidence. A certain one beats a
//! plausible one, which gets a warning if it has evidence too. Between equals the user is asked.

use super::counts::Counts;
use super::fit::{Fit, IMPOSSIBLE};
use super::matrix::Layout;
use super::sheet::Sheet;
use super::{edges, lists, matrix, points};
use crate::error::{Error, Result};
use crate::formats::column_names::names_its_columns;
use crate::formats::grid::Grid;
use crate::formats::{Format, ReadOptions};

/// What a table is taken for.
pub enum Reading<'a> {
    Matrix(Layout),
    Points(Sheet<'a>),
    Edges(Sheet<'a>),
    /// Adjacency lists: a node and its neighbours in each row.
    Lists,
}

impl Reading<'_> {
    /// What messages call it, and the format that asks for it.
    fn names(&self) -> (&'static str, Format) {
        match self {
            Self::Matrix(_) => ("a matrix", Format::Matrix),
            Self::Points(_) => ("points", Format::Points),
            Self::Edges(_) => ("edges", Format::Edges),
            Self::Lists => ("adjacency lists", Format::Adjacency),
        }
    }
}

/// The reading that the user asks for, or else the one that fits best.
pub fn choose<'a>(
    grid: &'a Grid,
    counts: Counts,
    options: &'a ReadOptions,
    doubts: &mut Vec<Error>,
) -> Result<Reading<'a>> {
    let (sheet, line) = (|| Sheet::new(grid, counts, options), grid.row(0).line);
    match options.format {
        Some(Format::Points) => return sheet().map(Reading::Points),
        Some(Format::Edges) => return sheet().map(Reading::Edges),
        Some(_) if !options.columns.is_empty() => {
            return Err(Error::new("a matrix has no columns to choose").leave_out("columns"));
        }
        Some(Format::Adjacency) if !matches!(lists::fit(grid, counts), Fit::Impossible(_)) => {
            return Ok(Reading::Lists);
        }
        Some(_) => {
            let layout = matrix::offer(grid, counts).map(|(layout, _)| Reading::Matrix(layout));
            return layout
                .or((options.format == Some(Format::Adjacency)).then_some(Reading::Lists))
                .ok_or_else(|| matrix::not_square(grid));
        }
        None => {}
    }

    let (mut offers, is_open) = (Vec::new(), options.columns.is_empty() && options.metric.is_none());
    let matrix = options.columns.is_empty().then(|| matrix::offer(grid, counts)).flatten();
    // An option for rows leaves only a matrix whose labels agree, so that the option is refused by name.
    let matrix = matrix.filter(|(layout, fit)| {
        layout.labels_agree
            || (is_open && !options.directed)
            || matches!(fit, Fit::Certain(_)) && is_open && layout.size() > 3
    });
    // The many columns of a matrix take long to look into.
    let is_settled = matrix.as_ref().is_some_and(|(layout, fit)| {
        matches!(fit, Fit::Certain(_)) && (layout.labels_agree || !names_its_columns(grid.row(0)))
    });
    offers.extend(matrix.map(|(layout, fit)| (Reading::Matrix(layout), fit)));
    offers.push((Reading::Lists, if is_open { lists::fit(grid, counts) } else { IMPOSSIBLE }));
    let mut refusal = None;
    match (!is_settled)
        .then(sheet)
        .map(|sheet| sheet.and_then(|sheet| Ok((points::fit(&sheet)?, edges::fit(&sheet)?, sheet))))
    {
        Some(Ok((points, edges, sheet))) => {
            offers.extend([(Reading::Points(sheet.clone()), points), (Reading::Edges(sheet), edges)])
        }
        Some(Err(error)) => refusal = Some(error),
        None => {}
    }

    let (mut certain, mut plausible, mut objection) = (Vec::new(), Vec::new(), None);
    for (reading, fit) in offers {
        match fit {
            Fit::Certain(evidence) => certain.push((reading, evidence)),
            Fit::Plausible(evidence) => plausible.push((reading, evidence)),
            Fit::Impossible(error) => objection = objection.or(error),
        }
    }
    let (mut best, runners_up) = if certain.is_empty() { (plausible, Vec::new()) } else { (certain, plausible) };
    let give = |error: Error, (reading, _): &(Reading, _)| error.give("format", reading.names().1.name());
    if best.len() > 1 {
        let names: Vec<&str> = best.iter().map(|(reading, _)| reading.names().0).collect();
        return Err(best.iter().fold(Error::at(line, format!("this table could be {}", names.join(" or "))), give));
    }
    let Some(winner) = best.pop() else {
        let cause = "this is no TSPLIB or DIMACS file, and no table of coordinates, weights or edges";
        return Err(objection
            .or(refusal)
            .unwrap_or_else(|| Error::at(line, cause).give("format", "").give("separator", "").give("matrix", "")));
    };
    for other in runners_up.iter().filter(|(_, evidence)| !evidence.is_empty()) {
        let (name, other_name) = (winner.0.names().0, other.0.names().0);
        let cause =
            format!("this table is read as {name}, since {}, but could be {other_name}, since {}", winner.1, other.1);
        doubts.push([&winner, other].into_iter().fold(Error::at(line, cause), give));
    }
    if matches!(winner, (Reading::Matrix(_), "")) {
        doubts.push(
            give(Error::at(line, "this table is read as a matrix, though only its shape says so"), &winner)
                .give("columns", ""),
        );
    }
    Ok(winner.0)
}
