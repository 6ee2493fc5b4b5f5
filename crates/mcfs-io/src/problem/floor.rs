//! From the layers of a site to all that may be driven.

use geo::orient::Direction;
use geo::{Area, BooleanOps, BoundingRect, Intersects, Orient, unary_union};
use geo_types::{Coord, MultiLineString, MultiPolygon, Polygon};
use mcfs::Workspace;

use super::layer::Layer;
use super::mend::subtract;
use crate::error::Error;
use crate::kinds::Warnings;

/// A way lies within the holes if no more than this share of it is outside them.
const STICKS_OUT: f64 = 1e-6;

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
            ways.push(workspace.with_transit_anywhere(places.iter().copied())?.polygons().clone());
        }
        if !ways.is_empty() {
            let enclosed = self.ground.iter().flat_map(Polygon::interiors);
            let enclosed = enclosed.map(|ring| {
                Polygon::new(ring.clone(), Vec::new()).orient(Direction::Default).into()
            });
            let holes =
                unary_union(&self.holes.iter().cloned().chain(enclosed).collect::<Vec<_>>());
            let ways = ways.iter().flat_map(|way| self.passable(way, &holes));
            workspace = workspace.with_transit(ways.collect::<Vec<Polygon>>())?;
        }
        if !self.walls.is_empty() {
            workspace = workspace.with_walls(MultiLineString(self.walls.clone()))?;
        }
        Ok(workspace)
    }

    /// What is left of a way. A keep-out that crosses the ground's outline is no longer a hole in
    /// it, so the workspace itself would let the way run through.
    fn passable(&self, way: &MultiPolygon, holes: &MultiPolygon) -> MultiPolygon {
        let outside = way.difference(holes);
        let is_in_holes = outside.unsigned_area() <= STICKS_OUT * way.unsigned_area();
        let obstacles = self.obstacles.iter().map(|it| &it.1).filter(|it| are_near(it, way));
        let way = if is_in_holes { way } else { &outside };
        self.within_bounds(way.difference(&unary_union(obstacles)))
    }

    fn within_bounds(&self, area: MultiPolygon) -> MultiPolygon {
        self.bounds
            .iter()
            .fold(area, |area, bound| area.intersection(bound).orient(Direction::Default))
    }
}

fn are_near(a: &MultiPolygon, b: &MultiPolygon) -> bool {
    a.bounding_rect().zip(b.bounding_rect()).is_some_and(|(a, b)| a.intersects(&b))
}
