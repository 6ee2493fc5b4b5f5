use geo_types::{Coord, Line};

/// A stitch that balancing would make to pass track from one robot to another, for a selector to
/// [price](crate::Selector::price).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Seam {
    rungs: [Line; 2],
}

impl Seam {
    /// The stitch that joins two tracks by these two segments.
    pub fn new(rungs: [Line; 2]) -> Self {
        Self { rungs }
    }

    /// The two segments on which robots would cross between the tracks.
    pub fn rungs(&self) -> [Line; 2] {
        self.rungs
    }

    /// Its middle, as [`Candidate::position`](crate::Candidate::position) gives it.
    pub fn position(&self) -> Coord {
        let [one, other] = self.rungs;
        (one.start + one.end + other.start + other.end) / 4.0
    }
}
