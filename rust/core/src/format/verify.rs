//! Checking every rule of the format, and saying exactly which one is broken.

use std::path::Path;

use super::layout::MAX_PORTABLE_CREDITS;
use super::record_file::{Record, RecordFile, offset_of};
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
pub struct Findings {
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

impl Findings {
    fn report(&mut self, file: &RecordFile, damage: impl FnOnce() -> Damage) {
        self.problem_count += 1;
        if self.problems.len() < MAX_DESCRIBED {
            self.problems.push(file.error(damage()));
        }
    }

    fn note(&mut self, record: Record<'_>, kind: Kind) {
        let edges = record.edges().len();
        self.unportable_counts += usize::from(edges > MAX_PORTABLE_CREDITS);
        match kind {
            Kind::Actor => self.credits += edges,
            Kind::Film => self.unportable_years += usize::from(!record.year().is_portable()),
        }
        if !record.text().is_ascii() {
            let found = str::from_utf8(record.text()).map_or(Encoding::Latin1, |_| Encoding::Utf8);
            let agrees = self.encoding == Encoding::Ascii || self.encoding == found;
            self.encoding = if agrees { found } else { Encoding::Mixed };
        }
    }

    fn check_records(&mut self, file: &RecordFile) {
        // A cut is one problem, however many records it takes with it.
        if let Err(damage @ Damage::CutShort { .. }) = file.checked(file.len - 1) {
            return self.report(file, || damage);
        }
        let mut previous: Option<(&[u8], Year)> = None;
        for index in 0..file.len {
            match file.checked(index) {
                Err(damage) => self.report(file, || damage),
                Ok(record) => {
                    self.note(record, file.kind);
                    if previous.replace(record.key()).is_some_and(|key| key >= record.key()) {
                        self.report(file, || Damage::OutOfOrder { record: file.describe(index) });
                    }
                }
            }
        }
    }

    /// Reports edges that lead nowhere, and returns the rest as sorted (actor, film) pairs.
    fn check_edges(&mut self, file: &RecordFile, other: &RecordFile) -> Vec<[Node; 2]> {
        let size = other.bytes.len();
        let mut starts = BitSet::new(size / 4);
        for index in 0..other.len {
            starts.insert(other.node(index));
        }
        let mut pairs = Vec::new();
        for (index, record) in records(file) {
            for neighbour in record.edges() {
                let (node, offset) = (file.node(index), offset_of(neighbour));
                if starts.contains(neighbour) {
                    pairs.push(if file.kind == Kind::Actor {
                        [node, neighbour]
                    } else {
                        [neighbour, node]
                    });
                } else if offset >= size {
                    self.report(file, || Damage::EdgePastEnd {
                        record: file.describe(index),
                        offset,
                        size,
                    });
                } else {
                    self.report(file, || Damage::EdgeBetweenRecords {
                        record: file.describe(index),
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
            let file = database.file(kind);
            file.describe(file.index_of(pair[kind as usize]).unwrap_or_default())
        };
        for kind in Kind::BOTH {
            let theirs = &pairs[kind.other() as usize];
            for pair in
                pairs[kind as usize].iter().filter(|pair| theirs.binary_search(pair).is_err())
            {
                self.report(database.file(kind), || Damage::OneSided {
                    record: describe(kind, pair),
                    other: describe(kind.other(), pair),
                });
            }
        }
    }

    fn check_padding(&mut self, file: &RecordFile) {
        for (index, record) in records(file) {
            if !record.has_clean_padding() {
                self.report(file, || Damage::DirtyPadding { record: file.describe(index) });
            }
            let end = offset_of(file.node(index)) + record.size();
            if index + 1 == file.len && end < file.bytes.len() {
                self.report(file, || Damage::TrailingBytes { extra: file.bytes.len() - end });
            }
        }
    }
}

fn records(file: &RecordFile) -> impl Iterator<Item = (usize, Record<'_>)> {
    (0..file.len).filter_map(|index| Some((index, file.checked(index).ok()?)))
}

impl Database {
    /// Verifies the files at `path`, which may be too damaged for [`Database::open`].
    ///
    /// # Errors
    /// If they are missing, unreadable, or do not even have a matching pair of headers.
    pub fn verify_files(path: &Path) -> Result<Findings> {
        Ok(Self::open_headers(path)?.verify())
    }

    /// Reads every byte of both files.
    #[must_use]
    pub fn verify(&self) -> Findings {
        let [actors, films] = &self.files;
        let mut findings = Findings {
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
        findings.check_records(actors);
        findings.check_records(films);
        // With records broken, every edge to or from them would be reported as well.
        if findings.problem_count == 0 {
            let pairs = [findings.check_edges(actors, films), findings.check_edges(films, actors)];
            if pairs[0] != pairs[1] {
                findings.check_both_ways(self, &pairs);
            }
            findings.check_padding(actors);
            findings.check_padding(films);
        }
        findings
    }

    /// The cause of an inconsistency that a look-up or a search ran into.
    ///
    /// Those only notice that something is wrong, which keeps their loops tight. The full
    /// check then finds the file and the record to blame.
    #[cold]
    #[must_use]
    pub fn diagnose(&self) -> Error {
        let first = self.verify().problems.into_iter().next();
        first.unwrap_or_else(|| self.files[0].error(Damage::Changed))
    }
}
