//! The queries that every kind of graph answers. People and films cross to Python as numbers.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};
use sixdeg_core::names::{self, Named};
use sixdeg_core::rows::{self, Format};
use sixdeg_core::search::{self, Engine, Graph as _, Inconsistent, Job, Node, UNREACHED};

use crate::chains::{Chains, chain_object};
use crate::errors::{OrRaise, exception};
use crate::kind::{Kind, on};
use crate::names::{Finder, Found};
use crate::text::{Text, Title};
use crate::watch::Watch;

/// One link of a chain: the film, if there is one, and the person that it leads to.
type Step<'py> = (Option<Title<'py>>, Bound<'py, PyAny>);
/// The ways in which each of two names may be stored.
type Spellings<'a> = [Vec<Cow<'a, [u8]>>; 2];

/// See [`sixdeg_core::search::Centers`].
#[derive(IntoPyObject)]
struct Centers {
    component: usize,
    reached: usize,
    sums: Vec<(u32, u64)>,
}

/// See [`search::Rules`].
#[derive(FromPyObject)]
pub struct Rules {
    people: Vec<u32>,
    films: Vec<u32>,
    years: Option<(u16, u16)>,
}

impl From<Rules> for search::Rules {
    fn from(rules: Rules) -> Self {
        let avoided =
            [rules.people, rules.films].map(|nodes| nodes.into_iter().map(Node).collect());
        Self { avoided, years: rules.years.map(|(first, last)| first..=last) }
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

    fn nodes_between(
        &self,
        py: Python<'_>,
        ends: [u32; 2],
        max_degrees: Option<usize>,
        rules: Option<&search::Rules>,
    ) -> PyResult<Option<Vec<Node>>> {
        self.search(py, || on!(self, |engine| engine.chain(ends.map(Node), max_degrees, rules)))
    }

    /// Pairs of names as bytes, which can be looked up without the GIL.
    fn spellings_of<'a>(
        &self,
        pairs: &'a [Option<[Bound<'_, PyString>; 2]>],
    ) -> Vec<Spellings<'a>> {
        let of_pair = |pair: &'a [_; 2]| pair.each_ref().map(|name| self.text.spellings(name));
        pairs.iter().map(|pair| pair.as_ref().map(of_pair).unwrap_or_default()).collect()
    }

    fn require_memory(&self, job: Job) -> PyResult<()> {
        on!(self, |engine| engine.require_memory(job)).or_raise()
    }
}

fn ends_of(graph: &impl Named, pair: &Spellings<'_>) -> Option<[Node; 2]> {
    let person = |end: usize| pair[end].iter().find_map(|bytes| graph.person(bytes).ok()?);
    Some([person(0)?, person(1)?])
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
    pub fn layers(&self) -> usize {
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
    pub fn name<'py>(&self, py: Python<'py>, person: u32) -> PyResult<Bound<'py, PyAny>> {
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

    pub fn title<'py>(&self, py: Python<'py>, film: u32) -> PyResult<Title<'py>> {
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
        py.detach(|| on!(self, |engine| self.finder.prepare(engine.graph())))
    }

    /// The shortest chain as plain tuples, for the course programs.
    #[pyo3(signature = (source, target, max_degrees=None))]
    fn steps<'py>(
        &self,
        py: Python<'py>,
        source: u32,
        target: u32,
        max_degrees: Option<usize>,
    ) -> PyResult<Option<Vec<Step<'py>>>> {
        let step = |nodes: &[Node]| {
            let film = (nodes.len() > 1).then(|| self.title(py, nodes[0].0)).transpose()?;
            Ok((film, self.name(py, nodes[nodes.len() - 1].0)?))
        };
        let chain = self.nodes_between(py, [source, target], max_degrees, None)?;
        chain.map(|chain| chain[1..].chunks_exact(self.layers()).map(step).collect()).transpose()
    }

    /// The shortest `Chain`, or `None`.
    fn chain<'py>(
        &self,
        py: Python<'py>,
        ends: [u32; 2],
        max_degrees: Option<usize>,
        rules: Option<Rules>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let chain = self.nodes_between(py, ends, max_degrees, rules.map(Into::into).as_ref())?;
        chain.map(|chain| chain_object(py, self, &chain)).transpose()
    }

    /// [`Graph::chain`] in one call, for two exact names; `False` for anything else.
    fn chain_of_names<'py>(
        &self,
        source: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = source.py();
        let person = |name: &Bound<'py, PyAny>| self.person(name.cast().ok()?).ok()?;
        match person(source).zip(person(target)) {
            Some(ends) => self.chain(py, ends.into(), None, None)?.into_bound_py_any(py),
            None => false.into_bound_py_any(py),
        }
    }

    /// For each pair of names, its `Chain`, `None` for no chain, or `False` if a name is unknown.
    #[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
    fn chains<'py>(
        &self,
        py: Python<'py>,
        pairs: Vec<Option<[Bound<'py, PyString>; 2]>>,
        max_degrees: Option<usize>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let pairs = self.spellings_of(&pairs);
        let chains: Vec<_> = self.search(py, || {
            on!(self, |engine| {
                let chain = |ends| engine.chain(ends, max_degrees, None);
                pairs
                    .iter()
                    .map(|pair| ends_of(engine.graph(), pair).map(chain).transpose())
                    .collect()
            })
        })?;
        let convert = |chain: Option<Option<Vec<Node>>>| match chain {
            None => false.into_bound_py_any(py),
            Some(None) => Ok(py.None().into_bound(py)),
            Some(Some(chain)) => chain_object(py, self, &chain),
        };
        chains.into_iter().map(convert).collect()
    }

    /// For each pair of names, its line of a batch and whether it has a chain. `None` is for a
    /// pair that needs more care: a name is unknown, or has a twin, or some text needs escaping.
    #[expect(clippy::needless_pass_by_value, reason = "pyo3 extracts owned values")]
    fn rows<'py>(
        &self,
        py: Python<'py>,
        pairs: Vec<Option<[Bound<'py, PyString>; 2]>>,
        max_degrees: Option<usize>,
        format: &str,
    ) -> PyResult<Vec<Option<(String, bool)>>> {
        let pairs = self.spellings_of(&pairs);
        let format = match format {
            "text" => Format::Text,
            "csv" => Format::Csv,
            _ => Format::Json,
        };
        self.search(py, || {
            on!(self, |engine| {
                let graph = engine.graph();
                let has_no_twin = |&end: &Node| matches!(self.finder.twin(graph, end), Ok(None));
                let mut rows = Vec::with_capacity(pairs.len());
                for pair in &pairs {
                    let mut row = None;
                    if let Some(ends) =
                        ends_of(graph, pair).filter(|ends| ends.iter().all(has_no_twin))
                    {
                        let chain = engine.chain(ends, max_degrees, None)?;
                        let text = rows::row(graph, ends, chain.as_deref(), format);
                        row = text.map(|text| (text, chain.is_some()));
                    }
                    rows.push(row);
                }
                Ok(rows)
            })
        })
    }

    fn all_chains(
        &self,
        py: Python<'_>,
        ends: [u32; 2],
        max_degrees: Option<usize>,
        rules: Option<Rules>,
        is_famous_first: bool,
    ) -> PyResult<Chains> {
        let (ends, rules) = (ends.map(Node), rules.map(Into::into));
        self.search(py, || {
            on!(self, |engine| {
                let mut chains = engine.all_chains(ends, max_degrees, rules.as_ref())?;
                if is_famous_first {
                    let layers = layers_of(engine);
                    chains
                        .prefer(|depth, node| names::renown(engine.graph(), depth % layers, node));
                }
                Ok(Chains(chains))
            })
        })
    }

    /// The people with the most links, among some or else among everyone.
    fn best_known(&self, py: Python<'_>, among: Option<Vec<u32>>, count: usize) -> Vec<u32> {
        let best = py.detach(|| {
            on!(self, |engine| match among {
                Some(people) =>
                    names::best_known(engine.graph(), people.into_iter().map(Node), count),
                None => names::best_known(engine.graph(), engine.graph().nodes(0), count),
            })
        });
        best.into_iter().map(|person| person.0).collect()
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
