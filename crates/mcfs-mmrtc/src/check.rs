//! The checker of covers.

use std::collections::HashMap;

use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;

use crate::{Cover, Instance, Tree, Violation};

impl Instance {
    /// Checks that `cover` gives each robot a tree at its root, and leaves no vertex out.
    ///
    /// # Errors
    ///
    /// The first rule that the cover breaks.
    pub fn check(&self, cover: &Cover) -> Result<(), Violation> {
        let (graph, roots, trees) = (self.graph(), self.roots(), cover.trees());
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
