//! Which stitches are offered as switches, and what each is charged.

use std::f64::consts::{PI, TAU};

use mcfs_cfs::__private::SeamPricing;
use mcfs_field::{Fleet, Isolines};
use mcfs_isograph::{ConnectionKind, Isograph, Stitch, StitchingTuple};
use ordered_float::OrderedFloat;
use rayon::prelude::*;

/// A move takes time in proportion to the switches of two robots, so larger problems use a sample.
const SWITCHES_PER_ROBOT: usize = 600;
/// The sample is thinned, down to one switch an edge, to keep the distances to all ports this few.
const MAX_TRANSIT_ENTRIES: usize = 30_000_000;
/// The share of a switch's turning that is charged, as polish will round some of it off.
const TURNING_KEPT: f64 = 0.8;
/// What a switch costs in any case, in pitches, for the ground that its seam leaves uncovered.
const SEAM_CHARGE: f64 = 0.5;
/// About how much longer, in turning radii, a switch's two U-turns get when tracks are too close.
const WIDE_TURN_CHARGE: f64 = 8.0;

/// All bridges, and evenly spread tuples: of each few in a row, the cheapest that is not vetoed.
pub(super) fn sample(isograph: &Isograph, fleet: &Fleet, cost: &SwitchCost<'_>) -> Vec<Stitch> {
    let isolines = isograph.isolines();
    let connections = || {
        isograph
            .graph()
            .edge_weights()
            .filter(|connection| connection.kind() != ConnectionKind::Augmented)
    };
    let folds = (0..isolines.len()).map(|isoline| isograph.folds(isoline));
    let rows: Vec<&[StitchingTuple]> =
        connections().map(|connection| connection.tuples()).chain(folds).collect();
    let robots = fleet.members().len();
    let budget =
        (SWITCHES_PER_ROBOT * robots).max(4 * isolines.len()).min(MAX_TRANSIT_ENTRIES / 2 / robots);
    let stride = rows.iter().map(|row| row.len()).sum::<usize>().div_ceil(budget).max(1);
    let smoothest = |few: &[StitchingTuple]| {
        // Far apart, the choice among a few neighbours is worth less than the time it takes.
        let looked_at = if isolines.is_layered() { 16 } else { few.len() };
        let (early, late) = few.split_at(few.len().saturating_sub(looked_at) / 2);
        let stitches = late.iter().chain(early).map(|&tuple| Stitch::Tuple(tuple));
        let allowed = stitches.filter(|stitch| cost.seam_price(stitch).is_some());
        allowed.take(looked_at).min_by_key(|stitch| OrderedFloat(cost.charge(stitch, 0.0)))
    };
    let mut stitches: Vec<_> =
        rows.par_iter().flat_map_iter(|row| row.chunks(stride).filter_map(smoothest)).collect();
    stitches.extend(
        connections().filter_map(|connection| connection.bridge().cloned()).map(Stitch::Bridge),
    );
    stitches
}

pub(super) fn added_turning(isolines: &Isolines, stitch: &Stitch) -> f64 {
    match stitch {
        Stitch::Tuple(tuple) => tuple.added_turning(isolines, |cut| cut).unwrap_or(TAU),
        _ => TAU,
    }
}

/// What switches are charged, as lengths.
pub(super) struct SwitchCost<'a> {
    pub(super) isolines: &'a Isolines,
    pub(super) pricing: &'a SeamPricing,
    /// The fleet's mean [`turn_cost`](mcfs_ground::Motion::turn_cost).
    pub(super) turn_cost: f64,
}

impl SwitchCost<'_> {
    /// For its turning and its seam, and what the selector asks.
    pub(super) fn charge(&self, stitch: &Stitch, turn_radius: f64) -> f64 {
        let turning = added_turning(self.isolines, stitch).max(0.0);
        let is_crossed = matches!(stitch, Stitch::Tuple(tuple) if tuple.is_crossed());
        let u_turns = if is_crossed { turning / TAU } else { 1.0 };
        // A stitch that is vetoed here was made by the selector itself.
        (SEAM_CHARGE + self.seam_price(stitch).unwrap_or(0.0)) * self.pitch()
            + TURNING_KEPT * self.turn_cost * turning
            + self.wide_turns(turn_radius) * u_turns
    }

    /// What two stitches save by touching, as two of their four U-turns become lane changes.
    pub(super) fn staircase_saving(&self, turn_radius: f64) -> f64 {
        TURNING_KEPT * self.turn_cost * PI + self.wide_turns(turn_radius) / 2.0
    }

    fn seam_price(&self, stitch: &Stitch) -> Option<f64> {
        let Stitch::Tuple(tuple) = stitch else { return Some(0.0) };
        self.pricing.price(|| tuple.rungs(self.isolines))
    }

    fn wide_turns(&self, turn_radius: f64) -> f64 {
        WIDE_TURN_CHARGE * (turn_radius - self.pitch() / 2.0).max(0.0)
    }

    fn pitch(&self) -> f64 {
        self.isolines.free_space().tool().pitch()
    }
}
