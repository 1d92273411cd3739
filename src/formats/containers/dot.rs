//! Graphviz's DOT language.

use super::edges::Edges;
use super::tokens::{MAX_DEPTH, Tokens};
use crate::error::{Error, Result};
use crate::formats::cell::is_weight;
use crate::formats::cells::Cells;

use crate::formats::limits::Room;

/// The attributes with numbers that only say how to draw.
const DRAWING: &str =
    "arrowsize color fontsize height id labelangle labeldistance labelfontsize minlen penwidth pos width";

type Attributes = Vec<(String, String)>;

/// The graph in a text, if that starts as DOT does.
pub fn cells(text: &str) -> Option<Result<Cells>> {
    let mut tokens = Tokens::new(text);
    tokens.eat("strict");
    let directed = tokens.eat("digraph");
    let has_head =
        (directed || tokens.eat("graph")) && (tokens.eat("{") || (tokens.next().is_value() && tokens.eat("{")));
    let mut graph = has_head.then(|| Graph { tokens, edges: Edges::new(Room::of(text.len())), directed })?;
    Some(graph.block(Vec::new(), 0).and_then(|_| match graph.tokens.eat(";") {
        _ if graph.tokens.peek().is("") => graph.edges.finish("DOT", directed),
        _ => Err(graph.tokens.next().unexpected("nothing after the graph")),
    }))
}

struct Graph<'a> {
    tokens: Tokens<'a>,
    edges: Edges,
    directed: bool,
}

impl Graph<'_> {
    /// The statements up to a closing brace, and the nodes that they name. Edges have the attributes `usual`.
    fn block(&mut self, mut usual: Attributes, depth: usize) -> Result<Vec<String>> {
        if depth == MAX_DEPTH {
            return Err(Error::limit("the subgraphs are nested too deeply").on_line(self.tokens.peek().line));
        }
        let mut named = Vec::new();
        while !self.tokens.eat("}") {
            let mut after_key = self.tokens.clone();
            if after_key.next().is_value() && after_key.eat("=") {
                self.tokens = after_key;
                self.tokens.value("a value")?;
            } else if self.tokens.eat("edge") {
                usual = self.attributes(usual)?;
            } else if self.tokens.eat("node") || self.tokens.eat("graph") {
                self.attributes(Vec::new())?;
            } else if !self.tokens.eat(";") && !self.tokens.eat(",") {
                named.extend(self.chain(&usual, depth)?);
            }
        }
        Ok(named)
    }

    /// A node, or edges such as `a -> b -> {c d} [weight=3]`.
    fn chain(&mut self, usual: &Attributes, depth: usize) -> Result<Vec<String>> {
        let mut groups = vec![self.group(usual, depth)?];
        while self.tokens.eat(if self.directed { "->" } else { "--" }) {
            groups.push(self.group(usual, depth)?);
        }
        let mut attributes = self.attributes(if groups.len() > 1 { usual.clone() } else { Vec::new() })?;
        let last = |wanted: &str| {
            attributes.iter().rfind(|(key, _)| key == wanted).map_or(String::new(), |(_, text)| text.clone())
        };
        let (label, is_two_way) = (last("label"), self.directed && ["both", "none"].contains(&&*last("dir")));
        attributes.retain(|(key, _)| key != "dir");
        for pair in groups.windows(2) {
            for (from, to) in pair[0].iter().flat_map(|from| pair[1].iter().map(move |to| (from, to))) {
                self.edges.push(from, to, &attributes)?;
                is_two_way.then(|| self.edges.push(to, from, &attributes)).transpose()?;
            }
        }
        let named = groups.concat();
        named.iter().for_each(|id| self.edges.add_node(id, if named.len() == 1 { &label } else { "" }));
        Ok(named)
    }

    /// A node without its port, or the nodes of a subgraph.
    fn group(&mut self, usual: &Attributes, depth: usize) -> Result<Vec<String>> {
        if self.tokens.eat("subgraph") && self.tokens.peek().is_value() {
            self.tokens.next();
        }
        if self.tokens.eat("{") {
            return self.block(usual.clone(), depth + 1);
        }
        let id = self.tokens.value("a node")?;
        while self.tokens.eat(":") {
            self.tokens.value("a port")?;
        }
        Ok(vec![id])
    }

    /// Adds those in brackets that say more than how to draw.
    fn attributes(&mut self, mut attributes: Attributes) -> Result<Attributes> {
        while self.tokens.eat("[") {
            while !self.tokens.eat("]") {
                let key = self.tokens.value("an attribute")?;
                let text = if self.tokens.eat("=") { self.tokens.value("a value")? } else { String::new() };
                attributes.retain(|(known, _)| *known != key);
                if matches!(&*key, "label" | "dir")
                    || (is_weight(&text) && !DRAWING.split(' ').any(|known| known == key))
                {
                    attributes.push((key, text));
                }
                let _ = self.tokens.eat(",") || self.tokens.eat(";");
            }
        }
        Ok(attributes)
    }
}
