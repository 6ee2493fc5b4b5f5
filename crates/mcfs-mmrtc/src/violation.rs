use petgraph::graph::{EdgeIndex, NodeIndex};

/// A rule of tree covers that a cover breaks. See [`Instance::check`](crate::Instance::check).
///
/// Fields count robots from 0; messages count them from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// There is not one tree for each robot.
    #[error("the cover has {trees} trees for {robots} robots")]
    TreeCount {
        /// The number of trees.
        trees: usize,
        /// The number of roots.
        robots: usize,
    },
    /// A tree has another root than its robot.
    #[error("the tree of robot {} is not rooted at vertex {}", robot + 1, root.index())]
    WrongRoot {
        /// Whose tree it is.
        robot: usize,
        /// The robot's root.
        root: NodeIndex,
    },
    /// A tree has an edge that the graph lacks, or that leads out of the tree's vertices.
    #[error("edge {} joins no two vertices of the tree of robot {}", edge.index(), robot + 1)]
    ForeignEdge {
        /// Whose tree it is.
        robot: usize,
        /// The edge.
        edge: EdgeIndex,
    },
    /// An edge closes a cycle, or is listed twice.
    #[error("edge {} closes a cycle in the tree of robot {}", edge.index(), robot + 1)]
    Cycle {
        /// Whose tree it is.
        robot: usize,
        /// The edge.
        edge: EdgeIndex,
    },
    /// A tree's edges do not join one of its vertices to its root.
    #[error("vertex {} is cut off from the root of robot {}", vertex.index(), robot + 1)]
    Disconnected {
        /// Whose tree it is.
        robot: usize,
        /// The vertex.
        vertex: NodeIndex,
    },
    /// A vertex lies in no tree.
    #[error("vertex {} lies in no tree", vertex.index())]
    Uncovered {
        /// The vertex.
        vertex: NodeIndex,
    },
}
