//! The polish stage and its checker.

use geo_types::Rect;
use mcfs_cfs::{IsoTree, RandomSelector, stitch};
use mcfs_field::strategies::seeded;
use mcfs_field::{Fleet, FreeSpace, Isolines, Layering, Robot, Station, Tool, Workspace};
use mcfs_isograph::Isograph;
use mcfs_path::strategies::paths;
use mcfs_path::{Path, Polish, drive};
use proptest::prelude::*;

/// One robot in a room of this depth, with its tracks stitched at random.
fn rough(depth: f64, robot: Robot) -> (Fleet, Vec<Path>) {
    let room = Workspace::new(Rect::new((0.0, 0.0), (40.0, depth))).unwrap();
    let free = FreeSpace::new(&room, Tool::new(1.0).unwrap()).unwrap();
    let fleet = Fleet::new(&free, [robot]).unwrap();
    let isograph = Isograph::new(Isolines::trace(&free, Layering::default()));
    let tree = IsoTree::spanning(&isograph, Station::new(0, 0)).unwrap();
    let paths = drive(&fleet, &[Some(stitch(&tree, &RandomSelector, 0).unwrap())], None).unwrap();
    (fleet, paths)
}

#[test]
fn the_check_names_what_a_polish_must_not_do() {
    let robot = Robot::at((3.0, 3.0));
    let (fleet, given) = rough(12.0, robot.clone());
    let refusal = |percent: f64, polished: &[Path]| {
        let violation = Polish::new(percent).unwrap().check(&fleet, &given, polished).unwrap_err();
        violation.rule().to_owned()
    };
    let lower = rough(10.0, robot.clone()).1;
    assert!(refusal(99.0, &lower).contains("uncovered"));
    assert!(refusal(50.0, &lower).contains("pocket"));
    assert!(refusal(99.0, &rough(14.0, robot).1).contains("clearance"));
    assert!(refusal(99.0, &rough(12.0, Robot::at((4.0, 3.0))).1).contains("starts elsewhere"));
    assert!(refusal(99.0, &[]).contains("number of paths"));
}

#[test]
#[allow(deprecated, reason = "it stops at an exact share")]
fn an_interrupted_polish_still_passes_its_check() {
    let (fleet, given) = rough(12.0, Robot::at((3.0, 3.0)).with_turn_radius(0.4));
    let polish = Polish::new(99.0).unwrap();
    for share in [0.0, 0.5] {
        let polished = polish.polish_until(&fleet, &given, |done| done >= share);
        polish.check(&fleet, &given, &polished).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn polish_passes_its_check_and_is_repeatable((fleet, given) in paths(3), seed: u64) {
        let polish = Polish::new(95.0)?.with_effort(0.2).with_seed(seed);
        let polished = polish.polish(&fleet, &given);
        polish.check(&fleet, &given, &polished)?;
        prop_assert!(polished.iter().any(|path| !path.covering().is_empty()));
        prop_assert_eq!(polished, polish.polish(&fleet, &given));
    }
}
