//! [`proptest`](mod@proptest) strategies for this stage. They shrink with their fleet.

use mcfs_ground::{Fleet, Member};
use mcfs_path::Path;
use mcfs_path::strategies::paths;
use proptest::prelude::*;

/// Fleets with their [`paths`], and a separation of half a width to three widths.
pub fn traffic(most: usize) -> impl Strategy<Value = (Fleet, Vec<Path>, f64)> {
    (paths(most), 0.5..3.0).prop_map(|((fleet, paths), widths)| {
        let separation = widths * fleet.free_space().tool().width();
        (fleet, paths, separation)
    })
}

/// Fleets with ranges of 40 to 200 widths and some with recharges, with [`paths`] that ignore those.
pub fn ranged(most: usize) -> impl Strategy<Value = (Fleet, Vec<Path>)> {
    let batteries =
        prop::collection::vec((40.0..200.0, prop_oneof![Just(0.0), 0.0..50.0]), most.max(1));
    (paths(most), batteries).prop_filter_map(
        "the robots must be usable",
        |((fleet, paths), batteries)| {
            let width = fleet.free_space().tool().width();
            let robot = |(member, (range, recharge)): (&Member, (f64, f64))| {
                member.robot().clone().with_range(range * width).with_recharge(recharge * width)
            };
            let robots = fleet.members().iter().zip(batteries).map(robot);
            Some((Fleet::new(fleet.free_space(), robots).ok()?, paths))
        },
    )
}
