//! How far everyone is from one person, by a direction-optimising search.
//!
//! While the frontier is small, it marks its neighbours (top down). Once it is large, each
//! unmarked node looks for one marked neighbour and stops there (bottom up), which reads far
//! fewer links, and reads them in order.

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

/// Counts the people at each distance from `source`, and lists those at `list_at` degrees.
///
/// # Errors
/// If the search meets a link that leads nowhere.
pub fn distances<G: Graph>(
    graph: &G,
    source: Node,
    list_at: Option<usize>,
) -> Result<Distances, Inconsistent> {
    let mut marks: Vec<_> = (0..G::LAYERS).map(|layer| BitSet::new(graph.bound(layer))).collect();
    let mut unmarked: Vec<_> = (0..G::LAYERS).map(|layer| graph.onward_count(layer)).collect();
    marks[0].insert(source).ok_or(Inconsistent)?;
    let mut result = Distances { counts: vec![1], people: Vec::new() };
    result.people.extend((list_at == Some(0)).then_some(source));
    let (mut frontier, mut found) = (vec![source], Vec::new());
    for depth in 0.. {
        let (layer, next) = (depth % G::LAYERS, (depth + 1) % G::LAYERS);
        found.clear();
        // A sweep costs a look at every mark, which a long thin graph must not pay at each level.
        let sweep = unmarked[next] + graph.onward_count(next) / 8;
        if frontier.len() * SWITCH_AT_ONE_IN > sweep && depth > 0 {
            bottom_up(graph, next, &marks[next], &marks[layer], &mut found)?;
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
            let leaves = || frontier.iter().map(|&node| graph.leaves(layer, node));
            let mut count = found.len() + leaves().map(|leaves| leaves.len()).sum::<usize>();
            // A source that is a leaf is among its one neighbour's leaves.
            if depth == 1 && leaves().flatten().any(|leaf| leaf == source) {
                count -= 1;
            }
            if list_at == Some(result.counts.len()) {
                result.people.extend(&found);
                result.people.extend(leaves().flatten().filter(|&leaf| leaf != source));
            }
            result.counts.extend((count > 0).then_some(count));
        }
        if found.is_empty() {
            break;
        }
        std::mem::swap(&mut frontier, &mut found);
    }
    Ok(result)
}

/// An unmarked node's marked neighbours can only be in the frontier, so no set of that is needed.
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
