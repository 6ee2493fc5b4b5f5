use geo_types::Coord;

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
    /// Points closer than this are one point, as the direction between them is only rounding.
    pub(crate) resolution: f64,
}

impl Trail {
    pub(crate) fn new(start: Coord, resolution: f64) -> Self {
        Self { points: vec![start], purposes: Vec::new(), resolution }
    }

    pub(crate) fn end(&self) -> Coord {
        self.points[self.points.len() - 1]
    }

    pub(crate) fn go_to(&mut self, point: Coord, purpose: Purpose) {
        if mcfs_field::support::distance(self.end(), point) > self.resolution {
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
