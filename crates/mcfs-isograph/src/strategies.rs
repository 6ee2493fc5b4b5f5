//! [`proptest`](mod@proptest) strategies for isographs. They shrink with their ground.

use mcfs_field::strategies::free_space;
use mcfs_field::{GapFiller, Isolines, Layering};
use proptest::prelude::*;

use crate::Isograph;

/// Isographs of random ground: in either layering, filled or not, augmented up to level 4.
pub fn isograph() -> impl Strategy<Value = Isograph> {
    let layering = prop_oneof![Just(Layering::HalfWidth), Just(Layering::WholeWidth)];
    (free_space(), layering, any::<bool>(), 1..=4_usize).prop_map(
        |(free, layering, filled, level)| {
            let isolines = Isolines::trace(&free, layering);
            let isolines = match GapFiller::new(99.0) {
                Ok(filler) if filled => isolines.with_gaps_filled(&filler),
                _ => isolines,
            };
            Isograph::new(isolines).augmented(level)
        },
    )
}
