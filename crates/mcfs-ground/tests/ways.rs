//! Shortest ways, against the textbook method.

use geo::BooleanOps;
use geo_types::{Coord, Line};
use mcfs_geometry::{distance, length};
use mcfs_ground::strategies::{fleet, seeded};
use mcfs_ground::{Destinations, FreeSpace};
use petgraph::graph::UnGraph;
use proptest::prelude::*;

/// The shortest way by the textbook method: a full visibility graph.
fn by_visibility_graph(free: &FreeSpace, from: Coord, to: Coord) -> Option<f64> {
    let mut points = vec![from, to];
    points.extend(free.parts().rings().flat_map(|ring| &ring.0[1..]));
    let mut graph = UnGraph::<(), f64>::default();
    let nodes: Vec<_> = points.iter().map(|_| graph.add_node(())).collect();
    for (one, other) in (0..points.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
        if free.is_clear(Line::new(points[one], points[other])) {
            graph.add_edge(nodes[one], nodes[other], distance(points[one], points[other]));
        }
    }
    petgraph::algo::dijkstra(&graph, nodes[0], None, |edge| *edge.weight()).get(&nodes[1]).copied()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn ways_are_clear_and_shortest(fleet in fleet(4)) {
        let (free, members) = (fleet.free_space().clone(), fleet.members());
        let (from, to) = (members[0].exit(), members[members.len() - 1].exit());
        let way = free.shortest_way(from, to);
        let expected = by_visibility_graph(&free, from, to);
        prop_assert_eq!(way.is_some(), expected.is_some());
        if let Some((way, expected)) = way.zip(expected) {
            let tolerance = 0.02 * free.tool().width();
            prop_assert!(way.lines().all(|line| free.is_clear(line)));
            prop_assert!((length(&way.0) - expected).abs() < tolerance);
            prop_assert!((Destinations::new(&free, &[to]).distances_from(from)[0] - expected).abs() < tolerance);
        }
    }
}
