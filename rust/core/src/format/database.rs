//! The two files together: opening, looking up, and following links.

use std::fs::File;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::locate::locate;
use super::table::{Record, Table};
use super::{Damage, FileNames, Image, Kind, Year};
use crate::map::Bytes;
use crate::names::Named;
use crate::prefetch::prefetch;
use crate::search::{Graph, Inconsistent, Node};
use crate::{Error, Result};

/// An actor in one database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ActorId(pub Node);

/// A film in one database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FilmId(pub Node);

impl From<ActorId> for Node {
    fn from(actor: ActorId) -> Self {
        actor.0
    }
}

/// An open database. Nothing is parsed, indexed or copied until it is asked for.
#[derive(Debug)]
pub struct Database {
    /// Actors, then films: the two layers of the graph.
    pub(super) tables: [Table; 2],
}

impl Database {
    /// Maps the files at `path` and looks at a few records of each.
    ///
    /// # Errors
    /// If the files are missing or unreadable, or those few records show damage.
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_headers(path)?.spot_checked()
    }

    /// Opens a database that is held in memory.
    ///
    /// # Errors
    /// As for [`Database::open`].
    pub fn from_image(image: Image) -> Result<Self> {
        let paths = FileNames::Unsw.names().map(PathBuf::from);
        Self::new(paths, [Bytes::Owned(image.actors), Bytes::Owned(image.films)])?.spot_checked()
    }

    pub(super) fn open_headers(path: &Path) -> Result<Self> {
        // A build that finishes just now can pull a link from under the first attempt.
        Self::map_pair(path).or_else(|_| Self::map_pair(path))
    }

    fn map_pair(path: &Path) -> Result<Self> {
        let paths = locate(path)?;
        // A build may replace the pair between our two opens. If the actor file is still the
        // same once the film file is open, the two belong together.
        for _ in 0..100 {
            let (actors, films) = (open_file(&paths[0])?, open_file(&paths[1])?);
            if open_file(&paths[0])? == actors {
                let map = |file: &Handle, path| {
                    Bytes::map(file.as_file()).map_err(Error::io("map", path))
                };
                let bytes = [map(&actors, &paths[0])?, map(&films, &paths[1])?];
                return Self::new(paths, bytes);
            }
        }
        Err(Error::Damaged { path: paths[0].clone(), damage: Box::new(Damage::Changed) })
    }

    fn new([actor_path, film_path]: [PathBuf; 2], [actors, films]: [Bytes; 2]) -> Result<Self> {
        let actors = Table::new(actor_path, actors, Kind::Actor)?;
        let films = Table::new(film_path, films, Kind::Film)?;
        if actors.order != films.order {
            return Err(
                films.error(Damage::MixedByteOrders { expected: actors.order, found: films.order })
            );
        }
        let mut database = Self { tables: [actors, films] };
        if !database.samples_agree() {
            database.swap_roles();
            if database.samples_agree() {
                return Err(database.table(Kind::Film).error(Damage::Swapped));
            }
            database.swap_roles();
        }
        Ok(database)
    }

    fn spot_checked(self) -> Result<Self> {
        if self.samples_agree() { Ok(self) } else { Err(self.diagnose()) }
    }

    fn swap_roles(&mut self) {
        self.tables.swap(0, 1);
        for table in &mut self.tables {
            table.kind = table.kind.other();
        }
    }

    /// Whether the first, middle and last record of each file is whole and is listed back by
    /// the records at both ends of its list. Files that are cut or mismatched fail this.
    fn samples_agree(&self) -> bool {
        self.tables.iter().all(|table| {
            let other = self.table(table.kind.other());
            [0, table.len / 2, table.len - 1].into_iter().all(|index| {
                table.checked(index).is_ok_and(|record| {
                    record.links().take(1).chain(record.links().last()).all(|link| {
                        other
                            .record(link)
                            .is_some_and(|back| back.links().any(|node| node == table.node(index)))
                    })
                })
            })
        })
    }

    pub(super) fn table(&self, kind: Kind) -> &Table {
        &self.tables[kind as usize]
    }

    /// The paths of the actor file and the film file.
    #[must_use]
    pub fn paths(&self) -> [&Path; 2] {
        self.tables.each_ref().map(|table| table.path.as_path())
    }

    /// Looks up an actor by exact name.
    ///
    /// # Errors
    /// If the binary search meets damage.
    pub fn actor(&self, name: &[u8]) -> Result<Option<ActorId>> {
        Ok(self.find(Kind::Actor, (name, Year::UNKNOWN))?.map(ActorId))
    }

    /// Looks up a film by exact title and year.
    ///
    /// # Errors
    /// If the binary search meets damage.
    pub fn film(&self, title: &[u8], year: Year) -> Result<Option<FilmId>> {
        Ok(self.find(Kind::Film, (title, year))?.map(FilmId))
    }

    fn find(&self, kind: Kind, key: (&[u8], Year)) -> Result<Option<Node>> {
        let table = self.table(kind);
        let index = table.lower_bound(key)?;
        let node = (index < table.len).then(|| table.node(index));
        Ok(node.filter(|&node| table.record(node).is_some_and(|record| record.key() == key)))
    }

    /// Every film with exactly this title, oldest first.
    ///
    /// # Errors
    /// If the binary search meets damage.
    pub fn films_titled(&self, title: &[u8]) -> Result<Vec<FilmId>> {
        let table = self.table(Kind::Film);
        let nodes =
            (table.lower_bound((title, Year(0)))?..table.len).map(|index| table.node(index));
        let titled = |node: &Node| table.record(*node).is_some_and(|record| record.text() == title);
        Ok(nodes.take_while(titled).map(FilmId).collect())
    }

    /// An actor's name.
    ///
    /// # Errors
    /// If the record is damaged.
    pub fn name(&self, actor: ActorId) -> Result<&[u8]> {
        Ok(self.record(Kind::Actor, actor.0)?.text())
    }

    /// A film's title and year.
    ///
    /// # Errors
    /// If the record is damaged.
    pub fn title(&self, film: FilmId) -> Result<(&[u8], Year)> {
        Ok(self.record(Kind::Film, film.0)?.key())
    }

    /// An actor's films, in stored order.
    ///
    /// # Errors
    /// If the record is damaged, or any that it lists.
    pub fn credits(&self, actor: ActorId) -> Result<Vec<FilmId>> {
        self.checked_links(Kind::Actor, actor.0, FilmId)
    }

    /// A film's actors, in stored order.
    ///
    /// # Errors
    /// If the record is damaged, or any that it lists.
    pub fn cast(&self, film: FilmId) -> Result<Vec<ActorId>> {
        self.checked_links(Kind::Film, film.0, ActorId)
    }

    fn record(&self, kind: Kind, node: Node) -> Result<Record<'_>> {
        self.table(kind).record(node).ok_or_else(|| self.diagnose())
    }

    fn checked_links<Id>(&self, kind: Kind, node: Node, id: fn(Node) -> Id) -> Result<Vec<Id>> {
        let other = self.table(kind.other());
        let whole = |link| other.index_of(link).is_some_and(|index| other.checked(index).is_ok());
        let links = self.record(kind, node)?.links();
        links.map(|link| whole(link).then(|| id(link)).ok_or_else(|| self.diagnose())).collect()
    }
}

fn open_file(path: &Path) -> Result<Handle> {
    // Opening a named pipe would wait for ever.
    if !path.metadata().map_err(Error::io("open", path))?.is_file() {
        return Err(Error::unusable(
            path,
            "not a regular file. Put the database file in its place.",
        ));
    }
    File::open(path).and_then(Handle::from_file).map_err(Error::io("open", path))
}

/// A record is already a compact adjacency list, so the search runs on the mapped bytes.
impl Graph for Database {
    const LAYERS: usize = 2;

    fn bound(&self, layer: usize) -> usize {
        self.tables[layer].bytes.len() / 4
    }

    fn count(&self, layer: usize) -> usize {
        self.tables[layer].len
    }

    fn year(&self, film: Node) -> Option<u16> {
        self.table(Kind::Film).record(film)?.year().get()
    }

    #[inline]
    fn node(&self, layer: usize, index: usize) -> Node {
        self.tables[layer].node(index)
    }

    #[inline]
    fn links(
        &self,
        layer: usize,
        node: Node,
    ) -> std::result::Result<impl Iterator<Item = Node>, Inconsistent> {
        self.tables[layer].record(node).map(Record::links).ok_or(Inconsistent)
    }

    #[inline]
    fn prefetch(&self, layer: usize, node: Node) {
        let offset = node.index().wrapping_mul(4);
        prefetch(&self.tables[layer].bytes, offset);
        prefetch(&self.tables[layer].bytes, offset.wrapping_add(64));
    }
}

impl Named for Database {
    #[inline]
    fn label(&self, layer: usize, node: Node) -> Result<&[u8]> {
        Ok(self.record(Kind::BOTH[layer], node)?.text())
    }

    fn sorted_count(&self) -> usize {
        self.count(0)
    }

    fn sorted_name(&self, place: usize) -> Option<(Node, &[u8])> {
        let person = self.node(0, place);
        Some((person, self.table(Kind::Actor).record(person)?.text()))
    }

    fn person(&self, name: &[u8]) -> Result<Option<Node>> {
        self.find(Kind::Actor, (name, Year::UNKNOWN))
    }

    fn diagnose(&self) -> Error {
        Self::diagnose(self)
    }
}
