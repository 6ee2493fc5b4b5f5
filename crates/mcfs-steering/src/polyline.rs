//! A polyline that a vehicle drives, measured along its length.

use std::ops::Range;

use geo_types::Coord;
use mcfs_geometry::{Vector, distance, distances_along};

use crate::dubins::Pose;
use crate::tight::turns;

/// A line of two or more points, none of which repeats the one before.
///
/// A vehicle rounds each vertex with a fillet. It is on the line, and may leave it or switch its
/// tool, only on the straight part of a segment between two fillets.
#[derive(Debug, Clone, PartialEq)]
pub struct Polyline {
    points: Vec<Coord>,
    along: Vec<f64>,
    turns: Vec<f64>,
}

impl Polyline {
    /// The line through `points`, of which those within `resolution` of each other count as one.
    /// It keeps both ends exactly. There is none if all are one.
    pub fn new(points: impl IntoIterator<Item = Coord>, resolution: f64) -> Option<Self> {
        let mut points: Vec<_> = points.into_iter().collect();
        let end = *points.last()?;
        points.dedup_by(|next, kept| distance(*next, *kept) <= resolution);
        let last = points.len().checked_sub(1).filter(|&last| last > 0)?;
        points[last] = end;
        Some(Self { along: distances_along(&points), turns: turns(&points), points })
    }

    /// Its vertices.
    pub fn points(&self) -> &[Coord] {
        &self.points
    }

    /// The distance along it to each vertex.
    pub fn distances(&self) -> &[f64] {
        &self.along
    }

    /// The signed turn at each vertex: 0 at the two ends.
    pub fn turns(&self) -> &[f64] {
        &self.turns
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.along[self.along.len() - 1]
    }

    /// All the turning at the vertices within a stretch.
    pub fn turning(&self, stretch: Range<f64>) -> f64 {
        self.turns[self.inner_vertices(stretch)].iter().map(|turn| turn.abs()).sum()
    }

    /// The segment at a distance along it. At a vertex, that is the one which begins there.
    pub fn segment_at(&self, along: f64) -> usize {
        self.along.partition_point(|&vertex| vertex <= along).clamp(1, self.points.len() - 1) - 1
    }

    /// The pose at a distance along it.
    pub fn pose_at(&self, along: f64) -> Pose {
        self.pose_on(self.segment_at(along), along)
    }

    pub(crate) fn pose_on(&self, segment: usize, along: f64) -> Pose {
        let (from, to) = (self.points[segment], self.points[segment + 1]);
        let heading = (to - from).unit();
        let is_at_end = along == self.along[segment + 1];
        Pose {
            at: if is_at_end { to } else { from + heading * (along - self.along[segment]) },
            heading,
        }
    }

    /// How far the fillet of `radius` at `vertex` reaches along its two segments.
    pub(crate) fn tangent(&self, vertex: usize, radius: f64) -> f64 {
        if radius > 0.0 { radius * (self.turns[vertex] / 2.0).tan().abs() } else { 0.0 }
    }

    /// The distances between which `segment` is straight for a vehicle of `radius`.
    pub fn straight_part(&self, segment: usize, radius: f64) -> Range<f64> {
        let (from, to) = (self.along[segment], self.along[segment + 1]);
        let (start, end) =
            (from + self.tangent(segment, radius), to - self.tangent(segment + 1, radius));
        let meeting = start.midpoint(end).clamp(from, to);
        if start <= end { start..end } else { meeting..meeting }
    }

    /// The distance nearest to `along` that lies on the straight part of the same segment.
    pub fn snap(&self, along: f64, radius: f64) -> f64 {
        let straight = self.straight_part(self.segment_at(along), radius);
        along.clamp(straight.start, straight.end)
    }

    /// The points of a stretch, with both its ends.
    pub fn cut(&self, stretch: Range<f64>) -> impl DoubleEndedIterator<Item = Coord> {
        let [first, last] = [stretch.start, stretch.end].map(|along| self.pose_at(along).at);
        let inner = self.points[self.inner_vertices(stretch)].iter().copied();
        std::iter::once(first).chain(inner).chain([last])
    }

    fn inner_vertices(&self, stretch: Range<f64>) -> Range<usize> {
        let first = self.along.partition_point(|&along| along <= stretch.start);
        first..self.along.partition_point(|&along| along < stretch.end).max(first)
    }
}
