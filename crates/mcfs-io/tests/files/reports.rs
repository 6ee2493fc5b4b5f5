//! What a report takes from its plan, and what it says of it.

use std::fs;
use std::io::sink;

use mcfs::geo_types::Rect;
use mcfs::{Planner, Robot, Workspace};
use mcfs_io::{Coordinates, Error, Format, Outputs, Report};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn the_tool_is_the_plans() {
    let problem = builder(SQUARE).width(0.5).build().unwrap();
    let planner = Planner::new(2.0).clearance(1.25).overlap(0.5);
    let plan = planner.plan(problem.workspace()).unwrap();
    let report = Report::new(&problem, &plan);
    let record = &serde_json::from_str::<Value>(&text(&report, Format::GeoJson)).unwrap()["mcfs"];
    let tool = json!([record["width"], record["clearance"], record["track_overlap"]]);
    assert_eq!(tool, json!([2.0, 1.25, 0.5]));
    assert_says(&report, "width 2 m, clearance 1.25 m");
}

#[test]
fn a_plan_of_geo_types_is_saved_in_one_call() {
    let floor = Rect::new((0.0, 0.0), (12.0, 8.0));
    let job = Workspace::new(floor).unwrap().with_zone(Rect::new((0.0, 0.0), (9.0, 8.0))).unwrap();
    let job = job.with_done(Rect::new((0.0, 0.0), (3.0, 8.0))).unwrap();
    let robots =
        [Robot::at((11.0, 1.0)).with_end((11.0, 7.0)), Robot::at((1.0, 1.0)).with_speed(2.0)];
    let plan = Planner::new(1.0).robots(robots).plan(&job).unwrap();

    let folder = tempfile::tempdir().unwrap();
    let save = |name| mcfs_io::save(&job, &plan, folder.path().join(name));
    let read = |name| fs::read_to_string(&save(name).unwrap().files[0]).unwrap();
    let stored: Value = serde_json::from_str(&read("plan.geojson")).unwrap();
    let robot = |index: usize| &stored["features"][index]["properties"];
    assert_eq!(
        json!([stored["mcfs"]["metrics"]["area"], robot(0)["end"], robot(1)["speed"]]),
        json!([48.0, [11.0, 7.0], 2.0])
    );
    assert!(["drive-only", "done"].iter().all(|key| read("plan.svg").contains(key)));
    assert_eq!(save("path.yaml").unwrap().files.len(), 2);
    assert!(matches!(save("plan.kml"), Err(Error::UnsuitableFormat { .. })));
    let other = mcfs_io::save(&floor, &plan, folder.path().join("other.svg"));
    assert!(matches!(other, Err(Error::PlanOfOtherGround { .. })));
}

#[test]
fn no_path_is_lost_if_the_plan_has_more_robots_than_the_problem() {
    let (problem, folder) = (problem(SQUARE), tempfile::tempdir().unwrap());
    let planner = problem.planner().robots(vec![Robot::anywhere(); 2]);
    let plan = planner.plan(problem.workspace()).unwrap();
    let outputs = Outputs::new(&problem, &[folder.path().join("path.yaml")], &[]).unwrap();
    assert_eq!(outputs.write(&Report::new(&problem, &plan)).unwrap().files.len(), 2);
}

#[test]
fn a_plan_of_other_ground_is_not_written() {
    let with_pond = |x: f64| {
        let pond = format!("({x} 4, {0} 4, {0} 6, {x} 6, {x} 4)", x + 2.0);
        problem(format!("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), {pond})"))
    };
    let far = problem("POLYGON ((100 0, 112 0, 112 8, 100 8, 100 0))");
    let (own, folder) = (with_pond(2.0), tempfile::tempdir().unwrap());
    let plan = plan(&own);
    assert!(Report::new(&own, &plan).write(Format::Csv, 0, sink()).is_ok());
    // Safe but of another area; of the same area but through the pond; wholly outside.
    for other in [problem(SQUARE), with_pond(6.0), far] {
        let report = Report::new(&other, &plan);
        assert!(!report.metrics().valid);
        assert_says(&report.write(Format::Csv, 0, sink()).unwrap_err(), "not made for the ground");
        let outputs = Outputs::new(&other, &[folder.path().join("plan.csv")], &[]).unwrap();
        assert!(matches!(outputs.write(&report), Err(Error::PlanOfOtherGround { .. })));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
fn the_refusal_of_a_plan_names_the_file_that_was_given() {
    let (map, plan) = (crate::ground::opened("flat.yaml"), plan(&problem(SQUARE)));
    assert_says(&Report::new(&map, &plan).write(Format::Csv, 0, sink()).unwrap_err(), "flat.yaml");
}

#[test]
fn every_unreachable_corner_is_listed_and_drawn_without_a_warning() {
    let slanted = "POLYGON ((0 0, 38.3 11.7, 36.545 17.445, -1.755 5.745, 0 0))";
    let octagon = "POLYGON ((5 0, 12 0, 17 5, 17 12, 12 17, 5 17, 0 12, 0 5, 5 0))";
    // A disc of radius r leaves r² (tan(a/2) - a/2) at a bend of a. A wider clearance adds a rim.
    for (ground, clearance, patches, area) in
        [(slanted, 0.5, 4, 0.2146), (octagon, 0.5, 8, 0.0430), (slanted, 0.505, 1, 0.675)]
    {
        let problem = builder(ground).clearance(clearance).coordinates(Coordinates::Planar);
        let problem = problem.build().unwrap();
        let plan = plan(&problem);
        let report = Report::new(&problem, &plan);
        let summary = serde_json::to_value(&report).unwrap();
        let listed = summary["unreachable"].as_array().unwrap();
        let total: f64 = listed.iter().map(|patch| patch["area"].as_f64().unwrap()).sum();
        assert_eq!((listed.len(), report.warnings()), (patches, &[][..]));
        assert!(
            (total - area).abs() < 0.03 && (total - plan.metrics().unreachable_area).abs() < 1e-3
        );
        let svg = text(&report, Format::Svg);
        let legend = svg.split_once("unreachable: ").unwrap().1.split_once('<').unwrap().0;
        assert_says(&report, &format!(", {legend} unreachable"));
    }
}
