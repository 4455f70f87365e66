//! The files and the indexes, kept in step: each write is on disk before it is in memory.

use std::path::Path;

use super::batch::{own_friend, room_for, taken};
use super::files::{FRIENDSHIPS, Files, PROFILES};
use super::profile::RECORD_BYTES;
use super::table::Table;
use super::{Batch, Name, People, Profile, Shape, Tree};
use crate::Result;
use crate::adjacency::Adjacency;
use crate::search::Node;
use crate::threads::both;

/// Up to this many names go into the tree one by one, so that a store of a size to print has
/// the tree that its inserts gave it. More are packed, which is many times faster.
const ONE_BY_ONE: usize = 1 << 16;

/// An open store. Any number may read; the first to write is the only writer until it is dropped.
#[derive(Debug)]
pub struct Store {
    files: Files,
    shape: Shape,
    people: People,
    tree: Tree,
    /// Set while memory may be behind the files.
    stale: bool,
}

impl Store {
    /// Opens the store in a folder, making it if there is none.
    ///
    /// # Errors
    /// If the folder holds something else, or the files are damaged.
    pub fn open(folder: &Path, shape: Shape) -> Result<Self> {
        let (files, tree) = (Files::open(folder, true)?, Tree::new(shape, std::iter::empty()));
        let mut store = Self { files, shape, people: People::default(), tree, stale: true };
        store.read_all()?;
        Ok(store)
    }

    /// Only the friendship graph of an existing store.
    ///
    /// # Errors
    /// If there is none, or the files are damaged.
    pub fn read_people(folder: &Path) -> Result<People> {
        let files = Files::open(folder, false)?;
        people(&files, &names(&files)?)
    }

    fn read_all(&mut self) -> Result<()> {
        let (files, shape) = (&self.files, self.shape);
        let names = names(files)?;
        let numbered = names.iter().copied().zip((0..).map(Node));
        let tree = || {
            if names.len() > ONE_BY_ONE {
                return Tree::new(shape, numbered.clone());
            }
            let mut tree = Tree::new(shape, std::iter::empty());
            numbered.clone().for_each(|(name, person)| tree.insert(name, person));
            tree
        };
        let (people, tree) = both(|| people(files, &names), tree);
        (self.people, self.tree, self.stale) = (people?, tree, false);
        Ok(())
    }

    /// The friendship graph.
    #[must_use]
    pub fn people(&self) -> &People {
        &self.people
    }

    /// The index on the name.
    #[must_use]
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// A person's profile, from disk.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn profile(&self, person: Node) -> Result<Profile> {
        self.files.record(person.index()).map(Profile)
    }

    /// Becomes the writer, and reads what any earlier writer added. Every write does this.
    ///
    /// # Errors
    /// If another writer has the store.
    pub fn take_turn(&mut self) -> Result<()> {
        self.stale |= self.files.take_turn()?;
        if self.stale { self.read_all() } else { Ok(()) }
    }

    /// Lets another program write.
    pub fn give_up_turn(&mut self) {
        self.files.give_up_turn();
    }

    /// Adds a person.
    ///
    /// # Errors
    /// If the name is taken, or the write fails.
    pub fn insert(&mut self, profile: Profile) -> Result<()> {
        self.take_turn()?;
        room_for(self.people.table.names.len() + 1)?;
        match self.people.table.find(&profile.name()) {
            Some(_) => Err(taken(&profile.name())),
            None => self.commit(&[profile], &[]),
        }
    }

    /// Makes two people friends, and says whether they were not yet.
    ///
    /// # Errors
    /// If they are one person, or the write fails.
    pub fn befriend(&mut self, one: Node, other: Node) -> Result<bool> {
        if one == other {
            return Err(own_friend(self.people.name(one)));
        }
        self.take_turn()?;
        let new = !self.people.are_friends(one, other);
        if new {
            self.commit(&[], &[[one, other], [other, one]])?;
        }
        Ok(new)
    }

    /// Adds all of a batch or none of it, and gives the numbers of people and friendships.
    ///
    /// # Errors
    /// If a name is taken, a friend is unknown, or the write fails.
    pub fn load(&mut self, mut batch: Batch) -> Result<(usize, usize)> {
        self.take_turn()?;
        let (links, profiles) = (batch.links(&self.people)?, std::mem::take(&mut batch.profiles));
        drop(batch);
        let counts = (profiles.len(), links.len() / 2);
        if profiles.len() <= ONE_BY_ONE {
            return self.commit(&profiles, &links).map(|()| counts);
        }
        self.append(&profiles, &links)?;
        drop((profiles, links));
        self.stale = true;
        self.read_all().map(|()| counts)
    }

    fn append(&mut self, profiles: &[Profile], links: &[[Node; 2]]) -> Result<()> {
        let records: Vec<_> = profiles.iter().map(|profile| profile.0).collect();
        let ends: Vec<_> = links.as_flattened().iter().map(|end| end.0.to_le_bytes()).collect();
        self.files.append([records.as_flattened(), ends.as_flattened()])
    }

    fn commit(&mut self, profiles: &[Profile], links: &[[Node; 2]]) -> Result<()> {
        self.append(profiles, links)?;
        for profile in profiles {
            self.tree.insert(profile.name(), self.people.table.enter(profile.name()));
        }
        for &[from, to] in links {
            self.people.added.entry(from).or_default().push(to);
        }
        Ok(())
    }
}

fn names(files: &Files) -> Result<Vec<Name>> {
    let mut names = Vec::with_capacity(room_for(files.commit.entries(PROFILES))? as usize);
    files.read(PROFILES, |block| {
        names.extend(
            block.as_chunks::<RECORD_BYTES>().0.iter().map(|record| Name::cut_from(record)),
        );
    })?;
    Ok(names)
}

fn people(files: &Files, names: &[Name]) -> Result<People> {
    let mut table = Table::with_room_for(names.len());
    for (place, &name) in names.iter().enumerate() {
        names.get(place + 16).inspect(|later| table.prefetch(later));
        if table.enter(name).index() != place {
            return Err(files.damaged(PROFILES));
        }
    }
    let mut ends = Vec::with_capacity(2 * files.commit.entries(FRIENDSHIPS));
    files.read(FRIENDSHIPS, |block| {
        ends.extend(block.as_chunks().0.iter().map(|&end| Node(u32::from_le_bytes(end))));
    })?;
    if ends.iter().any(|end| end.index() >= names.len()) {
        return Err(files.damaged(FRIENDSHIPS));
    }
    let packed = Adjacency::new(names.len(), ends.as_chunks().0.iter().copied())?;
    Ok(People { table, packed, ..People::default() })
}
