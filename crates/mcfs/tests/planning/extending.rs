//! What those who build on the crates bring: selectors, tracks, and stored workspaces.

use std::sync::{Arc, Mutex};

use mcfs::cfs::VehicleSelector;
use mcfs::geo_types::{LineString, Rect, Triangle};
use mcfs::{Choice, Error, Pattern, Plan, Planner, Seam, Selector, Workspace};

use crate::support::{boxes, ground, hall, pair};

#[test]
fn the_default_selector_by_name_gives_the_default_plan() {
    let planner = Planner::new(1.0).robots([(2.0, 2.0), (30.0, 20.0), (20.0, 0.0)]).seed(3);
    for planner in [Pattern::Spiral, Pattern::Rows].map(|pattern| planner.clone().pattern(pattern))
    {
        let boxed: Box<dyn Selector> = Box::new(VehicleSelector);
        assert_eq!(planner.plan(&hall()).unwrap(), planner.selector(boxed).plan(&hall()).unwrap());
    }
}

/// Keeps seams out of the middle of a long lawn. It may leave balancing free to put them there.
struct AtTheEnds {
    vetoes: bool,
}

fn is_in_view(x: f64) -> bool {
    (x - 40.0).abs() < 20.0
}

impl Selector for AtTheEnds {
    fn select(&self, choice: &Choice<'_>) -> usize {
        choice.cheapest(|stitch| {
            stitch.added_turning() + if is_in_view(stitch.position().x) { 100.0 } else { 0.0 }
        })
    }

    fn price(&self, seam: &Seam) -> f64 {
        if self.vetoes && (seam.position().x - 40.0).abs() < 22.0 { f64::INFINITY } else { 0.0 }
    }
}

#[test]
fn a_selector_can_veto_the_stitches_that_part_the_robots() {
    let lawn = ground(&[[0.0, 0.0, 80.0, 16.0]]);
    let lane_changes_in_view = |vetoes: bool| {
        let planner = Planner::new(1.0).robots([(0.5, 8.0), (0.5, 8.0), (79.5, 8.0), (79.5, 8.0)]);
        let plan: Plan = planner.selector(AtTheEnds { vetoes }).plan(&lawn).unwrap();
        assert!(plan.meets_coverage() && plan.metrics().imbalance < 1.1, "{:?}", plan.metrics());
        let lines = plan
            .paths()
            .iter()
            .flat_map(|path| path.segments())
            .filter(|it| it.is_tool_on)
            .map(|it| it.line);
        lines
            .filter(|line| {
                is_in_view(line.start.x) && is_in_view(line.end.x) && line.dy().abs() > 0.6
            })
            .count()
    };
    assert!(lane_changes_in_view(false) > 0);
    assert_eq!(lane_changes_in_view(true), 0);
}

#[test]
fn a_selector_sees_the_true_speed_of_a_robot_with_sorties() {
    let speeds = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&speeds);
    let selector = move |choice: &Choice| {
        let robot = choice.member().unwrap();
        seen.lock().unwrap().push((robot.speed(), robot.robot().range()));
        0
    };
    let plan = pair().range(200.0).selector(selector).plan(&hall()).unwrap();
    let mut speeds = speeds.lock().unwrap();
    speeds.dedup();
    assert!(plan.paths()[0].sorties().len() > 1);
    assert_eq!(*speeds, [(1.0, Some(200.0))]);
}

fn racetrack(low: f64) -> LineString {
    Rect::new((0.5, low), (29.5, low + 1.0)).to_polygon().exterior().clone()
}

#[test]
fn given_tracks_are_driven_as_they_are() {
    let planner = Planner::new(1.0).robots([(0.5, 0.5); 2]).coverage(0.0).polish(false);
    let plan = planner
        .tracks([0.5, 2.5, 4.5].map(racetrack))
        .plan(&ground(&[[0.0, 0.0, 30.0, 12.0]]))
        .unwrap();
    assert!(
        (plan.coverage_reached() - 50.0).abs() < 1.0 && plan.metrics().imbalance < 1.1,
        "{:?}",
        plan.metrics()
    );
    assert!(plan.paths().iter().flat_map(|path| path.line()).all(|at| at.y < 5.5 + 1e-9));
}

#[test]
fn tracks_that_cannot_be_driven_are_refused_with_the_place() {
    let (yard, planner) = (ground(&[[0.0, 0.0, 30.0, 12.0]]), Planner::new(1.0));
    let refusal = |track: LineString| planner.clone().tracks([track]).plan(&yard).unwrap_err();
    let too_near = refusal(racetrack(0.2));
    assert!(too_near.to_string().contains("clearance") && too_near.place().is_some());
    assert!(refusal(vec![(2.0, 2.0), (9.0, 2.0)].into()).to_string().contains("open"));
    assert!(matches!(refusal(racetrack(f64::NAN)), Error::Tracks(_)));
    assert!(matches!(refusal(LineString::new(Vec::new())), Error::Tracks(_)));
    let in_rows = planner.tracks([racetrack(0.5)]).pattern(Pattern::Rows).plan(&yard);
    assert!(matches!(in_rows, Err(Error::TracksAreGiven)));
}

#[test]
fn a_stored_workspace_comes_back_exactly() {
    let zone = Triangle::from([(-3.1, 1.7), (37.3, -2.9), (11.9, 31.3)]).to_polygon();
    let job = Workspace::new(hall())
        .and_then(|job| job.with_obstacles(boxes(&[[10.1, 5.3, 13.7, 9.1]])))
        .and_then(|job| job.with_transit(boxes(&[[38.0, 3.0, 47.7, 6.1]])))
        .and_then(|job| job.with_zone(zone)?.with_done(boxes(&[[0.0, 0.0, 7.3, 30.0]])))
        .unwrap();
    let again: Workspace = serde_json::from_str(&serde_json::to_string(&job).unwrap()).unwrap();
    assert_eq!(
        [again.polygons(), again.ground(), again.remaining()],
        [job.polygons(), job.ground(), job.remaining()]
    );
    assert_eq!(pair().plan(&again).unwrap(), pair().plan(&job).unwrap());
}

#[test]
fn a_stored_workspace_that_was_tampered_with_is_mended() {
    let mut stored = serde_json::to_value(ground(&[[0.0, 0.0, 10.0, 10.0]])).unwrap();
    stored["polygons"] =
        serde_json::to_value(boxes(&[[0.0, 0.0, 10.0, 10.0], [5.0, 0.0, 15.0, 10.0]])).unwrap();
    let mended: Workspace = serde_json::from_value(stored).unwrap();
    assert!(mended.polygons().0.len() == 1 && mended.contains((7.0, 5.0).into()));
}
