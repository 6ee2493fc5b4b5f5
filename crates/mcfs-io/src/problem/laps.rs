//! Cuts a boundary that was walked more than once round into its laps.

use geo::{Area, Distance, Euclidean, Vector2DOps};
use geo_types::{Coord, Line, Point, Polygon};
use rstar::primitives::{self, GeomWithData};
use rstar::{PointDistance, RTree};

/// A later lap strays from the first by up to this share of its area over its length. For a square
/// that is a tenth of a side, and for a strip a fifth of its width.
const STRAY: f64 = 0.4;
/// A lap gets at least this share as far from the start as the whole walk does.
const FAR: f64 = 0.8;
/// A line that leaves a gap of up to this share of its length was meant to close.
const GAP: f64 = 0.1;

/// Whether a line ends where it began, or nearly, or goes on for another lap.
pub(super) fn goes_round(line: &[Coord]) -> bool {
    let [first, _, _, .., last] = *line else { return false };
    let length: f64 = line.windows(2).map(|step| (step[1] - step[0]).magnitude()).sum();
    (last - first).magnitude() <= GAP * length || laps(line).is_some()
}

/// The laps of a walk, or `None` if it is not one lap and then more of the same.
///
/// An unfinished last lap is finished along the first, as a straight line home would cut across
/// the ground or beyond it.
pub(super) fn laps(walk: &[Coord]) -> Option<Vec<Vec<Coord>>> {
    let (&start, _) = walk.split_first()?;
    let walk = walk.strip_suffix(&[start]).unwrap_or(walk);
    let far = FAR * walk.iter().map(|&point| (point - start).magnitude()).fold(0.0, f64::max);
    let (first, mut rest) = walk.split_at(lap_length(walk, start, far)?);

    let ring = Polygon::new(first.to_vec().into(), Vec::new());
    let length: f64 = ring.exterior().lines().map(|edge| edge.delta().magnitude()).sum();
    let stray = STRAY * ring.unsigned_area() / length;
    let edges = ring.exterior().lines().enumerate().map(|(index, edge)| {
        GeomWithData::new(
            primitives::Line::<[f64; 2]>::new(edge.start.into(), edge.end.into()),
            index,
        )
    });
    let edges = RTree::bulk_load(edges.collect());
    let edge_beside = |point: Coord| {
        let edge = edges.nearest_neighbor(point.into())?;
        (edge.distance_2(&point.into()) <= stray * stray)
            .then(|| (edge.data, Coord::from(edge.geom().nearest_point(&point.into()))))
    };
    let (last_edge, foot) = rest.iter().try_fold((0, start), |_, &point| edge_beside(point))?;

    let mut laps = vec![first.to_vec()];
    while let Some(length) = lap_length(rest, start, far) {
        laps.push(rest[..length].to_vec());
        rest = &rest[length..];
    }
    // The walk may have turned back, so the way round is the one that encloses the same ground.
    let (behind, ahead) = first.split_at(last_edge + 1);
    let onward = [&[start], rest, &[foot], ahead].concat();
    let back =
        [start].iter().chain(rest).chain([&foot]).chain(behind.iter().rev()).copied().collect();
    let misfit = |lap: &Vec<Coord>| {
        (Polygon::new(lap.clone().into(), Vec::new()).unsigned_area() - ring.unsigned_area()).abs()
    };
    laps.push(if misfit(&onward) <= misfit(&back) { onward } else { back });
    Some(laps)
}

/// The number of points before the walk, having been `far` away, passes nearest to `start`.
fn lap_length(walk: &[Coord], start: Coord, far: f64) -> Option<usize> {
    let gap = |step: &[Coord]| Euclidean.distance(&Point(start), &Line::new(step[0], step[1]));
    let (mut twice_area, mut length, mut has_been_far) = (0.0, 0.0, false);
    for (index, step) in walk.windows(2).enumerate() {
        twice_area += (step[0] - start).wedge_product(step[1] - start);
        length += (step[1] - step[0]).magnitude();
        has_been_far |= (step[0] - start).magnitude() >= far;
        let is_near = gap(step) <= STRAY * twice_area.abs() / 2.0 / length;
        let is_nearest = || walk.get(index + 1..index + 3).is_none_or(|next| gap(next) > gap(step));
        if has_been_far && is_near && is_nearest() {
            return Some(index + 1);
        }
    }
    None
}
