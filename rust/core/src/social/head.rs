//! The head of a store, which says how much of each data file counts.
//!
//! It has two slots, written in turn. A write appends to the data files, syncs them, and only
//! then fills the older slot. So while both slots are whole, the newer one describes whole data,
//! and what lies past that data was never acknowledged.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::profile::RECORD_BYTES;
use crate::{Error, Result};

pub(super) const HEAD: &str = "head";

const MAGIC: &[u8; 12] = b"sixdegsocial";
const VERSION: u32 = 1;
/// The slots lie in different sectors, so that a power cut tears one at most.
const SLOT_SPACING: usize = 4096;
const SLOT_BYTES: usize = 52;

/// One of the two data files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Data {
    Profiles,
    Friendships,
}

impl Data {
    pub const BOTH: [Self; 2] = [Self::Profiles, Self::Friendships];

    pub fn name(self) -> &'static str {
        match self {
            Self::Profiles => "profiles",
            Self::Friendships => "friendships",
        }
    }

    /// The size of a profile, or of a friendship in one direction.
    pub fn entry_bytes(self) -> usize {
        match self {
            Self::Profiles => RECORD_BYTES,
            Self::Friendships => 8,
        }
    }
}

/// One state of the store.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Commit {
    pub sequence: u64,
    /// For each data file, its length and its CRC-32.
    lengths: [u64; 2],
    sums: [u32; 2],
}

impl Commit {
    pub fn length(&self, file: Data) -> u64 {
        self.lengths[file as usize]
    }

    pub fn sum(&self, file: Data) -> u32 {
        self.sums[file as usize]
    }

    pub fn entries(&self, file: Data) -> usize {
        usize::try_from(self.length(file)).unwrap_or(usize::MAX) / file.entry_bytes()
    }

    /// The next state, in which these bytes have been appended to the two data files.
    pub fn after(&self, added: [&[u8]; 2]) -> Self {
        let mut next = Self { sequence: self.sequence.wrapping_add(1), ..*self };
        for (file, bytes) in added.into_iter().enumerate() {
            let mut sum = crc32fast::Hasher::new_with_initial(self.sums[file]);
            sum.update(bytes);
            next.sums[file] = sum.finalize();
            next.lengths[file] += bytes.len() as u64;
        }
        next
    }

    /// Where this state goes in the head.
    pub fn slot(&self) -> u64 {
        self.sequence % 2 * SLOT_SPACING as u64
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut slot = [&MAGIC[..], &VERSION.to_le_bytes(), &self.sequence.to_le_bytes()].concat();
        slot.extend(self.lengths.iter().flat_map(|length| length.to_le_bytes()));
        slot.extend(self.sums.iter().flat_map(|sum| sum.to_le_bytes()));
        slot.extend(crc32fast::hash(&slot).to_le_bytes());
        slot
    }

    fn decode(slot: &[u8]) -> Option<Self> {
        let long = |at: usize| slot.get(at..)?.first_chunk().copied().map(u64::from_le_bytes);
        let short = |at: usize| slot.get(at..)?.first_chunk().copied().map(u32::from_le_bytes);
        let (lengths, sums) = ([long(24)?, long(32)?], [short(40)?, short(44)?]);
        let commit = Self { sequence: long(16)?, lengths, sums };
        (slot.get(..SLOT_BYTES)? == commit.encode()).then_some(commit)
    }
}

/// What a head's two slots hold.
#[derive(Debug)]
pub(super) struct Head {
    /// The latest state in a whole slot.
    pub newest: Commit,
    /// Whether the other slot is whole too. If it is not, it may have held a later state.
    pub is_whole: bool,
}

impl Head {
    /// The head of a store with no one in it. Both slots are filled, so that a blank one is damage.
    pub fn of_new_store() -> Vec<u8> {
        let first = Commit::default();
        let mut head = first.encode();
        head.resize(SLOT_SPACING, 0);
        head.extend(first.after([&[], &[]]).encode());
        head
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(HEAD);
        let mut head = Vec::new();
        File::open(&path)
            .and_then(|file| file.take(2 * SLOT_SPACING as u64).read_to_end(&mut head))
            .map_err(Error::io("open", &path))?;
        let version =
            |slot: &[u8]| slot.strip_prefix(MAGIC)?.first_chunk().copied().map(u32::from_le_bytes);
        if head.chunks(SLOT_SPACING).any(|slot| version(slot) > Some(VERSION)) {
            let problem = "a later sixdeg wrote this store, or it is damaged. Upgrade sixdeg.";
            return Err(Error::unusable(&path, problem));
        }
        let commits: Vec<_> = head.chunks(SLOT_SPACING).filter_map(Commit::decode).collect();
        match commits.iter().max_by_key(|commit| commit.sequence) {
            Some(&newest) => Ok(Self { newest, is_whole: commits.len() == 2 }),
            None => Err(damaged(&path, "this is not the head of a social store, or it is damaged")),
        }
    }
}

/// The error for a damaged file of a store.
pub(super) fn damaged(path: &Path, problem: &str) -> Error {
    let remedy = "Restore a copy of the store, or save what it still holds with \
                  `sixdeg social STORE --recover NEW`.";
    Error::unusable(path, format!("{problem}. {remedy}"))
}
