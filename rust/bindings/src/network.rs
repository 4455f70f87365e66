//! Loading a plain network.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use sixdeg_core::network::{self, Loader};
use sixdeg_core::search::Engine;
use sixdeg_core::social::Store;

use crate::errors::OrRaise;
use crate::graph::{Graph, Kind};
use crate::reading::{Lines, Reader};
use crate::text::Text;

/// See [`network::Shape`]. Each kind uses the fields that it needs.
#[derive(FromPyObject)]
struct Shape {
    kind: String,
    ends: Option<[usize; 2]>,
    leading: usize,
    has_weights: bool,
    ids: Vec<String>,
}

impl From<Shape> for network::Shape {
    fn from(shape: Shape) -> Self {
        match shape.kind.as_str() {
            "adjacency" => Self::Adjacency,
            "tagged" => Self::Tagged,
            "metis" => Self::Metis { leading: shape.leading, has_weights: shape.has_weights },
            "matrix" => Self::Matrix { ids: shape.ids, has_labels: shape.leading > 0 },
            "vertices" => Self::Vertices,
            _ => shape.ends.map_or(Self::Edges, Self::Columns),
        }
    }
}

/// What a loader holds so far. See [`Loader`].
#[derive(IntoPyObject)]
struct Counts {
    nodes: usize,
    named: usize,
    links: usize,
    loops: u64,
    other_rows: Lines,
    rows_with_words: Lines,
}

/// Rows of ids on their way into a network.
#[pyclass(module = "sixdeg._core")]
#[derive(Default)]
pub struct NetworkLoader(Loader);

#[pymethods]
impl NetworkLoader {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn read(
        &mut self,
        mut reader: PyRefMut<'_, Reader>,
        block: &str,
        is_last: bool,
        shape: Shape,
    ) -> PyResult<()> {
        let (py, reader) = (reader.py(), &mut reader.0);
        py.detach(|| self.0.read(reader, block, is_last, &shape.into())).or_raise()
    }

    fn add_node(&mut self, id: &str) -> PyResult<()> {
        self.0.add_node(id).map(drop).or_raise()
    }

    /// Adds any of the nodes `first` to `last` that are not there yet.
    fn add_numbers(&mut self, py: Python<'_>, first: u64, last: u64) -> PyResult<()> {
        py.detach(|| (first..=last).try_for_each(|id| self.0.add_node(&id.to_string()).map(drop)))
            .or_raise()
    }

    fn add_edge(&mut self, one: &str, other: &str) -> PyResult<()> {
        self.0.add_edge(one, other).or_raise()
    }

    #[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
    fn add_list(&mut self, id: &str, neighbours: Vec<String>) -> PyResult<()> {
        self.0.add_list(id, neighbours.iter().map(String::as_str)).or_raise()
    }

    fn has(&self, id: &str) -> bool {
        self.0.has(id)
    }

    fn name(&mut self, id: &str, name: &str) -> bool {
        self.0.name(id, name)
    }

    fn forget_names(&mut self) {
        self.0.forget_names();
    }

    fn counts(&self) -> Counts {
        Counts {
            nodes: self.0.node_count(),
            named: self.0.named_count(),
            links: self.0.link_count(),
            loops: self.0.loops,
            other_rows: (&self.0.other_rows).into(),
            rows_with_words: (&self.0.rows_with_words).into(),
        }
    }

    fn is_symmetric(&self) -> bool {
        self.0.is_symmetric()
    }

    /// Empties the loader into a graph.
    #[pyo3(signature = (*, has_own_names=false))]
    fn finish(&mut self, py: Python<'_>, has_own_names: bool) -> PyResult<Graph> {
        let loader = std::mem::take(&mut self.0);
        let network = py.detach(|| loader.finish(has_own_names)).or_raise()?;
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
