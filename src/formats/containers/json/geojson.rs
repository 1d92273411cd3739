//! GeoJSON (RFC 7946), and the `crs` of its earlier form.

use super::epsg;
use super::lists::flatten_members;
use super::value::{Object, Value};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::containers::records::{DEGREES, LeftOut, PLANE, Records};
use crate::formats::limits::Room;
use crate::formats::text::quoted;

/// Whether an object is a collection, a feature or a geometry.
pub fn is_geojson(object: &Object) -> bool {
    let has = |key| object.keys().any(|other| other == key);
    match &*object.text("type") {
        "FeatureCollection" => true,
        "Feature" => has("geometry"),
        "GeometryCollection" => has("geometries"),
        "Point" | "MultiPoint" | "LineString" | "MultiLineString" | "Polygon" | "MultiPolygon" => {
            has("coordinates") && object.keys().all(|key| ["type", "coordinates", "bbox", "crs"].contains(&key))
        }
        _ => false,
    }
}

/// Reads each point as a stop, with its feature's properties.
pub fn read(values: &[Value], room: Room) -> Result<Cells> {
    let (system, is_in_degrees) = system(values);
    let axes = if is_in_degrees { DEGREES } else { PLANE };
    let mut map = Map { records: Records::new(room), others: LeftOut::default(), axes, room, number: 0, legs: 0 };
    for object in values.iter().map(|value| value.members()) {
        if object.text("type") == "FeatureCollection" {
            object.items("features").into_iter().try_for_each(|feature| map.feature(&feature.members()))?;
        } else {
            map.feature(&object)?;
        }
    }
    if map.legs > 0 && map.legs == map.records.len() {
        map.others.forget_routes();
    }
    let mut cells = map.records.into_places(axes, "GeoJSON", "feature", &map.others)?;
    if axes == PLANE {
        cells.source += &format!(" in {}", quoted(&system));
    }
    if matches!(epsg::code(&system), Some(3857 | 900_913 | 102_100)) {
        let doubt = "Web Mercator stretches lengths away from the equator; export in EPSG:4326 for true ones";
        cells.warnings.push(Error::new(doubt));
    }
    Ok(cells)
}

/// The name of the reference system, and whether that is in degrees.
pub fn system(values: &[Value]) -> (String, bool) {
    let crs = values.first().map(|first| first.members().members("crs").members("properties")).unwrap_or_default();
    let system = crs.text("name") + crs.text("code") + crs.text("href");
    let code = epsg::code(&system);
    let is_unnamed = system.is_empty()
        || ["CRS84", "CRS83", "CRS27", "CRS:84", "WGS"].iter().any(|name| system.to_uppercase().contains(name));
    let is_in_degrees = code.map_or(is_unnamed && !system.contains("UTM"), epsg::is_in_degrees);
    (system.into_owned(), is_in_degrees)
}

struct Map {
    records: Records,
    others: LeftOut,
    axes: [&'static str; 2],
    room: Room,
    /// The number of the latest feature.
    number: usize,
    /// How many features are stops of a route that hamtour wrote.
    legs: usize,
}

impl Map {
    /// Adds a feature, or a bare geometry.
    fn feature(&mut self, feature: &Object) -> Result<()> {
        self.number += 1;
        let (properties, mut fields) = (feature.members("properties"), Vec::new());
        flatten_members("", &properties, &mut |key, text| {
            fields.push((key.to_owned(), text.to_owned()));
            self.room.take(1, key.len())
        })?;
        if properties.get("id").is_none() {
            fields.push(("id".to_owned(), feature.text("id").into_owned()));
        }
        fields.retain(|(_, text)| !text.is_empty());
        let has = |keys: &[&str]| keys.iter().all(|key| properties.get(key).is_some());
        self.legs += usize::from(has(&["position", "node", "leg"]) || has(&["node", "reason"]));
        let is_bare = feature.get("coordinates").is_some() || feature.get("geometries").is_some();
        if is_bare { self.geometry(feature, &fields) } else { self.geometry(&feature.members("geometry"), &fields) }
    }

    fn geometry(&mut self, geometry: &Object, fields: &[(String, String)]) -> Result<()> {
        let (kind, parts) = (geometry.text("type"), || geometry.items("coordinates"));
        let other = match &*kind {
            "LineString" | "MultiLineString" => "line",
            "Polygon" | "MultiPolygon" => "polygon",
            "Point" if !parts().is_empty() => return self.point(&parts(), fields),
            "MultiPoint" if !parts().is_empty() => {
                return parts().into_iter().try_for_each(|point| self.point(&point.items(), fields));
            }
            "GeometryCollection" if !geometry.items("geometries").is_empty() => {
                return geometry.items("geometries").iter().try_for_each(|part| self.geometry(&part.members(), fields));
            }
            "" | "Point" | "MultiPoint" | "GeometryCollection" => "missing location",
            _ => return Err(Error::new(format!("feature {}: {} is no geometry", self.number, quoted(&kind)))),
        };
        self.others.add(other, self.number);
        Ok(())
    }

    fn point(&mut self, position: &[Value], fields: &[(String, String)]) -> Result<()> {
        match position {
            [x, y, ..] if x.is_plain() && y.is_plain() => {
                self.records.push_place(self.number, fields, self.axes, [&x.text(), &y.text()])
            }
            _ => Err(Error::new(format!("feature {}: a point needs two coordinates", self.number))),
        }
    }
}
