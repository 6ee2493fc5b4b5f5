//! What is written, read back.

use std::fs;
use std::io::sink;

use mcfs_io::{Document, Error, Format, Outputs, Problem, Report};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn a_plan_of_format_version_1_is_read() {
    let stored = Document::open(fixture("yard-plan-v1.geojson")).unwrap();
    let yard =
        Problem::builder(document(fixture_bytes("yard.wkt"))).planned_as(&stored).build().unwrap();
    let report = Report::measure(&yard, &stored).unwrap();
    let (recorded, measured) = (stored.metrics().unwrap(), report.metrics());
    assert!(measured.valid);
    assert_eq!((recorded.robots, measured.robots), (2, 2));
    assert!((recorded.makespan - 63.845).abs() < 1e-3);
    assert!((measured.makespan - recorded.makespan).abs() < 1e-4);
    assert!((measured.coverage - recorded.coverage).abs() < 2e-3);
    assert!(text(&report, Format::Svg).contains("robot 1 (Zoë)"));

    let later = fixture_text("yard-plan-v1.geojson").replace("version\":1", "version\":4");
    assert_says(&refusal(later), "format version 4");
}

#[test]
fn a_plan_of_format_version_2_is_read() {
    let stored = Document::open(fixture("yard-plan-v2.geojson")).unwrap();
    let west = document("POLYGON ((0 0, 4 0, 4 8, 0 8, 0 0))");
    let yard = Problem::builder(document(fixture_bytes("yard.wkt"))).zone(west);
    let yard = yard.planned_as(&stored).build().unwrap();
    let report = Report::measure(&yard, &stored).unwrap();
    let (recorded, measured) = (stored.metrics().unwrap(), report.metrics());
    assert!(measured.valid && measured.trespass == 0.0);
    assert!((measured.finish - recorded.finish).abs() < 1e-3);
    assert!((measured.worked_coverage - recorded.worked_coverage).abs() < 2e-3);
}

#[test]
fn a_plan_of_format_version_3_is_read() {
    let stored = Document::open(fixture("yard-plan-v3.geojson")).unwrap();
    let yard = Problem::builder(document(fixture_bytes("yard.wkt"))).transit_anywhere(true);
    let yard = yard.starts([(1.0, 1.0)]).planned_as(&stored).build().unwrap();
    let summary = json!(Report::measure(&yard, &stored).unwrap());
    let found = json!([summary["valid"], summary["trespass"], summary["overhangs"]]);
    assert_eq!(found, json!([true, 0.0, true]));
    let areas: Vec<f64> = serde_json::from_value(summary["sortie_areas"][0].clone()).unwrap();
    assert!(areas.len() == 2 && (areas[0].max(areas[1]) - 50.81).abs() < 0.01, "{areas:?}");
}

#[test]
fn paths_read_back_valid_with_their_exact_starts() {
    let start = (5.100_012_345_678_912, 52.100_012_345_678_91);
    let lawn = || builder(fixture_bytes("lawn.kml")).starts([start]).robots(2);
    let problem = lawn().build().unwrap();
    let plan = plan(&problem);
    for format in [Format::GeoJson, Format::Kml, Format::Csv, Format::Gpx] {
        let written = text(&Report::new(&problem, &plan), format);
        assert_eq!(written.matches(&start.0.to_string()).count(), 4, "{format}");
        let measured = Report::measure(&problem, &document(written)).unwrap().metrics().clone();
        assert!(measured.valid && measured.start_error == 0.0, "{format}");
        assert!(
            (measured.worked_coverage - plan.metrics().worked_coverage).abs() < 1e-4,
            "{format}"
        );
        assert!(
            (measured.total_length / plan.metrics().total_length - 1.0).abs() < 1e-6,
            "{format}"
        );
    }
}

#[test]
fn the_table_and_the_ros_path_give_each_pose() {
    let line = document("LINESTRING (1 1, 4 1, 4 5, 1 1)");
    let problem = problem(SQUARE);
    let report = Report::measure(&problem, &line).unwrap().pose_spacing(2.9);
    assert_eq!(
        text(&report, Format::Csv),
        "robot,x,y,heading,distance,covering\n1,1,1,0.000000,0.0000,1\n1,4,1,1.570796,3.0000,1\n\
         1,4,5,-2.214297,7.0000,1\n1,1,1,-2.214297,12.0000,0\n"
    );
    let path: Value = serde_saphyr::from_str(&text(&report, Format::RosPath)).unwrap();
    assert_eq!(path["poses"].as_array().unwrap().len(), 7);
    let pose = &path["poses"][2]["pose"];
    assert_eq!(pose["position"], json!({ "x": 4.0, "y": 1.0, "z": 0.0 }));
    assert!((pose["orientation"]["z"].as_f64().unwrap() - 0.5_f64.sqrt()).abs() < 1e-8);
}

#[test]
fn transit_is_told_from_covering() {
    let problem = builder(SQUARE).starts([(0.0, 5.0)]).build().unwrap();
    let plan = plan(&problem);
    let (report, path) = (Report::new(&problem, &plan), &plan.paths()[0]);

    let stored: Value = serde_json::from_str(&text(&report, Format::GeoJson)).unwrap();
    let ranges: Vec<_> =
        path.covering().iter().map(|range| [*range.start(), *range.end()]).collect();
    assert_eq!(stored["features"][0]["properties"]["covering"], json!(ranges));
    for (vertex, row) in text(&report, Format::Csv).lines().skip(1).enumerate() {
        let covers = ranges.iter().any(|&[first, last]| (first..last).contains(&vertex));
        assert_eq!(numbers(row, ',')[5], f64::from(covers), "vertex {vertex}");
    }
    assert!(ranges[0][0] > 0 && text(&report, Format::Svg).contains("stroke-dasharray"));
}

#[test]
fn task_data_holds_the_field_and_a_curve_for_each_stretch() {
    let field = builder(fixture_bytes("paddock.gpx")).width(6.0).build().unwrap();
    let plan = plan(&field);
    let written = text(&Report::new(&field, &plan), Format::IsoXml);
    assert_area(&problem(&written), field.workspace().area());

    let (path, curves) = (&plan.paths()[0], written.matches(r#"<LSG A="5" C="6000">"#).count());
    assert_eq!(written.matches(" tool on\"").count(), path.covering().len());
    let bounds = path.covering().iter().flat_map(|range| [*range.start(), *range.end()]);
    let bounds: Vec<_> = [0].into_iter().chain(bounds).chain([path.line().0.len() - 1]).collect();
    let middles = bounds.windows(2).filter(|ends| ends[1] - ends[0] == 1).count();
    let guidance = written.split_once("<GGP").unwrap().1;
    assert_eq!(guidance.matches("<PNT").count(), path.line().0.len() + curves - 1 + middles);
}

#[test]
fn task_data_suits_agopengps_and_is_read_back() {
    // A pond with an island, in UTM.
    let field = builder(
        "SRID=25832;MULTIPOLYGON (((500040 5800040, 500050 5800040, 500050 5800050, 500040 5800050, 500040 5800040)), \
         ((500000 5800000, 500100 5800000, 500100 5800080, 500000 5800080, 500000 5800000), \
         (500030 5800030, 500060 5800030, 500060 5800060, 500030 5800060, 500030 5800030)))",
    );
    let field = field.build().unwrap();
    let line = json!([
        [500_005, 5_800_005],
        [500_095, 5_800_005],
        [500_095, 5_800_015],
        [500_005, 5_800_005]
    ]);
    let path = json!({ "type": "Feature", "properties": { "covering": [[0, 1]] }, "geometry": { "type": "LineString", "coordinates": line } });
    let report = Report::measure(&field, &document(path.to_string())).unwrap();
    let written = text(&report, Format::IsoXml);

    let polygons: Vec<_> = written.split("<PLN A=\"").skip(1).collect();
    let kind_and_holes = |it: &&str| (it[..1].to_owned(), it.matches(r#"<LSG A="2">"#).count());
    let expected = [("1", 1), ("1", 0), ("6", 1)].map(|(kind, holes)| (kind.to_owned(), holes));
    assert_eq!(polygons.iter().map(kind_and_holes).collect::<Vec<_>>(), expected);
    let sizes = |group: &str| ["<GPN", "<PNT"].map(|tag| group.matches(tag).count());
    assert_eq!(written.split("<GGP").skip(1).map(sizes).collect::<Vec<_>>(), [[1, 3]; 2]);
    assert_warns(&report.write(Format::IsoXml, 0, sink()).unwrap(), "only the largest");
    assert_area(&problem(&written), 7200.0 / 0.9996_f64.powi(2));
}

#[test]
fn names_stay_text() {
    let name = "=1+1,&quot;&lt;script&gt;&amp;";
    let problem = problem(
        fixture_text("lawn.kml")
            .replace("Dock", name)
            .replace("Back lawn", &format!("{name} lawn")),
    );
    let plan = plan(&problem);
    let report = Report::new(&problem, &plan);
    for format in [Format::Svg, Format::Kml, Format::Gpx, Format::IsoXml] {
        let written = text(&report, format);
        assert!(!written.contains("<script") && written.matches(name).count() >= 2, "{format}");
    }
    assert_eq!(text(&report, Format::Html).matches("<script").count(), 2);
    let table = text(&report, Format::Csv);
    let row = csv::Reader::from_reader(table.as_bytes()).into_records().next().unwrap().unwrap();
    assert_eq!(&row[6], "'=1+1,\"<script>&");
}

#[test]
fn pictures_mark_unreachable_ground_and_tight_turns() {
    let stored = fixture_text("yard-plan-v1.geojson").replacen(
        "\"tight_turns\":[]",
        r#""tight_turns":[{"place":[3,3],"radius":0.2}]"#,
        1,
    );
    let problem = problem(fixture_bytes("yard.wkt"));
    let report = Report::measure(&problem, &document(stored)).unwrap();
    assert_warns(report.warnings(), "0.2 m at 3,3");
    let svg = text(&report, Format::Svg);
    for words in ["62.16 m", "63.85 m", ">2 m<", "unreachable: ", "tight turn"] {
        assert!(svg.contains(words), "{words}");
    }

    let mut png = Vec::new();
    report.write(Format::Png, 0, &mut png).unwrap();
    let image = image::load_from_memory(&png).unwrap().into_rgb8();
    let (first, second, alarm) = ([0x00, 0x72, 0xb2], [0xe6, 0x9f, 0x00], [0xd7, 0x19, 0x1c]);
    for colour in [first, second, alarm] {
        assert!(image.pixels().filter(|pixel| pixel.0 == colour).count() > 100, "{colour:?}");
    }
}

#[test]
fn a_failure_leaves_every_old_file_as_it_was() {
    let problem = problem(fixture_bytes("lawn.kml"));
    let plan = plan(&problem);
    let folder = tempfile::tempdir().unwrap();
    let paths = ["plan.csv", "plan.waypoints"].map(|name| folder.path().join(name));
    fs::write(&paths[0], "old").unwrap();
    let outputs = Outputs::new(&problem, &paths, &[]).unwrap();

    let failure = outputs.write(&Report::new(&problem, &plan).altitude(f64::NAN));
    assert!(matches!(failure, Err(Error::Write { .. })));
    assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    assert_eq!(outputs.write(&Report::new(&problem, &plan)).unwrap().files, paths);
    assert!(fs::read_to_string(&paths[0]).unwrap().starts_with("robot,"));
}
