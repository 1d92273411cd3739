//! What crosses between Rust and Python: errors, numbers and tours, and never a panic.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hamtour::{Error, Length, Setting};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// Positions of nodes, coming in and going out.
pub type Given<'py> = PyReadonlyArray1<'py, i64>;
pub type Nodes<'py> = Bound<'py, PyArray1<i64>>;

/// An `int` or a `float`.
#[derive(Debug, Clone, Copy, IntoPyObject, IntoPyObjectRef)]
pub enum Number {
    Whole(i64),
    Real(f64),
}

impl From<Length> for Number {
    fn from(length: Length) -> Self {
        if let Length::Whole(whole) = length { Self::Whole(whole) } else { Self::Real(length.as_f64()) }
    }
}

/// Runs `job` without the GIL.
pub fn detached<T: Send>(py: Python<'_>, job: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| guarded(job))
}

/// Runs `job`, and makes a `RuntimeError` of a panic.
pub fn guarded<T>(job: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(PyRuntimeError::new_err(format!("a bug in hamtour, please report it: {}", cause.unwrap_or("a panic"))))
    })
}

/// A message that names keywords, where the command names flags.
pub fn spelled(error: &Error) -> String {
    error.spelled(|Setting { name, value, .. }| match value.as_deref() {
        None if matches!(*name, "directed" | "revisit" | "open" | "maximize" | "skip_done") => format!("{name}=True"),
        None => format!("{name}="),
        Some(value) if *name == "columns" => format!("{name}={:?}", value.split(',').collect::<Vec<_>>()),
        Some(value) if value.parse::<f64>().is_ok() => format!("{name}={value}"),
        Some(value) => format!("{name}={value:?}"),
    })
}

/// The library's refusal.
pub fn refused(error: Error) -> PyErr {
    PyValueError::new_err(spelled(&error))
}

/// The refusal of a keyword's value.
pub fn bad(keyword: &str, cause: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("{keyword}: {cause}"))
}

/// The value with the name `given`.
pub fn named<T: Copy>(keyword: &str, given: &str, values: &[(&str, T)]) -> PyResult<T> {
    let names = || values.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let found = values.iter().find(|&&(name, _)| name == given);
    found.map(|&(_, value)| value).ok_or_else(|| bad(keyword, format!("{given:?} is not one of {}", names())))
}

/// Positions from Python.
pub fn positions(nodes: &Given) -> PyResult<Vec<usize>> {
    let position = |&node: &i64| usize::try_from(node).map_err(|_| bad("a position", format!("{node} is negative")));
    nodes.as_array().iter().map(position).collect()
}

/// Positions for Python.
pub fn array<'py>(py: Python<'py>, nodes: &[usize]) -> Nodes<'py> {
    PyArray1::from_iter(py, nodes.iter().map(|&node| node as i64))
}
