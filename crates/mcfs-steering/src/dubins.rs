//! Forward-only turns of three pieces between two poses (Dubins, 1957).
//!
//! The crates for this return only the shortest, or one solution of each word. The swing wide
//! round a corner is the other solution of three arcs, so all eight are built here.

use std::f64::consts::{PI, TAU};

use geo_types::{Coord, Line};
use mcfs_geometry::Vector2DOps;
use mcfs_geometry::{Vector, distance, foot, rough_angle, turn};

/// The largest turn at a vertex of a sampled arc: a little under 10 degrees, to survive rounding.
pub const ARC_STEP: f64 = 9.6 * PI / 180.0;
/// A sweep this small is no turn at all, and one this far short of a circle is none either.
const NEGLIGIBLE_SWEEP: f64 = 1e-7;

/// Where a vehicle is, and which way it faces.
#[derive(Debug, Clone, Copy)]
pub struct Pose {
    /// Its position.
    pub at: Coord,
    /// Of length 1.
    pub heading: Coord,
}

impl Pose {
    /// The same place, facing the other way.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { heading: -self.heading, ..self }
    }
}

/// An arc, driven from `centre + from` to `centre + to`.
#[derive(Debug, Clone, Copy)]
pub struct Arc {
    centre: Coord,
    from: Coord,
    to: Coord,
    /// Positive to the left.
    sweep: f64,
}

impl Arc {
    /// `side` is 1 for a left turn and -1 for a right turn.
    ///
    /// The sweep is good to 0.001 only, as few of the turns that are compared get driven.
    #[inline]
    fn new(centre: Coord, from: Coord, to: Coord, side: f64) -> Self {
        let angle = rough_angle(from, to).copysign(side * from.wedge_product(to));
        let sweep = if angle < -NEGLIGIBLE_SWEEP { angle + TAU } else { angle.max(0.0) };
        Self { centre, from, to, sweep: side * sweep }
    }

    fn exact(self) -> Self {
        let angle = turn(self.from, self.to);
        let laps = ((self.sweep - angle) / TAU).round();
        Self { sweep: if self.sweep == 0.0 { 0.0 } else { angle + laps * TAU }, ..self }
    }

    /// The arc that leaves `pose` and turns by `sweep`.
    pub fn leaving(pose: Pose, sweep: f64, radius: f64) -> Self {
        let from = -pose.heading.left() * radius.copysign(sweep);
        Self { centre: pose.at - from, from, to: from.rotated(sweep), sweep }
    }

    /// The corners of a polygon of tangents, at each of which the arc is the fillet.
    pub fn corners(self) -> impl Iterator<Item = Coord> {
        self.corners_every(ARC_STEP)
    }

    fn corners_every(self, step: f64) -> impl Iterator<Item = Coord> {
        let steps = ((self.sweep.abs() - NEGLIGIBLE_SWEEP) / step).ceil().max(0.0);
        let step = self.sweep / steps;
        let first = self.from.rotated(step / 2.0) / (step / 2.0).cos();
        let (sin, cos) = step.sin_cos();
        let spokes = std::iter::successors(Some(first), move |&spoke| {
            Some(spoke * cos + spoke.left() * sin)
        });
        spokes.take(steps as usize).map(move |spoke| self.centre + spoke)
    }

    fn distance_to(self, point: Coord, radius: f64) -> f64 {
        let (spoke, side) = (point - self.centre, self.sweep.signum());
        let (past_start, before_end) = (
            side * self.from.wedge_product(spoke) > 0.0,
            side * spoke.wedge_product(self.to) > 0.0,
        );
        let beside = if self.sweep.abs() <= PI {
            past_start && before_end
        } else {
            past_start || before_end
        };
        if beside {
            (spoke.norm() - radius).abs()
        } else {
            distance(spoke, self.from).min(distance(spoke, self.to))
        }
    }
}

/// The vertices of the arc that rounds `corner`, turning by at most `step` at each.
pub fn fillet(
    corner: Coord,
    heading: Coord,
    sweep: f64,
    radius: f64,
    step: f64,
) -> impl Iterator<Item = Coord> {
    let at = corner - heading * (radius * (sweep / 2.0).tan().abs());
    Arc::leaving(Pose { at, heading }, sweep, radius).corners_every(step)
}

/// An arc, then an arc or a straight line, then an arc.
#[derive(Debug, Clone, Copy)]
pub struct Turn {
    first: Arc,
    middle: Option<Arc>,
    last: Arc,
    radius: f64,
}

impl Turn {
    /// Shows `visit` every turn of `radius` from one pose to the other.
    pub fn for_each(from: Pose, to: Pose, radius: f64, mut visit: impl FnMut(Self)) {
        for (first_side, last_side) in [(1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0)] {
            let start = -from.heading.left() * (first_side * radius);
            let end = -to.heading.left() * (last_side * radius);
            let (one, other) = (from.at - start, to.at - end);
            let (gap, along) = (distance(one, other), (other - one).unit());
            // `leave` and `join` are the spokes at which the first arc ends and the last begins.
            let build = move |leave: Coord, join: Coord, middle: Option<Arc>| Self {
                first: Arc::new(one, start, leave, first_side),
                middle,
                last: Arc::new(other, join, end, last_side),
                radius,
            };
            let through_arc = |bulge: f64| {
                let offset =
                    along.left() * (bulge * (4.0 * radius * radius - gap * gap / 4.0).sqrt());
                let centre = (one + other) / 2.0 + offset;
                let (leave, join) = ((centre - one) / 2.0, (centre - other) / 2.0);
                build(leave, join, Some(Arc::new(centre, -leave, -join, -first_side)))
            };
            if first_side == last_side {
                let spoke =
                    if gap > 1e-9 * radius { -along.left() * (first_side * radius) } else { start };
                visit(build(spoke, spoke, None));
                if gap > 1e-9 * radius && gap < 4.0 * radius {
                    visit(through_arc(1.0));
                    visit(through_arc(-1.0));
                }
            } else if gap >= 2.0 * radius {
                let share = 2.0 * radius / gap;
                let across = along.left() * (first_side * (1.0 - share * share).sqrt());
                let spoke = (along * share - across) * radius;
                visit(build(spoke, -spoke, None));
            }
        }
    }

    fn straight(&self) -> Line {
        Line::new(self.first.centre + self.first.to, self.last.centre + self.last.from)
    }

    /// The signed sweeps of its first and last arcs.
    pub fn outer_sweeps(&self) -> (f64, f64) {
        (self.first.sweep, self.last.sweep)
    }

    /// Its straight line, or the middle of its middle arc: where it most likely meets an obstacle.
    pub fn middle(&self) -> Line {
        let Some(Arc { centre, from, to, sweep }) = self.middle else { return self.straight() };
        let at = centre + (from - to).left().unit() * self.radius.copysign(sweep);
        if from == to { self.straight() } else { Line::new(at, at) }
    }

    /// All its turning, in radians.
    pub fn turning(&self) -> f64 {
        self.first.sweep.abs()
            + self.middle.map_or(0.0, |arc| arc.sweep.abs())
            + self.last.sweep.abs()
    }

    /// Its change of heading, in radians to the left.
    pub fn sweep(&self) -> f64 {
        self.first.sweep + self.middle.map_or(0.0, |arc| arc.sweep) + self.last.sweep
    }

    /// The length driven.
    pub fn length(&self) -> f64 {
        self.radius * self.turning()
            + if self.middle.is_some() { 0.0 } else { self.straight().delta().norm() }
    }

    /// The distance from `point` to the nearest point of the turn.
    pub fn distance_to(&self, point: Coord) -> f64 {
        let middle = match self.middle {
            Some(arc) => arc.distance_to(point, self.radius),
            None => distance(foot(self.straight(), point), point),
        };
        middle
            .min(self.first.distance_to(point, self.radius))
            .min(self.last.distance_to(point, self.radius))
    }

    /// The vertices between its two poses.
    pub fn corners(&self) -> impl Iterator<Item = Coord> + use<> {
        [Some(self.first), self.middle, Some(self.last)]
            .into_iter()
            .flatten()
            .flat_map(|arc| arc.exact().corners())
    }
}
