//! The signatures of one layer's names, and the search through them.

use std::sync::Mutex;

use super::fold::{fold, signature};
use super::likeness::{Query, Room};
use super::{Likeness, Named};
use crate::search::Node;
use crate::text::spellings;
use crate::threads::{cores, side_by_side};
use crate::{Result, memory};

/// How many candidates of each kind are compared letter by letter, beyond those asked for.
const CANDIDATES: usize = 250;
/// Nothing longer is a name, and comparing takes time by the square of the length.
const MAX_QUERY_BYTES: usize = 1000;
/// What doubling a person's credits is worth, in hundredths of a typo.
const FAME: u32 = 12;
/// What one differing bit of a signature costs, in steps of obscurity.
const BIT: u32 = 64;
const BLOCK: usize = 32;

/// A name that answers a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Match {
    /// Whose it is.
    pub node: Node,
    /// How it answers.
    pub likeness: Likeness,
    /// The length of the node's list, which stands for its fame.
    pub links: usize,
}

/// Nine bytes a name, in stored order.
#[derive(Debug)]
pub struct Index {
    layer: usize,
    signatures: Vec<u64>,
    /// From 0 for the most links, in steps of a quarter of a doubling.
    obscurity: Vec<u8>,
}

fn quarter_doublings(links: usize) -> u8 {
    let links = links.clamp(1, 65_535) as u64;
    u8::try_from(links.pow(4).ilog2()).unwrap_or(63)
}

impl Index {
    /// Reads every name of a layer.
    ///
    /// # Errors
    /// If one is damaged.
    pub fn new<G: Named>(graph: &G, layer: usize) -> Result<Self> {
        let count = graph.count(layer);
        memory::require(count * (size_of::<u64>() + size_of::<u8>()))?;
        let threads = cores(count.div_ceil(100_000).clamp(1, 8));
        let (mut signatures, mut obscurity) = (vec![0; count], vec![0; count]);
        let share = count.div_ceil(threads).max(1);
        let parts = Mutex::new(
            (0..).step_by(share).zip(signatures.chunks_mut(share).zip(obscurity.chunks_mut(share))),
        );
        let fill = |_| {
            let part = parts.lock().ok().and_then(|mut parts| parts.next());
            let Some((start, (signatures, obscurity))) = part else { return Ok(()) };
            for (index, slots) in (start..).zip(signatures.iter_mut().zip(obscurity)) {
                let node = graph.node(layer, index);
                *slots.0 = signature(graph.label(layer, node)?, true);
                *slots.1 = 63 - quarter_doublings(graph.connections(layer, node));
            }
            Ok(())
        };
        side_by_side(threads, fill).into_iter().collect::<Result<()>>()?;
        Ok(Self { layer, signatures, obscurity })
    }

    /// The best matches, best first. An exact name is first, and then any that is the same.
    ///
    /// # Errors
    /// If a name is damaged.
    pub fn find<G: Named>(&self, graph: &G, text: &str, limit: usize) -> Result<Vec<Match>> {
        let mut words = String::new();
        if text.len() <= MAX_QUERY_BYTES {
            fold(text.as_bytes(), &mut words);
        }
        let mut exact = None;
        for bytes in spellings(text).filter(|_| self.layer == 0) {
            exact = exact.or(graph.person(&bytes)?);
        }
        let links = |node| graph.connections(self.layer, node);
        let found = |node, likeness| Match { node, likeness, links: links(node) };
        let mut ranked: Vec<_> =
            exact.map(|node| ((0, 0), found(node, Likeness::Same))).into_iter().collect();
        if !words.is_empty() {
            let query = Query::new(words.clone());
            let mut room = Room::default();
            let candidates = self.candidates(&query, limit.saturating_add(CANDIDATES));
            let nodes: Vec<_> =
                candidates.iter().map(|&index| graph.node(self.layer, index)).collect();
            for &node in &nodes {
                graph.prefetch(self.layer, node);
            }
            for (index, node) in
                candidates.into_iter().zip(nodes).filter(|pair| Some(pair.1) != exact)
            {
                let label = graph.label(self.layer, node)?;
                fold(label, &mut words);
                if let Some((likeness, cost)) = query.judge(&words, &mut room) {
                    let cost = cost + u32::from(self.obscurity[index]) * FAME / 4;
                    // "al (ii)" names one namesake, though folding drops the numeral.
                    let class = match likeness {
                        Likeness::Same if same_ending(label, text) => 1,
                        Likeness::Same => 2,
                        _ => 3,
                    };
                    ranked.push(((class, cost), found(node, likeness)));
                }
            }
        }
        ranked.sort_by_key(|&(rank, found)| (rank, usize::MAX - found.links, found.node));
        Ok(ranked.into_iter().take(limit).map(|(_, found)| found).collect())
    }

    /// The names with the most similar signatures, and the best known that the query may begin.
    fn candidates(&self, query: &Query, count: usize) -> Vec<usize> {
        let [mut similar, mut begun, mut joined] = [count; 3].map(Best::new);
        // Two words that are run together make one pair of letters that the name lacks.
        let slack = u64::from(query.may_be_run_together());
        let lacking = |signature: u64| query.beginnings & !signature;
        let begins = |signature| lacking(signature) & lacking(signature).wrapping_sub(slack) == 0;
        let blocks = self.signatures.chunks(BLOCK).zip(self.obscurity.chunks(BLOCK));
        for (start, (signatures, obscurity)) in (0..).step_by(BLOCK).zip(blocks) {
            // Both tests are of a whole block with no branch, and most blocks fail both.
            let (nearest, beginners) =
                signatures.iter().fold((u32::MAX, 0), |so_far, &signature| {
                    (
                        so_far.0.min((signature ^ query.signatures[0]).count_ones()),
                        so_far.1 + u32::from(begins(signature)),
                    )
                });
            let places = || (start..).zip(signatures.iter().zip(obscurity));
            let differing = |signature: u64, wanted: &u64| (signature ^ wanted).count_ones();
            let nicknamed = query.signatures[1..].iter().filter_map(|wanted| {
                signatures.iter().map(|&signature| differing(signature, wanted)).min()
            });
            if nicknamed.fold(nearest, u32::min) * BIT < similar.bar {
                for (place, (&signature, &obscurity)) in places() {
                    let bits = query.signatures.iter().map(|wanted| differing(signature, wanted));
                    similar.offer(bits.fold(64, u32::min) * BIT + u32::from(obscurity), place);
                }
            }
            if beginners > 0 {
                for (place, (&signature, &obscurity)) in
                    places().filter(|(_, (bits, _))| begins(**bits))
                {
                    let best = if lacking(signature) == 0 { &mut begun } else { &mut joined };
                    best.offer(obscurity.into(), place);
                }
            }
        }
        let mut indexes: Vec<_> =
            [similar, begun, joined].into_iter().flat_map(Best::finish).collect();
        indexes.sort_unstable();
        indexes.dedup();
        indexes
    }
}

fn same_ending(label: &[u8], text: &str) -> bool {
    let ending = text.rfind('(').map(|open| text[open..].trim_end().as_bytes());
    ending.is_some_and(|ending| {
        label.len() >= ending.len()
            && label[label.len() - ending.len()..].eq_ignore_ascii_case(ending)
    })
}

/// The places with the least costs. Nearly every offer is turned down by one comparison.
struct Best {
    count: usize,
    bar: u32,
    offers: Vec<(u32, usize)>,
}

impl Best {
    fn new(count: usize) -> Self {
        Self { count, bar: u32::MAX, offers: Vec::new() }
    }

    #[inline]
    fn offer(&mut self, cost: u32, place: usize) {
        if cost < self.bar {
            self.offers.push((cost, place));
            if self.offers.len() / 2 >= self.count {
                self.trim();
            }
        }
    }

    #[cold]
    fn trim(&mut self) {
        if self.offers.len() > self.count {
            self.bar = self.offers.select_nth_unstable(self.count).1.0;
            self.offers.truncate(self.count);
        }
    }

    fn finish(mut self) -> impl Iterator<Item = usize> {
        self.trim();
        self.offers.into_iter().map(|(_, place)| place)
    }
}
