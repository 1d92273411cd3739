//! Stopping a search from Python: by Ctrl-C, a callback or an exception.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

/// The time between two looks for a signal.
const TICK: Duration = Duration::from_millis(50);

/// Stops a search, and keeps the exception that did.
#[pyclass(frozen, module = "hamtour._native")]
#[derive(Default)]
pub struct Flag {
    pub raised: Arc<AtomicBool>,
    cause: Mutex<Option<PyErr>>,
}

#[pymethods]
impl Flag {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    #[getter]
    pub fn is_raised(&self) -> bool {
        self.raised.load(Ordering::Relaxed)
    }

    /// Stops the search.
    fn set(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    /// Raises the exception that stopped the search, if one did.
    fn check(&self) -> PyResult<()> {
        self.cause.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }
}

impl Flag {
    /// Runs `job` with the GIL. An exception raises the flag.
    pub fn attached<T>(&self, job: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
        let error = match Python::try_attach(job) {
            Some(Ok(result)) => return Some(result),
            failure => failure.and_then(Result::err),
        };
        let mut cause = self.cause.lock().unwrap_or_else(PoisonError::into_inner);
        *cause = cause.take().or(error);
        self.raised.store(true, Ordering::Relaxed);
        None
    }

    /// Runs `job` on `threads` threads at once. Python handles signals only on its main thread, so the caller waits.
    pub fn watch(&self, threads: usize, job: impl Fn() + Sync) -> PyResult<()> {
        thread::scope(|scope| {
            let (alive, all_done) = mpsc::channel::<()>();
            for (alive, job) in std::iter::repeat_n((alive, &job), threads) {
                thread::Builder::new().spawn_scoped(scope, move || (job(), drop(alive)))?;
            }
            while all_done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                self.attached(|py| py.check_signals());
            }
            Ok(())
        })
    }
}
