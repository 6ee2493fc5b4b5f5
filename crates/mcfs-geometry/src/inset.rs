//! Shrinking a region without cutting any corner.
//!
//! The round joins of `geo::Buffer` are chords, which pass nearer to a corner than asked.
//! These are tangents, so straight edges lie exactly at the distance and corners just beyond it.

use geo::{Area, BooleanOps};
use geo_types::{Coord, LineString, MultiPolygon, Polygon};

use crate::Region;
use crate::Vector2DOps;
use crate::{FillRule, Overlay};
use crate::{Vector, length, turn};

/// The largest turn at a vertex of a rounded corner.
const ARC_STEP: f64 = 9.5 * std::f64::consts::PI / 180.0;
/// The share of the distance given up so that a corridor of exactly twice the distance stays open.
const SLACK: f64 = 5e-4;

/// A disc dips into a gap of this share of its radius by only a five-hundredth of it.
const CREVICE: f64 = 0.125;

impl Region {
    /// The step of the integer grid on which geo's overlay works.
    fn resolution(&self) -> f64 {
        self.extent() * 2_f64.powi(-28)
    }

    /// The distance to inset by, so that `wanted` is kept to within twice the slack.
    pub fn working_distance(&self, wanted: f64) -> f64 {
        let rounding = 4.0 * self.resolution();
        if rounding < SLACK * wanted { wanted * (1.0 - SLACK) } else { wanted + rounding }
    }

    /// The points of the region that are at least `distance` from every edge.
    pub fn inset(&self, distance: f64) -> MultiPolygon {
        if 2.0 * distance >= self.extent() {
            return MultiPolygon::empty();
        }
        let rings = self.polygons().iter().flat_map(|polygon| polygon.rings());
        let curves: MultiPolygon = rings
            .map(|ring| {
                Polygon::new(
                    offset_curve(&without_crevices(ring, CREVICE * distance), distance),
                    Vec::new(),
                )
            })
            .collect();
        // The curves wind once round the ground, less once for each edge or corner within the distance.
        let mut parts = curves.filled(FillRule::Positive);
        parts
            .0
            .retain(|part| part.unsigned_area() > self.resolution() * length(&part.exterior().0));
        parts
    }
}

/// The ring with the crevices closed that are up to `width` wide. That only ever takes ground away.
///
/// On a densely logged, noisy outline, the loops of their corners would all cross each other.
fn without_crevices(ring: &LineString, width: f64) -> LineString {
    let mut kept: Vec<Coord> = Vec::with_capacity(ring.0.len());
    for &next in ring {
        while let [.., before, last] = kept[..]
            && (next - before).norm() <= width
            && (last - before).wedge_product(next - last) >= 0.0
            && next != before
        {
            kept.pop();
        }
        kept.push(next);
    }
    if kept.len() > 3 { LineString::new(kept) } else { ring.clone() }
}

/// The ring moved to its left, with all the loops that this makes.
fn offset_curve(ring: &LineString, distance: f64) -> LineString {
    let edges: Vec<_> = ring.lines().filter(|edge| edge.start != edge.end).collect();
    let mut curve: Vec<Coord> = Vec::new();
    for (before, after) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        let corner = after.start;
        let normal = before.delta().unit().left() * distance;
        let angle = turn(before.delta(), after.delta());
        let overlap = distance * (angle / 2.0).tan().max(angle.sin());
        if angle > 0.0 && 2.0 * overlap > before.delta().norm().min(after.delta().norm()) {
            curve.extend([corner + normal, corner, corner + normal.rotated(angle)]);
        } else {
            let steps = (-angle / ARC_STEP).ceil().max(1.0);
            let step = angle / steps;
            let mitre = normal / (step / 2.0).cos();
            curve.extend(
                (0..steps as u32).map(|i| corner + mitre.rotated((f64::from(i) + 0.5) * step)),
            );
        }
    }
    LineString::new(curve)
}
