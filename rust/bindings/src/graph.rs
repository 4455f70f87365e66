//! The queries that every kind of graph answers. People and films cross to Python as numbers.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyString;
use sixdeg_core::format::{ActorId, Database, FilmId};
use sixdeg_core::search::{self, Graph as _, Node, Scratch};
use sixdeg_core::text;

use crate::errors::{OrRaise, exception};

/// How stored bytes become `str`.
#[derive(Clone, Copy)]
pub enum Text {
    /// UTF-8, else Latin-1.
    Readable,
    /// One character a byte, for the course programs, which pass bytes through.
    Raw,
}

impl Text {
    pub fn decode<'py>(self, py: Python<'py>, bytes: &[u8]) -> Bound<'py, PyString> {
        match self {
            Self::Readable => PyString::new(py, &text::decode(bytes)),
            Self::Raw => PyString::new(py, &text::decode_latin1(bytes)),
        }
    }

    /// The byte strings that [`Text::decode`] turns into `string`. A lone surrogate has none.
    pub fn spellings<'a>(self, string: &'a Bound<'_, PyString>) -> Vec<Cow<'a, [u8]>> {
        match (self, string.to_str()) {
            (Self::Readable, Ok(string)) => text::spellings(string).collect(),
            (Self::Raw, Ok(string)) => {
                text::encode_latin1(string).map(Cow::Owned).into_iter().collect()
            }
            (_, Err(_)) => Vec::new(),
        }
    }
}

/// A film's title and year.
pub type Title<'py> = (Bound<'py, PyString>, Option<u16>);
/// One link of a chain: the film, if there is one, and the person that it leads to.
type Step<'py> = (Option<Title<'py>>, Bound<'py, PyString>);

/// An open graph.
#[pyclass(frozen, subclass, module = "sixdeg._core")]
pub struct Graph {
    database: Arc<Database>,
    text: Text,
    /// One for each thread that has searched at the same time as another.
    scratches: Mutex<Vec<Scratch>>,
}

impl Graph {
    pub fn new(database: Arc<Database>, text: Text) -> Self {
        Self { database, text, scratches: Mutex::default() }
    }

    fn with_scratch<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        let scratches = || self.scratches.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = scratches().pop().unwrap_or_default();
        let outcome = work(&mut scratch);
        scratches().push(scratch);
        outcome
    }

    fn steps<'py>(&self, py: Python<'py>, chain: &[Node]) -> PyResult<Vec<Step<'py>>> {
        let step = |nodes: &[Node]| {
            let (title, year) = self.database.title(FilmId(nodes[0])).or_raise()?;
            Ok((Some((self.text.decode(py, title), year.get())), self.name(py, nodes[1].0)?))
        };
        chain[1..].chunks_exact(2).map(step).collect()
    }
}

#[pymethods]
impl Graph {
    fn __len__(&self) -> usize {
        self.database.count(0)
    }

    /// The person with exactly this name.
    fn person(&self, name: &Bound<'_, PyString>) -> PyResult<Option<u32>> {
        for bytes in self.text.spellings(name) {
            if let Some(actor) = self.database.actor(&bytes).or_raise()? {
                return Ok(Some(actor.0.0));
            }
        }
        Ok(None)
    }

    fn name<'py>(&self, py: Python<'py>, person: u32) -> PyResult<Bound<'py, PyString>> {
        Ok(self.text.decode(py, self.database.name(ActorId(Node(person))).or_raise()?))
    }

    /// The names at these positions of the stored order.
    fn names<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        stop: usize,
    ) -> PyResult<Vec<Bound<'py, PyString>>> {
        (start..stop.min(self.__len__()))
            .map(|index| self.name(py, self.database.node(0, index).0))
            .collect()
    }

    #[pyo3(signature = (source, target, max_degrees=None))]
    fn chain<'py>(
        &self,
        py: Python<'py>,
        source: u32,
        target: u32,
        max_degrees: Option<usize>,
    ) -> PyResult<Option<Vec<Step<'py>>>> {
        let chain = py.detach(|| {
            self.with_scratch(|scratch| {
                search::shortest_chain(
                    &*self.database,
                    scratch,
                    Node(source),
                    Node(target),
                    max_degrees,
                )
                .map_err(|_| exception(&self.database.diagnose()))
            })
        })?;
        chain.map(|chain| self.steps(py, &chain)).transpose()
    }
}
