//! The ways in which a file can break the format.

use super::ByteOrder;

/// One broken rule. A `record` is described as `actor 3 ("Cher")`, counting from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Damage {
    #[error("the file is empty")]
    Empty,
    #[error("this is a Git LFS pointer, not the data that it stands for")]
    LfsPointer,
    #[error("the file holds no records")]
    NoRecords,
    #[error("the file has {size} bytes, but the format ends at 2 GiB")]
    TooLarge { size: usize },
    #[error(
        "not a database file: it does not open with a count and a first offset of \
         4 + 4 x count, in either byte order"
    )]
    NoHeader,
    #[error("the file is cut short: it has {size} bytes, and needs at least {needed}")]
    CutShort { size: usize, needed: usize },
    #[error("the file is {found} but the actor file is {expected}")]
    MixedByteOrders { expected: ByteOrder, found: ByteOrder },
    #[error("this file holds the films and the other holds the actors")]
    Swapped,
    #[error("{record} is said to start at byte {offset}, where no record can (size {size})")]
    BadOffset { record: String, offset: usize, size: usize },
    #[error("{record} has no NUL to end its text before the next record")]
    NoTerminator { record: String },
    #[error(
        "{record} has a wrong count or a missing terminator: by its count it takes {found} \
         bytes, but its place has {expected}"
    )]
    WrongSize { record: String, expected: usize, found: usize },
    #[error("{record} does not sort after the record before it")]
    OutOfOrder { record: String },
    #[error("{record} points at byte {offset}, past the end of the other file ({size})")]
    EdgePastEnd { record: String, offset: usize, size: usize },
    #[error("{record} points at byte {offset} of the other file, where no record starts")]
    EdgeBetweenRecords { record: String, offset: usize },
    #[error("{record} lists {other}, which does not list it back")]
    OneSided { record: String, other: String },
    #[error("{record} has padding that is not zero")]
    DirtyPadding { record: String },
    #[error("{extra} bytes follow the last record")]
    TrailingBytes { extra: usize },
    #[error("the file changed while it was being read")]
    Changed,
}

impl Damage {
    /// What to do about it, as a sentence.
    #[must_use]
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::LfsPointer => "Run `git lfs pull` to get the data.",
            Self::Swapped => "Exchange the names of the two files.",
            Self::Changed => "Open it again.",
            Self::MixedByteOrders { .. }
            | Self::EdgePastEnd { .. }
            | Self::EdgeBetweenRecords { .. }
            | Self::OneSided { .. } => {
                "The two files may come from different databases: copy both again from one."
            }
            _ => "Copy the file again, or rebuild the database.",
        }
    }
}
