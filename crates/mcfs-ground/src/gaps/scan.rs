//! Uncovered ground, found exactly along parallel rows.

use std::ops::Range;

use geo::Area;
use geo_types::{Coord, Line, LineString, MultiPolygon};
use ordered_float::OrderedFloat;
use rayon::prelude::*;

use mcfs_geometry::{Vector, Vector2DOps, crossing, edges};

/// Rows that are worked on together.
const BAND: usize = 64;

/// An uncovered stretch of one row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub(super) row: usize,
    pub(super) from: f64,
    pub(super) to: f64,
}

/// Evenly spaced, slanted rows across some ground.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rows {
    origin: Coord,
    direction: Coord,
    pub(super) spacing: f64,
    count: usize,
}

impl Rows {
    /// `slant` is in radians. Rows along the tracks would see all of a gap or none of it.
    pub(super) fn across(ground: &MultiPolygon, width: f64, slant: f64) -> Option<Self> {
        /// Bounds the work where a tool is absurdly narrow for its ground.
        const MAX_ROWS: f64 = 8e6;

        let direction = Coord { x: 1.0, y: 0.0 }.rotated(slant);
        let anchor = edges(ground).next()?.0.start;
        let heights = edges(ground).map(|(edge, _)| direction.wedge_product(edge.start - anchor));
        let (low, high) =
            heights.fold((0.0_f64, 0.0_f64), |(low, high), y| (low.min(y), high.max(y)));
        let side = ground.unsigned_area().sqrt();
        let spacing = (side / 2000.0)
            .clamp(width / 10.0, width / 4.0)
            .min(side / 200.0)
            .max((high - low) / MAX_ROWS);
        let count = ((high - low) / spacing).ceil() as usize;
        let origin = anchor + direction.left() * (low + spacing / 2.0);
        (spacing > 0.0 && spacing.is_finite()).then_some(Self { origin, direction, spacing, count })
    }

    pub(super) fn position(&self, row: usize, x: f64) -> Coord {
        self.origin + self.direction * x + self.direction.left() * (row as f64 * self.spacing)
    }

    /// The spans of `ground` further than `radius` from all `lines`, by row and then by place.
    pub(super) fn uncovered(
        &self,
        ground: &MultiPolygon,
        lines: &[LineString],
        radius: f64,
    ) -> Vec<Span> {
        let (borders, tracks) = rayon::join(
            || self.by_band(edges(ground).map(|(edge, _)| edge), 0.0),
            || self.by_band(lines.iter().flat_map(LineString::lines), radius),
        );
        let bands = borders.into_par_iter().zip(tracks).enumerate();
        bands
            .flat_map_iter(|(band, (borders, tracks))| {
                self.scan_band(band * BAND, self.crossings(band * BAND, &borders), &tracks, radius)
            })
            .collect()
    }

    /// What is further than `radius` from all `segments`, of spans sorted as those above.
    pub(super) fn subtract(&self, spans: &[Span], segments: &[Line], radius: f64) -> Vec<Span> {
        let tracks = self.by_band(segments.iter().copied(), radius);
        (spans.par_chunk_by(|a, b| a.row / BAND == b.row / BAND))
            .flat_map_iter(|spans| {
                let band = spans[0].row / BAND;
                let mut crossings = vec![Vec::new(); BAND];
                spans
                    .iter()
                    .for_each(|span| crossings[span.row % BAND].extend([span.from, span.to]));
                self.scan_band(band * BAND, crossings, &tracks[band], radius)
            })
            .collect()
    }

    /// The lines in the rows' own frame, pointing upward, in each band that they come near.
    fn by_band(&self, lines: impl Iterator<Item = Line>, reach: f64) -> Vec<Vec<Line>> {
        let local = |at: Coord| Coord {
            x: self.direction.dot_product(at - self.origin),
            y: self.direction.wedge_product(at - self.origin),
        };
        let mut bands = vec![Vec::new(); self.count.div_ceil(BAND)];
        for line in lines.filter(|line| line.delta().is_finite()) {
            let (a, b) = (local(line.start), local(line.end));
            let line = if a.y <= b.y { Line::new(a, b) } else { Line::new(b, a) };
            let rows = self.near(line, reach, 0..self.count);
            if !rows.is_empty() {
                bands[rows.start / BAND..rows.end.div_ceil(BAND)]
                    .iter_mut()
                    .for_each(|band| band.push(line));
            }
        }
        bands
    }

    fn near(&self, line: Line, reach: f64, within: Range<usize>) -> Range<usize> {
        let first = ((line.start.y - reach) / self.spacing).ceil() as usize;
        let end = ((line.end.y + reach) / self.spacing + 1.0) as usize;
        first.max(within.start)..end.min(within.end)
    }

    /// Where `borders` cross each row of the band that begins at row `first`.
    fn crossings(&self, first: usize, borders: &[Line]) -> Vec<Vec<f64>> {
        let mut crossings = vec![Vec::new(); BAND];
        for &border in borders {
            for row in self.near(border, self.spacing, first..first + BAND) {
                crossings[row - first].extend(crossing(border, row as f64 * self.spacing));
            }
        }
        crossings
    }

    fn scan_band(
        &self,
        first: usize,
        crossings: Vec<Vec<f64>>,
        tracks: &[Line],
        radius: f64,
    ) -> Vec<Span> {
        let mut covered: Vec<Vec<(f64, f64)>> = vec![Vec::new(); BAND];
        // From left to right, so that each row gets its intervals all but sorted.
        let middle = (first + BAND / 2) as f64 * self.spacing;
        let place = |track: &Line| {
            let share = if track.dy() > 0.0 { (middle - track.start.y) / track.dy() } else { 0.5 };
            OrderedFloat(track.start.x + share.clamp(0.0, 1.0) * track.dx())
        };
        let mut tracks = tracks.to_vec();
        tracks.sort_by_cached_key(place);
        for track in tracks {
            let swath = Swath::new(track, radius);
            for row in self.near(track, radius, first..first + BAND) {
                let (from, to) = swath.across(row as f64 * self.spacing);
                // Neighbours mostly overlap, and merging them now saves sorting them.
                match covered[row - first].last_mut() {
                    Some(last) if from <= last.1 && last.0 <= to => {
                        *last = (last.0.min(from), last.1.max(to));
                    }
                    _ => covered[row - first].push((from, to)),
                }
            }
        }
        let rows = (first..).zip(crossings.into_iter().zip(covered));
        rows.flat_map(|(row, (crossings, covered))| subtract(row, crossings, covered)).collect()
    }
}

/// What lies in both of two sorted lists of spans.
pub(super) fn common(mut one: &[Span], mut other: &[Span]) -> Vec<Span> {
    let mut spans = Vec::new();
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (one, other) {
        let span = Span { row: a.row, from: a.from.max(b.from), to: a.to.min(b.to) };
        spans.extend((a.row == b.row && span.from < span.to).then_some(span));
        (one, other) =
            if (a.row, a.to) < (b.row, b.to) { (after_a, other) } else { (one, after_b) };
    }
    spans
}

/// What lies between the odd and the even `crossings`, and in none of the `covered` intervals.
fn subtract(row: usize, mut crossings: Vec<f64>, mut covered: Vec<(f64, f64)>) -> Vec<Span> {
    crossings.sort_unstable_by(f64::total_cmp);
    covered.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut covered = covered.into_iter().peekable();
    let (mut spans, mut reached) = (Vec::new(), f64::NEG_INFINITY);
    for inside in crossings.chunks_exact(2) {
        reached = reached.max(inside[0]);
        while let Some((from, to)) = covered.next_if(|&(from, _)| from < inside[1]) {
            if from > reached {
                spans.push(Span { row, from: reached, to: from });
            }
            reached = reached.max(to);
        }
        if reached < inside[1] {
            spans.push(Span { row, from: reached, to: inside[1] });
        }
    }
    spans
}

/// The ground within `radius` of a segment that points upward.
struct Swath {
    line: Line,
    radius: f64,
    /// From the segment to the swath's right side.
    rightward: Coord,
}

impl Swath {
    fn new(line: Line, radius: f64) -> Self {
        Self { line, radius, rightward: -line.delta().unit().left() * radius }
    }

    fn across(&self, y: f64) -> (f64, f64) {
        (self.side(y, -1.0), self.side(y, 1.0))
    }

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
            start.x + rise / self.line.dy() * self.line.dx()
        }
    }
}
