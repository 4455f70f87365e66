//! Collecting actors, films and credits in any order, to make a database of them.

use foldhash::HashMap;

use super::layout::MAX_PORTABLE_LINKS;
use super::namesakes::{Label, separate};
use super::write::{Draft, write};
use super::{ByteOrder, Image, Kind, Year};
use crate::text::quote;
use crate::{Error, Result, memory};

/// About what a name or a title takes, with the allocator's own share.
const BYTES_OF_TEXT: usize = 48;
/// About what sorting and laying out take, for a record and for a credit.
const BYTES_TO_FINISH_A_RECORD: usize = 80;
const BYTES_TO_FINISH_A_CREDIT: usize = 16;

/// An actor in one [`Builder`]: the number of actors added before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ActorKey(pub u32);

/// A film in one [`Builder`]: the number of films added before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FilmKey(pub u32);

/// Where a credit goes in its two lists. Equal positions keep the order of arrival.
#[derive(Debug, Clone, Copy, Default)]
pub struct Positions {
    /// Among the actor's credits.
    pub credit: u32,
    /// In the film's cast.
    pub cast: u32,
}

/// What went into a database.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    /// Actors stored.
    pub actors: usize,
    /// Films stored.
    pub films: usize,
    /// Credits stored.
    pub credits: usize,
    /// Credits that were given again, and are stored once.
    pub repeats: usize,
    /// Actors who were given a numeral.
    pub actor_namesakes: usize,
    /// Films that were given a numeral.
    pub film_namesakes: usize,
    /// Films stored without a year.
    pub films_without_year: usize,
}

/// Each field is indexed by [`Kind`].
#[derive(Debug, Clone, Copy)]
struct Credit {
    keys: [u32; 2],
    positions: [u32; 2],
}

/// A database in the making. An actor or film with no credit is not stored, unless it is kept.
#[derive(Debug, Default)]
pub struct Builder {
    labels: [Vec<Label>; 2],
    credits: Vec<Credit>,
    kept: [Vec<u32>; 2],
    portable: bool,
}

impl Builder {
    /// Makes [`Builder::finish`] refuse a list too long for a signed `short` to count.
    pub fn require_portable_counts(&mut self) {
        self.portable = true;
    }

    /// Adds an actor, who is distinct from any other of the same name.
    ///
    /// # Errors
    /// If the name holds a NUL.
    pub fn add_actor(&mut self, name: &[u8]) -> Result<ActorKey> {
        self.add(Kind::Actor, name, Year::UNKNOWN).map(ActorKey)
    }

    /// Adds a film, which is distinct from any other of the same title and year.
    ///
    /// # Errors
    /// If the title holds a NUL.
    pub fn add_film(&mut self, title: &[u8], year: Year) -> Result<FilmKey> {
        self.add(Kind::Film, title, year).map(FilmKey)
    }

    fn add(&mut self, kind: Kind, text: &[u8], year: Year) -> Result<u32> {
        if text.contains(&0) {
            return Err(Error::Limit(format!(
                "The {kind} {} holds a NUL, which ends a text in this format. Remove it.",
                quote(text)
            )));
        }
        let labels = &mut self.labels[kind as usize];
        let key = u32::try_from(labels.len())
            .map_err(|_| Error::Limit(format!("Too many {kind}s for a file of 2 GiB.")))?;
        memory::push(labels, (text.into(), year), BYTES_OF_TEXT)?;
        Ok(key)
    }

    /// For each of `wanted`, the keys of the actors or films that were added with that text and
    /// year. An actor's year is [`Year::UNKNOWN`].
    #[must_use]
    pub fn keys_of(&self, kind: Kind, wanted: &[(&[u8], Year)]) -> Vec<Vec<u32>> {
        let mut found: HashMap<_, Vec<u32>> = wanted.iter().map(|&label| (label, vec![])).collect();
        for (key, (text, year)) in (0..).zip(&self.labels[kind as usize]) {
            if let Some(keys) = found.get_mut(&(&**text, *year)) {
                keys.push(key);
            }
        }
        wanted.iter().map(|label| found[label].clone()).collect()
    }

    /// Stores the actor or film with this key even if it gets no credit.
    ///
    /// # Panics
    /// If the key is not from this builder.
    pub fn keep(&mut self, kind: Kind, key: u32) {
        assert!((key as usize) < self.labels[kind as usize].len());
        self.kept[kind as usize].push(key);
    }

    /// Puts an actor in a film, at the end of both lists.
    ///
    /// # Errors
    /// If memory runs out.
    ///
    /// # Panics
    /// If a key is not from this builder.
    pub fn add_credit(&mut self, actor: ActorKey, film: FilmKey) -> Result<()> {
        self.add_credit_at(actor, film, Positions { credit: u32::MAX, cast: u32::MAX })
    }

    /// Puts an actor in a film, at given places in the two lists.
    ///
    /// # Errors
    /// If memory runs out.
    ///
    /// # Panics
    /// If a key is not from this builder.
    pub fn add_credit_at(&mut self, actor: ActorKey, film: FilmKey, at: Positions) -> Result<()> {
        assert!(
            (actor.0 as usize) < self.labels[0].len() && (film.0 as usize) < self.labels[1].len()
        );
        let credit = Credit { keys: [actor.0, film.0], positions: [at.credit, at.cast] };
        memory::push(&mut self.credits, credit, 0)
    }

    /// Sorts the records, separates namesakes and lays out the files.
    ///
    /// # Errors
    /// If there is no credit, or a list or a file is too long for the format.
    pub fn finish(self, order: ByteOrder) -> Result<(Image, Tally)> {
        let Self { labels: [actors, films], credits, kept, portable } = self;
        if credits.is_empty() {
            return Err(Error::Limit(
                "There is no credit to store, and a database needs one.".into(),
            ));
        }
        let records = actors.len() + films.len();
        memory::require(
            records * BYTES_TO_FINISH_A_RECORD + credits.len() * BYTES_TO_FINISH_A_CREDIT,
        )?;
        let mut sides = [
            Records::new(Kind::Actor, actors, &credits, &kept[0]),
            Records::new(Kind::Film, films, &credits, &kept[1]),
        ];
        let given = credits.len();
        for kind in Kind::BOTH {
            let lists = Lists::new(kind, &credits, &sides);
            sides[kind as usize].lists = lists;
        }
        drop(credits);
        let [actors, films] = &sides;
        let mut drafts = actors.drafts().chain(films.drafts());
        if portable && let Some(long) = drafts.find(|draft| draft.links.len() > MAX_PORTABLE_LINKS)
        {
            return Err(Error::Limit(format!(
                "{} has {} credits, and a portable database holds {MAX_PORTABLE_LINKS} at most.",
                quote(long.text),
                long.links.len()
            )));
        }
        let tally = Tally {
            actors: actors.sorted.len(),
            films: films.sorted.len(),
            credits: actors.lists.links.len(),
            repeats: given - actors.lists.links.len(),
            actor_namesakes: actors.namesakes,
            film_namesakes: films.namesakes,
            films_without_year: films.drafts().filter(|film| film.year == Year::UNKNOWN).count(),
        };
        Ok((write(actors.drafts(), films.drafts(), order)?, tally))
    }
}

/// The records of one file.
struct Records {
    labels: Vec<Label>,
    /// The keys that are stored, in the file's order.
    sorted: Vec<u32>,
    /// For each key, its place in `sorted`.
    places: Vec<u32>,
    namesakes: usize,
    lists: Lists,
}

impl Records {
    fn new(kind: Kind, mut labels: Vec<Label>, credits: &[Credit], kept: &[u32]) -> Self {
        let mut used = vec![false; labels.len()];
        for &key in kept {
            used[key as usize] = true;
        }
        for credit in credits {
            used[credit.keys[kind as usize] as usize] = true;
        }
        let keys = (0..).zip(used).filter_map(|(key, used)| used.then_some(key)).collect();
        let (sorted, namesakes) = separate(&mut labels, keys);
        let mut places = vec![0; labels.len()];
        for (place, &key) in (0..).zip(&sorted) {
            places[key as usize] = place;
        }
        Self { labels, sorted, places, namesakes, lists: Lists::default() }
    }

    fn drafts(&self) -> impl ExactSizeIterator<Item = Draft<'_>> + Clone {
        self.sorted.iter().zip(self.lists.starts.windows(2)).map(|(&key, span)| {
            let (text, year) = &self.labels[key as usize];
            Draft { text, year: *year, links: &self.lists.links[span[0]..span[1]] }
        })
    }
}

/// Every record's links, end to end.
#[derive(Default)]
struct Lists {
    starts: Vec<usize>,
    links: Vec<u32>,
}

impl Lists {
    /// Groups the credits by a counting sort, then orders each list and drops its repeats.
    fn new(kind: Kind, credits: &[Credit], sides: &[Records; 2]) -> Self {
        let (own, other) = (kind as usize, kind.other() as usize);
        let place = |credit: &Credit, side: usize| sides[side].places[credit.keys[side] as usize];
        let mut ends = vec![0; sides[own].sorted.len()];
        for credit in credits {
            ends[place(credit, own) as usize] += 1;
        }
        ends.iter_mut().fold(0, |start, slot| start + std::mem::replace(slot, start));
        let mut entries = vec![(0, 0); credits.len()];
        for credit in credits {
            let next = &mut ends[place(credit, own) as usize];
            entries[*next] = (credit.positions[own], place(credit, other));
            *next += 1;
        }
        let mut lists = Self { starts: vec![0], links: Vec::with_capacity(credits.len()) };
        let mut last_listed_by = vec![u32::MAX; sides[other].sorted.len()];
        let mut start = 0;
        for (record, end) in (0..).zip(ends) {
            let list = &mut entries[std::mem::replace(&mut start, end)..end];
            list.sort_by_key(|&(position, _)| position);
            let links = list.iter().map(|&(_, link)| link);
            lists.links.extend(links.filter(|&link| {
                std::mem::replace(&mut last_listed_by[link as usize], record) != record
            }));
            lists.starts.push(lists.links.len());
        }
        lists
    }
}
