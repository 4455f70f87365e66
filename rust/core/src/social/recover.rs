//! Saving what a damaged store still holds, into a new store. The damaged one is only read.

use std::path::Path;

use foldhash::HashSet;

use super::Profile;
use super::files::Files;
use super::head::{Data, Head};
use super::profile::RECORD_BYTES;
use super::state::{links_in, read_from};
use crate::search::Node;
use crate::{Error, Result};

/// What was saved, and what could not be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Recovery {
    /// People saved.
    pub people: usize,
    /// Friendships saved.
    pub friendships: usize,
    /// Profiles that were unreadable, repeated or cut off.
    pub lost_people: usize,
    /// Friendships that were saved though only one of their two directions was there.
    pub one_sided: usize,
    /// Whether the profiles match the head's checksum.
    pub profiles_verified: bool,
    /// Whether the friendships match the head's checksum.
    pub friendships_verified: bool,
}

/// Makes a store in `output` of every readable profile in `folder`, and their friendships.
///
/// # Errors
/// If no profile is readable, `output` is not new or empty, or a read or write fails.
pub fn recover(folder: &Path, output: &Path) -> Result<Recovery> {
    if output.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Error::unusable(output, "there are files here already. Name a new folder."));
    }
    let mut recovery = Recovery::default();
    // A head with one slot unreadable may not know of the last write.
    let commit = Head::read(folder).ok().filter(|head| head.is_whole).map(|head| head.newest);
    let read = |file: Data| -> Result<(Vec<u8>, bool)> {
        if file == Data::Friendships && !folder.join(file.name()).exists() {
            return Ok((Vec::new(), false));
        }
        let mut bytes = read_from(folder, file, 0)?;
        let Some(commit) = commit else { return Ok((bytes, false)) };
        bytes.truncate(usize::try_from(commit.length(file)).unwrap_or(usize::MAX));
        let is_verified = crc32fast::hash(&bytes) == commit.sum(file);
        Ok((bytes, is_verified))
    };
    let (profiles, friendships);
    (profiles, recovery.profiles_verified) = read(Data::Profiles)?;
    (friendships, recovery.friendships_verified) = read(Data::Friendships)?;

    let (records, numbers) = readable_records(&profiles);
    if records.is_empty() {
        let problem = "no profile can be read from it, so there is nothing to recover.";
        return Err(Error::unusable(&folder.join(Data::Profiles.name()), problem));
    }
    let written = commit.map_or(numbers.len(), |commit| commit.entries(Data::Profiles));
    recovery.people = records.len();
    recovery.lost_people = written - records.len();
    let (links, one_sided) = readable_links(&links_in(&friendships), &numbers, written);
    recovery.friendships = links.len() / 2;
    recovery.one_sided = one_sided;

    let mut files = Files::open(output, true)?;
    files.lock()?;
    if files.entries(Data::Profiles) > 0 {
        return Err(Error::unusable(
            output,
            "another program has written here. Name a new folder.",
        ));
    }
    let ends: Vec<_> = links.as_flattened().iter().map(|end| end.0.to_le_bytes()).collect();
    files.append([records.as_flattened(), ends.as_flattened()])?;
    Ok(recovery)
}

/// The records to keep, and for each old record its new number, if it is kept.
fn readable_records(profiles: &[u8]) -> (Vec<[u8; RECORD_BYTES]>, Vec<Option<Node>>) {
    let mut names = HashSet::default();
    let mut records = Vec::new();
    let mut numbers = Vec::new();
    for &record in profiles.as_chunks::<RECORD_BYTES>().0 {
        let profile = Profile(record);
        if profile.is_valid() && names.insert(profile.name()) {
            numbers.push(u32::try_from(records.len()).ok().map(Node));
            records.push(record);
        } else {
            numbers.push(None);
        }
    }
    (records, numbers)
}

/// The friendships to keep, in both directions, and how many were there in one direction only.
///
/// Damage can turn an entry into another that looks real, most easily at the edge of a damaged
/// run. So an entry with no reverse is kept only if the entries on both sides of it look real too.
fn readable_links(
    entries: &[[u32; 2]],
    numbers: &[Option<Node>],
    people: usize,
) -> (Vec<[Node; 2]>, usize) {
    let looks_real =
        |&[from, to]: &[u32; 2]| from != to && (from as usize) < people && (to as usize) < people;
    let renumbered = |old: u32| numbers.get(old as usize).copied().flatten();
    let present: HashSet<[u32; 2]> = entries.iter().copied().collect();
    let mut seen = HashSet::default();
    let mut links = Vec::new();
    let mut reverses = Vec::new();
    for (place, entry) in entries.iter().enumerate() {
        let [from, to] = *entry;
        let (Some(new_from), Some(new_to)) = (renumbered(from), renumbered(to)) else { continue };
        let has_reverse = present.contains(&[to, from]);
        let around = &entries[place.saturating_sub(1)..entries.len().min(place + 2)];
        let is_trusted = has_reverse || around.iter().all(looks_real);
        if looks_real(entry) && is_trusted && seen.insert(*entry) {
            links.push([new_from, new_to]);
            if !has_reverse {
                reverses.push([new_to, new_from]);
            }
        }
    }
    let one_sided = reverses.len();
    links.append(&mut reverses);
    (links, one_sided)
}
