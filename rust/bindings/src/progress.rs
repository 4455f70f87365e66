//! Reporting progress and hearing Ctrl-C during a call that has released the GIL.

use std::sync::{Mutex, OnceLock};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

const EVERY: Duration = Duration::from_millis(50);

/// Python's callback and signal handlers, for the core to call while it works.
pub struct ProgressCallback {
    callback: Option<Py<PyAny>>,
    caller: ThreadId,
    last: Mutex<Instant>,
    raised: OnceLock<PyErr>,
}

impl ProgressCallback {
    pub fn new(callback: Py<PyAny>) -> Self {
        Self { callback: Some(callback), ..Self::for_signals() }
    }

    /// Only hears signals, for work that has no progress to report.
    pub fn for_signals() -> Self {
        let caller = thread::current().id();
        let last = Mutex::new(Instant::now());
        Self { callback: None, caller, last, raised: OnceLock::new() }
    }

    /// Now and then, and only on the caller's thread, runs signal handlers and the callback.
    /// False once either has raised.
    pub fn go_on(&self, arguments: impl for<'py> PyCallArgs<'py>) -> bool {
        if thread::current().id() == self.caller
            && let Ok(mut last) = self.last.lock()
            && last.elapsed() >= EVERY
        {
            let call = |py: Python<'_>| {
                py.check_signals()?;
                self.callback
                    .as_ref()
                    .map_or(Ok(()), |callback| callback.call1(py, arguments).map(drop))
            };
            if let Err(error) = Python::attach(call) {
                self.raised.set(error).ok();
            }
            *last = Instant::now();
        }
        self.raised.get().is_none()
    }

    /// Raises what stopped the work, if anything did.
    pub fn finish(self) -> PyResult<()> {
        self.raised.into_inner().map_or(Ok(()), Err)
    }
}
