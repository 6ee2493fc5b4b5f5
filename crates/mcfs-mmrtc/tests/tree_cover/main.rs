//! Tests of the public interface.

mod instance;
#[cfg(feature = "highs")]
mod mip;
mod oracle;
mod search;
mod storage;

use mcfs_mmrtc::Instance;
use mcfs_mmrtc::petgraph::graph::{NodeIndex, UnGraph};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn graph(weights: &[f64], edges: &[(u32, u32, f64)]) -> UnGraph<f64, f64> {
    let mut graph = UnGraph::new_undirected();
    for &weight in weights {
        graph.add_node(weight);
    }
    graph.extend_with_edges(edges);
    graph
}

fn vertices(indices: &[usize]) -> Vec<NodeIndex> {
    indices.iter().copied().map(NodeIndex::new).collect()
}

/// A square lattice with uneven vertex weights and weightless edges.
fn lattice(side: u32, roots: &[usize]) -> Instance {
    let count = side * side;
    let weights: Vec<_> = (0..count).map(|v| 10.0 + f64::from(v * 7 % 11).sqrt()).collect();
    let across = (0..count).filter(|v| v % side > 0).map(|v| (v - 1, v, 0.0));
    let edges: Vec<_> = across.chain((side..count).map(|v| (v - side, v, 0.0))).collect();
    Instance::new(graph(&weights, &edges), vertices(roots)).unwrap()
}
