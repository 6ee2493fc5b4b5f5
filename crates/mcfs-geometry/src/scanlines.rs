//! Where parallel lines cross polygons.

use std::ops::Range;

use geo_types::{Coord, Line, MultiPolygon};

use crate::{Vector2DOps, crossing, edges};

/// Coordinates whose x axis runs `along` some direction, through an `origin`.
#[derive(Debug, Clone, Copy)]
pub struct Axes {
    /// The point whose coordinates are zero.
    pub origin: Coord,
    /// Of length 1.
    pub along: Coord,
}

impl Axes {
    /// The coordinates of `point` on these axes.
    #[inline]
    pub fn local(self, point: Coord) -> Coord {
        let offset = point - self.origin;
        Coord { x: self.along.dot_product(offset), y: self.along.wedge_product(offset) }
    }

    /// The point with these coordinates.
    #[inline]
    pub fn point(self, x: f64, y: f64) -> Coord {
        self.origin + self.along * x + self.along.left() * y
    }

    /// The least and the greatest y of `polygons`.
    pub fn span(self, polygons: &MultiPolygon) -> Range<f64> {
        let heights = edges(polygons).map(|(edge, _)| self.local(edge.start).y);
        heights.fold(f64::INFINITY..f64::NEG_INFINITY, |span, y| span.start.min(y)..span.end.max(y))
    }

    /// For each of the rising `heights`, the stretches of x that lie inside `polygons`, in order.
    pub fn scan(self, polygons: &MultiPolygon, heights: &[f64]) -> Vec<Vec<Range<f64>>> {
        let mut crossings = vec![Vec::new(); heights.len()];
        for (edge, _) in edges(polygons) {
            let edge = Line::new(self.local(edge.start), self.local(edge.end));
            let [first, last] =
                [edge.start.y, edge.end.y].map(|y| heights.partition_point(|&h| h < y));
            for line in first.min(last)..first.max(last) {
                crossings[line].extend(crossing(edge, heights[line]));
            }
        }
        let paired = |mut crossings: Vec<f64>| {
            crossings.sort_by(f64::total_cmp);
            crossings.chunks_exact(2).map(|pair| pair[0]..pair[1]).collect()
        };
        crossings.into_iter().map(paired).collect()
    }
}

/// Polygons as runs along evenly spaced lines, for a rough test of a point in a few nanoseconds.
#[derive(Debug, Clone)]
pub struct Mask {
    bottom: f64,
    spacing: f64,
    lines: Vec<Vec<Range<f64>>>,
}

impl Mask {
    /// The most lines that a mask has, whatever spacing is asked for.
    const MAX_LINES: f64 = 200_000.0;

    /// The mask of `polygons`, which is right to within half the `spacing`.
    pub fn new(polygons: &MultiPolygon, spacing: f64) -> Self {
        let axes = Axes { origin: Coord::zero(), along: Coord { x: 1.0, y: 0.0 } };
        let span = axes.span(polygons);
        let height = (span.end - span.start).max(0.0);
        let spacing = spacing.max(height / Self::MAX_LINES);
        let heights: Vec<_> = (0..(height / spacing).ceil() as u32)
            .map(|line| span.start + (f64::from(line) + 0.5) * spacing)
            .collect();
        Self { bottom: span.start, spacing, lines: axes.scan(polygons, &heights) }
    }

    /// Whether it holds no point.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether `point` lies inside.
    #[inline]
    pub fn contains(&self, point: Coord) -> bool {
        let holds = |runs: &Vec<Range<f64>>| {
            runs.get(runs.partition_point(|run| run.end < point.x))
                .is_some_and(|run| run.start <= point.x)
        };
        let line = (point.y - self.bottom) / self.spacing;
        line >= 0.0 && self.lines.get(line as usize).is_some_and(holds)
    }
}

#[cfg(test)]
mod tests {
    use geo_types::{Polygon, Rect};

    use super::*;

    #[test]
    fn lines_skip_a_hole() {
        let ring = |low, high| Rect::new(low, high).to_polygon().exterior().clone();
        let yard =
            Polygon::new(ring((0.0, 0.0), (9.0, 9.0)), vec![ring((4.0, 2.0), (5.0, 7.0))]).into();
        let upward = Axes { origin: Coord::zero(), along: Coord { x: 0.0, y: 1.0 } };
        assert_eq!(upward.scan(&yard, &[-4.5, 1.0]), [vec![0.0..2.0, 7.0..9.0], vec![]]);

        let mask = Mask::new(&yard, 0.1);
        let found =
            [(1.0, 3.0), (4.5, 3.0), (4.5, 8.0), (4.5, -1.0)].map(|at| mask.contains(at.into()));
        assert_eq!(found, [true, false, true, false]);
    }
}
