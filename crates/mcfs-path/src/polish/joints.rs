//! The places where two stretches of path lie side by side, and could be cut and joined crosswise.

use geo_types::{Coord, Line};
use mcfs_field::FreeSpace;
use mcfs_geometry::{PointGrid, Vector, distance, rough_angle};
use rayon::prelude::*;

use super::chain::Corner;
use super::draft::Draft;

/// Cuts further apart than this many widths are not joined.
const REACH: f64 = 1.7;
/// What the ground that a joint uncovers costs, in widths.
const SEAM_CHARGE: f64 = 0.5;
/// With more cuts than this, joints are looked for at only some of them.
const MAX_SOURCES: usize = 60_000;

/// A stretch of about one width that can be taken out of a path.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cut {
    pub(super) robot: usize,
    /// The corners before it, and those up to its end.
    pub(super) corners: [usize; 2],
    pub(super) ends: [Coord; 2],
    /// The headings into it and out of it.
    headings: [Coord; 2],
    /// The length and the turning of the path up to its two ends.
    pub(super) driven: [Driven; 2],
}

/// A length, and an amount of turning.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Driven {
    pub(super) length: f64,
    pub(super) turning: f64,
}

impl std::ops::Add for Driven {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { length: self.length + other.length, turning: self.turning + other.turning }
    }
}

impl std::ops::Sub for Driven {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { length: self.length - other.length, turning: self.turning - other.turning }
    }
}

impl Driven {
    pub(super) fn charged(self, turn_charge: f64) -> f64 {
        self.length + turn_charge * self.turning
    }
}

/// Two cuts, and two rungs between their ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Joint {
    /// In order: by robot, and along its path.
    pub(super) cuts: [usize; 2],
    /// Whether it joins beginning to beginning, so that one side must be driven backward.
    pub(super) is_reversing: bool,
    /// The rung from the beginning of the first cut, and the one to its end.
    pub(super) rungs: [Driven; 2],
    /// What it adds to the length and the turning, with a charge for its seam.
    pub(super) cost: f64,
}

impl Joint {
    pub(super) fn lines(&self, cuts: &[Cut]) -> [Line; 2] {
        let [one, other] = self.cuts.map(|cut| cuts[cut].ends);
        let far = usize::from(!self.is_reversing);
        [Line::new(one[0], other[far]), Line::new(other[1 - far], one[1])]
    }
}

/// The cuts of one robot's path, in order. Short segments are cut whole, so that a joint can undo
/// a turn, and long ones in pieces.
pub(super) fn cuts(robot: usize, draft: &Draft, width: f64) -> Vec<Cut> {
    let (corners, mut cuts) = (&draft.corners[..], Vec::new());
    let heading = |index: usize| {
        corners.get(index..index + 2).map_or(Coord::zero(), |pair| pair[1].at - pair[0].at)
    };
    let mut driven = vec![Driven::default()];
    for index in 1..corners.len() {
        let turning = rough_angle(heading(index - 1), heading(index));
        driven.push(driven[index - 1] + Driven { length: heading(index - 1).norm(), turning });
    }
    let before_turn =
        |index: usize| Driven { turning: driven[index.saturating_sub(1)].turning, ..driven[index] };
    for (index, pair) in corners
        .windows(2)
        .enumerate()
        .filter(|(_, pair)| !pair.iter().any(|corner: &Corner| corner.is_fixed))
    {
        let (step, arriving) = (heading(index), heading(index.saturating_sub(1)));
        let pieces = (step.norm() / width).round().max(1.0) as usize;
        for piece in 0..pieces {
            let (is_first, is_last) = (piece == 0, piece + 1 == pieces);
            let shares = [piece, piece + 1].map(|end| end as f64 / pieces as f64);
            let inside = shares
                .map(|share| driven[index] + Driven { length: share * step.norm(), turning: 0.0 });
            cuts.push(Cut {
                robot,
                corners: [index + usize::from(!is_first), index + 1 + usize::from(is_last)],
                ends: [
                    pair[0].at + step * shares[0],
                    if is_last { pair[1].at } else { pair[0].at + step * shares[1] },
                ],
                headings: [
                    if is_first { arriving } else { step },
                    if is_last { heading(index + 1) } else { step },
                ],
                driven: [
                    if is_first { before_turn(index) } else { inside[0] },
                    if is_last { driven[index + 1] } else { inside[1] },
                ],
            });
        }
    }
    cuts
}

/// The joints between `cuts`, safe or not.
pub(super) fn joints(free: &FreeSpace, cuts: &[Cut], drafts: &[Draft]) -> Vec<Joint> {
    let width = free.tool().pitch();
    let middles: Vec<_> =
        cuts.iter().map(|cut| (cut.ends[0] + cut.ends[1]) / 2.0).zip(0..).collect();
    let grid = PointGrid::new(&middles, REACH * width);
    let stride = cuts.len().div_ceil(MAX_SOURCES).max(1);
    let joints_at = |&(middle, one): &(Coord, usize)| {
        if one % 1024 == 0 {
            free.check_in();
        }
        let turn_charge = drafts[cuts[one].robot].driver.turn_charge * width;
        let mut found: Vec<Joint> = Vec::new();
        grid.for_each_near(middle, |_, other, _| {
            if other > one
                && (cuts[other].robot != cuts[one].robot
                    || cuts[other].driven[0].length > cuts[one].driven[1].length + width)
            {
                found.extend([false, true].into_iter().filter_map(|is_reversing| {
                    joint(cuts, [one, other], is_reversing, turn_charge, width)
                }));
            }
        });
        // Of the cuts that follow each other on a neighbouring track, the best will do.
        let key = |joint: &Joint| (joint.is_reversing, joint.cuts[1]);
        found.sort_unstable_by_key(key);
        let tracks =
            found.chunk_by(|a, b| a.is_reversing == b.is_reversing && b.cuts[1] <= a.cuts[1] + 1);
        let best = tracks
            .filter_map(|track| track.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).copied());
        best.collect::<Vec<_>>()
    };
    middles.par_iter().step_by(stride).flat_map_iter(joints_at).collect()
}

fn joint(
    cuts: &[Cut],
    pair: [usize; 2],
    is_reversing: bool,
    turn_charge: f64,
    width: f64,
) -> Option<Joint> {
    let [one, other] = pair.map(|cut| &cuts[cut]);
    let rung = |arriving: Coord, from: Coord, to: Coord, leaving: Coord| {
        let turning = rough_angle(arriving, to - from) + rough_angle(to - from, leaving);
        Some(Driven { length: distance(from, to), turning })
            .filter(|rung| rung.length > 0.05 * width)
    };
    let (far, sign) = if is_reversing { (0, -1.0) } else { (1, 1.0) };
    let rungs = [
        rung(one.headings[0], one.ends[0], other.ends[far], other.headings[far] * sign)?,
        rung(other.headings[1 - far] * sign, other.ends[1 - far], one.ends[1], one.headings[1])?,
    ];
    let added =
        rungs[0] + rungs[1] - (one.driven[1] - one.driven[0]) - (other.driven[1] - other.driven[0]);
    Some(Joint {
        cuts: pair,
        is_reversing,
        rungs,
        cost: added.charged(turn_charge) + SEAM_CHARGE * width,
    })
}
