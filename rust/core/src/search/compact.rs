//! A copy of a graph that is laid out for searching.
//!
//! Nodes are renumbered densely, by falling number of links. The marks of a search then fit in
//! the processor's nearest caches, and the hubs that every search visits lie together.
//!
//! A leaf is a node with one link. No chain passes through it, so its place in a list breaks no
//! tie, and each list has its leaves moved to the end, where a search need not read them.
//! Where links have a direction, no node is taken for a leaf.

use std::marker::PhantomData;
use std::sync::Arc;

use super::ranks::Ranks;
use super::{Graph, Inconsistent, Node};
use crate::bitset::BitSet;
use crate::prefetch::prefetch;
use crate::threads::side_by_side;

/// Where a node's list starts, and where its leaves start. It ends where the next one starts.
#[derive(Debug, Clone, Copy, Default)]
struct Span {
    start: u32,
    leaves: u32,
}

/// From a node of the original graph to its new number.
#[derive(Debug, Default)]
struct Numbering {
    ranks: Ranks,
    by_rank: Vec<Node>,
    originals: Vec<Node>,
    /// The first node that is a leaf, or has no link.
    first_leaf: usize,
}

/// One layer's lists.
#[derive(Debug, Default)]
struct Lists {
    spans: Vec<Span>,
    links: Vec<Node>,
    /// It cancels only against the same links, read from their other ends.
    checksum: u64,
}

/// The same graph as `G`, with the same canonical chains.
#[derive(Debug)]
pub(super) struct Compact<G> {
    lists: [Lists; 2],
    numberings: Arc<[Numbering; 2]>,
    incoming: Option<Box<Self>>,
    graph: PhantomData<fn() -> G>,
}

impl<G: Graph> Compact<G> {
    /// Reads the whole graph, dropping any link that a list repeats.
    ///
    /// # Errors
    /// If any link leads nowhere or is one-sided, so that a copy never hides damage.
    pub fn of(graph: &G) -> Result<Self, Inconsistent> {
        let numberings = Arc::new(both_of(G::LAYERS, |layer| Numbering::of(graph, layer))?);
        // Each link is listed twice: by both layers, by both directions, or in one layer's lists.
        let [first, second] = match graph.incoming() {
            None => both_of(G::LAYERS, |layer| copy_lists(graph, layer, &numberings))?,
            Some(incoming) => both_of(2, |way| copy_lists([graph, incoming][way], 0, &numberings))?,
        };
        if first.checksum.wrapping_add(second.checksum) != 0 {
            return Err(Inconsistent);
        }
        let with = |lists, incoming| Self {
            lists,
            numberings: Arc::clone(&numberings),
            incoming,
            graph: PhantomData,
        };
        if graph.incoming().is_none() {
            return Ok(with([first, second], None));
        }
        let incoming = with([second, Lists::default()], None);
        Ok(with([first, Lists::default()], Some(Box::new(incoming))))
    }

    /// The new number of each of the original graph's people, in stored order.
    pub fn people(&self) -> &[Node] {
        &self.numberings[0].by_rank
    }

    /// The new number of one of the original graph's people.
    pub fn person(&self, original: Node) -> Result<Node, Inconsistent> {
        self.numberings[0].get(original).ok_or(Inconsistent)
    }

    pub fn original(&self, layer: usize, node: Node) -> Node {
        self.numberings[layer].originals[node.index()]
    }

    #[inline]
    fn part(
        &self,
        layer: usize,
        node: Node,
        range: impl Fn(Span, Span) -> (u32, u32),
    ) -> Option<std::iter::Copied<std::slice::Iter<'_, Node>>> {
        let lists = &self.lists[layer];
        let &[span, next] = lists.spans.get(node.index()..)?.first_chunk()?;
        let (start, end) = range(span, next);
        Some(lists.links.get(start as usize..end as usize)?.iter().copied())
    }
}

impl Numbering {
    /// A counting sort on the number of links.
    fn of<G: Graph>(graph: &G, layer: usize) -> Result<Self, Inconsistent> {
        let count = graph.count(layer);
        let ranks = Ranks::of(graph, layer)?;
        let mut lengths = Vec::with_capacity(count);
        for node in graph.nodes(layer) {
            let length = graph.connections(layer, node);
            lengths.push(u32::try_from(length).map_err(|_| Inconsistent)?);
        }
        let longest = lengths.iter().max().map_or(0, |&most| most as usize);
        let mut next_number = vec![0_u32; longest + 2];
        for &length in &lengths {
            next_number[length as usize] += 1;
        }
        let mut longer = 0;
        for slot in next_number.iter_mut().rev() {
            longer += std::mem::replace(slot, longer);
        }
        let first_leaf = if graph.incoming().is_some() { count } else { next_number[1] as usize };
        let mut originals = vec![Node(0); count];
        let mut by_rank = Vec::with_capacity(count);
        for (node, length) in graph.nodes(layer).zip(lengths) {
            let number = Node(next_number[length as usize]);
            next_number[length as usize] += 1;
            originals[number.index()] = node;
            by_rank.push(number);
        }
        Ok(Self { ranks, by_rank, originals, first_leaf })
    }

    #[inline]
    fn get(&self, node: Node) -> Option<Node> {
        self.by_rank.get(self.ranks.get(node)? as usize).copied()
    }

    /// Room for each node's list, in the new order, and last the end of them all.
    fn spans<G: Graph>(&self, graph: &G, layer: usize) -> Result<Vec<Span>, Inconsistent> {
        let mut spans = vec![Span::default(); self.by_rank.len() + 1];
        for (node, number) in graph.nodes(layer).zip(&self.by_rank) {
            let length = u32::try_from(graph.degree(layer, node)?).map_err(|_| Inconsistent)?;
            spans[number.index()].start = length;
        }
        let mut end = 0_u32;
        for span in &mut spans {
            let length = std::mem::replace(&mut span.start, end);
            end = end.checked_add(length).ok_or(Inconsistent)?;
        }
        Ok(spans)
    }
}

/// `work(0)`, and beside it `work(1)` if `count` is 2.
fn both_of<T: Default + Send>(
    count: usize,
    work: impl Fn(usize) -> Result<T, Inconsistent> + Sync,
) -> Result<[T; 2], Inconsistent> {
    let outcomes = side_by_side(count, work).into_iter().collect::<Result<Vec<_>, _>>()?;
    let mut outcomes = outcomes.into_iter();
    Ok(std::array::from_fn(|_| outcomes.next().unwrap_or_default()))
}

/// One layer's lists under the new numbers, each without repeats and with its leaves last.
///
/// If `a` to `d` become 7, 90, 3 and 91, and leaves start at 90, then the list `a b a c d`
/// becomes `7 3 | 90 91`, and the span's `leaves` is at the bar.
fn copy_lists<G: Graph>(
    graph: &G,
    layer: usize,
    numberings: &[Numbering; 2],
) -> Result<Lists, Inconsistent> {
    let next = (layer + 1) % G::LAYERS;
    let (own, other) = (&numberings[layer], &numberings[next]);
    let mut spans = own.spans(graph, layer)?;
    let mut links = vec![REPEAT; spans[spans.len() - 1].start as usize];
    let mut listed = BitSet::new(other.originals.len());
    let (mut checksum, mut repeats) = (0_u64, false);
    let (mut nodes, mut block, mut ends) = (graph.nodes(layer), Vec::new(), Vec::new());
    for numbers in own.by_rank.chunks(256) {
        block.clear();
        ends.clear();
        for node in nodes.by_ref().take(numbers.len()) {
            block.extend(graph.links(layer, node)?);
            ends.push(block.len());
        }
        // In loops this plain, the processor overlaps the cache misses of many look-ups.
        for link in &mut block {
            *link = Node(other.ranks.get(*link).ok_or(Inconsistent)?);
            prefetch(&other.by_rank, link.index());
        }
        for link in &mut block {
            *link = other.by_rank[link.index()];
        }
        let mut start = 0;
        for (&number, &end) in numbers.iter().zip(&ends) {
            let list = &mut block[std::mem::replace(&mut start, end)..end];
            let room =
                spans[number.index()].start as usize..spans[number.index() + 1].start as usize;
            let room =
                links.get_mut(room).filter(|room| room.len() == list.len()).ok_or(Inconsistent)?;
            let (mut onward, mut leaves) = (0, 0);
            for index in 0..list.len() {
                let link = list[index];
                if list.len() > 1 && listed.insert(link) != Some(true) {
                    continue;
                }
                // Leaves gather at the front of the old list, which has been read already.
                let is_leaf = link.index() >= other.first_leaf;
                (room[onward], list[leaves]) = (link, link);
                (onward, leaves) = (onward + usize::from(!is_leaf), leaves + usize::from(is_leaf));
                checksum = checksum.wrapping_add(signed_hash([(layer, number), (next, link)]));
            }
            room[onward..onward + leaves].copy_from_slice(&list[..leaves]);
            repeats |= onward + leaves < list.len();
            if list.len() > 1 {
                for &link in &room[..onward + leaves] {
                    listed.remove(link);
                }
            }
            let span = &mut spans[number.index()];
            span.leaves = span.start + u32::try_from(onward).map_err(|_| Inconsistent)?;
        }
    }
    if repeats {
        close_gaps(&mut spans, &mut links);
    }
    Ok(Lists { spans, links, checksum })
}

/// What is left at the end of a list in place of each repeat.
const REPEAT: Node = Node(u32::MAX);

fn close_gaps(spans: &mut [Span], links: &mut Vec<Node>) {
    let (mut gaps, mut from) = (0, 0);
    for span in spans {
        for &link in &links[std::mem::replace(&mut from, span.start as usize)..span.start as usize]
        {
            gaps += u32::from(link == REPEAT);
        }
        *span = Span { start: span.start - gaps, leaves: span.leaves.saturating_sub(gaps) };
    }
    links.retain(|&link| link != REPEAT);
}

/// Changes sign when the two ends are swapped.
#[inline]
fn signed_hash(ends: [(usize, Node); 2]) -> u64 {
    let [a, b] = ends.map(|(layer, node)| u64::from(node.0) << 1 | layer as u64);
    let mix = |x: u64, y: u64| {
        let word = (x << 31 ^ y).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (word ^ word >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    mix(a, b).wrapping_sub(mix(b, a))
}

impl<G: Graph> Graph for Compact<G> {
    const LAYERS: usize = G::LAYERS;

    fn bound(&self, layer: usize) -> usize {
        self.numberings[layer].originals.len()
    }

    fn onward_count(&self, layer: usize) -> usize {
        self.numberings[layer].first_leaf
    }

    #[inline]
    fn incoming(&self) -> Option<&Self> {
        self.incoming.as_deref()
    }

    #[inline]
    fn links(&self, layer: usize, node: Node) -> Result<impl Iterator<Item = Node>, Inconsistent> {
        self.part(layer, node, |span, next| (span.start, next.start)).ok_or(Inconsistent)
    }

    #[inline]
    fn onward(&self, layer: usize, node: Node) -> Result<impl Iterator<Item = Node>, Inconsistent> {
        self.part(layer, node, |span, _| (span.start, span.leaves)).ok_or(Inconsistent)
    }

    #[inline]
    fn leaves(&self, layer: usize, node: Node) -> impl ExactSizeIterator<Item = Node> {
        self.part(layer, node, |span, next| (span.leaves, next.start)).unwrap_or_default()
    }

    #[inline]
    fn prefetch(&self, layer: usize, node: Node) {
        let layer = &self.lists[layer];
        if let Some(span) = layer.spans.get(node.index()) {
            prefetch(&layer.links, span.start as usize);
            prefetch(&layer.links, span.leaves.min(span.start + 16) as usize);
            prefetch(&layer.links, span.leaves.min(span.start + 32) as usize);
            prefetch(&layer.links, span.leaves.min(span.start + 48) as usize);
        }
    }

    #[inline]
    fn prefetch_early(&self, layer: usize, node: Node) {
        prefetch(&self.lists[layer].spans, node.index());
    }
}
