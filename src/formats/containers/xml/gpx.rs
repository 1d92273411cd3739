//! GPX 1.0 and 1.1: waypoints, the points of routes, or those of tracks.

use super::fields::Fields;
use super::walk::{Element, Walk};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::containers::records::{DEGREES, LeftOut, Records};
use crate::formats::limits::Room;
use crate::formats::text::counted;

/// Each kind of point: its element, and what messages call it.
const KINDS: [(&str, &str); 3] = [("wpt", "waypoint"), ("rtept", "route point"), ("trkpt", "track point")];

/// Indices into [`KINDS`]. The first kind that the file has is read.
pub type Preference = [usize; 3];
pub const STOPS_FIRST: Preference = [0, 1, 2];
pub const ROUTE_FIRST: Preference = [1, 0, 2];

#[derive(Debug, Clone, PartialEq)]
struct Point {
    coordinates: [String; 2],
    fields: Fields,
}

/// The points of one kind. The latest is held back, since a round trip ends with a copy of its first.
struct Points {
    records: Records,
    first: Option<Point>,
    latest: Option<Point>,
    count: usize,
}

impl Points {
    fn push(&mut self, point: Point) -> Result<()> {
        self.flush()?;
        self.first.get_or_insert_with(|| point.clone());
        (self.latest, self.count) = (Some(point), self.count + 1);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let Some(Point { coordinates: [longitude, latitude], fields }) = self.latest.take() else { return Ok(()) };
        self.records.push_place(self.count, &fields.0, DEGREES, [&longitude, &latitude])
    }
}

/// Reads the points of the first kind in `preference` that there is.
pub fn read(walk: &mut Walk, root: &Element, room: Room, preference: Preference) -> Result<Cells> {
    let mut kinds = KINDS.map(|_| Points { records: Records::new(room), first: None, latest: None, count: 0 });
    while let Some(element) = walk.descendant(root)? {
        if let Some(kind) = KINDS.iter().position(|&(name, _)| name == element.name()) {
            kinds[kind].push(point(walk, &element)?)?;
        }
    }
    let counts = kinds.each_ref().map(|points| points.count);
    let mut present = preference.into_iter().filter(|&kind| counts[kind] > 0);
    let kind = present.next().unwrap_or(0);
    let ((element, name), points) = (KINDS[kind], &mut kinds[kind]);
    let is_closed = element != "wpt" && points.count > 1 && points.first == points.latest;
    if !is_closed {
        points.flush()?;
    }

    let records = std::mem::replace(&mut points.records, Records::new(room));
    let mut cells = records.into_places(DEGREES, "GPX", name, &LeftOut::default())?;
    cells.source += &format!(" {name}s{}", if is_closed { ", without the return to the first" } else { "" });
    let others: Vec<String> = present.map(|other| counted(counts[other], KINDS[other].1)).collect();
    if !others.is_empty() {
        cells.warnings.push(Error::new(format!("the {name}s are the stops; left out: {}", others.join(", "))));
    }
    Ok(cells)
}

fn point(walk: &mut Walk, element: &Element) -> Result<Point> {
    let coordinates = ["lon", "lat"].map(|name| element.attribute(name).unwrap_or_default().trim().to_owned());
    let mut fields = Fields::default();
    while let Some(child) = walk.child(element)? {
        if !matches!(child.name(), "extensions" | "link") {
            fields.add(child.name(), walk.text(&child)?, walk)?;
        }
    }
    Ok(Point { coordinates, fields })
}
