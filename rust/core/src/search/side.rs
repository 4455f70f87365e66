//! One end of a search: a breadth-first queue that is grown a level at a time.

use std::ops::Range;

use super::graph::at_most;
use super::{Graph, Inconsistent, Node};
use crate::bitset::BitSet;

/// How many nodes ahead of the one in hand a record is prefetched.
pub(super) const AHEAD: usize = 12;
/// How many nodes of a frontier are read to estimate its links.
const SAMPLE: usize = 16;
/// What coming to a list costs, in links.
pub(super) const NODE_COST: usize = 4;

/// Prefetches for the nodes that come after `nodes[index]`.
#[inline]
pub(super) fn read_ahead<G: Graph>(graph: &G, layer: usize, nodes: &[Node], index: usize) {
    if index == 0 {
        nodes.iter().take(2 * AHEAD).for_each(|&node| graph.prefetch_early(layer, node));
        nodes.iter().take(AHEAD).for_each(|&node| graph.prefetch(layer, node));
    }
    if let Some(&later) = nodes.get(index + 2 * AHEAD) {
        graph.prefetch_early(layer, later);
    }
    if let Some(&soon) = nodes.get(index + AHEAD) {
        graph.prefetch(layer, soon);
    }
}

/// Invariant: a node is marked exactly when it is in `queue[..len]`.
#[derive(Debug, Default)]
pub(super) struct Side {
    /// Nodes in order of discovery. What lies past `len` is spare room.
    queue: Vec<Node>,
    len: usize,
    /// Where each level starts in the queue.
    levels: Vec<usize>,
    /// For each node that has been expanded, the length of the queue just before. A node's
    /// parent is the last one whose entry does not pass the node's own place.
    first_child: Vec<usize>,
    marks: Vec<BitSet>,
}

/// Where the growth of a level touched the other side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Meeting {
    /// The place in the queue of the node that was being expanded.
    pub place: usize,
    /// Its first link that the other side has marked.
    pub node: Node,
}

impl Side {
    /// Forgets the last search, in time proportional to that search, and starts from `root`.
    pub fn start<G: Graph>(&mut self, graph: &G, root: Node) -> Result<(), Inconsistent> {
        // Wiping a word costs about a sixteenth of unmarking a node.
        if self.len * 16 > self.marks.iter().map(|marks| marks.bound() / 64).sum() {
            self.marks.iter_mut().for_each(BitSet::clear);
            self.levels.clear();
        }
        while !self.levels.is_empty() {
            self.pop_level();
        }
        self.marks.resize_with(G::LAYERS, BitSet::default);
        for (layer, marks) in self.marks.iter_mut().enumerate() {
            if marks.bound() < graph.bound(layer) {
                *marks = BitSet::new(graph.bound(layer));
            }
        }
        self.marks[0].insert(root).ok_or(Inconsistent)?;
        self.first_child.clear();
        self.levels.push(0);
        self.queue.resize(self.queue.len().max(1), root);
        self.queue[0] = root;
        self.len = 1;
        Ok(())
    }

    /// The frontier's distance from the root, in links.
    pub fn depth(&self) -> usize {
        self.levels.len() - 1
    }

    pub fn layer(&self) -> usize {
        self.depth() % self.marks.len()
    }

    /// The frontier's places in the queue.
    pub fn places(&self) -> Range<usize> {
        self.levels[self.depth()]..self.len
    }

    pub fn frontier(&self) -> &[Node] {
        &self.queue[self.places()]
    }

    pub fn marks(&self, layer: usize) -> &BitSet {
        &self.marks[layer]
    }

    /// Drops the frontier, so that the level before it is the frontier again.
    pub fn pop_level(&mut self) {
        let (layer, places) = (self.layer(), self.places());
        for &node in &self.queue[places.clone()] {
            self.marks[layer].remove(node);
        }
        self.len = places.start;
        self.levels.pop();
    }

    /// Roughly how many links the frontier has, which is what growing it costs.
    ///
    /// A root with one link costs nothing, and so is grown first. As a leaf, the other side
    /// would never come to it.
    pub fn cost<G: Graph>(&self, graph: &G) -> Result<usize, Inconsistent> {
        let (frontier, layer) = (self.frontier(), self.layer());
        if self.depth() == 0 {
            return Ok(graph.degree(0, frontier[0])?.saturating_sub(1));
        }
        let sample = frontier.iter().step_by(frontier.len().div_ceil(SAMPLE).max(1));
        sample.clone().for_each(|&node| graph.prefetch(layer, node));
        let sampled = sample.len().max(1);
        let mut links = 0;
        for &node in sample {
            links += NODE_COST + at_most(&graph.onward(layer, node)?);
        }
        Ok(links * frontier.len() / sampled)
    }

    /// Adds the next level, in textbook order. Stops short at the first link into `goal`.
    pub fn grow<G: Graph>(
        &mut self,
        graph: &G,
        goal: Option<&BitSet>,
    ) -> Result<Option<Meeting>, Inconsistent> {
        let (layer, places) = (self.layer(), self.places());
        let next = (layer + 1) % G::LAYERS;
        self.levels.push(self.len);
        if places.start == 0 {
            // The other root may be one of this one's leaves.
            return self.expand(0, next, graph.links(0, self.queue[0])?, goal);
        }
        for place in places.clone() {
            read_ahead(graph, layer, &self.queue[places.clone()], place - places.start);
            let links = graph.onward(layer, self.queue[place])?;
            if let Some(meeting) = self.expand(place, next, links, goal)? {
                return Ok(Some(meeting));
            }
        }
        Ok(None)
    }

    #[expect(clippy::inline_always, reason = "lists are short, so a call for each would dominate")]
    #[inline(always)]
    fn expand(
        &mut self,
        place: usize,
        next: usize,
        links: impl Iterator<Item = Node>,
        goal: Option<&BitSet>,
    ) -> Result<Option<Meeting>, Inconsistent> {
        self.first_child.push(self.len);
        let room = self.len + at_most(&links);
        if self.queue.len() < room {
            self.queue.resize(room.next_power_of_two(), Node(0));
        }
        let (queue, marks, mut len) = (&mut self.queue[..], &mut self.marks[next], self.len);
        // With no test for the goal, the loop below has nothing to wait for.
        let Some(goal) = goal else {
            let mut stray = false;
            for node in links {
                let new = marks.insert(node);
                stray |= new.is_none();
                queue[len] = node;
                len += usize::from(new == Some(true));
            }
            self.len = len;
            return if stray { Err(Inconsistent) } else { Ok(None) };
        };
        for node in links {
            let met = goal.contains(node);
            let new = if met { None } else { marks.insert(node) };
            let Some(new) = new else {
                self.len = len;
                return if met { Ok(Some(Meeting { place, node })) } else { Err(Inconsistent) };
            };
            // Whether a node is new cannot be predicted, so there is no branch on it.
            queue[len] = node;
            len += usize::from(new);
        }
        self.len = len;
        Ok(None)
    }

    /// The nodes from the root to the one at `place`, by first discovery.
    pub fn trail(&self, mut place: usize) -> Vec<Node> {
        let mut trail = vec![self.queue[place]];
        while place > 0 {
            place = self.first_child.partition_point(|&first| first <= place) - 1;
            trail.push(self.queue[place]);
        }
        trail.reverse();
        trail
    }
}
