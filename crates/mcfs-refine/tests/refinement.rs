//! Algorithm 2 and loop exchange.

use geo_types::Rect;
use mcfs_cfs::{McsSelector, Tour, stitch};
use mcfs_field::strategies::seeded;
use mcfs_field::{Fleet, FreeSpace, Isolines, Layering, Robot, Tool, Workspace};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::{Budget, LocalSearch, Solver};
use mcfs_refine::strategies::{forest, tours};
use mcfs_refine::{Error, Forest, LoopExchange, check_partition, refine, tree_cover_instance};
use proptest::prelude::*;

fn fleet_in(size: (f64, f64), robots: impl IntoIterator<Item = Robot>) -> Fleet {
    let workspace = Workspace::new(Rect::new((0.0, 0.0), size)).unwrap();
    Fleet::new(&FreeSpace::new(&workspace, Tool::new(1.0).unwrap()).unwrap(), robots).unwrap()
}

fn isograph_of(fleet: &Fleet) -> Isograph {
    Isograph::new(Isolines::trace(fleet.free_space(), Layering::default()))
}

fn forest_of(isograph: &Isograph, fleet: &Fleet) -> Forest {
    let instance = tree_cover_instance(isograph, fleet).unwrap();
    let solution =
        LocalSearch::default().with_effort(0.2).solve(&instance, &Budget::default()).unwrap();
    Forest::new(isograph, fleet, solution.cover()).unwrap()
}

fn disjoint_tours(forest: &Forest) -> Vec<Option<Tour>> {
    let trees = forest.disjoint_trees().unwrap();
    trees
        .iter()
        .map(|tree| tree.as_ref().map(|tree| stitch(tree, &McsSelector, 0).unwrap()))
        .collect()
}

fn lengths(tours: &[Option<Tour>]) -> Vec<f64> {
    tours.iter().map(|tour| tour.as_ref().map_or(0.0, Tour::length)).collect()
}

#[test]
fn a_shared_pair_of_rings_is_split_in_half() {
    let fleet = fleet_in((30.0, 4.0), vec![Robot::at((15.0, 0.5)); 2]);
    let mut forest = forest_of(&isograph_of(&fleet), &fleet);
    assert!((forest.makespan() - 120.0).abs() < 1.0);
    assert!(forest.split_pair(0, 1));
    // Half of the rings each, and a step or two of transit.
    assert!(forest.times().iter().all(|time| (59.0..64.0).contains(time)), "{:?}", forest.times());
    assert!(!forest.split_pair(0, 1) && !forest.split_pair(0, 99));
}

#[test]
fn an_improving_repetition_goes_to_the_robot_that_finishes_first() {
    let fleet =
        fleet_in((30.0, 8.0), [Robot::at((0.5, 4.0)), Robot::at((15.0, 3.5)).with_speed(1.3)]);
    let mut forest = forest_of(&isograph_of(&fleet), &fleet);
    let before = forest.times();
    assert_eq!(forest.add_improving_repetition(), Some(1));
    assert!(
        before[0] < before[1] && forest.times()[0] > before[0] && forest.times()[1] == before[1]
    );
}

#[test]
fn twenty_robots_on_one_root_are_refined() {
    let fleet = fleet_in((60.0, 40.0), vec![Robot::at((30.0, 0.5)); 20]);
    let forest = forest_of(&isograph_of(&fleet).augmented(4), &fleet);
    assert!(refine(&forest).makespan() < 0.75 * forest.makespan());
}

#[test]
fn loop_exchange_shares_by_speed() {
    let fleet = fleet_in(
        (40.0, 30.0),
        [1.0, 2.0, 4.0].map(|speed| Robot::at((20.0, 0.5)).with_speed(speed)),
    );
    let tours = disjoint_tours(&forest_of(&isograph_of(&fleet), &fleet));
    let lengths = lengths(&LoopExchange::default().balance(&fleet, &tours).unwrap());
    for (length, speed) in lengths.iter().zip([1.0, 2.0, 4.0]) {
        assert!((length / (1200.0 * speed / 7.0) - 1.0).abs() < 0.06, "{lengths:?}");
    }
}

#[test]
fn tours_that_overlap_or_do_not_match_the_fleet_are_refused() {
    let fleet = fleet_in((20.0, 10.0), vec![Robot::at((0.5, 5.0)); 2]);
    let isograph = isograph_of(&fleet);
    let tour = disjoint_tours(&forest_of(&isograph, &fleet)).into_iter().flatten().next();
    let balance = |tours: &[Option<Tour>]| LoopExchange::default().balance(&fleet, tours);
    assert!(matches!(balance(&[tour.clone(), tour.clone()]), Err(Error::TourMismatch)));
    assert!(matches!(balance(std::slice::from_ref(&tour)), Err(Error::TourMismatch)));
    assert!(check_partition(&isograph, &[tour.clone(), tour]).is_err());
    assert!(check_partition(&isograph, &[None]).is_err());
}

#[test]
fn an_idle_fleet_is_balanced_already() {
    let fleet = fleet_in((20.0, 10.0), vec![Robot::at((0.5, 5.0)); 2]);
    assert!(matches!(
        LoopExchange::default().balance(&fleet, &[None, None]).unwrap()[..],
        [None, None]
    ));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn splitting_keeps_every_station_and_never_raises_the_makespan(forest in forest(6)) {
        let refined = refine(&forest);
        prop_assert!(refined.makespan() <= forest.makespan());
        refined.check()?;
        for tree in refined.trees()? {
            stitch(&tree, &McsSelector, 0)?.check(&tree)?;
        }
    }

    #[test]
    fn loop_exchange_passes_every_station_once((fleet, tours) in tours(6), seed: u64) {
        let isograph = tours.iter().flatten().next().unwrap().isograph().clone();
        check_partition(&isograph, &tours)?;
        let balanced = LoopExchange::default().with_seed(seed).with_effort(0.2).balance(&fleet, &tours)?;
        check_partition(&isograph, &balanced)?;
        for tour in balanced.iter().flatten() {
            let tree = tour.unstitched()?;
            tour.check(&tree)?;
            stitch(&tree, &McsSelector, 0)?.check(&tree)?;
        }
    }
}
