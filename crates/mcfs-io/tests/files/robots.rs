//! Starts, counts and speeds.

use mcfs_io::{Error, ProblemBuilder};

use crate::support::*;

/// Each robot's start and speed, as planned.
fn fleet(builder: ProblemBuilder) -> Vec<((f64, f64), f64)> {
    let problem = builder.build().unwrap();
    let plan = problem.planner().coverage(0.0).refine(false).plan(problem.workspace()).unwrap();
    plan.paths().iter().map(|path| (path.start().x_y(), path.speed())).collect()
}

#[test]
fn the_count_follows_the_starts() {
    assert_eq!(fleet(builder(SQUARE)).len(), 1);
    assert_eq!(fleet(builder(SQUARE).robots(3)).len(), 3);
    assert_eq!(fleet(builder(SQUARE).robots(2).starts([(1.0, 2.0)])), [((1.0, 2.0), 1.0); 2]);

    let two = || builder(SQUARE).starts([(1.0, 1.0), (9.0, 9.0)]);
    assert!(matches!(two().robots(3).build(), Err(Error::RobotCount { robots: 3, starts: 2, .. })));
    assert!(matches!(two().speeds([1.0; 3]).build(), Err(Error::SpeedCount { .. })));
    assert_says(&builder(SQUARE).robots(0).build().unwrap_err(), "at least 1");
}

#[test]
fn settings_override_the_file() {
    let yard =
        || builder(fixture_text("yard.geojson").replace(r#""name": "Max""#, r#""Speed": 2.5"#));
    assert_eq!(fleet(yard()), [((1.0, 1.0), 1.0), ((11.5, 7.0), 2.5)]);
    assert_eq!(fleet(yard().speeds([3.0])), [((1.0, 1.0), 3.0), ((11.5, 7.0), 3.0)]);
    assert_eq!(fleet(yard().starts([(2.0, 2.0)])), [((2.0, 2.0), 1.0)]);
}

#[test]
fn a_start_off_the_ground_is_refused_or_snapped() {
    let from = |start| builder(fixture_bytes("yard.wkt")).starts([(0.0, 4.0), start]);
    let outside = from((-2.0, 4.0)).build().unwrap_err();
    assert_says(&outside, "robot 2 at -2,4 lies outside the workspace, 2 m from free ground");
    assert_says(&from((6.0, 4.0)).build().unwrap_err(), "inside an obstacle");
    assert_says(&from((f64::NAN, 4.0)).build().unwrap_err(), "finite");

    let snapping = from((-2.0, 4.0)).snap_starts(true);
    assert_warns(snapping.clone().build().unwrap().warnings(), "robot 2: moved 2.5 m");
    let [(on_wall, _), ((x, y), _)] = fleet(snapping)[..] else { panic!("two robots") };
    assert_eq!(on_wall, (0.0, 4.0));
    assert!((x - 0.5).hypot(y - 4.0) < 1e-3);
}

#[test]
fn a_swapped_start_gets_a_hint_and_is_never_snapped() {
    let lawn = builder(fixture_bytes("lawn.kml")).starts([(52.10005, 5.10001)]).snap_starts(true);
    assert_says(
        &lawn.build().unwrap_err(),
        "swapped: longitude comes first, as in 5.10001,52.10005",
    );
}

#[test]
fn a_home_position_is_the_start_if_it_is_on_the_ground() {
    let survey = fixture_text("survey.plan");
    let at_home = fleet(builder(&survey).width(30.0).robots(2));
    assert_eq!(at_home[0], at_home[1]);
    let away = problem(survey.replace("55.80013472", "55.79"));
    assert_warns(away.warnings(), "home position is not on ground that may be driven");
}
