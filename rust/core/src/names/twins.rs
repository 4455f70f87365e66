//! One person under two spellings, as data without ids has them.
//!
//! Someone who types `Penelope Cruz` gets an exact match, though nearly all of her films may be
//! under `Penélope Cruz`. The two are twins: they differ only in accents, case and punctuation.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;
use once_cell::race::OnceBox;

use super::fold::{simplify, split_numeral};
use super::{Named, ids};
use crate::search::{Node, PEOPLE};
use crate::{Result, memory};

/// A table of all twins takes as long to make as one bisection for every this many names.
const NAMES_A_BISECTION: usize = 1000;
/// A range of sorted names that is no longer than this is read through.
const SHORT_RANGE: usize = 16;

/// Finds twins by bisection at first, and from a table once there have been many questions.
#[derive(Debug, Default)]
pub struct Twins {
    table: OnceBox<HashMap<Node, Node>>,
    asked: AtomicUsize,
}

/// A name's letters. A name with a number or a numeral is meant exactly, and has none.
fn write_gist(name: &[u8], gist: &mut String) {
    gist.clear();
    if split_numeral(name).1.is_empty() && !name.iter().any(u8::is_ascii_digit) {
        simplify(name, |letter| gist.extend((letter != ' ').then_some(letter)));
    }
}

impl Twins {
    /// Makes the table now.
    ///
    /// # Errors
    /// If a name is damaged.
    pub fn prepare<G: Named>(&self, graph: &G) -> Result<&HashMap<Node, Node>> {
        self.table.get_or_try_init(|| table_of(graph).map(Box::new))
    }

    /// The best-known twin of a person, if that is better known than they are.
    ///
    /// # Errors
    /// If a name is damaged.
    pub fn better_known<G: Named>(&self, graph: &G, person: Node) -> Result<Option<Node>> {
        if self.table.get().is_some_and(|table| !table.contains_key(&person)) {
            return Ok(None);
        }
        let name = graph.label(PEOPLE, person)?;
        let mut gist = String::new();
        write_gist(name, &mut gist);
        if gist.is_empty() {
            return Ok(None);
        }
        let asked = self.asked.fetch_add(1, Ordering::Relaxed);
        let best = if self.table.get().is_none() && asked < graph.sorted_count() / NAMES_A_BISECTION
        {
            let mut twins = Vec::new();
            let mut walk = Walk { graph, gist: &gist, twins: &mut twins };
            walk.through(0..graph.sorted_count(), 0).ok_or_else(|| graph.diagnose())?;
            best_of(graph, twins.into_iter())
        } else {
            self.prepare(graph)?.get(&person).copied()
        };
        let Some(best) = best else { return Ok(None) };
        let is_better = graph.connections(PEOPLE, best) > graph.connections(PEOPLE, person);
        Ok((is_better && ids::agree(name, graph.label(PEOPLE, best)?)).then_some(best))
    }
}

fn best_of<G: Named>(graph: &G, people: impl Iterator<Item = Node>) -> Option<Node> {
    people.max_by_key(|&person| (graph.connections(PEOPLE, person), std::cmp::Reverse(person)))
}

/// For everyone who has twins, the best known of them. Names are compared by a 64-bit hash.
fn table_of<G: Named>(graph: &G) -> Result<HashMap<Node, Node>> {
    memory::require(graph.count(PEOPLE) * size_of::<(u64, Node)>())?;
    let hasher = foldhash::quality::RandomState::default();
    let mut gist = String::new();
    let mut by_gist = Vec::with_capacity(graph.count(PEOPLE));
    for person in graph.nodes(PEOPLE) {
        write_gist(graph.label(PEOPLE, person)?, &mut gist);
        if !gist.is_empty() {
            by_gist.push((hasher.hash_one(&gist), person));
        }
    }
    by_gist.sort_unstable();
    let mut table = HashMap::default();
    for twins in by_gist.chunk_by(|one, other| one.0 == other.0).filter(|twins| twins.len() > 1) {
        let people = twins.iter().map(|&(_, person)| person);
        if let Some(best) = best_of(graph, people.clone()) {
            table.extend(people.map(|person| (person, best)));
        }
    }
    Ok(table)
}

/// A walk down sorted names as if they were a trie.
struct Walk<'a, G> {
    graph: &'a G,
    gist: &'a str,
    twins: &'a mut Vec<Node>,
}

impl<G: Named> Walk<'_, G> {
    /// Adds the twins among names that share their first `depth` bytes. `None` is damage.
    fn through(&mut self, mut places: Range<usize>, depth: usize) -> Option<()> {
        // The limit of depth keeps the stack short, whatever punctuation names start with.
        while places.len() > SHORT_RANGE && depth < 64 {
            let byte_at = |place| Some(self.graph.sorted_name(place)?.1.get(depth).copied());
            let byte = byte_at(places.start)?;
            let (mut low, mut high) = (places.start + 1, places.end);
            while low < high {
                let middle = low.midpoint(high);
                if byte_at(middle)? == byte { low = middle + 1 } else { high = middle }
            }
            let group = places.start..low;
            places.start = low;
            match self.graph.sorted_name(group.start)?.1.get(..=depth) {
                None => self.read(group)?,
                Some(start) if self.may_start_with(start) => self.through(group, depth + 1)?,
                Some(_) => {}
            }
        }
        self.read(places)
    }

    fn may_start_with(&self, mut start: &[u8]) -> bool {
        if let Err(error) = str::from_utf8(start)
            && error.error_len().is_none()
        {
            // It ends in the middle of a letter.
            start = &start[..error.valid_up_to()];
        }
        let mut letters = self.gist.chars();
        let mut agrees = true;
        simplify(start, |letter| agrees &= letter == ' ' || letters.next() == Some(letter));
        agrees
    }

    fn read(&mut self, places: Range<usize>) -> Option<()> {
        let mut gist = String::new();
        for place in places {
            let (person, name) = self.graph.sorted_name(place)?;
            write_gist(name, &mut gist);
            if gist == self.gist {
                self.twins.push(person);
            }
        }
        Some(())
    }
}
