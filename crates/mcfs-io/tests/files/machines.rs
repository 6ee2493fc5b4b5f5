//! The formats of mowers, tractors and ground stations.

use std::f64::consts::PI;
use std::fs;

use mcfs_io::{Document, Error};

use crate::ground::opened;
use crate::support::*;

const PADDOCK: f64 = 90.0 * 70.0 - 30.0 * 30.0 / 2.0;
const POND: f64 = 20.0 * 15.0;
const BARN: f64 = 100.0;
const BANK: f64 = 50.0 * 40.0;

#[test]
fn mission_planner_puts_the_latitude_first() {
    let expected = opened("paddock.poly");
    assert_area(&expected, PADDOCK);
    assert!(
        expected.workspace().contains(expected.frame().project((11.4001, 48.6001).into()).unwrap())
    );
    assert_area(&opened("paddock.fen"), PADDOCK);
    for name in ["paddock.poly", "paddock.fen"] {
        assert_area(&problem(fixture_text(name).replace('.', ",")), PADDOCK);
    }
    assert_says(&refusal(fixture_text("paddock.poly") + "48.6"), "line 8: expected a latitude");
}

#[test]
fn a_mission_is_an_outline_with_its_fences() {
    assert_area(&opened("paddock.waypoints"), PADDOCK - POND - PI * 25.0);
    let mission = fixture_text("paddock.waypoints");
    assert_says(&refusal(mission.replace("5002\t4", "5002\t5")), "line 8: this fence claims 5");
    assert_says(&refusal(mission.replace("\t3\t16", "\t1\t16")), "line 3: its frame");
    assert_says(
        &refusal(mission.replace("5002", "5,002")),
        "line 8: \"5,002\" is not a whole number",
    );
}

#[test]
fn inclusion_fences_hold_all_at_once() {
    let mut plan: serde_json::Value = serde_json::from_str(&fixture_text("survey.plan")).unwrap();
    plan["mission"]["items"] = serde_json::json!([]);
    plan["geoFence"]["circles"][0]["inclusion"] = true.into();
    let area = problem(plan.to_string()).workspace().area();
    assert!((0.99..1.0).contains(&(area / (PI * 400.0))), "{area}");
}

#[test]
fn a_walked_track_is_an_outline_and_its_waypoints_are_markers() {
    let walked = opened("paddock.gpx");
    assert_area(&walked, PADDOCK - POND);
    assert_warns(walked.warnings(), "(\"Molehill\"): is a marker");
    assert_eq!(robots(&walked).matches("start: Some").count(), 1);

    let corners = fixture_text("paddock.poly");
    let marks = corners.lines().skip(1).filter_map(|line| line.split_once(' '));
    let marks: String = marks.map(|(lat, lon)| format!("<wpt lat='{lat}' lon='{lon}'/>")).collect();
    assert_area(&problem(format!("<gpx>{marks}</gpx>")), PADDOCK);
    assert_says(&refusal("<gpx>\n<wpt lat='95' lon='1'/></gpx>"), "line 2: 95 1 is not a latitude");
}

#[test]
fn task_data_is_read_from_its_file_its_folder_or_its_zip() {
    let entry = |name| (format!("export/{name}").to_lowercase(), fixture_bytes(name));
    let archive = zipped(&["TASKDATA/TASKDATA.XML", "TASKDATA/PFD00002.XML"].map(entry));
    for farm in
        [opened("TASKDATA/TASKDATA.XML"), opened("TASKDATA"), opened("."), problem(&archive)]
    {
        assert_area(&farm, PADDOCK - POND - BARN + BANK);
    }
    assert_area(&builder(&archive).fields(["brook & bank"]).build().unwrap(), BANK);
}

#[test]
fn includes_must_exist_and_stay_in_their_folder() {
    let main = fixture_text("TASKDATA/TASKDATA.XML");
    assert_says(&refusal(&main), "PFD00002.XML is not beside it");
    assert_says(&refusal(main.replace("PFD00002", "../PFD00002")), "not the plain name");

    let folder = tempfile::tempdir().unwrap();
    let included = folder.path().join("PFD00002.XML");
    fs::write(folder.path().join("TASKDATA.XML"), &main).unwrap();
    fs::write(&included, "<XFC><XFR A='PFD00002'/></XFC>").unwrap();
    assert_says(&Document::open(folder.path()).unwrap_err(), "may not include another");
    #[cfg(unix)]
    {
        fs::remove_file(&included).unwrap();
        std::os::unix::fs::symlink(fixture("TASKDATA/PFD00002.XML"), &included).unwrap();
        assert_says(&Document::open(folder.path()).unwrap_err(), "leaves its folder");
    }
}

#[test]
fn poles_and_ditches_of_a_field_are_kept_out_of() {
    let ends = r#"<PNT C="48.6001" D="11.4001"/><PNT C="48.60019" D="11.4001"/>"#;
    let extras =
        format!(r#"<PNT A="5" C="48.6001" D="11.401"/><LSG A="9" C="4000">{ends}</LSG></PFD>"#);
    let main = fixture_text("TASKDATA/TASKDATA.XML").replace("<XFR", "<P1_XFR");
    let cut = problem(&main).workspace().area()
        - problem(main.replace("</PFD>", &extras)).workspace().area();
    assert!((cut - (PI + 10.0 * 4.0 + PI * 4.0)).abs() < 0.3, "{cut}");
}

#[test]
fn mowers_maps_give_their_lawns() {
    let open_mower = opened("open-mower.json");
    assert_area(&open_mower, 54.0 + 72.0 - 4.5 - 2.25);
    assert_warns(open_mower.warnings(), "(\"Meadow\") (and 1 more): is a draft or is switched off");
    assert_area(&opened("sunray.json"), 126.0 - 6.0 - 6.0);
    assert_says(&refusal(r#"{"perimeter": [{"X": 1}]}"#), "not a Sunray map: missing field `y`");
}

#[test]
fn formats_that_are_not_read_are_named_with_a_way_to_convert_them() {
    for (content, name) in [
        ("SQLite format 3\0\0\0", "GeoPackage"),
        (r#"<ogr:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2"/>"#, "GML"),
        ("  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF"),
    ] {
        let error = refusal(content);
        assert!(matches!(error, Error::Malformed { .. }));
        assert_says(&error, &format!("{name} is not read: convert it with GDAL, as in `ogr2ogr"));
    }
    assert_says(&refusal(zipped(&[("farm.gpkg".into(), Vec::new())])), "GeoPackage is not read");
}
