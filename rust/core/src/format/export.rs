//! Every credit with its places in both lists, which is all that a database holds.

use super::{ActorId, Database, FilmId, Positions};
use crate::Result;
use crate::grouping::{Groups, group, halves};
use crate::search::{Graph, Node, PEOPLE};
use crate::text::{decode, is_formula};
use crate::threads::both;

/// One entry of an actor's list.
#[derive(Debug, Clone, Copy)]
pub struct PlacedCredit {
    /// Whose list it is in.
    pub actor: ActorId,
    /// The film.
    pub film: FilmId,
    /// Its places in the two lists, from 0.
    pub positions: Positions,
}

impl Database {
    /// Every credit, by actor and then in stored order.
    ///
    /// # Errors
    /// If a record is damaged, or a credit is missing from one of the files.
    pub fn placed_credits(&self) -> Result<Vec<PlacedCredit>> {
        let mut entries = [Vec::new(), Vec::new()];
        for (layer, (file, entries)) in self.files.iter().zip(&mut entries).enumerate() {
            for index in 0..file.len {
                let edges = file.checked(index).map_err(|damage| file.error(damage))?.edges();
                let node = self.node(layer, index);
                let pair = |neighbour: Node| {
                    if layer == PEOPLE { (node.0, neighbour.0) } else { (neighbour.0, node.0) }
                };
                entries.extend(edges.map(pair).zip(0_u32..));
            }
        }
        let [credits, casts] = entries;
        // Actors whose records are near each other form a group, which is quick to sort.
        let keyed = |&entry: &((u32, u32), u32)| (entry.0.0 >> 8, entry);
        let bound = casts.iter().map(|entry| keyed(entry).0 as usize + 1).max().unwrap_or(0);
        let halves = halves(&casts).map(|half| half.iter().map(keyed));
        let Groups { starts, values } = group(bound, halves)?;
        drop(casts);
        let mut casts = values;
        for span in starts.windows(2) {
            casts[span[0] as usize..span[1] as usize].sort_unstable();
        }
        casts.dedup_by_key(|entry| entry.0);
        let mut listed = vec![false; casts.len()];
        let mut placed = Vec::with_capacity(credits.len());
        let mut start = 0;
        for own in credits.chunk_by(|a, b| a.0.0 == b.0.0) {
            let actor = own[0].0.0;
            // Records nearly always lie in order, so each actor's entries follow the last one's.
            if casts.get(start).is_none_or(|entry| entry.0.0 != actor) {
                start = casts.partition_point(|entry| entry.0.0 < actor);
            }
            let count = casts[start..].iter().take_while(|entry| entry.0.0 == actor).count();
            for &(pair, credit) in own {
                let found =
                    casts[start..start + count].binary_search_by_key(&pair, |entry| entry.0);
                let place = start + found.map_err(|_| self.diagnose())?;
                listed[place] = true;
                let positions = Positions { credit, cast: casts[place].1 };
                placed.push(PlacedCredit {
                    actor: ActorId(Node(pair.0)),
                    film: FilmId(Node(pair.1)),
                    positions,
                });
            }
            start += count;
        }
        if listed.contains(&false) { Err(self.diagnose()) } else { Ok(placed) }
    }

    /// Credits as lines of CSV: actor, title, year, and the two positions.
    ///
    /// With `is_inert`, a text that a spreadsheet would run as a formula gets a `'` before it.
    ///
    /// # Errors
    /// If a record is damaged.
    pub fn credits_as_csv(&self, credits: &[PlacedCredit], is_inert: bool) -> Result<String> {
        let [first, second] = halves(credits);
        let (first, second) = both(|| self.csv(first, is_inert), || self.csv(second, is_inert));
        Ok(first? + &second?)
    }

    fn csv(&self, credits: &[PlacedCredit], is_inert: bool) -> Result<String> {
        let mut csv = String::new();
        for (place, credit) in credits.iter().enumerate() {
            if let Some(later) = credits.get(place + 16) {
                self.prefetch(1, later.film.0);
            }
            let (title, year) = self.title(credit.film)?;
            for text in [self.name(credit.actor)?, title] {
                write_cell(&decode(text), is_inert, &mut csv);
                csv.push(',');
            }
            let mut number = itoa::Buffer::new();
            csv += year.get().map_or("", |year| number.format(year));
            for position in [credit.positions.credit, credit.positions.cast] {
                csv.push(',');
                csv += number.format(position);
            }
            csv.push('\n');
        }
        Ok(csv)
    }
}

fn write_cell(text: &str, is_inert: bool, csv: &mut String) {
    let needs_quotes = text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r'));
    if needs_quotes {
        csv.push('"');
    }
    if is_inert && is_formula(text) {
        csv.push('\'');
    }
    if needs_quotes {
        *csv += &text.replace('"', "\"\"");
        csv.push('"');
    } else {
        *csv += text;
    }
}
