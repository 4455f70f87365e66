//! The compact adjacency list: every node's links end to end, and where each node's start.

use crate::bitset::BitSet;
use crate::prefetch::prefetch;
use crate::search::Node;
use crate::{Error, Result, memory};

#[derive(Debug, Default)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    links: Vec<Node>,
}

impl Adjacency {
    /// Groups one-way links by their first node, by a counting sort that keeps their order.
    /// A repeat is dropped. Every node must be below `nodes`.
    pub fn new(nodes: usize, links: impl Iterator<Item = [Node; 2]> + Clone) -> Result<Self> {
        memory::require(nodes * size_of::<u32>())?;
        let (mut starts, mut total) = (vec![0_u32; nodes + 1], 0_u64);
        links.clone().for_each(|[from, _]| {
            starts[from.index() + 1] = starts[from.index() + 1].wrapping_add(1);
            total += 1;
        });
        let total = u32::try_from(total)
            .map_err(|_| Error::Limit("A network can have 2,147,483,647 edges at most.".into()))?;
        memory::require(total as usize * size_of::<Node>())?;
        // Each node's start is held one place on, where filling its list turns it into the next's.
        starts.iter_mut().fold(0, |start, slot| start + std::mem::replace(slot, start));
        let mut grouped = vec![Node(0); total as usize];
        links.for_each(|[from, to]| {
            let next = &mut starts[from.index() + 1];
            grouped[*next as usize] = to;
            *next += 1;
        });
        let (mut listed, mut read, mut kept) = (BitSet::new(nodes), 0, 0_u32);
        for end in &mut starts[1..] {
            let first = kept as usize;
            for place in std::mem::replace(&mut read, *end)..*end {
                grouped[kept as usize] = grouped[place as usize];
                kept += u32::from(listed.insert(grouped[kept as usize]) == Some(true));
            }
            for &link in &grouped[first..kept as usize] {
                listed.remove(link);
            }
            *end = kept;
        }
        grouped.truncate(kept as usize);
        grouped.shrink_to_fit();
        Ok(Self { starts, links: grouped })
    }

    /// The number of one-way links.
    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// A node's links; `None` if it is past the last node.
    #[inline]
    pub fn of(&self, node: Node) -> Option<&[Node]> {
        let &[start, end] = self.starts.get(node.index()..)?.first_chunk()?;
        self.links.get(start as usize..end as usize)
    }

    #[inline]
    pub fn prefetch(&self, node: Node) {
        if let Some(&start) = self.starts.get(node.index()) {
            prefetch(&self.links, start as usize);
        }
    }
}
