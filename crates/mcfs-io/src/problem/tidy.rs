//! Tidies the ground of a map.

use geo::{Area, Distance, Euclidean};
use geo_types::{Coord, LineString, MultiPolygon, Point, Polygon};
use mcfs_geometry::united;

use crate::kinds::{Unit, Warnings, rounded};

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
        *ground = united(&ground.0);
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
