//! Random instances for [proptest](mod@proptest). Needs the feature `proptest`.
//!
//! They shrink towards few vertices, edges and robots, small whole weights and equal speeds.
//!
//! ```
//! use mcfs_mmrtc::{Budget, LocalSearch, Solver, strategies};
//! use proptest::prelude::*;
//!
//! proptest!(ProptestConfig::with_cases(16), |(instance in strategies::instances(10, 3))| {
//!     let solution = LocalSearch::default().solve(&instance, &Budget::default())?;
//!     prop_assert_eq!(instance.check(solution.cover()), Ok(()));
//! });
//! ```

use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::Instance;

/// The most hops that an augmented edge spans, as in the paper.
const MOST_HOPS: u32 = 4;

/// Instances on graphs of any shape, with up to `vertices` vertices and `robots` robots, but at
/// least one of each.
///
/// Among them are zero weights, loops, parallel edges, several components, shared roots and mixed
/// speeds.
pub fn instances(vertices: usize, robots: usize) -> impl Strategy<Value = Instance> {
    let edge_weight = || prop_oneof![Just(0_u8), 0_u8..10];
    let vertex = (0_u8..50, any::<Index>(), edge_weight(), prop::bool::weighted(0.1));
    let extra_edge = (any::<Index>(), any::<Index>(), edge_weight());
    let parts = (vec(vertex, 1..=vertices.max(1)), vec(extra_edge, 0..=vertices), fleets(robots));
    parts.prop_map(|(vertices, extra_edges, fleet)| {
        let count = vertices.len();
        let mut graph = UnGraph::new_undirected();
        let mut roots: Vec<_> = fleet.iter().map(|(root, _)| pick(*root, count)).collect();
        let mut movable_roots = roots.iter_mut().skip(1);
        let mut has_component = false;
        for (weight, parent, edge_weight, stands_apart) in vertices {
            let vertex = graph.add_node(f64::from(weight));
            if vertex.index() == 0 {
                continue;
            }
            // A vertex may found a component only if a robot can be moved there.
            if stands_apart && let Some(root) = movable_roots.next() {
                (*root, has_component) = (vertex, true);
            } else {
                graph.add_edge(pick(parent, vertex.index()), vertex, f64::from(edge_weight));
            }
        }
        if has_component {
            roots[0] = NodeIndex::new(0);
        }
        for (a, b, weight) in extra_edges {
            graph.add_edge(pick(a, count), pick(b, count), f64::from(weight));
        }
        assemble(graph, roots, &fleet)
    })
}

/// Instances shaped like isographs, with up to `vertices` vertices and `robots` robots, but at
/// least one of each.
///
/// Each is a tree of nested rings, mostly chains, that get shorter inwards. Most are augmented
/// with weighted edges between rings that are two to four hops apart.
pub fn nested_rings(vertices: usize, robots: usize) -> impl Strategy<Value = Instance> {
    let ring = (4_u8..12, prop::option::weighted(0.25, any::<Index>()));
    let parts = (vec(ring, 1..=vertices.max(1)), 1..=MOST_HOPS, fleets(robots));
    parts.prop_map(|(rings, hops, fleet)| {
        let count = rings.len();
        let mut graph = UnGraph::new_undirected();
        for &(growth, _) in &rings {
            graph.add_node(f64::from(growth));
        }
        for (ring, (_, fork)) in rings.into_iter().enumerate().skip(1).rev() {
            let outer = fork.map_or(NodeIndex::new(ring - 1), |fork| pick(fork, ring));
            let ring = NodeIndex::new(ring);
            graph.add_edge(outer, ring, 0.0);
            graph[outer] += graph[ring];
        }
        let roots = fleet.iter().map(|(root, _)| pick(*root, count)).collect();
        assemble(augmented(&graph, hops), roots, &fleet)
    })
}

fn augmented(graph: &UnGraph<f64, f64>, most_hops: u32) -> UnGraph<f64, f64> {
    let mut augmented = graph.clone();
    for a in graph.node_indices() {
        let hops = dijkstra(graph, a, None, |_| 1);
        for b in graph.node_indices().filter(|b| a < *b && (2..=most_hops).contains(&hops[b])) {
            augmented.add_edge(a, b, f64::from(2 * hops[&b]));
        }
    }
    augmented
}

/// A root and a speed for each robot. One robot in three shares the root of the one before it.
fn fleets(robots: usize) -> impl Strategy<Value = Vec<(Index, f64)>> {
    let speed = prop_oneof![3 => Just(1_u8), 1 => 1_u8..=4];
    let robot = (any::<Index>(), prop::bool::weighted(1.0 / 3.0), speed);
    vec(robot, 1..=robots.max(1)).prop_map(|robots| {
        let mut root = robots[0].0;
        let place = |(own_root, shares, speed): (Index, bool, u8)| {
            root = if shares { root } else { own_root };
            (root, f64::from(speed))
        };
        robots.into_iter().map(place).collect()
    })
}

fn pick(index: Index, count: usize) -> NodeIndex {
    NodeIndex::new(index.index(count))
}

fn assemble(graph: UnGraph<f64, f64>, roots: Vec<NodeIndex>, fleet: &[(Index, f64)]) -> Instance {
    let speeds = fleet.iter().map(|&(_, speed)| speed).collect();
    let instance = Instance::new(graph, roots).and_then(|instance| instance.with_speeds(speeds));
    instance.expect("weights and speeds are in range, and each component has a root")
}
