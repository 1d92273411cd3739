//! A graph in any of its own formats, as a table of edges.

use std::collections::{HashMap, HashSet};

use super::records::Records;
use crate::error::Result;
use crate::formats::Format;
use crate::formats::cells::Cells;
use crate::formats::limits::Room;

/// The edges and nodes so far.
pub struct Edges {
    /// The latest edge takes its attributes here.
    pub records: Records,
    pub ends: HashSet<String>,
    /// Each node's id, and its name unless that is empty.
    nodes: Vec<(String, String)>,
}

impl Edges {
    pub fn new(room: Room) -> Self {
        Self { records: Records::new(room), ends: HashSet::new(), nodes: Vec::new() }
    }

    /// Adds an edge with these attributes.
    pub fn push(&mut self, from: &str, to: &str, attributes: &[(String, String)]) -> Result<()> {
        self.records.start(self.records.len() + 1);
        self.records.put("source", from)?;
        self.records.put("target", to)?;
        self.ends.extend([from, to].map(str::to_owned));
        // "key" numbers the parallel edges of a multigraph.
        let mut own = attributes.iter().filter(|(key, _)| !["source", "target", "key"].contains(&key.as_str()));
        own.try_for_each(|(key, text)| self.records.put(key, text))
    }

    /// Adds a node, which need have no edge.
    pub fn add_node(&mut self, id: &str, name: &str) {
        self.nodes.push((id.to_owned(), name.to_owned()));
    }

    /// The table. The nodes go by their names if each has its own.
    pub fn finish(mut self, source: &str, directed: bool) -> Result<Cells> {
        let nodes = std::mem::take(&mut self.nodes);
        // A node without edges rules out every tour, so it must not get lost. A loop keeps it in the table.
        nodes.iter().try_for_each(|(id, _)| if self.ends.contains(id) { Ok(()) } else { self.push(id, id, &[]) })?;
        let mut names: HashMap<String, String> = nodes.into_iter().filter(|(_, name)| !name.is_empty()).collect();
        if names.values().collect::<HashSet<_>>().len() < self.ends.len() {
            names.clear();
        }
        let cells = Cells::new(self.records.into_grid("edge")?, source, "edge");
        Ok(Cells { format: Some(Format::Edges), directed, names, ..cells })
    }
}
