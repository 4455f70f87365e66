//! The B+ tree on the name. Its leaves are linked, and point at records.
//!
//! ```text
//!                 [Cy  Ed]                 a key is the least name under the child after it
//!      [Al Bo] -> [Cy Di] -> [Ed Fi Gus]
//! ```
//!
//! Invariant: every leaf is at the same depth, and every node but the root is at least half full.
//! Nodes are slices of two flat arrays, so that ten million names take no ten million allocations.

use super::Name;
use crate::search::Node;

const NONE: u32 = u32::MAX;

/// How full the nodes may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    /// M: the most children of a branch, from 3.
    pub children: usize,
    /// L: the most names in a leaf, from 1.
    pub names: usize,
}

impl Default for Shape {
    fn default() -> Self {
        Self { children: 5, names: 3 }
    }
}

/// A name and its record in a leaf. In a branch, a child and the least name under it.
type Entry = (Name, u32);

/// Nodes of one capacity.
#[derive(Debug, Default)]
struct Arena {
    capacity: usize,
    entries: Vec<Entry>,
    /// Each node's length, and the next node on its level.
    heads: Vec<(u32, u32)>,
}

#[expect(clippy::cast_possible_truncation, reason = "there are fewer nodes than people")]
impl Arena {
    fn get(&self, node: u32) -> &[Entry] {
        &self.entries[node as usize * self.capacity..][..self.heads[node as usize].0 as usize]
    }

    fn add(&mut self, entries: &[Entry], next: u32) -> u32 {
        self.entries.extend(entries);
        self.heads.push((entries.len() as u32, next));
        self.entries.resize(self.heads.len() * self.capacity, Entry::default());
        self.heads.len() as u32 - 1
    }

    /// Puts an entry in a node. If that splits it, gives the parent's entry for the right half.
    fn insert(&mut self, node: u32, place: usize, entry: Entry) -> Option<Entry> {
        let mut entries = self.get(node).to_vec();
        entries.insert(place, entry);
        let (mut next, mut split) = (self.heads[node as usize].1, None);
        if entries.len() > self.capacity {
            let right = entries.split_off(entries.len().div_ceil(2));
            next = self.add(&right, next);
            split = Some((right[0].0, next));
        }
        self.entries[node as usize * self.capacity..][..entries.len()].copy_from_slice(&entries);
        self.heads[node as usize] = (entries.len() as u32, next);
        split
    }

    /// Makes a level of as few nodes as will hold the entries, and gives their parents' entries.
    fn fill(&mut self, entries: &[Entry]) -> Vec<Entry> {
        let nodes = entries.len().div_ceil(self.capacity).max(1);
        self.entries.reserve_exact(nodes * self.capacity);
        let node = |number: usize| {
            let own =
                &entries[entries.len() * number / nodes..entries.len() * (number + 1) / nodes];
            let next = if number + 1 < nodes { self.heads.len() as u32 + 1 } else { NONE };
            (own.first().map_or_else(Name::default, |entry| entry.0), self.add(own, next))
        };
        (0..nodes).map(node).collect()
    }
}

/// An ordered index of unique names.
#[derive(Debug)]
pub struct Tree {
    leaves: Arena,
    branches: Arena,
    root: u32,
    /// The number of levels of branches.
    height: usize,
}

impl Tree {
    /// A tree of names that are given all at once, with its nodes as full as can be.
    ///
    /// # Panics
    /// If the shape is too small to split.
    pub fn new(shape: Shape, names: impl Iterator<Item = (Name, Node)>) -> Self {
        assert!(shape.children >= 3 && shape.names >= 1);
        let arena = |capacity| Arena { capacity, ..Arena::default() };
        let (mut leaves, mut branches) = (arena(shape.names), arena(shape.children));
        let mut level: Vec<_> = names.map(|(name, record)| (name, record.0)).collect();
        level.sort_unstable();
        level = leaves.fill(&level);
        let mut height = 0;
        while level.len() > 1 {
            level = branches.fill(&level);
            height += 1;
        }
        Self { leaves, branches, root: level[0].1, height }
    }

    /// Adds a name that is not in the tree.
    pub fn insert(&mut self, name: Name, record: Node) {
        if let Some(right) = self.insert_under(self.root, self.height, (name, record.0)) {
            self.root = self.branches.add(&[(Name::default(), self.root), right], NONE);
            self.height += 1;
        }
    }

    fn insert_under(&mut self, node: u32, height: usize, entry: Entry) -> Option<Entry> {
        if height == 0 {
            let place = self.leaves.get(node).partition_point(|held| held.0 < entry.0);
            return self.leaves.insert(node, place, entry);
        }
        let (place, child) = self.child_for(node, &entry.0);
        let right = self.insert_under(child, height - 1, entry)?;
        self.branches.insert(node, place + 1, right)
    }

    /// A branch's first key is never compared, so it need not follow its child's least name.
    fn child_for(&self, branch: u32, name: &Name) -> (usize, u32) {
        let entries = self.branches.get(branch);
        let place = entries[1..].partition_point(|entry| entry.0 <= *name);
        (place, entries[place].1)
    }

    /// The names from `low` on, in order, by one descent and then along the leaves.
    pub fn from<'a>(&'a self, low: &'a [u8]) -> impl Iterator<Item = (&'a Name, Node)> {
        let name = Name::cut_from(low);
        let first = (0..self.height).fold(self.root, |node, _| self.child_for(node, &name).1);
        let next = |&leaf: &u32| Some(self.leaves.heads[leaf as usize].1).filter(|&n| n != NONE);
        std::iter::successors(Some(first), next)
            .flat_map(|leaf| self.leaves.get(leaf))
            .skip_while(move |entry| entry.0.bytes() < low)
            .map(|(name, record)| (name, Node(*record)))
    }

    /// Each level from the root down, as the keys of each of its nodes.
    #[must_use]
    pub fn levels(&self) -> Vec<Vec<Vec<Name>>> {
        let keys = |entries: &[Entry]| entries.iter().map(|entry| entry.0).collect();
        let (mut levels, mut nodes) = (Vec::new(), vec![self.root]);
        for _ in 0..self.height {
            let branches = nodes.iter().map(|&node| self.branches.get(node));
            levels.push(branches.clone().map(|entries| keys(&entries[1..])).collect());
            nodes = branches.flatten().map(|entry| entry.1).collect();
        }
        levels.push(nodes.iter().map(|&leaf| keys(self.leaves.get(leaf))).collect());
        levels
    }
}
