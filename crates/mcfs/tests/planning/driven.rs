//! Time as driven: turn rates, smooth tracks and polish.

use mcfs::field::{Fleet, FreeSpace, Tool, Tracer};
use mcfs::ground::Error as Input;
use mcfs::{Error, Path, Planner, Robot};

use crate::support::{boxes, ground};

#[test]
fn robots_are_balanced_on_their_length_and_their_turning() {
    let robots = [10.0, 720.0].map(|rate| Robot::at((2.0, 2.0)).with_turn_rate(rate));
    let plan = Planner::new(1.0).robots(robots).plan(&ground(&[[0.0, 0.0, 40.0, 24.0]])).unwrap();
    let [slow, quick] = plan.paths() else { panic!("two robots") };
    assert!((slow.time() - slow.length() - slow.turning().to_degrees() / 10.0).abs() < 1e-6);
    assert!((slow.time() / quick.time() - 1.0).abs() < 0.05, "{:?}", plan.metrics());
    assert!(slow.length() < 0.9 * quick.length());
    assert!((plan.metrics().finish - slow.time().max(quick.time())).abs() < 1e-6);
}

#[test]
fn a_plain_rectangle_gets_no_spurs() {
    let plan = Planner::new(1.0).plan(&ground(&[[0.0, 0.0, 30.0, 20.0]])).unwrap();
    assert!(plan.meets_coverage() && plan.metrics().reversals == 0, "{:?}", plan.metrics());
}

#[test]
fn a_pole_bends_only_the_tracks_that_meet_it() {
    let field = ground(&[[0.0, 0.0, 60.0, 40.0]]);
    let with_pole = field.with_obstacles(boxes(&[[30.0, 12.0, 30.2, 12.2]])).unwrap();
    let [plain, bent] = [field, with_pole].map(|field| Planner::new(1.0).plan(&field).unwrap());
    assert!(bent.meets_coverage());
    assert!(bent.paths()[0].turning() < plain.paths()[0].turning() + 10.0);
}

#[test]
fn a_ragged_wall_is_not_copied_to_the_inner_tracks() {
    let teeth: Vec<_> =
        (0..40).map(f64::from).map(|tooth| [tooth, -1.0, tooth + 0.2, 0.15]).collect();
    let hall = ground(&[[0.0, 0.0, 40.0, 20.0]]).with_obstacles(boxes(&teeth)).unwrap();
    let free = FreeSpace::new(&hall, Tool::new(1.0).unwrap()).unwrap();
    let fleet = Fleet::new(&free, [Robot::anywhere()]).unwrap();
    let second_ring = |tracer: Tracer| tracer.trace(&fleet).as_slice()[1].ring().0.len();
    assert!(second_ring(Tracer::default().smooth()) < 20 && second_ring(Tracer::default()) > 60);
}

#[test]
fn polish_saves_time_and_keeps_the_coverage() {
    let shelves: Vec<_> = [5.0, 10.6, 15.3].map(|y| [5.0, y, 24.0, y + 1.0]).into();
    let store = ground(&[[0.0, 0.0, 30.0, 21.4]]).with_obstacles(boxes(&shelves)).unwrap();
    let [rough, smooth] =
        [false, true].map(|polish| Planner::new(1.0).polish(polish).plan(&store).unwrap());
    assert!(smooth.meets_coverage() && smooth.metrics().deepest_miss <= 0.75);
    assert!(smooth.metrics().driven_over_limit < 0.97 * rough.metrics().driven_over_limit);
}

#[test]
fn a_dead_end_that_no_vehicle_can_turn_in_is_nobodys_share() {
    let field = ground(&[[0.0, 0.0, 50.0, 40.0], [49.0, 20.0, 150.0, 23.0]]);
    let plan = Planner::new(1.0).turn_radius(2.0).robots([(25.0, 0.0); 2]).plan(&field).unwrap();
    assert!(
        plan.metrics().imbalance < 1.06 && plan.missed()[0].area > 280.0,
        "{:?}",
        plan.metrics()
    );
    assert!(plan.paths().iter().map(Path::tight_turns).all(<[_]>::is_empty));
}

#[test]
fn a_vehicle_meets_the_coverage_with_spirals_too() {
    let field = ground(&[[0.0, 0.0, 90.0, 60.0]]);
    let plan = Planner::new(1.0).turn_radius(1.5).plan(&field).unwrap();
    assert!(plan.meets_coverage() && plan.metrics().over_limit < 1.12, "{:?}", plan.metrics());
    assert!(plan.paths()[0].tight_turns().is_empty());
}

#[test]
fn an_effort_that_makes_no_sense_is_refused() {
    for effort in [0.0, -1.0, f64::NAN, 1001.0] {
        let result = Planner::new(1.0).effort(effort).plan(&ground(&[[0.0, 0.0, 9.0, 9.0]]));
        assert!(matches!(result, Err(Error::Input(Input::BadEffort(_)))));
    }
}
