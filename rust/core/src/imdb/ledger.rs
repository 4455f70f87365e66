//! The account of every row that does not go into the database as it stands.

use std::collections::BTreeMap;

use crate::text::decode;

/// How many rows are kept as examples of each reason.
const EXAMPLES: usize = 3;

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

/// Why a row is remarked on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// The wrong number of cells, or an id that is not one.
    Malformed,
    /// A second row for an id. The first counts.
    RepeatedId,
    /// A credit whose title has no row, or has a null for its title.
    NoTitle,
    /// A credit whose person has no row, or has a null for a name.
    NoName,
    /// A film of a wanted type, with no credit that was taken.
    NoCast,
    /// A credit in a type of title that was not asked for.
    OtherType,
    /// A credit in an adult title.
    Adult,
    /// A credit in a category that was not asked for.
    OtherCategory,
    /// A credit in a film whose year a signed `char` misreads.
    UnportableYear,
    /// A film whose year is not a number. It is stored without one.
    UnreadableYear,
    /// A film whose year the format cannot hold. It is stored without one.
    YearOutOfRange,
}

/// A row, for showing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Example {
    /// Its file.
    pub dump: Dump,
    /// Its line, from 1.
    pub line: u64,
    /// The start of its text.
    pub text: String,
}

/// The rows with one reason.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Entry {
    /// How many there are.
    pub count: u64,
    /// The first few.
    pub examples: Vec<Example>,
}

/// What [`ingest`](super::ingest) read.
#[derive(Debug, Default)]
pub struct Ledger {
    /// The well-formed rows of `title.principals`.
    pub credits: u64,
    /// The reasons that occurred.
    pub entries: BTreeMap<Reason, Entry>,
}

impl Ledger {
    pub(super) fn remark(&mut self, reason: Reason, dump: Dump, line: u64, text: &[u8]) {
        let entry = self.entries.entry(reason).or_default();
        entry.count += 1;
        if entry.examples.len() < EXAMPLES {
            let text = decode(text).chars().take(200).collect();
            entry.examples.push(Example { dump, line, text });
        }
    }
}
