//! From the layers of a site to all that may be driven.

use geo::orient::Direction;
use geo::{Area, BoundingRect, Intersects, Orient, Vector2DOps};
use geo_types::{Coord, MultiLineString, MultiPolygon, Polygon};
use mcfs::Workspace;
use mcfs_geometry::{Overlay, united};

use super::layer::Layer;
use super::mend::subtract;
use crate::error::Error;
use crate::kinds::Warnings;

/// A way lies within the holes if no more than this share of it is outside them.
const STICKS_OUT: f64 = 1e-6;
/// A site reaches this many times the ground's size from its middle.
pub(super) const SITE: f64 = 40.0;

impl Layer {
    /// The ground, without the obstacles and within the bounds.
    pub(super) fn cut_ground(
        &self,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<MultiPolygon, Error> {
        let has_ways = self.is_open || !self.ways.is_empty();
        let (mut ground, mut obstacles) = (self.ground.clone(), Vec::new());
        for (place, obstacle) in &self.obstacles {
            if are_near(obstacle, &self.ground) {
                obstacles.push(obstacle.clone());
            } else if !self.is_open && !self.ways.iter().any(|way| are_near(obstacle, way)) {
                warnings
                    .add(place, "this obstacle lies outside the workspace, and cuts nothing out");
            }
        }
        if !obstacles.is_empty() {
            let overlaps;
            (ground, overlaps) = subtract(&ground, &obstacles);
            if overlaps && !has_ways {
                let text = "obstacles overlap each other or the outline, and were cut out together";
                warnings.add(file, text);
            }
        }
        let ground = self.within_bounds(ground);
        if ground.0.is_empty() {
            Err(Error::NoGroundLeft { file: file.into() })
        } else {
            Ok(ground)
        }
    }

    /// The workspace of `ground` with this layer's ways and walls. An open floor holds `places`.
    pub(super) fn workspace(
        &self,
        ground: MultiPolygon,
        places: &[Coord],
    ) -> Result<Workspace, Error> {
        let mut workspace = Workspace::new(ground)?;
        let mut ways = self.ways.clone();
        if self.is_open {
            // The only way may lead round the far end of a fence.
            let fences = self.bounds.iter().filter_map(|bound| bound.bounding_rect());
            let corners = fences.flat_map(|it| [it.min(), it.max()]).filter(|&at| self.is_near(at));
            let places = places.iter().copied().chain(corners);
            let air = workspace.with_transit_anywhere(places)?;
            ways.push(air.polygons().minus(&united(&holes_of(&self.ways))));
        }
        if !ways.is_empty() {
            let holes = united(self.holes.iter().flatten().chain(&holes_of([&self.ground])));
            let ways = ways.iter().flat_map(|way| self.passable(way, &holes));
            workspace = workspace.with_transit(ways.collect::<Vec<Polygon>>())?;
        }
        if !self.walls.is_empty() {
            workspace = workspace.with_walls(MultiLineString(self.walls.clone()))?;
        }
        Ok(workspace)
    }

    /// Whether a point belongs to this site at all.
    pub(super) fn is_near(&self, point: Coord) -> bool {
        self.ground.bounding_rect().is_some_and(|bounds| {
            (point - bounds.center()).magnitude() <= SITE * bounds.width().max(bounds.height())
        })
    }

    /// What is left of a way. A keep-out that crosses the ground's outline is no longer a hole in
    /// it, so the workspace itself would let the way run through.
    fn passable(&self, way: &MultiPolygon, holes: &MultiPolygon) -> MultiPolygon {
        let outside = way.minus(holes);
        let is_in_holes = outside.unsigned_area() <= STICKS_OUT * way.unsigned_area();
        let obstacles = self.obstacles.iter().map(|it| &it.1).filter(|it| are_near(it, way));
        let way = if is_in_holes { way } else { &outside };
        let way = way.minus(&united(obstacles.flatten()));
        self.within_bounds(self.map.iter().fold(way, |way, map| way.minus(map)))
    }

    fn within_bounds(&self, area: MultiPolygon) -> MultiPolygon {
        self.bounds.iter().fold(area, |area, bound| area.within(bound))
    }
}

/// What each hole of `areas` encloses.
fn holes_of<'a>(areas: impl IntoIterator<Item = &'a MultiPolygon>) -> Vec<Polygon> {
    let rings = areas.into_iter().flatten().flat_map(Polygon::interiors);
    rings.map(|ring| Polygon::new(ring.clone(), Vec::new()).orient(Direction::Default)).collect()
}

fn are_near(a: &MultiPolygon, b: &MultiPolygon) -> bool {
    a.bounding_rect().zip(b.bounding_rect()).is_some_and(|(a, b)| a.intersects(&b))
}
