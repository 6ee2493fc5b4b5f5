//! Making up the coverage that stitching and steering cost.

use mcfs_field::{FreeSpace, GapFiller, Workload};
use mcfs_refine::Driven;
use rayon::prelude::*;

use crate::Path;
use crate::trail::Leg;

/// Steering a detour opens small gaps of its own, so a vehicle's paths are filled this often.
const STEERED_ROUNDS: usize = 2;

/// Adds detours to `paths` until the stretches with the tool on meet the filler's coverage.
///
/// Stitches leave seams, and rounded corners leave gaps, that filling the isolines could not know of.
/// Each path gets the detours that suit its own turning radius.
pub fn fill_gaps(free: &FreeSpace, paths: &mut [Path], filler: &GapFiller) {
    let rounds = if paths.iter().any(|path| path.turn_radius() > 0.0) { STEERED_ROUNDS } else { 1 };
    for _ in (0..rounds).take_while(|&round| round == 0 || !free.check_in()) {
        let mut legs: Vec<_> = paths.iter().map(|path| path.legs(free)).collect();
        let robot = |(legs, path): (&Vec<Leg>, &Path)| {
            let tracks = legs.iter().filter(|leg| leg.0.covers()).map(|leg| leg.1.clone());
            (Workload::new(path.turn_radius(), path.speed(), path.time()), tracks.collect())
        };
        let mut robots: Vec<_> = legs.iter().zip(&*paths).map(robot).collect();
        filler.fill_each(free, &mut robots);
        let mut is_changed = vec![false; paths.len()];
        for ((legs, (_, tracks)), is_changed) in legs.iter_mut().zip(robots).zip(&mut is_changed) {
            for (leg, track) in legs.iter_mut().filter(|leg| leg.0.covers()).zip(tracks) {
                *is_changed |= leg.1 != track;
                leg.1 = track;
            }
        }
        if !is_changed.contains(&true) {
            break;
        }
        // A path stays as it is if rerouting is unsafe, or if steering now gives up a dead end.
        paths.par_iter_mut().zip(legs).zip(is_changed).for_each(|((path, legs), is_changed)| {
            if is_changed
                && let Ok(filled) = path.rerouted(free, &legs)
                && filled.worked_length() > 0.9 * path.worked_length()
            {
                *path = filled;
            }
        });
    }
}
