//! [`proptest`](mod@proptest) strategies for forests and their tours. They shrink with their fleet.

use mcfs_cfs::{RandomSelector, Tour, stitch_fleet};
use mcfs_field::strategies::fleet;
use mcfs_field::{Fleet, GapFiller, Isolines, Layering};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::{Budget, LocalSearch, Solver};
use proptest::prelude::*;

use crate::{Forest, TreeCover};

/// Roughly shared forests of a [`fleet`] of up to `most` robots: filled or not, and augmented up
/// to level 4.
pub fn forest(most: usize) -> impl Strategy<Value = Forest> {
    let cases = (fleet(most), any::<bool>(), 1..=4_usize);
    cases.prop_filter_map("every robot must reach a track", |(fleet, filled, level)| {
        let mut isolines = Isolines::trace(fleet.free_space(), Layering::default());
        if filled {
            isolines = isolines.with_gaps_filled(&GapFiller::new(99.0).ok()?);
        }
        let isograph = Isograph::new(isolines).augmented(level);
        let problem = TreeCover::new(&isograph, &fleet).ok()?;
        let search = LocalSearch::default().with_effort(0.2);
        problem.forest(search.solve(problem.instance(), &Budget::default()).ok()?.cover()).ok()
    })
}

/// Fleets with one tour for each robot that has work. Together the tours pass each station once.
///
/// This is what loop exchange and driving take.
pub fn tours(most: usize) -> impl Strategy<Value = (Fleet, Vec<Option<Tour>>)> {
    (forest(most), any::<u64>()).prop_filter_map("the trees must stitch", |(forest, seed)| {
        let trees = forest.disjoint_trees().ok()?;
        let tours = stitch_fleet(forest.fleet(), &trees, &RandomSelector, seed).ok()?;
        Some((forest.fleet().clone(), tours))
    })
}
