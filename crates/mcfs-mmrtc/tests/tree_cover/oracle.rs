//! What solvers are held against, written without the crate's own algorithms.

use mcfs_mmrtc::petgraph::algo::min_spanning_tree;
use mcfs_mmrtc::petgraph::data::FromElements;
use mcfs_mmrtc::petgraph::graph::{NodeIndex, UnGraph};
use mcfs_mmrtc::{Cover, Instance};

/// The least makespan, by trying every subset of the vertices for every robot.
pub(crate) fn brute_force(instance: &Instance) -> f64 {
    let subsets = 1_usize << instance.graph().node_count();
    let weights: Vec<_> = (0..subsets).map(|set| tree_weight(instance.graph(), set)).collect();
    // The least makespan with which the robots so far cover exactly each subset.
    let mut best = vec![f64::INFINITY; subsets];
    best[0] = 0.0;
    for (root, speed) in instance.roots().iter().zip(instance.speeds()) {
        let mut next = vec![f64::INFINITY; subsets];
        for own in (0..subsets).filter(|&set| holds(set, *root)) {
            for (others, makespan) in best.iter().enumerate() {
                next[own | others] = next[own | others].min(makespan.max(weights[own] / speed));
            }
        }
        best = next;
    }
    best[subsets - 1]
}

/// A leaf of one tree that another tree covers too.
pub(crate) fn needless_leaf(instance: &Instance, cover: &Cover) -> Option<NodeIndex> {
    let holders = |v| cover.trees().iter().filter(|tree| tree.vertices().contains(v)).count();
    cover.trees().iter().find_map(|tree| {
        let ends = tree.edges().iter().map(|&edge| instance.graph().edge_endpoints(edge).unwrap());
        let degree = |v| ends.clone().filter(|&(a, b)| a == v || b == v).count();
        tree.vertices()[1..].iter().find(|&v| degree(*v) == 1 && holders(v) > 1).copied()
    })
}

fn holds(set: usize, vertex: NodeIndex) -> bool {
    set >> vertex.index() & 1 == 1
}

fn tree_weight(graph: &UnGraph<f64, f64>, set: usize) -> f64 {
    let part = graph.filter_map(|v, &w| holds(set, v).then_some(w), |_, &w| Some(w));
    let tree = UnGraph::<f64, f64>::from_elements(min_spanning_tree(&part));
    if tree.edge_count() + 1 != tree.node_count() {
        return f64::INFINITY;
    }
    tree.node_weights().chain(tree.edge_weights()).sum()
}
