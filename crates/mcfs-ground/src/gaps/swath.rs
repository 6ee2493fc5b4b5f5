use geo_types::{Coord, Line};
use mcfs_geometry::{Vector, Vector2DOps};

/// The ground within `radius` of a segment that points upward.
pub(super) struct Swath {
    line: Line,
    radius: f64,
    /// From the segment to the swath's right side.
    rightward: Coord,
    /// How far it runs to the right as it rises.
    slope: f64,
}

impl Swath {
    #[inline]
    pub(super) fn new(line: Line, radius: f64) -> Self {
        Self {
            line,
            radius,
            rightward: -line.delta().unit().left() * radius,
            slope: line.dx() / line.dy(),
        }
    }

    /// From where to where it covers the row at `y`.
    #[inline]
    pub(super) fn across(&self, y: f64) -> (f64, f64) {
        (self.side(y, -1.0), self.side(y, 1.0))
    }

    #[inline]
    fn side(&self, y: f64, sign: f64) -> f64 {
        let round =
            |end: Coord| end.x + sign * (self.radius.powi(2) - (y - end.y).powi(2)).max(0.0).sqrt();
        let start = self.line.start + self.rightward * sign;
        let rise = y - start.y;
        if rise <= 0.0 {
            round(self.line.start)
        } else if rise >= self.line.dy() {
            round(self.line.end)
        } else {
            start.x + rise * self.slope
        }
    }
}
