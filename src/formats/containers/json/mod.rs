//! JSON and JSON lines. This file tells the shapes apart.

mod epsg;
mod frames;
pub mod geojson;
mod graphs;
mod lists;
mod routers;
pub mod value;

use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::cells::Cells;
use crate::formats::limits::Room;
use crate::formats::text::{listed, quoted};
use value::{Object, Value};

/// Whether a text starts as JSON does. A table may start with `[km]`, `{id}` or `[1] Depot`.
pub fn is_json(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('\u{1e}');
    let Some((bracket, inside)) = text.split_at_checked(1) else { return false };
    match bracket {
        "{" => inside.trim_start().starts_with(['"', '}']),
        "[" if inside.trim_start().starts_with(['[', '{', ']']) => true,
        "[" => {
            let is_a_value = |part: &str| value::standardized(part).is_ok_and(|part| value::parse(&part).is_ok());
            let first_line = text.lines().next().unwrap_or_default();
            // `[1]` or `["Stops"]` alone may be a title.
            first_line.trim_end() == "[" || (first_line.contains(',') && is_a_value(first_line))
        }
        _ => false,
    }
}

/// The table of a problem.
pub fn cells(text: &str, options: &ReadOptions) -> Result<Cells> {
    let text = value::standardized(text)?;
    let mut reader = Reader { options, wanted: options.sheet.as_deref(), room: Room::of(text.len()) };
    let cells = match value::parse(&text)?[..] {
        [only] => reader.value(only)?,
        ref lines => reader.list(lines)?,
    };
    if let Some(wanted) = reader.wanted {
        return Err(Error::new(format!("this JSON has no table named {}", quoted(wanted))).leave_out("sheet"));
    }
    Ok(cells)
}

/// The stops of a tour in their order, if the text is GeoJSON.
pub fn route(text: &str) -> Result<Option<Cells>> {
    let text = value::standardized(text)?;
    match value::parse(&text) {
        Ok(values) if values.first().is_some_and(|first| geojson::is_geojson(&first.members())) => {
            geojson::read(&values, Room::of(text.len())).map(Some)
        }
        _ => Ok(None),
    }
}

struct Reader<'a> {
    options: &'a ReadOptions,
    /// The key of the table that the user has chosen, until it is found.
    wanted: Option<&'a str>,
    room: Room,
}

impl Reader<'_> {
    fn value(&mut self, value: Value) -> Result<Cells> {
        if !value.is_object() {
            return self.list(&value.items());
        }
        let object = value.members();
        if geojson::is_geojson(&object) {
            geojson::read(&[value], self.room)
        } else if routers::is_reply(&object) {
            routers::read(&object, &[], self.options)
        } else if graphs::is_node_link(&object) && self.wanted.is_none() {
            graphs::node_link(&object, &[], self.room)
        } else if frames::is_split(&object) {
            frames::split(&object, self.room)
        } else if object.get("tour").is_some() && object.get("status").is_some() {
            Err(Error::new("this is the report of a tour; its problem is needed"))
        } else {
            self.object(&object)
        }
    }

    fn list(&self, items: &[Value]) -> Result<Cells> {
        match items.first() {
            None => Err(Error::new("the JSON list is empty")),
            Some(first) if geojson::is_geojson(&first.members()) => geojson::read(items, self.room),
            Some(first) if routers::is_entry(&first.members()) => {
                routers::read(&Object::default(), items, self.options)
            }
            Some(first) if first.is_object() => lists::records(items, self.room),
            Some(first) if graphs::is_edge_with_data(*first) => graphs::node_link(&Object::default(), items, self.room),
            Some(first) if first.is_list() => lists::rows(items),
            Some(_) => Err(Error::new("this JSON is a list of single values; a list of rows or records is needed")),
        }
    }

    /// An object that is a table by its keys, or that wraps one.
    fn object(&mut self, object: &Object) -> Result<Cells> {
        if let Some(chosen) = object.iter().find(|&(key, value)| Some(key) == self.wanted && !value.is_plain()) {
            self.wanted = None;
            return self.unwrapped(object, chosen);
        }
        let (tables, objects, lists) =
            (object.having(Value::is_table), object.having(Value::is_object), object.having(Value::is_list));
        let wrappers = object.having(|value| value.is_object() && holds_a_table(value));
        let candidates = match () {
            () if tables.len() > 0 => tables,
            () if wrappers.len() == 1 => wrappers,
            () if objects.len() > 1 && objects.len() == object.len() => return frames::of_objects(object, self.room),
            () if lists.len() > 1 && lists.len() > objects.len() => {
                let mut cells = frames::of_lists(&lists, self.options, self.room)?;
                cells.warnings.extend(left_out(objects.keys()));
                return Ok(cells);
            }
            () => objects,
        };
        match candidates.iter().collect::<Vec<_>>()[..] {
            [] => Err(Error::new(format!("this JSON holds no table; its keys are {}", listed(object.keys())))),
            [only] => self.unwrapped(object, only),
            _ => Err(Error::new(format!("the table could be any of {}", listed(candidates.keys()))).give("sheet", "")),
        }
    }

    /// The table under one key of `object`. A list of as many strings beside it names its rows.
    fn unwrapped(&mut self, object: &Object, (key, table): (&str, Value)) -> Result<Cells> {
        let mut cells = self.value(table)?;
        cells.source += &format!(" in {}", quoted(key));
        let mut others: Vec<(&str, Value)> =
            object.iter().filter(|&(other, value)| other != key && !value.is_plain()).collect();
        let are_names = |&(_, value): &(&str, Value)| {
            let items = value.items();
            items.len() == cells.grid.len() && items.iter().all(|item| item.is_string())
        };
        if let Some(index) = others.iter().position(are_names) {
            let (key, names) = others.remove(index);
            cells.source += &format!(", named by {}", quoted(key));
            cells.labels = Some(names.items().into_iter().map(|name| name.text().into_owned()).collect());
        }
        // pandas describes its columns under "schema".
        cells.warnings.extend(left_out(others.iter().map(|&(key, _)| key).filter(|&key| key != "schema")));
        Ok(cells)
    }
}

fn holds_a_table(value: Value) -> bool {
    value.is_table() || value.members().values().any(holds_a_table)
}

fn left_out<'a>(keys: impl Iterator<Item = &'a str>) -> Option<Error> {
    let keys = listed(keys);
    (!keys.is_empty()).then(|| Error::new(format!("left out, as no part of the table: {keys}")))
}
