//! The core's errors as the package's exceptions.

use pyo3::{PyErr, PyResult, import_exception};

import_exception!(sixdeg._errors, ArgumentError);
import_exception!(sixdeg._errors, DataError);

/// For `?` on the core's results.
pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for sixdeg_core::Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&error))
    }
}

pub fn exception(error: &sixdeg_core::Error) -> PyErr {
    DataError::new_err(error.to_string())
}
