//! Finding the name or title that someone meant.
//!
//! A scan of one 64-bit signature a name picks a few hundred candidates, and only those are
//! compared with the query letter by letter. [`Index::find`] ranks them, and [`Index::resolve`]
//! decides whether the first is sure enough to be used.

mod best;
mod common;
mod fame;
mod fold;
mod ids;
mod index;
mod likeness;
mod list;
mod nicknames;
mod people;
mod resolve;
mod sounds;
mod spelling;
mod titles;
mod twins;
mod words;

pub use index::{Index, Match};
pub use likeness::Likeness;
pub use list::NameList;
pub use twins::Twins;

use crate::search::{Graph, Node};
use crate::{Error, Result};

/// A graph whose nodes have names or titles.
pub trait Named: Graph {
    /// A node's name or title, as stored.
    ///
    /// # Errors
    /// If the node is damaged.
    fn label(&self, layer: usize, node: Node) -> Result<&[u8]>;

    /// What a network's file calls a person. Their label differs if they were given a name.
    ///
    /// # Errors
    /// If the node is damaged.
    fn id(&self, person: Node) -> Result<&[u8]> {
        self.label(0, person)
    }

    /// The person with exactly this name.
    ///
    /// # Errors
    /// If the look-up meets damage.
    fn person(&self, name: &[u8]) -> Result<Option<Node>>;

    /// How many names [`Named::sorted_name`] has; 0 if the graph does not keep them in order.
    fn sorted_count(&self) -> usize {
        0
    }

    /// A person and their name, by its place in order of bytes; `None` if it is damaged.
    fn sorted_name(&self, _place: usize) -> Option<(Node, &[u8])> {
        None
    }

    /// The cause of an inconsistency that a search ran into.
    fn diagnose(&self) -> Error;
}

/// The film that a person is likeliest to be known for: the one with the busiest co-stars.
/// A few of each list are sampled.
pub fn known_for<G: Graph>(graph: &G, person: Node) -> Option<Node> {
    const FILMS: usize = 48;
    const CAST: usize = 8;
    let step = graph.degree(0, person).ok()?.div_ceil(FILMS).max(1);
    let films = graph.links(0, person).ok().filter(|_| G::LAYERS == 2)?.step_by(step);
    let renown = |film| -> u32 {
        let cast = graph.links(1, film).into_iter().flatten().take(CAST);
        cast.map(|actor| graph.degree(0, actor).unwrap_or(0).max(1).ilog2() + 1).sum()
    };
    films.min_by_key(|&film| std::cmp::Reverse(renown(film)))
}
