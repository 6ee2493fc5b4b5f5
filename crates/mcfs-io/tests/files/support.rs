//! What the tests share.

use std::fmt::Debug;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use geo::Area;
use mcfs::Plan;
use mcfs_io::{Document, Error, Format, Problem, ProblemBuilder, Report, Warning};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

pub(crate) const SQUARE: &str = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))";

/// The fixtures that are text, and need no other file.
pub(crate) const TEXT_FILES: [&str; 15] = [
    "yard.geojson",
    "yard.csv",
    "yard.wkt",
    "lawn.kml",
    "survey.plan",
    "paddock.poly",
    "paddock.fen",
    "paddock.waypoints",
    "paddock.gpx",
    "open-mower.json",
    "sunray.json",
    "corridor.plan",
    "open-mower-next.geojson",
    "Meadow/Boundary.txt",
    "TASKDATA/PFD00002.XML",
];

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/formats").join(name)
}

pub(crate) fn fixture_bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

pub(crate) fn fixture_text(name: &str) -> String {
    String::from_utf8(fixture_bytes(name)).unwrap()
}

/// A document whose format must be told from its content.
pub(crate) fn document(content: impl AsRef<[u8]>) -> Document {
    Document::parse("input", content.as_ref()).unwrap()
}

/// A problem with a tool 1 m wide.
pub(crate) fn builder(content: impl AsRef<[u8]>) -> ProblemBuilder {
    Problem::builder(document(content)).width(1.0)
}

pub(crate) fn problem(content: impl AsRef<[u8]>) -> Problem {
    builder(content).build().unwrap()
}

/// Why the content gives no problem.
pub(crate) fn refusal(content: impl AsRef<[u8]>) -> Error {
    let document = Document::parse("input", content.as_ref());
    document.and_then(|document| Problem::builder(document).width(1.0).build()).unwrap_err()
}

pub(crate) fn plan(problem: &Problem) -> Plan {
    problem.planner().plan(problem.workspace()).unwrap()
}

pub(crate) fn text(report: &Report<'_>, format: Format) -> String {
    let mut bytes = Vec::new();
    report.write(format, 0, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub(crate) fn numbers(row: &str, separator: char) -> Vec<f64> {
    row.split(separator).map_while(|cell| cell.parse().ok()).collect()
}

pub(crate) fn rectangle([left, bottom, right, top]: [f64; 4]) -> Value {
    let ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]];
    json!({ "type": "Polygon", "coordinates": [ring] })
}

/// Planar GeoJSON of these properties and geometries.
pub(crate) fn collection(features: impl IntoIterator<Item = (Value, Value)>) -> String {
    let feature = |(properties, geometry): (Value, Value)| json!({ "type": "Feature", "properties": properties, "geometry": geometry });
    let features: Vec<Value> = features.into_iter().map(feature).collect();
    json!({ "type": "FeatureCollection", "mcfs": { "coordinates": "planar" }, "features": features }).to_string()
}

/// All that the planner is told about the tool and the robots.
pub(crate) fn robots(problem: &Problem) -> String {
    format!("{:?}", problem.planner())
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

pub(crate) fn zipped(entries: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(name.as_str(), SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The files of the zipped Shapefile among the fixtures.
pub(crate) fn shapefile_parts() -> Vec<(String, Vec<u8>)> {
    let mut archive = ZipArchive::new(Cursor::new(fixture_bytes("parcel.zip"))).unwrap();
    let part = |extension| {
        let (name, mut bytes) = (format!("parcel.{extension}"), Vec::new());
        archive.by_name(&name).unwrap().read_to_end(&mut bytes).unwrap();
        (name, bytes)
    };
    ["shp", "shx", "dbf", "prj", "cpg"].map(part).into()
}

/// Compares the ground and the robots, to the last bit.
#[track_caller]
pub(crate) fn assert_same(found: &Problem, expected: &Problem) {
    assert_eq!(found.workspace().polygons(), expected.workspace().polygons());
    assert_eq!(robots(found), robots(expected));
}

#[track_caller]
pub(crate) fn assert_area(problem: &Problem, expected: f64) {
    let area = problem.workspace().remaining().unsigned_area();
    assert!((area / expected - 1.0).abs() < 1e-3, "the area is {area}, not {expected}");
}

#[track_caller]
pub(crate) fn assert_says(message: &(impl ToString + Debug), words: &str) {
    assert!(message.to_string().contains(words), "{:?} lacks {words:?}", message.to_string());
}

#[track_caller]
pub(crate) fn assert_warns(warnings: &[Warning], words: &str) {
    let found = warnings.iter().any(|warning| warning.to_string().contains(words));
    assert!(found, "{warnings:?} lacks {words:?}");
}
