//! The work of the paths in short pieces, and how far each lies from a robot's docks.

use std::f64::consts::TAU;

use geo_types::{Coord, Line};
use mcfs_geometry::{Vector, distances_along};
use mcfs_ground::{Destinations, Fleet, FreeSpace, Member};
use mcfs_path::Path;

/// Work segments are at most a pitch long, or this share of the shortest range.
const RANGE_SHARE: f64 = 0.005;
/// Bounds the search for the distances from a dock. Sorties are measured again once they are built.
const EFFORT: usize = 400_000;
/// A sortie must have this share of the range left for work, or there would be no end of them.
const WORKING_SHARE: f64 = 0.02;

/// A short piece of a path with the tool on.
#[derive(Debug, Clone, Copy)]
pub(super) struct WorkSegment {
    pub(super) path: usize,
    /// Its place among the segments of that path.
    pub(super) index: usize,
    pub(super) along: [f64; 2],
    pub(super) line: Line,
}

/// A segment, as one robot sees it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trip {
    pub(super) segment: WorkSegment,
    /// The ways from the robot's start to it, from it back there, and from it to the robot's end.
    pub(super) out: f64,
    pub(super) back: f64,
    pub(super) onward: f64,
}

impl Trip {
    /// The length of a sortie for this segment alone.
    pub(super) fn length(&self) -> f64 {
        self.out + (self.segment.along[1] - self.segment.along[0]) + self.back
    }

    /// A vehicle may need a full circle to get onto the segment, and another to get off it.
    pub(super) fn least_range(&self, robot: &Member) -> f64 {
        (self.length() + 2.0 * TAU * robot.turn_radius()) / (1.0 - WORKING_SHARE)
    }

    pub(super) fn is_within_range(&self, robot: &Member) -> bool {
        self.least_range(robot) <= robot.robot().range().unwrap_or(f64::MAX)
    }
}

/// The segments of one of `paths`, in order.
pub(super) fn of(fleet: &Fleet, paths: &[Path], path: usize) -> Vec<WorkSegment> {
    let range = fleet.members().iter().filter_map(|robot| robot.robot().range()).reduce(f64::min);
    let longest = fleet.free_space().tool().pitch().max(RANGE_SHARE * range.unwrap_or(0.0));
    let points = &paths[path].line().0;
    let (along, mut segments) = (distances_along(points), Vec::new());
    for vertex in paths[path].covering().iter().flat_map(|range| *range.start()..*range.end()) {
        let (from, step) = (points[vertex], points[vertex + 1] - points[vertex]);
        let count = (step.norm() / longest).ceil();
        for piece in 0..count as u32 {
            let shares = [piece, piece + 1].map(|end| f64::from(end) / count);
            segments.push(WorkSegment {
                path,
                index: segments.len(),
                along: shares
                    .map(|share| along[vertex] * (1.0 - share) + along[vertex + 1] * share),
                line: Line::new(from + step * shares[0], from + step * shares[1]),
            });
        }
    }
    segments
}

pub(super) fn trips(free: &FreeSpace, robot: &Member, segments: &[WorkSegment]) -> Vec<Trip> {
    let ends: Vec<_> =
        segments.iter().flat_map(|segment| [segment.line.start, segment.line.end]).collect();
    let destinations = Destinations::new(free, &ends);
    let from = |dock: Coord, exit: Coord| {
        let (mut distances, part) = (destinations.estimates_from(exit, EFFORT), robot.part());
        for (distance, &end) in distances.iter_mut().zip(&ends) {
            let is_joined = free.parts().0.len() == 1 || free.part_at(end) == part;
            *distance += if is_joined { (exit - dock).norm() } else { f64::INFINITY };
        }
        distances
    };
    let home = from(robot.start(), robot.exit());
    let onward = match robot.end().zip(robot.approach()) {
        Some((end, _)) if end == robot.start() => home.clone(),
        Some((end, approach)) => from(end, approach),
        None => vec![0.0; ends.len()],
    };
    let trip = |(index, &segment): (usize, &WorkSegment)| Trip {
        segment,
        out: home[2 * index],
        back: home[2 * index + 1],
        onward: onward[2 * index + 1],
    };
    segments.iter().enumerate().map(trip).collect()
}
