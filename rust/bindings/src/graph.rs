//! The queries that every kind of graph answers. People and films cross to Python as numbers.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};
use sixdeg_core::names::{self, Named};
use sixdeg_core::search::{Engine, Filter, Graph as _, Inconsistent, Job, Node, UNREACHED};

use crate::errors::{OrRaise, exception};
use crate::kind::{Kind, on};
use crate::names::{Finder, Found};
use crate::text::{Text, Title};
use crate::watch::Watch;

/// One link of a chain: the film, if there is one, and the person that it leads to.
type Step<'py> = (Option<Title<'py>>, Bound<'py, PyAny>);
/// A node and its links to the next level.
type Waypoint = (u32, Vec<usize>);

/// See [`sixdeg_core::search::Centers`].
#[derive(IntoPyObject)]
struct Centers {
    component: usize,
    reached: usize,
    sums: Vec<(u32, u64)>,
}

/// People and films to avoid, each sorted, and the first and last year allowed.
#[derive(FromPyObject)]
pub struct Rules([Vec<u32>; 2], Option<(u16, u16)>);

impl Rules {
    fn allow(&self, graph: &impl Named, layer: usize, node: Node) -> bool {
        let in_time = |(first, last)| graph.year(node).is_some_and(|y| (first..=last).contains(&y));
        self.0[layer].binary_search(&node.0).is_err() && (layer == 0 || self.1.is_none_or(in_time))
    }
}

fn under<T>(
    rules: Option<Rules>,
    graph: &impl Named,
    search: impl FnOnce(Option<Filter<'_>>) -> T,
) -> T {
    match rules {
        None => search(None),
        Some(rules) => search(Some(&|layer, node| rules.allow(graph, layer, node))),
    }
}

/// What results give for a person.
pub enum Nodes {
    /// The label.
    Text,
    /// The number that the label spells.
    Integers,
    /// The caller's own objects, in stored order.
    Objects(Py<PyTuple>),
}

/// An open graph.
#[pyclass(frozen, subclass, module = "sixdeg._core")]
pub struct Graph {
    pub kind: Kind,
    text: Text,
    nodes: Nodes,
    finder: Finder,
}

impl Graph {
    pub fn new(kind: Kind, text: Text) -> Self {
        Self { kind, text, nodes: Nodes::Text, finder: Finder::default() }
    }

    /// The same graph, giving people in another form.
    pub fn with(&self, nodes: Nodes) -> Self {
        Self { nodes, ..Self::new(self.kind.clone(), self.text) }
    }

    /// Runs a search without the GIL, and finds the cause if it meets damage.
    fn search<T: Send>(
        &self,
        py: Python<'_>,
        search: impl FnOnce() -> Result<T, Inconsistent> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            search().map_err(|_| on!(self, |engine| exception(&engine.graph().diagnose())))
        })
    }

    fn steps<'py>(&self, py: Python<'py>, chain: &[Node]) -> PyResult<Vec<Step<'py>>> {
        let step = |nodes: &[Node]| {
            let film = (nodes.len() > 1).then(|| self.title(py, nodes[0].0)).transpose()?;
            Ok((film, self.name(py, nodes[nodes.len() - 1].0)?))
        };
        chain[1..].chunks_exact(self.layers()).map(step).collect()
    }

    fn require_memory(&self, job: Job) -> PyResult<()> {
        on!(self, |engine| engine.require_memory(job)).or_raise()
    }
}

fn layers_of<G: Named>(_: &Engine<G>) -> usize {
    G::LAYERS
}

#[pymethods]
impl Graph {
    fn __len__(&self) -> usize {
        on!(self, |engine| engine.graph().count(0))
    }

    /// 2 with films, and 1 without.
    #[getter]
    fn layers(&self) -> usize {
        on!(self, |engine| layers_of(engine))
    }

    #[getter]
    fn is_directed(&self) -> bool {
        on!(self, |engine| engine.graph().incoming().is_some())
    }

    /// Whether results give people as the numbers that their labels spell.
    #[getter]
    fn has_integer_ids(&self) -> bool {
        matches!(self.nodes, Nodes::Integers)
    }

    fn with_text(&self) -> Self {
        self.with(Nodes::Text)
    }

    fn with_integers(&self) -> Self {
        self.with(Nodes::Integers)
    }

    fn with_objects(&self, objects: Py<PyTuple>) -> Self {
        self.with(Nodes::Objects(objects))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        if let Nodes::Objects(objects) = &self.nodes { visit.call(objects) } else { Ok(()) }
    }

    /// The first person whose label is not a whole number as Python writes one.
    fn first_non_integer(&self, py: Python<'_>) -> Option<u32> {
        let is_integer = |label: &[u8]| match label {
            [b'0'] => true,
            [b'-', b'1'..=b'9', rest @ ..] | [b'1'..=b'9', rest @ ..] => {
                rest.iter().all(u8::is_ascii_digit)
            }
            _ => false,
        };
        py.detach(|| {
            on!(self, |engine| {
                let graph = engine.graph();
                graph.nodes(0).find(|&node| !graph.label(0, node).is_ok_and(is_integer))
            })
        })
        .map(|node| node.0)
    }

    /// A person's position in the stored order.
    fn place(&self, person: u32) -> Option<usize> {
        on!(self, |engine| engine.graph().place(0, Node(person)))
    }

    /// The person with exactly this name.
    fn person(&self, name: &Bound<'_, PyString>) -> PyResult<Option<u32>> {
        for bytes in self.text.spellings(name) {
            if let Some(person) = on!(self, |engine| engine.graph().person(&bytes)).or_raise()? {
                return Ok(Some(person.0));
            }
        }
        Ok(None)
    }

    /// A person as text.
    fn label<'py>(&self, py: Python<'py>, person: u32) -> PyResult<Bound<'py, PyString>> {
        let label = on!(self, |engine| engine.graph().label(0, Node(person)));
        Ok(self.text.decode(py, label.or_raise()?))
    }

    /// A person as results give them.
    fn name<'py>(&self, py: Python<'py>, person: u32) -> PyResult<Bound<'py, PyAny>> {
        match &self.nodes {
            Nodes::Text => Ok(self.label(py, person)?.into_any()),
            Nodes::Objects(objects) => objects.bind(py).get_item(person as usize),
            Nodes::Integers => {
                let label = self.label(py, person)?;
                let number = py.get_type::<PyInt>().call1((&label,));
                Ok(number.unwrap_or_else(|_| label.into_any()))
            }
        }
    }

    fn title<'py>(&self, py: Python<'py>, film: u32) -> PyResult<Title<'py>> {
        on!(self, |engine| self.text.title(py, engine.graph(), Node(film)))
    }

    /// The names at some positions of the stored order.
    fn names_at<'py>(
        &self,
        py: Python<'py>,
        places: Vec<usize>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let places = places.into_iter().filter(|&place| place < self.__len__());
        places
            .map(|place| self.name(py, on!(self, |engine| engine.graph().node(0, place)).0))
            .collect()
    }

    /// The names at a range of positions.
    fn names<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        stop: usize,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.names_at(py, (start..stop.min(self.__len__())).collect())
    }

    /// A person's neighbours in a plain network.
    fn links(&self, py: Python<'_>, person: u32) -> PyResult<Vec<u32>> {
        self.search(py, || {
            on!(self, |engine| Ok(engine
                .graph()
                .links(0, Node(person))?
                .map(|link| link.0)
                .collect()))
        })
    }

    /// A person's number of credits or neighbours.
    fn degree(&self, person: u32) -> usize {
        on!(self, |engine| engine.graph().connections(0, Node(person)))
    }

    /// Makes now the indexes that many queries would make in time.
    fn prepare(&self, py: Python<'_>) -> PyResult<()> {
        self.require_memory(Job::Prepare)?;
        self.search(py, || on!(self, |engine| engine.prepare()))?;
        py.detach(|| on!(self, |engine| self.finder.index(engine.graph(), 0).map(drop)))
    }

    #[pyo3(signature = (source, target, max_degrees=None, rules=None))]
    fn chain<'py>(
        &self,
        py: Python<'py>,
        source: u32,
        target: u32,
        max_degrees: Option<usize>,
        rules: Option<Rules>,
    ) -> PyResult<Option<Vec<Step<'py>>>> {
        let ends = [source, target].map(Node);
        let chain = self.search(py, || {
            on!(self, |engine| under(rules, engine.graph(), |filter| engine.chain(
                ends,
                max_degrees,
                filter
            )))
        })?;
        chain.map(|chain| self.steps(py, &chain)).transpose()
    }

    /// For each pair of names, its steps, `None` for no chain, or `False` if a name is unknown.
    #[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
    fn chains<'py>(
        &self,
        py: Python<'py>,
        pairs: Vec<Option<[Bound<'py, PyString>; 2]>>,
        max_degrees: Option<usize>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let spellings = |name| self.text.spellings(name);
        let pairs =
            pairs.iter().map(|pair| pair.as_ref().map(|pair| pair.each_ref().map(spellings)));
        let pairs: Vec<_> = pairs.map(Option::unwrap_or_default).collect();
        let chains: Vec<_> = self.search(py, || {
            on!(self, |engine| {
                let person = |spellings: &Vec<std::borrow::Cow<'_, [u8]>>| {
                    spellings.iter().find_map(|bytes| engine.graph().person(bytes).ok()?)
                };
                let answer = |[source, target]: &[_; 2]| {
                    let ends = person(source).zip(person(target));
                    ends.map(|ends| engine.chain(ends.into(), max_degrees, None)).transpose()
                };
                pairs.iter().map(answer).collect()
            })
        })?;
        let convert = |chain: Option<Option<Vec<Node>>>| match chain {
            None => false.into_bound_py_any(py),
            Some(chain) => {
                chain.map(|chain| self.steps(py, &chain)).transpose()?.into_bound_py_any(py)
            }
        };
        chains.into_iter().map(convert).collect()
    }

    /// The nodes at each distance from the source that lie on a shortest chain.
    fn all_chains(
        &self,
        py: Python<'_>,
        ends: [u32; 2],
        max_degrees: Option<usize>,
        rules: Option<Rules>,
    ) -> PyResult<Vec<Vec<Waypoint>>> {
        let ends = ends.map(Node);
        let levels = self.search(py, || {
            on!(self, |engine| under(rules, engine.graph(), |filter| engine.all_chains(
                ends,
                max_degrees,
                filter
            )))
        })?;
        let levels = levels.into_iter().map(Vec::into_iter);
        Ok(levels.map(|level| level.map(|point| (point.node.0, point.next)).collect()).collect())
    }

    /// The count at each distance, and the people at `list_at`.
    fn distances(
        &self,
        py: Python<'_>,
        source: u32,
        list_at: Option<usize>,
    ) -> PyResult<(Vec<usize>, Vec<u32>)> {
        self.require_memory(Job::Distances)?;
        let found =
            self.search(py, || on!(self, |engine| engine.distances(Node(source), list_at)))?;
        Ok((found.counts, found.people.into_iter().map(|person| person.0).collect()))
    }

    /// Each person's degrees in stored order, as native 32-bit integers, and how many are reached.
    fn degrees_from<'py>(
        &self,
        py: Python<'py>,
        source: u32,
    ) -> PyResult<(Bound<'py, PyBytes>, usize)> {
        self.require_memory(Job::Distances)?;
        let table = self.search(py, || on!(self, |engine| engine.degrees_from(Node(source))))?;
        let bytes = PyBytes::new_with(py, size_of_val(&table[..]), |bytes| {
            for (slot, degrees) in bytes.as_chunks_mut().0.iter_mut().zip(&table) {
                *slot = degrees.to_ne_bytes();
            }
            Ok(())
        })?;
        Ok((bytes, table.iter().filter(|&&degrees| degrees != UNREACHED).count()))
    }

    /// The best people of the largest component, with the sums of their distances.
    fn centers(&self, py: Python<'_>, top: usize, progress: Py<PyAny>) -> PyResult<Centers> {
        self.require_memory(Job::Centers)?;
        let watch = Watch::new(progress);
        let go_on = |done, planned| watch.go_on((done, planned));
        let found = self.search(py, || on!(self, |engine| engine.centers(top, &go_on)))?;
        watch.finish()?;
        let sums = found.sums.into_iter().map(|(person, sum)| (person.0, sum)).collect();
        Ok(Centers { component: found.component, reached: found.reached, sums })
    }

    /// The people (layer 0) or films (layer 1) that best answer some text.
    fn find(&self, layer: usize, text: &Bound<'_, PyString>, limit: usize) -> PyResult<Vec<Found>> {
        on!(self, |engine| self.finder.find(engine.graph(), layer, text, limit))
    }

    /// The person or film that some text stands for, and its namesakes; none if that is not sure.
    fn resolve(&self, layer: usize, text: &Bound<'_, PyString>) -> PyResult<Vec<Found>> {
        on!(self, |engine| self.finder.resolve(engine.graph(), layer, text))
    }

    /// Someone better known whose name differs only in accents, case or punctuation.
    fn twin(&self, person: u32) -> PyResult<Option<u32>> {
        let twin = on!(self, |engine| self.finder.twin(engine.graph(), Node(person)))?;
        Ok(twin.map(|twin| twin.0))
    }

    fn known_for<'py>(&self, py: Python<'py>, person: u32) -> PyResult<Option<Title<'py>>> {
        let film = on!(self, |engine| names::known_for(engine.graph(), Node(person)));
        film.map(|film| self.title(py, film.0)).transpose()
    }
}
