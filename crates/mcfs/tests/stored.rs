//! Values that a release serialised must open in every later one. Never rewrite these files.

use mcfs::{Plan, Robot, Workspace};

#[test]
fn a_plan_of_version_0_1_opens_whole() {
    let text = include_str!("stored/plan-0.1.json");
    let plan: Plan = serde_json::from_str(text).unwrap();
    assert_eq!((plan.width(), plan.clearance(), plan.paths().len()), (1.0, 0.5, 1));
    assert_eq!((plan.paths()[0].start(), plan.paths()[0].speed()), ((2.0, 0.0).into(), 2.0));
    assert!((plan.paths()[0].length() - 19.0).abs() < 0.01);
    assert_eq!((plan.paths()[0].covering().len(), plan.missed().len()), (1, 1));
    assert!((plan.coverage_reached() - 78.2).abs() < 0.1 && !plan.unreachable().0.is_empty());
}

#[test]
fn a_workspace_and_a_robot_of_version_0_1_open_whole() {
    let ground = r#"{"polygons":[{"interiors":[],"exterior":
        [{"x":0,"y":0},{"x":4,"y":0},{"x":0,"y":3},{"x":0,"y":0}]}]}"#;
    assert_eq!(serde_json::from_str::<Workspace>(ground).unwrap().area(), 6.0);
    let robot = r#"{"start":{"x":1,"y":2},"speed":3,"turn_radius":0.5}"#;
    let expected = Robot::at((1.0, 2.0)).with_speed(3.0).with_turn_radius(0.5);
    assert_eq!(serde_json::from_str::<Robot>(robot).unwrap(), expected);
}
