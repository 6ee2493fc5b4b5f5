//! What one document holds, mended and on the plane.

use geo_types::{LineString, MultiPolygon};

use super::rows::FieldAngle;

/// The areas and walls of one document, or of a whole site.
#[derive(Debug)]
pub(super) struct Layer {
    pub(super) ground: MultiPolygon,
    /// What the ground's holes enclose, also where they cross its outline.
    pub(super) holes: Vec<MultiPolygon>,
    /// The outline of a map, all of which is a keep-out but for the ground.
    pub(super) map: Option<MultiPolygon>,
    /// Each with its place in its file.
    pub(super) obstacles: Vec<(String, MultiPolygon)>,
    pub(super) walls: Vec<LineString>,
    /// Areas that the robots must stay within, all at once.
    pub(super) bounds: Vec<MultiPolygon>,
    /// Drive-only ground.
    pub(super) ways: Vec<MultiPolygon>,
    /// Whether all that nothing else forbids is drive-only.
    pub(super) is_open: bool,
    pub(super) done: Vec<MultiPolygon>,
    pub(super) angles: Vec<FieldAngle>,
}

impl Layer {
    pub(super) fn empty() -> Self {
        let (holes, obstacles, walls, bounds, ways, done, angles) = Default::default();
        let ground = MultiPolygon::empty();
        Self {
            ground,
            holes,
            map: None,
            obstacles,
            walls,
            bounds,
            ways,
            is_open: false,
            done,
            angles,
        }
    }

    /// Whether it has no bearing on a plan.
    pub(super) fn is_empty(&self) -> bool {
        let areas = [&self.bounds, &self.ways, &self.done];
        self.ground.0.is_empty()
            && self.obstacles.is_empty()
            && self.walls.is_empty()
            && areas.iter().all(|areas| areas.is_empty())
    }

    /// Takes over the keep-outs, ways and work done of a second file, and returns its ground.
    pub(super) fn absorb(&mut self, other: Self) -> MultiPolygon {
        self.obstacles.extend(other.obstacles);
        self.walls.extend(other.walls);
        self.bounds.extend(other.bounds);
        self.ways.extend(other.ways);
        self.done.extend(other.done);
        other.ground
    }
}
