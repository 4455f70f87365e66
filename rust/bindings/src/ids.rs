//! People and films cross to Python as plain numbers, each with its own type on both sides.

use pyo3::prelude::*;
use sixdeg_core::search::Node;

/// Python's `PersonId`.
#[derive(Clone, Copy, FromPyObject, IntoPyObject)]
pub struct PersonId(u32);

/// Python's `FilmId`.
#[derive(Clone, Copy, FromPyObject, IntoPyObject)]
pub struct FilmId(u32);

impl PersonId {
    pub fn of(node: Node) -> Self {
        Self(node.0)
    }

    pub fn node(self) -> Node {
        Node(self.0)
    }
}

impl FilmId {
    pub fn of(node: Node) -> Self {
        Self(node.0)
    }

    pub fn node(self) -> Node {
        Node(self.0)
    }
}
