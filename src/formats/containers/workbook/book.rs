//! What all kinds of workbook have in common.

use crate::error::{Error, Result};
use crate::formats::containers::scatter::Scatter;

/// A sheet as its workbook lists it.
#[derive(Debug, Clone)]
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

/// A kind of workbook.
pub trait Book {
    fn tabs(&self) -> Vec<Tab>;

    /// The cells of a sheet, with rows counted from 0 and numbers written with this decimal mark.
    fn cells(&mut self, name: &str, decimal_comma: bool) -> Result<Scatter>;
}

/// The refusal of a workbook that cannot be parsed.
pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook cannot be read: {cause}"))
}
