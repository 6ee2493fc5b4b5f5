//! [`proptest`](mod@proptest) strategies for trees, tours and choices. They shrink with their
//! ground, and toward the first station and the first edge.

use mcfs_field::strategies::fleet;
use mcfs_field::{Isolines, Layering};
use mcfs_isograph::Isograph;
use mcfs_isograph::strategies::isograph;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{IsoTree, Question, RandomSelector, Tour, stitch};

/// Spanning trees of a random [`isograph`], entered at any station.
pub fn iso_tree() -> impl Strategy<Value = IsoTree> {
    (isograph(), any::<Index>()).prop_filter_map("a station is needed", |(isograph, entry)| {
        let stations: Vec<_> = isograph.isolines().stations().collect();
        IsoTree::spanning(&isograph, stations.get(entry.index(stations.len().max(1)))?.0).ok()
    })
}

/// Tours of an [`iso_tree`], stitched at random.
pub fn tour() -> impl Strategy<Value = Tour> {
    (iso_tree(), any::<u64>()).prop_filter_map("the tree must stitch", |(tree, seed)| {
        stitch(&tree, &RandomSelector, seed).ok()
    })
}

/// Choices for a selector, from any point in stitching the tour of one robot of a [`fleet`].
pub fn question() -> impl Strategy<Value = Question> {
    let places = (any::<Index>(), any::<Index>(), any::<u64>());
    (fleet(3), places).prop_filter_map("a candidate is needed", |(fleet, (robot, edge, seed))| {
        let index = robot.index(fleet.members().len());
        let robot = &fleet.members()[index];
        let isograph = Isograph::new(Isolines::trace(fleet.free_space(), Layering::default()));
        let tree = IsoTree::spanning(&isograph, isograph.nearest_station(robot.exit())?).ok()?;
        let edge = edge.index(tree.edges().len().max(1));
        Some(Question::new(tree, edge, seed)?.for_robot(index, robot))
    })
}
