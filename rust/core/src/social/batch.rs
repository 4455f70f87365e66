//! People and friendships from a file, gathered so that a store can take all of them or none.

use super::name_index::NameIndex;
use super::{Name, People, Profile};
use crate::adjacency::Adjacency;
use crate::reading::Reader;
use crate::search::Node;
use crate::text::{quote, undo_inert};
use crate::{Error, Result, memory};

/// More people than this would not fit the numbers in the files.
const MAX_PEOPLE: usize = i32::MAX as usize;

/// What is known of a name that the file mentions.
#[derive(Debug, Clone, Copy)]
struct Mention {
    /// The line that defines it, or until then the first line that lists it.
    line: u64,
    /// Its place in `profiles`.
    profile: Option<u32>,
}

/// A file's rows. A friend may be named before their own row, or be in the store already.
#[derive(Debug, Default)]
pub struct Batch {
    names: NameIndex,
    mentions: Vec<Mention>,
    pub(super) profiles: Vec<Profile>,
    /// Between places in `names`.
    links: Vec<[Node; 2]>,
}

impl Batch {
    /// Reads the next block of rows of `name,age,occupation,friend,...`.
    ///
    /// `columns` gives the places of those cells if they are in another order. Any cells beyond
    /// the header's `width` are then friends too.
    ///
    /// # Errors
    /// [`Error::Line`] for the first bad row.
    pub fn read(
        &mut self,
        reader: &mut Reader,
        block: &str,
        is_last: bool,
        columns: &[usize],
        width: usize,
    ) -> Result<()> {
        let mut friends = Vec::new();
        reader.read(block, is_last, |row| {
            let chosen = columns.iter().map(|&column| row.cell(Some(column)));
            let rest = row.cells.iter().skip(if columns.is_empty() { 0 } else { width });
            let cells: Vec<_> = chosen.chain(rest.map(AsRef::as_ref)).map(undo_inert).collect();
            self.add_row(row.line, &cells, &mut friends)
                .map_err(|error| error.at_line(row.line, ""))
        })
    }

    fn add_row(&mut self, line: u64, cells: &[&str], friends: &mut Vec<Name>) -> Result<()> {
        let [name, age, occupation, listed @ ..] = cells else {
            return Err(Error::Refused("A row needs a name, an age and an occupation.".into()));
        };
        let profile = Profile::new(name, age, occupation)?;
        self.names.prefetch(&profile.name());
        friends.clear();
        for friend in listed.iter().flat_map(|cell| cell.split([',', ';', '|'])) {
            if !friend.trim().is_empty() {
                let friend = Name::new(friend)?;
                self.names.prefetch(&friend);
                memory::push(friends, friend, 0)?;
            }
        }
        let person = self.mention(profile.name(), line)?;
        let place = u32::try_from(self.profiles.len()).ok();
        let earlier =
            std::mem::replace(&mut self.mentions[person.index()], Mention { line, profile: place });
        if earlier.profile.is_some() {
            let name = quote(name.as_bytes());
            return Err(Error::Refused(format!(
                "{name} is on line {} too. Names are unique.",
                earlier.line
            )));
        }
        memory::push(&mut self.profiles, profile, 0)?;
        for &friend in &*friends {
            if friend == profile.name() {
                return Err(own_friend(&friend));
            }
            let friend = self.mention(friend, line)?;
            memory::push(&mut self.links, [person, friend], 0)?;
        }
        Ok(())
    }

    fn mention(&mut self, name: Name, line: u64) -> Result<Node> {
        let person = self.names.enter(name);
        if person.index() == self.mentions.len() {
            checked_count(self.mentions.len() + 1)?;
            // Each also has a name and slots in the index.
            memory::push(&mut self.mentions, Mention { line, profile: None }, 64)?;
        }
        Ok(person)
    }

    /// About how much more memory it takes to turn this into the bytes of the files.
    pub(super) fn bytes_to_store(&self) -> usize {
        64 * self.profiles.len() + 40 * self.links.len()
    }

    /// The new one-way links, between the numbers that people will have in the store. Every
    /// friendship has a new person at one end, so none is in the store already.
    pub(super) fn links(&self, people: &People) -> Result<Vec<[Node; 2]>> {
        let first_new = checked_count(people.index.names.len() + self.profiles.len())
            .and(checked_count(people.index.names.len()))?;
        let number = |(name, mention): (&Name, &Mention)| {
            let problem = match (mention.profile, people.index.find(name)) {
                (Some(place), None) => return Ok(Node(first_new + place)),
                (None, Some(person)) => return Ok(person),
                (Some(_), Some(_)) => taken(name).to_string(),
                (None, None) => {
                    let name = quote(name.bytes());
                    format!("The friend {name} has no row, and is not in the store. Add one.")
                }
            };
            Err(Error::Line { line: mention.line, problem })
        };
        let numbers = self.names.names.iter().zip(&self.mentions).map(number);
        let numbers = numbers.collect::<Result<Vec<_>>>()?;
        let given = self.links.iter().copied();
        let lists = Adjacency::own_edges_first(numbers.len(), given)?;
        let mut links = Vec::with_capacity(lists.len());
        for (place, &person) in (0..).zip(&numbers) {
            let friends = lists.of(Node(place)).unwrap_or_default();
            links.extend(friends.iter().map(|friend| [person, numbers[friend.index()]]));
        }
        Ok(links)
    }
}

/// The count as a person's number, if a store can hold that many.
pub(super) fn checked_count(people: usize) -> Result<u32> {
    let number = u32::try_from(people).ok().filter(|_| people <= MAX_PEOPLE);
    number.ok_or_else(|| Error::Limit(format!("A store holds {MAX_PEOPLE} people at most.")))
}

pub(super) fn taken(name: &Name) -> Error {
    Error::Refused(format!("{} is in the store already. Names are unique.", quote(name.bytes())))
}

pub(super) fn own_friend(name: &Name) -> Error {
    Error::Refused(format!("{} cannot be their own friend.", quote(name.bytes())))
}
