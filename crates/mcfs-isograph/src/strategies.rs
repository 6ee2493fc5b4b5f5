//! [`proptest`](mod@proptest) strategies for isographs. They shrink with their ground.

use mcfs_field::strategies::isolines;
use proptest::prelude::*;

use crate::Isograph;

/// Isographs of random [`isolines`], augmented up to level 4.
pub fn isograph() -> impl Strategy<Value = Isograph> {
    (isolines(), 1..=4_usize).prop_map(|(isolines, level)| Isograph::new(isolines).augmented(level))
}
