use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use petgraph::visit::{EdgeRef, IntoNodeReferences};

use crate::Error;
use crate::error::is_amount;

/// A tree cover problem: a weighted graph, and a root and a speed for each robot.
///
/// Every instance has a solution.
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Instance {
    graph: UnGraph<f64, f64>,
    roots: Vec<NodeIndex>,
    speeds: Vec<f64>,
}

impl Instance {
    /// An instance with one robot of speed 1 for each root. Roots may repeat.
    ///
    /// # Errors
    ///
    /// If a weight is negative or not finite, a root is not in the graph, there is no root, or a
    /// component of the graph holds none.
    pub fn new(graph: UnGraph<f64, f64>, roots: Vec<NodeIndex>) -> Result<Self, Error> {
        check_weights(&graph)?;
        check_roots(&graph, &roots)?;
        let speeds = vec![1.0; roots.len()];
        Self { graph, roots, speeds: Vec::new() }.with_speeds(speeds)
    }

    /// Sets the robots' speeds, in the order of the roots.
    ///
    /// # Errors
    ///
    /// Unless there is one finite, positive speed for each root.
    pub fn with_speeds(self, speeds: Vec<f64>) -> Result<Self, Error> {
        if speeds.len() != self.roots.len() {
            return Err(Error::SpeedCount { speeds: speeds.len(), robots: self.roots.len() });
        }
        let total: f64 = self.graph.node_weights().chain(self.graph.edge_weights()).sum();
        for (robot, &speed) in speeds.iter().enumerate() {
            if !is_amount(speed) || speed == 0.0 {
                return Err(Error::Speed { robot, speed });
            }
            if !(total / speed).is_finite() {
                return Err(Error::Overflow);
            }
        }
        Ok(Self { speeds, ..self })
    }

    /// The graph to cover.
    pub fn graph(&self) -> &UnGraph<f64, f64> {
        &self.graph
    }

    /// Each robot's root.
    pub fn roots(&self) -> &[NodeIndex] {
        &self.roots
    }

    /// Each robot's speed.
    pub fn speeds(&self) -> &[f64] {
        &self.speeds
    }
}

fn check_weights(graph: &UnGraph<f64, f64>) -> Result<(), Error> {
    if let Some((vertex, &weight)) = graph.node_references().find(|(_, w)| !is_amount(**w)) {
        return Err(Error::VertexWeight { vertex, weight });
    }
    match graph.edge_references().find(|edge| !is_amount(*edge.weight())) {
        Some(edge) => Err(Error::EdgeWeight { edge: edge.id(), weight: *edge.weight() }),
        None => Ok(()),
    }
}

fn check_roots(graph: &UnGraph<f64, f64>, roots: &[NodeIndex]) -> Result<(), Error> {
    let &first = roots.first().ok_or(Error::NoRoots)?;
    if let Some(robot) = roots.iter().position(|root| root.index() >= graph.node_count()) {
        return Err(Error::UnknownRoot { robot, root: roots[robot] });
    }
    let mut parts = parts_with_roots_joined(graph, roots);
    for edge in graph.edge_references() {
        parts.union(edge.source(), edge.target());
    }
    match graph.node_indices().find(|&vertex| !parts.equiv(vertex, first)) {
        Some(vertex) => Err(Error::Unreachable { vertex }),
        None => Ok(()),
    }
}

/// One part for each vertex, except that all roots form a single part.
pub(crate) fn parts_with_roots_joined(
    graph: &UnGraph<f64, f64>,
    roots: &[NodeIndex],
) -> UnionFind<NodeIndex> {
    let mut parts = UnionFind::new(graph.node_count());
    for pair in roots.windows(2) {
        parts.union(pair[0], pair[1]);
    }
    parts
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    graph: UnGraph<f64, f64>,
    roots: Vec<NodeIndex>,
    speeds: Vec<f64>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Instance {
    type Error = Error;

    fn try_from(fields: Unchecked) -> Result<Self, Error> {
        Self::new(fields.graph, fields.roots)?.with_speeds(fields.speeds)
    }
}
