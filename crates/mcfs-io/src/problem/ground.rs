//! Cuts the ground down to what is to be covered.

use geo::orient::Direction;
use geo::{Area, BooleanOps, BoundingRect, Distance, Euclidean, Intersects, Orient};
use geo_types::{Coord, LineString, MultiPolygon, Point, Polygon};

use super::layer::Layer;
use super::mend::subtract;
use crate::error::Error;
use crate::kinds::{Unit, Warnings, rounded};

/// A layer's ground, without its obstacles and within its bounds.
pub(super) fn cut(
    layer: Layer,
    file: &str,
    warnings: &mut Warnings,
) -> Result<MultiPolygon, Error> {
    let mut ground = layer.ground;
    let extent = ground.bounding_rect();
    let mut obstacles = Vec::new();
    for (place, obstacle) in layer.obstacles {
        if extent.zip(obstacle.bounding_rect()).is_some_and(|(a, b)| a.intersects(&b)) {
            obstacles.push(obstacle);
        } else {
            warnings.add(place, "this obstacle lies outside the workspace, and cuts nothing out");
        }
    }
    if !obstacles.is_empty() {
        let overlaps;
        (ground, overlaps) = subtract(&ground, &obstacles);
        if overlaps {
            warnings.add(
                file,
                "obstacles overlap each other or the outline, and were cut out together",
            );
        }
    }
    for bound in &layer.bounds {
        ground = ground.intersection(bound).orient(Direction::Default);
    }
    if ground.0.is_empty() { Err(Error::NoGroundLeft { file: file.into() }) } else { Ok(ground) }
}

/// Fills the holes whose area is at most `area`.
pub(super) fn fill_specks(
    ground: &mut MultiPolygon,
    area: f64,
    unit: Unit,
    file: &str,
    warnings: &mut Warnings,
) {
    // A speck of exactly the given area counts, whichever way its own area was rounded.
    let is_speck = |hole: &LineString| {
        Polygon::new(hole.clone(), Vec::new()).unsigned_area() <= area * (1.0 + 1e-6)
    };
    let mut filled = 0;
    for polygon in ground.iter_mut().filter(|_| area > 0.0) {
        let (specks, holes): (Vec<_>, Vec<_>) =
            polygon.interiors().iter().cloned().partition(is_speck);
        filled += specks.len();
        *polygon = Polygon::new(polygon.exterior().clone(), holes);
    }
    if filled > 0 {
        *ground = geo::unary_union(&ground.0).orient(Direction::Default);
        warnings.add(
            file,
            &format!("{filled} speck(s) of up to {area} {unit}² were taken as free ground"),
        );
    }
}

/// Keeps the regions of a map that hold one of `starts`, or the largest if there is no start.
pub(super) fn keep_regions(
    ground: &mut MultiPolygon,
    starts: &[Coord],
    file: &str,
    warnings: &mut Warnings,
) {
    let regions = std::mem::take(&mut ground.0);
    let least = |cost: &dyn Fn(&Polygon) -> f64| {
        let costs = regions.iter().map(cost).enumerate();
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    };
    let mut starts = starts.to_vec();
    starts.dedup();
    let (kept, reason): (Vec<_>, _) = if starts.is_empty() {
        (
            vec![least(&|region| -region.unsigned_area())],
            "with no start, only the largest is planned",
        )
    } else {
        let nearest = |start| least(&|region| Euclidean.distance(&Point(start), region));
        (starts.into_iter().map(nearest).collect(), "they hold no start")
    };

    let mut omitted = MultiPolygon::empty();
    for (index, region) in regions.into_iter().enumerate() {
        if kept.contains(&Some(index)) { &mut ground.0 } else { &mut omitted.0 }.push(region);
    }
    if !omitted.0.is_empty() {
        let (count, area) = (omitted.0.len(), rounded(omitted.unsigned_area()));
        let text =
            format!("{count} separate free region(s), {area} m² in all, are left out: {reason}");
        warnings.add(file, &text);
    }
}
