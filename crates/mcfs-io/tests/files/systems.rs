//! Projected coordinate systems. The expected places are those that PROJ gives.

use geo::{Distance, Geodesic};
use geo_types::Point;
use mcfs_io::{Coordinates, Error, Format, Problem, Report};

use crate::support::*;

/// As ESRI's tools write it: with no code, and without the datum's shift.
const BRITISH_GRID: &str = r#"PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;

/// One shed of 200 m², in UTM zone 33 and in degrees. The field around it is in zone 32.
const SHED_IN_ZONE_33: &str =
    "[291030.63,5800372],[291050.56,5800370.34],[291051.39,5800380.31],[291031.46,5800381.96]";
const SHED_IN_DEGREES: &str = "[11.93418989,52.31384367],[11.93448289,52.31383638],[11.93448883,52.31392617],[11.93419583,52.31393345]";

fn polygon_in(system: &str, corners: &str) -> String {
    let crs = serde_json::json!({ "type": "name", "properties": { "name": system } });
    let crs = if system.is_empty() { String::new() } else { format!(r#""crs":{crs},"#) };
    format!(r#"{{"type":"Polygon",{crs}"coordinates":[[{corners}]]}}"#)
}

/// A square of 100 units around a point.
fn square_in(system: &str, (x, y): (f64, f64)) -> String {
    let corner = |(east, north)| format!("[{},{}]", x + east, y + north);
    polygon_in(
        system,
        &[(-50., -50.), (50., -50.), (50., 50.), (-50., 50.), (-50., -50.)].map(corner).join(","),
    )
}

fn report_from(problem: &Problem, (x, y): (f64, f64)) -> Report<'_> {
    Report::measure(problem, &document(format!("LINESTRING ({x} {y}, {} {y}, {x} {y})", x + 9.0)))
        .unwrap()
}

#[test]
fn a_mission_lands_where_the_projected_field_is() {
    for (system, code, at, expected, is_shifted) in [
        ("EPSG:25832", 25832, (506_819.07, 5_794_410.63), (9.1, 52.3), false),
        ("urn:ogc:def:crs:EPSG::2263", 2263, (1_011_978.08, 194_321.17), (-73.9, 40.7), false),
        ("EPSG:3395", 3395, (1_113_194.91, 8_362_698.55), (10.0, 60.0), false),
        ("EPSG:28992", 28992, (135_321.22, 456_900.43), (5.1, 52.1), true),
        (BRITISH_GRID, 27700, (434_039.46, 289_239.28), (-1.5, 52.5), true),
    ] {
        let field = problem(square_in(system, at));
        let report = report_from(&field, at);
        let home = numbers(text(&report, Format::Waypoints).lines().nth(1).unwrap(), '\t');
        let error = Geodesic.distance(Point::new(home[9], home[8]), expected.into());
        assert!(error < 0.05, "{code} is off by {error} m");
        assert!(text(&report, Format::GeoJson).contains(&format!("EPSG::{code}")), "{code}");
        let warnings = report.write(Format::Kml, 0, std::io::sink()).unwrap();
        assert_eq!(
            warnings.iter().any(|it| it.to_string().contains("datum")),
            is_shifted,
            "{code}"
        );
    }
}

#[test]
fn a_start_may_be_given_in_degrees_for_a_projected_field() {
    let field = builder(square_in("EPSG:25832", (506_800.0, 5_794_400.0))).width(9.0);
    let field = field.starts([(9.1, 52.3)]).build().unwrap();
    let start = plan(&field).paths()[0].start();
    assert!((start.x - 506_819.07).hypot(start.y - 5_794_410.63) < 0.01);
    assert_warns(field.warnings(), "9.1,52.3: taken as longitude,latitude");
}

#[test]
fn a_datum_with_no_known_shift_is_warned_of() {
    let at = (434_039.0, 289_239.0);
    let field = problem(square_in(&BRITISH_GRID.replace("OSGB_1936", "Estate"), at));
    let report = report_from(&field, at);
    assert_warns(&report.write(Format::Kml, 0, std::io::sink()).unwrap(), "hundreds of metres");
    assert!(text(&report, Format::GeoJson).contains("D_Estate"));
}

#[test]
fn every_mercator_is_planned_in_true_metres() {
    // At 60° north a unit is half a metre.
    for (system, kind) in
        [("ESRI:102100", Coordinates::WebMercator), ("EPSG:3395", Coordinates::Mercator)]
    {
        let field = problem(square_in(system, (1_113_194.0, 8_380_000.0)));
        assert_eq!(field.frame().coordinates(), kind);
        assert!((field.workspace().area() / 2500.0 - 1.0).abs() < 0.01, "{system}");
    }
    let stretched = problem(square_in("EPSG:4087", (1_113_194.0, 6_679_169.0)));
    assert_warns(stretched.warnings(), "off by 50%");
}

#[test]
fn feet_are_not_called_metres() {
    let at = (1_011_978.0, 194_321.0);
    let field = problem(square_in("EPSG:2263", at));
    assert_area(&field, 10_000.0);
    assert_warns(field.warnings(), "in feet too");
    let report = report_from(&field, at);
    assert_says(&report, "10000 ft², width 1 ft");
    assert!(text(&report, Format::Svg).contains("robot 1: 18 ft"));
}

#[test]
fn layers_in_other_systems_are_brought_into_the_fields() {
    let field = square_in("EPSG:25832", (700_000.0, 5_800_000.0));
    for shed in [polygon_in("EPSG:25833", SHED_IN_ZONE_33), polygon_in("", SHED_IN_DEGREES)] {
        let flagged = builder(&field).obstacles(document(&shed)).build().unwrap();
        let layers =
            [("no-go.geojson".into(), shed.into()), ("field.geojson".into(), field.clone().into())];
        for cut in [flagged, problem(zipped(&layers))] {
            assert_area(&cut, 9800.0);
            assert!(!cut.workspace().contains((700_010.0, 5_800_005.0).into()));
        }
    }
    let unknown = builder(&field).obstacles(document(polygon_in("EPSG:99999", SHED_IN_ZONE_33)));
    assert!(matches!(unknown.build(), Err(Error::CoordinatesDiffer { .. })));
}
