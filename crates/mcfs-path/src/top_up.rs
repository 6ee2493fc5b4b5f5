//! Making up the coverage that stitching and steering cost.

use mcfs_field::{FreeSpace, GapFiller};
use mcfs_refine::Driven;
use rayon::prelude::*;

use crate::Path;

/// Steering a detour opens small gaps of its own, so a vehicle's paths are filled this often.
const STEERED_ROUNDS: usize = 3;

/// Adds detours to `paths` until the stretches with the tool on meet the filler's coverage.
///
/// Stitches leave seams, and rounded corners leave gaps, that filling the isolines could not know of.
/// Each path gets the detours that suit its own turning radius.
pub fn fill_gaps(free: &FreeSpace, paths: &mut [Path], filler: &GapFiller) {
    let rounds = if paths.iter().any(|path| path.turn_radius() > 0.0) { STEERED_ROUNDS } else { 1 };
    for _ in 0..rounds {
        let mut legs: Vec<_> = paths.iter().map(|path| path.legs(free)).collect();
        let covering = legs.iter_mut().zip(&*paths).flat_map(|(legs, path)| {
            let covering = legs.iter_mut().filter(|(purpose, _)| purpose.covers());
            covering.map(|(_, line)| (line, path.turn_radius()))
        });
        let (slots, radii): (Vec<_>, Vec<_>) = covering.unzip();
        let mut lines: Vec<_> = slots.iter().map(|line| (*line).clone()).collect();
        filler.fill_each(free, &mut lines, &radii);
        if slots.iter().zip(&lines).all(|(slot, line)| *slot == line) {
            break;
        }
        slots.into_iter().zip(lines).for_each(|(slot, line)| *slot = line);
        // A path stays as it is if rerouting is unsafe, or if steering now gives up a dead end.
        paths.par_iter_mut().zip(legs).for_each(|(path, legs)| {
            if let Ok(filled) = path.rerouted(free, &legs)
                && filled.worked_length() > 0.9 * path.worked_length()
            {
                *path = filled;
            }
        });
    }
}
