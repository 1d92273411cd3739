//! A street network with the places of its nodes: GraphML as OSMnx saves it, or the lines of GeoJSON.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::formats::containers::json::geojson;
use crate::formats::containers::json::value::{self, Object, Value};
use crate::formats::containers::xml::graphml::{self, Item};
use crate::formats::containers::xml::walk::Walk;
use crate::formats::text::{counted, quoted};
use crate::problem::metric::{Formula, Metric};
use crate::problem::{Bends, Problem};

/// For times and then for lengths: the keys of a street, and their unit.
const MEASURES: [(&[&str], &str); 2] =
    [(&["travel_time", "traveltime", "seconds"], "s"), (&["length", "length_m", "meters"], "m")];

type Place = [f64; 2];

struct Street {
    ends: [usize; 2],
    is_one_way: bool,
    /// Its time and its length.
    measures: [Option<f64>; 2],
    bends: Vec<Place>,
}

#[derive(Default)]
struct Streets {
    ids: FxHashMap<String, usize>,
    places: Vec<Option<Place>>,
    streets: Vec<Street>,
}

/// The network in GraphML. None if it is another file, or if its nodes have no places.
pub fn of_graphml(text: &str) -> Result<Option<Problem>> {
    let ((mut walk, root), mut streets) = (Walk::start(text)?, Streets::default());
    if root.name() != "graphml" {
        return Ok(None);
    }
    graphml::for_each_item(&mut walk, &root, |item, data| {
        let field = |name: &str| {
            data.iter().rfind(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, text)| text.trim().to_owned())
        };
        match item {
            Item::Node(id) => {
                let number = |name: &str| field(name)?.parse().ok().filter(|value: &f64| value.is_finite());
                let place = [["lon", "lat"], ["longitude", "latitude"], ["x", "y"]]
                    .into_iter()
                    .find_map(|[x, y]| Some([number(x)?, number(y)?]));
                let node = streets.node(id);
                streets.places[node] = place;
            }
            Item::Edge(ends, is_one_way) => {
                let measures = measures(field).map_err(|cause| {
                    Error::new(format!("the edge from {} to {}: {cause}", quoted(&ends[0]), quoted(&ends[1])))
                })?;
                let bends = field("geometry").and_then(|geometry| line_string(&geometry)).unwrap_or_default();
                let ends = ends.map(|id| streets.node(id));
                streets.streets.push(Street { ends, is_one_way, measures, bends });
            }
        }
        Ok(())
    })?;
    walk.finish()?;
    let is_on_globe = streets.places.iter().flatten().all(is_in_degrees);
    streets.places.iter().any(Option::is_some).then(|| streets.problem("GraphML", is_on_globe, true)).transpose()
}

/// The network of the lines in GeoJSON, which meet where they share a point. None if it is other JSON.
pub fn of_geojson(text: &str) -> Result<Option<Problem>> {
    let text = value::standardized(text)?;
    let values = value::parse(&text)?;
    if !values.first().is_some_and(|first| geojson::is_geojson(&first.members())) {
        return Ok(None);
    }
    let is_on_globe = geojson::system(&values).1;
    let features = values.iter().flat_map(|&value| value.members().get("features").map_or(vec![value], Value::items));
    let mut streets = Streets::default();
    for (number, feature) in (1..).zip(features.map(Value::members)) {
        streets.add_feature(&feature, is_on_globe).map_err(|cause| Error::new(format!("feature {number}: {cause}")))?;
    }
    streets.problem("GeoJSON", is_on_globe, false).map(Some)
}

impl Streets {
    fn node(&mut self, id: String) -> usize {
        *self.ids.entry(id).or_insert_with(|| {
            self.places.push(None);
            self.places.len() - 1
        })
    }

    /// Each piece of its lines is a street, with its share of their time and length.
    fn add_feature(&mut self, feature: &Object, is_on_globe: bool) -> std::result::Result<(), String> {
        let (properties, geometry) = (feature.members("properties"), feature.get("geometry").map(Value::members));
        let geometry = geometry.as_ref().unwrap_or(feature);
        let lines = match &*geometry.text("type") {
            "LineString" => Vec::from_iter(geometry.get("coordinates")),
            "MultiLineString" => geometry.items("coordinates"),
            _ => return Ok(()),
        };
        let place =
            |point: Value| point.numbers()?.first_chunk().copied().filter(|place| !is_on_globe || is_in_degrees(place));
        let lines: Option<Vec<Vec<Place>>> =
            lines.iter().map(|line| line.items().into_iter().map(place).collect()).collect();
        let lines = lines.ok_or(if is_on_globe {
            "a point is no longitude and latitude"
        } else {
            "a point needs two coordinates"
        })?;
        let pieces = lines.iter().flat_map(|line| line.windows(2)).map(|pair| [pair[0], pair[1]]);
        let (whole, [time, length]) = (
            pieces.clone().map(|piece| straight(piece, is_on_globe)).sum::<f64>(),
            measures(|key| Some(properties.get(key)?.text().into_owned()))?,
        );
        let one_way = properties.text("oneway").to_lowercase();
        for mut piece in pieces {
            let share = if whole > 0.0 { straight(piece, is_on_globe) / whole } else { 0.0 };
            if ["-1", "reverse"].contains(&&*one_way) {
                piece.reverse();
            }
            let ends = piece.map(|place| {
                let node = self.node(format!("{} {}", place[0], place[1]));
                self.places[node] = Some(place);
                node
            });
            let is_one_way = ["true", "yes", "1", "-1", "reverse"].contains(&&*one_way);
            let measures = [time, length.or(Some(whole))].map(|measure| Some(share * measure?));
            self.streets.push(Street { ends, is_one_way, measures, bends: Vec::new() });
        }
        Ok(())
    }

    /// The nodes go by their ids, if they have any.
    fn problem(self, source: &str, is_on_globe: bool, has_ids: bool) -> Result<Problem> {
        let mut ids = Vec::from_iter(self.ids);
        ids.sort_by_cached_key(|(id, node)| (id.parse::<i64>().ok().filter(|_| has_ids), *node));
        let (mut ranks, mut places) = (vec![0; ids.len()], Vec::new());
        for (rank, (id, node)) in (0..).zip(&ids) {
            ranks[*node] = rank;
            places.push(self.places[*node].ok_or_else(|| Error::new(format!("node {} has no x and y", quoted(id))))?);
        }
        if self.streets.is_empty() {
            return Err(Error::new(format!("this {source} holds no streets")));
        }
        let timed = self.streets.iter().filter(|street| street.measures[0].is_some()).count();
        let measure = usize::from(timed < self.streets.len());
        // Of parallel streets the lightest counts.
        let mut arcs: FxHashMap<(u32, u32), (f64, Vec<Place>)> = FxHashMap::default();
        for Street { ends, is_one_way, measures, mut bends } in self.streets {
            let [a, b] = ends.map(|end| ranks[end]);
            let [from, to] = [a, b].map(|end| places[end as usize]);
            // A line runs either way, and is of no use in another reference system.
            if bends.first() != Some(&from) {
                bends.reverse();
            }
            bends = if bends.first() == Some(&from) && bends.len() > 2 {
                bends[1..bends.len() - 1].to_vec()
            } else {
                Vec::new()
            };
            let line = [&[from], &bends[..], &[to]].concat();
            let weight = measures[measure]
                .unwrap_or_else(|| line.windows(2).map(|pair| straight([pair[0], pair[1]], is_on_globe)).sum());
            for arc in [(a, b), (b, a)].into_iter().take(if is_one_way { 1 } else { 2 }) {
                if arcs.get(&arc).is_none_or(|(known, _)| weight < *known) {
                    arcs.insert(arc, (weight, bends.clone()));
                }
                bends.reverse();
            }
        }
        let is_directed =
            arcs.iter().any(|(&(a, b), (weight, _))| arcs.get(&(b, a)).is_none_or(|back| back.0 != *weight));
        let (pairs, weights): (Vec<_>, Vec<_>) = arcs.iter().map(|(&arc, &(weight, _))| (arc, weight)).unzip();
        let mut problem = Problem::of_weighted_graph(ids.len(), &pairs, &weights, is_directed)?;
        let origin = &mut problem.origin;
        origin.numbers = ids.iter().map(|(id, _)| id.parse().ok()).collect::<Option<_>>().filter(|_| has_ids);
        origin.labels = (has_ids && origin.numbers.is_none()).then(|| ids.into_iter().map(|(id, _)| id).collect());
        (origin.display, origin.is_on_globe) = (Some(places.into_flattened()), is_on_globe);
        origin.bends = Arc::new(Bends::from_iter(
            arcs.into_iter().map(|(arc, (_, bends))| (arc, bends)).filter(|(_, bends)| !bends.is_empty()),
        ));
        origin.unit = (measure == 0 || is_on_globe || has_ids).then(|| MEASURES[measure].1.to_owned());
        origin.reading =
            format!("{source}: the {} of {}", ["travel times", "lengths"][measure], counted(pairs.len(), "arc"));
        origin.warn(
            (timed > 0 && measure == 1)
                .then(|| Error::new("only some streets have a travel time, so their lengths are used")),
        );
        Ok(problem)
    }
}

/// The time and the length among a street's fields.
fn measures(field: impl Fn(&str) -> Option<String>) -> std::result::Result<[Option<f64>; 2], String> {
    let [time, length] = MEASURES.map(|(keys, _)| {
        let Some(text) = keys.iter().find_map(|key| field(key)).filter(|text| !text.is_empty() && text != "nan") else {
            return Ok(None);
        };
        let number = text.parse().ok().filter(|&number: &f64| number >= 0.0);
        number
            .map(Some)
            .ok_or_else(|| format!("its {} is {}, which is no number of at least 0", keys[0], quoted(&text)))
    });
    Ok([time?, length?])
}

/// The points of `LINESTRING (13.4 52.5, 13.41 52.5)`.
fn line_string(text: &str) -> Option<Vec<Place>> {
    let (_, points) = text.strip_prefix("LINESTRING")?.strip_suffix(')')?.split_once('(')?;
    let place = |point: &str| {
        let mut numbers =
            point.split_whitespace().map(|word| word.parse().ok().filter(|value: &f64| value.is_finite()));
        Some([numbers.next()??, numbers.next()??])
    };
    points.split(',').map(place).collect()
}

fn is_in_degrees([x, y]: &Place) -> bool {
    x.abs() <= 360.0 && y.abs() <= 90.0
}

/// On the globe, in metres.
fn straight([a, b]: [Place; 2], is_on_globe: bool) -> f64 {
    match is_on_globe {
        true => 1000.0 * Formula::Real(Metric::Geographic).distance(&[a[1], a[0]], &[b[1], b[0]]),
        false => Formula::Real(Metric::Euclidean).distance(&a, &b),
    }
}
