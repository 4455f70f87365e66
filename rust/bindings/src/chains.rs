//! Chains as the package's own objects. Made in Python, they would cost more than a short search.

use num_bigint::BigUint;
use once_cell::race::OnceBox;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyType};
use sixdeg_core::search::{AllChains, Node};

use crate::graph::Graph;
use crate::ids::{FilmId, PersonId};

/// What it takes to make a `Chain` without running its constructor, or those of its parts.
struct Constructors {
    chain: Py<PyAny>,
    link: Py<PyAny>,
    film: Py<PyAny>,
    new_object: Py<PyAny>,
    new_tuple: Py<PyAny>,
    /// They set a chain's source, target and links, although it is frozen.
    setters: Vec<Py<PyAny>>,
}

impl Constructors {
    fn new(py: Python<'_>) -> PyResult<Self> {
        let module = py.import("sixdeg._query.chain")?;
        let chain = module.getattr("Chain")?;
        let setter = |field| Ok(chain.getattr(field)?.getattr("__set__")?.unbind());
        let new_of = |kind: Bound<'_, PyType>| kind.getattr("__new__").map(Bound::unbind);
        Ok(Self {
            setters: ["source", "target", "links"]
                .into_iter()
                .map(setter)
                .collect::<PyResult<_>>()?,
            link: module.getattr("Link")?.unbind(),
            film: module.getattr("Film")?.unbind(),
            new_object: new_of(py.get_type::<PyAny>())?,
            new_tuple: new_of(py.get_type::<PyTuple>())?,
            chain: chain.unbind(),
        })
    }

    /// Two threads may each make one, so that neither waits on a lock.
    fn get(py: Python<'_>) -> PyResult<&'static Self> {
        static CONSTRUCTORS: OnceBox<Constructors> = OnceBox::new();
        CONSTRUCTORS.get_or_try_init(|| Self::new(py).map(Box::new))
    }
}

/// The `Chain` through some nodes.
pub fn chain_object<'py>(
    py: Python<'py>,
    graph: &Graph,
    nodes: &[Node],
) -> PyResult<Bound<'py, PyAny>> {
    let constructors = Constructors::get(py)?;
    let new_tuple = constructors.new_tuple.bind(py);
    let source = graph.name(py, PersonId::of(nodes[0]))?;
    let mut person = source.clone();
    let mut links = Vec::with_capacity(nodes.len());
    for step in nodes[1..].chunks_exact(graph.layers()) {
        let film = match step {
            [film, _] => {
                Some(new_tuple.call1((&constructors.film, graph.title(py, FilmId::of(*film))?))?)
            }
            _ => None,
        };
        let reached = graph.name(py, PersonId::of(step[step.len() - 1]))?;
        links.push(new_tuple.call1((&constructors.link, (person, film, &reached)))?);
        person = reached;
    }
    let chain = constructors.new_object.bind(py).call1((&constructors.chain,))?;
    let fields = [source, person, PyTuple::new(py, links)?.into_any()];
    for (setter, value) in constructors.setters.iter().zip(fields) {
        setter.call1(py, (&chain, value))?;
    }
    Ok(chain)
}

/// See [`AllChains`].
#[pyclass(frozen, module = "sixdeg._core")]
pub struct Chains {
    chains: AllChains,
    edges_a_link: usize,
}

impl Chains {
    pub fn new(chains: AllChains, edges_a_link: usize) -> Self {
        Self { chains, edges_a_link }
    }
}

#[pymethods]
impl Chains {
    fn count(&self) -> BigUint {
        self.chains.count()
    }

    /// The number of links in each chain; `None` if there is no chain.
    fn degrees(&self) -> Option<usize> {
        let edges = self.chains.length().checked_sub(1)?;
        Some(edges / self.edges_a_link)
    }

    /// The `Chain` at a place in canonical order. `graph` must be the one that was searched.
    fn get<'py>(
        &self,
        py: Python<'py>,
        graph: &Graph,
        index: BigUint,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.chains.get(index).map(|nodes| chain_object(py, graph, &nodes)).transpose()
    }
}
