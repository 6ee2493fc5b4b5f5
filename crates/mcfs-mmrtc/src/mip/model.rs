//! The mixed integer program of Tang and Ma (2023), and covers as values of its variables.

use highs::{Col, RowProblem};
use petgraph::graph::EdgeIndex;
use petgraph::visit::EdgeRef;

use crate::forest::Forest;
use crate::network::Network;
use crate::span::Spanner;
use crate::{Cover, Instance};

/// The variables of one robot.
struct TreeColumns {
    /// y: whether the tree holds each vertex.
    vertices: Vec<Col>,
    edges: Vec<EdgeColumns>,
}

struct EdgeColumns {
    /// x: whether the tree holds the edge.
    used: Col,
    /// f: the parts of x that the edge passes to its source and to its target.
    shares: [Col; 2],
}

/// Where each variable of the program lies.
pub(super) struct Columns<'a> {
    instance: &'a Instance,
    /// The time that counts as 1, so that HiGHS's absolute tolerances suit any weights.
    unit: f64,
    makespan: Col,
    trees: Vec<TreeColumns>,
}

pub(super) fn count_variables(instance: &Instance) -> usize {
    let graph = instance.graph();
    let per_robot = graph.node_count() + 3 * graph.edge_count();
    per_robot.saturating_mul(instance.roots().len()).saturating_add(1)
}

/// Builds the program. `unit` is a positive makespan that some cover attains.
pub(super) fn formulate(instance: &Instance, unit: f64) -> (RowProblem, Columns<'_>) {
    let mut problem = RowProblem::new();
    let makespan = problem.add_column(1.0, instance.lower_bound() / unit..);
    let mut trees = Vec::new();
    for (root, speed) in instance.roots().iter().zip(instance.speeds()) {
        let tree = add_tree(&mut problem, instance, root.index());
        let vertices = tree.vertices.iter().copied().zip(instance.graph().node_weights());
        let edges = tree.edges.iter().map(|edge| edge.used).zip(instance.graph().edge_weights());
        // Whatever alone takes longer than `unit` is in no better cover, so its exact time is
        // of no account, and would only spoil the numerics.
        let time = vertices.chain(edges).map(|(col, w)| (col, (w / speed / unit).min(2.0)));
        problem.add_row(..=0.0, time.filter(|term| term.1 > 0.0).chain([(makespan, -1.0)]));
        trees.push(tree);
    }
    for vertex in 0..instance.graph().node_count() {
        problem.add_row(1.0.., trees.iter().map(|tree| (tree.vertices[vertex], 1.0)));
    }
    (problem, Columns { instance, unit, makespan, trees })
}

/// Adds variables that can describe exactly the trees that hold `root`.
fn add_tree(problem: &mut RowProblem, instance: &Instance, root: usize) -> TreeColumns {
    let graph = instance.graph();
    let vertices: Vec<Col> = (0..graph.node_count())
        .map(|vertex| problem.add_integer_column(0.0, f64::from(vertex == root)..=1.0))
        .collect();
    let mut shares_at = vec![Vec::new(); graph.node_count()];
    let mut edges = Vec::new();
    for edge in graph.edge_references() {
        let ends = [edge.source().index(), edge.target().index()];
        let used = problem.add_integer_column(0.0, 0.0..=f64::from(ends[0] != ends[1]));
        let shares = ends.map(|end| {
            let share = problem.add_column(0.0, 0.0..=1.0);
            shares_at[end].push((share, 1.0));
            problem.add_row(..=0.0, [(used, 1.0), (vertices[end], -1.0)]);
            share
        });
        problem.add_row(0.0..=0.0, [(shares[0], 1.0), (shares[1], 1.0), (used, -1.0)]);
        edges.push(EdgeColumns { used, shares });
    }
    // A cycle has as many edges as vertices, so it would pass some vertex a share of 1 or more.
    for shares in shares_at {
        problem.add_row(..=1.0 - 1.0 / graph.node_count() as f64, shares);
    }
    // Without a cycle, one vertex more than edges means connected.
    let surplus = vertices.iter().map(|&vertex| (vertex, 1.0));
    problem.add_row(1.0..=1.0, surplus.chain(edges.iter().map(|edge| (edge.used, -1.0))));
    TreeColumns { vertices, edges }
}

impl Columns<'_> {
    /// Feasible values for all variables, from a valid cover that is no worse than the unit.
    pub(super) fn encode(&self, cover: &Cover) -> Vec<f64> {
        let graph = self.instance.graph();
        let network = Network::new(self.instance);
        let mut spanner = Spanner::new(&network);
        let mut values = vec![0.0; count_variables(self.instance)];
        values[self.makespan.index()] = self.instance.makespan(cover) / self.unit;
        for (tree, columns) in cover.trees().iter().zip(&self.trees) {
            let vertices = tree.vertices().iter().map(|vertex| vertex.index());
            let nodes = spanner.span(tree.root().index(), vertices, |_| false).nodes;
            // Peel leaves. An edge above a branch of s vertices passes s / |V| up and the rest
            // down, which fills each vertex but the root to exactly 1 - 1 / |V|.
            let mut sizes = vec![1.0; nodes.len()];
            for (position, node) in nodes.iter().enumerate().skip(1).rev() {
                sizes[node.parent] += sizes[position];
                let upward = sizes[position] / network.len() as f64;
                let ends = graph.edge_endpoints(EdgeIndex::new(node.edge));
                let child = usize::from(ends.is_some_and(|(_, end)| end.index() == node.vertex));
                let edge = &columns.edges[node.edge];
                values[edge.used.index()] = 1.0;
                values[edge.shares[child].index()] = 1.0 - upward;
                values[edge.shares[1 - child].index()] = upward;
            }
            for node in nodes {
                values[columns.vertices[node.vertex].index()] = 1.0;
            }
        }
        values
    }

    /// The cover that `values` describe, without the slack that the program leaves in all trees
    /// but the slowest.
    pub(super) fn decode(&self, values: &[f64]) -> Cover {
        let network = Network::new(self.instance);
        let shares = self.trees.iter().map(|tree| {
            (0..network.len()).filter(|&v| values[tree.vertices[v].index()] > 0.5).collect()
        });
        Forest::new(&network, shares.collect()).to_cover()
    }
}
