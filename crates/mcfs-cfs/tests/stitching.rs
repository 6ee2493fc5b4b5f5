//! Algorithm 1 and its selectors.

use std::sync::atomic::{AtomicUsize, Ordering};

use geo_types::Rect;
use mcfs_cfs::strategies::{iso_tree, question, tour};
use mcfs_cfs::{
    CfsSelector, Choice, Error, IsoTree, Isovertex, McsSelector, RandomSelector, Selector, Tour,
    check_selector, stitch, stitch_fleet,
};
use mcfs_field::strategies::seeded;
use mcfs_field::{Fleet, FreeSpace, Isolines, Layering, Station, Tool, Workspace};
use mcfs_geometry::{distance, length, turn};
use mcfs_isograph::strategies::isograph;
use mcfs_isograph::{Isograph, Stitch};
use proptest::prelude::*;
use proptest::sample::Index;

/// Ten nested rings.
fn square() -> Isograph {
    hall(30.0)
}

fn hall(length: f64) -> Isograph {
    let workspace = Workspace::new(Rect::new((0.0, 0.0), (length, 20.0))).unwrap();
    Isograph::new(Isolines::trace(
        &FreeSpace::new(&workspace, Tool::new(1.0).unwrap()).unwrap(),
        Layering::default(),
    ))
}

fn tour_of_square(selector: &impl Selector) -> Tour {
    stitch(&IsoTree::spanning(&square(), Station::new(0, 0)).unwrap(), selector, 1).unwrap()
}

fn any_station(isograph: &Isograph, index: Index) -> Station {
    index.get(&isograph.isolines().stations().collect::<Vec<_>>()).0
}

#[test]
fn both_of_the_papers_selectors_turn_less_than_chance() {
    let turning_with = |tour: Tour| {
        tour.line().0.windows(3).map(|at| turn(at[1] - at[0], at[2] - at[1]).abs()).sum::<f64>()
    };
    let random = turning_with(tour_of_square(&RandomSelector));
    assert!(turning_with(tour_of_square(&McsSelector)) < 0.9 * random);
    assert!(turning_with(tour_of_square(&CfsSelector)) < 0.9 * random);
}

#[test]
fn the_cfs_selector_builds_a_staircase() {
    let tour = tour_of_square(&CfsSelector);
    let place = |stitch: &Stitch| tour.isograph().isolines().position(stitch.ends()[0]).unwrap();
    assert!(
        tour.stitches().windows(2).all(|pair| distance(place(&pair[0]), place(&pair[1])) < 4.0)
    );
}

#[test]
fn a_closure_decides_where_the_stitches_go() {
    let tour =
        tour_of_square(&|choice: &Choice| choice.cheapest(|candidate| -candidate.position().y));
    let isolines = tour.isograph().isolines();
    assert_eq!(tour.stitches().len(), 9);
    assert!(
        tour.stitches().iter().all(|stitch| isolines.position(stitch.ends()[0]).unwrap().y > 10.0)
    );
}

#[test]
fn isolines_with_no_tuple_are_bridged() {
    let tree = IsoTree::of_isolines(&square(), Station::new(0, 0), &[(0, 5)]).unwrap();
    let tour = stitch(&tree, &McsSelector, 0).unwrap();
    tour.check(&tree).unwrap();
    assert!(
        matches!(tour.stitches(), [Stitch::Bridge(bridge)] if (bridge.length() - 5.0).abs() < 0.1)
    );
}

#[test]
fn bad_trees_are_refused() {
    let (isograph, entry) = (square(), Station::new(0, 0));
    let error = |entry, edges: &[_]| IsoTree::of_isolines(&isograph, entry, edges).unwrap_err();
    assert_eq!(error(entry, &[(0, 1), (1, 2), (2, 0)]), Error::NotATree);
    assert_eq!(error(entry, &[(1, 2)]), Error::NotATree);
    assert_eq!(error(entry, &[(0, 77)]), Error::NoSuchIsoline(77));
    assert_eq!(error(Station::new(0, 9999), &[]), Error::NoSuchStation(Station::new(0, 9999)));
    let strangers =
        vec![Isovertex::whole(&isograph, 0).unwrap(), Isovertex::whole(&hall(31.0), 1).unwrap()];
    assert_eq!(IsoTree::new(entry, strangers, &[(0, 1)]).unwrap_err(), Error::NotATree);
}

#[test]
fn the_checker_notices_a_missing_isoline() {
    let isograph = square();
    let part = IsoTree::of_isolines(&isograph, Station::new(0, 0), &[(0, 1)]).unwrap();
    let whole = IsoTree::spanning(&isograph, Station::new(0, 0)).unwrap();
    let violation = stitch(&part, &McsSelector, 0).unwrap().check(&whole).unwrap_err();
    assert!(violation.to_string().contains("misses a station"));
}

#[test]
fn a_selector_knows_its_robot_its_entry_and_where_its_stitches_lie() {
    let isograph = square();
    let fleet = Fleet::new(isograph.isolines().free_space(), [(1.0, 10.0), (29.0, 10.0)]).unwrap();
    let tree = IsoTree::spanning(&isograph, Station::new(0, 7)).unwrap();
    let follow_on = |choice: &Choice| {
        assert_eq!((choice.robot(), choice.entry()), (Some(1), Station::new(0, 7)));
        let last =
            choice.stitches().last().and_then(|last| choice.isolines().position(last.ends()[0]));
        let goal = last.unwrap_or(choice.member().unwrap().start());
        choice.cheapest(|candidate| distance(candidate.position(), goal))
    };
    let tours = stitch_fleet(&fleet, &[None, Some(tree)], &follow_on, 0).unwrap();
    let first = tours[1].as_ref().unwrap().stitches()[0].ends()[0];
    assert!(tours[0].is_none() && isograph.isolines().position(first).unwrap().x > 28.0);
}

#[test]
fn a_stored_tour_with_a_foreign_stitch_is_refused() {
    let mut stored = serde_json::to_value(tour_of_square(&McsSelector)).unwrap();
    stored["stitches"][0]["Tuple"]["cuts"][0] = 9999.into();
    assert!(serde_json::from_value::<Tour>(stored).unwrap_err().to_string().contains("not one of"));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_tour_passes_each_station_of_its_tree_once(isograph in isograph(), entry: Index, pick: usize, seed: u64) {
        let tree = IsoTree::spanning(&isograph, any_station(&isograph, entry))?;
        let selectors: [&dyn Selector; 4] = [&McsSelector, &CfsSelector, &RandomSelector, &|_: &Choice| pick];
        for selector in selectors {
            let tour = stitch(&tree, selector, seed)?;
            tour.check(&tree)?;
            prop_assert_eq!(Some(tour.line()[0]), isograph.isolines().position(tree.entry()));
            prop_assert!((length(&tour.line().0) / tour.length() - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn the_checker_passes_our_selectors_and_catches_faulty_ones(question in question()) {
        let check = |selector: &dyn Selector| question.ask(|choice| check_selector(selector, choice));
        for selector in [&McsSelector as &dyn Selector, &CfsSelector, &RandomSelector] {
            check(selector)?;
        }
        let past_the_end = check(&|choice: &Choice| choice.candidates().len());
        prop_assert!(past_the_end.unwrap_err().rule().contains("picks index"));
        let calls = AtomicUsize::new(0);
        let fickle = check(&|_: &Choice| calls.fetch_add(1, Ordering::Relaxed));
        prop_assert!(fickle.unwrap_err().rule().contains("the same choice"));
    }

    #[test]
    fn stored_trees_and_tours_replay(tree in iso_tree(), tour in tour()) {
        let read: Tour = serde_json::from_str(&serde_json::to_string(&tour)?)?;
        prop_assert_eq!(read.line(), tour.line());
        for tree in [tree, tour.unstitched()?] {
            let read: IsoTree = serde_json::from_str(&serde_json::to_string(&tree)?)?;
            prop_assert_eq!(stitch(&read, &RandomSelector, 3)?.line(), stitch(&tree, &RandomSelector, 3)?.line());
        }
    }

    #[test]
    fn stitching_an_unstitched_tour_passes_the_same_stations(isograph in isograph(), entry: Index, seed: u64) {
        let tree = IsoTree::spanning(&isograph, any_station(&isograph, entry))?;
        let again = stitch(&tree, &RandomSelector, seed)?.unstitched()?;
        prop_assert_eq!(again.vertices().len(), tree.vertices().len());
        stitch(&again, &McsSelector, 0)?.check(&tree)?;
    }
}
