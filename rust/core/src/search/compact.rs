//! A copy of a graph that is laid out for searching.
//!
//! Nodes are renumbered densely, by falling number of links. The marks of a search then fit in
//! the processor's nearest caches, and the hubs that every search visits lie together.
//!
//! A leaf is a node with one link. No chain passes through it, so its place in a list breaks no
//! tie, and each list has its leaves moved to the end, where a search need not read them.

use std::marker::PhantomData;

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

#[derive(Debug, Default)]
struct Layer {
    spans: Vec<Span>,
    links: Vec<Node>,
    /// The first node that is a leaf, or has no link.
    first_leaf: usize,
    originals: Vec<Node>,
    numbering: Numbering,
}

/// From a node of the original graph to its new number.
#[derive(Debug, Default)]
struct Numbering {
    /// For each 32 numbers, which of them are nodes, and how many nodes come before.
    ranks: Vec<(u32, u32)>,
    by_rank: Vec<Node>,
}

impl Numbering {
    #[inline]
    fn rank(&self, node: Node) -> Option<Node> {
        let (&(members, before), bit) = (self.ranks.get(node.index() / 32)?, 1 << (node.0 % 32));
        (members & bit != 0).then(|| Node(before + (members & (bit - 1)).count_ones()))
    }

    #[inline]
    fn get(&self, node: Node) -> Option<Node> {
        self.by_rank.get(self.rank(node)?.index()).copied()
    }
}

/// The same graph as `G`, with the same canonical chains.
#[derive(Debug)]
pub(super) struct Compact<G> {
    layers: [Layer; 2],
    graph: PhantomData<fn() -> G>,
}

impl<G: Graph> Compact<G> {
    /// Reads the whole graph, dropping any link that a list repeats.
    ///
    /// # Errors
    /// If any link leads nowhere or is one-sided, so that a copy never hides damage.
    pub fn of(graph: &G) -> Result<Self, Inconsistent> {
        let mut layers = for_each_layer::<G, _>(|layer| Layer::numbered(graph, layer))?;
        let lists = for_each_layer::<G, _>(|layer| copy_lists(graph, layer, &layers))?;
        let mut balance = 0_u64;
        for (layer, lists) in layers.iter_mut().zip(lists) {
            (layer.spans, layer.links) = (lists.spans, lists.links);
            balance = balance.wrapping_add(lists.checksum);
        }
        if balance == 0 { Ok(Self { layers, graph: PhantomData }) } else { Err(Inconsistent) }
    }

    /// The new number of one of the original graph's people.
    pub fn person(&self, original: Node) -> Result<Node, Inconsistent> {
        self.layers[0].numbering.get(original).ok_or(Inconsistent)
    }

    pub fn original(&self, layer: usize, node: Node) -> Node {
        self.layers[layer].originals[node.index()]
    }

    #[inline]
    fn part(
        &self,
        layer: usize,
        node: Node,
        range: impl Fn(Span, Span) -> (u32, u32),
    ) -> Option<std::iter::Copied<std::slice::Iter<'_, Node>>> {
        let layer = &self.layers[layer];
        let &[span, next] = layer.spans.get(node.index()..)?.first_chunk()?;
        let (start, end) = range(span, next);
        Some(layer.links.get(start as usize..end as usize)?.iter().copied())
    }
}

impl Layer {
    /// Everything but the links, by a counting sort on the length of each list.
    fn numbered<G: Graph>(graph: &G, layer: usize) -> Result<Self, Inconsistent> {
        let count = graph.count(layer);
        let mut ranks = vec![(0_u32, 0); graph.bound(layer).div_ceil(32)];
        let (mut lengths, mut previous) = (Vec::with_capacity(count), None);
        for node in graph.nodes(layer) {
            if previous.replace(node) >= Some(node) {
                return Err(Inconsistent);
            }
            ranks.get_mut(node.index() / 32).ok_or(Inconsistent)?.0 |= 1 << (node.0 % 32);
            lengths.push(u32::try_from(graph.degree(layer, node)?).map_err(|_| Inconsistent)?);
        }
        ranks.iter_mut().fold(0, |before, (members, slot)| {
            *slot = before;
            before + members.count_ones()
        });
        let mut next = vec![0_u32; lengths.iter().max().map_or(0, |&most| most as usize) + 2];
        for &length in &lengths {
            next[length as usize] += 1;
        }
        next.iter_mut().rev().fold(0, |before, slot| before + std::mem::replace(slot, before));
        let first_leaf = next[1] as usize;
        let (mut originals, mut spans) = (vec![Node(0); count], vec![Span::default(); count + 1]);
        let mut by_rank = vec![Node(0); count];
        for ((node, length), slot) in graph.nodes(layer).zip(lengths).zip(&mut by_rank) {
            let number = Node(next[length as usize]);
            next[length as usize] += 1;
            (originals[number.index()], spans[number.index()].start) = (node, length);
            *slot = number;
        }
        let mut end = 0_u32;
        for span in &mut spans {
            let length = std::mem::replace(&mut span.start, end);
            end = end.checked_add(length).ok_or(Inconsistent)?;
        }
        let numbering = Numbering { ranks, by_rank };
        Ok(Self { spans, links: Vec::new(), first_leaf, originals, numbering })
    }
}

/// Does the work for the second layer, if there is one, on another thread.
fn for_each_layer<G: Graph, T: Default + Send>(
    work: impl Fn(usize) -> Result<T, Inconsistent> + Sync,
) -> Result<[T; 2], Inconsistent> {
    let outcomes = side_by_side(G::LAYERS, work).into_iter().collect::<Result<Vec<_>, _>>()?;
    let mut outcomes = outcomes.into_iter();
    Ok(std::array::from_fn(|_| outcomes.next().unwrap_or_default()))
}

#[derive(Default)]
struct Lists {
    spans: Vec<Span>,
    links: Vec<Node>,
    /// It cancels only against the same links, read from their other ends.
    checksum: u64,
}

fn copy_lists<G: Graph>(
    graph: &G,
    layer: usize,
    layers: &[Layer; 2],
) -> Result<Lists, Inconsistent> {
    let next = (layer + 1) % G::LAYERS;
    let (own, other) = (&layers[layer], &layers[next]);
    let mut spans = own.spans.clone();
    let mut links = vec![REPEAT; spans[spans.len() - 1].start as usize];
    let mut listed = BitSet::new(other.originals.len());
    let (mut checksum, mut repeats) = (0_u64, false);
    let (mut nodes, mut block, mut ends) = (graph.nodes(layer), Vec::new(), Vec::new());
    for numbers in own.numbering.by_rank.chunks(256) {
        block.clear();
        ends.clear();
        for node in nodes.by_ref().take(numbers.len()) {
            block.extend(graph.links(layer, node)?);
            ends.push(block.len());
        }
        // In loops this plain, the processor overlaps the cache misses of many look-ups.
        for link in &mut block {
            *link = other.numbering.rank(*link).ok_or(Inconsistent)?;
            prefetch(&other.numbering.by_rank, link.index());
        }
        for link in &mut block {
            *link = other.numbering.by_rank[link.index()];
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
        self.layers[layer].originals.len()
    }

    fn onward_count(&self, layer: usize) -> usize {
        self.layers[layer].first_leaf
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
        let layer = &self.layers[layer];
        if let Some(span) = layer.spans.get(node.index()) {
            prefetch(&layer.links, span.start as usize);
            prefetch(&layer.links, span.leaves.min(span.start + 16) as usize);
            prefetch(&layer.links, span.leaves.min(span.start + 32) as usize);
            prefetch(&layer.links, span.leaves.min(span.start + 48) as usize);
        }
    }

    #[inline]
    fn prefetch_early(&self, layer: usize, node: Node) {
        prefetch(&self.layers[layer].spans, node.index());
    }
}
