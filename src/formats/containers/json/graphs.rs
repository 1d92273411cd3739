//! Graphs as networkx and D3 write them.

use std::borrow::Cow;
use std::collections::HashSet;

use super::lists::{flatten, flatten_members};
use super::value::{Object, Value};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::containers::edges::Edges;
use crate::formats::limits::Room;

const SOURCE: &str = "a JSON graph";

/// A node's neighbours, each with the weight or the attributes of the edge to it.
pub type Neighbours<'a> = Vec<(Cow<'a, str>, Option<Value<'a>>)>;

/// Whether there are lists of nodes and of edges.
pub fn is_node_link(object: &Object) -> bool {
    object.get("nodes").is_some_and(Value::is_list) && links(object).is_some()
}

fn links<'a>(object: &Object<'a>) -> Option<Value<'a>> {
    object.get("links").or_else(|| object.get("edges")).filter(|links| links.is_table())
}

/// Whether a row is `[from, to, {attributes}]`.
pub fn is_edge_with_data(row: Value) -> bool {
    matches!(row.items()[..], [_, _, data] if data.is_object())
}

/// `{"directed": …, "nodes": [{"id": …}], "links": [{"source": …, "target": …}]}`, or links alone.
pub fn node_link(object: &Object, listed: &[Value], room: Room) -> Result<Cells> {
    let mut edges = Edges::new(room);
    for link in links(object).map_or(listed.to_vec(), Value::items) {
        let mut attributes = link.members();
        let [from, to] = [["source", "from"], ["target", "to"]]
            .map(|keys| keys.iter().find_map(|key| attributes.get(key)).map(Value::text).unwrap_or_default());
        attributes.0.retain(|(key, _)| !["source", "from", "target", "to", "key"].contains(&&**key));
        match link.items()[..] {
            [from, to] => push(&mut edges, &from.text(), &to.text(), None)?,
            [from, to, data] => push(&mut edges, &from.text(), &to.text(), Some(data))?,
            _ if link.is_object() => push(&mut edges, &from, &to, None)?,
            _ => {
                return Err(Error::new(format!(
                    "edge {} is not two nodes and perhaps a weight",
                    edges.records.len() + 1
                )));
            }
        }
        flatten_members("", &attributes, &mut |key, text| edges.records.put(key, text))?;
    }
    for (position, node) in object.items("nodes").into_iter().enumerate() {
        let attributes = node.members();
        let id = if node.is_object() { attributes.get("id").or_else(|| attributes.get("key")) } else { Some(node) };
        let name = attributes.get("name").map(Value::text).filter(|name| edges.ends.contains(&**name));
        // D3 knows nodes without an id by their position.
        edges.add_node(&id.map(Value::text).or(name).unwrap_or_else(|| position.to_string().into()), "");
    }
    edges.finish(SOURCE, object.text("directed") == "true")
}

/// The neighbours of each key of `object`. If only some edges are listed from both ends, all are arcs.
pub fn adjacency(object: &Object, neighbours: &[Neighbours], room: Room) -> Result<Cells> {
    let (mut edges, mut arcs) = (Edges::new(room), HashSet::new());
    for (from, neighbours) in object.keys().zip(neighbours) {
        edges.add_node(from, "");
        for (to, data) in neighbours {
            push(&mut edges, from, to, *data)?;
            arcs.extend((from != to).then_some((from, &**to)));
        }
    }
    let both_ways = arcs.iter().filter(|&&(from, to)| arcs.contains(&(to, from))).count();
    edges.finish(SOURCE, both_ways > 0 && both_ways < arcs.len())
}

fn push(edges: &mut Edges, from: &str, to: &str, data: Option<Value>) -> Result<()> {
    edges.push(from, to, &[])?;
    let key = if data.is_some_and(Value::is_object) { "" } else { "weight" };
    data.map_or(Ok(()), |data| flatten(key, data, &mut |key, text| edges.records.put(key, text)))
}
