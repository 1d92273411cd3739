//! Stops by where they lie: the nearest node of a network, and a further place to start or end at.

use std::sync::Arc;

use ordered_float::OrderedFloat;

use super::limits::check_point;
use super::metric::{Formula, Metric};
use super::{Form, Problem, Route};
use crate::error::{Error, Result};

/// In kilometres: a place this near to a node is that node, and a stop this far from its street gets a warning.
const SAME_PLACE: f64 = 0.01;
const FAR_FROM_STREET: f64 = 0.5;
/// The most stops that such a warning names.
const MAX_NAMED: usize = 5;

impl Problem {
    /// The same with a node of this name at a place, unless one lies there already; and that node. A place on the globe
    /// is a latitude and a longitude. The weights must be distances or come from a [network](Self::with_network).
    ///
    /// ```
    /// use hamtour::{Metric, Problem};
    /// let shops = Problem::from_points(&[[0.0, 0.0], [3.0, 0.0]], Metric::Euclidean)?;
    /// let (shops, van) = shops.with_place([3.0, 4.0], "van")?;
    /// assert_eq!((van, shops.weight(van, 0)), (2, Some(5.0)));
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn with_place(mut self, point: [f64; 2], name: &str) -> Result<(Self, usize)> {
        check_point(&point, self.line_formula())?;
        let (size, place) = (self.size(), if self.is_geographic() { [point[1], point[0]] } else { point });
        let distances =
            (0..size).filter_map(|node| Some((OrderedFloat(self.apart(self.position(node)?, place)), node)));
        let (distance, nearest) = distances.min().ok_or_else(|| Error::usage("the nodes have no coordinates"))?;
        if distance.0 <= if self.is_geographic() { SAME_PLACE } else { 0.0 } {
            return Ok((self, nearest));
        }
        let refusal = |cause: &str| {
            Error::usage(format!(
                "{cause} {}, {}; the nearest is {}",
                point[0],
                point[1],
                self.describe(nearest as u32)
            ))
        };
        let (mut origin, is_on_globe) = (self.origin.clone(), self.is_geographic());
        let swapped = self.position(nearest).filter(|_| is_on_globe).map(|own| self.apart(own, point));
        let cause = format!("{name} lies {:.0} km from the nearest stop; the latitude comes first", distance.0);
        origin.warn(swapped.filter(|&swapped| 4.0 * swapped < distance.0).map(|_| Error::new(cause)));
        origin.numbers.iter_mut().for_each(|numbers| numbers.push(self.number(size - 1).max(self.rows() as i64) + 1));
        origin.labels.iter_mut().for_each(|labels| labels.push(name.to_owned()));
        origin.display.iter_mut().for_each(|display| display.extend(place));
        if let Some(table) = &mut origin.table {
            let (mut cells, mark) =
                (vec![String::new(); table.header.len()], if table.decimal_comma == Some(true) { "," } else { "." });
            table.names.into_iter().for_each(|column| cells[column] = name.to_owned());
            table
                .axes
                .into_iter()
                .flatten()
                .zip(place)
                .for_each(|(column, value)| cells[column] = value.to_string().replace('.', mark));
            table.push(0, cells.iter().map(String::as_str));
        }
        match (&self.weights.form, origin.streets.clone()) {
            _ if self.rules.times.is_some() => return Err(refusal("there are no travel times for the place")),
            (&Form::Points { ref coordinates, dimensions: 2, formula }, _) if formula != Formula::Geo => {
                self.weights = Self::of_points([&coordinates[..], &point].concat(), 2, formula)?.weights;
            }
            (_, Some(streets)) if streets.position(0).is_some() => self.weights.size += 1,
            _ => return Err(refusal("there are no weights for the place")),
        }
        self.origin = origin;
        self.rules.add_node();
        match self.origin.streets.clone() {
            Some(streets) => Ok((self.at_nearest_nodes(streets, size)?, size)),
            None => Ok((self, size)),
        }
    }

    /// The same with each stop tied to the nearest node of `streets`. Those from `first_new` on get a warning if that is far.
    pub(crate) fn at_nearest_nodes(mut self, streets: Arc<Self>, first_new: usize) -> Result<Self> {
        if self.is_geographic() && !streets.is_geographic() {
            return Err(Error::new("the stops are in degrees, but the network is not; save it in EPSG:4326"));
        }
        let formula = self.line_formula();
        let in_space =
            |of: &Self, node: usize| formula.place(formula.site(&self.as_point(of.position(node).unwrap_or_default())));
        let crossings = nearest_of(
            &Vec::from_iter((0..streets.size()).map(|node| in_space(&streets, node))),
            (0..self.size()).map(|stop| in_space(&self, stop)),
        );
        let gap = |stop: usize| Some(self.apart(self.position(stop)?, streets.position(crossings[stop])?));
        let far =
            (first_new..self.size()).filter_map(|stop| Some((stop, gap(stop).filter(|&gap| gap > FAR_FROM_STREET)?)));
        let far: Vec<String> = far.map(|(stop, gap)| format!("{} ({gap:.1} km)", self.describe(stop as u32))).collect();
        if self.is_geographic() && !far.is_empty() {
            let more =
                if far.len() > MAX_NAMED { format!(" and {} more", far.len() - MAX_NAMED) } else { String::new() };
            let names = far[..far.len().min(MAX_NAMED)].join(", ");
            self.warn(Error::new(format!("far from the network, by a way that is not counted: {names}{more}")));
        }
        self.tied_to(streets, &crossings)
    }

    /// The straight line between two [positions](Self::position), in kilometres on the globe.
    pub(crate) fn apart(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        self.line_formula().distance(&self.as_point(a), &self.as_point(b))
    }

    /// The positions that a route passes: along its streets, if those have any.
    pub(crate) fn line(&self, route: &Route) -> Vec<[f64; 2]> {
        let Some((roads, walk)) = self.network().filter(|roads| roads.position(0).is_some()).zip(route.walk.as_ref())
        else {
            return route.stops().filter_map(|node| self.position(node)).collect();
        };
        let befores = walk.nodes.iter().take(1).chain(&walk.nodes);
        let step = |(&a, &b): (&usize, &usize)| roads.bends(a, b).iter().copied().chain(roads.position(b));
        befores.zip(&walk.nodes).flat_map(step).collect()
    }

    /// The positions between two nodes on the street from one to the other.
    pub(crate) fn bends(&self, from: usize, to: usize) -> &[[f64; 2]] {
        self.origin.bends.get(&(from as u32, to as u32)).map_or(&[], |bends| bends)
    }

    fn rows(&self) -> usize {
        self.origin.table.as_ref().map_or(0, |table| table.len())
    }

    fn line_formula(&self) -> Formula {
        Formula::Real(if self.is_geographic() { Metric::Geographic } else { Metric::Euclidean })
    }

    /// On the globe a point has the latitude first.
    fn as_point(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        if self.is_geographic() { [y, x] } else { [x, y] }
    }
}

/// For each of `places`, the index of the nearest of `nodes`. The search spreads from it along their widest axis.
fn nearest_of(nodes: &[[f64; 3]], places: impl Iterator<Item = [f64; 3]>) -> Vec<usize> {
    let spread =
        |&axis: &usize| OrderedFloat(nodes.iter().map(|node| (node[axis] - nodes[0][axis]).abs()).sum::<f64>());
    let (axis, mut sorted) = ((0..3).max_by_key(spread).unwrap_or(0), Vec::from_iter(nodes.iter().copied().zip(0..)));
    sorted.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
    let nearest = |place: [f64; 3]| {
        let (below, above) = sorted.split_at(sorted.partition_point(|(node, _)| node[axis] < place[axis]));
        let mut best = (f64::INFINITY, 0);
        for side in [&mut above.iter() as &mut dyn Iterator<Item = _>, &mut below.iter().rev()] {
            for &(node, index) in side {
                let squares = [0, 1, 2].map(|axis| (node[axis] - place[axis]).powi(2));
                if squares[axis] > best.0 {
                    break;
                }
                best = Some((squares.iter().sum(), index)).filter(|&own| own < best).unwrap_or(best);
            }
        }
        best.1
    };
    places.map(nearest).collect()
}
