//! Collecting actors, films and credits in any order, to make a database of them.

use foldhash::HashMap;

use super::layout::MAX_PORTABLE_CREDITS;
use super::namesakes::{Label, separate};
use super::write::{Draft, write};
use super::{ByteOrder, Image, Kind, Year};
use crate::adjacency::Adjacency;
use crate::grouping::{Groups, group, halves};
use crate::prefetch::prefetch;
use crate::search::Node;
use crate::text::quote;
use crate::threads::each;
use crate::{Error, Result, memory};

/// About what a name or a title takes, with the allocator's own share.
const BYTES_OF_TEXT: usize = 48;
/// About what sorting and laying out take, for a record and for a credit.
const BYTES_TO_FINISH_A_RECORD: usize = 80;
const BYTES_TO_FINISH_A_CREDIT: usize = 16;

/// Fewer credits than this are not worth a thread.
const LEAST_FOR_THREADS: usize = 1 << 16;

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

impl Positions {
    /// At the end of both lists.
    pub const LAST: Self = Self { credit: u32::MAX, cast: u32::MAX };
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

    pub(crate) fn add(&mut self, kind: Kind, text: &[u8], year: Year) -> Result<u32> {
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
    pub(crate) fn keys_of(&self, kind: Kind, wanted: &[(&[u8], Year)]) -> Vec<Vec<u32>> {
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
        self.add_credit_at(actor, film, Positions::LAST)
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

    /// Adds many credits, whose keys must be from this builder.
    pub(crate) fn add_credits(
        &mut self,
        credits: impl Iterator<Item = (ActorKey, FilmKey, Positions)>,
    ) {
        let credits = credits.map(|(actor, film, at)| Credit {
            keys: [actor.0, film.0],
            positions: [at.credit, at.cast],
        });
        if self.credits.is_empty() {
            // Collecting reuses the memory of the caller's list.
            self.credits = credits.collect();
        } else {
            self.credits.extend(credits);
        }
    }

    /// How many actors or films have been added.
    pub(crate) fn count(&self, kind: Kind) -> usize {
        self.labels[kind as usize].len()
    }

    /// Sorts the records, separates namesakes and lays out the files.
    ///
    /// # Errors
    /// If there is no credit, or a list or a file is too long for the format.
    pub fn finish(self, order: ByteOrder) -> Result<(Image, Tally)> {
        let Self { labels: [actors, films], mut credits, kept, portable } = self;
        if credits.is_empty() {
            return Err(Error::Limit(
                "There is no credit to store, and a database needs one.".into(),
            ));
        }
        let records = actors.len() + films.len();
        memory::require(
            records * BYTES_TO_FINISH_A_RECORD + credits.len() * BYTES_TO_FINISH_A_CREDIT,
        )?;
        let is_large = credits.len() >= LEAST_FOR_THREADS;
        let labels = vec![(Kind::Actor, actors), (Kind::Film, films)];
        let mut sides = each(labels, is_large, |(kind, labels)| {
            Records::new(kind, labels, &credits, &kept[kind as usize])
        });
        let given = credits.len();
        each(credits.chunks_mut(given.div_ceil(2)).collect(), is_large, |half| {
            for credit in half {
                credit.keys = [0, 1].map(|side| sides[side].places[credit.keys[side] as usize]);
            }
        });
        let counts = [sides[0].len(), sides[1].len()];
        let lists = each(Kind::BOTH.to_vec(), is_large, |kind| lists(kind, &credits, counts));
        for (side, lists) in sides.iter_mut().zip(lists) {
            side.lists = lists?;
        }
        drop(credits);
        let (actors, films) = (&sides[0], &sides[1]);
        let mut drafts = actors.drafts().chain(films.drafts());
        if portable
            && let Some(long) = drafts.find(|draft| draft.edges.len() > MAX_PORTABLE_CREDITS)
        {
            return Err(Error::Limit(format!(
                "{} has {} credits, and a portable database holds {MAX_PORTABLE_CREDITS} at most.",
                quote(long.text),
                long.edges.len()
            )));
        }
        let tally = Tally {
            actors: actors.len(),
            films: films.len(),
            credits: actors.lists.len(),
            repeats: given - actors.lists.len(),
            actor_namesakes: actors.namesakes,
            film_namesakes: films.namesakes,
            films_without_year: films.drafts().filter(|film| film.year == Year::UNKNOWN).count(),
        };
        Ok((write(actors.drafts(), films.drafts(), order)?, tally))
    }
}

/// The records of one file, in its order.
struct Records {
    /// Their texts, end to end.
    texts: Vec<u8>,
    /// Where each one's text starts, and last the end.
    text_starts: Vec<usize>,
    years: Vec<Year>,
    /// For each key, its record's place.
    places: Vec<u32>,
    namesakes: usize,
    lists: Adjacency,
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
        let keys: Vec<_> = (0..).zip(used).filter_map(|(key, used)| used.then_some(key)).collect();
        let (sorted, namesakes) = separate(&mut labels, &keys);
        let mut records = Self {
            texts: Vec::new(),
            text_starts: vec![0],
            years: Vec::with_capacity(sorted.len()),
            places: vec![0; labels.len()],
            namesakes,
            lists: Adjacency::default(),
        };
        for (place, &key) in (0..).zip(&sorted) {
            if let Some(&[soon, .., later]) = sorted.get(place as usize + 8..place as usize + 16) {
                prefetch(&labels, later as usize);
                prefetch(&labels[soon as usize].0, 0);
            }
            let (text, year) = &labels[key as usize];
            records.texts.extend_from_slice(text);
            records.text_starts.push(records.texts.len());
            records.years.push(*year);
            records.places[key as usize] = place;
        }
        records
    }

    fn len(&self) -> usize {
        self.years.len()
    }

    fn drafts(&self) -> impl ExactSizeIterator<Item = Draft<'_>> + Clone + Sync {
        let spans = self.text_starts.windows(2).zip(&self.years).enumerate();
        spans.map(|(place, (span, &year))| {
            let edges = u32::try_from(place).ok().and_then(|place| self.lists.of(Node(place)));
            Draft { text: &self.texts[span[0]..span[1]], year, edges: edges.unwrap_or_default() }
        })
    }
}

/// One side's lists, each in order of position and without repeats. The keys are records' places.
fn lists(kind: Kind, credits: &[Credit], counts: [usize; 2]) -> Result<Adjacency> {
    let own = kind as usize;
    let other = kind.other() as usize;
    let entry = |credit: &Credit| (credit.keys[own], (credit.positions[own], credit.keys[other]));
    let Groups { starts, mut values } =
        group(counts[own], halves(credits).map(|half| half.iter().map(entry)))?;
    for span in starts.windows(2) {
        values[span[0] as usize..span[1] as usize].sort_by_key(|&(position, _)| position);
    }
    let values = values.iter().map(|&(_, neighbour)| neighbour).collect();
    Ok(Adjacency::without_repeats(Groups { starts, values }, counts[other]))
}
