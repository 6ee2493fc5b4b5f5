//! The checker of covers.

use std::collections::HashMap;

use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use crate::{Cover, Instance, Tree};

/// A rule of tree covers that a cover breaks. See [`Instance::check`].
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

pub(crate) fn check(instance: &Instance, cover: &Cover) -> Result<(), Violation> {
    let (graph, roots, trees) = (instance.graph(), instance.roots(), cover.trees());
    if trees.len() != roots.len() {
        return Err(Violation::TreeCount { trees: trees.len(), robots: roots.len() });
    }
    let mut covered = vec![false; graph.node_count()];
    for (robot, (tree, &root)) in trees.iter().zip(roots).enumerate() {
        if tree.root() != root {
            return Err(Violation::WrongRoot { robot, root });
        }
        check_tree(graph, robot, tree)?;
        for vertex in tree.vertices() {
            covered[vertex.index()] = true;
        }
    }
    match graph.node_indices().find(|vertex| !covered[vertex.index()]) {
        Some(vertex) => Err(Violation::Uncovered { vertex }),
        None => Ok(()),
    }
}

fn check_tree(graph: &UnGraph<f64, f64>, robot: usize, tree: &Tree) -> Result<(), Violation> {
    let vertices = tree.vertices();
    let positions: HashMap<_, _> = vertices.iter().zip(0_usize..).collect();
    let mut parts = UnionFind::new(vertices.len());
    for &edge in tree.edges() {
        let ends = graph.edge_endpoints(edge);
        let ends = ends.and_then(|(a, b)| Some((*positions.get(&a)?, *positions.get(&b)?)));
        let (a, b) = ends.ok_or(Violation::ForeignEdge { robot, edge })?;
        if !parts.union(a, b) {
            return Err(Violation::Cycle { robot, edge });
        }
    }
    match (1..vertices.len()).find(|&position| !parts.equiv(0, position)) {
        Some(position) => Err(Violation::Disconnected { robot, vertex: vertices[position] }),
        None => Ok(()),
    }
}
