//! GML, the Graph Modelling Language: keys, each with a value or with a list in brackets.

use super::edges::Edges;
use super::tokens::Tokens;
use crate::error::Result;
use crate::formats::cells::Cells;
use crate::formats::limits::Room;

/// The keys that may stand before the graph, such as `Creator`.
const MAX_PREAMBLE: usize = 8;

/// The graph in a text, if that starts as GML does.
pub fn cells(text: &str) -> Option<Result<Cells>> {
    let mut tokens = Tokens::new(text);
    let starts = (0..MAX_PREAMBLE).any(|_| tokens.next().is("graph") & tokens.next().is("["));
    starts.then(|| graph(tokens, Edges::new(Room::of(text.len()))))
}

fn graph(mut tokens: Tokens, mut edges: Edges) -> Result<Cells> {
    let mut directed = false;
    while !tokens.eat("]") {
        let key = tokens.value("a key")?;
        if !tokens.eat("[") {
            directed |= tokens.value("a value")? == "1" && key == "directed";
            continue;
        }
        let fields = list(&mut tokens)?;
        let field = |wanted: &str| fields.iter().find(|(key, _)| key == wanted).map_or("", |(_, text)| text);
        match &*key {
            "node" => {
                edges.add_node(field("id"), if field("label").is_empty() { field("name") } else { field("label") })
            }
            "edge" => edges.push(field("source"), field("target"), &fields)?,
            _ => {}
        }
    }
    if tokens.peek().is("") {
        edges.finish("GML", directed)
    } else {
        Err(tokens.next().unexpected("nothing after the graph"))
    }
}

/// The keys and values up to the closing bracket. Inner lists only say how to draw.
fn list(tokens: &mut Tokens) -> Result<Vec<(String, String)>> {
    let (mut fields, mut depth) = (Vec::new(), 1);
    while depth > 0 {
        if tokens.eat("]") {
            depth -= 1;
            continue;
        }
        let key = tokens.value("a key")?;
        if tokens.eat("[") {
            depth += 1;
        } else {
            let text = tokens.value("a value")?;
            let text = quick_xml::escape::unescape(&text).map_or(text.clone(), String::from);
            fields.extend((depth == 1).then_some((key, text)));
        }
    }
    Ok(fields)
}
