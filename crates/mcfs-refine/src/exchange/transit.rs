//! How far each robot's start is from each port.

use std::sync::Arc;

use mcfs_field::{Fleet, Isolines, Station};
use mcfs_geometry::distance;
use mcfs_ground::Destinations;
use ordered_float::OrderedFloat;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Bounds the search for the distances. A robot rarely works far off, where they are estimates.
const TRANSIT_EFFORT: usize = 4_000_000;

/// The round trip for each robot and entry: in widths, so that single precision serves at any scale.
pub(super) fn transit(
    isolines: &Isolines,
    fleet: &Fleet,
    entries: &[Option<Station>],
) -> Vec<Arc<[f32]>> {
    let nowhere = geo_types::Coord { x: f64::NAN, y: f64::NAN };
    let points: Vec<_> = entries
        .iter()
        .map(|entry| entry.and_then(|entry| isolines.position(entry)).unwrap_or(nowhere))
        .collect();
    let (destinations, width) =
        (Destinations::new(isolines.free_space(), &points), isolines.free_space().tool().width());
    let dock = |robot: &mcfs_field::Member| [robot.start().x, robot.start().y].map(OrderedFloat);
    let docks: FxHashMap<_, _> = fleet.members().iter().map(|robot| (dock(robot), robot)).collect();
    let effort = TRANSIT_EFFORT / docks.len();
    let tables: FxHashMap<_, Arc<[f32]>> = (docks.into_par_iter())
        .map(|(dock, robot)| {
            let round_trip =
                |way: f64| (2.0 * (distance(robot.start(), robot.exit()) + way) / width) as f32;
            (
                dock,
                destinations
                    .estimates_from(robot.exit(), effort)
                    .into_iter()
                    .map(round_trip)
                    .collect(),
            )
        })
        .collect();
    fleet.members().iter().map(|robot| tables[&dock(robot)].clone()).collect()
}
