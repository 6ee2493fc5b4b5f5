//! The ground that tracks leave uncovered.

mod scan;
mod spans;
mod swath;

use geo_types::{Coord, Line, LineString, MultiPolygon};
use mcfs_geometry::{EdgeIndex, SortByNumber, distance};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use scan::ScanLines;
use spans::{Span, Uncovered, common};

use crate::{FreeSpace, Tool};

/// Long paths get several indices, which are built in parallel.
const SEGMENTS_PER_INDEX: usize = 200_000;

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
/// It is measured exactly along rows at most a quarter of a width apart. On ground over 300 widths
/// across, seams up to a fiftieth of a width are not located: they count in the [`area`](Self::area)
/// of these gaps and of all that are taken from them, but belong to no patch. This is a scan-line
/// fill, in time about linear in the length of the lines and the edges over the width.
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
    rows: Option<ScanLines>,
    uncovered: Uncovered,
}

impl Gaps {
    /// Finds what `tool` leaves of `ground` when it follows `lines`.
    pub fn find(ground: &MultiPolygon, lines: &[LineString], tool: Tool) -> Self {
        Self::scan(ground, lines, tool, 0)
    }

    /// What planning must still cover of the [ground to cover](FreeSpace::ground_to_cover), beside
    /// the narrowed tool along `lines`.
    ///
    /// Each round has rows of its own slant, and the scorer's are those of round 0. Whatever fills gaps
    /// should use others, so as not to aim at the rows that judge it.
    pub fn to_cover(free: &FreeSpace, lines: &[LineString], round: u32) -> Self {
        free.call_watcher();
        Self::scan(free.ground_to_cover(), lines, free.tool().narrowed(), round)
    }

    /// What the whole tool along `lines` leaves of all the ground that is not done, reachable or not.
    pub fn unworked(free: &FreeSpace, lines: &[LineString]) -> Self {
        free.call_watcher();
        Self::scan(free.workspace().remaining(), lines, free.tool(), 0)
    }

    fn scan(ground: &MultiPolygon, lines: &[LineString], tool: Tool, round: u32) -> Self {
        let rows = ScanLines::across(ground, tool.width(), 0.4113 + 0.7297 * f64::from(round));
        Self::on(rows, |rows| rows.uncovered(ground, lines, tool.width() / 2.0))
    }

    fn on(rows: Option<ScanLines>, scan: impl FnOnce(ScanLines) -> Uncovered) -> Self {
        Self { rows, uncovered: rows.map(scan).unwrap_or_default() }
    }

    /// What is left of these gaps once `tool` has followed `segments` too.
    #[must_use]
    pub fn without(&self, segments: &[Line], tool: Tool) -> Self {
        Self::on(self.rows, |rows| rows.subtract(&self.uncovered, segments, tool.width() / 2.0))
    }

    /// The part of these gaps that lies on `ground`.
    #[must_use]
    pub fn within(&self, ground: &MultiPolygon) -> Self {
        Self::on(self.rows, |rows| Uncovered {
            spans: common(&self.uncovered.spans, &rows.uncovered(ground, &[], 0.0).spans),
            ..self.uncovered
        })
    }

    /// How far the worst point of these gaps lies beyond the swaths along `lines` in `free`.
    pub fn depth(&self, lines: &[LineString], free: &FreeSpace) -> f64 {
        let tool = free.tool();
        // A stretch of a row is no deeper than it is long, unless it ends at an edge of the ground.
        let specks = self.specks(tool.width() / 20.0);
        if specks.is_empty() {
            return 0.0;
        }
        let segments: Vec<_> = lines.iter().flat_map(LineString::lines).collect();
        let index = |segments: &[Line]| EdgeIndex::new(segments.iter().copied().zip(0..).collect());
        let tracks: Vec<_> = segments.par_chunks(SEGMENTS_PER_INDEX).map(index).collect();
        let is_standing = segments.iter().all(|segment| segment.start == segment.end);
        let from_tracks = |at: Coord, at_most: f64| {
            if is_standing {
                let starts = lines.iter().filter_map(|line| line.0.first());
                return starts.map(|&start| distance(start, at)).reduce(f64::min).unwrap_or(0.0);
            }
            tracks.iter().fold(at_most, |gap, tracks| tracks.distance_up_to(at, gap))
        };
        let sample = specks.iter().step_by(256);
        let at_least = sample.map(|speck| from_tracks(speck.0, f64::INFINITY)).fold(0.0, f64::max);
        // A speck is no deeper than the last one that was measured, plus the step between them.
        let deepest = |specks: &[(Coord, f64)]| {
            let (mut deepest, mut last) = (at_least, (specks[0].0, f64::INFINITY));
            for &(at, _) in specks {
                let at_most = last.1 + distance(last.0, at);
                if at_most > deepest {
                    last = (at, from_tracks(at, at_most));
                    deepest = f64::max(deepest, last.1);
                }
            }
            deepest
        };
        (specks.par_chunks(4096).map(deepest).reduce(|| 0.0, f64::max) - tool.width() / 2.0)
            .max(0.0)
    }

    /// The uncovered area.
    pub fn area(&self) -> f64 {
        let length = self
            .uncovered
            .spans
            .iter()
            .fold(self.uncovered.seams, |sum, span| sum + (span.to - span.from));
        self.rows.map_or(0.0, |rows| length * rows.spacing)
    }

    /// The connected patches of at least `min_area`, largest first.
    pub fn patches(&self, min_area: f64) -> Vec<Patch> {
        let Some(rows) = self.rows else { return Vec::new() };
        let spans = &self.uncovered.spans;
        let mut groups = UnionFind::<usize>::new(spans.len());
        let mut below = 0;
        for (index, span) in spans.iter().enumerate() {
            let is_behind = |other: &Span| (other.row + 1, other.to) < (span.row, span.from);
            below += spans[below..].iter().take_while(|other| is_behind(other)).count();
            let touches =
                |&other: &usize| spans[other].row + 1 == span.row && spans[other].from <= span.to;
            for other in (below..index).take_while(touches) {
                groups.union(index, other);
            }
        }
        let mut members: Vec<(usize, &Span)> =
            groups.into_labeling().into_iter().zip(spans).collect();
        members.sort_by_number(|&(group, _)| group as f64);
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
        patches.sort_by_number(|it| -it.area);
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
        self.uncovered
            .spans
            .iter()
            .filter(|span| span.to - span.from >= min_length)
            .flat_map(cut)
            .collect()
    }
}
