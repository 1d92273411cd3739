//! KML: the placemarks that are points, in whatever folders.

use super::fields::Fields;
use super::walk::{Element, Walk};
use crate::error::Result;
use crate::formats::cells::Cells;
use crate::formats::containers::records::{DEGREES, LeftOut, Records};
use crate::formats::limits::Room;
use crate::formats::text::quoted;

/// Reads each point as a stop, with its placemark's name and data.
pub fn read(walk: &mut Walk, root: &Element, room: Room) -> Result<Cells> {
    let (mut records, mut others, mut number) = (Records::new(room), LeftOut::default(), 0);
    while let Some(element) = walk.descendant(root)? {
        match element.name() {
            "Placemark" => {
                number += 1;
                placemark(walk, &element, number, &mut records, &mut others)?;
            }
            "NetworkLink" => others.add("linked file", 0),
            _ => {}
        }
    }
    records.into_places(DEGREES, "KML", "placemark", &others)
}

fn placemark(
    walk: &mut Walk,
    placemark: &Element,
    number: usize,
    records: &mut Records,
    others: &mut LeftOut,
) -> Result<()> {
    // The points' coordinates, a line for each.
    let (mut fields, mut points, mut has_shape) = (Fields::default(), String::new(), false);
    while let Some(element) = walk.descendant(placemark)? {
        let shape = match element.name() {
            "LineString" | "LinearRing" => "line",
            "Polygon" => "polygon",
            "Track" | "MultiTrack" => "track",
            "Model" => "model",
            "Point" => {
                match coordinates(walk, &element)? {
                    Some(point) => points += &(point + "\n"),
                    None => others.add("missing location", number),
                }
                has_shape = true;
                continue;
            }
            _ => {
                add_field(walk, &element, &mut fields)?;
                continue;
            }
        };
        others.add(shape, number);
        has_shape = true;
        walk.skip(&element)?;
    }
    if !has_shape {
        others.add("missing location", number);
    }
    for point in points.lines() {
        let mut parts = point.split(',').map(str::trim);
        let coordinates = [(); 2].map(|()| parts.next().unwrap_or_default());
        records.push_place(number, &fields.0, DEGREES, coordinates)?;
    }
    Ok(())
}

/// Adds the text of an element that describes a placemark, and passes over any other.
fn add_field(walk: &mut Walk, element: &Element, fields: &mut Fields) -> Result<()> {
    let given_name = || element.attribute("name").unwrap_or_default();
    match element.name() {
        key @ ("name" | "description" | "address") => fields.add(key, walk.text(element)?, walk),
        "SimpleData" => fields.add(&given_name(), walk.text(element)?, walk),
        "Data" => fields.add(&given_name(), child_text(walk, element, "value")?, walk),
        // An author has a name too.
        "author" => walk.skip(element).map(drop),
        _ => Ok(()),
    }
}

/// `longitude,latitude` and perhaps `,altitude`.
fn coordinates(walk: &mut Walk, point: &Element) -> Result<Option<String>> {
    let text = child_text(walk, point, "coordinates")?.replace('\n', " ");
    if text.is_empty() {
        return Ok(None);
    }
    let parts: Vec<&str> = text.splitn(4, ',').map(str::trim).collect();
    if !(2..=3).contains(&parts.len()) || parts.iter().any(|part| part.contains(char::is_whitespace)) {
        return Err(walk.fault(format!("expected a point's longitude,latitude, found {}", quoted(&text))));
    }
    Ok(Some(text))
}

fn child_text(walk: &mut Walk, parent: &Element, name: &str) -> Result<String> {
    let mut text = String::new();
    while let Some(child) = walk.child(parent)? {
        if child.name() == name {
            text = walk.text(&child)?;
        }
    }
    Ok(text)
}
