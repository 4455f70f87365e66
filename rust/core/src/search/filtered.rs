//! A graph with some nodes struck out.

use super::{Graph, Inconsistent, Node};

/// Hides every node for which `allows(layer, node)` is false. The ends of a chain must be allowed.
pub(super) struct Filtered<'a, G, F> {
    graph: &'a G,
    allows: F,
    incoming: Option<Box<Self>>,
}

impl<'a, G: Graph, F: Copy> Filtered<'a, G, F> {
    pub fn new(graph: &'a G, allows: F) -> Self {
        let turned = |graph| Box::new(Self { graph, allows, incoming: None });
        Self { graph, allows, incoming: graph.incoming().map(turned) }
    }
}

impl<G: Graph, F: Fn(usize, Node) -> bool + Sync> Graph for Filtered<'_, G, F> {
    const LAYERS: usize = G::LAYERS;

    fn bound(&self, layer: usize) -> usize {
        self.graph.bound(layer)
    }

    fn count(&self, layer: usize) -> usize {
        self.graph.count(layer)
    }

    fn node(&self, layer: usize, index: usize) -> Node {
        self.graph.node(layer, index)
    }

    fn links(&self, layer: usize, node: Node) -> Result<impl Iterator<Item = Node>, Inconsistent> {
        let next = (layer + 1) % G::LAYERS;
        Ok(self.graph.links(layer, node)?.filter(move |&link| (self.allows)(next, link)))
    }

    fn incoming(&self) -> Option<&Self> {
        self.incoming.as_deref()
    }

    fn prefetch(&self, layer: usize, node: Node) {
        self.graph.prefetch(layer, node);
    }
}
