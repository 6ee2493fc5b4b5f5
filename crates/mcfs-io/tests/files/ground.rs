//! Shapes for files in degrees, given in metres east and north of 48.6° N, 11.4° E.

use geo_types::Coord;
use mcfs_io::{Document, Problem};

use crate::support::fixture;

pub(crate) fn at(east: f64, north: f64) -> Coord {
    Coord { x: 11.4 + east / 73_756.0, y: 48.6 + north / 111_202.0 }
}

pub(crate) fn corners([left, bottom, right, top]: [f64; 4]) -> [Coord; 4] {
    [at(left, bottom), at(right, bottom), at(right, top), at(left, top)]
}

pub(crate) fn may_drive(problem: &Problem, east: f64, north: f64) -> bool {
    problem.workspace().contains(problem.frame().project(at(east, north)).unwrap())
}

/// A fixture as a problem with a tool 1 m wide.
pub(crate) fn opened(name: &str) -> Problem {
    Problem::builder(Document::open(fixture(name)).unwrap()).width(1.0).build().unwrap()
}

fn coordinates(points: impl IntoIterator<Item = Coord>) -> String {
    let tuples: String = points.into_iter().map(|at| format!("{},{} ", at.x, at.y)).collect();
    format!("<coordinates>{tuples}</coordinates>")
}

/// A rectangle in KML.
pub(crate) fn polygon(bounds: [f64; 4]) -> String {
    let ring = coordinates(corners(bounds).into_iter().cycle().take(5));
    format!("<Polygon><outerBoundaryIs><LinearRing>{ring}</LinearRing></outerBoundaryIs></Polygon>")
}

pub(crate) fn pin(east: f64, north: f64) -> String {
    format!("<Point>{}</Point>", coordinates([at(east, north)]))
}

pub(crate) fn placemark(name: &str, geometry: &str) -> String {
    format!("<Placemark><name>{name}</name><MultiGeometry>{geometry}</MultiGeometry></Placemark>\n")
}

pub(crate) fn folder(name: &str, placemarks: &str) -> String {
    format!("<Folder><name>{name}</name>{placemarks}</Folder>")
}
