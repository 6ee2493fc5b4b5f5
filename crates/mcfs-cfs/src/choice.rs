use geo_types::Coord;
use mcfs_field::{Isoline, Isolines, Member, Station};
use mcfs_isograph::{Stitch, StitchingTuple};

use crate::IsoTree;

/// One place at which a stitch could be made. It is safe, and its segments are not cut yet.
#[derive(Debug, Clone, Copy)]
pub struct Candidate<'a> {
    pub(crate) tuple: StitchingTuple,
    pub(crate) parent_cut: Station,
    pub(crate) child_cut: Station,
    pub(crate) parent: &'a Isoline,
    pub(crate) child: &'a Isoline,
    pub(crate) position: Coord,
    pub(crate) added_turning: f64,
}

impl<'a> Candidate<'a> {
    /// The stitching tuple.
    pub fn tuple(&self) -> StitchingTuple {
        self.tuple
    }

    /// The isoline that is already part of the tour.
    pub fn parent(&self) -> &'a Isoline {
        self.parent
    }

    /// The isoline that the stitch would add.
    pub fn child(&self) -> &'a Isoline {
        self.child
    }

    /// The station of the parent at which the cut segment begins.
    pub fn parent_cut(&self) -> Station {
        self.parent_cut
    }

    /// The station of the child at which the cut segment begins.
    pub fn child_cut(&self) -> Station {
        self.child_cut
    }

    /// The middle of the stitch.
    pub fn position(&self) -> Coord {
        self.position
    }

    /// How much more the tour would turn, in radians, given the stitches made so far (Eq. 3).
    pub fn added_turning(&self) -> f64 {
        self.added_turning
    }
}

/// What a [`Selector`](crate::Selector) sees when two isolines are to be joined.
#[derive(Debug, Clone, Copy)]
pub struct Choice<'a> {
    pub(crate) candidates: &'a [Candidate<'a>],
    pub(crate) stitches: &'a [Stitch],
    pub(crate) random: u64,
    pub(crate) tree: &'a IsoTree,
    pub(crate) robot: Option<(usize, &'a Member)>,
}

impl<'a> Choice<'a> {
    /// The candidates. There is at least one.
    pub fn candidates(&self) -> &'a [Candidate<'a>] {
        self.candidates
    }

    /// The stitches of this tour so far, oldest first.
    pub fn stitches(&self) -> &'a [Stitch] {
        self.stitches
    }

    /// The isolines, on which every [`Station`] has its [position](Isolines::position).
    pub fn isolines(&self) -> &'a Isolines {
        self.tree.isograph().isolines()
    }

    /// The tree that is being stitched.
    pub fn tree(&self) -> &'a IsoTree {
        self.tree
    }

    /// The station at which the tour starts and ends.
    pub fn entry(&self) -> Station {
        self.tree.entry()
    }

    /// Whose tour it is, counted from 0. `None` for a tree that is [stitched](crate::stitch) alone.
    pub fn robot(&self) -> Option<usize> {
        self.robot.map(|(index, _)| index)
    }

    /// That robot's start, speed and turning radius.
    pub fn member(&self) -> Option<&'a Member> {
        self.robot.map(|(_, member)| member)
    }

    /// A random number that follows from the seed, so that plans can be repeated.
    pub fn random(&self) -> u64 {
        self.random
    }

    /// The index of the first candidate with the least `cost`. NaN counts as the most.
    pub fn cheapest(&self, mut cost: impl FnMut(&Candidate<'a>) -> f64) -> usize {
        let costs =
            self.candidates.iter().map(|candidate| f64::INFINITY.min(cost(candidate))).enumerate();
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }
}
