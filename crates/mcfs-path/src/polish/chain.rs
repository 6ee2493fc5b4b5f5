//! A few consecutive corners of a path: what they cost, and what is driven along them.
//!
//! All lengths are in widths. A vehicle rounds each corner with an arc of its turning radius.

use arrayvec::ArrayVec;
use geo_types::{Coord, Line};
use mcfs_geometry::{Vector, Vector2DOps, rough_angle, turn};
use mcfs_steering::{GENTLE, fillet};

/// What a corner costs in any case, so that straight lines stay straight and missions short.
const CORNER_FEE: f64 = 0.03;
/// What it costs to turn round within [`REVERSAL_SPAN`], beyond the turning itself.
const REVERSAL_FEE: f64 = 1.5;
const REVERSAL_ANGLE: f64 = 147_f64.to_radians();
const REVERSAL_SPAN: f64 = 0.26;
/// What a length with the tool on costs, so that it is off where it does no good.
const TOOL_FEE: f64 = 0.04;
const SWITCH_FEE: f64 = 0.3;
/// Shorter segments have no dependable direction.
const MIN_LENGTH: f64 = 0.02;
/// The sharpest corner that a vehicle rounds in one arc.
pub(super) const MAX_FILLET: f64 = 120_f64.to_radians();
/// Arcs may overlap by this share of the radius, which is rounding.
pub(super) const ARC_OVERLAP: f64 = 1e-3;

pub(super) const MAX_CORNERS: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Corner {
    pub(super) at: Coord,
    /// Whether the tool is on from here to the next corner.
    pub(super) is_on: bool,
    /// Whether it must stay where it is, and as sharp as it is.
    pub(super) is_fixed: bool,
}

impl Corner {
    pub(super) fn moved_to(self, at: Coord) -> Self {
        Self { at, is_fixed: false, ..self }
    }
}

pub(super) type Chain = ArrayVec<Corner, MAX_CORNERS>;

/// How one robot drives.
#[derive(Debug, Clone, Copy)]
pub(super) struct Driver {
    pub(super) radius: f64,
    /// The length that a radian of turning is worth.
    pub(super) turn_charge: f64,
    /// How much its time counts beside that of the other robots.
    pub(super) weight: f64,
}

impl Driver {
    /// What driving `chain` costs, and whether it can be driven.
    pub(super) fn cost(self, chain: &[Corner]) -> (f64, bool) {
        let (mut lengths, mut turns) = ([0.0; MAX_CORNERS], [0.0; MAX_CORNERS]);
        let (mut time, mut fees, mut is_drivable) = (0.0, CORNER_FEE * chain.len() as f64, true);
        for (index, pair) in chain.windows(2).enumerate() {
            let step = pair[1].at - pair[0].at;
            lengths[index] = step.norm();
            time += lengths[index];
            fees += if pair[0].is_on { TOOL_FEE * lengths[index] } else { 0.0 };
            if index > 0 {
                turns[index] = rough_angle(pair[0].at - chain[index - 1].at, step);
                time += self.turn_charge * turns[index];
                fees += if pair[0].is_on == chain[index - 1].is_on { 0.0 } else { SWITCH_FEE };
            }
        }
        if self.radius > 0.0 {
            let mut before = 0.0;
            for index in 1..chain.len() {
                let reach =
                    chain.get(index - 1..=index + 1).map_or(0.0, |three| self.tangent(three));
                time -= 2.0 * reach - self.radius * turns[index];
                is_drivable &= before + reach <= lengths[index - 1] + ARC_OVERLAP * self.radius
                    && turns[index]
                        <= if chain[index].is_fixed { GENTLE - 0.002 } else { MAX_FILLET };
                before = reach;
            }
        } else {
            fees += REVERSAL_FEE * reversals(&lengths[..chain.len()], &turns[..chain.len()]);
        }
        (self.weight * time + fees, is_drivable)
    }

    /// How far the arc at the middle one of three corners reaches along both segments.
    pub(super) fn tangent(self, three: &[Corner]) -> f64 {
        let (arriving, leaving) =
            ((three[1].at - three[0].at).unit(), (three[2].at - three[1].at).unit());
        self.radius * arriving.wedge_product(leaving).abs()
            / (1.0 + arriving.dot_product(leaving)).max(1e-9)
    }

    /// Shows `visit` each segment that is driven along `chain`, and whether the tool is on.
    ///
    /// Arcs become polygons that turn by at most `step` at a vertex.
    pub(super) fn trace(self, chain: &[Corner], step: f64, mut visit: impl FnMut(Line, bool)) {
        let Some(first) = chain.first() else { return };
        let mut last = first.at;
        let mut go_to =
            |at: Coord, is_on: bool| visit(Line::new(std::mem::replace(&mut last, at), at), is_on);
        for (index, pair) in chain.windows(2).enumerate() {
            let (corner, heading) = (pair[1], pair[1].at - pair[0].at);
            let next = chain.get(index + 2).filter(|_| self.radius > 0.0 && !corner.is_fixed);
            // Most corners are gentle, which shows without the costly angle.
            let is_sharp = |leaving: &Coord| {
                heading.wedge_product(*leaving).abs() > GENTLE * heading.dot_product(*leaving)
            };
            let leaving = next.map(|next| next.at - corner.at).filter(is_sharp);
            let sweep = leaving.map_or(0.0, |leaving| turn(heading, leaving));
            if sweep.abs() <= step.max(GENTLE) {
                go_to(corner.at, pair[0].is_on);
                continue;
            }
            let mut is_on = pair[0].is_on;
            for at in fillet(corner.at, heading.unit(), sweep, self.radius, step) {
                go_to(at, is_on);
                is_on = pair[0].is_on && corner.is_on;
            }
        }
    }
}

fn reversals(lengths: &[f64], turns: &[f64]) -> f64 {
    let (mut count, mut first) = (0.0, 1);
    while first < turns.len() {
        let (mut last, mut span, mut angle) = (first, lengths[first], turns[first]);
        while span < REVERSAL_SPAN && last + 1 < turns.len() {
            last += 1;
            (span, angle) = (span + lengths[last], angle + turns[last]);
        }
        count += if angle > REVERSAL_ANGLE { 1.0 } else { 0.0 };
        first = if angle > REVERSAL_ANGLE { last + 1 } else { first + 1 };
    }
    count
}

/// Whether no segment between `corners` is too short to have a direction.
pub(super) fn is_spaced(corners: &[Corner]) -> bool {
    corners
        .windows(2)
        .all(|pair| (pair[1].at - pair[0].at).magnitude_squared() >= MIN_LENGTH * MIN_LENGTH)
}

/// Turns the order of `corners` round. The tool stays on along the same segments.
pub(super) fn reverse(corners: &mut [Corner]) {
    corners.reverse();
    for index in 1..corners.len() {
        corners[index - 1].is_on = corners[index].is_on;
    }
}
