//! Breadth-first searches over any [`Graph`].

mod chain;
mod graph;
mod side;

pub use chain::{Scratch, shortest_chain};
pub use graph::{Graph, Inconsistent, Node};
