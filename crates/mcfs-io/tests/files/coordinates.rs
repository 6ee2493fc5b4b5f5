//! Degrees and metres.

use geo::{Distance, Euclidean, Geodesic};
use geo_types::{Coord, Point};
use mcfs_io::{Coordinates, Error, Limit};
use proptest::prelude::*;

use crate::support::*;

fn wkt_box(x: f64, y: f64, right: f64, top: f64) -> String {
    format!("POLYGON (({x} {y}, {right} {y}, {right} {top}, {x} {top}, {x} {y}))")
}

#[test]
fn the_only_sensible_reading_is_taken() {
    for (text, width, expected) in [
        (wkt_box(5.1, 52.1, 5.103, 52.102), 3.0, Coordinates::LonLat),
        (wkt_box(179.999, -17.0, -179.999, -16.998), 0.5, Coordinates::LonLat),
        (wkt_box(0.0, 0.0, 10.0, 10.0), 0.5, Coordinates::Planar),
        (wkt_box(0.0, 0.0, 1.0, 1.0), 0.1, Coordinates::Planar),
        (wkt_box(32_458_000.0, 6_086_000.0, 32_458_100.0, 6_086_100.0), 1.0, Coordinates::Planar),
    ] {
        let problem = builder(&text).width(width).build().unwrap();
        assert_eq!(problem.frame().coordinates(), expected, "{text}");
        assert!(problem.coordinates_were_inferred());
    }
}

#[test]
fn degrees_are_not_planned_as_metres_however_small_the_width() {
    let field = || builder(wkt_box(5.1, 52.1, 5.103, 52.102)).width(0.000_01);
    let error = field().build().unwrap_err();
    assert!(matches!(error, Error::AmbiguousCoordinates { .. }));
    assert_says(&error, "exceeds the limit");
    assert_area(&field().coordinates(Coordinates::Planar).build().unwrap(), 0.003 * 0.002);
}

#[test]
fn a_file_may_say_what_its_numbers_are() {
    let with_crs = |name| {
        let crs = format!(r#""crs":{{"type":"name","properties":{{"name":"{name}"}}}}"#);
        document(format!(r#"{{"type":"FeatureCollection",{crs},"features":[]}}"#)).coordinates()
    };
    assert_eq!(with_crs("urn:ogc:def:crs:OGC:1.3:CRS84"), Some(Coordinates::LonLat));
    assert_eq!(with_crs("EPSG:4258"), Some(Coordinates::LonLat));
    assert_eq!(with_crs("urn:ogc:def:crs:EPSG::4647"), Some(Coordinates::Planar));
    assert_eq!(with_crs("a local grid"), None);

    let wrong = refusal(format!("SRID=4326;{}", wkt_box(500.0, 500.0, 600.0, 600.0)));
    assert!(matches!(wrong, Error::NotLonLat { .. }));
    let vast = refusal(wkt_box(5.1, 52.1, 5.101, 52.101) + &wkt_box(5.1, 42.1, 5.101, 42.101));
    assert!(matches!(vast, Error::TooLarge { limit: Limit::Reach, .. }));
}

#[test]
fn web_mercator_units_are_not_metres() {
    let (x, y) = (1_000_000.0, 8_399_738.0); // 60° north, where they are half a metre
    let field = problem(format!("SRID=3857;{}", wkt_box(x, y, x + 200.0, y + 200.0)));
    assert_area(&field, 100.25 * 100.08);
    let corner = field.frame().project(Coord { x, y }).unwrap();
    assert_eq!(field.frame().unproject(corner), Coord { x, y });
}

#[test]
fn a_field_cut_at_the_antimeridian_is_whole_again() {
    let halves = wkt_box(179.999, 0.0, 180.0, 0.001) + &wkt_box(-180.0, 0.0, -179.999, 0.001);
    let field = problem(halves);
    assert_eq!(field.workspace().polygons().0.len(), 1);
    assert_area(&field, 222.64 * 110.57);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lengths_match_geodesics_anywhere(
        lon in prop_oneof![-180.0..180.0, Just(179.9995)],
        lat in prop_oneof![-89.9..89.9, Just(89.998)],
        [a, b] in prop::array::uniform2((-140_000.0..140_000.0, -140_000.0..140_000.0)),
    ) {
        let site = problem(format!("SRID=4326;{}", wkt_box(lon, lat, lon + 0.001, lat + 0.001)));
        let frame = site.frame();
        let (from, to) = (frame.unproject(a.into()), frame.unproject(b.into()));
        let planar = Euclidean.distance(Point::from(a), Point::from(b));
        let geodesic = Geodesic.distance(Point(from), Point(to));
        prop_assert!((planar / geodesic - 1.0).abs() < 1e-3, "{planar} is not {geodesic}");
        let back = Point(frame.project(from).unwrap());
        prop_assert!(Euclidean.distance(back, Point::from(a)) < 1e-5);
    }
}
