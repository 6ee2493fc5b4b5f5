//! Which stitches are offered as switches, and what each is charged.

use std::f64::consts::{PI, TAU};

use mcfs_field::{Fleet, Isolines};
use mcfs_isograph::{ConnectionKind, Isograph, Stitch, StitchingTuple};
use ordered_float::OrderedFloat;
use rayon::prelude::*;

/// A move takes time in proportion to the switches of two robots, so larger problems use a sample.
const SWITCHES_PER_ROBOT: usize = 600;
/// The sample is thinned, down to one switch an edge, to keep the distances to all ports this few.
const MAX_TRANSIT_ENTRIES: usize = 30_000_000;
/// What a radian of added turning costs, in widths.
const TURN_CHARGE: f64 = 0.8;
/// What a switch costs in any case, in widths, for the ground that its seam leaves uncovered.
const SEAM_CHARGE: f64 = 0.5;
/// About how much longer, in turning radii, a switch's two U-turns get when tracks are too close.
const WIDE_TURN_CHARGE: f64 = 8.0;

/// All bridges, and evenly spread tuples: of each few in a row, the one that turns least.
pub(super) fn sample(isograph: &Isograph, fleet: &Fleet) -> Vec<Stitch> {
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
        let stitches = few[few.len().saturating_sub(looked_at) / 2..]
            .iter()
            .take(looked_at)
            .map(|&tuple| Stitch::Tuple(tuple));
        stitches.min_by_key(|stitch| OrderedFloat(charge(isolines, stitch, 0.0)))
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

/// Its turning and its seam, as a length.
pub(super) fn charge(isolines: &Isolines, stitch: &Stitch, turn_radius: f64) -> f64 {
    let width = isolines.free_space().tool().pitch();
    let added_turning = added_turning(isolines, stitch);
    let is_crossed = matches!(stitch, Stitch::Tuple(tuple) if tuple.is_crossed());
    let u_turns = if is_crossed { added_turning.max(0.0) / TAU } else { 1.0 };
    (SEAM_CHARGE + TURN_CHARGE * added_turning.max(0.0)) * width
        + wide_turns(width, turn_radius) * u_turns
}

/// What two stitches save by touching, as two of their four U-turns become lane changes.
pub(super) fn staircase_saving(isolines: &Isolines, turn_radius: f64) -> f64 {
    let width = isolines.free_space().tool().pitch();
    TURN_CHARGE * PI * width + wide_turns(width, turn_radius) / 2.0
}

fn wide_turns(width: f64, turn_radius: f64) -> f64 {
    WIDE_TURN_CHARGE * (turn_radius - width / 2.0).max(0.0)
}
