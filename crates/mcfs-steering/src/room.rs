//! Whether a turn keeps the clearance. In clutter most do not, and should be refused cheaply.

use std::f64::consts::TAU;

use geo_types::{Coord, Line};
use mcfs_geometry::Vector2DOps;
use mcfs_ground::FreeSpace;

use crate::dubins::{Arc, Pose, Turn};

/// A circle is tried at this many points.
const PROBES: u32 = 24;

/// How far a vehicle can turn at a pose before it is certain to break the clearance.
#[derive(Debug, Clone, Copy)]
pub struct Room {
    /// To the left and to the right, driving on from the pose.
    leaving: [f64; 2],
    /// The same for arriving at it.
    arriving: [f64; 2],
}

impl Room {
    /// Room for a whole circle either way.
    pub const UNLIMITED: Self = Self { leaving: [TAU; 2], arriving: [TAU; 2] };

    /// The room at `pose` for turns of `radius`.
    pub fn at(free: &FreeSpace, pose: Pose, radius: f64) -> Self {
        if is_open(free, pose.at, 2.0 * radius) {
            return Self::UNLIMITED;
        }
        let (sin, cos) = (TAU / f64::from(PROBES)).sin_cos();
        let limit = |side: f64, direction: f64| {
            let mut spoke = -pose.heading.left() * (side * radius);
            let centre = pose.at - spoke;
            let blocked = (1..PROBES).find(|_| {
                spoke = spoke * cos + spoke.left() * (side * direction * sin);
                !is_free(free, centre + spoke)
            });
            TAU * f64::from(blocked.unwrap_or(PROBES)) / f64::from(PROBES)
        };
        Self {
            leaving: [limit(1.0, 1.0), limit(-1.0, 1.0)],
            arriving: [limit(1.0, -1.0), limit(-1.0, -1.0)],
        }
    }

    /// Whether `turn` may fit between a pose with this room and one with the room at its `end`.
    pub fn admits(self, turn: &Turn, end: Self) -> bool {
        let fits = |sweep: f64, limits: [f64; 2]| sweep.abs() < limits[usize::from(sweep < 0.0)];
        let (first, last) = turn.outer_sweeps();
        fits(first, self.leaving) && fits(last, end.arriving)
    }
}

/// Whether a vehicle at `pose` keeps the clearance as it turns by `sweep`, positive to the left.
pub fn has_room(free: &FreeSpace, pose: Pose, sweep: f64, radius: f64) -> bool {
    is_open(free, pose.at, 2.0 * radius) || {
        let mut last = pose.at;
        let mut corners = Arc::leaving(pose, sweep, radius).corners();
        corners.all(|next| free.is_clear(Line::new(std::mem::replace(&mut last, next), next)))
    }
}

/// Whether `turn`, from `from` to `to`, keeps the clearance.
pub fn is_turn_clear(free: &FreeSpace, turn: &Turn, from: Coord, to: Coord) -> bool {
    free.is_clear(turn.middle())
        && (is_open(free, (from + to) / 2.0, 0.51 * turn.length())
            || is_clear(free, from, turn.corners(), to))
}

/// Whether the polyline from `from` through `corners` to `to` keeps the clearance.
pub fn is_clear(
    free: &FreeSpace,
    from: Coord,
    corners: impl Iterator<Item = Coord>,
    to: Coord,
) -> bool {
    let mut last = from;
    corners
        .chain([to])
        .all(|next| free.is_clear(Line::new(std::mem::replace(&mut last, next), next)))
}

fn is_free(free: &FreeSpace, point: Coord) -> bool {
    free.is_clear(Line::new(point, point))
}

/// Whether the whole disc round `centre` keeps the clearance.
fn is_open(free: &FreeSpace, centre: Coord, radius: f64) -> bool {
    free.workspace().is_clear(Line::new(centre, centre), radius + free.tool().clearance())
}
