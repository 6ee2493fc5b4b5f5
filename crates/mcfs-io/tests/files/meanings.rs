//! What types, labels and other properties mean, and what warnings advise.

use geo::Area;
use mcfs_io::Problem;
use serde_json::json;

use crate::ground::*;
use crate::support::*;

const FIELD: [f64; 4] = [0., 0., 90., 60.];
const POND: [f64; 4] = [20., 20., 40., 30.];

fn starts(problem: &Problem) -> usize {
    robots(problem).matches("start: Some").count()
}

fn track(head: &str, bounds: [f64; 4]) -> String {
    let points = corners(bounds).map(|at| format!("<trkpt lat='{}' lon='{}'/>", at.y, at.x));
    format!("<trk>{head}<trkseg>{}</trkseg></trk>", points.concat())
}

#[test]
fn the_type_of_a_track_may_make_it_a_keep_out() {
    for (name, kind, area) in
        [("Pond", "Obstacle", 5200.0), ("Dock", "no-go", 5200.0), ("Bank", "walking", 6000.0)]
    {
        let pond = track(&format!("<name>{name}</name><type>{kind}</type>"), [80., 0., 120., 20.]);
        assert_area(&problem(format!("<gpx>{pond}{}</gpx>", track("", FIELD))), area);
    }
}

#[test]
fn the_types_of_open_mower_next_decide_every_role() {
    let map = fixture_text("open-mower-next.geojson");
    let garden = problem(&map);
    assert_area(&garden, 108.0 - 6.0);
    assert!((garden.workspace().drive_only().unsigned_area() - 16.0).abs() < 0.01);
    assert_same(&garden, &builder(&map).starts([(-3.199_697_04, 55.800_035_926)]).build().unwrap());
    assert_area(&problem(map.replace(r#", "type": "exclusion""#, "")), 108.0 - 6.0);
}

#[test]
fn a_type_gives_a_role_only_where_none_is_stated() {
    let beside = |properties| {
        let lawn = (json!({}), rectangle([0., 0., 10., 10.]));
        problem(collection([lawn, (properties, rectangle([10., 0., 15., 10.]))]))
    };
    for kind in ["navigation", "Transit", "drive-only"] {
        let way = beside(json!({ "type": kind }));
        assert_area(&way, 100.0);
        assert!(way.workspace().contains((12.0, 5.0).into()));
        assert_area(&beside(json!({ "type": kind, "role": "workspace" })), 150.0);
    }
}

#[test]
fn a_mower_takes_an_area_with_no_type_as_a_draft_and_has_unused_slots() {
    let untyped = problem(fixture_text("open-mower.json").replace(r#""type": "draft", "#, ""));
    assert_same(&untyped, &opened("open-mower.json"));
    let slots = fixture_text("sunray.json").replacen('[', r#"[null, {}, {"perimeter": null},"#, 1);
    assert_same(&problem(slots), &opened("sunray.json"));
    assert_says(&refusal("[{}]"), "it has no perimeter");
    assert_says(&refusal("#ROSBAG V2.0\n\0\0"), "OpenMower's old map.bag");
}

#[test]
fn a_label_is_no_robot() {
    let kml = |marks: &[String]| format!("<kml>{}</kml>", marks.concat());
    let (field, label) = (placemark("Top", &polygon(FIELD)), pin(45., 45.));
    let pond = placemark("Obstacle: pond", &(pin(30., 25.) + &polygon(POND)));
    let labelled = problem(kml(&[placemark("Top", &(label.clone() + &polygon(FIELD))), pond]));
    assert_area(&labelled, 5200.0);
    assert_eq!(starts(&labelled), 0);

    assert_eq!(starts(&problem(kml(&[field, placemark("Gate", &label)]))), 1);
    assert_eq!(starts(&problem(format!("GEOMETRYCOLLECTION ({SQUARE}, POINT (1 1))"))), 1);
}

#[test]
fn no_name_lets_the_machine_into_what_is_given_as_a_keep_out() {
    for name in ["Dock", "End", "Marker", "Transit", "Workspace: bed"] {
        let keep_out = collection([(json!({ "name": name }), rectangle([2., 2., 4., 4.]))]);
        assert_area(&builder(SQUARE).obstacles(document(keep_out)).build().unwrap(), 96.0);
    }
}

#[test]
fn advice_fits_the_format() {
    let advice = |file: String| {
        let problem = problem(file);
        let mut warnings = problem.warnings().iter().map(ToString::to_string);
        warnings.find_map(|text| Some(text.split_once("; to work it, ")?.1.to_owned())).unwrap()
    };
    assert_eq!(advice(format!("{SQUARE} POLYGON ((2 2, 4 2, 4 4, 2 2))")), "delete its outline");
    let gpx = |head| format!("<gpx>{}{}</gpx>", track("", FIELD), track(head, POND));
    assert_eq!(advice(gpx("")), "delete its outline or begin its name with \"Workspace:\"");
    assert_area(&problem(gpx("<name>Workspace: bed</name>")), 5400.0);
    let overlapping = problem(format!("{SQUARE} POLYGON ((9 0, 19 0, 19 9, 9 0))"));
    assert_warns(overlapping.warnings(), "a keep-out needs a file of its own, for --obstacles");
}

#[test]
fn a_width_or_angle_with_no_effect_is_warned_of() {
    let yard = problem(collection([(json!({ "Angle": "steep" }), rectangle([0., 0., 10., 10.]))]));
    assert_warns(yard.warnings(), "feature 1: its property \"angle\" has no effect");
    let table = problem(format!("wkt,angle\n\"{SQUARE}\",30\nPOINT (1 1),2"));
    assert_eq!(table.warnings().len(), 1);
    assert_warns(table.warnings(), "line 3: its property \"angle\" has no effect");
    let table = problem(format!("wkt,width\n\"{SQUARE}\",\nPOINT (1 1),2"));
    assert_warns(table.warnings(), "line 3: its property \"width\" has no effect");
}

#[test]
fn ground_that_has_lost_its_origin_is_warned_of() {
    let lawn = |x: f64| format!("lon,lat\n{x},0\n{},0\n{x},0.0002", x + 0.0002);
    assert_warns(problem(lawn(-0.0001)).warnings(), "0° N, 0° E");
    assert_eq!(problem(lawn(32.0)).warnings(), []);
    assert_eq!(problem(SQUARE).warnings(), []);
}

#[test]
fn a_polygon_that_reaches_into_a_larger_one_of_another_type_is_a_keep_out() {
    let beside = |kind: &str, left: f64| {
        let field = (json!({ "type": "field" }), rectangle([0., 0., 10., 10.]));
        problem(collection([field, (json!({ "type": kind }), rectangle([left, 0., 15., 4.]))]))
    };
    assert_area(&beside("pond", 8.0), 92.0);
    assert_area(&beside("field", 8.0), 120.0);
    assert_area(&beside("meadow", 9.9), 120.0);
}

#[test]
fn a_pin_with_the_name_of_its_polygon_is_a_label() {
    let marks = [
        ("Top", polygon(FIELD)),
        ("Pond", polygon(POND)),
        ("Top", pin(45., 45.)),
        ("Pond", pin(30., 25.)),
    ];
    let marks = marks.map(|(name, geometry)| placemark(name, &geometry)).concat();
    let labelled = problem(format!("<kml>{marks}</kml>"));
    assert_area(&labelled, 5200.0);
    assert_eq!(starts(&labelled), 0);
}

#[test]
fn a_point_far_from_its_keep_out_is_no_label() {
    let trees = placemark("Obstacle: trees", &(pin(80., 50.) + &polygon(POND)));
    let kml = format!("<kml>{}{trees}</kml>", placemark("", &polygon(FIELD)));
    assert_says(&refusal(kml), "an obstacle needs a size");
}

#[test]
fn a_start_of_a_strange_type_is_warned_of() {
    let oak = (json!({ "type": "tree" }), json!({ "type": "Point", "coordinates": [5, 5] }));
    let lawn = problem(collection([(json!({}), rectangle([0., 0., 10., 10.])), oak]));
    assert_warns(lawn.warnings(), "of the type \"tree\": is a start");
}

#[test]
fn obstacles_in_a_file_of_keep_outs_leave_its_other_ponds_keep_outs() {
    let without = |properties, bounds| {
        let post = (json!({ "role": "obstacle" }), rectangle([7., 7., 8., 8.]));
        let keep_outs = collection([(properties, rectangle(bounds)), post]);
        builder(SQUARE).obstacles(document(keep_outs)).build().unwrap()
    };
    assert_area(&without(json!({ "role": "workspace" }), [2., 2., 4., 4.]), 95.0);
    assert_area(&without(json!({ "role": "workspace" }), [1., 1., 9., 9.]), 99.0);

    let marks =
        [("Applied", POND), ("Obstacle", [50., 20., 60., 30.]), ("Shed", [70., 20., 80., 30.])];
    let marks = marks.map(|(name, bounds)| placemark(name, &polygon(bounds))).concat();
    let field = builder(format!("<gpx>{}</gpx>", track("", FIELD)));
    let cut = field.clone().obstacles(document(format!("<kml>{marks}</kml>")));
    assert_area(&cut.build().unwrap(), 5000.0);

    let pins = corners(POND).map(|at| format!("<wpt lat='{}' lon='{}'/>", at.y, at.x)).concat();
    let gpx = |tracks: &str| {
        field.clone().obstacles(document(format!("<gpx>{pins}{tracks}</gpx>"))).build()
    };
    assert_area(&gpx("").unwrap(), 5200.0);
    assert_says(&gpx(&track("", [50., 20., 60., 30.])).unwrap_err(), "corners of a keep-out");
}
