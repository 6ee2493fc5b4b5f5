//! The first track, sorted into what the inner tracks follow and what they do not.

use geo::{Area, BoundingRect};
use geo_types::{LineString, MultiPolygon, Polygon};
use mcfs_geometry::{FillRule, Overlay, Region, length};

use super::smoothing::smoothed;

/// An obstacle up to this many widths across, with its clearance, is swerved round.
const POLE_SIZE: f64 = 3.2;
/// One up to this many times as wide as its rings would spread is an island: turning back at it
/// costs less than they would.
const ISLAND_SIZE: f64 = 1.5;

/// What one closed stretch of the first track goes round.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The outline, or an obstacle that the inner tracks go round too.
    Followed,
    /// An obstacle that gets a lap, and at which the inner tracks turn back.
    Island,
    /// An obstacle that the inner tracks swerve round, and that needs no lap.
    Pole,
}

/// One connected piece of what the first track encloses.
pub(super) struct Piece {
    /// The outline comes first.
    pub(super) rings: Vec<(Kind, LineString)>,
    /// The largest turning radius of the robots that work it.
    pub(super) radius: f64,
}

impl Piece {
    /// Sorts the obstacles of `shape` for tracks `width` apart. Poles are larger for a vehicle, as
    /// it could not drive a small lap.
    pub(super) fn new(shape: &Polygon, width: f64, radius: f64) -> Self {
        let pole = (POLE_SIZE * width).max(2.0 * radius + 2.0 * width);
        let size = |ring: &LineString| {
            ring.bounding_rect().map_or(0.0, |rect| {
                rect.width().max(rect.height()).max(length(&ring.0) / std::f64::consts::PI)
            })
        };
        let holes = shape.interiors().iter();
        let poles = holes.clone().filter(|hole| size(hole) <= pole).count();
        // Each obstacle sends rings out until they meet those of the next, at about this distance.
        let spread = (shape.unsigned_area() / (holes.len() - poles + 3) as f64).sqrt() / 2.0;
        let kind = |hole: &LineString| match size(hole) {
            size if size <= pole => Kind::Pole,
            size if radius <= width / 2.0 && size <= ISLAND_SIZE * spread => Kind::Island,
            _ => Kind::Followed,
        };
        let holes = holes.map(|hole| (kind(hole), hole.clone()));
        Self {
            rings: [(Kind::Followed, shape.exterior().clone())].into_iter().chain(holes).collect(),
            radius,
        }
    }
}

/// What the rings of these `kinds` enclose, smoothed for tracks `width` apart.
pub(super) fn enclosed<'a>(
    pieces: impl IntoIterator<Item = &'a Piece>,
    kinds: &[Kind],
    width: f64,
) -> Region {
    let rings =
        pieces.into_iter().flat_map(|piece| &piece.rings).filter(|(kind, _)| kinds.contains(kind));
    let curves: MultiPolygon =
        rings.map(|(_, ring)| Polygon::new(smoothed(ring, width), Vec::new())).collect();
    Region::new(curves.filled(FillRule::Positive))
}
