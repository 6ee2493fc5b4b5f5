//! What polished paths must still cover.

use std::cell::OnceCell;

use geo_types::{Coord, LineString};
use mcfs_field::{FreeSpace, Gaps, Patch, Tool, Violation};

use crate::Path;

/// Ground further than this many pitches from every track is a pocket.
const POCKET_DEPTH: f64 = 1.25;

/// Pockets that were there already may grow by this factor, and by a pitch squared at most.
const POCKET_GROWTH: f64 = 4.0;

/// The ground that stays uncovered beside some stretches with the tool on.
pub(super) struct Measurement {
    worked: Vec<LineString>,
    gaps: Gaps,
    pub(super) area: f64,
}

/// The least coverage, and no new pocket, unless the given paths were worse.
pub(super) struct CoverageConstraint<'a> {
    free: &'a FreeSpace,
    pub(super) percent: f64,
    pub(super) is_above_target: bool,
    /// The area that this lets stay uncovered, unless the given paths left more.
    pub(super) allowance: f64,
    given: &'a [Path],
    /// The area that those leave, and that of its pockets. Mostly it need not be known.
    left_before: OnceCell<[f64; 2]>,
}

impl<'a> CoverageConstraint<'a> {
    /// The `target` percentage, or up to the `kept` one as far as the `given` paths cover that.
    pub(super) fn new(free: &'a FreeSpace, target: f64, kept: f64, given: &'a [Path]) -> Self {
        let mut constraint = Self {
            free,
            percent: target,
            is_above_target: false,
            allowance: 0.0,
            given,
            left_before: OnceCell::new(),
        };
        if kept > target {
            let left =
                constraint.measure(worked(given)).area / free.allowance(0.0).max(f64::MIN_POSITIVE);
            constraint.percent = (100.0 * (1.0 - left)).clamp(target, kept);
        }
        Self {
            allowance: free.allowance(constraint.percent),
            is_above_target: constraint.percent > target,
            ..constraint
        }
    }

    pub(super) fn measure(&self, worked: Vec<LineString>) -> Measurement {
        let gaps = Gaps::to_cover(self.free, &worked, 0);
        Measurement { area: gaps.area(), worked, gaps }
    }

    pub(super) fn check(&self, left: &Measurement) -> Result<(), Violation> {
        let before = || {
            self.left_before.get_or_init(|| {
                let left = self.measure(worked(self.given));
                [left.area, area(&self.pockets(&left))]
            })
        };
        let largest =
            |patches: &[Patch]| patches.first().map_or(Coord::zero(), |patch| patch.centre);
        let pockets = self.pockets(left);
        if left.area > self.allowance && left.area > before()[0] {
            Err(Violation::new(
                "too much ground is left uncovered",
                largest(&left.gaps.patches(0.0)),
            ))
        } else if !pockets.is_empty()
            && area(&pockets)
                > (POCKET_GROWTH * before()[1]).min(before()[1] + self.free.tool().pitch().powi(2))
        {
            Err(Violation::new("a pocket is left out", largest(&pockets)))
        } else {
            Ok(())
        }
    }

    fn pockets(&self, left: &Measurement) -> Vec<Patch> {
        let tool = self.free.tool();
        let segments: Vec<_> = left.worked.iter().flat_map(LineString::lines).collect();
        let wide = Tool::new(2.0 * POCKET_DEPTH * tool.pitch()).unwrap_or(tool);
        left.gaps.without(&segments, wide).patches(0.0)
    }
}

fn area(patches: &[Patch]) -> f64 {
    patches.iter().map(|patch| patch.area).sum()
}

pub(super) fn worked(paths: &[Path]) -> Vec<LineString> {
    paths.iter().flat_map(Path::covering_lines).collect()
}
