//! The settings of a search, from keywords.

use std::time::Duration;

use pyo3::prelude::*;

use crate::border::{Given, bad, positions, refused};

/// What to solve for, and for how long.
#[pyclass(frozen, module = "hamtour._native")]
pub struct Options(pub hamtour::Options);

#[pymethods]
impl Options {
    #[new]
    #[allow(clippy::too_many_arguments)]
    fn new(
        time: Option<f64>,
        iterations: Option<u64>,
        target: Option<f64>,
        seed: u64,
        threads: usize,
        method: &str,
        starts: Vec<Given>,
        open: bool,
        first: Option<usize>,
        last: Option<usize>,
        bound: bool,
        prove: bool,
        maximize: bool,
    ) -> PyResult<Self> {
        use hamtour::Options;

        let time = time.map(Duration::try_from_secs_f64).transpose().map_err(|cause| bad("time", cause))?;
        let mut options = Options::new().method(method.parse().map_err(refused)?);
        options = options.seed(seed).threads(threads).open(open).bound(bound).prove(prove).maximize(maximize);
        options = time.into_iter().fold(options, Options::time);
        options = iterations.into_iter().fold(options, Options::iterations);
        options = target.into_iter().fold(options, Options::target);
        options = first.into_iter().fold(options, Options::first);
        options = last.into_iter().fold(options, Options::last);
        starts.iter().try_fold(options, |options, start| Ok(options.start(positions(start)?))).map(Self)
    }
}
