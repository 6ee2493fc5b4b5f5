use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use mcfs_mmrtc::{Budget, Error, Instance, LocalSearch, Solution, Solver, strategies};
use proptest::prelude::*;

use crate::oracle::{brute_force, needless_leaf};
use crate::{graph, lattice, seeded, vertices};

fn search(instance: &Instance, effort: f64, budget: &Budget) -> Solution {
    LocalSearch::default().with_effort(effort).solve(instance, budget).unwrap()
}

fn any_shape(vertices: usize, robots: usize) -> impl Strategy<Value = Instance> {
    prop_oneof![strategies::instances(vertices, robots), strategies::nested_rings(vertices, robots)]
}

#[test]
fn robots_on_one_root_share_a_lattice_evenly() {
    let solution = search(&lattice(20, &[210; 6]), 1.0, &Budget::default());
    assert!(solution.makespan() < 1.05 * solution.bound(), "{solution:?}");
}

#[test]
fn a_fast_robot_gets_more() {
    let instance = lattice(10, &[0, 99]).with_speeds(vec![1.0, 4.0]).unwrap();
    let solution = search(&instance, 1.0, &Budget::default());
    assert!(solution.makespan() < 1.01 * solution.bound(), "{solution:?}");
}

#[test]
fn a_hub_that_fixes_the_makespan_leaves_the_rest_balanced() {
    // A heavy vertex with its own robot, then a row of twelve with two robots near one end.
    let weights = [[1000.0].as_slice(), &[1.0; 12]].concat();
    let edges: Vec<_> = (0..12).map(|v| (v, v + 1, 0.0)).collect();
    let instance = Instance::new(graph(&weights, &edges), vertices(&[0, 2, 6])).unwrap();
    let solution = search(&instance, 1.0, &Budget::default());
    let sizes: Vec<_> = solution.cover().trees().iter().map(|t| t.vertices().len()).collect();
    assert_eq!(sizes, [1, 5, 7]);
}

#[test]
fn the_seed_decides_the_cover() {
    let instance = lattice(8, &[0, 0, 30]);
    let run = |seed| search(&instance, 0.2, &Budget::default().with_seed(seed));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1).cover(), run(2).cover());
}

#[test]
fn a_time_limit_is_reported_only_when_hit() {
    let instance = lattice(8, &[0, 0, 30]);
    let within = |limit| Budget::default().with_time_limit(limit);
    assert!(search(&instance, 1e30, &within(Duration::ZERO)).hit_time_limit());
    assert!(!search(&instance, 0.1, &within(Duration::MAX)).hit_time_limit());
}

#[test]
fn an_interrupt_ends_an_endless_search() {
    let polls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&polls);
    let budget =
        Budget::default().with_interrupt(move || counter.fetch_add(1, Ordering::Relaxed) == 2);
    assert!(!search(&lattice(8, &[0, 0, 30]), 1e30, &budget).hit_time_limit());
    assert_eq!(polls.load(Ordering::Relaxed), 3);
}

#[test]
fn a_senseless_effort_is_refused() {
    for effort in [-1.0, f64::NAN, f64::INFINITY] {
        let search = LocalSearch::default().with_effort(effort);
        let result = search.solve(&lattice(2, &[0]), &Budget::default());
        assert!(matches!(result, Err(Error::Setting { name: "effort", .. })));
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn covers_are_valid_and_pruned_at_any_effort(
        instance in any_shape(60, 12),
        effort in prop_oneof![Just(0.0), 0.0..0.1],
        seed: u64,
    ) {
        let solution = search(&instance, effort, &Budget::default().with_seed(seed));
        prop_assert_eq!(instance.check(solution.cover()), Ok(()));
        prop_assert_eq!(needless_leaf(&instance, solution.cover()), None);
    }

    #[test]
    fn small_graphs_are_solved_optimally(instance in any_shape(8, 4)) {
        let makespan = search(&instance, 1.0, &Budget::default()).makespan();
        prop_assert!((makespan - brute_force(&instance)).abs() < 1e-9);
    }

    #[test]
    fn the_unit_of_weight_does_not_matter(instance in any_shape(20, 4), power in -200..200) {
        let factor = 2.0_f64.powi(power);
        let graph = instance.graph().map(|_, w| w * factor, |_, w| w * factor);
        let scaled = Instance::new(graph, instance.roots().to_vec())?;
        let scaled = scaled.with_speeds(instance.speeds().to_vec())?;
        let [plain, scaled] = [instance, scaled].map(|i| search(&i, 0.05, &Budget::default()));
        prop_assert_eq!(plain.cover(), scaled.cover());
    }
}
