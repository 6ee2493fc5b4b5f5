//! Leaving a start that lies nearer to an edge than the clearance.

use geo::Intersects;
use geo_types::{Coord, Line, Polygon};
use mcfs_geometry::Vector2DOps;

use crate::{Error, FreeSpace};
use mcfs_geometry::{Vector, distance};

/// How far outside an edge, in widths, a start still counts as on it.
const EDGE_TOLERANCE: f64 = 0.005;
/// How many of the nearest points of the free space are tried as the exit.
const EXIT_ATTEMPTS: usize = 256;
/// A way out of up to this many clearances may run along the walls of a bay.
const BAY_DEPTH: f64 = 3.0;
/// The room along a way out is checked in this many pieces.
const PIECES: u32 = 16;

impl FreeSpace {
    /// Where a robot that leaves `start` by the shortest way first keeps the clearance.
    ///
    /// A start may lie on an edge, or outside it by up to a two-hundredth of the width.
    ///
    /// # Errors
    /// If the start is not finite, lies further outside or in an obstacle, or can only be left by
    /// squeezing through a place that is too narrow for the robot.
    pub fn exit_from(&self, start: Coord) -> Result<Coord, Error> {
        if !start.is_finite() {
            return Err(Error::StartNotFinite(start));
        }
        if self.is_free(start) {
            return Ok(start);
        }
        let workspace = self.workspace();
        let Some(from) = self.footing(start) else {
            let encloses = |part: &Polygon| {
                Polygon::new(part.exterior().clone(), Vec::new()).intersects(&start)
            };
            let in_hole = workspace.polygons().iter().any(encloses);
            return Err(if in_hole {
                Error::StartInObstacle(start)
            } else {
                Error::StartOutside(start)
            });
        };
        let mut exits = self.border_points(start).take(EXIT_ATTEMPTS);
        exits.find(|&exit| self.opens_up(Line::new(from, exit))).ok_or(Error::StartHemmedIn(start))
    }

    /// Whether the straight line from `start` to `exit` is a shortest way out. There may be several.
    pub fn is_way_out(&self, start: Coord, exit: Coord) -> bool {
        let is_as_short = |nearest: Coord| {
            distance(start, exit) <= distance(start, nearest) + 1e-4 * self.tool().width()
        };
        self.exit_from(start).is_ok_and(is_as_short)
            && self.footing(start).is_some_and(|from| self.opens_up(Line::new(from, exit)))
    }

    /// `start` if it is inside the workspace, or else the point of the edge that it counts as on.
    fn footing(&self, start: Coord) -> Option<Coord> {
        if self.workspace().contains(start) {
            return Some(start);
        }
        let tolerance = EDGE_TOLERANCE * self.tool().width();
        self.workspace()
            .floor()
            .nearest_edge_point(start)
            .filter(|&on_edge| distance(on_edge, start) <= tolerance)
    }

    /// Whether the room along `way` grows from what its start has toward the clearance.
    fn opens_up(&self, way: Line) -> bool {
        let (workspace, clearance) = (self.workspace(), self.tool().clearance());
        let (room, length) = (workspace.distance_to_edge(way.start), way.delta().norm());
        let open_ground = 1.01 * clearance + 0.002 * self.tool().width();
        // A long way out must widen steadily, as a corner of a field does and a corridor does not.
        let steadiness = if length <= BAY_DEPTH * clearance { 0.5 } else { 0.9 };
        // From on an edge, the very first stretch cannot be told from crossing it.
        let skipped = (1e-5 * self.tool().width() + 100.0 * workspace.floor().rounding())
            .min(length / f64::from(2 * PIECES))
            / length;
        (0..PIECES).all(|piece| {
            let shares =
                [piece, piece + 1].map(|end| (f64::from(end) / f64::from(PIECES)).max(skipped));
            let wanted =
                (0.9 * room).max(steadiness * f64::from(piece) / f64::from(PIECES) * clearance);
            let [from, to] = shares.map(|share| way.start + way.delta() * share);
            // A way that has passed through open ground already has gone too far.
            workspace.is_clear(Line::new(from, to), wanted)
                && workspace.distance_to_edge(from) <= open_ground
        })
    }
}
