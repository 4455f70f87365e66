//! A set of nodes, one bit each.

use crate::search::Node;

/// A set of the nodes below a bound. Nodes past the bound are never members.
#[derive(Debug, Default, Clone)]
pub(crate) struct BitSet {
    words: Vec<u64>,
}

fn locate(node: Node) -> (usize, u64) {
    (node.index() / 64, 1 << (node.0 % 64))
}

impl BitSet {
    /// An empty set. The system zeroes its pages only when they are first touched.
    pub fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)] }
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    pub fn bound(&self) -> usize {
        self.words.len() * 64
    }

    #[inline]
    pub fn contains(&self, node: Node) -> bool {
        let (word, bit) = locate(node);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    /// Adds a node and says whether it is new; `None` if it is past the bound.
    #[inline]
    pub fn insert(&mut self, node: Node) -> Option<bool> {
        let (word, bit) = locate(node);
        let word = self.words.get_mut(word)?;
        let new = *word & bit == 0;
        *word |= bit;
        Some(new)
    }

    #[inline]
    pub fn remove(&mut self, node: Node) {
        let (word, bit) = locate(node);
        if let Some(word) = self.words.get_mut(word) {
            *word &= !bit;
        }
    }
}
