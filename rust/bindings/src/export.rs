//! A database's credits, a page at a time.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use sixdeg_core::format::{Database, PlacedCredit};
use sixdeg_core::search::{Engine, FILMS, Graph as _, Node, PEOPLE};

use crate::errors::OrRaise;
use crate::films::Films;
use crate::ids::{FilmId, PersonId};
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

    fn actors_without_credit(&self) -> Vec<PersonId> {
        self.without_credit(PEOPLE).map(PersonId::of).collect()
    }

    fn films_without_credit(&self) -> Vec<FilmId> {
        self.without_credit(FILMS).map(FilmId::of).collect()
    }
}

impl Credits {
    fn without_credit(&self, layer: usize) -> impl Iterator<Item = Node> {
        let graph = self.engine.graph();
        graph.nodes(layer).filter(move |&node| graph.degree(layer, node) == Ok(0))
    }
}
