//! What is doubtful about a table of points that could be read.

use super::coordinates::{self, Coordinates};
use super::degrees;
use crate::error::Error;
use crate::formats::column_names::{Certainty, GEOGRAPHIC, Role};
use crate::formats::grid::Row;
use crate::formats::table::header;
use crate::formats::table::sheet::Sheet;
use crate::formats::text::quoted;
use crate::problem::globe;

/// How many stops a warning names.
const MAX_NAMED: usize = 5;
/// In a plane, 0, 0 is alone if the other points are this many times farther from it than from each other.
const LONE_DISTANCE: f64 = 10.0;

/// A last row that sums the others.
pub(super) fn total(sheet: &Sheet) -> Option<Error> {
    let is_total = |cell: &str| Role::Total.has(&cell.to_lowercase());
    let last = sheet.grid.row(sheet.grid.len() - 1);
    let cause = "this row looks like a total, but is read as a point; delete it if it is none";
    last.cells().any(is_total).then(|| Error::at(last.line, cause))
}

/// A first point that may be the header of a data frame.
pub(super) fn frame_header(sheet: &Sheet) -> Option<Error> {
    let top = sheet.grid.row(sheet.first_row);
    let cause = "this row is read as a point, but could be a header that numbers the columns";
    let names: Vec<&str> = top.cells().take(3).collect();
    (sheet.header.is_none() && header::counts_columns(top)).then(|| sheet.fault(cause).give("columns", names.join(",")))
}

/// A column of compass sides beside the degrees that gives them no sign.
pub(super) fn unused_sides(sheet: &Sheet, used: &[usize]) -> Option<Error> {
    let beside = used.iter().flat_map(|&column| [column + 1, column.saturating_sub(1)]);
    let holds_sides = |&column: &usize| GEOGRAPHIC.iter().any(|&axis| degrees::holds_sides(sheet, column, axis));
    let column = beside.filter(|column| !used.contains(column)).find(holds_sides)?;
    Some(sheet.fault(format!("the compass sides in {} give no signs, unless it is named NS or EW", sheet.name(column))))
}

/// A plane that may be the globe or no coordinates at all, and degrees that may be sizes.
pub(super) fn metric(sheet: &Sheet, found: &Coordinates, values: &[f64]) -> Option<Error> {
    if sheet.options.metric.is_some() || !sheet.options.columns.is_empty() || found.sources[0].1.is_some() {
        return None;
    }
    let columns: Vec<usize> = found.sources.iter().map(|source| source.0).collect();
    let names = sheet.names(&columns);
    if found.in_degrees {
        let may_be_sizes = coordinates::certainty(sheet) == Some(Certainty::AlsoASize)
            && values.iter().all(|value| value.fract() == 0.0);
        return may_be_sizes
            .then(|| sheet.fault(format!("{names} are read as degrees, but may be sizes")).give("columns", ""));
    }
    let (points, is_x_first) = (values.chunks(columns.len()), sheet.with_role(Role::X).contains(&columns[0]));
    let may_be_degrees =
        columns.len() == 2 && (look_like_degrees(points.clone(), 1) || (!is_x_first && look_like_degrees(points, 0)));
    // A file of nothing but coordinates leaves no other columns to choose.
    let is_bare = sheet.header.is_none_or(header::counts_columns)
        && sheet.width - usize::from(sheet.has_index()) == columns.len();
    let plane = format!("{names} are read as points in a plane");
    match (found.are_unnamed, may_be_degrees) {
        (true, true) => {
            Some(sheet.fault(plane + ", but look like degrees").give("metric", "geographic").give("columns", ""))
        }
        (false, true) => Some(
            sheet.fault(plane + ", but look like degrees").give("metric", "geographic").give("metric", "euclidean"),
        ),
        (true, false) if !is_bare => {
            Some(sheet.fault(plane + ", though they are not named as coordinates").give("columns", ""))
        }
        _ => None,
    }
}

/// Whether points are within the range of degrees and have fractions, and do not lie near the origin or spread from it as made-up ones do.
fn look_like_degrees<'a>(points: impl Iterator<Item = &'a [f64]> + Clone, latitude: usize) -> bool {
    let mut points = points.filter(|point| !is_origin(point));
    let is_in_range = |point: &[f64]| point[latitude].abs() <= 90.0 && point[1 - latitude].abs() <= 180.0;
    let has_three_decimals = |value: &f64| ((value * 100.0).round() - value * 100.0).abs() > 1e-6;
    let is_apart = |axis: usize| {
        let (low, high) = range(points.clone().map(|point| point[axis]));
        low.max(-high) > (high - low).max(1.0) || (low < -1.0 && high - low > 20.0)
    };
    points.clone().all(is_in_range)
        && (is_apart(0) || is_apart(1))
        && points.any(|point| point.iter().any(has_three_decimals))
}

/// Stops at 0, 0 that are far from all others, which is where a failed search for an address puts them.
pub(super) fn lone_origin(sheet: &Sheet, found: &Coordinates, values: &[f64], labels: Option<usize>) -> Option<Error> {
    let points = values.chunks(found.sources.len());
    let rows: Vec<_> =
        sheet.rows().zip(points.clone()).filter(|(_, point)| is_origin(point)).map(|(row, _)| row).collect();
    let first = rows.first()?;
    let others = points.filter(|point| !is_origin(point));
    let (nearest, _) = range(others.clone().map(|point| point[0].hypot(point[1])));
    let [width, height] =
        [0, 1].map(|axis| range(others.clone().map(|point| point[axis]))).map(|(low, high)| high - low);
    let is_alone = if found.in_degrees {
        nearest.is_finite() && nearest > 2.0
    } else {
        others.count() > 2 && nearest > LONE_DISTANCE * width.hypot(height)
    };
    let cause = format!(
        "{} at 0, 0, far from the other stops; that often stands for an address that was not found",
        subject(&rows, labels)
    );
    is_alone.then(|| Error::at(first.line, cause))
}

fn is_origin(point: &[f64]) -> bool {
    point.iter().all(|&value| value == 0.0)
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// Places that lie far from most others, but would lie among them with latitude and longitude swapped.
pub(super) fn swapped(sheet: &Sheet, values: &[f64], labels: Option<usize>) -> Option<Error> {
    let places: Vec<[f64; 2]> = values.chunks(2).map(|point| [point[1], point[0]]).collect();
    let rows: Vec<Row> =
        globe::swapped_places(&places).into_iter().map(|place| sheet.grid.row(sheet.first_row + place)).collect();
    let cause = format!(
        "{} far from the other stops, but would be among them with latitude and longitude swapped",
        subject(&rows, labels)
    );
    Some(Error::at(rows.first()?.line, cause))
}

/// `"Mill" is`, `"Mill", "Dock" are`.
fn subject(rows: &[Row], labels: Option<usize>) -> String {
    let name = |row: &Row| match labels.map(|column| row.cell(column)) {
        None | Some("") => format!("the stop on line {}", row.line),
        Some(label) => quoted(label),
    };
    let mut names = rows.iter().take(MAX_NAMED).map(name).collect::<Vec<_>>().join(", ");
    if rows.len() > MAX_NAMED {
        names += &format!(" and {} more", rows.len() - MAX_NAMED);
    }
    let verb = if rows.len() == 1 { "is" } else { "are" };
    format!("{names} {verb}")
}
