//! A database's credits, a page at a time.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use sixdeg_core::format::{Database, PlacedCredit};
use sixdeg_core::search::{Engine, Graph as _, Node};

use crate::errors::OrRaise;
use crate::films::Films;
use crate::text::Text;

/// Actor, title, year, and places among the credits and in the cast.
type Row<'py> = (Bound<'py, PyString>, Bound<'py, PyString>, Option<u16>, u32, u32);

/// Every credit of a database.
#[pyclass(frozen, module = "sixdeg._core")]
pub struct Credits {
    engine: Arc<Engine<Database>>,
    credits: Vec<PlacedCredit>,
}

#[pymethods]
impl Credits {
    #[new]
    fn new(py: Python<'_>, films: &Films) -> PyResult<Self> {
        let engine = Arc::clone(&films.engine);
        let credits = py.detach(|| engine.graph().placed_credits()).or_raise()?;
        Ok(Self { engine, credits })
    }

    fn rows<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Vec<Row<'py>>> {
        let row = |credit: &PlacedCredit| {
            let name =
                Text::Readable.decode(py, self.engine.graph().name(credit.actor).or_raise()?);
            let (title, year) = self.engine.graph().title(credit.film).or_raise()?;
            let at = credit.positions;
            Ok((name, Text::Readable.decode(py, title), year.get(), at.credit, at.cast))
        };
        self.credits.iter().take(stop).skip(start).map(row).collect()
    }

    fn __len__(&self) -> usize {
        self.credits.len()
    }

    /// The same rows as lines of CSV. With `is_inert`, no cell is one that a spreadsheet would run.
    fn csv<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        stop: usize,
        is_inert: bool,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let credits = self.credits.get(start..stop.min(self.credits.len())).unwrap_or_default();
        let csv = py.detach(|| self.engine.graph().credits_as_csv(credits, is_inert)).or_raise()?;
        Ok(PyBytes::new(py, csv.as_bytes()))
    }

    /// The actors (layer 0) or films (layer 1) that have no credit.
    fn unlinked(&self, layer: usize) -> Vec<u32> {
        let graph = self.engine.graph();
        let alone = |&node: &Node| graph.links(layer, node).is_ok_and(|mut l| l.next().is_none());
        graph.nodes(layer).filter(alone).map(|node| node.0).collect()
    }
}
