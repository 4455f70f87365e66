//! The store's files, and how a write to them becomes all or nothing.
//!
//! The two data files only grow. The head says how much of each counts, and has two slots that
//! are written in turn. A write appends, syncs, and only then fills the older slot. So at any
//! moment the newest whole slot describes whole data, and what lies past it was never promised.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::profile::RECORD_BYTES;
use crate::{Error, Result};

const HEAD: &str = "head";
const LOCK: &str = "lock";
/// Each data file, and the size of its entries.
const DATA: [(&str, usize); 2] = [("profiles", RECORD_BYTES), ("friendships", 8)];
pub(super) const PROFILES: usize = 0;
pub(super) const FRIENDSHIPS: usize = 1;

const MAGIC: &[u8; 12] = b"sixdegsocial";
const VERSION: u32 = 1;
/// The slots lie in different sectors, so that a power cut tears one at most.
const SLOT_SPACING: usize = 4096;
const SLOT_BYTES: usize = 52;

/// One state of the store.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Commit {
    sequence: u64,
    /// For each data file, its length and its CRC-32.
    lengths: [u64; 2],
    sums: [u32; 2],
}

impl Commit {
    fn encode(&self) -> Vec<u8> {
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

    pub fn entries(&self, file: usize) -> usize {
        usize::try_from(self.lengths[file]).unwrap_or(usize::MAX) / DATA[file].1
    }
}

#[derive(Debug)]
pub(super) struct Files {
    pub folder: PathBuf,
    pub commit: Commit,
    profiles: File,
    /// Held from the first write until the turn is given up.
    lock: Option<File>,
}

impl Files {
    /// Opens a store, or with `create` makes one in a folder that is new or empty.
    pub fn open(folder: &Path, create: bool) -> Result<Self> {
        if create && !folder.join(HEAD).exists() {
            make(folder)?;
        }
        let (commit, path) = (latest(folder)?, folder.join(DATA[PROFILES].0));
        let profiles = File::open(&path).map_err(Error::io("open", &path))?;
        let folder = std::path::absolute(folder).map_err(Error::io("open", folder))?;
        Ok(Self { folder, commit, profiles, lock: None })
    }

    /// Visits the entries of a data file, many at a time, and checks their sum.
    pub fn read(&self, file: usize, mut visit: impl FnMut(&[u8])) -> Result<()> {
        let path = self.folder.join(DATA[file].0);
        let mut data =
            File::open(&path).map_err(Error::io("open", &path))?.take(self.commit.lengths[file]);
        let (mut block, mut sum) = (Vec::new(), crc32fast::Hasher::new());
        let size = (DATA[file].1 << 13) as u64;
        while data.by_ref().take(size).read_to_end(&mut block).map_err(Error::io("read", &path))?
            > 0
        {
            sum.update(&block);
            visit(&block);
            block.clear();
        }
        if sum.finalize() == self.commit.sums[file] { Ok(()) } else { Err(self.damaged(file)) }
    }

    pub fn damaged(&self, file: usize) -> Error {
        let problem = "the file has been changed or damaged. Restore the store from a copy.";
        Error::unusable(&self.folder.join(DATA[file].0), problem)
    }

    /// One record, by one positioned read.
    pub fn record(&self, number: usize) -> Result<[u8; RECORD_BYTES]> {
        let (mut record, offset) = ([0; RECORD_BYTES], (number * RECORD_BYTES) as u64);
        #[cfg(unix)]
        let read = std::os::unix::fs::FileExt::read_at(&self.profiles, &mut record, offset);
        #[cfg(windows)]
        let read = std::os::windows::fs::FileExt::seek_read(&self.profiles, &mut record, offset);
        match read {
            Ok(RECORD_BYTES) => Ok(record),
            Ok(_) => Err(self.damaged(PROFILES)),
            Err(error) => Err(Error::io("read", &self.folder.join(DATA[PROFILES].0))(error)),
        }
    }

    /// Becomes the one writer, and catches up with the head. Says whether that had moved.
    pub fn take_turn(&mut self) -> Result<bool> {
        if self.lock.is_none() {
            let lock = open_lock(&self.folder)?;
            lock.try_lock().map_err(|error| match error {
                TryLockError::Error(error) => Error::io("lock", &self.folder)(error),
                TryLockError::WouldBlock => Error::unusable(
                    &self.folder,
                    "another program is writing to this store. Try again once it has closed it.",
                ),
            })?;
            self.lock = Some(lock);
        }
        let latest = latest(&self.folder)?;
        Ok(std::mem::replace(&mut self.commit, latest) != latest)
    }

    pub fn give_up_turn(&mut self) {
        self.lock = None;
    }

    /// Appends to both data files, durably and as one step. It must be this writer's turn.
    pub fn append(&mut self, data: [&[u8]; 2]) -> Result<()> {
        let mut next = Commit { sequence: self.commit.sequence.wrapping_add(1), ..self.commit };
        for (file, bytes) in data.into_iter().enumerate() {
            let path = self.folder.join(DATA[file].0);
            write_at(&path, next.lengths[file], bytes, true).map_err(Error::io("write", &path))?;
            let mut sum = crc32fast::Hasher::new_with_initial(next.sums[file]);
            sum.update(bytes);
            next.sums[file] = sum.finalize();
            next.lengths[file] += bytes.len() as u64;
        }
        let (path, slot) = (self.folder.join(HEAD), next.sequence % 2 * SLOT_SPACING as u64);
        write_at(&path, slot, &next.encode(), false).map_err(Error::io("write", &path))?;
        self.commit = next;
        Ok(())
    }
}

/// With `cut`, first drops whatever a torn write left from `offset` on.
fn write_at(path: &Path, offset: u64, bytes: &[u8], cut: bool) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    if cut && file.metadata()?.len() > offset {
        file.set_len(offset)?;
    }
    if bytes.is_empty() {
        return Ok(());
    }
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)?;
    file.sync_data()
}

fn open_lock(folder: &Path) -> Result<File> {
    let path = folder.join(LOCK);
    File::options()
        .create(true)
        .append(true)
        .read(true)
        .open(&path)
        .map_err(Error::io("write", &path))
}

/// The newest commit whose data is there.
fn latest(folder: &Path) -> Result<Commit> {
    let (path, mut head) = (folder.join(HEAD), Vec::new());
    let read = File::open(&path)
        .and_then(|file| file.take(2 * SLOT_SPACING as u64).read_to_end(&mut head));
    read.map_err(Error::io("open", &path))?;
    let mut commits: Vec<_> = head.chunks(SLOT_SPACING).filter_map(Commit::decode).collect();
    commits.sort_by_key(|commit| commit.sequence);
    let version =
        |slot: &[u8]| slot.strip_prefix(MAGIC)?.first_chunk().copied().map(u32::from_le_bytes);
    let Some(newest) = commits.pop() else {
        return Err(Error::unusable(
            &path,
            match version(&head) {
                Some(later) if later > VERSION => {
                    "a later sixdeg wrote this store. Upgrade sixdeg."
                }
                _ => "this is not the head of a social store, or it is damaged. Restore a copy.",
            },
        ));
    };
    let is_blank = |slot: &[u8]| slot.iter().all(|&byte| byte == 0);
    let torn =
        head.chunks(SLOT_SPACING).any(|slot| !is_blank(slot) && Commit::decode(slot).is_none());
    for (file, (name, size)) in DATA.into_iter().enumerate() {
        let path = folder.join(name);
        let length = path.metadata().map_err(Error::io("open", &path))?.len();
        // The unreadable slot may have promised what lies past the other.
        if torn && length > newest.lengths[file].saturating_add(2 * size as u64) {
            let problem = "the record of the last load is damaged. Restore the store from a copy.";
            return Err(Error::unusable(&folder.join(HEAD), problem));
        }
        if length < newest.lengths[file] {
            // A disk that lied about a sync may have lost the last insert, but not a whole load.
            let small = |before: &Commit| {
                let grew = |file: usize| newest.lengths[file].wrapping_sub(before.lengths[file]);
                length >= before.lengths[file]
                    && grew(file) <= 2 * size as u64
                    && grew(1 - file) == 0
            };
            let problem = "the file is cut short. Restore the store from a copy.";
            return commits.pop().filter(small).ok_or_else(|| Error::unusable(&path, problem));
        }
    }
    Ok(newest)
}

fn make(folder: &Path) -> Result<()> {
    const DRAFT: &str = "head.new";
    let failed = || Error::io("make a store", folder);
    if folder.exists() && !folder.is_dir() {
        let problem = "a store is a folder, and this is a file. Name a new folder, then use Load.";
        return Err(Error::unusable(folder, problem));
    }
    fs::create_dir_all(folder).map_err(failed())?;
    for entry in
        fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(failed())?
    {
        let ours = [LOCK, DATA[0].0, DATA[1].0].iter().any(|name| entry.file_name() == *name);
        let unused = ours && entry.metadata().is_ok_and(|file| file.len() == 0);
        if !unused && entry.file_name() != DRAFT && !folder.join(HEAD).exists() {
            let problem = "this folder has other files, and no store's head. Name a new folder.";
            return Err(Error::unusable(folder, problem));
        }
    }
    let lock = open_lock(folder)?;
    let write = || {
        // Whoever holds the lock is making the store, or has made it.
        while lock.try_lock().is_err_and(|error| matches!(error, TryLockError::WouldBlock))
            && !folder.join(HEAD).exists()
        {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        if !folder.join(HEAD).exists() {
            DATA.iter().try_for_each(|(name, _)| File::create(folder.join(name)).map(drop))?;
            File::create(folder.join(DRAFT))?;
            write_at(&folder.join(DRAFT), 0, &Commit::default().encode(), false)?;
            fs::rename(folder.join(DRAFT), folder.join(HEAD))?;
            File::open(folder).and_then(|folder| folder.sync_all()).ok();
        }
        Ok(())
    };
    write().map_err(failed())
}
