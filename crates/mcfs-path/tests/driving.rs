//! Transit and turning radius.

use geo_types::{Coord, MultiPolygon, Rect};
use mcfs_cfs::{CfsSelector, IsoTree, stitch};
use mcfs_field::strategies::{free_space, seeded};
use mcfs_field::{Fleet, FreeSpace, Gaps, Isolines, Layering, Robot, Tool, Workspace};
use mcfs_geometry::{distance, length, turn};
use mcfs_isograph::Isograph;
use mcfs_path::{Error, Path};
use proptest::prelude::*;

fn boxes(boxes: &[[f64; 4]]) -> FreeSpace {
    let ground: MultiPolygon = boxes
        .iter()
        .map(|&[x, y, right, top]| Rect::new((x, y), (right, top)).to_polygon())
        .collect();
    FreeSpace::new(&Workspace::new(ground).unwrap(), Tool::new(1.0).unwrap()).unwrap()
}

fn drive(free: &FreeSpace, robot: Robot) -> Path {
    try_to_drive(free, robot).unwrap()
}

fn try_to_drive(free: &FreeSpace, robot: Robot) -> Result<Path, Error> {
    let fleet = Fleet::new(free, [robot]).unwrap();
    let (free, robot) = (fleet.free_space(), &fleet.members()[0]);
    let isograph = Isograph::new(Isolines::trace(free, Layering::default()));
    let tree =
        IsoTree::spanning(&isograph, isograph.nearest_station(robot.exit()).unwrap()).unwrap();
    Path::new(free, robot, Some(&stitch(&tree, &CfsSelector, 0).unwrap()))
}

/// The vertices that are corners, or at which the path has turned more within one radius of travel
/// than an arc sampled every 10 degrees can.
fn too_tight(path: &Path) -> Vec<Coord> {
    let points = &path.line().0;
    let turns: Vec<_> = points
        .windows(3)
        .map(|three| turn(three[1] - three[0], three[2] - three[1]).abs())
        .collect();
    let is_tight = |&first: &usize| {
        let within = (first..turns.len())
            .take_while(|&last| length(&points[first + 1..=last + 1]) < path.turn_radius());
        turns[first] > 10_f64.to_radians()
            || within.map(|vertex| turns[vertex]).sum::<f64>() > 1.03 + 10_f64.to_radians()
    };
    (0..turns.len()).filter(is_tight).map(|vertex| points[vertex + 1]).collect()
}

#[test]
fn a_dock_on_a_wall_is_left_straight_with_the_tool_off() {
    let path = drive(&boxes(&[[0.0, 0.0, 12.0, 8.0]]), Robot::at((6.0, 0.0)));
    let last = path.line().0.len() - 1;
    assert_eq!((path.line()[0], path.line()[last]), ((6.0, 0.0).into(), (6.0, 0.0).into()));
    assert!(distance(path.line()[1], (6.0, 0.5).into()) < 1e-3);
    assert_eq!(path.covering(), [1..=last - 1]);
}

#[test]
fn an_idle_robot_stays_at_its_start() {
    let free = boxes(&[[0.0, 0.0, 12.0, 8.0]]);
    let path =
        Path::new(&free, &Fleet::new(&free, [(3.0, 0.0)]).unwrap().members()[0], None).unwrap();
    assert_eq!(path.line().0, [Coord { x: 3.0, y: 0.0 }; 2]);
    assert!(path.covering().is_empty() && path.check(&free).is_ok());
}

#[test]
fn the_check_refuses_a_path_on_other_ground() {
    let path = drive(&boxes(&[[0.0, 0.0, 12.0, 8.0]]), Robot::at((3.0, 3.0)));
    assert!(
        path.check(&boxes(&[[0.0, 0.0, 11.8, 8.0]])).unwrap_err().to_string().contains("clearance")
    );
}

#[test]
fn mowers_and_tractors_swing_wide_round_an_inner_corner() {
    let field = boxes(&[[0.0, 0.0, 40.0, 18.0], [0.0, 0.0, 18.0, 40.0]]);
    for radius in [0.3, 1.0, 2.0] {
        let path = drive(&field, Robot::at((6.0, 3.0)).with_turn_radius(radius));
        assert!(path.tight_turns().is_empty() && too_tight(&path).is_empty());
        let missed =
            Gaps::find(field.reachable_ground(), &[path.line().clone()], field.tool()).area();
        assert!(missed < 0.08 * field.workspace().area(), "{missed} at {radius}");
    }
}

#[test]
fn a_dead_end_too_narrow_to_turn_in_is_left_out() {
    let path = drive(
        &boxes(&[[0.0, 0.0, 24.0, 24.0], [23.0, 10.0, 60.0, 13.0]]),
        Robot::at((6.0, 6.0)).with_turn_radius(2.0),
    );
    assert!(path.tight_turns().is_empty());
    assert!(path.line().coords().all(|at| at.x < 26.0) && path.length() > 500.0);
}

#[test]
fn a_turn_that_cannot_be_avoided_is_listed() {
    let path =
        drive(&boxes(&[[0.0, 0.0, 40.0, 3.0]]), Robot::at((20.0, 1.5)).with_turn_radius(2.0));
    assert!(path.length() > 60.0 && !path.tight_turns().is_empty());
    assert!(path.tight_turns().iter().all(|tight| tight.radius < 2.0));
}

#[test]
fn a_vehicle_with_no_room_to_turn_at_all_is_refused() {
    let robot = Robot::anywhere().with_turn_radius(9.0);
    assert_eq!(try_to_drive(&boxes(&[[0.0, 0.0, 4.0, 3.0]]), robot), Err(Error::NoRoomToTurn(9.0)));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn paths_keep_the_clearance_and_the_radius_except_where_they_say(free in free_space(), radius in 0.05..2.5) {
        let radius = radius * free.tool().width();
        let path = drive(&free, Robot::anywhere().with_turn_radius(radius));
        prop_assert!(!path.covering().is_empty() && path.length() > radius);
        prop_assert!(path.line().lines().all(|line| free.is_clear(line)));
        for place in too_tight(&path) {
            prop_assert!(path.tight_turns().iter().any(|tight| distance(tight.place, place) < 6.0 * radius));
        }
    }
}
