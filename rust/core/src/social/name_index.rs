//! The hash table from a name to its person, with linear probing.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::Name;
use crate::prefetch::prefetch;
use crate::search::Node;

const FIRST_SLOTS: usize = 211;

/// A name's hash, which spares reading most names, and one more than its person; 0 if free.
#[derive(Debug, Clone, Copy, Default)]
struct Slot {
    hash: u32,
    person: u32,
}

/// People are numbered in order of arrival. Invariant: at most half of the slots are taken.
#[derive(Debug)]
pub(super) struct NameIndex {
    slots: Vec<Slot>,
    pub names: Vec<Name>,
    /// Seeded at random, so that no list of names is bound to collide.
    hasher: RandomState,
}

impl Default for NameIndex {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl NameIndex {
    pub fn with_capacity(people: usize) -> Self {
        let mut slots = FIRST_SLOTS;
        while slots < 2 * people {
            slots = grown(slots);
        }
        let (names, hasher) = (Vec::with_capacity(people), RandomState::default());
        Self { slots: vec![Slot::default(); slots], names, hasher }
    }

    #[expect(clippy::cast_possible_truncation, reason = "any 32 bits of the hash will do")]
    fn hash(&self, name: &Name) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    /// The first slot from the hash's own that is free or that `is_it`.
    fn probe(&self, hash: u32, is_it: impl Fn(Slot) -> bool) -> usize {
        let mut place = self.home(hash);
        while self.slots[place].person != 0 && !is_it(self.slots[place]) {
            place = if place + 1 == self.slots.len() { 0 } else { place + 1 };
        }
        place
    }

    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    fn slot_of(&self, name: &Name, hash: u32) -> usize {
        self.probe(hash, |slot| slot.hash == hash && self.names[slot.person as usize - 1] == *name)
    }

    /// Hints that the name will soon be looked up.
    pub fn prefetch(&self, name: &Name) {
        prefetch(&self.slots, self.home(self.hash(name)));
    }

    pub fn find(&self, name: &Name) -> Option<Node> {
        self.slots[self.slot_of(name, self.hash(name))].person.checked_sub(1).map(Node)
    }

    /// The name's person, who is added if there is none.
    #[expect(clippy::cast_possible_truncation, reason = "a store refuses more people than fit")]
    pub fn enter(&mut self, name: Name) -> Node {
        if 2 * (self.names.len() + 1) > self.slots.len() {
            let larger = vec![Slot::default(); grown(self.slots.len())];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.person != 0 {
                    let place = self.probe(slot.hash, |_| false);
                    self.slots[place] = slot;
                }
            }
        }
        let hash = self.hash(&name);
        let place = self.slot_of(&name, hash);
        if self.slots[place].person == 0 {
            self.names.push(name);
            self.slots[place] = Slot { hash, person: self.names.len() as u32 };
        }
        Node(self.slots[place].person - 1)
    }
}

/// The first prime above twice the size.
fn grown(slots: usize) -> usize {
    let is_prime = |n: &usize| (2..=n.isqrt()).all(|factor| !n.is_multiple_of(factor));
    (2 * slots..usize::MAX).find(is_prime).unwrap_or(slots)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_starts_at_211_slots_and_grows_when_half_full() {
        let (mut index, mut sizes) = (NameIndex::default(), Vec::new());
        let names: Vec<_> = (0..300).map(|n| Name::new(&format!("user {n}")).unwrap()).collect();
        for &name in &names {
            index.enter(name);
            sizes.push(index.slots.len());
        }
        assert_eq!([0, 104, 105, 299].map(|n| sizes[n]), [211, 211, 431, 863]);
        assert!((0..).zip(&names).all(|(n, name)| index.find(name) == Some(Node(n))));
    }
}
