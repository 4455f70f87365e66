//! IMDb's dumps, streamed into a [`Builder`](crate::format::Builder).
//!
//! Titles are read first and names last, so that only the people with a credit are ever held.

mod ingest;
mod ledger;
mod rows;

pub use ingest::{Filter, Stop, ingest};
pub use ledger::{Dump, Entry, Example, Ledger, Reason};
