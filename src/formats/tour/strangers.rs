//! The stops of an earlier plan that are done, or gone.

use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::formats::names::folded;
use crate::formats::text::listed;
use crate::problem::Problem;

/// What becomes of the stops in a file that the problem lacks. Those that are done are always passed over.
pub struct Strangers {
    /// Those that were left out, unless they are refused.
    names: Option<Vec<String>>,
    /// Whether the file tells its stops by more than their numbers.
    pub are_known: bool,
}

impl Strangers {
    pub fn refused() -> Self {
        Self { names: None, are_known: false }
    }

    pub fn left_out() -> Self {
        Self { names: Some(Vec::new()), are_known: false }
    }

    pub fn are_refused(&self) -> bool {
        self.names.is_none()
    }

    pub fn doubt(&self) -> Option<Error> {
        let names = self.names.as_ref().filter(|names| !names.is_empty())?;
        Some(Error::new(format!("stops that are gone are left out: {}", listed(names.iter().map(String::as_str)))))
    }

    /// Whether to keep each of these stops, which comes with whether the problem has it. If it has none, all are kept.
    pub fn kept<'a>(&mut self, stops: impl Iterator<Item = (&'a str, bool)> + Clone, problem: &Problem) -> Vec<bool> {
        self.are_known = stops.clone().any(|(_, is_known)| is_known);
        let table = problem.origin.table.iter();
        let done: FxHashSet<String> = table
            .flat_map(|table| table.done.iter().filter_map(|&row| Some(folded(table.cell(row, table.names?)))))
            .collect();
        let keep = |(name, is_known): (&str, bool)| match &mut self.names {
            _ if is_known || !self.are_known => true,
            _ if done.contains(&folded(name)) => false,
            names => names.as_mut().map(|names| names.push(name.to_owned())).is_none(),
        };
        stops.map(keep).collect()
    }
}
