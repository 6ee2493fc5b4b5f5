//! Ranges and separations.

use mcfs::ground::Error as Input;
use mcfs::schedule::{Error as Schedule, Run, Timetable};
use mcfs::{Error, Plan, Planner, Robot, Workspace};

use crate::support::ground;

fn hall() -> Workspace {
    ground(&[[0.0, 0.0, 40.0, 24.0]])
}

fn runs(plan: &Plan) -> Vec<Run> {
    plan.paths().iter().map(Run::from).collect()
}

fn sortie_lengths(plan: &Plan, robot: usize) -> Vec<f64> {
    let path = &plan.paths()[robot];
    let step =
        |pair: &[mcfs::geo_types::Coord]| (pair[1].x - pair[0].x).hypot(pair[1].y - pair[0].y);
    path.sorties()
        .into_iter()
        .map(|sortie| path.line().0[sortie].windows(2).map(step).sum())
        .collect()
}

#[test]
fn robots_from_one_dock_are_kept_apart_at_little_cost() {
    let planner = Planner::new(1.0).robots([(20.0, 0.0); 3]);
    let (free, apart) =
        (planner.plan(&hall()).unwrap(), planner.separation(2.0).plan(&hall()).unwrap());
    let unguarded = Timetable::without_waits(2.0, &runs(&free)).unwrap();
    assert!(free.timetable().is_none() && !unguarded.meetings(&runs(&free)).is_empty());

    let timetable = apart.timetable().unwrap();
    timetable.check(&runs(&apart)).unwrap();
    assert!(apart.meets_coverage() && apart.metrics().finish == timetable.finish());
    assert!(timetable.finish() < 1.06 * free.metrics().finish);
    assert!((0..3).map(|robot| timetable.holds(robot).len()).sum::<usize>() < 100);
}

#[test]
fn mixed_robots_recharge_at_one_dock_in_turn() {
    let dock = Robot::at((20.0, 0.0));
    let robots = [
        dock.clone().with_speed(2.0).with_turn_rate(90.0).with_end((2.0, 20.0)),
        dock.clone().with_turn_radius(0.8).with_range(120.0),
        dock.ending_anywhere().with_recharge(5.0),
    ];
    let planner = Planner::new(1.0).robots(robots).range(150.0).recharge(30.0).separation(1.5);
    let plan = planner.plan(&hall()).unwrap();
    assert!(plan.coverage_reached() > 98.5 && plan.metrics().valid);
    for (robot, range, recharge) in [(0, 150.0, 30.0), (1, 120.0, 30.0), (2, 150.0, 5.0)] {
        assert!(sortie_lengths(&plan, robot).iter().all(|&length| length <= range));
        let visit = *plan.paths()[robot].sorties()[1].start();
        let [arrival, departure] = plan.timetable().unwrap().times(robot)[visit];
        assert!(departure - arrival >= recharge - 1e-6);
    }
    let mut stored = serde_json::to_value(&plan).unwrap();
    assert_eq!(serde_json::from_value::<Plan>(stored.clone()).unwrap(), plan);
    stored["timetable"]["holds"] = serde_json::json!([[], [], []]);
    assert!(serde_json::from_value::<Plan>(stored).unwrap_err().to_string().contains("no hold"));
}

#[test]
fn a_robot_steps_aside_for_one_that_must_get_past_it() {
    let corridor = ground(&[[0.0, 0.0, 30.0, 1.0], [14.0, 0.0, 15.0, 6.0]]);
    let done = corridor.with_done(corridor.polygons().clone()).unwrap();
    let robots = [Robot::at((1.0, 0.5)).with_end((29.0, 0.5)), Robot::at((12.0, 0.5))];
    let plan = Planner::new(1.0).robots(robots).separation(2.0).plan(&done).unwrap();
    assert!(plan.paths()[1].line().coords().any(|at| at.y > 2.49));
}

#[test]
fn a_vehicle_drives_a_loop_to_let_another_pass() {
    let yard = ground(&[[0.0, 0.0, 30.0, 12.0]]);
    let done = yard.with_done(yard.polygons().clone()).unwrap();
    let robots = [Robot::at((1.0, 3.0)).with_end((29.0, 3.0)), Robot::at((14.0, 3.0))];
    let plan =
        Planner::new(1.0).robots(robots).turn_radius(1.5).separation(2.0).plan(&done).unwrap();
    assert!(plan.paths()[1].length() > 9.0 && plan.metrics().tight_turns == Some(0));
}

#[test]
fn two_robots_in_a_dead_end_one_robot_wide_are_named_with_the_place() {
    let corridor = ground(&[[0.0, 0.0, 30.0, 1.0]]);
    let robots = [Robot::at((1.0, 0.5)).with_end((29.0, 0.5)), Robot::at((12.0, 0.5))];
    let error = Planner::new(1.0).robots(robots).separation(2.0).plan(&corridor).unwrap_err();
    assert!(matches!(error, Error::Schedule(Schedule::NoTimetable { robots: [0, 1], .. })));
    assert!(error.place().is_some() && error.to_string().contains("smaller separation"));
}

#[test]
fn robots_are_balanced_with_their_trips_home() {
    let field = ground(&[[0.0, 0.0, 70.0, 24.0]]);
    let planner = Planner::new(1.0).robots([(0.0, 12.0); 2]).range(260.0).recharge(40.0);
    let plan = planner.plan(&field).unwrap();
    assert!(plan.meets_coverage() && plan.metrics().time_imbalance < 1.06, "{:?}", plan.metrics());
    for (robot, path) in plan.paths().iter().enumerate() {
        let lengths = sortie_lengths(&plan, robot);
        assert!(lengths.len() > 2 && lengths.iter().all(|&length| length <= 260.0));
        assert!((path.time() - path.length() - 40.0 * (lengths.len() - 1) as f64).abs() < 1e-6);
    }
}

#[test]
fn ground_out_of_range_is_reported_unless_another_robot_gets_there() {
    let strip = ground(&[[0.0, 0.0, 100.0, 4.0]]);
    let short = Robot::at((0.5, 2.0)).with_range(100.0);
    let alone = Planner::new(1.0).robots([short.clone()]).plan(&strip).unwrap();
    assert!((195.0..210.0).contains(&alone.out_of_range()), "{}", alone.out_of_range());
    assert!(!alone.meets_coverage() && alone.missed()[0].centre.x > 50.0);

    let helped = Planner::new(1.0).robots([short, Robot::at((0.5, 2.0))]).plan(&strip).unwrap();
    assert!(helped.meets_coverage() && helped.out_of_range() == 0.0);
}

#[test]
fn a_range_that_is_too_short_is_refused_with_one_that_would_do() {
    let zone = hall().with_zone(crate::support::boxes(&[[30.0, 0.0, 40.0, 24.0]])).unwrap();
    let planner = Planner::new(1.0).robots([(1.0, 12.0)]);
    let Err(Error::Schedule(Schedule::RangeTooShort { least, .. })) =
        planner.clone().range(20.0).plan(&zone)
    else {
        panic!("a range of 20 reaches nothing");
    };
    assert!((58.0..65.0).contains(&least), "{least}");
    assert!(planner.clone().range(least).plan(&zone).unwrap().paths()[0].worked_length() > 0.0);
    assert!(planner.range(0.999 * least).plan(&zone).is_err());

    let away = Planner::new(1.0).robots([Robot::at((1.0, 1.0)).with_end((39.0, 1.0))]);
    assert!(away.range(30.0).plan(&hall()).unwrap_err().to_string().contains("reach its end"));
}

#[test]
fn settings_that_make_no_sense_are_refused() {
    let refusal = |planner: Planner| planner.plan(&hall()).unwrap_err();
    assert!(refusal(Planner::new(1.0).range(0.0)).to_string().contains("range must be"));
    assert!(refusal(Planner::new(1.0).recharge(-1.0)).to_string().contains("recharge must be"));
    assert!(matches!(
        refusal(Planner::new(1.0).separation(-1.0)),
        Error::Input(Input::BadSeparation(_))
    ));
}
