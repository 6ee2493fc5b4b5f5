//! A [`proptest`](mod@proptest) strategy for finished paths. They shrink with their fleet.

use mcfs_field::Fleet;
use mcfs_refine::strategies::tours;
use proptest::prelude::*;

use crate::{Path, drive};

/// Fleets of up to `most` robots, each with its path: roughly shared, and not polished.
pub fn paths(most: usize) -> impl Strategy<Value = (Fleet, Vec<Path>)> {
    tours(most).prop_filter_map("the tours must be drivable", |(fleet, tours)| {
        drive(&fleet, &tours, None).ok().map(|paths| (fleet, paths))
    })
}
