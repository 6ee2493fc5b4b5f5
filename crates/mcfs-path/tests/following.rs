//! Paths made from lines, and what a controller reads from them.

use std::f64::consts::FRAC_PI_2;

use geo_types::{LineString, Rect};
use mcfs_ground::{Fleet, FreeSpace, Robot, Tool, Workspace};
use mcfs_path::{Error, Path};

const TWO_SORTIES: [(f64, f64); 6] =
    [(1.0, 1.0), (9.0, 1.0), (9.0, 7.0), (1.0, 1.0), (1.0, 5.0), (1.0, 1.0)];

fn path(robot: Robot, points: &[(f64, f64)], covering: &[[usize; 2]]) -> Result<Path, Error> {
    let yard = Workspace::new(Rect::new((0.0, 0.0), (10.0, 8.0))).unwrap();
    let free = FreeSpace::new(&yard, Tool::new(1.0).unwrap()).unwrap();
    let fleet = Fleet::new(&free, [robot]).unwrap();
    let covering = covering.iter().map(|&[first, last]| first..=last);
    Path::from_line(&free, &fleet.members()[0], LineString::from(points.to_vec()), covering)
}

#[test]
fn a_controller_gets_the_pose_the_tool_and_the_time_at_a_distance() {
    let robot = Robot::at((1.0, 1.0)).with_speed(2.0).with_turn_rate(45.0).with_recharge(60.0);
    let path = path(robot, &TWO_SORTIES, &[[0, 2], [3, 4]]).unwrap().with_recharges([3]).unwrap();

    let state = path.state_at(11.0).unwrap();
    assert_eq!((state.position, state.heading), ((9.0, 4.0).into(), FRAC_PI_2));
    assert_eq!((state.time, state.is_tool_on, state.segment), (11.0 / 2.0 + 2.0, true, 1));
    // The tool goes off at vertex 2, which its range includes.
    assert!(path.covering()[0].contains(&2) && !path.state_at(14.0).unwrap().is_tool_on);
    let tool: Vec<_> = path.segments().map(|segment| segment.is_tool_on).collect();
    assert_eq!(tool, [true, true, false, true, false]);

    let last = path.state_at(path.length()).unwrap();
    assert!(
        last.position == path.end() && (last.time - path.time()).abs() < 1e-9 && last.time > 76.0
    );
    assert!([-0.1, 32.1, f64::NAN].iter().all(|&distance| path.state_at(distance).is_none()));
}

#[test]
fn a_line_that_is_no_safe_path_is_refused_with_the_cause() {
    let refusal = |points: &[(f64, f64)], covering: &[[usize; 2]]| {
        path(Robot::at((1.0, 1.0)), points, covering).unwrap_err().to_string()
    };
    assert!(refusal(&[], &[]).contains("closed line"));
    assert!(refusal(&[(1.0, 1.0), (f64::NAN, 1.0), (1.0, 1.0)], &[]).contains("finite"));
    assert!(refusal(&[(2.0, 1.0), (5.0, 1.0), (2.0, 1.0)], &[]).contains("begin at the start"));
    assert!(refusal(&[(1.0, 1.0), (9.8, 1.0), (1.0, 1.0)], &[]).contains("clearance"));
    assert!(refusal(&TWO_SORTIES, &[[3, 6]]).contains("within its line"));
    let closed = path(Robot::at((1.0, 1.0)), &TWO_SORTIES, &[]).unwrap();
    assert!(closed.with_recharges([2]).unwrap_err().to_string().contains("meet at the start"));
}

#[test]
fn corners_are_listed_as_tight_but_a_recharge_is_not() {
    let path = path(Robot::at((1.0, 1.0)).with_turn_radius(0.5), &TWO_SORTIES, &[]).unwrap();
    assert_eq!(path.tight_turns().len(), 4);
    assert_eq!(path.with_recharges([3]).unwrap().tight_turns().len(), 3);
}
