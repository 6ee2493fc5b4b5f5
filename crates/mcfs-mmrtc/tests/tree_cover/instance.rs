use mcfs_mmrtc::petgraph::graph::{EdgeIndex, NodeIndex};
use mcfs_mmrtc::{Cover, Error, Instance, Solution, Tree, Violation, strategies};
use proptest::prelude::*;

use crate::oracle::brute_force;
use crate::{graph, seeded, vertices};

/// A triangle 0-1-2 with a tail 2-3, and robots at 0 and 3.
fn kite() -> Instance {
    let edges = [(0, 1, 0.5), (1, 2, 0.5), (2, 0, 0.5), (2, 3, 0.25)];
    Instance::new(graph(&[1.0, 2.0, 4.0, 8.0], &edges), vertices(&[0, 3])).unwrap()
}

fn cover(trees: &[(usize, &[usize])]) -> Cover {
    Cover::new(trees.iter().map(|&(root, edges)| {
        Tree::new(&kite(), NodeIndex::new(root), edges.iter().copied().map(EdgeIndex::new))
    }))
}

#[test]
fn bad_graphs_and_roots_are_refused_with_the_place() {
    let refusal = |weights: &[f64], edge_weight, roots: &[usize]| {
        let graph = graph(weights, &[(0, 1, edge_weight)]);
        Instance::new(graph, vertices(roots)).unwrap_err().to_string()
    };
    for (message, expected) in [
        (refusal(&[1.0, 1.0], 0.0, &[]), "at least one root"),
        (refusal(&[1.0, 1.0], 0.0, &[0, 7]), "robot 2, vertex 7"),
        (refusal(&[1.0, f64::NAN], 0.0, &[0]), "vertex 1 weighs NaN"),
        (refusal(&[1.0, 1.0], -2.0, &[0]), "edge 0 weighs -2"),
        (refusal(&[1.0, 1.0, 1.0], 0.0, &[0]), "vertex 2 is connected to no root"),
        (refusal(&[f64::MAX, f64::MAX], 0.0, &[0]), "too large"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn bad_speeds_are_refused() {
    assert!(matches!(kite().with_speeds(vec![1.0]), Err(Error::SpeedCount { speeds: 1, .. })));
    for speed in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        assert!(matches!(kite().with_speeds(vec![1.0, speed]), Err(Error::Speed { robot: 1, .. })));
    }
}

#[test]
fn time_is_vertex_and_edge_weight_over_speed() {
    let cover = cover(&[(0, &[0]), (3, &[3])]);
    assert_eq!(kite().makespan(&cover), 12.25);
    assert_eq!(kite().with_speeds(vec![0.5, 4.0]).unwrap().makespan(&cover), 7.0);
}

#[test]
fn the_checker_names_each_broken_rule() {
    let (vertex, edge) = (NodeIndex::new, EdgeIndex::new);
    let verdict = |first| kite().check(&cover(&[first, (3, &[])])).err();
    assert_eq!(verdict((0, &[0, 1])), None);
    assert_eq!(verdict((0, &[0])), Some(Violation::Uncovered { vertex: vertex(2) }));
    assert_eq!(verdict((1, &[0, 1])), Some(Violation::WrongRoot { robot: 0, root: vertex(0) }));
    assert_eq!(verdict((0, &[0, 1, 2])), Some(Violation::Cycle { robot: 0, edge: edge(2) }));
    assert_eq!(verdict((0, &[1])), Some(Violation::Disconnected { robot: 0, vertex: vertex(1) }));
    assert_eq!(verdict((0, &[9])), Some(Violation::ForeignEdge { robot: 0, edge: edge(9) }));
    assert_eq!(kite().check(&cover(&[])), Err(Violation::TreeCount { trees: 0, robots: 2 }));
}

#[test]
fn an_invalid_cover_makes_no_solution() {
    let foreign = cover(&[(0, &[9]), (3, &[])]);
    assert_eq!(kite().makespan(&foreign), f64::INFINITY);
    assert!(matches!(Solution::new(&kite(), foreign), Err(Error::InvalidCover(_))));
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_lower_bound_never_exceeds_the_optimum(instance in strategies::instances(7, 3)) {
        prop_assert!(instance.lower_bound() <= brute_force(&instance) + 1e-9);
    }

    #[test]
    fn the_spanning_start_is_valid(instance in strategies::instances(30, 5)) {
        prop_assert_eq!(instance.check(&Cover::minimum_spanning(&instance)), Ok(()));
    }

    #[test]
    fn one_robot_meets_the_bound_with_the_spanning_start(instance in strategies::instances(30, 1)) {
        prop_assert!(Solution::new(&instance, Cover::minimum_spanning(&instance))?.is_optimal());
    }
}
