//! IMDb's dumps, streamed into a [`Builder`](crate::format::Builder).
//!
//! Titles are read first and names last, so that only the people with a credit are ever held.

mod ingest;
mod rows;

pub use ingest::{Filter, Stop, ingest};

/// One of the three files, in the order in which they are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dump {
    /// `title.basics`.
    Titles,
    /// `title.principals`.
    Principals,
    /// `name.basics`.
    Names,
}
