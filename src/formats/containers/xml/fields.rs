//! What describes a stop on a map.

use super::walk::Walk;
use crate::error::Result;

/// The most fields that a stop may have.
const MAX_FIELDS: usize = 10_000;

/// The keys and texts that describe a stop.
#[derive(Debug, Default, Clone, PartialEq)]
pub struct Fields(pub Vec<(String, String)>);

impl Fields {
    /// Adds a field, unless it is empty.
    pub fn add(&mut self, key: &str, text: String, walk: &Walk) -> Result<()> {
        if self.0.len() == MAX_FIELDS {
            return Err(walk.fault(format!("this stop has more fields than the limit of {MAX_FIELDS}")));
        }
        if !text.is_empty() {
            self.0.push((key.to_owned(), text));
        }
        Ok(())
    }
}
