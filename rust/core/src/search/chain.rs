//! The shortest chain between two people, searched for from both ends.

use super::graph::at_most;
use super::side::{AHEAD, Meeting, NODE_COST, Side, read_ahead};
use super::{Graph, Inconsistent, Node};

/// Working memory for a search. Reusing it makes a search cost only what it touches.
#[derive(Debug, Default)]
pub struct Scratch {
    pub(super) source: Side,
    pub(super) target: Side,
}

/// A level with fewer links than this is not worth a probe.
const PROBE_FROM: usize = 32;

/// How the two sides found each other.
pub(super) enum MetBy {
    Source(Meeting),
    Target(Meeting),
    /// The frontiers are two links apart, and the canonical chain runs through this node between.
    Probe(Meeting),
}

/// The nodes of the canonical shortest chain from `source` to `target`, both included, or
/// `None` if there is none within `max_degrees`.
///
/// The canonical chain is the one that a textbook queue search from the source finds: of all
/// shortest chains, the one whose sequence of list positions is lexicographically least.
///
/// ```text
///      0 .- a --- c -. 1        s lists [a, b], so the answer is s a c t, although
///   s --+             +-- t     t lists [d, c] and a search from t would find t d b s.
///      1 `- b --- d -' 0
/// ```
///
/// Invariant: the source's side is in textbook order, and within a level that is the order of
/// the nodes' least position sequences. So the canonical chain passes through the first node of
/// the source's frontier that lies on any shortest chain. Up to that node it follows first
/// discovery. From there it takes, at each step, the first link that is nearer the target.
///
/// Where links have a direction, the target's side walks them backwards. Nothing else changes.
///
/// # Errors
/// If the search meets a link that leads nowhere, or the chain has one that is one-sided.
pub fn shortest_chain<G: Graph>(
    graph: &G,
    scratch: &mut Scratch,
    source: Node,
    target: Node,
    max_degrees: Option<usize>,
) -> Result<Option<Vec<Node>>, Inconsistent> {
    if source == target {
        return Ok(Some(vec![source]));
    }
    let mut chain = match scratch.meet(graph, source, target, max_degrees, true)? {
        None => return Ok(None),
        Some(MetBy::Source(meeting)) => scratch.source.trail(meeting.place),
        Some(MetBy::Target(meeting)) => {
            scratch.source.trail(scratch.first_on_a_chain(graph, meeting)?)
        }
        Some(MetBy::Probe(meeting)) => {
            [scratch.source.trail(meeting.place), vec![meeting.node]].concat()
        }
    };
    let mut node = chain[chain.len() - 1];
    loop {
        // A marked neighbour could lie further from the target, not nearer, had the levels
        // behind us not been dropped.
        let nearer = scratch.target.marks(chain.len() % G::LAYERS);
        let mut links = graph.links((chain.len() - 1) % G::LAYERS, node)?;
        node = links.find(|&link| nearer.contains(link)).ok_or(Inconsistent)?;
        chain.push(node);
        if scratch.target.depth() == 0 {
            break;
        }
        scratch.target.pop_level();
    }
    for (depth, pair) in chain.windows(2).enumerate() {
        if !graph.reversed().links((depth + 1) % G::LAYERS, pair[1])?.any(|link| link == pair[0]) {
            return Err(Inconsistent);
        }
    }
    Ok(Some(chain))
}

impl Scratch {
    /// Grows the cheaper side until the two frontiers are one link apart, and leaves them so.
    /// With `may_probe`, it may stop when they are two apart.
    pub(super) fn meet<G: Graph>(
        &mut self,
        graph: &G,
        source: Node,
        target: Node,
        max_degrees: Option<usize>,
        may_probe: bool,
    ) -> Result<Option<MetBy>, Inconsistent> {
        self.source.start(graph, source)?;
        self.target.start(graph, target)?;
        let mut costs = [self.source.cost(graph)?, self.target.cost(graph.reversed())?];
        for links in 1..=max_degrees.map_or(usize::MAX, |degrees| degrees.saturating_mul(G::LAYERS))
        {
            let cost = costs[0].min(costs[1]);
            if may_probe
                && !links.is_multiple_of(G::LAYERS)
                && cost >= PROBE_FROM
                && self.target.depth() > 0
                && let Some(meeting) = self.probe(graph, cost)?
            {
                return Ok(Some(MetBy::Probe(meeting)));
            }
            let by_source = costs[0] <= costs[1];
            let (side, other, lists) = if by_source {
                (&mut self.source, &self.target, graph)
            } else {
                (&mut self.target, &self.source, graph.reversed())
            };
            // A chain between two people is a whole number of rounds.
            let goal = links.is_multiple_of(G::LAYERS).then(|| other.marks(other.layer()));
            if let Some(meeting) = side.grow(lists, goal)? {
                side.pop_level();
                return Ok(Some(if by_source {
                    MetBy::Source(meeting)
                } else {
                    MetBy::Target(meeting)
                }));
            }
            if side.frontier().is_empty() {
                break;
            }
            costs[usize::from(!by_source)] = side.cost(lists)?;
        }
        Ok(None)
    }

    /// Looks two links ahead from the source's frontier, in order, for about `budget` links.
    ///
    /// With films, a chain has an even number of links, so frontiers that have not met are at
    /// least two apart. Growing the level between them would be most of the search, and there are
    /// usually so many ways across that one of the first few nodes has one.
    fn probe<G: Graph>(
        &self,
        graph: &G,
        mut budget: usize,
    ) -> Result<Option<Meeting>, Inconsistent> {
        let (ours, layer) = (&self.source, self.source.layer());
        let between = (layer + 1) % G::LAYERS;
        let (behind, goal) = (ours.marks(between), self.target.marks(layer));
        let (mut nodes, mut places) = (Vec::with_capacity(256), Vec::with_capacity(256));
        let mut frontier = ours.places().zip(ours.frontier());
        for index in 0.. {
            // Gathering only a little ahead keeps the prefetch fed, and wastes little.
            while nodes.len() <= index + 2 * AHEAD
                && let Some((place, &from)) = frontier.next()
            {
                nodes.extend(graph.onward(layer, from)?.filter(|&node| !behind.contains(node)));
                places.push((nodes.len(), place));
                budget = budget.saturating_sub(1);
            }
            let Some(&node) = nodes.get(index).filter(|_| budget > 0) else { break };
            read_ahead(graph, between, &nodes, index);
            let mut links = graph.onward(between, node)?;
            budget = budget.saturating_sub(NODE_COST + at_most(&links));
            if links.any(|link| goal.contains(link)) {
                let (_, place) = places[places.partition_point(|&(end, _)| end <= index)];
                return Ok(Some(Meeting { place, node }));
            }
        }
        Ok(None)
    }

    /// The place of the first node in the source's frontier with a link to the target's.
    ///
    /// The target's side met one such node, but perhaps not the first. Scanning the source's
    /// frontier in order settles it at once if there are many; finishing the target's level is
    /// cheaper if there are few. So the two race, link for link.
    fn first_on_a_chain<G: Graph>(
        &self,
        graph: &G,
        meeting: Meeting,
    ) -> Result<usize, Inconsistent> {
        let (ours, theirs) = (&self.source, &self.target);
        let unseen = &theirs.frontier()[meeting.place - theirs.places().start..];
        let (our_marks, their_marks) = (ours.marks(ours.layer()), theirs.marks(theirs.layer()));
        let mut met = vec![meeting.node];
        let (mut scanned, mut finished) = (0, 0);
        let (mut our_work, mut their_work) = (0, 0);
        while finished < unseen.len() {
            if our_work <= their_work {
                let mut links = links_at(graph, ours.layer(), ours.frontier(), scanned)?;
                our_work += 1 + at_most(&links);
                if links.any(|link| their_marks.contains(link)) {
                    return Ok(ours.places().start + scanned);
                }
                scanned += 1;
            } else {
                let links = links_at(graph.reversed(), theirs.layer(), unseen, finished)?;
                their_work += 1 + at_most(&links);
                met.extend(links.filter(|&link| our_marks.contains(link)));
                finished += 1;
            }
        }
        met.sort_unstable();
        let first = ours.frontier().iter().position(|node| met.binary_search(node).is_ok());
        Ok(ours.places().start + first.ok_or(Inconsistent)?)
    }
}

/// The links of `nodes[index]`, with later nodes' prefetched.
fn links_at<G: Graph>(
    graph: &G,
    layer: usize,
    nodes: &[Node],
    index: usize,
) -> Result<impl Iterator<Item = Node>, Inconsistent> {
    read_ahead(graph, layer, nodes, index);
    graph.links(layer, *nodes.get(index).ok_or(Inconsistent)?)
}
