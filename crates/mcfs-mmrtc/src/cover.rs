use crate::network::Network;
use crate::span::Spanner;
use crate::{Instance, Tree};

/// A tree for each robot, in the order of the roots.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cover {
    trees: Vec<Tree>,
}

impl Cover {
    /// Gathers trees. Whether they cover an instance is left to [`Instance::check`].
    pub fn new(trees: impl IntoIterator<Item = Tree>) -> Self {
        Self { trees: trees.into_iter().collect() }
    }

    /// The paper's warm start: each robot gets the whole minimum spanning tree of its component.
    ///
    /// It is always valid, and optimal for one robot. It takes O(E log E) time, and the size of its result.
    pub fn minimum_spanning(instance: &Instance) -> Self {
        let network = Network::new(instance);
        let mut spanner = Spanner::new(&network);
        let span = |&root| spanner.span(root, 0..network.len(), |_| false).to_tree();
        Self::new(network.roots.iter().map(span))
    }

    /// Each robot's tree.
    pub fn trees(&self) -> &[Tree] {
        &self.trees
    }
}

impl Instance {
    /// The longest time that a robot needs for its tree.
    ///
    /// A tree with a vertex or an edge that the graph lacks takes an infinite time.
    pub fn makespan(&self, cover: &Cover) -> f64 {
        let trees = cover.trees().iter().zip(self.speeds());
        trees.map(|(tree, speed)| self.weight(tree) / speed).fold(0.0, f64::max)
    }

    fn weight(&self, tree: &Tree) -> f64 {
        let vertices = tree.vertices().iter().map(|&vertex| self.graph().node_weight(vertex));
        let edges = tree.edges().iter().map(|&edge| self.graph().edge_weight(edge));
        vertices.chain(edges).sum::<Option<f64>>().unwrap_or(f64::INFINITY)
    }
}
