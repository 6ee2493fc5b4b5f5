//! Algorithm 1: the unified version of CFS.

use mcfs_field::{Isolines, Station};
use mcfs_isograph::{Stitch, StitchingTuple};
use rustc_hash::FxHashMap;

use crate::{Candidate, Choice, Error, IsoTree, Isovertex, Selector, Tour};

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
    let mut random = fastrand::Rng::with_seed(seed);
    let mut made = Made::with_seams(tree);
    for &(parent, child) in tree.edges() {
        let (parent, child) = (&tree.vertices()[parent], &tree.vertices()[child]);
        let tuples = parent.tuples_with(child);
        let candidates: Vec<_> =
            tuples.into_iter().filter_map(|tuple| made.candidate(tuple, parent)).collect();
        let stitch = if candidates.is_empty() {
            Stitch::Bridge(parent.bridge_to(child).ok_or_else(|| no_way(parent, child))?)
        } else {
            let choice = Choice {
                candidates: &candidates,
                stitches: &made.stitches,
                random: random.u64(..),
            };
            Stitch::Tuple(candidates[selector.select(&choice) % candidates.len()].tuple)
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

/// The stitches made so far.
struct Made<'a> {
    isolines: &'a Isolines,
    stitches: Vec<Stitch>,
    /// For each cut segment, the one cut with it. The keys are the paper's used set.
    partners: FxHashMap<Station, Station>,
}

impl<'a> Made<'a> {
    fn with_seams(tree: &'a IsoTree) -> Self {
        let mut made = Self {
            isolines: tree.isograph().isolines(),
            stitches: Vec::new(),
            partners: FxHashMap::default(),
        };
        for seam in tree.vertices().iter().flat_map(Isovertex::seams) {
            // A seam between two vertices of this tree is listed by both.
            if !made.stitches.contains(seam) {
                made.add(seam.clone());
            }
        }
        made
    }

    fn add(&mut self, stitch: Stitch) {
        let [one, other] = stitch.ends();
        if stitch.cuts_segments() {
            self.partners.extend([(one, other), (other, one)]);
        }
        self.stitches.push(stitch);
    }

    /// `None` if one of its segments is used.
    fn candidate(&self, tuple: StitchingTuple, parent: &Isovertex) -> Option<Candidate<'a>> {
        let cuts = tuple.cuts();
        if cuts.iter().any(|cut| self.partners.contains_key(cut)) {
            return None;
        }
        let [parent_cut, child_cut] =
            if parent.drives(cuts[0]) { cuts } else { [cuts[1], cuts[0]] };
        let [one, other] = tuple.rungs(self.isolines)?;
        Some(Candidate {
            tuple,
            parent_cut,
            parent: &self.isolines.as_slice()[parent_cut.isoline()],
            child: &self.isolines.as_slice()[child_cut.isoline()],
            position: (one.start + one.end + other.start + other.end) / 4.0,
            added_turning: tuple
                .added_turning(self.isolines, |cut| *self.partners.get(&cut).unwrap_or(&cut))?,
        })
    }
}
