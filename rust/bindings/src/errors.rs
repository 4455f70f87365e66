//! The core's errors as the package's exceptions.

use pyo3::{PyErr, PyResult, import_exception};
use sixdeg_core::Error;

import_exception!(sixdeg._errors, ArgumentError);
import_exception!(sixdeg._errors, DataError);
import_exception!(sixdeg._errors, LineError);

/// For `?` on the core's results.
pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for sixdeg_core::Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&error))
    }
}

pub fn exception(error: &Error) -> PyErr {
    match error {
        Error::Refused(problem) => ArgumentError::new_err(problem.clone()),
        Error::Line { line, problem } => LineError::new_err((*line, problem.clone())),
        _ => DataError::new_err(error.to_string()),
    }
}
