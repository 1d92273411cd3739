//! The shortest known lengths of published instances. They are for reports; no search sees them.
//!
//! An instance is recognized by a fingerprint of its content, which its name does not enter, nor
//! the order of its points.

use super::{Form, Problem};

const TABLE: &str = include_str!("../../instances/best-known.csv");
/// No matrix in the table has more rows, so a larger one is spared its fingerprint.
const MAX_ROWS: usize = 1032;

impl Problem {
    /// The shortest known length of a round trip, if this is a TSPLIB instance or one of a few other published ones.
    /// Under rules it is that of the best known routes or, where stops have scores, their score.
    pub fn best_known(&self) -> Option<i64> {
        let size = self.size().to_string();
        let rows = TABLE.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let mut rows = rows.filter(|cells| cells[1] == size).peekable();
        rows.peek().filter(|_| self.size() <= MAX_ROWS || !matches!(self.weights.form, Form::Matrix(_)))?;
        let fingerprint = format!("{:016x}", self.published_fingerprint()?);
        rows.find(|cells| cells[4] == fingerprint)?[2].parse().ok()
    }
}
