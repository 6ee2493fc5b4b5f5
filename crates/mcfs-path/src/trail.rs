use geo_types::{Coord, LineString};

/// Points closer than this, in widths, are one point: the direction between them is only rounding.
const RESOLUTION: f64 = 1e-5;

/// A stretch of one purpose. In a route, each begins where the one before ends.
pub(crate) type Leg = (Purpose, LineString);

/// What a segment is driven for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Between a start that is too near an edge and the free space.
    Docking,
    /// Getting from one place to another, with the tool off.
    Transit,
    /// Covering the ground under it.
    Track,
    /// Getting from one track to the next, with the tool on. Its exact course does not matter.
    Link,
}

impl Purpose {
    pub(crate) fn covers(self) -> bool {
        matches!(self, Self::Track | Self::Link)
    }
}

/// A polyline without repeated points, with a purpose for each segment.
#[derive(Debug, Clone)]
pub(crate) struct Trail {
    pub(crate) points: Vec<Coord>,
    pub(crate) purposes: Vec<Purpose>,
    resolution: f64,
}

impl Trail {
    pub(crate) fn new(start: Coord, width: f64) -> Self {
        Self { points: vec![start], purposes: Vec::new(), resolution: RESOLUTION * width }
    }

    /// The closed trail from `start` along `legs`.
    pub(crate) fn along(start: Coord, legs: &[Leg], width: f64) -> Self {
        let mut trail = Self::new(start, width);
        for (purpose, line) in legs {
            line.coords().for_each(|&point| trail.go_to(point, *purpose));
        }
        trail.close(Purpose::Transit);
        trail
    }

    fn end(&self) -> Coord {
        self.points[self.points.len() - 1]
    }

    pub(crate) fn go_to(&mut self, point: Coord, purpose: Purpose) {
        // However short the way out of a dock is, without it the next segment would not be clear.
        let resolution = if purpose == Purpose::Docking { 0.0 } else { self.resolution };
        if mcfs_geometry::distance(self.end(), point) > resolution {
            self.points.push(point);
            self.purposes.push(purpose);
        }
    }

    /// Ends exactly at the first point.
    pub(crate) fn close(&mut self, purpose: Purpose) {
        self.go_to(self.points[0], purpose);
        let last = self.points.len() - 1;
        self.points[last] = self.points[0];
    }
}
