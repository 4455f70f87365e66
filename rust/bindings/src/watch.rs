//! Reporting progress and hearing Ctrl-C during a call that has released the GIL.

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

const EVERY: Duration = Duration::from_millis(50);

pub struct Watch {
    callback: Option<Py<PyAny>>,
    last: Mutex<Instant>,
    raised: OnceLock<PyErr>,
}

impl Watch {
    pub fn new(callback: Option<Py<PyAny>>) -> Self {
        Self { callback, last: Mutex::new(Instant::now()), raised: OnceLock::new() }
    }

    /// Now and then, runs signal handlers and the callback. False once either has raised.
    pub fn go_on(&self, arguments: impl for<'py> PyCallArgs<'py>) -> bool {
        if let Ok(mut last) = self.last.try_lock()
            && last.elapsed() >= EVERY
        {
            let outcome = Python::attach(|py| {
                py.check_signals()?;
                self.callback
                    .iter()
                    .zip([arguments])
                    .try_for_each(|(f, a)| f.call1(py, a).map(drop))
            });
            if let Err(error) = outcome {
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
