use mcfs_field::{Isolines, Station};
use mcfs_isograph::{Stitch, StitchingTuple};
use rustc_hash::FxHashMap;

use crate::{Candidate, IsoTree, Isovertex, Seam};

/// The stitches made so far.
pub(crate) struct Made<'a> {
    isolines: &'a Isolines,
    pub(crate) stitches: Vec<Stitch>,
    /// For each cut segment, the one cut with it. The keys are the paper's used set.
    partners: FxHashMap<Station, Station>,
}

impl<'a> Made<'a> {
    pub(crate) fn with_seams(tree: &'a IsoTree) -> Self {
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

    pub(crate) fn add(&mut self, stitch: Stitch) {
        let [one, other] = stitch.ends();
        if stitch.cuts_segments() {
            self.partners.extend([(one, other), (other, one)]);
        }
        self.stitches.push(stitch);
    }

    /// The unused tuples between two vertices.
    pub(crate) fn candidates(&self, parent: &Isovertex, child: &Isovertex) -> Vec<Candidate<'a>> {
        let tuples = parent.tuples_with(child).into_iter();
        tuples.filter_map(|tuple| self.candidate(tuple, parent)).collect()
    }

    /// `None` if one of its segments is used.
    fn candidate(&self, tuple: StitchingTuple, parent: &Isovertex) -> Option<Candidate<'a>> {
        let cuts = tuple.cuts();
        if cuts.iter().any(|cut| self.partners.contains_key(cut)) {
            return None;
        }
        let [parent_cut, child_cut] =
            if parent.drives(cuts[0]) { cuts } else { [cuts[1], cuts[0]] };
        Some(Candidate {
            tuple,
            parent_cut,
            child_cut,
            parent: &self.isolines.as_slice()[parent_cut.isoline()],
            child: &self.isolines.as_slice()[child_cut.isoline()],
            position: Seam::new(tuple.rungs(self.isolines)?).position(),
            added_turning: tuple
                .added_turning(self.isolines, |cut| *self.partners.get(&cut).unwrap_or(&cut))?,
        })
    }
}
