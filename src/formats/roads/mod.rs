//! The weights between a table's stops, from a second file: a matrix, or a network of streets.

mod matching;
mod streets;

use std::io::Read;
use std::sync::Arc;

use super::containers::unpack::Unpacked;
use super::containers::{json, xml};
use super::{Format, ReadOptions, text};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::metric::{Formula, Metric};
use crate::problem::{Form, Problem};

impl ReadOptions {
    /// Reads the weights for [`Problem::with_matrix`]. A table that could be a matrix is one.
    pub fn read_matrix(&self, source: impl Read, file_name: &str) -> Result<Problem> {
        self.read_with(source, file_name, |file| {
            let as_matrix = || self.clone().format(Format::Matrix).parse(file.clone());
            match self.parse(file.clone()) {
                Err(doubt) if doubt.kind() == ErrorKind::Ambiguous => as_matrix().or(Err(doubt)),
                Ok(points) if points.origin.table.is_some() => {
                    as_matrix().map_err(|_| Error::new("this file holds points, and no weights"))
                }
                outcome => outcome,
            }
        })
    }

    /// Reads the streets for [`Problem::with_network`]: GraphML as OSMnx saves it, the lines of GeoJSON, or any list of
    /// edges. Travel times win over lengths.
    pub fn read_network(&self, source: impl Read, file_name: &str) -> Result<Problem> {
        self.read_with(source, file_name, |file: Unpacked| {
            let mapped = match text::of(file.bytes.clone()).map(|text| text.content) {
                Ok(text) if xml::is_xml(&text) => streets::of_graphml(&text)?,
                Ok(text) if json::is_json(&text) => streets::of_geojson(&text)?,
                _ => None,
            };
            mapped.map_or_else(|| self.parse(file), Ok)
        })
    }
}

impl Problem {
    /// The same stops with the weights of `matrix`. They are matched by name if that has names, and it may then hold
    /// further places; else by position.
    ///
    /// ```
    /// use hamtour::{Problem, ReadOptions};
    /// let stops = ReadOptions::new().stops(true).read_from("name\nDock\nMill\n".as_bytes(), "today")?;
    /// let minutes = ",Mill,Quay,Dock\nMill,0,2,3\nQuay,4,0,5\nDock,6,7,0\n";
    /// let stops = stops.with_matrix(&ReadOptions::new().read_matrix(minutes.as_bytes(), "all")?)?;
    /// assert_eq!((stops.size(), stops.weight(0, 1)), (2, Some(6.0)));
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn with_matrix(self, matrix: &Self) -> Result<Self> {
        if !matrix.is_weighted() {
            return Err(Error::new(format!("{} has edges, but no weights", matching::called(matrix))));
        }
        let (rows, how, doubt) = matching::in_matrix(&self, matrix)?;
        let mut stops = self.with_weights(matrix.weights.listed_among(&rows)?, matrix.unit());
        if stops.position(0).is_none() {
            let places = rows.iter().map(|&row| matrix.position(row)).collect::<Option<Vec<_>>>();
            stops.origin.is_on_globe = places.is_some() && (matrix.is_geographic() || matrix.origin.is_from_router);
            stops.origin.display = places.map(Vec::into_flattened);
        }
        stops.origin.warn(doubt);
        Ok(stops.measured_by(matrix, &format!("matched by {how}")))
    }

    /// The same stops with the shortest paths in `network` for weights. Each goes to its nearest node or, unless both
    /// have coordinates, to the node of its name.
    pub fn with_network(self, network: &Self) -> Result<Self> {
        if matches!(network.weights.form, Form::Points { .. } | Form::Network(_)) {
            return Err(Error::new(format!("{} has points, but no streets", matching::called(network))));
        }
        let streets = Arc::new(network.clone());
        if self.position(0).is_some() && network.position(0).is_some() {
            return Ok(self.at_nearest_nodes(streets, 0)?.measured_by(network, "from the nearest nodes"));
        }
        let lack = || self.placed(Error::new("the stops and the network share neither coordinates nor names"));
        let crossings = matching::by_name(&self, network).ok_or_else(lack)??;
        Ok(self.tied_to(streets, &crossings)?.measured_by(network, "matched by name"))
    }

    /// The same, with what was said of the file that its weights come from.
    fn measured_by(mut self, roads: &Self, how: &str) -> Self {
        let source = Some(roads.reading()).filter(|reading| !reading.is_empty()).unwrap_or("a matrix");
        let without =
            |reading: String, &metric: &Metric| reading.replace(&format!(", {}", Formula::Real(metric).describe()), "");
        let own = Metric::ALL.iter().fold(self.origin.reading, without);
        self.origin.reading = format!("{own}; weights from {source}, {how}");
        let name = roads.name();
        self.origin.warn(
            roads
                .doubts()
                .iter()
                .map(|doubt| if name.is_empty() { doubt.clone() } else { doubt.clone().in_file(name) }),
        );
        self
    }
}
