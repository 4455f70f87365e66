//! Checking every rule of the format, and saying exactly which one is broken.

use std::path::Path;

use super::layout::MAX_PORTABLE_LINKS;
use super::table::{Record, Table, offset_of};
use super::{ByteOrder, Damage, Database, Kind, Year};
use crate::bitset::BitSet;
use crate::search::Node;
use crate::{Error, Result};

/// One fault usually causes thousands, so only the first few are described.
const MAX_DESCRIBED: usize = 20;

/// What the stored text turned out to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// Nothing above 127.
    Ascii,
    /// Every text is valid UTF-8.
    Utf8,
    /// No text beyond ASCII is valid UTF-8.
    Latin1,
    /// Some of each.
    Mixed,
}

/// The outcome of a full check.
#[derive(Debug)]
pub struct Verdict {
    /// The number of actors.
    pub actors: usize,
    /// The number of films.
    pub films: usize,
    /// The number of entries in all lists of credits.
    pub credits: usize,
    /// The byte order of both files.
    pub order: ByteOrder,
    /// The encoding of names and titles.
    pub encoding: Encoding,
    /// Films whose year a signed `char` misreads, the unknown ones included.
    pub unportable_years: usize,
    /// Lists whose count a signed `short` misreads.
    pub unportable_counts: usize,
    /// The first problems, the most fundamental first.
    pub problems: Vec<Error>,
    /// How many problems there are in all.
    pub problem_count: usize,
}

impl Verdict {
    fn report(&mut self, table: &Table, damage: impl FnOnce() -> Damage) {
        self.problem_count += 1;
        if self.problems.len() < MAX_DESCRIBED {
            self.problems.push(table.error(damage()));
        }
    }

    fn note(&mut self, record: Record<'_>, kind: Kind) {
        let links = record.links().len();
        self.unportable_counts += usize::from(links > MAX_PORTABLE_LINKS);
        match kind {
            Kind::Actor => self.credits += links,
            Kind::Film => self.unportable_years += usize::from(!record.year().is_portable()),
        }
        if !record.text().is_ascii() {
            let found = str::from_utf8(record.text()).map_or(Encoding::Latin1, |_| Encoding::Utf8);
            let agrees = self.encoding == Encoding::Ascii || self.encoding == found;
            self.encoding = if agrees { found } else { Encoding::Mixed };
        }
    }

    fn check_records(&mut self, table: &Table) {
        // A cut is one problem, however many records it takes with it.
        if let Err(damage @ Damage::CutShort { .. }) = table.checked(table.len - 1) {
            return self.report(table, || damage);
        }
        let mut previous: Option<(&[u8], Year)> = None;
        for index in 0..table.len {
            match table.checked(index) {
                Err(damage) => self.report(table, || damage),
                Ok(record) => {
                    self.note(record, table.kind);
                    if previous.replace(record.key()).is_some_and(|key| key >= record.key()) {
                        self.report(table, || Damage::OutOfOrder { record: table.describe(index) });
                    }
                }
            }
        }
    }

    /// Reports links that lead nowhere, and returns the rest as sorted (actor, film) pairs.
    fn check_links(&mut self, table: &Table, other: &Table) -> Vec<[Node; 2]> {
        let size = other.bytes.len();
        let mut starts = BitSet::new(size / 4);
        for index in 0..other.len {
            starts.insert(other.node(index));
        }
        let mut pairs = Vec::new();
        for (index, record) in records(table) {
            for link in record.links() {
                let (node, offset) = (table.node(index), offset_of(link));
                if starts.contains(link) {
                    pairs.push(if table.kind == Kind::Actor { [node, link] } else { [link, node] });
                } else if offset >= size {
                    self.report(table, || Damage::LinkPastEnd {
                        record: table.describe(index),
                        offset,
                        size,
                    });
                } else {
                    self.report(table, || Damage::LinkBetweenRecords {
                        record: table.describe(index),
                        offset,
                    });
                }
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    fn check_both_ways(&mut self, database: &Database, pairs: &[Vec<[Node; 2]>; 2]) {
        let describe = |kind: Kind, pair: &[Node; 2]| {
            let table = database.table(kind);
            table.describe(table.index_of(pair[kind as usize]).unwrap_or_default())
        };
        for kind in Kind::BOTH {
            let theirs = &pairs[kind.other() as usize];
            for pair in
                pairs[kind as usize].iter().filter(|pair| theirs.binary_search(pair).is_err())
            {
                self.report(database.table(kind), || Damage::OneSided {
                    record: describe(kind, pair),
                    other: describe(kind.other(), pair),
                });
            }
        }
    }

    fn check_padding(&mut self, table: &Table) {
        for (index, record) in records(table) {
            if !record.has_clean_padding() {
                self.report(table, || Damage::DirtyPadding { record: table.describe(index) });
            }
            let end = offset_of(table.node(index)) + record.size();
            if index + 1 == table.len && end < table.bytes.len() {
                self.report(table, || Damage::TrailingBytes { extra: table.bytes.len() - end });
            }
        }
    }
}

fn records(table: &Table) -> impl Iterator<Item = (usize, Record<'_>)> {
    (0..table.len).filter_map(|index| Some((index, table.checked(index).ok()?)))
}

impl Database {
    /// Verifies the files at `path`, which may be too damaged for [`Database::open`].
    ///
    /// # Errors
    /// If they are missing, unreadable, or do not even have a matching pair of headers.
    pub fn verify_files(path: &Path) -> Result<Verdict> {
        Ok(Self::open_headers(path)?.verify())
    }

    /// Reads every byte of both files.
    #[must_use]
    pub fn verify(&self) -> Verdict {
        let [actors, films] = &self.tables;
        let mut verdict = Verdict {
            actors: actors.len,
            films: films.len,
            credits: 0,
            order: actors.order,
            encoding: Encoding::Ascii,
            unportable_years: 0,
            unportable_counts: 0,
            problems: Vec::new(),
            problem_count: 0,
        };
        verdict.check_records(actors);
        verdict.check_records(films);
        // With records broken, every link to or from them would be reported as well.
        if verdict.problem_count == 0 {
            let pairs = [verdict.check_links(actors, films), verdict.check_links(films, actors)];
            if pairs[0] != pairs[1] {
                verdict.check_both_ways(self, &pairs);
            }
            verdict.check_padding(actors);
            verdict.check_padding(films);
        }
        verdict
    }

    /// The cause of an inconsistency that a look-up or a search ran into.
    ///
    /// Those only notice that something is wrong, which keeps their loops tight. The full
    /// check then finds the file and the record to blame.
    #[cold]
    #[must_use]
    pub fn diagnose(&self) -> Error {
        let first = self.verify().problems.into_iter().next();
        first.unwrap_or_else(|| self.tables[0].error(Damage::Changed))
    }
}
