//! Loading a plain network.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use sixdeg_core::network::{Layout, Loader};
use sixdeg_core::search::Engine;
use sixdeg_core::social::Store;

use crate::errors::OrRaise;
use crate::graph::{Graph, Kind};
use crate::text::Text;

/// Lines of ids on their way into a network.
#[pyclass(module = "sixdeg._core")]
pub struct NetworkLoader(Loader);

#[pymethods]
impl NetworkLoader {
    /// With `columns`, an edge list whose ends are in those cells.
    #[new]
    fn new(adjacency: bool, columns: Option<[usize; 2]>) -> Self {
        let edges = columns.map_or(Layout::Edges, Layout::Columns);
        Self(Loader::new(if adjacency { Layout::Adjacency } else { edges }))
    }

    fn read(
        &mut self,
        py: Python<'_>,
        text: &str,
        separators: &str,
        first_line: u64,
    ) -> PyResult<()> {
        py.detach(|| self.0.read(text, separators, first_line)).or_raise()
    }

    #[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
    fn add_row(&mut self, cells: Vec<String>) -> PyResult<()> {
        self.0.add_row(&cells.iter().map(String::as_str).collect::<Vec<_>>()).or_raise()
    }

    fn name(&mut self, id: &str, name: &str) -> bool {
        self.0.name(id, name)
    }

    /// The number of nodes, and of those with a name.
    fn counts(&self) -> (usize, usize) {
        self.0.counts()
    }

    /// Empties the loader into a graph.
    fn finish(&mut self, py: Python<'_>) -> PyResult<Graph> {
        let loader = std::mem::replace(&mut self.0, Loader::new(Layout::Edges));
        let network = py.detach(|| loader.finish()).or_raise()?;
        Ok(Graph::new(Kind::Network(Arc::new(Engine::new(network))), Text::Readable))
    }
}

/// The friendships of a social store, as they are now, and any notice on how it was found.
#[pyfunction]
pub fn read_friendships(py: Python<'_>, folder: PathBuf) -> PyResult<(Graph, Option<String>)> {
    let (people, notice) = py.detach(move || Store::read_people(&folder)).or_raise()?;
    let graph = Graph::new(Kind::Friends(Arc::new(Engine::new(people))), Text::Readable);
    Ok((graph, notice.map(|notice| notice.text)))
}
