//! A loop on which a vehicle leaves its path and joins it again.

use geo_types::Coord;
use mcfs_field::FreeSpace;
use mcfs_geometry::{SortByNumber, Vector, Vector2DOps};
use mcfs_steering::{Pose, Turn, is_turn_clear};

/// The vertices of the shortest forward loop from `fork` through `refuge` and back to that very pose,
/// if one keeps the clearance. The last is the fork's.
pub(crate) fn spur(free: &FreeSpace, fork: Pose, refuge: Coord, radius: f64) -> Option<Vec<Coord>> {
    let shortest = |from: Pose, to: Pose| {
        let mut turns = Vec::new();
        Turn::for_each(from, to, radius, |turn| turns.push(turn));
        turns.sort_by_number(Turn::length);
        turns.into_iter().find(|turn| is_turn_clear(free, turn, from.at, to.at))
    };
    let across = (refuge - fork.at).unit().left();
    let loops = [across, -across, -fork.heading].into_iter().filter_map(|heading| {
        let apex = Pose { at: refuge, heading };
        Some((shortest(fork, apex)?, shortest(apex, fork)?))
    });
    let (out, back) = loops
        .min_by(|a, b| (a.0.length() + a.1.length()).total_cmp(&(b.0.length() + b.1.length())))?;
    Some(out.corners().chain([refuge]).chain(back.corners()).chain([fork.at]).collect())
}
