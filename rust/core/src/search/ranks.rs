//! Each node's place in stored order, for a graph whose numbers have gaps.

use super::{Graph, Inconsistent, Node};

/// Thirty-two consecutive numbers.
#[derive(Debug, Clone, Copy, Default)]
struct Group {
    /// A bit for each number that is a node.
    members: u32,
    /// How many nodes have lower numbers.
    before: u32,
}

/// The places of one layer's nodes, in a quarter of a byte for each number.
#[derive(Debug, Default)]
pub(super) struct Ranks {
    groups: Vec<Group>,
}

impl Ranks {
    /// # Errors
    /// If the nodes are out of order, or past the bound.
    pub fn of<G: Graph>(graph: &G, layer: usize) -> Result<Self, Inconsistent> {
        let mut groups = vec![Group::default(); graph.bound(layer).div_ceil(32)];
        let mut previous = None;
        for node in graph.nodes(layer) {
            if previous >= Some(node) {
                return Err(Inconsistent);
            }
            previous = Some(node);
            groups.get_mut(node.index() / 32).ok_or(Inconsistent)?.members |= 1 << (node.0 % 32);
        }
        let mut before = 0;
        for group in &mut groups {
            group.before = before;
            before += group.members.count_ones();
        }
        Ok(Self { groups })
    }

    /// How many nodes come before this one; `None` if it is no node.
    #[inline]
    pub fn get(&self, node: Node) -> Option<u32> {
        let group = self.groups.get(node.index() / 32)?;
        let bit = 1 << (node.0 % 32);
        (group.members & bit != 0).then(|| group.before + (group.members & (bit - 1)).count_ones())
    }
}
