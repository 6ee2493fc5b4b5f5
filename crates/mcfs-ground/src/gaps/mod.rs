//! The ground that tracks leave uncovered.

mod scan;

use geo_types::{Coord, Line, LineString, MultiPolygon};
use mcfs_geometry::{EdgeIndex, distance, distance_to_segment};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use scan::{Rows, Span, common};

use crate::Tool;

/// A connected piece of uncovered ground.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Patch {
    /// A point of the patch, near its middle.
    pub centre: Coord,
    /// Its area.
    pub area: f64,
}

/// The part of some ground that a tool does not touch along some lines.
///
/// It is measured exactly along rows at most a quarter of a width apart.
///
/// ```
/// use geo_types::{Rect, line_string};
/// use mcfs_ground::{Gaps, Tool};
///
/// let ground = Rect::new((0.0, 0.0), (10.0, 3.0)).into();
/// let pass = line_string![(x: 0.0, y: 0.5), (x: 10.0, y: 0.5)];
/// assert!((Gaps::find(&ground, &[pass], Tool::new(1.0)?).area() - 20.0).abs() < 0.01);
/// # Ok::<(), mcfs_ground::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Gaps {
    rows: Option<Rows>,
    spans: Vec<Span>,
}

impl Gaps {
    /// Finds what `tool` leaves of `ground` when it follows `lines`.
    pub fn find(ground: &MultiPolygon, lines: &[LineString], tool: Tool) -> Self {
        Self::find_in_round(ground, lines, tool, 0)
    }

    /// As [`find`](Self::find), which is round 0, but each round has rows of its own slant.
    ///
    /// Whatever fills gaps should use other rounds, so as not to aim at the rows that judge it.
    pub fn find_in_round(
        ground: &MultiPolygon,
        lines: &[LineString],
        tool: Tool,
        round: u32,
    ) -> Self {
        let rows = Rows::across(ground, tool.width(), 0.4113 + 0.7297 * f64::from(round));
        let spans = rows.map(|rows| rows.uncovered(ground, lines, tool.width() / 2.0));
        Self { rows, spans: spans.unwrap_or_default() }
    }

    /// What is left of these gaps once `tool` has followed `segments` too.
    #[must_use]
    pub fn without(&self, segments: &[Line], tool: Tool) -> Self {
        let spans = self.rows.map(|rows| rows.subtract(&self.spans, segments, tool.width() / 2.0));
        Self { rows: self.rows, spans: spans.unwrap_or_default() }
    }

    /// The part of these gaps that lies on `ground`.
    #[must_use]
    pub fn within(&self, ground: &MultiPolygon) -> Self {
        let spans = self.rows.map(|rows| common(&self.spans, &rows.uncovered(ground, &[], 0.0)));
        Self { rows: self.rows, spans: spans.unwrap_or_default() }
    }

    /// How far the worst point of these gaps lies beyond the swaths of `tool` along `lines`.
    pub fn depth(&self, lines: &[LineString], tool: Tool) -> f64 {
        // A stretch of a row is no deeper than it is long, unless it ends at an edge of the ground.
        let specks = self.specks(tool.width() / 20.0);
        if specks.is_empty() {
            return 0.0;
        }
        let tracks =
            EdgeIndex::new(lines.iter().flat_map(LineString::lines).map(|line| (line, ())));
        let depth = |&(at, _): &(Coord, f64)| {
            let nearest = tracks.nearest(at).map(|(line, ())| distance_to_segment(line, at));
            // Lines without a length are not in the index.
            let starts =
                || lines.iter().filter_map(|line| line.0.first()).map(|&start| distance(start, at));
            nearest.or_else(|| starts().reduce(f64::min)).unwrap_or(0.0)
        };
        (specks.par_iter().map(depth).reduce(|| 0.0, f64::max) - tool.width() / 2.0).max(0.0)
    }

    /// The uncovered area.
    pub fn area(&self) -> f64 {
        let length = self.spans.iter().fold(0.0, |sum, span| sum + (span.to - span.from));
        self.rows.map_or(0.0, |rows| length * rows.spacing)
    }

    /// The connected patches of at least `min_area`, largest first.
    pub fn patches(&self, min_area: f64) -> Vec<Patch> {
        let Some(rows) = self.rows else { return Vec::new() };
        let mut groups = UnionFind::<usize>::new(self.spans.len());
        let mut below = 0;
        for (index, span) in self.spans.iter().enumerate() {
            let is_behind = |other: &Span| (other.row + 1, other.to) < (span.row, span.from);
            below += self.spans[below..].iter().take_while(|other| is_behind(other)).count();
            let touches = |&other: &usize| {
                self.spans[other].row + 1 == span.row && self.spans[other].from <= span.to
            };
            for other in (below..index).take_while(touches) {
                groups.union(index, other);
            }
        }
        let mut members: Vec<(usize, &Span)> =
            groups.into_labeling().into_iter().zip(&self.spans).collect();
        members.sort_by_key(|&(group, _)| group);
        let mut patches: Vec<_> = members
            .chunk_by(|a, b| a.0 == b.0)
            .map(|patch| {
                let middle = patch[patch.len() / 2].1;
                let length: f64 = patch.iter().map(|(_, span)| span.to - span.from).sum();
                Patch {
                    centre: rows.position(middle.row, middle.from.midpoint(middle.to)),
                    area: length * rows.spacing,
                }
            })
            .filter(|patch| patch.area >= min_area)
            .collect();
        patches.sort_by(|a, b| b.area.total_cmp(&a.area));
        patches
    }

    /// The gaps as points with areas, without the stretches shorter than `min_length`.
    pub fn specks(&self, min_length: f64) -> Vec<(Coord, f64)> {
        let Some(rows) = self.rows else { return Vec::new() };
        let cut = |span: &Span| {
            let count = ((span.to - span.from) / (1.5 * rows.spacing)).ceil();
            let (row, from, step) = (span.row, span.from, (span.to - span.from) / count);
            (0..count as u32).map(move |i| {
                (rows.position(row, from + (f64::from(i) + 0.5) * step), step * rows.spacing)
            })
        };
        self.spans.iter().filter(|span| span.to - span.from >= min_length).flat_map(cut).collect()
    }
}
