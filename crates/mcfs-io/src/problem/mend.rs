//! From rings as they were written to valid polygons, with a warning for each change.

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Area, BoundingRect};
use geo_types::{Coord, Line, LineString, MultiPolygon, Polygon};
use mcfs_geometry::{FillRule, Overlay, united};
use rstar::{RTree, primitives};

use super::laps::laps;
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Limit, Warnings};

/// Areas that differ by less than this share differ by rounding only.
const AREA_TOLERANCE: f64 = 1e-6;
/// A ring thinner than this is a line; an overlay could not scale it to its grid.
const MIN_EXTENT: f64 = 1e-30;

/// What a polygon stands for. Where a ring crosses itself, doubt goes against the ground.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Ground,
    KeepOut,
}

/// Mends the polygon that stands at one place of a file.
pub(super) struct Mender<'a> {
    pub(super) frame: &'a Frame,
    pub(super) place: String,
    pub(super) warnings: &'a mut Warnings,
}

impl Mender<'_> {
    /// What lies within an outline and outside its holes, on the plane.
    pub(super) fn polygon(
        &mut self,
        rings: &[Vec<Coord>],
        side: Side,
    ) -> Result<MultiPolygon, Error> {
        Ok(self.polygon_and_holes(rings, side)?.0)
    }

    /// The same, and what each hole encloses.
    pub(super) fn polygon_and_holes(
        &mut self,
        rings: &[Vec<Coord>],
        side: Side,
    ) -> Result<(MultiPolygon, Vec<MultiPolygon>), Error> {
        let outline = self.ring(rings.first().map_or(&[], Vec::as_slice), side)?;
        if rings.len() < 2 || outline.0.is_empty() {
            return Ok((outline, Vec::new()));
        }
        let hole_side = if side == Side::Ground { Side::KeepOut } else { Side::Ground };
        let holes: Vec<_> =
            rings[1..].iter().map(|ring| self.ring(ring, hole_side)).collect::<Result<_, _>>()?;
        let (rest, overlaps) = subtract(&outline, &holes);
        if overlaps {
            self.warn("its holes overlap each other or the outline, and were cut out together");
        }
        Ok((rest, holes))
    }

    /// What one ring encloses, on the plane.
    pub(super) fn ring(&mut self, ring: &[Coord], side: Side) -> Result<MultiPolygon, Error> {
        let mut corners = self.frame.project_all(ring, &self.place)?;
        corners.dedup();
        let (has_repeats, is_open) =
            (corners.len() < ring.len(), corners.first() != corners.last());
        let polygon = Polygon::new(corners.into(), Vec::new());

        let crossing = first_crossing(polygon.exterior()).map_err(Error::too_large(&self.place))?;

        let mut enclosed = fill(&polygon, side);
        let is_simple =
            crossing.is_none() && !differ(enclosed.unsigned_area(), polygon.unsigned_area());
        if let Some(laps) = (!is_simple).then(|| laps(&polygon.exterior().0)).flatten() {
            let laps =
                laps.into_iter().map(|lap| fill(&Polygon::new(lap.into(), Vec::new()), side));
            let operation = if side == Side::Ground { Overlay::within } else { Overlay::plus };
            let once = laps.reduce(|all, lap| operation(&all, &lap));
            enclosed = once.unwrap_or(enclosed);
            if !enclosed.0.is_empty() {
                self.warn("a ring goes round more than once, and was taken once");
                return Ok(enclosed);
            }
        }
        if enclosed.0.is_empty() {
            self.warn("a ring is empty or encloses no area, and was dropped");
            return Ok(enclosed);
        }

        if is_open {
            self.warn("a ring was not closed; its last point was joined to its first");
        }
        if has_repeats {
            self.warn("repeated points were dropped");
        }
        const CROSSES: &str = "a ring crosses itself, and was split there into simple ones";
        if let Some(crossing) = crossing {
            let place = format!("{} at {}", self.place, self.frame.describe(crossing));
            self.warnings.add(place, CROSSES);
        } else if enclosed.0.len() > 1 && differ(enclosed.unsigned_area(), polygon.unsigned_area())
        {
            self.warn(CROSSES);
        }
        Ok(enclosed)
    }

    pub(super) fn warn(&mut self, text: &str) {
        self.warnings.add(&self.place, text);
    }
}

/// What a ring encloses. A loop within it is left out of the ground, but stays a keep-out.
fn fill(ring: &Polygon, side: Side) -> MultiPolygon {
    if !ring.bounding_rect().is_some_and(|bounds| bounds.width().min(bounds.height()) > MIN_EXTENT)
    {
        return MultiPolygon::empty();
    }
    let rule = if side == Side::Ground { FillRule::EvenOdd } else { FillRule::NonZero };
    MultiPolygon::from(ring.clone()).filled(rule)
}

/// A place where a ring crosses itself. Each one costs the overlay memory, so they are counted.
fn first_crossing(ring: &LineString) -> Result<Option<Coord>, Limit> {
    let edge = |line: Line| primitives::Line::<[f64; 2]>::new(line.start.into(), line.end.into());
    let edges = RTree::bulk_load(ring.lines().map(edge).collect());
    let mut crossings = edges
        .intersection_candidates_with_other_tree(&edges)
        .filter(|(a, b)| (a.from, a.to) < (b.from, b.to))
        .filter_map(|(a, b)| {
            match line_intersection(Line::new(a.from, a.to), Line::new(b.from, b.to))? {
                LineIntersection::SinglePoint { intersection, is_proper: true } => {
                    Some(intersection)
                }
                _ => None,
            }
        });
    let first = crossings.next();
    Limit::Crossings.check(1 + crossings.take(Limit::Crossings.most() as usize).count())?;
    Ok(first)
}

/// The union of `parts`, and whether any of them overlap.
pub(super) fn unite<'a>(
    parts: impl Iterator<Item = &'a MultiPolygon> + Clone,
) -> (MultiPolygon, bool) {
    let union = united(parts.clone().flatten());
    let overlaps = differ(union.unsigned_area(), parts.map(Area::unsigned_area).sum());
    (union, overlaps)
}

/// `whole` without `parts`, and whether any of them overlaps another or reaches beyond it.
pub(super) fn subtract(whole: &MultiPolygon, parts: &[MultiPolygon]) -> (MultiPolygon, bool) {
    let rest = whole.minus(&united(parts.iter().flatten()));
    let removed: f64 = parts.iter().map(Area::unsigned_area).sum();
    let overlaps = differ(whole.unsigned_area(), rest.unsigned_area() + removed);
    (rest, overlaps)
}

fn differ(a: f64, b: f64) -> bool {
    (a - b).abs() > AREA_TOLERANCE * a.max(b)
}
