//! A table with a point in each row.

mod coordinates;
mod degrees;
mod doubts;

use super::fit::{Fit, IMPOSSIBLE};
use super::sheet::Sheet;
use super::stops;
use crate::error::{Error, Result};
use crate::formats::cell::pair::Pair;
use crate::formats::cell::units::Quantity;
use crate::formats::cell::weights::read_weights;
use crate::formats::cell::{Decimals, is_weight};
use crate::formats::column_names::{ENDS, Role, unit_in};
use crate::formats::grid::Row;
use crate::problem::Problem;
use crate::problem::limits::check_point;
use crate::problem::metric::{Formula, Metric};
use coordinates::Source;
use degrees::{Degrees, bad_cell};

/// The numbers of a table's points.
struct Values {
    /// One point after the other, each with x or the longitude first.
    coordinates: Vec<f64>,
    /// The columns that they come from.
    columns: Vec<usize>,
    decimals: Decimals,
    unit: Option<String>,
    doubts: Vec<Error>,
}

/// Whether the rows could be points.
pub fn fit(sheet: &Sheet) -> Result<Fit> {
    if let Some(are_edges) = sheet.shows_edges()? {
        return Ok(if are_edges { IMPOSSIBLE } else { Fit::Certain("it shows coordinates") });
    }

    Ok(match (sheet.textual.len(), sheet.numeric.len()) {
        _ if sheet.has(ENDS) => Fit::Certain("it shows coordinates"),
        _ if !sheet.options.columns.is_empty() => Fit::Plausible(""),
        _ if sheet.holds_addresses() => {
            let cause =
                "this table has addresses, but a route needs coordinates: add columns of latitude and longitude";
            Fit::Impossible(Some(sheet.fault(cause).give("columns", "").give("format", "edges").give("matrix", "")))
        }
        (_, 2) if sheet.has_tag() => Fit::Certain("it has two columns of numbers"),

        (_, 2 | 3) => Fit::Plausible(""),
        (_, 4..) => coordinates::find(sheet, &mut Vec::new())
            .map_or_else(|error| Fit::Impossible(Some(error)), |_| Fit::Plausible("")),
        _ => IMPOSSIBLE,
    })
}

/// Reads every row as a point, and keeps the rows. Says if their numbers have decimal commas.
pub fn read(sheet: &Sheet) -> Result<(Problem, bool)> {
    sheet.counts.check(sheet.counts.nodes, sheet.size(), "points")?;
    let mut doubts = Vec::new();
    let found = coordinates::find(sheet, &mut doubts)?;
    let metric = sheet.options.metric.unwrap_or(if found.in_degrees { Metric::Geographic } else { Metric::Euclidean });
    let (formula, dimensions) = (Formula::Real(metric), found.sources.len());
    let read_values = if found.in_degrees { read_degrees } else { read_numbers };
    let Values { mut coordinates, columns, decimals, unit, doubts: of_values } = read_values(sheet, &found.sources)?;
    doubts.extend(of_values);

    let label_column = stops::label_column(sheet, &columns);
    doubts.extend(doubts::total(sheet));
    doubts.extend(doubts::metric(sheet, &found, &coordinates));
    doubts.extend(doubts::lone_origin(sheet, &found, &coordinates, label_column));
    if sheet.options.columns.is_empty() {
        doubts.extend(sheet.unused_coordinates(&columns));
        doubts.extend(doubts::frame_header(sheet));
    }
    if found.in_degrees {
        doubts.extend(doubts::unused_sides(sheet, &columns));
        doubts.extend(doubts::swapped(sheet, &coordinates, label_column));
    }

    let axes = Some([0, 1].map(|axis| found.sources[axis].0)).filter(|[x, y]| x != y);
    let table = stops::table(sheet, label_column, axes, decimals.comma);
    for (row, point) in sheet.rows().zip(coordinates.chunks_mut(dimensions)) {
        // On the globe a problem has the latitude first.
        if metric == Metric::Geographic {
            point.swap(0, 1);
        }
        check_point(point, formula).map_err(|error| error.on_line(row.line))?;
    }

    let mut problem = Problem::of_points(coordinates, dimensions, formula)?;
    let named = label_column.map_or(String::new(), |column| format!(", named by {}", sheet.name(column)));
    problem.origin.reading = format!("points from {}{named}, {}", sheet.names(&columns), formula.describe());
    problem.origin.labels = label_column.map(|column| sheet.rows().map(|row| row.cell(column).to_owned()).collect());
    problem.origin.table = Some(table);
    let of_axis = |&column: &usize| unit_in(sheet.title(column)).filter(|unit| unit.quantity == Quantity::Length);
    let titled = of_axis(&columns[0]).filter(|&unit| columns.iter().all(|column| of_axis(column) == Some(unit)));
    problem.origin.unit = unit.or(titled.map(|unit| unit.name.to_owned()));
    problem.origin.warn(doubts);
    Ok((problem, decimals.comma))
}

fn read_degrees(sheet: &Sheet, sources: &[Source]) -> Result<Values> {
    let axes = [(Role::Latitude, sources[1]), (Role::Longitude, sources[0])];
    let axes = axes.map(|(axis, (column, half))| Degrees::new(sheet, axis, column, half));
    let (latitudes, longitudes) = match (axes[0].read(), axes[1].read()) {
        (Err(first), Err(second)) => return Err(if second.line() < first.line() { second } else { first }),
        (latitudes, longitudes) => (latitudes?, longitudes?),
    };
    let coordinates = longitudes.into_iter().zip(latitudes).flat_map(<[f64; 2]>::from).collect();
    let mut columns: Vec<usize> = axes.iter().flat_map(Degrees::columns).collect();
    columns.dedup();
    let has_comma =
        || sheet.rows().any(|row| axes.iter().any(|axis| axis.text(row).is_some_and(|text| text.contains(','))));
    let comma = sheet.options.decimal_comma.unwrap_or_else(has_comma);
    Ok(Values { coordinates, columns, decimals: Decimals { comma }, unit: None, doubts: Vec::new() })
}

fn read_numbers(sheet: &Sheet, sources: &[Source]) -> Result<Values> {
    let texts =
        sheet.rows().flat_map(|row| sources.iter().filter_map(move |&source| Some((row.line, text(row, source)?))));
    let decimals = Decimals::of(texts.clone(), sheet.grid.separator.unwrap_or(';'), sheet.options.decimal_comma)?;
    let mut columns: Vec<usize> = sources.iter().map(|source| source.0).collect();
    let names: Vec<String> = columns.iter().map(|&column| sheet.name(column)).collect();
    columns.dedup();

    let (mut coordinates, mut has_units) = (Vec::with_capacity(sheet.size() * sources.len()), false);
    for row in sheet.rows() {
        for (&source, name) in sources.iter().zip(&names) {
            let misfit = || bad_cell(sheet, row, source.0, &format!("which is not {} coordinates", sources.len()));
            let text = text(row, source).ok_or_else(misfit)?;
            match decimals.number(text, name, row.line) {
                Ok(number) => coordinates.push(number),
                Err(_) if is_weight(text) => has_units = true,
                Err(error) => return Err(error),
            }
        }
    }
    if !has_units {
        return Ok(Values { coordinates, columns, decimals, unit: None, doubts: Vec::new() });
    }
    // Coordinates are brought to one unit as weights are, but none of them is a stand-in.
    let options = sheet.options.clone().every_number_is_a_weight().decimal_comma(decimals.comma);
    let reading = read_weights(texts, sheet.grid.separator, &options)?;
    Ok(Values { coordinates: reading.values, columns, decimals, unit: reading.unit, doubts: reading.doubts })
}

/// The text of one coordinate, unless its cell should hold several and does not.
fn text(row: Row<'_>, (column, part): Source) -> Option<&str> {
    let Some(part) = part else { return Some(row.cell(column)) };
    let pair = Pair::parse(row.cell(column))?;
    pair.parts.get(part).copied().or(pair.height)
}
