//! From lines of ids to a network. The text arrives decoded, with its layout already known.

use foldhash::HashMap;

use super::Network;
use super::labels::{Ids, Labels};
use crate::adjacency::Adjacency;
use crate::search::Node;
use crate::text::{quote, tidy};
use crate::{Error, Result, memory};

const MAX_ID_BYTES: usize = 4000;

/// What the cells of a line mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A node, then its neighbours. Its own list comes before the nodes that only list it.
    Adjacency,
    /// The two ends of an edge, and nothing else. Each node's links are in order of line.
    Edges,
    /// As for `Edges`, with the ends in these two cells and the others ignored.
    Columns([usize; 2]),
}

/// A network in the making.
#[derive(Debug)]
pub struct Loader {
    layout: Layout,
    ids: Ids,
    links: Vec<[Node; 2]>,
    names: HashMap<Node, Box<str>>,
}

impl Loader {
    /// An empty network.
    #[must_use]
    pub fn new(layout: Layout) -> Self {
        Self { layout, ids: Ids::default(), links: Vec::new(), names: HashMap::default() }
    }

    /// Reads whole lines, split at any of the ASCII `separators`. If a space is among them, a run
    /// counts as one. Lines that start with `#` or `%` are comments, unless the caller has split
    /// the cells already and joined them with the unit separator.
    ///
    /// # Errors
    /// [`Error::Line`], counting from `first_line`, if a line does not fit the layout.
    pub fn read(&mut self, text: &str, separators: &str, first_line: u64) -> Result<()> {
        let mut splits = [false; 256];
        for byte in separators.bytes().filter(u8::is_ascii) {
            splits[usize::from(byte)] = true;
        }
        let (runs, mut cells) = (splits[usize::from(b' ')], Vec::new());
        for (line, text) in (first_line..).zip(text.split('\n')) {
            if text.trim_ascii_start().starts_with(['#', '%']) && separators != "\x1f" {
                continue;
            }
            cells.clear();
            let mut start = 0;
            for piece in text.as_bytes().split(|&byte| splits[usize::from(byte)]) {
                let cell = text[start..start + piece.len()].trim();
                start += piece.len() + 1;
                if runs && cell.starts_with('#') {
                    break;
                } else if !(runs && cell.is_empty()) {
                    memory::push(&mut cells, cell, 0)?;
                }
            }
            self.add_row(&cells)
                .map_err(|error| error.at_line(line, &format!("{} ", quote(text.as_bytes()))))?;
        }
        Ok(())
    }

    /// Adds one line, given as its cells.
    ///
    /// # Errors
    /// If they do not fit the layout. The message reads on from the line's text.
    pub fn add_row(&mut self, cells: &[&str]) -> Result<()> {
        let mut given = cells.iter().copied().filter(|cell| !cell.is_empty());
        let Some(first) = given.next() else { return Ok(()) };
        let ends = match self.layout {
            Layout::Adjacency => {
                let node = self.node(first)?;
                return given.try_for_each(|id| self.link(node, id));
            }
            Layout::Edges => given.next().filter(|_| given.next().is_none()).map(|id| [first, id]),
            Layout::Columns(places) => Some(places.map(|at| cells.get(at).copied().unwrap_or(""))),
        };
        let Some([from, to]) = ends.filter(|ends| !ends.contains(&"")) else {
            return Err(Error::Limit(
                "is not the two ends of an edge. Correct it, or give --from adjacency.".into(),
            ));
        };
        let from = self.node(from)?;
        self.link(from, to)
    }

    #[inline]
    fn node(&mut self, id: &str) -> Result<Node> {
        if id.len() <= MAX_ID_BYTES && id.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.ids.enter(id);
        }
        if id.len() > MAX_ID_BYTES || id.contains('\0') {
            return Err(Error::Limit(format!(
                "has an id with a NUL or over {MAX_ID_BYTES} bytes."
            )));
        }
        self.ids.enter(&plain_id(id))
    }

    #[inline]
    fn link(&mut self, from: Node, to: &str) -> Result<()> {
        let to = self.node(to)?;
        if from == to { Ok(()) } else { memory::push(&mut self.links, [from, to], 0) }
    }

    /// Names a node. False if it has another name already; an id of no node is passed over.
    pub fn name(&mut self, id: &str, name: &str) -> bool {
        let name = tidy(name);
        let node = self.ids.find(&plain_id(id)).filter(|_| !name.is_empty());
        node.is_none_or(|node| **self.names.entry(node).or_insert_with(|| (*name).into()) == *name)
    }

    /// How many nodes there are, and how many have a name.
    #[must_use]
    pub fn counts(&self) -> (usize, usize) {
        (self.ids.len(), self.names.len())
    }

    /// Makes every edge two-way, and drops repeats.
    ///
    /// # Errors
    /// If there are too many edges.
    pub fn finish(self) -> Result<Network> {
        let (given, nodes) = (self.links.iter().copied(), self.ids.len());
        let lists = if self.layout == Layout::Adjacency {
            Adjacency::new(nodes, given.clone().chain(given.map(|[from, to]| [to, from])))
        } else {
            Adjacency::new(nodes, given.flat_map(|[from, to]| [[from, to], [to, from]]))
        };
        Ok(Network { lists: lists?, labels: Labels::new(self.ids, self.names) })
    }
}

/// An id without what saving did to it, such as pandas' `7.0` or R's `1e+05`.
pub(super) fn plain_id(id: &str) -> std::borrow::Cow<'_, str> {
    let scientific = id.contains("e+") || id.contains("E+");
    if let Some(number) = scientific.then(|| id.parse::<f64>().ok()).flatten()
        && number.fract() == 0.0
        && number.abs() < 1e15
    {
        return format!("{number:.0}").into();
    }
    let whole = id.strip_suffix(".0").filter(|digits| digits.parse::<u64>().is_ok());
    tidy(whole.unwrap_or(id))
}
