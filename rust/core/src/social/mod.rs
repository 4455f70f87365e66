//! A social network on disk, with its indexes in memory. `docs/social.md` describes the files.
//!
//! ```text
//!   hash table on the name ──> person ──> friends
//!                                │
//!   B+ tree on the name ──> record number ──> 53 bytes of the profile file
//! ```

mod batch;
mod files;
mod head;
mod name_index;
mod people;
mod profile;
mod recover;
mod state;
mod store;
mod tree;

pub use batch::Batch;
pub use files::Notice;
pub use people::People;
pub use profile::{Name, Profile};
pub use recover::{Recovery, recover};
pub use store::Store;
pub use tree::{Shape, Tree};
