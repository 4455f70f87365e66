//! The core's lock on a file, and what a forked child does with the locks that it inherits.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::IntoPyDict;
use sixdeg_core::lock::{self, Attempt};

/// An exclusive lock on a file, which is made if it is not there.
#[pyclass(module = "sixdeg._core")]
pub struct Lock(Option<lock::Lock>);

#[pymethods]
impl Lock {
    #[new]
    #[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
    fn new(path: PathBuf) -> PyResult<Self> {
        Ok(Self(Some(lock::Lock::on_file(&path)?)))
    }

    /// False if another program has the lock. Where there are no locks, no program has it.
    fn try_take(&self) -> PyResult<bool> {
        let Some(lock) = &self.0 else { return Ok(false) };
        Ok(lock.try_take()? != Attempt::Busy)
    }

    fn close(&mut self) {
        self.0 = None;
    }
}

#[pyfunction]
fn close_inherited() {
    lock::close_inherited();
}

pub fn close_inherited_after_fork(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    // Windows has no fork.
    if let Some(register) = py.import("os")?.getattr_opt("register_at_fork")? {
        let hook = [("after_in_child", wrap_pyfunction!(close_inherited, module)?)];
        register.call((), Some(&hook.into_py_dict(py)?))?;
    }
    Ok(())
}
