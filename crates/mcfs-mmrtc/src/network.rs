//! An instance laid out for fast traversal, and the scratch types that traversals share.

use ordered_float::OrderedFloat;
use petgraph::visit::EdgeRef;

use crate::Instance;

/// An edge, as seen from one of its ends.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) to: usize,
    pub(crate) edge: usize,
    pub(crate) weight: f64,
}

pub(crate) struct Network {
    pub(crate) weights: Vec<f64>,
    /// Each vertex's edges, lightest first, without loops.
    pub(crate) links: Vec<Vec<Link>>,
    pub(crate) roots: Vec<usize>,
    pub(crate) speeds: Vec<f64>,
    pub(crate) top_speed: f64,
}

impl Network {
    pub(crate) fn new(instance: &Instance) -> Self {
        let graph = instance.graph();
        let mut links = vec![Vec::new(); graph.node_count()];
        for edge in graph.edge_references().filter(|edge| edge.source() != edge.target()) {
            let (a, b) = (edge.source().index(), edge.target().index());
            let link = Link { to: b, edge: edge.id().index(), weight: *edge.weight() };
            links[a].push(link);
            links[b].push(Link { to: a, ..link });
        }
        for links in &mut links {
            links.sort_by_key(|link| OrderedFloat(link.weight));
        }
        Self {
            weights: graph.node_weights().copied().collect(),
            links,
            roots: instance.roots().iter().map(|root| root.index()).collect(),
            speeds: instance.speeds().to_vec(),
            top_speed: instance.speeds().iter().copied().fold(0.0, f64::max),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn robots(&self) -> usize {
        self.roots.len()
    }
}

/// A set of small integers that is emptied in constant time.
pub(crate) struct Marks {
    stamps: Vec<u64>,
    current: u64,
}

impl Marks {
    pub(crate) fn new(len: usize) -> Self {
        Self { stamps: vec![0; len], current: 1 }
    }

    /// Replaces the contents by `items`.
    pub(crate) fn reset(&mut self, items: impl IntoIterator<Item = usize>) {
        self.current += 1;
        for item in items {
            self.insert(item);
        }
    }

    pub(crate) fn contains(&self, item: usize) -> bool {
        self.stamps[item] == self.current
    }

    /// Returns whether `item` is new.
    pub(crate) fn insert(&mut self, item: usize) -> bool {
        std::mem::replace(&mut self.stamps[item], self.current) != self.current
    }

    /// Returns whether `item` was there.
    pub(crate) fn remove(&mut self, item: usize) -> bool {
        std::mem::take(&mut self.stamps[item]) == self.current
    }
}
