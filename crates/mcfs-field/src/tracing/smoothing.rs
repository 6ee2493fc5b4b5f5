//! An outline without the noise of its pixels or its survey.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::{Coord, LineString};
use mcfs_geometry::{Vector2DOps, turn};
use ordered_float::OrderedFloat;

/// A bump or a dent of up to this many widths squared is noise.
const NOISE_AREA: f64 = 0.5;
/// A stretch that turns to and fro by less than this many radians is a curve, and keeps its shape.
const CALM: f64 = 0.1;

/// The closed `ring` without the small bumps that make it turn to and fro.
///
/// This is Visvalingam and Whyatt's method, undone wherever it would only coarsen a curve.
pub(super) fn smoothed(ring: &LineString, width: f64) -> LineString {
    let points = &ring.0[..ring.0.len().saturating_sub(1)];
    let kept = significant(points, NOISE_AREA * width * width);
    if kept.len() < 3 {
        return ring.clone();
    }
    let at = |index: usize| points[index % points.len()];
    let mut smooth = Vec::new();
    for (&from, &to) in kept.iter().zip(kept.iter().cycle().skip(1)) {
        let to = if to > from { to } else { to + points.len() };
        let turns =
            (from + 1..to).map(|index| turn(at(index) - at(index - 1), at(index + 1) - at(index)));
        let (all, net) =
            turns.fold((0.0, 0.0), |(all, net), turn: f64| (all + turn.abs(), net + turn));
        smooth.extend((from..if all - f64::abs(net) < CALM { to } else { from + 1 }).map(at));
    }
    let mut smooth = LineString::new(smooth);
    smooth.close();
    smooth
}

/// The vertices of a ring that are left once those with triangles up to `area` are taken out.
fn significant(points: &[Coord], area: f64) -> Vec<usize> {
    let count = points.len();
    let mut links: Vec<_> =
        (0..count).map(|index| Some([(index + count - 1) % count, (index + 1) % count])).collect();
    let size = |index: usize, [before, after]: [usize; 2]| {
        OrderedFloat(
            (points[index] - points[before]).wedge_product(points[after] - points[index]).abs()
                / 2.0,
        )
    };
    let mut queue: BinaryHeap<_> = links
        .iter()
        .flatten()
        .enumerate()
        .map(|(index, &link)| Reverse((size(index, link), index, link)))
        .collect();
    while let Some(Reverse((_, index, link))) = queue.pop().filter(|least| least.0.0.0 <= area) {
        if links[index] != Some(link) || link[0] == link[1] {
            continue;
        }
        links[index] = None;
        for side in 0..2 {
            if let Some(neighbour) = &mut links[link[side]] {
                neighbour[1 - side] = link[1 - side];
                queue.push(Reverse((size(link[side], *neighbour), link[side], *neighbour)));
            }
        }
    }
    (0..count).filter(|&index| links[index].is_some()).collect()
}
