//! A problem as the user states it: its weights, its rules, and where those came from.

mod best_known;
mod breaches;
#[cfg(test)]
pub mod brute_force;
mod build;
pub mod components;
pub mod dijkstra;
mod fingerprint;
pub mod globe;
pub mod graph;
mod length;
pub mod limits;
pub mod metric;
mod network;
mod origin;
mod part;
pub mod paths;
mod places;
mod plan;
mod ranks;
mod roads;
mod route;
mod rules;
pub mod square;
pub mod stand_ins;
mod stating;
mod status;
pub mod steps;
mod table;
#[cfg(test)]
mod tests;
mod weights;

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::error::Error;
pub use length::Length;
pub use limits::{MAX_MATRIX_NODES, MAX_NODES, MAX_WHOLE, NONE};
use metric::Formula;
pub use origin::{Bends, Origin};
pub use part::Part;
pub use plan::{Plan, Skipped, VehicleRoute};
pub use route::Route;
use rules::Rules;
pub use rules::{Ends, Limits, loosened};
pub use status::{Kind, Status};
pub use table::Table;
pub use weights::{Form, Network, Weights};

/// Points, a matrix or a graph. Nodes are indices from 0; [`Problem::number`] gives a file's own numbers.
#[derive(Debug, Clone)]
pub struct Problem {
    pub(crate) weights: Weights,
    pub(crate) rules: Rules,
    pub(crate) origin: Origin,
    /// With revisits, the problem that its stops were picked from.
    network: Option<Arc<Problem>>,
}

impl Problem {
    /// The name that its file gives it, or else the file's own. It plays no part in the search.
    pub fn name(&self) -> &str {
        &self.origin.name
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.weights.size
    }

    /// What it asks for.
    pub fn kind(&self) -> Kind {
        match (&self.weights.form, self.weights.directed) {
            (Form::Unweighted(_), false) => Kind::Hcp,
            (Form::Unweighted(_), true) => Kind::Dhcp,
            (_, false) => Kind::Tsp,
            (_, true) => Kind::Atsp,
        }
    }

    /// The weight of the step from node `a` to node `b`, or `None` if there is no such step.
    /// Every edge of an unweighted graph weighs 1.
    pub fn weight(&self, a: usize, b: usize) -> Option<f64> {
        self.weights.get(a, b)
    }

    /// The number by which its file knows `node`: from 1, unless the file numbers nodes otherwise.
    pub fn number(&self, node: usize) -> i64 {
        self.origin.numbers.as_ref().and_then(|numbers| numbers.get(node).copied()).unwrap_or(node as i64 + 1)
    }

    /// The nodes' names, if the input has any.
    pub fn labels(&self) -> Option<&[String]> {
        self.origin.labels.as_deref()
    }

    /// The name of `node`, or else its number.
    pub fn label(&self, node: usize) -> String {
        let name = self.labels().and_then(|labels| labels.get(node)).filter(|name| !name.is_empty());
        name.cloned().unwrap_or_else(|| self.number(node).to_string())
    }

    /// The first node with this name, in any of Unicode's forms, or else the node with this number.
    pub fn find(&self, name_or_number: &str) -> Option<usize> {
        let named = self.labels().and_then(|labels| labels.iter().position(|label| label == name_or_number));
        let in_other_form = || self.labels()?.iter().position(|label| label.nfc().eq(name_or_number.nfc()));
        named.or_else(in_other_form).or_else(|| self.numbered(name_or_number.trim().parse().ok()?))
    }

    /// What may surprise whoever [finds](Self::find) a node this way: where names are numbers, it is a row's number.
    pub fn doubt_about(&self, name_or_number: &str) -> Option<Error> {
        let (labels, number) = (self.labels()?, name_or_number.trim());
        let name = &labels[self.numbered(number.parse().ok()?)?];
        let is_numeral = |label: &String| label.parse::<f64>().is_ok();
        let is_doubtful = is_numeral(name) && labels.iter().all(|label| label != name_or_number) && name != number;
        is_doubtful.then(|| {
            Error::new(format!("no node is named {number}, so that is taken for the number of the one named {name}"))
        })
    }

    /// Whether its nodes are places on the globe.
    pub fn is_geographic(&self) -> bool {
        self.origin.is_on_globe || matches!(self.weights.form, Form::Points { formula, .. } if formula.is_spherical())
    }

    /// Where to draw `node`: x and y, or longitude and latitude in decimal degrees.
    pub fn position(&self, node: usize) -> Option<[f64; 2]> {
        match &self.weights.form {
            _ if node >= self.weights.size => None,
            Form::Points { formula: Formula::Geo, .. } => {
                let degrees =
                    |axis: usize| self.weights.point(node)[axis].trunc() + self.weights.point(node)[axis].fract() / 0.6;
                Some([degrees(1), degrees(0)])
            }
            Form::Points { formula, .. } => {
                let point = self.weights.point(node);
                Some(if formula.is_spherical() { [point[1], point[0]] } else { [point[0], point[1]] })
            }
            _ => self.origin.display.as_ref().map(|display| [display[2 * node], display[2 * node + 1]]),
        }
    }

    /// How its file was understood, in a phrase for the user.
    pub fn reading(&self) -> &str {
        &self.origin.reading
    }

    /// What was odd about its file, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.origin.warnings
    }

    /// The [warnings](Self::warnings), each with its cause and its settings apart.
    pub fn doubts(&self) -> &[Error] {
        &self.origin.doubts
    }

    /// What lengths are measured in, if that is known: `km` on the globe, `s` for clock times, or the cells' own unit.
    pub fn unit(&self) -> Option<&str> {
        match self.weights.form {
            Form::Points { formula, .. } if formula.is_spherical() => {
                Some(if formula == Formula::Geom { "m" } else { "km" })
            }
            _ => self.origin.unit.as_deref(),
        }
    }

    /// Whether a tour differs from its reverse. A file may call points directed, and that shows only in fixed arcs.
    pub(crate) fn has_direction(&self) -> bool {
        self.weights.directed && !(matches!(self.weights.form, Form::Points { .. }) && self.rules.fixed.is_empty())
    }

    /// An error with the file of its table, and the row of the node that it is about.
    pub(crate) fn placed(&self, error: Error) -> Error {
        self.origin.table.iter().fold(error, |error, table| table.placed(error))
    }

    pub(crate) fn warn(&mut self, doubt: Error) {
        self.origin.warn([doubt]);
    }

    /// The same, with the phrase that tells how its file was understood.
    pub(crate) fn read_as(mut self, reading: String) -> Self {
        self.origin.reading = reading;
        self
    }

    /// The same, with the numbers that its file gives the nodes unless they count from 1.
    pub(crate) fn with_numbers(mut self, numbers: Option<Vec<i64>>) -> Self {
        self.origin.numbers = numbers;
        self
    }

    /// Whether tours have a length.
    pub(crate) fn is_weighted(&self) -> bool {
        !matches!(self.weights.form, Form::Unweighted(_))
    }

    /// The column of its table that the names come from.
    pub(crate) fn label_column(&self) -> Option<usize> {
        let (table, labels) = (self.origin.table.as_ref()?, self.labels()?);
        let holds_label = |column: usize, node: usize| {
            table.row(node).nth(column).is_some_and(|cell| cell.trim() == labels[node].trim())
        };
        (0..table.header.len()).find(|&column| (0..self.size()).all(|node| holds_label(column, node)))
    }

    pub(crate) fn numbered(&self, number: i64) -> Option<usize> {
        match &self.origin.numbers {
            Some(numbers) => numbers.binary_search(&number).ok(),
            None => (1..=self.weights.size as i64).contains(&number).then(|| number as usize - 1),
        }
    }

    /// How messages speak of a node.
    pub(crate) fn describe(&self, node: u32) -> String {
        match self.labels().map(|labels| &labels[node as usize]) {
            Some(label) if !label.is_empty() => format!("node {label:?}"),
            _ => format!("node {}", self.number(node as usize)),
        }
    }
}
