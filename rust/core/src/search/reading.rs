//! Reading the lists of many nodes into one run of edges.
//!
//! Most lists are short, and the end of each is a branch that the processor cannot predict. So a
//! block of lists is copied end to end, and one long loop then marks or tests all of their edges.

use std::ops::Range;

use super::{Graph, Inconsistent, Node};
use crate::bitset::BitSet;

/// How many nodes ahead of the one in hand a list is prefetched.
pub(super) const AHEAD: usize = 12;
/// How many lists are read together.
pub(super) const BLOCK: usize = 16;
/// How many edges are copied in one move.
pub(super) const STRIDE: usize = 16;

/// Edges end to end, with spare capacity after them.
#[derive(Debug, Default)]
pub struct EdgeBuffer {
    buffer: Vec<Node>,
    len: usize,
}

impl EdgeBuffer {
    #[inline]
    pub(super) fn as_slice(&self) -> &[Node] {
        &self.buffer[..self.len]
    }

    #[inline]
    pub(super) fn as_mut_slice(&mut self) -> &mut [Node] {
        &mut self.buffer[..self.len]
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The next `count` places.
    #[inline]
    fn spare(&mut self, count: usize) -> &mut [Node] {
        if self.buffer.len() < self.len + count {
            self.grow(count);
        }
        &mut self.buffer[self.len..self.len + count]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.buffer.resize((self.len + count).next_power_of_two(), Node(0));
    }

    /// Adds edges whose size hint has an upper bound.
    #[inline]
    pub(super) fn extend(&mut self, edges: impl Iterator<Item = Node>) {
        let slots = self.spare(super::graph::at_most(&edges));
        let mut count = 0;
        edges.for_each(|neighbour| {
            slots[count] = neighbour;
            count += 1;
        });
        self.len += count;
    }

    /// Adds some parts of `padded`, which has `STRIDE` more edges after any part.
    ///
    /// It copies whole strides, so that a list of any usual length takes the same branches.
    #[inline]
    pub(super) fn extend_from_padded(&mut self, padded: &[Node], parts: &[Range<usize>]) {
        let total: usize = parts.iter().map(|part| part.end - part.start).sum();
        let slots = self.spare(total + STRIDE);
        let mut len = 0;
        for part in parts {
            let (mut from, mut to) = (part.start, len);
            loop {
                slots[to..to + STRIDE].copy_from_slice(&padded[from..from + STRIDE]);
                (from, to) = (from + STRIDE, to + STRIDE);
                if from >= part.end {
                    break;
                }
            }
            len += part.end - part.start;
        }
        self.len += total;
    }

    /// Keeps those of the edges from `start` on that `keep` allows.
    #[inline]
    pub(super) fn retain_from(&mut self, start: usize, keep: impl Fn(Node) -> bool) {
        let edges = &mut self.buffer[start..self.len];
        let mut kept = 0;
        for index in 0..edges.len() {
            let neighbour = edges[index];
            edges[kept] = neighbour;
            kept += usize::from(keep(neighbour));
        }
        self.len = start + kept;
    }

    /// Marks the edges from `start` on, and keeps only those that were not marked yet.
    #[inline]
    pub(super) fn mark_from(
        &mut self,
        start: usize,
        marks: &mut BitSet,
    ) -> Result<(), Inconsistent> {
        let (new, is_sound) = marks.insert_all(&mut self.buffer[start..self.len]);
        self.len = start + new;
        if is_sound { Ok(()) } else { Err(Inconsistent) }
    }
}

/// Prefetches for the nodes that come after `nodes[index]`.
#[expect(clippy::inline_always, reason = "lists are short, so a call for each would dominate")]
#[inline(always)]
pub(super) fn read_ahead<G: Graph>(graph: &G, layer: usize, nodes: &[Node], index: usize) {
    if index == 0 {
        read_first(graph, layer, nodes);
    }
    if let Some(&later) = nodes.get(index + 2 * AHEAD) {
        graph.prefetch_early(layer, later);
    }
    if let Some(&soon) = nodes.get(index + AHEAD) {
        graph.prefetch(layer, soon);
    }
}

#[inline(never)]
fn read_first<G: Graph>(graph: &G, layer: usize, nodes: &[Node]) {
    for &node in nodes.iter().take(2 * AHEAD) {
        graph.prefetch_early(layer, node);
    }
    for &node in nodes.iter().take(AHEAD) {
        graph.prefetch(layer, node);
    }
}

/// Some nodes of one layer, whose lists are to be read in order.
pub(super) struct Reader<'a, G> {
    pub graph: &'a G,
    pub layer: usize,
    pub nodes: &'a [Node],
    /// Only a chain's end can be a leaf, so leaves are read only beside one.
    pub with_leaves: bool,
}

impl<G: Graph> Reader<'_, G> {
    /// The places of the block that starts at `first`.
    #[inline]
    pub fn block(&self, first: usize) -> Range<usize> {
        first..self.nodes.len().min(first + BLOCK)
    }

    /// Adds the edges of the nodes at some places.
    #[inline]
    pub fn read(&self, places: Range<usize>, edges: &mut EdgeBuffer) -> Result<(), Inconsistent> {
        if self.with_leaves {
            for &node in &self.nodes[places] {
                edges.extend(self.graph.neighbours(self.layer, node)?);
            }
            return Ok(());
        }
        self.graph.add_onward(self.layer, self.nodes, places, edges)
    }

    /// The first of some places whose node has an edge that is `wanted`.
    pub fn first_with(
        &self,
        places: Range<usize>,
        wanted: impl Fn(Node) -> bool,
    ) -> Result<usize, Inconsistent> {
        for place in places {
            let node = self.nodes[place];
            let is_found = if self.with_leaves {
                self.graph.neighbours(self.layer, node)?.any(&wanted)
            } else {
                self.graph.onward(self.layer, node)?.any(&wanted)
            };
            if is_found {
                return Ok(place);
            }
        }
        Err(Inconsistent)
    }
}
