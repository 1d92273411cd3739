//! Adjacency lists as networkx writes them, under a comment with the time: on a line each, or with a line for each edge.

use std::collections::HashSet;

use super::edges::Edges;
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::limits::Room;
use crate::formats::text;

/// The graph in a text, if that has networkx's comment. It lists an edge once, so a pair listed both ways is two arcs.
pub fn cells(text: &str) -> Option<Result<Cells>> {
    (text.starts_with('#') && text.lines().nth(1)?.starts_with("# GMT ")).then(|| {
        let (mut edges, mut arcs, mut tail) = (Edges::new(Room::of(text.len())), HashSet::new(), "");
        let is_multiline = text.contains(" {");
        for (_, line) in text::lines(text).filter(|(_, line)| !line.starts_with('#')) {
            let (names, data) = line.split_once('{').map_or((line, None), |(names, data)| (names, Some(data)));
            let mut names = names.split([' ', '\t', ',', ';']).filter(|name| !name.is_empty());
            if data.is_none() {
                tail = names.next().unwrap_or_default();
                edges.add_node(tail, "");
            }
            let entries = data
                .into_iter()
                .flat_map(|data| data.trim_end_matches('}').split(", "))
                .filter_map(|entry| entry.split_once(": "));
            let attributes: Vec<_> =
                entries.map(|(key, text)| (key.replace('\'', ""), text.replace('\'', ""))).collect();
            for head in names.filter(|_| data.is_some() || !is_multiline) {
                edges.push(tail, head, &attributes)?;
                arcs.insert((tail, head));
            }
        }
        let directed = arcs.iter().any(|&(tail, head)| tail != head && arcs.contains(&(head, tail)));
        let doubt = Error::new("each edge is listed once and taken to lead both ways, which is wrong if they are arcs");
        Ok(Cells { if_undirected: Some(doubt.give("directed", "")), ..edges.finish("adjacency lists", directed)? })
    })
}
