//! From shapes as they are given to valid polygons.

use geo::{Area, BoundingRect, CoordsIter};
use geo_types::{Coord, Line, LineString, MultiLineString, MultiPolygon, Polygon};
use mcfs_geometry::{FillRule, Overlay, Vector, Vector2DOps, length, united};

use crate::Error;
use crate::error::check_limit;

/// The most vertices that a workspace may have.
pub const MAX_VERTICES: usize = 2_000_000;

const MAX_COORDINATE: f64 = 1e15;
/// A ring smaller than this is a point; its squared lengths would underflow.
const MIN_EXTENT: f64 = 1e-30;

/// Each polygon as valid ones, with the inside to the left of every edge.
pub(super) fn valid_parts(shapes: &MultiPolygon) -> Result<Vec<MultiPolygon>, Error> {
    check_coordinates(shapes)?;
    shapes.iter().enumerate().map(|(index, polygon)| cut_holes(index, polygon)).collect()
}

/// Refuses lines as polygons with those vertices would be.
pub(super) fn check_lines(lines: &MultiLineString) -> Result<(), Error> {
    check_coordinates(&lines.iter().map(|line| Polygon::new(line.clone(), Vec::new())).collect())
}

/// A box round each segment, which reaches `reach` beyond it.
pub(super) fn thickened(segments: impl Iterator<Item = Line>, reach: f64) -> MultiPolygon {
    let boxed = |Line { start, end }: Line| {
        let along =
            if start == end { Coord { x: 1.0, y: 0.0 } } else { (end - start).unit() } * reach;
        let (start, end, side) = (start - along, end + along, along.left());
        Polygon::new(vec![start - side, end - side, end + side, start + side].into(), Vec::new())
    };
    united(&segments.map(boxed).collect::<Vec<_>>())
}

fn check_coordinates(ground: &MultiPolygon) -> Result<(), Error> {
    check_limit("the number of vertices", ground.coords_count() as f64, MAX_VERTICES as f64)?;
    let usable = |at: &Coord| at.x.abs() <= MAX_COORDINATE && at.y.abs() <= MAX_COORDINATE;
    for (polygon, shape) in ground.iter().enumerate() {
        for (ring, line) in std::iter::once(shape.exterior()).chain(shape.interiors()).enumerate() {
            if let Some(vertex) = line.coords().position(|at| !usable(at)) {
                return Err(Error::BadCoordinate { polygon, ring, vertex, at: line[vertex] });
            }
        }
    }
    Ok(())
}

fn cut_holes(index: usize, polygon: &Polygon) -> Result<MultiPolygon, Error> {
    let outline = enclosed(polygon.exterior());
    if polygon.interiors().is_empty() {
        return Ok(outline);
    }
    let holes: Vec<_> = polygon.interiors().iter().map(enclosed).collect();
    let speck = 1e-6 * length(&polygon.exterior().0);
    let is_flat = |(hole, ring): &(&MultiPolygon, &LineString)| {
        // Slivers between neighbouring parcels vanish too, but they are not quite flat.
        let area = || Polygon::new((*ring).clone(), Vec::new()).unsigned_area();
        hole.0.is_empty() && length(&ring.0) > speck && area() <= 1e-13 * length(&ring.0).powi(2)
    };
    match holes.iter().zip(polygon.interiors()).find(is_flat) {
        Some((_, ring)) => Err(Error::FlatObstacle { polygon: index, at: ring[0] }),
        None => Ok(outline.minus(&united(holes.iter().flatten()))),
    }
}

/// What one ring encloses, whichever way it runs and however it crosses itself.
fn enclosed(ring: &LineString) -> MultiPolygon {
    let has_extent =
        ring.bounding_rect().is_some_and(|rect| rect.width().min(rect.height()) > MIN_EXTENT);
    if !has_extent {
        return MultiPolygon::empty();
    }
    MultiPolygon::from(Polygon::new(ring.clone(), Vec::new())).filled(FillRule::EvenOdd)
}
