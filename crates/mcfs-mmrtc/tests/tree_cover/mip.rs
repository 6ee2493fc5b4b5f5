use std::time::Duration;

use mcfs_mmrtc::{Budget, Cover, Error, LocalSearch, Mip, Solver, WarmStart, strategies};
use proptest::prelude::*;

use crate::oracle::{brute_force, needless_leaf};
use crate::{lattice, seeded};

/// Leaves all the work to HiGHS.
fn unaided() -> Mip {
    Mip::default().with_warm_start(WarmStart::MinimumSpanning)
}

#[test]
fn either_time_limit_returns_the_given_start_or_better() {
    let instance = lattice(7, &[0, 0, 24]);
    let start = LocalSearch::default().solve(&instance, &Budget::default()).unwrap();
    let mip = Mip::default().with_warm_start(WarmStart::Cover(start.cover().clone()));
    for (mip, budget) in [
        (mip.clone().with_time_limit(Duration::ZERO), Budget::default()),
        (mip, Budget::default().with_time_limit(Duration::ZERO)),
    ] {
        let solution = mip.solve(&instance, &budget).unwrap();
        assert!(solution.hit_time_limit() && !solution.is_optimal());
        assert!(solution.makespan() <= start.makespan() + 1e-9);
        // With no time, nothing is proved beyond what was known.
        assert!((solution.bound() - instance.lower_bound()).abs() < 1e-9);
    }
}

#[test]
fn a_gap_ends_the_solve_without_a_proof() {
    let mip = Mip::default().with_gap(0.2);
    let solution = mip.solve(&lattice(6, &[0, 0, 20]), &Budget::default()).unwrap();
    assert!(!solution.hit_time_limit() && !solution.is_optimal());
    assert!(solution.bound() >= 0.8 * solution.makespan());
}

#[test]
fn an_interrupt_returns_the_pruned_start() {
    let instance = lattice(7, &[0, 0, 24]);
    let solution = unaided().solve(&instance, &Budget::default().with_interrupt(|| true)).unwrap();
    assert!(!solution.hit_time_limit() && !solution.is_optimal());
    assert_eq!(needless_leaf(&instance, solution.cover()), None);
}

#[test]
fn what_cannot_be_solved_is_refused() {
    let (small, budget) = (lattice(3, &[0, 8]), Budget::default());
    let empty_start = Mip::default().with_warm_start(WarmStart::Cover(Cover::new([])));
    assert!(matches!(empty_start.solve(&small, &budget), Err(Error::InvalidCover(_))));
    assert!(matches!(unaided().with_gap(-1.0).solve(&small, &budget), Err(Error::Setting { .. })));
    let huge = lattice(100, &[0; 50]);
    assert!(matches!(unaided().solve(&huge, &budget), Err(Error::TooLarge { .. })));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_mip_agrees_with_brute_force(
        instance in prop_oneof![strategies::instances(8, 3), strategies::nested_rings(7, 3)],
    ) {
        let solution = unaided().solve(&instance, &Budget::default())?;
        prop_assert!(solution.is_optimal() && !solution.hit_time_limit(), "{solution:?}");
        prop_assert!((solution.makespan() - brute_force(&instance)).abs() < 1e-9);
        prop_assert_eq!(needless_leaf(&instance, solution.cover()), None);
    }
}
