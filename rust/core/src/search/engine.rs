//! A graph together with what makes repeated searches of it fast.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use super::centers::{Centers, Progress, centers};
use super::compact::Compact;
use super::filtered::Filtered;
use super::{
    Distances, Graph, Inconsistent, Node, Scratch, Waypoint, all_shortest_chains, distances,
    shortest_chain,
};

/// About half of what the compact copy takes to make, for each node of a typical graph.
const NANOS_A_NODE: u64 = 100;

/// Says which nodes of which layers a chain may pass through.
pub type Filter<'a> = &'a (dyn Fn(usize, Node) -> bool + Sync);

/// Searches run on the graph as it is until they have taken about as long as a compact copy
/// takes to make, and on that copy afterwards. One query never pays for it, and many soon gain.
/// The copy lives in memory beside the graph that it is of, so it cannot be stale.
#[derive(Debug)]
pub struct Engine<G> {
    graph: G,
    compact: OnceLock<Result<Compact<G>, Inconsistent>>,
    nanos_spent: AtomicU64,
    copying: AtomicBool,
    /// One for each thread that has searched at the same time as another.
    scratches: Mutex<Vec<Scratch>>,
}

impl<G: Graph> Engine<G> {
    /// Takes no time.
    pub fn new(graph: G) -> Self {
        Self {
            graph,
            compact: OnceLock::new(),
            nanos_spent: AtomicU64::new(0),
            copying: AtomicBool::new(false),
            scratches: Mutex::default(),
        }
    }

    /// The graph itself.
    pub fn graph(&self) -> &G {
        &self.graph
    }

    /// Makes the compact copy now.
    ///
    /// # Errors
    /// If the graph is damaged anywhere. Searches then go on without a copy.
    pub fn prepare(&self) -> Result<(), Inconsistent> {
        self.copy().map(drop)
    }

    fn copy(&self) -> Result<&Compact<G>, Inconsistent> {
        self.compact.get_or_init(|| Compact::of(&self.graph)).as_ref().map_err(|&error| error)
    }

    /// The copy, if it is made or has been earned. Other threads do not wait for it.
    fn earned_copy(&self) -> Option<&Compact<G>> {
        if self.compact.get().is_none() {
            let nodes: usize = (0..G::LAYERS).map(|layer| self.graph.count(layer)).sum();
            let earned = self.nanos_spent.load(Ordering::Relaxed) > NANOS_A_NODE * nodes as u64;
            if !earned || self.copying.swap(true, Ordering::Relaxed) {
                return None;
            }
        }
        self.copy().ok()
    }

    fn timed<T>(&self, search: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let outcome = search();
        let nanos = u32::try_from(start.elapsed().as_nanos()).unwrap_or(u32::MAX);
        self.nanos_spent.fetch_add(nanos.into(), Ordering::Relaxed);
        outcome
    }

    fn with_scratch<T>(&self, search: impl FnOnce(&mut Scratch) -> T) -> T {
        let scratches = || self.scratches.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = scratches().pop().unwrap_or_default();
        let outcome = search(&mut scratch);
        scratches().push(scratch);
        outcome
    }

    /// [`shortest_chain`], through nodes that `filter` allows. It must allow both ends.
    ///
    /// # Errors
    /// If the search meets damage.
    pub fn chain(
        &self,
        [source, target]: [Node; 2],
        max_degrees: Option<usize>,
        filter: Option<Filter<'_>>,
    ) -> Result<Option<Vec<Node>>, Inconsistent> {
        let graph = &self.graph;
        self.with_scratch(|scratch| {
            if let Some(allows) = filter {
                return shortest_chain(
                    &Filtered { graph, allows },
                    scratch,
                    source,
                    target,
                    max_degrees,
                );
            }
            let Some(copy) = self.earned_copy() else {
                return self.timed(|| shortest_chain(graph, scratch, source, target, max_degrees));
            };
            let (source, target) = (copy.person(source)?, copy.person(target)?);
            let mut chain = shortest_chain(copy, scratch, source, target, max_degrees)?;
            for (depth, node) in chain.iter_mut().flatten().enumerate() {
                *node = copy.original(depth % G::LAYERS, *node);
                // The caller reads each name next.
                graph.prefetch(depth % G::LAYERS, *node);
            }
            Ok(chain)
        })
    }

    /// [`all_shortest_chains`], with the arguments of [`Engine::chain`].
    ///
    /// # Errors
    /// If the search meets damage.
    pub fn all_chains(
        &self,
        [source, target]: [Node; 2],
        max_degrees: Option<usize>,
        filter: Option<Filter<'_>>,
    ) -> Result<Vec<Vec<Waypoint>>, Inconsistent> {
        self.with_scratch(|scratch| match (filter, self.earned_copy()) {
            (None, Some(copy)) => {
                let (source, target) = (copy.person(source)?, copy.person(target)?);
                let mut levels = all_shortest_chains(copy, scratch, source, target, max_degrees)?;
                for (depth, level) in levels.iter_mut().enumerate() {
                    for waypoint in level {
                        waypoint.node = copy.original(depth % G::LAYERS, waypoint.node);
                    }
                }
                Ok(levels)
            }
            (filter, _) => {
                let graph = Filtered { graph: &self.graph, allows: filter.unwrap_or(&|_, _| true) };
                self.timed(|| all_shortest_chains(&graph, scratch, source, target, max_degrees))
            }
        })
    }

    /// [`distances`], with the people listed in stored order.
    ///
    /// # Errors
    /// If the search meets damage.
    pub fn distances(
        &self,
        source: Node,
        list_at: Option<usize>,
    ) -> Result<Distances, Inconsistent> {
        let mut found = match self.earned_copy() {
            None => self.timed(|| distances(&self.graph, source, list_at))?,
            Some(copy) => {
                let mut found = distances(copy, copy.person(source)?, list_at)?;
                found.people.iter_mut().for_each(|person| *person = copy.original(0, *person));
                found
            }
        };
        found.people.sort_unstable();
        Ok(found)
    }

    /// The `top` best-connected people of the largest component.
    ///
    /// # Errors
    /// If the graph is damaged anywhere.
    pub fn centers(&self, top: usize, progress: Progress<'_>) -> Result<Centers, Inconsistent> {
        centers(self.copy()?, top, progress)
    }
}
