//! Letting one of two robots that are in each other's way step aside.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::Coord;
use mcfs_geometry::{Vector, distance, distance_to_segment};
use mcfs_ground::FreeSpace;
use mcfs_path::Path;
use ordered_float::OrderedFloat;

use super::reservations::Stuck;
use crate::check_ranges;

/// Of this many places, the best is taken.
const CANDIDATES: usize = 16;

/// `paths`, with a step aside near where a robot is `stuck` or at one of the two robots' docks.
pub(super) fn step(
    free: &FreeSpace,
    paths: &[Path],
    stuck: Stuck,
    reach: f64,
    random: &mut Rng,
) -> Option<Vec<Path>> {
    let side = random.usize(..2);
    let (mover, other) = (&paths[stuck.robots[side]], &paths[stuck.robots[1 - side]]);
    let last = mover.line().0.len() - 2;
    let (segment, share) = match (random.u8(..4), stuck.places[side]) {
        (0, _) => (0, 0.0),
        (1, _) => (last, 1.0),
        (_, (segment, _)) if segment > last => (last, 1.0),
        (_, place) => place,
    };
    let line = mover.line().lines().nth(segment)?;
    let fork = line.start + line.delta() * share;
    let furthest = (other.length() / reach).max(2.0).powf(random.f64()).max(2.0);
    let candidate = |_| {
        let away = Coord { x: reach * furthest.powf(random.f64()), y: 0.0 };
        free.nearest(fork + away.rotated(TAU * random.f64()) * 1.2)
    };
    // The less often the other robot passes a refuge, the easier it is to be there at the right time.
    let cost = |&refuge: &Coord| {
        let passes = other.line().lines().filter(|&line| distance_to_segment(line, refuge) < reach);
        (passes.count(), OrderedFloat(distance(fork, refuge)))
    };
    let refuges =
        (0..CANDIDATES).map(candidate).filter(|&refuge| distance(fork, refuge) > reach / 2.0);
    let refuge =
        refuges.filter(|&refuge| free.part_at(refuge) == free.part_at(fork)).min_by_key(cost)?;

    let mut paths = paths.to_vec();
    paths[stuck.robots[side]] = mover.with_spur(free, (segment, share), refuge).ok()?;
    check_ranges(&paths).is_ok().then_some(paths)
}
