//! A [`proptest`](mod@proptest) strategy for this stage. It shrinks with its fleet.

use mcfs_field::{Fleet, Isolines, Tracer};
use mcfs_ground::strategies::fleet;
use proptest::prelude::*;

/// Fleets of up to `most` robots, with the smooth tracks of their ground.
pub fn tracks(most: usize) -> impl Strategy<Value = (Fleet, Isolines)> {
    fleet(most).prop_map(|fleet| {
        let tracks = Tracer::default().smooth().trace(&fleet);
        (fleet, tracks)
    })
}
