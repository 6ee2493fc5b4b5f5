//! [`proptest`](mod@proptest) strategies for tracks. They shrink with their ground.

pub use mcfs_ground::strategies::{fleet, free_space, seeded, workspace};
use proptest::prelude::*;

use crate::{GapFiller, Isolines, Layering};

/// Isolines of a [`free_space`]: in either layering, with their gaps filled or not.
pub fn isolines() -> impl Strategy<Value = Isolines> {
    let layering = prop_oneof![Just(Layering::HalfWidth), Just(Layering::WholeWidth)];
    (free_space(), layering, any::<bool>()).prop_map(|(free, layering, filled)| {
        let isolines = Isolines::trace(&free, layering);
        match GapFiller::new(99.0) {
            Ok(filler) if filled => isolines.with_gaps_filled(&filler),
            _ => isolines,
        }
    })
}
