//! Where a file could mean two things, the machine stays out.

use std::f64::consts::TAU;

use mcfs_io::Error;
use serde_json::json;

use crate::support::*;

/// A square of 10 by 10, and a second rectangle with these properties.
fn yard_with(properties: serde_json::Value, bounds: [f64; 4]) -> String {
    collection([(json!({}), rectangle([0., 0., 10., 10.])), (properties, rectangle(bounds))])
}

const INSIDE: [f64; 4] = [2., 2., 4., 4.];
const ACROSS_THE_EDGE: [f64; 4] = [9., 0., 15., 10.];

#[test]
fn a_polygon_inside_another_is_an_obstacle_unless_it_says_otherwise() {
    let nested = problem(yard_with(json!({}), INSIDE));
    assert_area(&nested, 96.0);
    assert_warns(nested.warnings(), "give it the role \"workspace\"");
    assert_area(
        &problem("MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0)), ((2 2, 4 2, 4 4, 2 4, 2 2)))"),
        77.0,
    );

    for properties in [json!({ "role": "workspace" }), json!({ "name": "Workspace: bed" })] {
        assert_area(&problem(yard_with(properties, INSIDE)), 100.0);
    }
    assert_area(&problem(format!("{SQUARE} {SQUARE}")), 100.0);
    let island = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 7 2, 7 7, 2 7, 2 2)) POLYGON ((3 3, 5 3, 5 5, 3 5, 3 3))";
    assert_area(&problem(island), 81.0 - 25.0 + 4.0);
}

#[test]
fn words_for_a_keep_out_count_wherever_they_stand() {
    for key in ["role", "name", "Layer", "type"] {
        for words in ["Keep-out", "NO_GO", "exclusion 2", "North no-fly zone", "keepoutZones"] {
            assert_area(&problem(yard_with(json!({ key: words }), ACROSS_THE_EDGE)), 90.0);
        }
    }
    for name in ["Lawn with obstacles", "Obstacle-free strip", "Field no 2", "Gogol's"] {
        assert_area(&problem(yard_with(json!({ "name": name }), ACROSS_THE_EDGE)), 150.0);
    }
}

#[test]
fn a_role_that_is_not_understood_is_never_worked_beside_plain_ground() {
    let doubtful = problem(yard_with(json!({ "role": "pond" }), ACROSS_THE_EDGE));
    assert_area(&doubtful, 90.0);
    assert_warns(doubtful.warnings(), "with role \"pond\": taken as an obstacle");

    let tree = json!({ "type": "Point", "coordinates": [8, 8] });
    let paddock = problem(collection([
        (json!({ "role": "paddock" }), rectangle([0., 0., 10., 10.])),
        (json!({}), rectangle(INSIDE)),
        (json!({ "role": "tree" }), tree),
    ]));
    assert_area(&paddock, 96.0);
    assert_warns(paddock.warnings(), "with role \"tree\": is no robot");
    assert_eq!(robots(&paddock), robots(&problem(SQUARE)));
}

#[test]
fn documents_linked_files_and_flags_of_a_kml_file() {
    let (lawn, expected) = (fixture_text("lawn.kml"), problem(fixture_bytes("lawn.kml")));
    let bed = lawn.find("<Placemark>\n      <name>Obstacle: apple").unwrap();
    let dock = lawn.find("<Placemark>\n      <name>Dock").unwrap();
    let (head, beds, tail) =
        (&lawn[..bed], lawn[bed..dock].replace("Obstacle: ", ""), &lawn[dock..]);
    let is_by_name = |problem: &mcfs_io::Problem| {
        assert_same(problem, &expected);
        assert_warns(problem.warnings(), "in \"No-go\" (and 1 more): taken as an obstacle");
    };
    is_by_name(&problem(format!("{head}<Document><name>No-go</name>{beds}</Document>{tail}")));

    let link = |name, file| {
        format!("<NetworkLink><name>{name}</name><Link><href>{file}</href></Link></NetworkLink>")
    };
    let root =
        format!("<kml>{}{}</kml>", link("Lawn", "files/a.kml"), link("No-go", "./files/b.kml"));
    let linked = problem(zipped(&[
        ("files/b.kml".into(), format!("<kml>{beds}</kml>").into()),
        ("files/a.kml".into(), format!("{head}{tail}").into()),
        ("doc.kml".into(), root.into()),
    ]));
    is_by_name(&linked);
    assert!(!format!("{:?}", linked.warnings()).contains("not followed"));

    let flag = "<Placemark><Point><coordinates>5.1001,52.1001</coordinates></Point></Placemark>";
    assert_same(
        &problem(format!("{}<Folder><name>Flags</name>{flag}</Folder>{tail}", &lawn[..dock])),
        &expected,
    );
}

#[test]
fn fields_that_touch_are_named_and_can_be_picked() {
    let farm = collection([
        (json!({ "name": "Top" }), rectangle([0., 10., 10., 15.])),
        (json!({ "FIELD_NAME": "Bottom" }), rectangle([0., 0., 10., 10.])),
        (json!({ "name": "Pond" }), rectangle(INSIDE)),
    ]);
    assert_warns(problem(&farm).warnings(), r#"feature 1 ("Top") and feature 2 ("Bottom") touch"#);
    assert_area(&builder(&farm).fields(["top"]).build().unwrap(), 50.0);
    assert_area(&builder(&farm).fields(["BOTTOM"]).build().unwrap(), 96.0);
    let error = builder(&farm).fields(["Middle"]).build().unwrap_err();
    assert!(matches!(error, Error::NoSuchField { .. }));
    assert_says(&error, r#"only "Top", "Bottom" and "Pond""#);
}

/// A walk round a clover leaf, whose bays a short cut would add, that drifts outward by 1 cm.
fn clover(laps: f64) -> String {
    let point = |step: u32| {
        let angle = TAU * f64::from(step) / 120.0;
        let radius = 20.0 + 6.0 * (3.0 * angle).cos() + 0.01 * (1.7 * angle).sin().abs();
        format!("{} {}", 500.0 + radius * angle.cos(), 500.0 + radius * angle.sin())
    };
    format!("LINESTRING ({})", (0..(120.0 * laps) as u32).map(point).collect::<Vec<_>>().join(","))
}

#[test]
fn a_boundary_walked_past_its_start_is_that_ground_once() {
    let once = problem(clover(1.0)).workspace().area();
    let park = "POLYGON ((450 450, 550 450, 550 550, 450 550, 450 450))";
    for laps in [1.1, 1.33, 1.5, 2.0, 2.7, 3.0] {
        assert_area(&problem(clover(laps)), once);
        assert_area(&builder(park).obstacles(document(clover(laps))).build().unwrap(), 1e4 - once);
    }
    assert_area(&problem("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0, 9 0, 9 9, 0 9, 0 0))"), 81.0);
}

#[test]
fn a_loop_round_a_tree_is_no_lap() {
    let outline = "0 0, 100 0, 100 100, 0 100, 0 0";
    for tree in
        ["2 2, 7 2, 7 7, 2 7, 2 2", "2 2, 2 7, 7 7, 7 2, 2 2", "30 30, 35 30, 35 35, 30 35, 30 30"]
    {
        assert_area(&problem(format!("POLYGON (({outline}, {tree}, 0 0))")), 1e4 - 25.0);
    }
}
