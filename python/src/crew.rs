//! A crew that is written in Python.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::border::{bad, detached, refused};
use crate::flag::Flag;

/// An object with the methods `size` and `run`. An exception in either raises the flag.
pub struct Crew<'a> {
    pub object: Py<PyAny>,
    pub flag: &'a Flag,
}

impl hamtour::crew::Crew for Crew<'_> {
    fn size(&self) -> usize {
        self.flag.attached(|py| self.object.call_method0(py, "size")?.extract(py)).unwrap_or(1)
    }

    fn run(&self, subproblems: Vec<Vec<u8>>, seconds: f64) -> Vec<Option<Vec<u8>>> {
        let run = |py: Python<'_>| {
            let replies: Vec<Option<PyBackedBytes>> =
                self.object.call_method1(py, "run", (subproblems, seconds))?.extract(py)?;
            Ok(replies.into_iter().map(|reply| reply.map(|bytes| bytes.to_vec())).collect())
        };
        self.flag.attached(run).unwrap_or_default()
    }
}

/// Searches a region, and returns the reply.
#[pyfunction]
pub fn serve(py: Python<'_>, subproblem: &[u8], seconds: f64) -> PyResult<Vec<u8>> {
    let time = Duration::try_from_secs_f64(seconds).map_err(|cause| bad("seconds", cause))?;
    detached(py, || hamtour::crew::serve(subproblem, time).map_err(refused))
}
