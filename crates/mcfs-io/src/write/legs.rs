//! Cuts a path so that no leg comes near its own end before it is over.
//!
//! The goal checker of nav2 ends a path as soon as the robot is within 0.25 m of its last pose.

use std::ops::RangeInclusive;

use geo::Vector2DOps;
use geo_types::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// Twice that tolerance, as no robot follows its path exactly.
const NEAR: f64 = 0.5;
/// A leg may be near its end for this last stretch, which allows for a corner there.
const APPROACH: f64 = 0.75;

/// The longest such legs through `points`, each beginning where the one before ends.
pub(super) fn legs(points: &[Coord]) -> Vec<RangeInclusive<usize>> {
    let mut along = vec![0.0; points.len()];
    for (index, step) in points.windows(2).enumerate() {
        along[index + 1] = along[index] + (step[1] - step[0]).magnitude();
    }
    let places =
        points.iter().zip(0..).map(|(&at, index)| GeomWithData::new(<[f64; 2]>::from(at), index));
    let places = RTree::bulk_load(places.collect());

    // An end is open to the legs that begin after the path last passes it. Each point gets the
    // furthest end that opens there.
    let mut opened = vec![0; points.len()];
    for (end, &at) in points.iter().enumerate() {
        let near = places.locate_within_distance(at.into(), NEAR * NEAR).map(|place| place.data);
        let passes = near.filter(|&pass: &usize| along[end] - along[pass] > APPROACH);
        opened[passes.max().map_or(0, |pass| pass + 1)] = end;
    }

    let (mut legs, mut first, mut furthest) = (Vec::new(), 0, 0);
    for (index, end) in opened.into_iter().enumerate() {
        furthest = furthest.max(end);
        if index == first && first + 1 < points.len() {
            legs.push(first..=furthest);
            first = furthest;
        }
    }
    legs
}
