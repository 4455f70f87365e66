//! Every shortest chain between two people at once, as the graph that they form together.

use foldhash::{HashMap, HashSet};

use super::side::Side;
use super::{Graph, Inconsistent, Node, Scratch};

/// A node that lies on a shortest chain.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Waypoint {
    /// The node, in the layer of its level.
    pub node: Node,
    /// Its links to the next level, as places in that level, in stored order.
    pub next: Vec<usize>,
}

/// The waypoints at each distance from the source; no level at all if there is no chain.
///
/// Taking `next` in order, depth first, lists the chains in canonical order. There may be
/// exponentially many, but this is never larger than the graph.
///
/// # Errors
/// As for [`shortest_chain`](super::shortest_chain).
pub fn all_shortest_chains<G: Graph>(
    graph: &G,
    scratch: &mut Scratch,
    source: Node,
    target: Node,
    max_degrees: Option<usize>,
) -> Result<Vec<Vec<Waypoint>>, Inconsistent> {
    if source == target {
        return Ok(vec![vec![Waypoint { node: source, next: Vec::new() }]]);
    }
    if scratch.meet(graph, source, target, max_degrees, false)?.is_none() {
        return Ok(Vec::new());
    }
    let Scratch { source: near, target: far } = scratch;
    let far_edge = linked_from(graph, near.layer(), near.frontier(), far)?;
    let near_edge = linked_from(graph.reversed(), far.layer(), &far_edge, near)?;
    let mut levels = back_to_root(graph.reversed(), near, near_edge)?;
    levels.reverse();
    levels.extend(back_to_root(graph, far, far_edge)?);

    let mut waypoints = Vec::with_capacity(levels.len());
    for (depth, level) in levels.iter().enumerate() {
        let following = levels.get(depth + 1).map_or(&[][..], Vec::as_slice);
        let places: HashMap<Node, usize> = following.iter().copied().zip(0..).collect();
        let mut last_listed_by = vec![None; following.len()];
        let waypoint = |&node: &Node| {
            let links = graph.links(depth % G::LAYERS, node)?.filter_map(|link| places.get(&link));
            let once = |&place: &usize| last_listed_by[place].replace(node) != Some(node);
            let next: Vec<_> = links.copied().filter(once).collect();
            let dead_end = next.is_empty() && node != target;
            if dead_end { Err(Inconsistent) } else { Ok(Waypoint { node, next }) }
        };
        waypoints.push(level.iter().map(waypoint).collect::<Result<Vec<_>, _>>()?);
    }
    if waypoints.iter().any(Vec::is_empty) { Err(Inconsistent) } else { Ok(waypoints) }
}

/// The nodes of a side's frontier that any of `nodes` link to.
fn linked_from<G: Graph>(
    graph: &G,
    layer: usize,
    nodes: &[Node],
    side: &Side,
) -> Result<Vec<Node>, Inconsistent> {
    let (marks, mut seen, mut found) = (side.marks(side.layer()), HashSet::default(), Vec::new());
    for &node in nodes {
        let links = graph.links(layer, node)?;
        found.extend(links.filter(|&link| marks.contains(link) && seen.insert(link)));
    }
    Ok(found)
}

/// Part of a side's frontier, and then what leads to it at each level down to the root.
///
/// The links of `graph` must point the other way from those that the side followed.
fn back_to_root<G: Graph>(
    graph: &G,
    side: &mut Side,
    edge: Vec<Node>,
) -> Result<Vec<Vec<Node>>, Inconsistent> {
    let mut levels = vec![edge];
    while side.depth() > 0 {
        let layer = side.layer();
        side.pop_level();
        levels.push(linked_from(graph, layer, &levels[levels.len() - 1], side)?);
    }
    Ok(levels)
}
