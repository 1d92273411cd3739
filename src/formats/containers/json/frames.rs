//! Objects that are tables by their keys: a data frame as pandas writes it, or a map from names to points.

use std::collections::{HashMap, HashSet};

use super::graphs;
use super::lists::{flatten, flatten_members, push_values};
use super::value::{Object, Value};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::column_names::{Role, role};
use crate::formats::containers::records::Records;
use crate::formats::grid::Grid;
use crate::formats::limits::Room;
use crate::formats::text::quoted;
use crate::formats::{Format, ReadOptions};

/// Whether this is pandas' orient `split`.
pub fn is_split(object: &Object) -> bool {
    object.items("columns").first().is_some_and(|name| name.is_plain())
        && object.get("data").is_some_and(Value::is_table)
}

/// `{"columns": […], "index": […], "data": [[…], …]}`.
pub fn split(object: &Object, room: Room) -> Result<Cells> {
    let texts = |key| object.items(key).into_iter().map(|item| item.text().into_owned()).collect::<Vec<_>>();
    let (columns, index, rows) = (texts("columns"), texts("index"), object.items("data"));
    if columns.iter().collect::<HashSet<_>>().len() < columns.len() {
        return Err(Error::new("two columns have the same name"));
    }
    let is_matrix = columns == index;
    let mut frame = Frame::new(index.iter().map(String::as_str), room);
    for (row, values) in rows.iter().map(|row| row.items()).enumerate() {
        if values.len() != columns.len() {
            return Err(Error::new(format!("row {} has {} values, not {}", row + 1, values.len(), columns.len())));
        }
        if !is_matrix {
            frame.start(index.get(row).map_or("", String::as_str))?;
            columns.iter().zip(values).try_for_each(|(key, value)| frame.put(key, value))?;
        }
    }
    if is_matrix { Ok(matrix(index, rows.iter().map(|row| row.items().into_iter().map(Some)))) } else { frame.finish() }
}

/// `{key: {key: value}}`: a matrix, a graph, a record for each name, or a column for each.
pub fn of_objects(object: &Object, room: Room) -> Result<Cells> {
    let inner: Vec<Object> = object.values().map(Value::members).collect();
    let outer_keys: HashSet<&str> = object.keys().collect();
    let mut known = HashSet::new();
    let inner_keys: Vec<&str> = inner.iter().flat_map(Object::keys).filter(|&key| known.insert(key)).collect();
    let shared = inner_keys.iter().filter(|&key| outer_keys.contains(key)).count();

    let is_square = shared == inner_keys.len() && shared == object.len();
    let is_rectangle = inner.iter().all(|row| row.len() == inner_keys.len());
    let is_full = inner.iter().all(|row| row.len() + 1 >= object.len() && row.values().all(Value::is_plain));
    if is_square && is_full {
        let rows = inner.iter().map(|row| {
            let values: HashMap<&str, Value> = row.iter().collect();
            object.keys().map(move |key| values.get(key).copied())
        });
        let cells = matrix(object.keys().map(str::to_owned).collect(), rows);
        let doubt = "each outer key is taken as where a step starts; if pandas wrote this by columns, as it does by \
            default, drive the tour backwards";
        return Ok(Cells { if_directed: Some(Error::new(doubt)), ..cells });
    }
    if 2 * shared > inner_keys.len() && (is_square || !is_rectangle) {
        let neighbours = inner.into_iter().map(|row| row.0.into_iter().map(|(to, data)| (to, Some(data))).collect());
        return graphs::adjacency(object, &neighbours.collect::<Vec<_>>(), room);
    }

    let rank = |keys: &[&str]| {
        let are_words = !keys.iter().all(|key| key.parse::<i64>().is_ok());
        (names_columns(keys.iter().copied()), are_words, std::cmp::Reverse(keys.len()))
    };
    if rank(&object.keys().collect::<Vec<_>>()) > rank(&inner_keys) {
        return by_columns(object, &inner, &inner_keys, room);
    }
    let mut frame = Frame::new(object.keys(), room);
    for (name, record) in object.keys().zip(&inner) {
        frame.start(name)?;
        flatten_members("", record, &mut |key, text| frame.records.put(key, text))?;
    }
    frame.finish()
}

/// `{key: [value, …]}`: a column for each key, a node's neighbours, or a row for each name.
pub fn of_lists(object: &Object, options: &ReadOptions, room: Room) -> Result<Cells> {
    let lists: Vec<Vec<Value>> = object.values().map(Value::items).collect();
    let (length, has_columns) = (lists[0].len(), names_columns(object.keys()));
    let keys: HashSet<&str> = object.keys().collect();
    let lists_others = |(key, list): (&str, &Vec<Value>)| {
        list.iter().map(|item| item.text()).all(|item| item != key && keys.contains(&*item))
    };
    let misfit = object.keys().zip(&lists).find(|(_, list)| list.len() != length);
    if options.format.is_none_or(|format| format == Format::Edges) && object.keys().zip(&lists).all(lists_others) {
        let neighbours = lists.iter().map(|list| list.iter().map(|to| (to.text(), None)).collect());
        let mut cells = graphs::adjacency(object, &neighbours.collect::<Vec<_>>(), room)?;
        if misfit.is_none() && length == 2 && lists[0][0].is_number() && options.format.is_none() {
            let doubt = Error::new("each list is read as a node's neighbours, but could be its coordinates");
            cells.warnings.push(doubt.give("format", "points"));
        }
        return Ok(cells);
    }
    if let Some((key, list)) = misfit {
        return Err(Error::new(format!("{} has {} values, but the first list has {length}", quoted(key), list.len())));
    }
    let are_numbers = lists.iter().flatten().all(|item| item.is_number() || item.is_null() || item.text() == "inf");
    if has_columns || !are_numbers || (length > 3 && length != object.len()) {
        let mut frame = Frame::new([].into_iter(), room);
        for row in 0..length {
            frame.start("")?;
            object.keys().zip(&lists).try_for_each(|(key, list)| frame.put(key, list[row]))?;
        }
        return frame.finish();
    }
    let rows = lists.iter().map(|list| list.iter().copied().map(Some));
    let cells = matrix(object.keys().map(str::to_owned).collect(), rows);
    // Three lists of three could be either.
    let format = match length {
        2 => Some(Format::Points),
        3 => (object.len() != 3).then_some(Format::Points),
        _ => cells.format,
    };
    Ok(Cells { format, ..cells })
}

fn names_columns<'a>(mut keys: impl Iterator<Item = &'a str>) -> bool {
    let is_telling = |role| matches!(role, Role::X | Role::Latitude | Role::Longitude | Role::From);
    keys.any(|key| {
        role(key).is_some_and(is_telling) && !["u", "start", "origin", "east"].contains(&&*key.to_lowercase())
    })
}

/// pandas' default: `{column: {row: value}}`.
fn by_columns(object: &Object, columns: &[Object], index: &[&str], room: Room) -> Result<Cells> {
    let mut left = room;
    left.take(columns.len().saturating_mul(index.len()), 0)?;
    let columns: Vec<HashMap<&str, Value>> = columns.iter().map(|column| column.iter().collect()).collect();
    let mut frame = Frame::new(index.iter().copied(), room);
    for &name in index {
        frame.start(name)?;
        for (key, column) in object.keys().zip(&columns) {
            column.get(name).into_iter().try_for_each(|&value| frame.put(key, value))?;
        }
    }
    frame.finish()
}

/// Rows of bare values, whose names stand apart because they may be numbers.
fn matrix<'a>(names: Vec<String>, rows: impl Iterator<Item = impl Iterator<Item = Option<Value<'a>>>>) -> Cells {
    let mut grid = Grid::new();
    for (number, row) in (1..).zip(rows) {
        for value in row {
            match value {
                Some(value) => push_values(&mut grid, value),
                None => grid.push_cell("null"),
            }
        }
        grid.end_row(number);
    }
    Cells { labels: Some(names), format: Some(Format::Matrix), ..Cells::new(grid, "JSON rows", "row") }
}

/// Records with an index, which is a column of its own unless it only counts them.
struct Frame {
    records: Records,
    index_key: Option<&'static str>,
}

impl Frame {
    fn new<'a>(mut index: impl Iterator<Item = &'a str> + Clone, room: Room) -> Self {
        let counts = index.clone().enumerate().all(|(row, name)| name.parse() == Ok(row));
        let key = if index.all(|name| name.parse::<i64>().is_ok()) { "index id" } else { "index" };
        Self { records: Records::new(room), index_key: (!counts).then_some(key) }
    }

    fn start(&mut self, name: &str) -> Result<()> {
        self.records.start(self.records.len() + 1);
        self.index_key.map_or(Ok(()), |key| self.records.put(key, name))
    }

    fn put(&mut self, key: &str, value: Value) -> Result<()> {
        flatten(key, value, &mut |key, text| self.records.put(key, text))
    }

    fn finish(self) -> Result<Cells> {
        Ok(Cells::new(self.records.into_grid("record")?, "JSON records", "record"))
    }
}
