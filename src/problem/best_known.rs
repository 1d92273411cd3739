//! The shortest known lengths of published instances. They are for reports; no search sees them.
//!
//! An instance is recognized by a fingerprint of its content, which its name does not enter, nor
//! the order of its points.

use super::Problem;

const TABLE: &str = include_str!("../../instances/best-known.csv");

impl Problem {
    /// The shortest known length of a round trip, if this is a TSPLIB instance or one of a few other published ones.
    /// Under rules it is that of the best known routes or, where stops have scores, their score.
    pub fn best_known(&self) -> Option<i64> {
        let size = self.size().to_string();
        let rows = TABLE.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let mut rows = rows.filter(|cells| cells[1] == size).peekable();
        rows.peek()?;
        let fingerprint = format!("{:016x}", self.published_fingerprint()?);
        rows.find(|cells| cells[4] == fingerprint)?[2].parse().ok()
    }
}
