//! The planner's settings and results, on ground with known answers.

use std::sync::Arc;

use mcfs::mmrtc::{Budget, Instance, LocalSearch, Solution};
use mcfs::{Choice, Error, Path, Plan, Planner, Preset, Robot, Solver};

use crate::support::{boxes, hall, pair};

#[test]
fn twelve_robots_from_one_dock_finish_together() {
    let plan = Planner::new(0.5).robots([(20.0, 0.0); 12]).plan(&hall()).unwrap();
    assert!(plan.metrics().imbalance < 1.02 && plan.metrics().over_limit < 1.08);
}

#[test]
fn fifty_robots_from_a_corner_finish_together() {
    let planner = Planner::new(1.0).robots([(2.0, 2.0); 50]).polish(false);
    let plan = planner.plan(&boxes(&[[0.0, 0.0, 300.0, 300.0]])).unwrap();
    assert!(plan.metrics().imbalance < 1.02 && plan.meets_coverage(), "{:?}", plan.metrics());
}

#[test]
fn robots_behind_a_bottleneck_finish_together() {
    let rooms = boxes(&[[0.0, 0.0, 12.0, 12.0], [11.0, 5.0, 21.0, 6.0], [20.0, 0.0, 50.0, 24.0]]);
    let plan = Planner::new(1.0).robots([(2.0, 2.0); 4]).plan(&rooms).unwrap();
    assert!(plan.metrics().imbalance < 1.02 && plan.metrics().coverage > 0.985);
}

#[test]
fn robots_share_a_ring_road_whose_middle_lane_is_a_detour() {
    let road = boxes(&[
        [0.0, 0.0, 40.0, 8.7],
        [0.0, 31.3, 40.0, 40.0],
        [0.0, 0.0, 8.7, 40.0],
        [31.3, 0.0, 40.0, 40.0],
    ]);
    let plan =
        Planner::new(1.0).robots([(1.0, 20.0), (1.0, 20.0), (32.0, 20.0)]).plan(&road).unwrap();
    assert!(plan.metrics().imbalance < 1.02 && plan.meets_coverage());
}

#[test]
fn shares_shorter_than_one_isoline_are_balanced_too() {
    let plan = Planner::new(1.0)
        .robots(vec![Robot::anywhere(); 30])
        .plan(&boxes(&[[0.0, 0.0, 80.0, 40.0]]))
        .unwrap();
    // The outer ring is 236 long, and a fair share is 107 before transit.
    assert!(plan.metrics().makespan < 135.0, "{}", plan.metrics().makespan);
}

#[test]
fn with_no_clearance_a_robot_may_start_in_a_corner() {
    let plan =
        Planner::new(1.0).clearance(0.0).robots([(0.0, 0.0), (40.0, 9.0)]).plan(&hall()).unwrap();
    assert!(plan.metrics().valid && plan.meets_coverage());
}

#[test]
fn a_start_with_several_shortest_ways_out_takes_any() {
    for shift in [0.0, 0.25, 1.0, 3.5] {
        let ground =
            boxes(&[[0.0, 0.0, 12.0, 5.0 + shift], [0.0, 0.0, 5.0, 12.0], [20.0, 0.0, 25.0, 5.0]]);
        assert!(
            Planner::new(1.0).robots([(5.0, 5.0 + shift)]).plan(&ground).unwrap().metrics().valid
        );
    }
}

#[test]
fn a_faster_robot_drives_further() {
    let robots = [Robot::at((2.0, 2.0)), Robot::at((2.0, 2.0)).with_speed(3.0)];
    let plan = Planner::new(1.0).robots(robots).plan(&hall()).unwrap();
    assert!((plan.paths()[1].length() / plan.paths()[0].length() - 3.0).abs() < 0.1);
}

#[test]
fn a_wide_tool_follows_a_passage_narrower_than_itself() {
    let yard = boxes(&[[0.0, 0.0, 20.0, 20.0], [19.0, 9.0, 50.0, 10.5]]);
    let plan = Planner::new(3.0).clearance(0.4).robots([(5.0, 5.0)]).plan(&yard).unwrap();
    assert!(plan.meets_coverage() && plan.paths()[0].line().coords().any(|at| at.x > 46.0));
}

#[test]
fn a_wide_robot_reports_the_strip_that_it_cannot_reach() {
    let plan = pair().clearance(1.5).plan(&hall()).unwrap();
    assert!((plan.metrics().unreachable_area - (40.0 * 24.6 - 38.0 * 22.6)).abs() < 0.5);
    assert!(plan.meets_coverage() && plan.unreachable().0.len() == 1);
}

#[test]
fn without_filling_the_ridge_is_reported_as_missed() {
    let plan = Planner::new(1.0)
        .coverage(0.0)
        .polish(false)
        .plan(&boxes(&[[0.0, 0.0, 40.0, 4.6]]))
        .unwrap();
    assert!(
        (plan.missed()[0].area - 36.0 * 0.6).abs() < 0.5
            && (plan.missed()[0].centre.y - 2.3).abs() < 0.3
    );
}

#[test]
fn a_custom_selector_moves_the_seams_of_the_default_plan() {
    // Tracks run along the hall's long walls, so what crosses them there is a stitch.
    let seams_in_the_middle = |plan: Plan| {
        let lines = plan.paths().iter().flat_map(|path| path.line().lines());
        let low =
            lines.filter(|line| line.start.y < 12.0 && line.dy().abs() > 0.5 * line.dx().abs());
        low.filter(|line| (line.start.x - 20.0).abs() < 5.0)
            .map(|line| line.dy().abs())
            .sum::<f64>()
    };
    let toward = |x: f64| {
        move |choice: &Choice| choice.cheapest(|at| (at.position().x - x).abs() + at.position().y)
    };
    assert!(seams_in_the_middle(pair().selector(toward(20.0)).plan(&hall()).unwrap()) >= 12.0);
    assert!(seams_in_the_middle(pair().selector(toward(0.0)).plan(&hall()).unwrap()) <= 4.0);
}

#[test]
fn plans_do_not_depend_on_the_number_of_threads() {
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| pair().turn_radius(0.4).seed(7).plan(&hall()).unwrap())
    };
    assert_eq!(on_threads(1), on_threads(5));
}

#[test]
fn a_plan_that_works_no_ground_is_an_error_that_names_the_radius() {
    let strip = boxes(&[[0.0, 0.0, 40.0, 3.0]]);
    let error = Planner::new(1.0).turn_radius(2.0).plan(&strip).unwrap_err();
    assert!(error.to_string().contains("turning radius of 2"), "{error}");
}

#[test]
fn boxed_and_shared_solvers_are_solvers() {
    let boxed: Box<dyn Solver> = Box::new(LocalSearch::default());
    let shared: Arc<dyn Solver> = Arc::new(LocalSearch::default());
    assert_eq!(
        pair().solver(boxed).plan(&hall()).unwrap(),
        pair().solver(shared).plan(&hall()).unwrap()
    );
}

#[test]
fn the_papers_preset_keeps_a_whole_width_from_the_edge() {
    let plan = pair().preset(Preset::Paper).solver(LocalSearch::default()).plan(&hall()).unwrap();
    let lowest = plan
        .paths()
        .iter()
        .flat_map(|path| path.line().coords())
        .map(|at| at.y)
        .fold(f64::INFINITY, f64::min);
    assert!((lowest - 1.0).abs() < 0.01 && plan.coverage_target() == 0.0);
}

#[test]
fn the_papers_preset_uses_the_mip_or_says_how_to_get_it() {
    let result = pair()
        .preset(Preset::Paper)
        .plan(&boxes(&[[0.0, 0.0, 32.0, 5.0], [27.0, 0.0, 32.0, 22.0]]));
    if cfg!(feature = "highs") {
        assert!(result.unwrap().metrics().valid);
    } else {
        assert!(result.unwrap_err().to_string().contains("feature `highs`"));
    }
}

#[test]
fn a_solvers_failure_reaches_the_caller() {
    struct Broken;
    impl Solver for Broken {
        fn solve(&self, _: &Instance, _: &Budget) -> Result<Solution, mcfs::mmrtc::Error> {
            Err(mcfs::mmrtc::Error::solver("no licence"))
        }
    }
    assert!(pair().solver(Broken).plan(&hall()).unwrap_err().to_string().contains("no licence"));
}

#[test]
fn errors_name_the_robot_and_the_place() {
    let error = Planner::new(1.0).robots([(2.0, 2.0), (50.0, 2.0)]).plan(&hall()).unwrap_err();
    assert_eq!((error.robot(), error.place()), (Some(1), Some((50.0, 2.0).into())));
    assert!(matches!(
        pair().coverage(101.0).plan(&hall()),
        Err(Error::Input(mcfs::field::Error::BadCoverage(_)))
    ));
    assert!(
        pair()
            .robots(std::iter::repeat((2.0, 2.0)))
            .plan(&hall())
            .unwrap_err()
            .to_string()
            .contains("limit of 1000")
    );
}

#[test]
fn scoring_a_plan_gives_its_metrics() {
    let plan = pair().plan(&hall()).unwrap();
    let lines: Vec<_> = plan.paths().iter().map(|path| path.line().clone()).collect();
    let worked: Vec<_> = plan.paths().iter().flat_map(Path::covering_lines).collect();
    assert_eq!(&pair().score_work(&hall(), &lines, &worked).unwrap(), plan.metrics());
    let idle = pair().score_work(&hall(), &lines, &[]).unwrap();
    assert!(idle.worked_coverage < 0.001 && idle.reachable_coverage > 0.99);
    assert!(pair().score(&hall(), &lines).unwrap().worked_coverage > 0.99);
}

#[test]
fn a_serialised_plan_is_read_back_and_checked() {
    let plan = pair().plan(&hall()).unwrap();
    let mut stored = serde_json::to_value(&plan).unwrap();
    assert_eq!(serde_json::from_value::<Plan>(stored.clone()).unwrap(), plan);
    for makespan in [-1.0, 1.0] {
        let mut stored = stored.clone();
        stored["metrics"]["makespan"] = makespan.into();
        assert!(serde_json::from_value::<Plan>(stored).unwrap_err().to_string().contains("metric"));
    }
    stored["paths"][0]["line"][0]["x"] = 9.0.into();
    assert!(
        serde_json::from_value::<Plan>(stored).unwrap_err().to_string().contains("closed line")
    );
}
