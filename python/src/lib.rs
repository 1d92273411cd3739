//! `hamtour._native`. The Python code beside it turns users' data into plain arrays, and this only passes them on.

mod border;
mod crew;
mod flag;
mod options;
mod problem;
mod rules;
mod search;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    border::detached(py, || Ok(hamtour::cli::run(arguments)))
}

/// The seconds in a time such as `5m`.
#[pyfunction]
fn seconds(time: &str) -> PyResult<f64> {
    Ok(hamtour::cli::duration(time).map_err(|cause| border::bad("time", cause))?.as_secs_f64())
}

/// What the reader takes a column with this name for.
#[pyfunction]
fn column_role(name: &str) -> Option<&'static str> {
    hamtour::column_role(name)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::crew::serve;
    #[pymodule_export]
    use super::flag::Flag;
    #[pymodule_export]
    use super::options::Options;
    #[pymodule_export]
    use super::problem::{Problem, check_output, write_output};
    #[pymodule_export]
    use super::rules::Plan;
    #[pymodule_export]
    use super::search::{Outcome, solve, solve_many};
    #[pymodule_export]
    use super::{column_role, command, seconds};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
