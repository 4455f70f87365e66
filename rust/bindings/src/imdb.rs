//! Reading IMDb's dumps.

use std::path::PathBuf;

use pyo3::prelude::*;
use sixdeg_core::imdb::{self, Filter, Stop};

use crate::builder::Builder;
use crate::errors::exception;
use crate::watch::Watch;

/// A reason, its count, and examples as file number, line and text.
type Entry = (String, u64, Vec<(usize, u64, String)>);

#[derive(FromPyObject)]
pub struct Wanted {
    title_types: Vec<String>,
    categories: Vec<String>,
    adult: bool,
    portable: bool,
}

/// Returns the credits read and the remarks, or `None` if the files need converting first.
#[pyfunction]
#[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
pub fn ingest_imdb(
    py: Python<'_>,
    builder: &mut Builder,
    paths: [PathBuf; 3],
    wanted: Wanted,
    progress: Py<PyAny>,
) -> PyResult<Option<(u64, Vec<Entry>)>> {
    let Wanted { title_types, categories, adult, portable } = wanted;
    let filter = Filter { title_types, categories, adult, portable };
    let (paths, watch) = (paths.each_ref().map(PathBuf::as_path), Watch::new(progress));
    let outcome = py.detach(|| {
        imdb::ingest(paths, &filter, &mut builder.0, &mut |dump, bytes| {
            watch.go_on((dump as usize, bytes))
        })
    });
    watch.finish()?;
    match outcome {
        Err(Stop::Failed(error)) => Err(exception(&error)),
        Err(Stop::NotAsPublished | Stop::Interrupted) => Ok(None),
        Ok(ledger) => {
            let entries = ledger.entries.into_iter().map(|(reason, entry)| {
                let examples = entry.examples.into_iter();
                let examples = examples.map(|row| (row.dump as usize, row.line, row.text));
                (format!("{reason:?}"), entry.count, examples.collect())
            });
            Ok(Some((ledger.credits, entries.collect())))
        }
    }
}
