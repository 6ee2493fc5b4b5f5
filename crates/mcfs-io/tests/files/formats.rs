//! Each reader, on clean files and on the ways in which people save them.

use std::f64::consts::PI;
use std::io::Cursor;

use mcfs_io::{Coordinates, Document, Problem, Report};

use crate::support::*;

#[test]
fn one_yard_is_the_same_problem_in_three_formats() {
    let yard = problem(fixture_bytes("yard.geojson"));
    assert_eq!(yard.workspace().area(), 95.0);
    assert_eq!(yard.warnings(), []);
    assert_same(&problem(fixture_bytes("yard.csv")), &yard);
    assert_same(&problem(fixture_bytes("yard.wkt")), &yard);
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for name in TEXT_FILES {
        let text = fixture_text(name);
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 7] = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            text.replace('\n', "\r\n").into(),
            (text.replace('\n', "\r") + "\u{1a}").into(),
        ];
        for variant in variants {
            assert_same(&problem(variant), &problem(&text));
        }
    }
}

#[test]
fn a_square_has_many_spellings() {
    let polygon =
        r#"{"type":"Polygon","coordinates":[[[0,0,5],[10,0,5],[10,10,5],[0,10,5],[0,0,5]]]}"#;
    for text in [
        polygon,
        &format!(r#"{{"type":"Feature","properties":null,"geometry":{polygon}}}"#),
        &format!(r#"{{"type":"GeometryCollection","geometries":[{polygon}]}}"#),
        "polygon((10 10,10 0,0 0,0 10,10 10))",
        "Polygon Z ((0 0 1, 1e1 0 1, 10 10 1, 0 10 1, 0 0 1))",
        "SRID=25832;MULTIPOLYGON(((0 0 1, 10 0 1, 10 10 1, 0 10 1, 0 0 1)))",
        "POLYGONM((0 0 1, 10 0 1, 10 10 1, 0 10 1, 0 0 1))",
        "GEOMETRYCOLLECTION(POLYGON((0 0 1 2, 10 0 1 2, 10 10 1 2, 0 10 1 2, 0 0 1 2)))",
        "MULTIPOLYGON(((0 0,5 0,5 10,0 10,0 0)),((5 0,10 0,10 10,\n5 10,5 0)));\nPOINT EMPTY",
        "WKT,name\n\"POLYGON ((0 0,10 0,10 10,0 10,0 0))\",yard",
    ] {
        let square = problem(text);
        assert_same(&square, &problem(SQUARE));
        assert_eq!(square.warnings(), [], "{text}");
    }
}

#[test]
fn roles_match_in_any_case_and_unknown_ones_are_named() {
    let yard = fixture_text("yard.geojson");
    assert_area(&problem(yard.replace(r#""role": "obstacle""#, r#""Role": " OBSTACLE""#)), 95.0);
    let misspelt = problem(yard.replace("obstacle", "obstacel"));
    assert_area(&misspelt, 95.0);
    assert_warns(misspelt.warnings(), r#"feature 2 ("Shed") with role "obstacel""#);
}

#[test]
fn kml_takes_obstacles_from_names_folders_and_data() {
    let lawn = fixture_text("lawn.kml");
    let expected = problem(&lawn);
    assert_area(&expected, 177.5 - 4.0 - 3.0 * 1.1 * 1.1);

    let role = "<ExtendedData><Data name='Role'><value>Obstacle</value></Data></ExtendedData>";
    let by_data = lawn.replace("<name>Obstacle: sandpit</name>", role);
    assert_same(&problem(by_data), &expected);
    let by_folder = lawn
        .replace(
            "<Placemark>\n      <name>Obstacle: apple",
            "<Folder><name>Obstacles</name><Placemark><name>",
        )
        .replace("Obstacle: sandpit", "<![CDATA[sand & <b>]]>")
        .replace("<Placemark>\n      <name>Dock", "</Folder><Placemark><name>Dock");
    assert_same(&problem(by_folder), &expected);
    assert_same(&problem(lawn.replace(',', ", ")), &expected);
    assert_same(&problem(zipped(&[("doc.KML".into(), lawn.into())])), &expected);
}

#[test]
fn a_shapefile_reads_zipped_or_plain_with_its_roles() {
    let zipped = problem(fixture_bytes("parcel.zip"));
    assert_area(&zipped, 51_300.0 - 3.0 * 14.0 * 14.0 - 64.0);
    assert!(!zipped.coordinates_were_inferred());

    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in shapefile_parts() {
        std::fs::write(folder.path().join(name.to_uppercase()), bytes).unwrap();
    }
    let plain = Document::open(folder.path().join("PARCEL.SHP")).unwrap();
    assert_same(&Problem::builder(plain).width(1.0).build().unwrap(), &zipped);

    let alone = problem(&shapefile_parts()[0].1);
    assert_warns(alone.warnings(), "no .dbf table");
}

#[test]
fn a_table_may_have_cut_column_names_and_a_bare_code_page() {
    use shapefile::dbase::{FieldValue, Record, TableWriterBuilder, encoding::EncodingRs};

    let (mut shapes, mut table) = (Cursor::new(Vec::new()), Cursor::new(Vec::new()));
    let start = shapefile::Point::new(5.0, 5.0);
    shapefile::ShapeWriter::new(&mut shapes).write_shapes([&start]).unwrap();
    let mut row = Record::default();
    row.insert("name".into(), FieldValue::Character(Some("東門".into())));
    row.insert("turn_radiu".into(), FieldValue::Numeric(Some(0.25)));
    TableWriterBuilder::with_encoding(EncodingRs::from(encoding_rs::SHIFT_JIS))
        .add_character_field("name".try_into().unwrap(), 20)
        .add_numeric_field("turn_radiu".try_into().unwrap(), 8, 2)
        .build_with_dest(&mut table)
        .write_records([&row])
        .unwrap();

    let mut parts =
        vec![("gate.shp".into(), shapes.into_inner()), ("gate.dbf".into(), table.into_inner())];
    parts.push(("gate.cpg".into(), b"932".into()));
    let mut shapes = Cursor::new(Vec::new());
    let ring =
        [(0., 0.), (0., 10.), (10., 10.), (10., 0.)].map(|(x, y)| shapefile::Point::new(x, y));
    let yard = shapefile::Polygon::new(shapefile::PolygonRing::Outer(ring.into()));
    shapefile::ShapeWriter::new(&mut shapes).write_shapes([&yard]).unwrap();
    parts.push(("yard.shp".into(), shapes.into_inner()));

    let problem = problem(zipped(&parts));
    let plan = plan(&problem);
    assert_eq!(plan.paths()[0].turn_radius(), 0.25);
    assert_says(&Report::new(&problem, &plan), "(東門)");
}

#[test]
fn a_survey_is_cut_to_its_fences() {
    let survey = problem(fixture_bytes("survey.plan"));
    assert_eq!(survey.frame().coordinates(), Coordinates::LonLat);
    let (whole, beyond_fence, keep_out) = (42_150.0, 2_600.0, PI * 20.0 * 20.0);
    assert_area(&survey, whole - beyond_fence - keep_out);

    let fence_only =
        problem(fixture_text("survey.plan").replace("\"survey\"", "\"fwLandingPattern\""));
    assert_area(&fence_only, 260.0 * 250.0 - keep_out);
    assert_warns(fence_only.warnings(), "mission item 1: is not a survey area");
    let empty = fixture_text("survey.plan").replacen("\"polygon\"", "\"outline\"", 1);
    assert_says(&refusal(empty), "holds no polygon");
}

#[test]
fn faults_name_their_cause_and_place() {
    let yard = fixture_text("yard.geojson");
    for (text, words) in [
        (" \n", "the file is empty"),
        ("Dear neighbour", "found no list of corners"),
        ("POINT (1 1)", "holds no polygon"),
        ("POLYGON ((0 0, 5 5, 9 9, 0 0))", "holds no polygon with an area"),
        ("\n\nPOLYGON ((0 0, 9 0, 9 9", "line 3"),
        ("POLYGON ((0 0, 9 0, NaN 9, 0 0))", "finite"),
        (&format!("{SQUARE}\nand more"), "line 2"),
        (&yard[..300], "cut short"),
        (&yard.replace("[7.5, 3]", "[NaN, 3]"), "line 7 column"),
        (&yard.replace("[7.5, 3]", "[7.5]"), "feature 2: a position needs two numbers"),
        (&yard.replace("\"planar\"", "\"utm\""), "coordinates must be"),
        (
            &yard.replace(r#""start", "name": "Max""#, r#""obstacle""#),
            "feature 4: an obstacle needs a size",
        ),
        (&fixture_text("lawn.kml").replace("5.1,52.1,0", "5.1;52.1"), "line 7"),
        (&fixture_text("lawn.kml").replace("</kml>", ""), "the file ends before"),
        (&fixture_text("yard-plan-v1.geojson"), "it is a plan"),
        (&fixture_text("flat.yaml"), "must be read from its file"),
    ] {
        assert_says(&refusal(text), words);
    }
}
