//! Drive-only ground, zones, work that is done, other ends and overlap.

use mcfs::geo_types::{Coord, LineString, MultiLineString, Polygon, Rect, Triangle};
use mcfs::ground::{Error as Input, Gaps, Tool};
use mcfs::mmrtc::LocalSearch;
use mcfs::{Error, Plan, Planner, Preset, Robot, Workspace};

use crate::support::{boxes, ground, worked};

fn worked_points(plan: &Plan) -> Vec<Coord> {
    worked(plan).into_iter().flatten().collect()
}

fn two_lawns() -> Workspace {
    ground(&[[0.0, 0.0, 20.0, 16.0], [30.0, 0.0, 50.0, 16.0]])
}

#[test]
fn lawns_are_worked_and_the_path_between_them_is_not() {
    let garden = two_lawns().with_transit(boxes(&[[20.0, 5.0, 30.0, 11.0]])).unwrap();
    let planner = Planner::new(1.0).robots([(25.0, 5.0); 3]);
    let paper = planner.clone().preset(Preset::Paper).solver(LocalSearch::default());
    for (planner, least) in
        [(planner.clone(), 98.98), (planner.turn_radius(1.0), 93.0), (paper, 80.0)]
    {
        let plan = planner.plan(&garden).unwrap();
        let is_on_a_lawn = |line: &LineString| {
            line.coords().all(|at| at.x <= 20.0) || line.coords().all(|at| at.x >= 30.0)
        };
        assert!(worked(&plan).iter().all(is_on_a_lawn));
        assert!(
            plan.coverage_reached() > least && plan.metrics().trespass == 0.0,
            "{:?}",
            plan.metrics()
        );
    }
}

#[test]
fn a_lawn_that_no_way_leads_to_is_reported() {
    let plan = Planner::new(1.0).robots([(5.0, 5.0)]).plan(&two_lawns()).unwrap();
    assert!((plan.metrics().unreachable_area - 320.0).abs() < 1.0);
    let yard = two_lawns().with_transit(boxes(&[[22.0, 0.0, 28.0, 9.0]])).unwrap();
    let error = Planner::new(1.0).robots([(25.0, 5.0)]).plan(&yard).unwrap_err();
    assert!(matches!(error, Error::Input(Input::GroundOutOfReach)));
    let plan = Planner::new(1.0).robots([(25.0, 5.0), (5.0, 5.0)]).plan(&yard).unwrap();
    assert!(plan.paths()[0].length() == 0.0 && plan.paths()[1].length() > 300.0);
}

#[test]
fn a_drone_crosses_anything_but_holes_and_obstacles() {
    let survey = two_lawns().with_obstacles(boxes(&[[22.0, -20.0, 28.0, 30.0]])).unwrap();
    let air = survey.with_transit_anywhere([(-200.0, 8.0)]).unwrap();
    let plan = Planner::new(1.0).robots([(-200.0, 8.0)]).plan(&air).unwrap();
    assert!(plan.meets_coverage() && plan.unreachable().0.is_empty());
    assert!(plan.paths()[0].line().coords().any(|at| at.y < -20.0 || at.y > 30.0));
}

#[test]
fn a_hole_stays_unless_a_way_lies_within_it() {
    let ring = |low, high| Rect::new(low, high).to_polygon().exterior().clone();
    let court = Polygon::new(ring((0.0, 0.0), (20.0, 20.0)), vec![ring((5.0, 5.0), (15.0, 15.0))]);
    let is_open = |way| {
        Workspace::new(court.clone())
            .unwrap()
            .with_transit(boxes(&[way]))
            .unwrap()
            .contains((10.0, 10.0).into())
    };
    assert!(!is_open([0.0, 9.0, 20.0, 11.0]) && is_open([5.0, 9.0, 15.0, 11.0]));
}

#[test]
fn only_the_zone_is_worked() {
    let hall = ground(&[[0.0, 0.0, 40.0, 20.0]]);
    let zoned = hall.with_zone(boxes(&[[30.0, -5.0, 60.0, 10.0]])).unwrap();
    for clearance in [0.2, 0.5, 0.9] {
        let plan =
            Planner::new(1.0).clearance(clearance).robots([(2.0, 18.0)]).plan(&zoned).unwrap();
        assert!(plan.meets_coverage() && (plan.metrics().area - 100.0).abs() < 1e-3);
        assert!(worked_points(&plan).iter().all(|at| at.x >= 30.0 && at.y <= 10.0));
    }
    assert_eq!(
        hall.with_zone(boxes(&[[50.0, 0.0, 60.0, 5.0]])).unwrap_err(),
        Input::ZoneMissesGround
    );
}

#[test]
fn a_wall_without_thickness_is_driven_round() {
    let fence = LineString::from(vec![(10.0, -1.0), (10.0, 8.0)]);
    let yard = ground(&[[0.0, 0.0, 20.0, 12.0]]).with_walls(fence).unwrap();
    let plan = Planner::new(1.0).robots([(2.0, 2.0)]).plan(&yard).unwrap();
    let passes =
        plan.paths()[0].line().lines().filter(|line| (line.start.x < 10.0) != (line.end.x < 10.0));
    let heights: Vec<_> =
        passes.map(|line| line.start.y + (10.0 - line.start.x) * line.slope()).collect();
    assert!(plan.meets_coverage() && !heights.is_empty() && heights.iter().all(|&y| y > 8.49));
}

#[test]
fn a_replan_drives_the_leftover_strips_once() {
    let field = ground(&[[0.0, 0.0, 60.0, 40.0]]);
    let first = Planner::new(1.0).robots([(0.5, 20.0)]).plan(&field).unwrap();
    let points = &first.paths()[0].line().0;
    let driven = LineString::new(points[..points.len() / 2].to_vec());
    let rest = field.with_done_lines(driven.clone(), 1.0).unwrap();
    let robots =
        [Robot::at(points[points.len() / 2]).with_end((0.0, 20.0)), Robot::at((30.0, 0.0))];
    let plan = Planner::new(1.0).robots(robots).plan(&rest).unwrap();
    assert!(plan.meets_coverage() && plan.metrics().over_limit < 1.25, "{:?}", plan.metrics());
    assert_eq!(plan.paths()[0].end(), (0.0, 20.0).into());
    let both = [worked(&plan), vec![driven]].concat();
    assert!(Gaps::find(field.polygons(), &both, Tool::new(1.0).unwrap()).area() < 0.0105 * 2400.0);
}

#[test]
fn rings_that_are_half_done_are_joined_into_new_tracks() {
    let rest =
        ground(&[[0.0, 0.0, 60.0, 40.0]]).with_done(boxes(&[[0.0, 0.0, 35.0, 40.0]])).unwrap();
    let plan = Planner::new(1.0).robots([(40.0, 20.0); 2]).plan(&rest).unwrap();
    assert!(plan.meets_coverage() && plan.metrics().over_limit < 1.15, "{:?}", plan.metrics());
    assert!((plan.metrics().done_area - 1400.0).abs() < 1.0);
}

#[test]
fn a_job_resumes_at_the_far_end_of_a_strip_too_narrow_for_a_track() {
    let zone = ground(&[[2.0, 2.0, 8.0, 8.0], [7.0, 4.0, 17.0, 4.7]])
        .with_transit(boxes(&[[0.0, 0.0, 20.0, 10.0]]))
        .and_then(|zone| zone.with_done(boxes(&[[0.0, 0.0, 13.0, 10.0]])))
        .unwrap();
    let plan = Planner::new(1.0).robots([(5.0, 5.0)]).plan(&zone).unwrap();
    assert!(!plan.is_all_done() && plan.meets_coverage() && plan.metrics().valid);
    assert!(plan.metrics().makespan < 30.0, "{}", plan.metrics().makespan);
}

#[test]
fn a_job_resumes_on_a_scrap_behind_a_wall() {
    let zone = ground(&[[3.4, 0.0, 4.0, 7.0], [3.4, 6.0, 9.0, 8.0], [5.0, 0.0, 9.0, 7.0]])
        .with_transit(boxes(&[[0.0, 0.0, 3.4, 8.0]]))
        .and_then(|zone| zone.with_done(boxes(&[[0.0, 2.0, 9.0, 8.0]])))
        .unwrap();
    let plan = Planner::new(1.0).robots([(1.0, 7.0)]).plan(&zone).unwrap();
    assert!(plan.meets_coverage() && plan.metrics().valid, "{}", plan.coverage_reached());
}

#[test]
fn a_sliver_along_the_edge_is_worked_although_overlap_hides_most_of_it() {
    let rest =
        ground(&[[0.0, 0.0, 12.0, 10.0]]).with_done(boxes(&[[0.0, 0.0, 11.82, 10.0]])).unwrap();
    let plan = Planner::new(1.0).overlap(0.2).robots([(5.0, 5.0)]).plan(&rest).unwrap();
    assert!(!plan.is_all_done() && plan.meets_coverage(), "{}", plan.coverage_reached());
}

#[test]
fn a_corner_that_a_vehicle_cannot_work_is_not_called_done() {
    let wedge = Triangle::from([(0.0, 0.0), (6.0, 0.0), (6.0, 4.0)]).to_polygon();
    let rest = Workspace::new(wedge)
        .and_then(|zone| zone.with_transit(boxes(&[[0.0, -9.0, 12.0, 0.0]])))
        .and_then(|zone| zone.with_done(boxes(&[[1.2, 0.0, 6.0, 4.0]])))
        .unwrap();
    let planner = Planner::new(1.0).turn_radius(2.3).robots([(6.0, -4.0)]);
    let plan = planner.plan(&rest).unwrap();
    assert!(!plan.meets_coverage() && !plan.is_all_done());
}

#[test]
fn when_all_is_done_the_robots_go_to_their_ends() {
    let done =
        ground(&[[0.0, 0.0, 20.0, 10.0]]).with_done(boxes(&[[-1.0, -1.0, 21.0, 11.0]])).unwrap();
    let robots = [Robot::at((5.0, 5.0)).with_end((15.0, 5.0)), Robot::at((2.0, 2.0))];
    let plan = Planner::new(1.0).robots(robots).plan(&done).unwrap();
    assert!(plan.is_all_done() && plan.meets_coverage() && plan.metrics().valid);
    assert_eq!(plan.metrics().lengths, [10.0, 0.0]);
}

#[test]
fn a_robot_that_may_end_anywhere_does_not_drive_back_down_a_corridor() {
    let room = ground(&[[0.0, 0.0, 10.0, 10.0], [9.0, 4.0, 70.0, 5.0]]);
    let path = |robot: Robot| {
        let plan = Planner::new(1.0).robots([robot]).plan(&room).unwrap();
        assert!(plan.meets_coverage());
        plan.paths()[0].clone()
    };
    let (closed, open) =
        (path(Robot::at((2.0, 2.0))), path(Robot::at((2.0, 2.0)).ending_anywhere()));
    assert!(open.end().x > 67.0 && open.length() < closed.length() - 48.0);
}

#[test]
fn an_end_out_of_reach_is_refused_with_the_reason() {
    let refusal = |end: (f64, f64)| {
        Planner::new(1.0)
            .robots([Robot::at((5.0, 5.0)).with_end(end)])
            .plan(&two_lawns())
            .unwrap_err()
            .to_string()
    };
    assert!(refusal((40.0, 5.0)).starts_with("robot 1: the end (40, 5) cannot be reached: no way"));
    assert!(refusal((25.0, 5.0)).ends_with("outside the workspace"));
}

#[test]
fn with_an_overlap_a_narrower_tool_meets_the_coverage() {
    let field = ground(&[[0.0, 0.0, 30.0, 21.3]]);
    let plan = Planner::new(1.0).overlap(0.2).plan(&field).unwrap();
    let inner = boxes(&[[0.1, 0.1, 29.9, 21.2]]);
    assert!(
        Gaps::find(&inner, &worked(&plan), Tool::new(0.8).unwrap()).area() < 0.0105 * 29.8 * 21.1
    );
    assert!(plan.metrics().over_limit < 1.32 && plan.overlap() == 0.2);
    let error = Planner::new(1.0).overlap(1.0).plan(&field).unwrap_err();
    assert!(matches!(error, Error::Input(Input::BadOverlap { .. })));
}

#[test]
fn shifted_tracks_run_elsewhere_and_cover_as_much() {
    let field = ground(&[[0.0, 0.0, 60.0, 20.0]]);
    for shift in [0.0, 0.25, 0.5] {
        let planner = Planner::new(1.0).track_shift(shift);
        assert!(planner.plan(&field).unwrap().meets_coverage());
        let plan = planner.polish(false).plan(&field).unwrap();
        let lanes = plan.paths()[0]
            .line()
            .lines()
            .filter(|line| line.dx().abs() > 8.0 && (3.0..8.0).contains(&line.start.y));
        let offsets: Vec<_> = lanes.map(|line| (line.start.y + shift).fract() - 0.5).collect();
        assert!(plan.meets_coverage() && offsets.len() >= 4);
        assert!(offsets.iter().all(|offset| offset.abs() < 0.1), "{offsets:?}");
    }
    assert!(matches!(
        Planner::new(1.0).track_shift(1.5).plan(&field),
        Err(Error::Input(Input::BadShift(_)))
    ));
}

#[test]
fn a_wide_turning_vehicle_does_not_lower_the_coverage_on_another_island() {
    let small = [100.0, 0.0, 130.0, 8.7];
    let islands = ground(&[[0.0, 0.0, 60.0, 60.0], small]);
    let robots = [Robot::at((30.0, 30.0)).with_turn_radius(4.0), Robot::at((110.0, 4.0))];
    let plan = Planner::new(1.0).robots(robots).plan(&islands).unwrap();
    let left = Gaps::find(&boxes(&[small]), &worked(&plan), Tool::new(1.0).unwrap()).area();
    assert!(left < 0.012 * 30.0 * 8.7, "{left}");
}

#[test]
fn a_stored_job_is_the_same_job() {
    let walls = MultiLineString::from(LineString::from(vec![(5.0, 0.0), (5.0, 8.0)]));
    let job = two_lawns()
        .with_transit(boxes(&[[20.0, 5.0, 30.0, 11.0]]))
        .unwrap()
        .with_walls(walls)
        .unwrap();
    let job = job.with_done(boxes(&[[40.0, 0.0, 50.0, 16.0]])).unwrap();
    let read: Workspace = serde_json::from_str(&serde_json::to_string(&job).unwrap()).unwrap();
    let robot = Robot::at((25.0, 8.0)).with_end((2.0, 2.0)).with_turn_rate(90.0);
    let plan = Planner::new(1.0).robots([robot]).plan(&read).unwrap();
    assert!((read.area() - 700.0).abs() < 0.01 && (plan.metrics().area - 480.0).abs() < 0.01);
    assert_eq!(serde_json::from_str::<Plan>(&serde_json::to_string(&plan).unwrap()).unwrap(), plan);
}
