//! How far everyone is from one person, by a direction-optimising search.
//!
//! While the frontier is small, it marks its neighbours (top down). Once it is large, each
//! unmarked node looks for one marked neighbour and stops there (bottom up), which reads far
//! fewer links, and reads them in order.

use super::ranks::Ranks;
use super::side::read_ahead;
use super::{Graph, Inconsistent, Node};
use crate::bitset::BitSet;

/// Bottom up pays once the frontier is more than this share of the nodes that it could reach.
const SWITCH_AT_ONE_IN: usize = 12;

/// The outcome of [`distances`].
#[derive(Debug, Default, Clone, PartialEq, Eq)]
pub struct Distances {
    /// How many people there are at each number of degrees, from 0.
    pub counts: Vec<usize>,
    /// The people at the number of degrees that was asked for, in no order.
    pub people: Vec<Node>,
}

/// What [`degrees_from`] gives for someone with no chain from the source.
pub const UNREACHED: i32 = -1;

/// The people at one number of degrees.
struct Level<'a, G> {
    graph: &'a G,
    degrees: usize,
    source: Node,
    /// Those who are not kept apart as leaves.
    found: &'a [Node],
    /// The nodes one link nearer the source, whose leaves are of this level too.
    parents: &'a [Node],
}

impl<G: Graph> Level<'_, G> {
    fn leaves(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = Node>> {
        self.parents.iter().map(|&parent| self.graph.leaves(G::LAYERS - 1, parent))
    }

    fn count(&self) -> usize {
        let count = self.found.len() + self.leaves().map(|leaves| leaves.len()).sum::<usize>();
        // A source that is a leaf is among its one neighbour's leaves, two links away.
        let has_source = self.degrees * G::LAYERS == 2
            && self.leaves().flatten().any(|leaf| leaf == self.source);
        count - usize::from(has_source)
    }

    fn people(&self) -> impl Iterator<Item = Node> {
        let leaves = self.leaves().flatten().filter(|&leaf| leaf != self.source);
        self.found.iter().copied().chain(leaves)
    }
}

/// Counts the people at each distance from `source`, and lists those at `list_at` degrees.
///
/// # Errors
/// If the search meets a link that leads nowhere.
pub fn distances<G: Graph>(
    graph: &G,
    source: Node,
    list_at: Option<usize>,
) -> Result<Distances, Inconsistent> {
    let mut result = Distances::default();
    for_each_level(graph, source, |level| {
        if list_at == Some(level.degrees) {
            result.people.extend(level.people());
        }
        let count = level.count();
        if count > 0 {
            result.counts.push(count);
        }
        Ok(())
    })?;
    Ok(result)
}

/// Each person's degrees from `source`, or [`UNREACHED`], in stored order.
///
/// # Errors
/// If the search meets a link that leads nowhere.
pub fn degrees_from<G: Graph>(graph: &G, source: Node) -> Result<Vec<i32>, Inconsistent> {
    let has_gaps = graph.count(0) < graph.bound(0);
    let ranks = if has_gaps { Some(Ranks::of(graph, 0)?) } else { None };
    let mut table = vec![UNREACHED; graph.count(0)];
    for_each_level(graph, source, |level| {
        let degrees = i32::try_from(level.degrees).map_err(|_| Inconsistent)?;
        level.people().try_for_each(|person| {
            let place = match &ranks {
                Some(ranks) => ranks.get(person).ok_or(Inconsistent)?,
                None => person.0,
            };
            *table.get_mut(place as usize).ok_or(Inconsistent)? = degrees;
            Ok(())
        })
    })?;
    Ok(table)
}

/// Visits the levels in order. The last may have no one in it.
fn for_each_level<G: Graph>(
    graph: &G,
    source: Node,
    mut visit: impl FnMut(&Level<'_, G>) -> Result<(), Inconsistent>,
) -> Result<(), Inconsistent> {
    let mut marks: Vec<_> = (0..G::LAYERS).map(|layer| BitSet::new(graph.bound(layer))).collect();
    let mut unmarked: Vec<_> = (0..G::LAYERS).map(|layer| graph.onward_count(layer)).collect();
    marks[0].insert(source).ok_or(Inconsistent)?;
    let (mut frontier, mut found) = (vec![source], Vec::new());
    visit(&Level { graph, degrees: 0, source, found: &frontier, parents: &[] })?;
    for depth in 0.. {
        let (layer, next) = (depth % G::LAYERS, (depth + 1) % G::LAYERS);
        found.clear();
        // A sweep costs a look at every mark, which a long thin graph must not pay at each level.
        let sweep = unmarked[next] + graph.onward_count(next) / 8;
        if frontier.len() * SWITCH_AT_ONE_IN > sweep && depth > 0 {
            bottom_up(graph.reversed(), next, &marks[next], &marks[layer], &mut found)?;
            for &node in &found {
                marks[next].insert(node).ok_or(Inconsistent)?;
            }
        } else {
            for index in 0..frontier.len() {
                read_ahead(graph, layer, &frontier, index);
                for link in graph.onward(layer, frontier[index])? {
                    if marks[next].insert(link).ok_or(Inconsistent)? {
                        found.push(link);
                    }
                }
            }
        }
        unmarked[next] = unmarked[next].saturating_sub(found.len());
        if next == 0 {
            let degrees = (depth + 1) / G::LAYERS;
            visit(&Level { graph, degrees, source, found: &found, parents: &frontier })?;
        }
        if found.is_empty() {
            break;
        }
        std::mem::swap(&mut frontier, &mut found);
    }
    Ok(())
}

/// A marked node that links to an unmarked one is in the frontier, so no set of that is needed.
fn bottom_up<G: Graph>(
    graph: &G,
    layer: usize,
    own: &BitSet,
    other: &BitSet,
    found: &mut Vec<Node>,
) -> Result<(), Inconsistent> {
    // Gathering the unmarked nodes first takes an unpredictable branch out of the main loop.
    let (mut block, count) = ([Node(0); 1024], graph.onward_count(layer));
    for start in (0..count).step_by(block.len()) {
        let mut len = 0;
        for index in start..count.min(start + block.len()) {
            block[len] = graph.node(layer, index);
            len += usize::from(!own.contains(block[len]));
        }
        for &node in &block[..len] {
            if graph.onward(layer, node)?.any(|link| other.contains(link)) {
                found.push(node);
            }
        }
    }
    Ok(())
}
