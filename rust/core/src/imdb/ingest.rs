//! Joining titles, principals and names.

use std::collections::hash_map::Entry;
use std::path::Path;

use foldhash::HashMap;

use super::Dump;
use super::rows::{Row, read_rows};
use crate::Error;
use crate::credits::{Ledger, Reason, cleaned};
use crate::format::{Builder, Positions, Year};
use crate::reading::read_year;

/// Which credits to take. An empty list takes every kind.
#[derive(Debug, Clone, Default)]
pub struct Filter {
    /// Values of `titleType`, in any letter case.
    pub title_types: Vec<String>,
    /// Values of `category`, in any letter case.
    pub categories: Vec<String>,
    /// Whether to take adult titles.
    pub adult: bool,
    /// Whether to leave out films whose year a signed `char` misreads.
    pub portable: bool,
    /// Whether to keep names and titles as they are.
    pub verbatim: bool,
}

/// Why an ingest did not finish. The builder is then as it was.
#[derive(Debug)]
pub enum Stop {
    /// A file is not tab-separated UTF-8 under IMDb's headings. It can be read once converted.
    NotAsPublished,
    /// The progress callback said so.
    Interrupted,
    /// A file cannot be read or stored.
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

struct Film {
    id: u32,
    line: u64,
    title: Box<str>,
    year: Year,
}

struct Credit {
    /// Places in `films` and `people`.
    film: u32,
    person: u32,
    ordering: u32,
    line: u32,
}

#[derive(Default)]
struct Tables {
    ledger: Ledger,
    /// For each title's id, its place in `films` or why its credits are left out.
    titles: HashMap<u32, Result<u32, Reason>>,
    films: Vec<Film>,
    places: HashMap<u32, u32>,
    /// An id, and the name once its row is read.
    people: Vec<(u32, Option<Box<str>>)>,
    credits: Vec<Credit>,
}

/// Adds the credits of the three files, given in the order of [`Dump`].
///
/// Namesakes are numbered in order of id, and a cast is in order of billing. `progress` gets the
/// bytes of a file that have been read, and says whether to go on.
///
/// # Errors
/// See [`Stop`].
pub fn ingest(
    paths: [&Path; 3],
    filter: &Filter,
    builder: &mut Builder,
    progress: &mut dyn FnMut(Dump, u64) -> bool,
) -> Result<Ledger, Stop> {
    let mut tables = Tables::default();
    let headings = ["tconst", "titleType", "primaryTitle", "isAdult", "startYear"];
    read_rows(paths[0], headings, &mut |bytes| progress(Dump::Titles, bytes), |row| {
        tables.title(paths[0], &row, filter)
    })?;
    let headings = ["tconst", "ordering", "nconst", "category"];
    let mut last = None;
    read_rows(paths[1], headings, &mut |bytes| progress(Dump::Principals, bytes), |row| {
        tables.principal(&row, filter, &mut last)
    })?;
    tables.titles = HashMap::default();
    let headings = ["nconst", "primaryName"];
    read_rows(paths[2], headings, &mut |bytes| progress(Dump::Names, bytes), |row| {
        tables.name(paths[2], &row, filter)
    })?;
    Ok(tables.store(builder)?)
}

impl Tables {
    fn title(&mut self, path: &Path, row: &Row<'_, 5>, filter: &Filter) -> Result<(), Stop> {
        let mut remark =
            |reason| self.ledger.remark(reason, Dump::Titles as usize, row.line, row.text);
        let Some((id, [_, kind, title, adult, year])) = identified(row, *b"tt") else {
            remark(Reason::Malformed);
            return Ok(());
        };
        let Entry::Vacant(slot) = self.titles.entry(id) else {
            remark(Reason::RepeatedId);
            return Ok(());
        };
        let given = read_year(str::from_utf8(year).map_err(|_| Stop::NotAsPublished)?);
        let stored = Year::new(given.ok().flatten().map(i64::from));
        let title = if !is_among(kind, &filter.title_types) {
            Err(Reason::OtherType)
        } else if !filter.adult && (adult.starts_with(b"1") || adult.eq_ignore_ascii_case(b"true"))
        {
            Err(Reason::Adult)
        } else if filter.portable && !stored.is_portable() {
            Err(Reason::UnportableYear)
        } else {
            Some(text(path, row.line, title, filter)?)
                .filter(|text| !text.is_empty())
                .ok_or(Reason::NoTitle)
        };
        if title.is_ok() && stored == Year::UNKNOWN && given != Ok(None) {
            remark(if given.is_ok() { Reason::YearOutOfRange } else { Reason::UnreadableYear });
        }
        let place = place(self.films.len())?;
        slot.insert(title.map(|title| {
            self.films.push(Film { id, line: row.line, title, year: stored });
            place
        }));
        Ok(())
    }

    /// A title's rows come together, so `last` spares most look-ups.
    fn principal(
        &mut self,
        row: &Row<'_, 4>,
        filter: &Filter,
        last: &mut Option<(u32, Result<u32, Reason>)>,
    ) -> Result<(), Stop> {
        let ids = identified(row, *b"tt")
            .and_then(|(title, cells)| Some((title, id(cells[2], *b"nm")?, cells)));
        let Some((title, person, [_, ordering, _, category])) = ids else {
            self.ledger.remark(Reason::Malformed, Dump::Principals as usize, row.line, row.text);
            return Ok(());
        };
        self.ledger.credits += 1;
        last.take_if(|(id, _)| *id != title);
        let (_, film) = *last.get_or_insert_with(|| {
            (title, self.titles.get(&title).copied().unwrap_or(Err(Reason::NoTitle)))
        });
        let wanted = |film| is_among(category, &filter.categories).then_some(film);
        match film.and_then(|film| wanted(film).ok_or(Reason::OtherCategory)) {
            Err(reason) => {
                self.ledger.remark(reason, Dump::Principals as usize, row.line, row.text);
            }
            Ok(film) => {
                let next = place(self.people.len())?;
                let person = *self.places.entry(person).or_insert_with(|| {
                    self.people.push((person, None));
                    next
                });
                let ordering = number(ordering).unwrap_or(u32::MAX);
                let line = u32::try_from(row.line).unwrap_or(u32::MAX);
                self.credits.push(Credit { film, person, ordering, line });
            }
        }
        Ok(())
    }

    fn name(&mut self, path: &Path, row: &Row<'_, 2>, filter: &Filter) -> Result<(), Stop> {
        let mut remark =
            |reason| self.ledger.remark(reason, Dump::Names as usize, row.line, row.text);
        let Some((id, [_, name])) = identified(row, *b"nm") else {
            remark(Reason::Malformed);
            return Ok(());
        };
        match self.places.get(&id).map(|&place| &mut self.people[place as usize].1) {
            Some(Some(_)) => remark(Reason::RepeatedId),
            Some(slot) => *slot = Some(text(path, row.line, name, filter)?),
            None => {}
        }
        Ok(())
    }

    fn store(self, builder: &mut Builder) -> crate::Result<Ledger> {
        let Self { mut ledger, films, people, credits, .. } = self;
        let mut film_keys = vec![None; films.len()];
        for place in in_order_of(films.iter().map(|film| film.id)) {
            let film = &films[place];
            film_keys[place] = Some(builder.add_film(film.title.as_bytes(), film.year)?);
        }
        let mut actor_keys = vec![None; people.len()];
        for place in in_order_of(people.iter().map(|person| person.0)) {
            let name = people[place].1.as_ref().filter(|name| !name.is_empty());
            actor_keys[place] = name.map(|name| builder.add_actor(name.as_bytes())).transpose()?;
        }
        let mut has_cast = vec![false; films.len()];
        for credit in credits {
            let (film, person) = (credit.film as usize, credit.person as usize);
            if let (Some(actor), Some(key)) = (actor_keys[person], film_keys[film]) {
                let at = Positions { credit: u32::MAX, cast: credit.ordering };
                builder.add_credit_at(actor, key, at)?;
                has_cast[film] = true;
            } else {
                let ids = format!("tt{:07}\tnm{:07}", films[film].id, people[person].0);
                ledger.remark(
                    Reason::NoName,
                    Dump::Principals as usize,
                    credit.line.into(),
                    ids.as_bytes(),
                );
            }
        }
        for (film, _) in films.iter().zip(has_cast).filter(|(_, has_cast)| !has_cast) {
            ledger.remark(Reason::NoCast, Dump::Titles as usize, film.line, film.title.as_bytes());
        }
        Ok(ledger)
    }
}

fn in_order_of(ids: impl Iterator<Item = u32>) -> impl Iterator<Item = usize> {
    let mut placed: Vec<_> = ids.zip(0_u32..).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, place)| place as usize)
}

fn place(count: usize) -> crate::Result<u32> {
    u32::try_from(count).map_err(|_| Error::Limit("Too many rows for a file of 2 GiB.".into()))
}

/// The id in a row's first wanted cell, with the cells.
fn identified<'a, const N: usize>(
    row: &Row<'a, N>,
    prefix: [u8; 2],
) -> Option<(u32, [&'a [u8]; N])> {
    row.cells.and_then(|cells| Some((id(cells[0], prefix)?, cells)))
}

fn id(cell: &[u8], prefix: [u8; 2]) -> Option<u32> {
    let (letters, digits) = cell.split_at_checked(2)?;
    number(digits).filter(|_| letters.eq_ignore_ascii_case(&prefix))
}

fn number(digits: &[u8]) -> Option<u32> {
    let add =
        |sum: u32, &digit: &u8| sum.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?);
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
}

fn is_null(cell: &[u8]) -> bool {
    cell.is_empty() || cell == b"\\N"
}

fn is_among(cell: &[u8], wanted: &[String]) -> bool {
    wanted.is_empty() || wanted.iter().any(|kind| cell.eq_ignore_ascii_case(kind.as_bytes()))
}

/// A name or title; empty for a null.
fn text(path: &Path, line: u64, cell: &[u8], filter: &Filter) -> Result<Box<str>, Stop> {
    if cell.contains(&0) {
        let problem = format!("line {line} holds a NUL, which the format cannot store. Remove it.");
        return Err(Error::unusable(path, problem).into());
    }
    let text = str::from_utf8(cell).map_err(|_| Stop::NotAsPublished)?;
    Ok(if filter.verbatim && !is_null(cell) { text.into() } else { cleaned(text).into() })
}
