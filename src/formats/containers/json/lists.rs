//! A list of rows, or of records.

use super::value::{Object, Value};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::column_names::{Role, first_of_pair};
use crate::formats::containers::records::Records;
use crate::formats::grid::Grid;
use crate::formats::limits::Room;

/// Where flattened cells go: a key, and its text.
pub type Put<'a> = dyn FnMut(&str, &str) -> Result<()> + 'a;

/// Each list is a row. A list inside it gives several cells: `["Depot", [3, 4]]`.
pub fn rows(items: &[Value]) -> Result<Cells> {
    let mut grid = Grid::new();
    for (number, &row) in (1..).zip(items) {
        if !row.is_list() {
            return Err(Error::new(format!("row {number} is no list, though the first is")));
        }
        push_values(&mut grid, row);
        grid.end_row(number);
        // Only a triangle starts or ends with an empty row.
        if number > 1
            && number < items.len() + usize::from(grid.rows(0).next_back().is_none_or(|row| row.len() > 1))
            && grid.rows(grid.len().saturating_sub(1)).all(|row| row.line != number)
        {
            return Err(Error::new(format!("row {number} has no values")));
        }
    }
    Ok(Cells::new(grid, "JSON rows", "row"))
}

/// Adds a value to the open row, or all the values inside a list.
pub fn push_values(grid: &mut Grid, value: Value) {
    if value.is_list() {
        value.items().into_iter().for_each(|item| push_values(grid, item));
    } else if value.is_null() {
        grid.push_cell("null");
    } else {
        grid.push_cell(&value.text());
    }
}

/// Each object is a row.
pub fn records(items: &[Value], room: Room) -> Result<Cells> {
    let mut records = Records::new(room);
    for (number, record) in (1..).zip(items) {
        if !record.is_object() && !record.is_null() {
            return Err(Error::new(format!("record {number} is no object, though the first is")));
        }
        records.start(number);
        flatten_members("", &record.members(), &mut |key, text| records.put(key, text))?;
    }
    Ok(Cells::new(records.into_grid("record")?, "JSON records", "record"))
}

/// Puts each member under its key, after `prefix` and a point.
pub fn flatten_members(prefix: &str, object: &Object, put: &mut Put) -> Result<()> {
    object.iter().try_for_each(|(key, value)| match prefix {
        "" => flatten(key, value, put),
        _ => flatten(&format!("{prefix}.{key}"), value, put),
    })
}

/// Puts a value under `key`. An object gives cells like `location.lat`, and so does what could be coordinates.
pub fn flatten(key: &str, value: Value, put: &mut Put) -> Result<()> {
    let (object, items) = (value.members(), value.items());
    let (axes, coordinates): (&[&str], _) = if object.text("type") == "Point" && object.get("coordinates").is_some() {
        (&["lon", "lat"], object.items("coordinates"))
    } else if value.is_object() {
        return flatten_members(key, &object, put);
    } else if (2..=3).contains(&items.len()) && items.iter().all(|item| item.is_number()) {
        let stated = first_of_pair(key).map(|first| match first {
            Role::Latitude => ["lat", "lon"],
            Role::Longitude => ["lon", "lat"],
            _ => ["x", "y"],
        });
        if let (Some(axes), 2) = (stated, items.len()) {
            return axes.iter().zip(items).try_for_each(|(axis, item)| put(axis, &item.text()));
        }
        (&["1", "2", "3"], items)
    } else {
        return put(key, &value.text());
    };
    axes.iter().zip(coordinates).try_for_each(|(axis, item)| put(&format!("{key}.{axis}"), &item.text()))
}
