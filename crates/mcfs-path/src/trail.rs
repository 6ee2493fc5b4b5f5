use geo_types::{Coord, Line, LineString};
use mcfs_field::{FreeSpace, Workspace};
use mcfs_geometry::Vector;

/// Points closer than this, in widths, are one point: the direction between them is only rounding.
const RESOLUTION: f64 = 1e-5;

/// The tool is not switched off for less than this many widths of done ground.
const MIN_LIFT: f64 = 2.0;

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

    /// The trail from `start` along `legs`, to exactly where they end.
    pub(crate) fn along(start: Coord, legs: &[Leg], width: f64) -> Self {
        let mut trail = Self::new(start, width);
        for (purpose, line) in legs {
            line.coords().for_each(|&point| trail.go_to(point, *purpose));
        }
        let end = legs.iter().rev().find_map(|(_, line)| line.0.last());
        trail.end_at(end.copied().unwrap_or(start), Purpose::Transit);
        trail
    }

    pub(crate) fn end(&self) -> Coord {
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

    /// Ends exactly at `end`.
    pub(crate) fn end_at(&mut self, end: Coord, purpose: Purpose) {
        self.go_to(end, purpose);
        if self.purposes.is_empty() && end != self.points[0] {
            self.points.push(end);
            self.purposes.push(purpose);
        }
        let last = self.points.len() - 1;
        self.points[last] = end;
    }

    /// The same line, with the tool off wherever it is not on the ground.
    ///
    /// The tool is switched no nearer than `margin` to a vertex, so that an arc keeps its shape.
    pub(crate) fn kept_to(self, workspace: &Workspace, margin: f64) -> Self {
        if workspace.is_all_ground() {
            return self;
        }
        let mut trail =
            Self { points: vec![self.points[0]], purposes: Vec::new(), resolution: 0.0 };
        for (ends, &purpose) in self.points.windows(2).zip(&self.purposes) {
            let line = Line::new(ends[0], ends[1]);
            if !purpose.covers() || workspace.is_on_ground(line) {
                trail.go_to(line.end, purpose);
                continue;
            }
            let (at, length) =
                (|share: f64| line.start + line.delta() * share, line.delta().norm());
            let (inside, margin) = (100.0 * self.resolution / length, margin / length);
            let cuts = [vec![0.0], workspace.ground_crossings(line), vec![1.0]].concat();
            for cuts in cuts.windows(2) {
                let from = if cuts[0] == 0.0 { 0.0 } else { (cuts[0] + inside).max(margin) };
                let to = if cuts[1] == 1.0 { 1.0 } else { (cuts[1] - inside).min(1.0 - margin) };
                let piece = Line::new(at(from), if to == 1.0 { line.end } else { at(to) });
                if to - from > inside.max(margin) && workspace.is_on_ground(piece) {
                    trail.go_to(piece.start, Purpose::Transit);
                    trail.go_to(piece.end, purpose);
                }
            }
            trail.go_to(line.end, Purpose::Transit);
        }
        Self { resolution: self.resolution, ..trail }
    }

    /// The same line, with the tool off wherever all that it would touch is done.
    ///
    /// As in [`kept_to`](Self::kept_to), the tool is switched no nearer than `margin` to a vertex.
    pub(crate) fn off_done_ground(self, free: &FreeSpace, margin: f64) -> Self {
        let (workspace, width) = (free.workspace(), free.tool().width());
        if workspace.done().0.is_empty() {
            return self;
        }
        // Each piece with its segment, and whether the tool is of any use along it.
        let mut pieces: Vec<(usize, Line, bool)> = Vec::new();
        for (segment, ends) in self.points.windows(2).enumerate() {
            let (line, covers) = (Line::new(ends[0], ends[1]), self.purposes[segment].covers());
            let count = if covers {
                (line.delta().norm() / margin.max(width / 2.0)).max(1.0) as u32
            } else {
                1
            };
            let at = |step: u32| {
                if step == count {
                    line.end
                } else {
                    line.start + line.delta() * (f64::from(step) / f64::from(count))
                }
            };
            let lines = (0..count).map(|step| Line::new(at(step), at(step + 1)));
            pieces.extend(lines.map(|line| {
                (segment, line, covers && workspace.nears_remaining(line, width / 2.0))
            }));
        }
        for run in pieces.chunk_by_mut(|a, b| a.2 == b.2) {
            if run.iter().all(|piece| self.purposes[piece.0].covers())
                && run.iter().map(|piece| piece.1.delta().norm()).sum::<f64>() < MIN_LIFT * width
            {
                run.iter_mut().for_each(|piece| piece.2 = true);
            }
        }
        let mut trail =
            Self { points: vec![self.points[0]], purposes: Vec::new(), resolution: 0.0 };
        for part in pieces.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2)) {
            let (segment, line, is_on) = part[part.len() - 1];
            let purpose = self.purposes[segment];
            trail.go_to(
                line.end,
                if purpose.covers() && !is_on { Purpose::Transit } else { purpose },
            );
        }
        Self { resolution: self.resolution, ..trail }
    }
}
