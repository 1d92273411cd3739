//! XML: the maps GPX and KML, and GraphML.

mod fields;
mod gpx;
pub mod graphml;
mod kml;
pub mod walk;

use crate::error::Result;
use crate::formats::cells::Cells;
use crate::formats::limits::Room;

use crate::formats::text::quoted;
use walk::Walk;

/// Whether a text starts as XML does. A table's header may start with `<name>`.
pub fn is_xml(text: &str) -> bool {
    let Some(tag) = text.trim_start().strip_prefix('<') else { return false };
    let is_one_element = text.trim_end().ends_with('>') && text.contains("</");
    is_one_element || ["?xml", "!--", "!DOCTYPE", "gpx", "kml", "graphml"].iter().any(|start| tag.starts_with(start))
}

/// The stops or edges of a problem, or the stops of a route in its order.
pub fn cells(text: &str, is_route: bool) -> Result<Cells> {
    let (mut walk, root) = Walk::start(text)?;
    let room = Room::of(text.len());
    let cells = match root.name() {
        "gpx" => gpx::read(&mut walk, &root, room, if is_route { gpx::ROUTE_FIRST } else { gpx::STOPS_FIRST })?,
        "graphml" => graphml::read(&mut walk, &root, room)?,
        "kml" | "Document" | "Folder" => kml::read(&mut walk, &root, room)?,
        other => {
            let cause =
                format!("this XML is {}, and neither GPX nor KML nor GraphML; save it as CSV or xlsx", quoted(other));
            return Err(walk.fault(cause));
        }
    };
    walk.finish()?;
    Ok(cells)
}
