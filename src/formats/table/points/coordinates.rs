//! Finding the columns of a table's coordinates, and whether they lie on the globe or in a plane.

use super::degrees;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::formats::cell::angle::Angle;
use crate::formats::cell::pair::Pair;
use crate::formats::column_names::{self, Certainty, GEOGRAPHIC, PLANAR, Role, added_columns, first_of_pair, words};
use crate::formats::table::sheet::Sheet;
use crate::problem::metric::Metric;

/// The reference systems, by their EPSG numbers, that are known to be in degrees: WGS 84, ETRS89 and NAD83.
const SYSTEMS_IN_DEGREES: [&str; 3] = ["4326", "4258", "4269"];

/// Where one coordinate is: a column, and which part of its cells if they hold several.
pub(super) type Source = (usize, Option<usize>);

/// The coordinates of a table.
pub(super) struct Coordinates {
    /// x, y and perhaps z. In degrees, x is the longitude.
    pub sources: Vec<Source>,
    pub in_degrees: bool,
    /// Whether they are taken for a plane only because they are numbers.
    pub are_unnamed: bool,
}

/// The coordinates that the options choose, or else the header, or else the cells.
pub(super) fn find(sheet: &Sheet, doubts: &mut Vec<Error>) -> Result<Coordinates> {
    if let [column] = sheet.find_chosen()?[..] {
        if !sheet.sample(column).any(|cell| Pair::parse(cell).is_some()) {
            return Err(sheet
                .fault(format!("{} does not hold two coordinates", sheet.name(column)))
                .give("columns", ""));
        }
        return Ok(in_one_cell(sheet, column, doubts));
    }
    if let Some(chosen) = sheet.chosen_columns(usize::MAX)? {
        return Ok(in_columns(sheet, chosen));
    }
    let metric = sheet.options.metric;
    let prefers_degrees =
        metric.map_or(certainty(sheet) == Some(Certainty::English), |metric| metric == Metric::Geographic);
    if sheet.has(GEOGRAPHIC) && (prefers_degrees || !sheet.has(PLANAR)) {
        let named = GEOGRAPHIC.iter().filter_map(|&axis| degrees::named_column(sheet, axis).transpose());
        return Ok(in_columns(sheet, named.collect::<Result<_>>()?));
    }
    if sheet.has(PLANAR) {
        let axes = [Role::X, Role::Y, Role::Z].into_iter().take(if metric == Some(Metric::Geographic) { 2 } else { 3 });
        return Ok(in_columns(sheet, axes.filter_map(|axis| sheet.only(axis).transpose()).collect::<Result<_>>()?));
    }
    if let Some(column) = sheet.one_of(&sheet.pairs)? {
        return Ok(in_one_cell(sheet, column, doubts));
    }
    let columns = if sheet.angles.len() == 2 { sheet.angles.clone() } else { unnamed_columns(sheet, doubts)? };
    let found = in_columns(sheet, columns);
    if found.in_degrees && metric.is_none() && axis_of(sheet, found.sources[0].0).is_none() {
        doubts.push(sheet.fault("the degrees are read as latitude, then longitude").give("columns", ""));
    }
    Ok(Coordinates { are_unnamed: !found.in_degrees, ..found })
}

/// How surely the header names a latitude and a longitude, if it does.
pub(super) fn certainty(sheet: &Sheet) -> Option<Certainty> {
    let of_axis = |axis: Role| {
        let name = words(sheet.title(*sheet.with_role(axis).first()?));
        Some(column_names::degrees(&name).map_or(Certainty::English, |(_, certainty)| certainty))
    };
    of_axis(Role::Latitude).min(of_axis(Role::Longitude))
}

/// Whether a column is the latitude or the longitude, by its name or by the compass sides in or after it.
fn axis_of(sheet: &Sheet, column: usize) -> Option<Role> {
    let by_name = column_names::degrees(&words(sheet.title(column))).map(|(axis, _)| axis);
    let by_partner = || GEOGRAPHIC.into_iter().find(|&axis| sheet.with_role(axis).contains(&column));
    let by_side = || sheet.sample(column).find_map(|cell| Angle::evident(cell)?.side).map(|side| side.axis());
    let by_next = || GEOGRAPHIC.into_iter().find(|&axis| degrees::holds_sides(sheet, column + 1, axis));
    by_name.or_else(by_partner).or_else(by_side).or_else(by_next)
}

/// Unnamed degrees have the latitude first; a plane, and a map's x and y, have x first.
fn in_columns(sheet: &Sheet, mut columns: Vec<usize>) -> Coordinates {
    let axes = [0, 1].map(|index| axis_of(sheet, columns[index]));
    let are_named = axes[0].is_some() && axes[1].is_some() && axes[0] != axes[1];
    let are_angles = columns.iter().all(|column| sheet.angles.contains(column));
    let in_degrees =
        columns.len() == 2 && (are_named || are_angles || sheet.options.metric == Some(Metric::Geographic));
    let is_x_first = axes[0] == Some(Role::Longitude) || sheet.with_role(Role::X).contains(&columns[0]);
    if in_degrees && !is_x_first {
        columns.swap(0, 1);
    }
    Coordinates { sources: columns.into_iter().map(|column| (column, None)).collect(), in_degrees, are_unnamed: false }
}

fn in_one_cell(sheet: &Sheet, column: usize, doubts: &mut Vec<Error>) -> Coordinates {
    let pairs = || sheet.rows().filter_map(|row| Pair::parse(row.cell(column)));
    let angles = |half: usize| pairs().filter_map(move |pair| Angle::parse(pair.parts[half]));
    let fits = |latitude: usize| {
        angles(latitude).all(|angle| angle.degrees.abs() <= 90.0)
            && angles(1 - latitude).all(|angle| angle.degrees.abs() <= 180.0)
    };
    let (metric, model) = (sheet.options.metric, pairs().next());
    let is_geometry = model.is_some_and(|pair| pair.is_geometry);
    let by_side = angles(0).next().and_then(|angle| angle.side).map(|side| side.axis());
    let by_system = model.and_then(|pair| pair.system).filter(|system| SYSTEMS_IN_DEGREES.contains(system));
    let by_name = first_of_pair(sheet.title(column));
    let by_name = by_name.map(|first| if is_geometry && first == Role::Latitude { Role::Longitude } else { first });
    let told = by_side.or(by_system.map(|_| Role::Longitude)).or(by_name);

    let on_globe = metric == Some(Metric::Geographic);
    let first = match told {
        Some(Role::X) if on_globe => Role::Longitude,
        Some(first) => first,
        None if metric.is_some() && !on_globe => Role::X,
        None if is_geometry => {
            if on_globe || fits(1) {
                Role::Longitude
            } else {
                Role::X
            }
        }
        None if !on_globe && angles(0).chain(angles(1)).all(|angle| angle.degrees.fract() == 0.0) => Role::X,
        None if fits(0) => Role::Latitude,
        None if on_globe || fits(1) => Role::Longitude,
        None => Role::X,
    };
    if told.is_none() && metric.is_none() {
        let (reading, other) = match first {
            Role::Latitude => ("latitude, then longitude", "euclidean"),
            Role::Longitude => ("longitude, then latitude", "euclidean"),
            _ => ("x and y in a plane", "geographic"),
        };
        let naming = if is_geometry { "" } else { ", unless the column is named \"lat,lon\", \"lon,lat\" or \"x,y\"" };
        if !is_geometry || first != Role::X {
            doubts.push(
                sheet.fault(format!("{} is read as {reading}{naming}", sheet.name(column))).give("metric", other),
            );
        }
    }
    let parts: &[usize] = match first {
        Role::Latitude => &[1, 0],
        Role::X if pairs().any(|pair| pair.height.is_some()) => &[0, 1, 2],
        _ => &[0, 1],
    };
    let sources = parts.iter().map(|&part| (column, Some(part))).collect();
    Coordinates { sources, in_degrees: first != Role::X, are_unnamed: false }
}

fn unnamed_columns(sheet: &Sheet, doubts: &mut Vec<Error>) -> Result<Vec<usize>> {
    let (ids, added) = (sheet.with_role(Role::Id), sheet.header.map_or(Vec::new(), added_columns));
    let mut columns: Vec<usize> = sheet.numeric.clone();
    columns.retain(|&column| ids.binary_search(&column).is_err() && !added.contains(&column));
    if columns.len() > 2 && columns[0] == 0 && sheet.counts_rows(0) {
        doubts
            .push(Error::new("the first column counts the rows, and is not taken as a coordinate").give("columns", ""));
        columns.remove(0);
    }
    let is_told = sheet.options.format == Some(Format::Points) || sheet.options.metric.is_some();
    match columns.len() {
        2 => Ok(columns),
        3 if is_told => Ok(columns),
        0 | 1 => Err(sheet.fault("points need two columns of coordinates").give("separator", "").give("columns", "")),
        count => {
            let cause = format!(
                "{count} columns hold numbers, none is named as coordinates, and {} rows are no square matrix",
                sheet.size()
            );
            Err(sheet.fault(cause).give("columns", "").give("format", ""))
        }
    }
}
