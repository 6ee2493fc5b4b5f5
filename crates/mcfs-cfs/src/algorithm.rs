//! Algorithm 1: the unified version of CFS.

use mcfs_control::Control;
use mcfs_field::{Fleet, MAX_ROBOTS, Member};
use mcfs_ground::__private::default_control;
use mcfs_isograph::Stitch;
use rayon::prelude::*;

use crate::made::Made;
use crate::{Choice, Error, IsoTree, Isovertex, Selector, Tour};

/// Stitches the isovertices of `tree` into one tour, where `selector` says.
///
/// Two vertices that have no unused stitching tuple left are joined by a bridge. The time is
/// linear in the number of tuples on the tree's edges.
///
/// # Errors
/// If an edge joins isolines with no way between them, or vertices overlap.
pub fn stitch(
    tree: &IsoTree,
    selector: &(impl Selector + ?Sized),
    seed: u64,
) -> Result<Tour, Error> {
    stitch_for(
        None,
        tree,
        selector,
        seed,
        &default_control(tree.isograph().isolines().free_space()),
    )
}

/// Stitches each robot's tree, in parallel. A robot without a tree gets no tour.
///
/// # Errors
/// As [`stitch`], for the first robot that fails.
pub fn stitch_fleet(
    fleet: &Fleet,
    trees: &[Option<IsoTree>],
    selector: &(impl Selector + ?Sized),
    seed: u64,
) -> Result<Vec<Option<Tour>>, Error> {
    stitch_fleet_with(fleet, trees, selector, seed, &default_control(fleet.free_space()))
}

/// As [`stitch_fleet`], under `control`.
///
/// # Errors
/// As [`stitch_fleet`], or if it is cancelled.
pub fn stitch_fleet_with(
    fleet: &Fleet,
    trees: &[Option<IsoTree>],
    selector: &(impl Selector + ?Sized),
    seed: u64,
    control: &Control,
) -> Result<Vec<Option<Tour>>, Error> {
    let tour = |(index, tree): (usize, &Option<IsoTree>)| {
        let robot = fleet.members().get(index).map(|member| (member.index(), member));
        let seed = seed.wrapping_mul(MAX_ROBOTS as u64).wrapping_add(index as u64);
        tree.as_ref().map(|tree| stitch_for(robot, tree, selector, seed, control)).transpose()
    };
    trees.par_iter().enumerate().map(tour).collect::<Vec<_>>().into_iter().collect()
}

fn stitch_for(
    robot: Option<(usize, &Member)>,
    tree: &IsoTree,
    selector: &(impl Selector + ?Sized),
    seed: u64,
    control: &Control,
) -> Result<Tour, Error> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut made = Made::with_seams(tree);
    for &(parent, child) in tree.edges() {
        control.check()?;
        let (parent, child) = (&tree.vertices()[parent], &tree.vertices()[child]);
        let candidates = &made.candidates(parent, child);
        let stitch = if candidates.is_empty() {
            Stitch::Bridge(parent.bridge_to(child).ok_or_else(|| no_way(parent, child))?)
        } else {
            let (stitches, random) = (&made.stitches, random.u64(..));
            let index = selector.select(&Choice { candidates, stitches, random, tree, robot });
            Stitch::Tuple(candidates[index % candidates.len()].tuple)
        };
        made.add(stitch);
    }
    let tour = Tour::new(tree.isograph(), tree.entry(), &made.stitches)?;
    if tour.stitches().len() == made.stitches.len() { Ok(tour) } else { Err(Error::NotATree) }
}

fn no_way(parent: &Isovertex, child: &Isovertex) -> Error {
    let [from, to] = [parent, child].map(|vertex| vertex.isolines().next().unwrap_or(0));
    Error::NoWay { from, to }
}
