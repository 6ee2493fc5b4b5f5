use geo_types::Coord;
use mcfs_geometry::{Vector, Vector2DOps};

/// Coordinates in pitches from some origin, turned by some angle.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    origin: Coord,
    /// The direction of the x axis.
    axis: Coord,
    pitch: f64,
}

impl Frame {
    pub(super) fn new(origin: Coord, angle: f64, pitch: f64) -> Self {
        Self { origin, axis: Coord { x: 1.0, y: 0.0 }.rotated(angle), pitch }
    }

    #[inline]
    pub(super) fn local(self, at: Coord) -> Coord {
        let offset = (at - self.origin) / self.pitch;
        Coord { x: self.axis.dot_product(offset), y: self.axis.wedge_product(offset) }
    }

    /// The direction that lies at `angle` in the world.
    pub(super) fn direction(self, angle: f64) -> Coord {
        Coord { x: self.axis.x, y: -self.axis.y }.rotated(angle)
    }

    #[inline]
    pub(super) fn world(self, at: Coord) -> Coord {
        self.origin + (self.axis * at.x + self.axis.left() * at.y) * self.pitch
    }
}
