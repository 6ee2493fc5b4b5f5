//! What of the ground a picture shows.

use geo::BoundingRect;
use geo_types::{Coord, LineString, MultiPolygon, Rect};

use crate::report::Report;

/// Drive-only ground is shown up to this share of the picture's size beyond what is used of it.
const SURROUNDINGS: f64 = 0.1;

/// The bounds of the ground, the paths and the nearer of the drive-only ground.
pub(crate) fn shown_bounds(report: &Report<'_>) -> Rect {
    let workspace = report.problem.workspace();
    let enclose = |bounds: Rect, point: Coord| {
        let (min, max) = (bounds.min(), bounds.max());
        Rect::new(
            (min.x.min(point.x), min.y.min(point.y)),
            (max.x.max(point.x), max.y.max(point.y)),
        )
    };
    let ground = workspace.ground().bounding_rect().unwrap_or(Rect::new((0.0, 0.0), (1.0, 1.0)));
    let used =
        report.routes.iter().flat_map(|route| route.points.iter().copied()).fold(ground, enclose);
    let room = Coord { x: 1.0, y: 1.0 } * SURROUNDINGS * used.width().max(used.height());
    let (low, high) = (used.min() - room, used.max() + room);
    let floor =
        workspace.polygons().bounding_rect().into_iter().flat_map(|it| [it.min(), it.max()]);
    let near = floor.map(|at| Coord { x: at.x.clamp(low.x, high.x), y: at.y.clamp(low.y, high.y) });
    near.fold(used, enclose)
}

pub(crate) fn rings(polygons: &MultiPolygon) -> impl Iterator<Item = &LineString> {
    polygons.iter().flat_map(|it| [it.exterior()].into_iter().chain(it.interiors()))
}
