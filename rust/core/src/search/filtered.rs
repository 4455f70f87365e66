//! A graph with some nodes struck out.

use std::ops::{Range, RangeInclusive};

use super::compact::Compact;
use super::reading::EdgeBuffer;
use super::{FILMS, Graph, Inconsistent, Node, PEOPLE};

/// What a chain may not pass through. Its ends must be allowed.
#[derive(Debug, Clone, Default)]
pub struct Rules {
    /// The people to avoid, in ascending order.
    pub people: Vec<Node>,
    /// The films to avoid, in ascending order.
    pub films: Vec<Node>,
    /// The years that a film must have one of.
    pub years: Option<RangeInclusive<u16>>,
}

impl Rules {
    #[inline]
    fn allow(&self, layer: usize, node: Node, year: impl FnOnce() -> Option<u16>) -> bool {
        if layer == PEOPLE {
            return self.people.binary_search(&node).is_err();
        }
        if let Some(years) = &self.years
            && !year().is_some_and(|year| years.contains(&year))
        {
            return false;
        }
        self.films.binary_search(&node).is_err()
    }

    /// Whether a chain of the original graph keeps the rules.
    pub(super) fn allow_chain<G: Graph>(&self, graph: &G, chain: &[Node]) -> bool {
        let mut nodes = chain.iter().enumerate();
        nodes.all(|(depth, &node)| self.allow(depth % G::LAYERS, node, || graph.year(node)))
    }

    /// A graph under the rules.
    pub(super) fn on<'a, G: Graph>(&'a self, graph: &'a G) -> impl Graph + 'a {
        Filtered::new(graph, |layer, node| self.allow(layer, node, || graph.year(node)))
    }

    /// The same rules, for the numbers of a graph's compact copy.
    pub(super) fn renumbered<G: Graph>(&self, copy: &Compact<G>) -> Self {
        let renumber = |layer, nodes: &[Node]| {
            let mut numbers = Vec::with_capacity(nodes.len());
            for &node in nodes {
                if let Ok(number) = copy.number(layer, node) {
                    numbers.push(number);
                }
            }
            numbers.sort_unstable();
            numbers
        };
        Self {
            people: renumber(PEOPLE, &self.people),
            films: renumber(FILMS, &self.films),
            years: self.years.clone(),
        }
    }

    /// A graph's compact copy, under rules that have been renumbered.
    pub(super) fn on_copy<'a, G: Graph>(
        &'a self,
        copy: &'a Compact<G>,
        graph: &G,
    ) -> impl Graph + use<'a, G> {
        let years = if self.years.is_some() { copy.years(graph) } else { &[] };
        let year = move |film: Node| years.get(film.index()).copied().filter(|&year| year > 0);
        Filtered::new(copy, move |layer, node| self.allow(layer, node, || year(node)))
    }
}

/// Hides every node for which `allows(layer, node)` is false.
struct Filtered<'a, G, F> {
    graph: &'a G,
    allows: F,
    incoming: Option<Box<Self>>,
}

impl<'a, G: Graph, F: Fn(usize, Node) -> bool + Copy> Filtered<'a, G, F> {
    fn new(graph: &'a G, allows: F) -> Self {
        let turned = |graph| Box::new(Self { graph, allows, incoming: None });
        Self { graph, allows, incoming: graph.incoming().map(turned) }
    }

    #[inline]
    fn allowed(
        &self,
        layer: usize,
        edges: impl Iterator<Item = Node>,
    ) -> impl Iterator<Item = Node> {
        let next = (layer + 1) % G::LAYERS;
        edges.filter(move |&neighbour| (self.allows)(next, neighbour))
    }
}

impl<G: Graph, F: Fn(usize, Node) -> bool + Copy + Sync> Graph for Filtered<'_, G, F> {
    const LAYERS: usize = G::LAYERS;
    const IS_CHECKED: bool = G::IS_CHECKED;

    fn bound(&self, layer: usize) -> usize {
        self.graph.bound(layer)
    }

    fn count(&self, layer: usize) -> usize {
        self.graph.count(layer)
    }

    fn node(&self, layer: usize, index: usize) -> Node {
        self.graph.node(layer, index)
    }

    #[inline]
    fn neighbours(
        &self,
        layer: usize,
        node: Node,
    ) -> Result<impl Iterator<Item = Node>, Inconsistent> {
        Ok(self.allowed(layer, self.graph.neighbours(layer, node)?))
    }

    #[inline]
    fn onward(&self, layer: usize, node: Node) -> Result<impl Iterator<Item = Node>, Inconsistent> {
        Ok(self.allowed(layer, self.graph.onward(layer, node)?))
    }

    #[inline]
    fn add_onward(
        &self,
        layer: usize,
        nodes: &[Node],
        places: Range<usize>,
        edges: &mut EdgeBuffer,
    ) -> Result<(), Inconsistent> {
        let (start, next) = (edges.len(), (layer + 1) % G::LAYERS);
        self.graph.add_onward(layer, nodes, places, edges)?;
        edges.retain_from(start, |neighbour| (self.allows)(next, neighbour));
        Ok(())
    }

    #[inline]
    fn incoming(&self) -> Option<&Self> {
        self.incoming.as_deref()
    }

    #[inline]
    fn prefetch(&self, layer: usize, node: Node) {
        self.graph.prefetch(layer, node);
    }

    #[inline]
    fn prefetch_early(&self, layer: usize, node: Node) {
        self.graph.prefetch_early(layer, node);
    }
}
