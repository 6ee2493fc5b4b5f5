//! How far each robot's start is from each port.

use std::sync::Arc;

use geo_types::Coord;
use mcfs_control::{Cancelled, Control};
use mcfs_field::{Fleet, Isolines, Member, Station};
use mcfs_geometry::distance;
use mcfs_ground::Destinations;
use ordered_float::OrderedFloat;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Bounds the search for the distances. A robot rarely works far off, where they are estimates.
const TRANSIT_EFFORT: usize = 4_000_000;

/// The way from each robot's start to each entry and on to its end:
/// in pitches, so that single precision serves at any scale.
pub(super) fn transit(
    isolines: &Isolines,
    fleet: &Fleet,
    entries: &[Option<Station>],
    control: &Control,
) -> Result<Vec<Arc<[f32]>>, Cancelled> {
    let nowhere = Coord { x: f64::NAN, y: f64::NAN };
    let points: Vec<_> = entries
        .iter()
        .map(|entry| entry.and_then(|entry| isolines.position(entry)).unwrap_or(nowhere))
        .collect();
    let (destinations, pitch) =
        (Destinations::new(isolines.free_space(), &points), isolines.free_space().tool().pitch());
    let key = |dock: Coord| [dock.x, dock.y].map(OrderedFloat);
    let trip = |robot: &Member| (key(robot.start()), robot.end().map(key));
    let trips: FxHashMap<_, _> = fleet.members().iter().map(|robot| (trip(robot), robot)).collect();
    let effort = TRANSIT_EFFORT / trips.len();
    let ways = |dock: Coord, exit: Coord| {
        destinations
            .estimates_from(exit, effort)
            .into_iter()
            .map(move |way| way + distance(dock, exit))
    };
    let table = |robot: &Member| -> Arc<[f32]> {
        let out = ways(robot.start(), robot.exit());
        let in_widths = |length: f64| (length / pitch) as f32;
        match robot.end().zip(robot.approach()) {
            None => out.map(in_widths).collect(),
            Some((end, _)) if end == robot.start() => out.map(|out| in_widths(2.0 * out)).collect(),
            Some((end, approach)) => {
                out.zip(ways(end, approach)).map(|(out, home)| in_widths(out + home)).collect()
            }
        }
    };
    let tables: FxHashMap<_, _> = trips
        .into_par_iter()
        .map(|(trip, robot)| control.check().map(|()| (trip, table(robot))))
        .collect::<Result<_, _>>()?;
    Ok(fleet.members().iter().map(|robot| tables[&trip(robot)].clone()).collect())
}
