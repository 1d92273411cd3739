//! GraphML, as networkx, OSMnx, igraph, Gephi and yEd write it.

use std::collections::HashMap;

use super::walk::{Element, Walk};
use crate::error::Result;
use crate::formats::cells::Cells;
use crate::formats::containers::edges::Edges;
use crate::formats::limits::Room;

/// A node with its id, or an edge with its ends and whether it is an arc.
pub enum Item {
    Node(String),
    Edge([String; 2], bool),
}

/// The keys and texts of an item's data.
pub type Data = Vec<(String, String)>;

/// Reads the edges with their data, and the nodes with their names.
pub fn read(walk: &mut Walk, root: &Element, room: Room) -> Result<Cells> {
    let mut edges = Edges::new(room);
    for_each_item(walk, root, |item, mut fields| match item {
        Item::Node(id) => {
            let name = fields.iter().find(|(key, _)| ["label", "name"].contains(&&*key.to_lowercase()));
            edges.add_node(&id, name.map_or("", |(_, name)| name));
            Ok(())
        }
        Item::Edge([source, target], is_arc) => {
            // The graph says which way its edges lead, whatever a street's own attribute is.
            fields.retain(|(key, _)| !["oneway", "reversed"].contains(&&**key));
            fields.push(("Type".into(), if is_arc { "Directed" } else { "Undirected" }.into()));
            edges.push(&source, &target, &fields)
        }
    })?;
    edges.finish("GraphML", false)
}

/// Shows `visit` the nodes and the edges, in the file's order.
pub fn for_each_item(walk: &mut Walk, root: &Element, mut visit: impl FnMut(Item, Data) -> Result<()>) -> Result<()> {
    // The name of each key, and the defaults of edges.
    let (mut keys, mut defaults) = (HashMap::new(), Vec::new());
    let mut directed = None;
    while let Some(element) = walk.descendant(root)? {
        let attribute = |name: &str| element.attribute(name).unwrap_or_default().into_owned();
        let data = |walk: &mut Walk, mut fields: Data| -> Result<_> {
            while let Some(child) = walk.child(&element)? {
                if child.name() == "graph" {
                    return Err(walk.fault("this node holds a graph of its own; ungroup it"));
                }
                let name: Option<&String> = keys.get(&*child.attribute("key").unwrap_or_default());
                fields.extend(name.cloned().zip(Some(walk.text(&child)?)));
            }
            Ok(fields)
        };
        match element.name() {
            "graph" if directed.is_some() => {
                return Err(walk.fault("a second graph starts here, but a problem is one graph"));
            }
            "graph" => directed = Some(attribute("edgedefault") == "directed"),
            "hyperedge" => return Err(walk.fault("a hyperedge is no step of a tour")),
            "node" => visit(Item::Node(attribute("id")), data(walk, Vec::new())?)?,
            "edge" => {
                let is_arc =
                    element.attribute("directed").map_or(directed == Some(true), |own| own == "true" || own == "1");
                visit(Item::Edge(["source", "target"].map(attribute), is_arc), data(walk, defaults.clone())?)?;
            }
            "key" => {
                let is_label = attribute("yfiles.type") == "nodegraphics";
                let name = element
                    .attribute("attr.name")
                    .map_or(if is_label { "label".into() } else { attribute("id") }, String::from);
                let default = walk.text(&element)?;
                defaults.extend((attribute("for") != "node" && !default.is_empty()).then(|| (name.clone(), default)));
                keys.insert(attribute("id"), name);
            }
            _ => {}
        }
    }
    Ok(())
}
