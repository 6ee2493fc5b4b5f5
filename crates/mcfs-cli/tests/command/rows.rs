//! Rows, and the flags that shape how a plan is driven.

use serde_json::{Value, json};

use crate::support::Folder;

const RECTANGLE: &str = "POLYGON ((0 0, 60 0, 60 24, 0 24, 0 0))";
/// About 300 m from west to east, and 200 m from south to north.
const SURVEY: &str = "POLYGON ((5 52, 5.00437 52, 5.00437 52.0018, 5 52.0018, 5 52))";

/// The summary, and the vertices of the first path.
fn plan(ground: &str, flags: &str) -> (Value, Vec<[f64; 2]>) {
    let folder = Folder::new();
    folder.write("ground.wkt", ground);
    let summary = folder.summary(&format!("plan ground.wkt {flags} -o plan.geojson"));
    let stored: Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
    assert_eq!((&summary["valid"], &summary["meets_coverage"]), (&json!(true), &json!(true)));
    for member in ["pattern", "rows"] {
        assert_eq!(stored["mcfs"][member], summary[member]);
    }
    let line = stored["features"][0]["geometry"]["coordinates"].clone();
    (summary, serde_json::from_value(line).unwrap())
}

fn length(step: &[[f64; 2]]) -> f64 {
    (step[1][0] - step[0][0]).hypot(step[1][1] - step[0][1])
}

/// The share of a line's length that lies in the steps that `count`.
fn share(line: &[[f64; 2]], count: impl Fn(&[[f64; 2]]) -> bool) -> f64 {
    let counted: f64 = line.windows(2).filter(|step| count(step)).map(length).sum();
    counted / line.windows(2).map(length).sum::<f64>()
}

/// The lap round the edge of the rectangle, for a tool 2 m wide.
fn is_on_the_lap(step: &[[f64; 2]]) -> bool {
    let is_along = |axis: usize, at: f64| step.iter().all(|end| (end[axis] - at).abs() < 0.5);
    is_along(0, 1.0) || is_along(0, 59.0) || is_along(1, 1.0) || is_along(1, 23.0)
}

#[test]
fn rows_run_at_their_angle_within_their_laps() {
    let (summary, line) = plan(RECTANGLE, "-w 1 --pattern rows --angle -60 --edge-laps 2");
    assert_eq!(
        (&summary["pattern"], &summary["rows"][0]["edge_laps"]),
        (&json!("rows"), &json!(2))
    );
    assert!((summary["rows"][0]["angle"].as_f64().unwrap() - 120.0).abs() < 1e-9);
    let is_row = |step: &[[f64; 2]]| {
        let slope = (step[1][1] - step[0][1]) / (step[1][0] - step[0][0]);
        (slope.atan().to_degrees() + 60.0).abs() < 0.01
    };
    assert!(share(&line, is_row) > 0.6);
}

#[test]
fn each_piece_reports_its_best_angle() {
    let folder = Folder::new();
    let pieces = "MULTIPOLYGON (((0 0, 40 0, 40 8, 0 8, 0 0)), ((50 0, 58 0, 58 40, 50 40, 50 0)))";
    folder.write("two.wkt", pieces);
    let line = "plan two.wkt -w 1 -s 1,1 -s 51,1 --pattern rows";
    let rows = folder.summary(line)["rows"].as_array().unwrap().clone();
    assert_eq!(rows.len(), 2);
    for piece in rows {
        let is_upright = piece["place"][0].as_f64().unwrap() > 45.0;
        let upward = piece["angle"].as_f64().unwrap().to_radians().sin();
        assert!((upward - f64::from(is_upright)).abs() < 0.01, "{piece}");
    }
    assert!(folder.succeed(line).stdout.contains("90° within 1 edge lap(s)"));
}

#[test]
fn a_row_runs_through_an_ab_line() {
    for (ground, width, [ax, ay, bx, by], slack) in [
        (RECTANGLE, 2, [-10.0, 7.3, 50.0, 13.3], 0.02),
        (SURVEY, 10, [5.001, 52.0005, 5.003, 52.0011], 1e-6_f64),
    ] {
        let flags = format!("-w {width} --pattern rows --angle {ax},{ay},{bx},{by}");
        let is_on_it =
            |&[x, y]: &[f64; 2]| (ay + (x - ax) * (by - ay) / (bx - ax) - y).abs() < slack;
        let line = plan(ground, &flags).1;
        assert!(share(&line, |step| step.iter().all(is_on_it)) > 0.03, "{flags}");
    }
}

#[test]
fn auto_takes_the_quicker_pattern_and_says_which() {
    let ring = |radius: f64| {
        let corner = |step: u8| (7.5 * f64::from(step % 48)).to_radians().sin_cos();
        let corners = (0..=48).map(corner).map(|(y, x)| format!("{} {}", radius * x, radius * y));
        corners.collect::<Vec<_>>().join(",")
    };
    let annulus = format!("POLYGON (({}), ({}))", ring(30.0), ring(22.0));
    for ground in [RECTANGLE, &annulus] {
        let [auto, rows, spiral] = ["auto", "rows", "spiral"]
            .map(|pattern| plan(ground, &format!("-w 1 --turn-rate 30 --pattern {pattern}")).0);
        assert_eq!((&spiral["pattern"], &spiral["rows"]), (&json!("spiral"), &json!([])));
        let best = if rows["finish"].as_f64() < spiral["finish"].as_f64() { rows } else { spiral };
        assert_eq!((&auto["pattern"], &auto["finish"]), (&best["pattern"], &best["finish"]));
        assert_eq!(auto["settings"]["pattern"], "auto");
    }
}

#[test]
fn the_edge_lap_comes_first_or_last_with_either_side_to_the_edge() {
    for (order, side) in
        [("first", "left"), ("first", "right"), ("last", "left"), ("last", "right")]
    {
        let flags = format!("-w 2 -s 1,1 --pattern rows --edge-order {order} --edge-side {side}");
        let line = plan(RECTANGLE, &flags).1;
        let steps: Vec<_> = line.windows(2).filter(|step| length(step) > 30.0).collect();
        let ends = if order == "first" { &steps[..2] } else { &steps[steps.len() - 2..] };
        for step in ends {
            assert!(is_on_the_lap(step), "{flags}: {step:?}");
            let is_edge_on_the_left = (step[1][0] > step[0][0]) == (step[0][1] > 12.0);
            assert_eq!(is_edge_on_the_left, side == "left", "{flags}: {step:?}");
        }
    }
}

#[test]
fn a_survey_in_rows_has_about_two_waypoints_for_each() {
    let folder = Folder::new();
    folder.write("survey.wkt", SURVEY);
    folder.succeed("plan survey.wkt -w 10 --pattern rows --altitude 40 -o fly.waypoints");
    let waypoints = folder.read("fly.waypoints").lines().skip(2).count();
    assert!((40..=52).contains(&waypoints), "{waypoints} waypoints for 20 rows");
}

#[test]
fn polish_and_effort_buy_time_as_driven() {
    let folder = Folder::new();
    let [rough, hasty, usual] = ["--no-polish", "--effort 0.02", ""].map(|flags| {
        let summary = folder.summary(&format!("plan flat.yaml -w 0.3 {flags}"));
        summary["driven_over_limit"].as_f64().unwrap()
    });
    assert!(usual < hasty && usual < 0.95 * rough, "{rough} {hasty} {usual}");
}

#[test]
fn a_turn_rate_counts_in_the_times() {
    let (summary, line) = plan(RECTANGLE, "-w 2 --speed 2 --turn-rate 10");
    let heading = |step: &[[f64; 2]]| (step[1][1] - step[0][1]).atan2(step[1][0] - step[0][0]);
    let turn = |corner: &[[f64; 2]]| (heading(&corner[1..]) - heading(corner)).cos().acos();
    let degrees: f64 = line.windows(3).map(turn).sum::<f64>().to_degrees();
    let expected = summary["makespan"].as_f64().unwrap() / 2.0 + degrees / 10.0;
    assert!((summary["finish"].as_f64().unwrap() / expected - 1.0).abs() < 1e-3);
    assert!(summary["reversals"].is_u64() && summary["deepest_miss"].as_f64().unwrap() < 1.0);
}

#[test]
fn values_that_make_no_sense_are_wrong_usage() {
    let folder = Folder::new();
    for (flags, words) in [
        ("--angle 30", "need --pattern rows"),
        ("--pattern spiral --edge-laps 2", "need --pattern rows"),
        ("--pattern zigzag", "spiral, rows, auto"),
        ("--pattern rows --angle north", "expected degrees"),
        ("--pattern rows --angle nan", "expected degrees"),
        ("--pattern rows --angle 1,2,3", "expected degrees"),
        ("--pattern rows --angle 1,2,1,2", "lie apart"),
        ("--pattern rows --edge-laps 1001", "--edge-laps"),
        ("--pattern rows --edge-laps 1.5", "--edge-laps"),
        ("--edge-order never", "first, last"),
        ("--edge-side up", "left, right"),
        ("--effort 0", "above 0"),
        ("--effort 1001", "at most 1000"),
        ("--turn-rate 9 --turn-rate 9 --turn-rate 9", "3 time(s) for 2 robot(s)"),
    ] {
        folder.fail(&format!("plan yard.geojson {flags}"), 2, words);
    }
    let swapped = "plan lawn.kml -w 1 --pattern rows --angle 52.1,5.1,52.1,5.2";
    folder.fail(swapped, 2, "do not lie near the ground");
    folder.fail("plan yard.geojson --turn-rate 0", 1, "turn rate");
}
