//! The work of the paths in short pieces, and how far each lies from a robot's docks.

use std::f64::consts::TAU;

use geo_types::{Coord, Line};
use mcfs_geometry::{Vector, distances_along};
use mcfs_ground::{Destinations, FreeSpace, Member};
use mcfs_path::Path;

/// Chores are at most this many widths long.
const STEP: f64 = 1.0;
/// Bounds the search for the distances from a dock. Sorties are measured again once they are built.
const EFFORT: usize = 400_000;
/// A sortie must have this share of the range left for work, or there would be no end of them.
const WORKING_SHARE: f64 = 0.02;

/// A short piece of a path with the tool on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chore {
    pub(super) path: usize,
    /// Its place among the chores of that path.
    pub(super) index: usize,
    pub(super) along: [f64; 2],
    pub(super) line: Line,
}

/// A chore, as one robot sees it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trip {
    pub(super) chore: Chore,
    /// The ways from the robot's start to it, from it back there, and from it to the robot's end.
    pub(super) out: f64,
    pub(super) back: f64,
    pub(super) onward: f64,
}

impl Trip {
    /// The length of a sortie for this chore alone.
    pub(super) fn length(&self) -> f64 {
        self.out + (self.chore.along[1] - self.chore.along[0]) + self.back
    }

    /// A vehicle may need a full circle to get onto the chore, and another to get off it.
    pub(super) fn least_range(&self, robot: &Member) -> f64 {
        (self.length() + 2.0 * TAU * robot.turn_radius()) / (1.0 - WORKING_SHARE)
    }

    pub(super) fn is_within_range(&self, robot: &Member) -> bool {
        self.least_range(robot) <= robot.robot().range().unwrap_or(f64::MAX)
    }
}

/// The chores of one of `paths`, in order.
pub(super) fn of(free: &FreeSpace, paths: &[Path], path: usize) -> Vec<Chore> {
    let points = &paths[path].line().0;
    let (along, mut chores) = (distances_along(points), Vec::new());
    for segment in paths[path].covering().iter().flat_map(|range| *range.start()..*range.end()) {
        let (from, step) = (points[segment], points[segment + 1] - points[segment]);
        let count = (step.norm() / (STEP * free.tool().pitch())).ceil();
        for piece in 0..count as u32 {
            let shares = [piece, piece + 1].map(|end| f64::from(end) / count);
            chores.push(Chore {
                path,
                index: chores.len(),
                along: shares
                    .map(|share| along[segment] * (1.0 - share) + along[segment + 1] * share),
                line: Line::new(from + step * shares[0], from + step * shares[1]),
            });
        }
    }
    chores
}

pub(super) fn trips(free: &FreeSpace, robot: &Member, chores: &[Chore]) -> Vec<Trip> {
    let ends: Vec<_> = chores.iter().flat_map(|chore| [chore.line.start, chore.line.end]).collect();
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
    let trip = |(index, &chore): (usize, &Chore)| Trip {
        chore,
        out: home[2 * index],
        back: home[2 * index + 1],
        onward: onward[2 * index + 1],
    };
    chores.iter().enumerate().map(trip).collect()
}
