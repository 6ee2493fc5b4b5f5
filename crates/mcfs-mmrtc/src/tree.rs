use std::collections::HashSet;
use std::iter::once;

use petgraph::graph::{EdgeIndex, NodeIndex};

use crate::Instance;

/// One robot's share of the graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Tree {
    /// The root comes first, and no vertex comes twice.
    pub(crate) vertices: Vec<NodeIndex>,
    pub(crate) edges: Vec<EdgeIndex>,
}

impl Tree {
    /// The root, together with `edges` of the instance's graph and their ends.
    ///
    /// Whether they form a tree is left to [`Instance::check`].
    pub fn new(
        instance: &Instance,
        root: NodeIndex,
        edges: impl IntoIterator<Item = EdgeIndex>,
    ) -> Self {
        let edges: Vec<_> = edges.into_iter().collect();
        let ends = edges.iter().filter_map(|&edge| instance.graph().edge_endpoints(edge));
        let mut seen = HashSet::new();
        let vertices = once(root).chain(ends.flat_map(<[_; 2]>::from));
        Self { vertices: vertices.filter(|&vertex| seen.insert(vertex)).collect(), edges }
    }

    /// The vertex where the robot starts.
    pub fn root(&self) -> NodeIndex {
        self.vertices[0]
    }

    /// Each vertex once, the root first.
    pub fn vertices(&self) -> &[NodeIndex] {
        &self.vertices
    }

    /// The edges that join the vertices.
    pub fn edges(&self) -> &[EdgeIndex] {
        &self.edges
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    vertices: Vec<NodeIndex>,
    edges: Vec<EdgeIndex>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Tree {
    type Error = &'static str;

    fn try_from(Unchecked { vertices, edges }: Unchecked) -> Result<Self, Self::Error> {
        if vertices.is_empty() || vertices.iter().collect::<HashSet<_>>().len() < vertices.len() {
            return Err("a tree must list its root, and no vertex twice");
        }
        Ok(Self { vertices, edges })
    }
}
