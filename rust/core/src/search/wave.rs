//! Many breadth-first searches at once: one bit of each node's word for each source.

use super::compact::Compact;
use super::reading::AHEAD;
use super::{Graph, Inconsistent, Node};
use crate::bitset::BitSet;
use crate::prefetch::prefetch;

/// How many sources travel together.
pub(super) const WIDTH: usize = 64 * WORDS;
const WORDS: usize = 4;

/// A set of the sources.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Bits([u64; WORDS]);

impl Bits {
    #[inline]
    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| combine(self.0[word], other.0[word])))
    }

    #[inline]
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn len(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }
}

/// A counter for each source, sliced by binary digit so that one addition serves them all.
struct Counters([Bits; 33]);

impl Counters {
    fn add(&mut self, sources: Bits, mut amount: usize) {
        while amount != 0 {
            let mut carry = sources;
            for digit in &mut self.0[amount.trailing_zeros() as usize..] {
                (*digit, carry) = (digit.zip(carry, |a, b| a ^ b), digit.zip(carry, |a, b| a & b));
                if carry.is_empty() {
                    break;
                }
            }
            amount &= amount - 1;
        }
    }

    /// Adds each count, times `degrees`, to its source's sum, and starts again from zero.
    fn drain_into(&mut self, sums: &mut [u64], degrees: u64) {
        for (power, digit) in self.0.iter_mut().enumerate() {
            for (word, mut bits) in std::mem::take(digit).0.into_iter().enumerate() {
                while bits != 0 {
                    sums[64 * word + bits.trailing_zeros() as usize] += degrees << power;
                    bits &= bits - 1;
                }
            }
        }
    }
}

/// Both sets share a cache line.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct State {
    seen: Bits,
    arriving: Bits,
}

/// One thread's working memory.
#[derive(Default)]
pub(super) struct Wave {
    states: [Vec<State>; 2],
    spare: BitSet,
}

impl Wave {
    /// Calls `reached(links, node, sources)` as sources first get to a node, leaves excepted.
    pub fn spread<G: Graph>(
        &mut self,
        graph: &Compact<G>,
        sources: &[Node],
        go_on: &(dyn Fn() -> bool + Sync),
        mut reached: impl FnMut(usize, Node, Bits),
    ) -> Result<(), Inconsistent> {
        for (layer, states) in self.states.iter_mut().enumerate().take(G::LAYERS) {
            states.clear();
            states.resize(graph.onward_count(layer), State::default());
            self.spare.make_room(states.len());
        }
        let mut frontier = Vec::new();
        for (place, &source) in sources.iter().enumerate() {
            let mut bits = Bits::default();
            bits.0[place / 64] = 1 << (place % 64);
            frontier.push((source, bits));
            if let Some(state) = self.states[0].get_mut(source.index()) {
                state.seen = bits;
            }
        }
        let (mut depth, mut touched, mut links) = (0, Vec::new(), Vec::new());
        while !frontier.is_empty() && go_on() {
            let states = &mut self.states[(depth + 1) % G::LAYERS];
            for part in frontier.chunks(256) {
                // One flat list lets the prefetch run ahead across the ends of short lists.
                links.clear();
                for (place, &(node, bits)) in (0_u32..).zip(part) {
                    reached(depth, node, bits);
                    links.extend(graph.onward(depth % G::LAYERS, node)?.map(|link| (link, place)));
                }
                for (index, &(link, place)) in links.iter().enumerate() {
                    if let Some((later, _)) = links.get(index + 2 * AHEAD) {
                        prefetch(states, later.index());
                    }
                    let state = &mut states[link.index()];
                    let new = part[place as usize].1.zip(state.seen, |new, seen| new & !seen);
                    if state.arriving.is_empty() && !new.is_empty() {
                        touched.push(link);
                    }
                    state.arriving = state.arriving.zip(new, |a, b| a | b);
                }
            }
            if !self.spare.sort(&mut touched) {
                touched.sort_unstable();
            }
            frontier.clear();
            frontier.extend(touched.drain(..).map(|node| {
                let state = &mut states[node.index()];
                state.seen = state.seen.zip(state.arriving, |a, b| a | b);
                (node, std::mem::take(&mut state.arriving))
            }));
            depth += 1;
        }
        Ok(())
    }

    /// For each source, the exact sum of its distances in degrees to everyone whom it reaches.
    pub fn sums<G: Graph>(
        &mut self,
        graph: &Compact<G>,
        sources: &[Node],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<u64>, Inconsistent> {
        let mut sums = vec![0; sources.len()];
        let (mut counters, mut degrees) = (Counters([Bits::default(); 33]), 0);
        let mut count = |links: usize, bits, people| {
            let now = (links / G::LAYERS) as u64;
            if now != degrees {
                counters.drain_into(&mut sums, std::mem::replace(&mut degrees, now));
            }
            counters.add(bits, people);
        };
        // Leaves are one link further on, so they wait until their neighbours' level is counted.
        let mut leaves = Vec::new();
        let mut level = 0;
        self.spread(graph, sources, go_on, |links, node, bits| {
            if std::mem::replace(&mut level, links) != links {
                leaves.drain(..).for_each(|(bits, people)| count(links, bits, people));
            }
            if links % G::LAYERS == 0 {
                count(links, bits, 1);
            }
            match graph.leaves(links % G::LAYERS, node).count() {
                people @ 1.. if (links + 1) % G::LAYERS == 0 => leaves.push((bits, people)),
                _ => {}
            }
        })?;
        leaves.drain(..).for_each(|(bits, people)| count(level + 1, bits, people));
        counters.drain_into(&mut sums, degrees);
        for (sum, &source) in sums.iter_mut().zip(sources) {
            // A source that is a leaf has counted itself, two links away.
            if source.index() >= graph.onward_count(0) && graph.onward(0, source)?.next().is_some()
            {
                *sum = sum.saturating_sub((2 / G::LAYERS) as u64);
            }
        }
        Ok(sums)
    }
}
