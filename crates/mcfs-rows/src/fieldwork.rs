use geo_types::{Coord, Line};
use mcfs_geometry::{Mask, Region, distance, turn};
use mcfs_ground::Fleet;
use mcfs_routing::{Pass, Routing};
use rustc_hash::FxHashSet;

use crate::Layout;

/// Within this many radii or widths of its start and its end, a robot turns where it must.
const GATE: f64 = 3.0;
/// Less turning in the crop than this many radians is no reason to ask for more laps.
const NEGLIGIBLE_TURNING: f64 = 1.0;

/// How whole rows turned out.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Fieldwork {
    /// Each row from end to end: its AB line.
    pub rows: Vec<Line>,
    /// The turning within the crop, in radians: over a width inside the laps, and apart from
    /// swerves and from setting out.
    pub crop_turning: f64,
    /// The number of laps that would keep the turns out of the crop, if there are too few for that.
    pub laps_needed: Option<usize>,
    /// The number of rows that are driven in parts, as no sortie can hold them.
    pub cut_rows: usize,
    /// The number of rows and laps of which some is left out, for lack of room to turn.
    pub left_out: usize,
}

impl Fieldwork {
    pub(crate) fn new(fleet: &Fleet, layout: &Layout, routing: &Routing) -> Self {
        let worked = layout.passes.iter().filter(|pass| pass.is_row() && !pass.work().is_empty());
        let chord = |row: &Pass| Line::new(row.line()[0], row.line()[row.line().0.len() - 1]);
        let crop_turning = crop_turning(fleet, layout, routing);
        Self {
            rows: worked.map(chord).collect(),
            crop_turning,
            laps_needed: layout.laps_needed.filter(|_| crop_turning > NEGLIGIBLE_TURNING),
            cut_rows: routing.cut_rows.len(),
            left_out: routing.left_out.chunk_by(|a, b| a.0 == b.0).count(),
        }
    }
}

fn crop_turning(fleet: &Fleet, layout: &Layout, routing: &Routing) -> f64 {
    let width = fleet.free_space().tool().pitch();
    let crop = Mask::new(&Region::new(layout.crop.clone()).inset(0.3 * width), width / 8.0);
    let bits = |point: Coord| [point.x, point.y].map(f64::to_bits);
    let bends = layout.passes.iter().flat_map(|pass| &pass.line().0[1..pass.line().0.len() - 1]);
    let bends: FxHashSet<_> = bends.map(|&point| bits(point)).collect();
    let turning = |path: &mcfs_path::Path| {
        let gate = GATE * path.turn_radius().max(width);
        let counts = |at: Coord| {
            crop.contains(at)
                && !bends.contains(&bits(at))
                && distance(at, path.start()).min(distance(at, path.end())) > gate
        };
        let corners = path.line().0.windows(3).filter(|corner| counts(corner[1]));
        corners
            .fold(0.0, |sum, corner| sum + turn(corner[1] - corner[0], corner[2] - corner[1]).abs())
    };
    routing.paths.iter().map(turning).sum()
}
