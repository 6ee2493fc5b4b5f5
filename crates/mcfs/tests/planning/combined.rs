//! Settings in combination.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use mcfs::geo_types::{Coord, MultiLineString, Triangle};
use mcfs::mmrtc::{self, Budget, Instance, LocalSearch, Solution};
use mcfs::{EdgeOrder, Pattern, Plan, Planner, Robot, Solver, Stage, Workspace};

use crate::support::{boxes, ground, hall, worked};

/// The stages that a planner goes through, in order.
fn stages(planner: Planner) -> Vec<Stage> {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&seen);
    let watched = planner.on_progress(move |progress| {
        record.lock().unwrap().push(progress.stage());
        ControlFlow::Continue(())
    });
    watched.plan(&hall()).unwrap();
    let mut stages = seen.lock().unwrap().clone();
    stages.dedup();
    stages
}

#[test]
fn tracks_are_traced_once_and_polished_once_whatever_the_settings() {
    let dock = Robot::at((20.0, 0.0));
    let planner =
        Planner::new(1.0).robots([dock.clone().with_turn_radius(0.8), dock.with_speed(2.0)]);
    let stages =
        stages(planner.range(170.0).recharge(20.0).separation(3.0).edge_order(EdgeOrder::Last));
    for stage in [Stage::Isolines, Stage::Gaps, Stage::Polish, Stage::Timetable, Stage::Done] {
        assert_eq!(stages.iter().filter(|&&seen| seen == stage).count(), 1, "{stages:?}");
    }
}

#[test]
fn auto_shares_its_time_limit_between_the_patterns() {
    struct Recording(Arc<Mutex<Vec<f64>>>);
    impl Solver for Recording {
        fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Solution, mmrtc::Error> {
            self.0
                .lock()
                .unwrap()
                .push((budget.time_limit().unwrap().as_secs_f64() / 3600.0).round());
            LocalSearch::default().solve(instance, budget)
        }
    }
    let hours = Arc::new(Mutex::new(Vec::new()));
    let planner = Planner::new(1.0).pattern(Pattern::Auto).solver(Recording(Arc::clone(&hours)));
    planner.time_limit(Duration::from_secs(600 * 3600)).plan(&hall()).unwrap();
    // A solver gets a third of its pattern's time, and the second pattern gets all that is left.
    assert_eq!(*hours.lock().unwrap(), [100.0, 200.0]);
}

/// The coverage of the spiral, of rows and of `auto`: 0 where there is no plan.
fn coverages(planner: &Planner, ground: &Workspace) -> [f64; 3] {
    [Pattern::Spiral, Pattern::Rows, Pattern::Auto].map(|pattern| {
        planner.clone().pattern(pattern).plan(ground).map_or(0.0, |plan| plan.coverage_reached())
    })
}

#[test]
fn auto_covers_as_much_as_the_better_pattern() {
    let ring_road =
        ground(&[[0.0, 0.0, 24.0, 19.0]]).with_obstacles(boxes(&[[5.0, 5.0, 19.0, 14.0]]));
    let wedge = Workspace::new(Triangle::from([(0.0, 0.0), (27.0, 0.0), (4.0, 15.0)]).to_polygon());
    for (ground, radius) in [(ring_road.unwrap(), 4.0), (wedge.unwrap(), 5.0)] {
        let [spiral, rows, auto] =
            coverages(&Planner::new(1.0).turn_radius(radius).effort(0.1), &ground);
        assert!(auto > 5.0 && auto >= spiral.max(rows) - 0.5, "{spiral} {rows} {auto}");
    }
}

#[test]
fn the_target_counts_only_the_ground_still_to_work() {
    let done = boxes(&[
        [0.0, 0.0, 50.0, 50.0],
        [56.0, 0.0, 90.0, 50.0],
        [50.0, 0.0, 56.0, 20.0],
        [50.0, 26.0, 56.0, 50.0],
    ]);
    let patch_left = ground(&[[0.0, 0.0, 90.0, 50.0]]).with_done(done).unwrap();
    let plan = Planner::new(1.0).robots([(2.0, 2.0)]).plan(&patch_left).unwrap();
    assert!(
        plan.meets_coverage() && plan.metrics().worked_coverage > 0.985,
        "{:?}",
        plan.metrics()
    );
    assert!((plan.coverage_reached() - 100.0 * plan.metrics().worked_coverage).abs() < 1e-9);

    let is_near = |at: Coord| (at.x - 53.0).abs().max((at.y - 23.0).abs()) < 4.5;
    assert!(plan.paths()[0].covering_lines().flatten().all(is_near));
}

#[test]
fn a_finished_job_is_not_driven_again_for_its_seams_but_is_for_a_patch() {
    let yard = ground(&[[0.0, 0.0, 60.0, 41.0]])
        .with_obstacles(boxes(&[[20.0, 15.0, 27.3, 20.6]]))
        .unwrap();
    let planner = Planner::new(1.0).robots([(1.0, 1.0); 2]).coverage(99.0);
    let done =
        yard.with_done_lines(MultiLineString(worked(&planner.plan(&yard).unwrap())), 1.0).unwrap();
    let again = planner.plan(&done).unwrap();
    assert!(again.is_all_done() && again.metrics().makespan == 0.0 && again.metrics().area > 1.0);

    let all_but_a_row =
        boxes(&[[0.0, 0.0, 60.0, 30.0], [0.0, 31.0, 60.0, 41.0], [0.0, 0.0, 45.0, 41.0]]);
    let row = planner.plan(&yard.with_done(all_but_a_row).unwrap()).unwrap();
    assert!(!row.is_all_done() && row.metrics().worked_coverage > 0.98);
}

#[test]
fn the_laps_count_toward_the_sortie_that_holds_them() {
    let planner = Planner::new(1.0).robots([(1.0, 1.0); 2]).range(150.0).recharge(60.0);
    let [any, first] = [EdgeOrder::Any, EdgeOrder::First]
        .map(|order| planner.clone().edge_order(order).plan(&hall()).unwrap().metrics().finish);
    assert!(first < 1.15 * any, "{first} against {any}");
}

#[test]
fn the_laps_go_to_the_robots_that_can_follow_their_corners() {
    let robots = [Robot::at((2.0, 2.0)).with_turn_radius(4.0), Robot::at((2.0, 2.0))];
    let plan = Planner::new(1.0)
        .robots(robots)
        .edge_order(EdgeOrder::Last)
        .effort(0.3)
        .plan(&hall())
        .unwrap();
    let corner = Coord { x: 39.5, y: 24.1 };
    assert!(
        plan.paths()[1].line().coords().any(|at| (at.x - corner.x).hypot(at.y - corner.y) < 1.0)
    );
}

/// The share of the yard's edge that robots work only before they have finished within it.
fn edge_worked_early(plan: &Plan) -> f64 {
    let depth = |at: Coord| at.x.min(at.y).min(30.0 - at.x).min(20.0 - at.y);
    let mut late = 0.0;
    for path in plan.paths() {
        let states = (0..).map_while(|step| path.state_at(0.1 * f64::from(step)));
        let depths: Vec<_> =
            states.filter(|state| state.is_tool_on).map(|state| depth(state.position)).collect();
        let last_phase = depths.iter().rev().take_while(|&&depth| depth < 3.0);
        late += 0.1 * last_phase.filter(|&&depth| depth < 0.75).count() as f64;
    }
    (1.0 - late / 96.0).max(0.0)
}

#[test]
fn many_robots_share_the_last_lap() {
    let (yard, planner) =
        (ground(&[[0.0, 0.0, 30.0, 20.0]]), Planner::new(1.0).robots([(3.0, 2.0); 10]));
    let [any, last] = [EdgeOrder::Any, EdgeOrder::Last]
        .map(|order| planner.clone().edge_order(order).plan(&yard).unwrap());
    assert!(last.meets_coverage() && edge_worked_early(&last) < 0.05);
    assert!(last.metrics().finish < 1.3 * any.metrics().finish, "{:?}", last.metrics());
}

#[test]
fn the_lap_stays_last_where_robots_take_over_work_beyond_each_others_range() {
    let dock = Robot::at((2.0, 2.0));
    let planner = Planner::new(1.0).robots([dock.clone().with_range(45.0), dock.with_range(400.0)]);
    let plan =
        planner.edge_order(EdgeOrder::Last).plan(&ground(&[[0.0, 0.0, 30.0, 20.0]])).unwrap();
    assert!(
        plan.meets_coverage() && edge_worked_early(&plan) < 0.05,
        "{}",
        edge_worked_early(&plan)
    );
}
