//! The private module `sixdeg._core`: conversions, exceptions and releasing the GIL.

use pyo3::prelude::*;

mod builder;
mod errors;
mod export;
mod films;
mod graph;
mod imdb;
mod verify;
mod watch;

/// A name or title in its one form: composed accents, single spaces and nothing invisible.
#[pyfunction]
fn tidy(text: &Bound<'_, pyo3::types::PyString>) -> String {
    sixdeg_core::text::tidy(&text.to_string_lossy()).into_owned()
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::builder::{Builder, Image};
    #[pymodule_export]
    use crate::films::Films;
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::{export::Credits, imdb::ingest_imdb, tidy, verify::verify};

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
