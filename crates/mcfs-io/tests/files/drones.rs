//! The corridors, fences and missions of ground stations.

use std::f64::consts::PI;

use geo_types::Coord;
use mcfs_io::{Error, Problem};
use serde_json::{Value, json};

use crate::ground::*;
use crate::support::*;

const FIELD: [f64; 4] = [0., 0., 90., 60.];
const POND: [f64; 4] = [20., 20., 40., 30.];
/// What a circle keeps of its area as a polygon of 72 sides within it.
const INSCRIBED: f64 = 0.998_73;

/// A command, its first parameter and its position.
type Item = (u32, f64, Coord);

fn mission(version: u32, items: &[&[Item]]) -> String {
    let row = |(index, (command, size, at)): (usize, Item)| {
        format!("{index}\t0\t3\t{command}\t{size}\t0\t0\t0\t{}\t{}\t20\t1\n", at.y, at.x)
    };
    let rows: String = items.concat().into_iter().enumerate().map(row).collect();
    format!("QGC WPL {version}\n{rows}")
}

fn waypoint(east: f64, north: f64) -> Item {
    (16, 0.0, at(east, north))
}

fn fence(command: u32, bounds: [f64; 4]) -> [Item; 4] {
    corners(bounds).map(|corner| (command, 4.0, corner))
}

#[test]
fn a_corridor_has_square_ends_and_pointed_bends() {
    let corridor = fixture_text("corridor.plan");
    assert_area(&problem(&corridor), (150.0 + 90.0) * 30.0);
    assert_says(&refusal(corridor.replace("CorridorWidth", "Width")), "a corridor needs a width");
}

#[test]
fn the_least_line_spacing_of_the_chosen_surveys_is_the_default_width() {
    let mut file: Value = serde_json::from_str(&fixture_text("corridor.plan")).unwrap();
    let polygon = [[55.8005, -3.2], [55.8005, -3.199], [55.801, -3.199]];
    let old = json!({ "complexItemType": "survey", "grid": { "spacing": 12 }, "polygon": polygon });
    file["mission"]["items"].as_array_mut().unwrap().push(old);
    let survey = || Problem::builder(document(file.to_string()));
    let second = || survey().fields(["mission item 2"]);
    for (default, given) in [(survey(), survey().width(7.5)), (second(), second().width(12.0))] {
        let default = default.build().unwrap();
        assert_same(&default, &given.build().unwrap());
        assert_warns(default.warnings(), "m was taken as the width");
    }
    assert_says(&robots(&survey().width(3.25).build().unwrap()), "3.25");
}

#[test]
fn every_waypoint_and_loiter_point_is_a_corner() {
    let outline = corners(FIELD).map(|corner| (16, 0.0, corner));
    assert_area(&problem(mission(120, &[&outline])), 5400.0);
    for loiter in [17, 18, 19, 31] {
        let in_place = (loiter, 0.0, Coord { x: f64::NAN, y: f64::NAN });
        let rest = [(loiter, 5.0, outline[3].2), in_place];
        assert_area(&problem(mission(110, &[&[waypoint(9., 9.)], &outline[..3], &rest])), 5400.0);
    }
}

#[test]
fn a_circle_round_home_is_a_fence() {
    let (outline, circle) = (corners(FIELD).map(|it| (16, 0.0, it)), [(5005, 25.0, Coord::zero())]);
    let fenced = problem(mission(110, &[&[waypoint(45., 30.)], &outline, &circle]));
    assert_area(&fenced, INSCRIBED * PI * 625.0);
    assert!(may_drive(&fenced, 69.0, 30.0) && !may_drive(&fenced, 71.0, 30.0));
    assert_says(&refusal(mission(120, &[&outline, &circle])), "line 6: this fence is a circle");
}

#[test]
fn a_fence_is_the_ground_where_the_waypoints_enclose_none() {
    let strays = [waypoint(5., 5.), waypoint(50., 5.), waypoint(50., 40.), waypoint(50., 5.)];
    for count in 1..=4 {
        let fenced = problem(mission(110, &[&strays[..count], &fence(5001, FIELD)]));
        assert_area(&fenced, 5400.0);
        assert_warns(fenced.warnings(), "all that lies within its fence was taken as the ground");
    }
}

#[test]
fn a_fence_that_is_given_as_a_keep_out_is_one() {
    let field = format!("<kml>{}</kml>", placemark("", &polygon(FIELD)));
    let without = |file: &str| builder(&field).obstacles(document(file)).build();
    let points = [at(30., 25.)].into_iter().chain(corners(POND).into_iter().cycle().take(5));
    let fen: String = points.map(|at| format!("{} {}\n", at.y, at.x)).collect();
    let fen = format!("#saved by APM Planner 1.3\n{fen}");
    for pond in [&fen, &mission(110, &[&fence(5001, POND)]), &mission(110, &[&fence(5002, POND)])] {
        assert_area(&without(pond).unwrap(), 5400.0 - 200.0);
    }
    let archive = [("field.kml".into(), field.clone().into()), ("no-go.fen".into(), fen.into())];
    assert_area(&problem(zipped(&archive)), 5400.0 - 200.0);

    let around = fence(5001, [-9., -9., 99., 99.]);
    assert!(matches!(without(&mission(110, &[&around])), Err(Error::NoGroundLeft { .. })));
    let both = mission(110, &[&fence(5001, [-9., -9., 60., 99.]), &fence(5002, POND)]);
    assert_area(&without(&both).unwrap(), 3600.0 - 200.0);
    assert_warns(without(&both).unwrap().warnings(), "its inclusion fence is stayed within");
    let ponds = mission(110, &[&fence(5001, POND), &fence(5002, [50., 20., 60., 30.])]);
    assert_says(&without(&ponds).unwrap_err(), "may be meant as a keep-out");
}

#[test]
fn an_exclusion_with_no_position_is_refused() {
    let nowhere = [(5004, 9.0, Coord { x: f64::NAN, y: f64::NAN })];
    assert_says(&refusal(mission(110, &[&fence(5001, FIELD), &nowhere])), "is not a number");
}

#[test]
fn what_a_plan_has_not_yet_been_given_is_skipped() {
    let mut file: Value = serde_json::from_str(&fixture_text("corridor.plan")).unwrap();
    let empty = json!({ "complexItemType": "CorridorScan", "CorridorWidth": 50, "polyline": [] });
    file["mission"]["items"].as_array_mut().unwrap().push(empty);
    file["mission"]["plannedHomePosition"] = json!([0, 0, 0]);
    file["geoFence"] = json!({});
    let corridor = problem(file.to_string());
    assert_area(&corridor, (150.0 + 90.0) * 30.0);
    assert_warns(corridor.warnings(), "is a corridor scan with no line");
    assert_warns(corridor.warnings(), "home position: is not set");
}
