//! The isolines reduced to the places where a switch can be thrown.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use mcfs_field::support::distance;
use mcfs_field::{Destinations, Fleet, Isolines, Station};
use mcfs_isograph::{ConnectionKind, Isograph, Stitch, StitchingTuple};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// A move takes time in proportion to the switches of two robots, so larger problems use a sample.
const SWITCHES_PER_ROBOT: usize = 600;
/// The sample is thinned, down to one switch an edge, to keep the distances to all ports this few.
const MAX_TRANSIT_ENTRIES: usize = 30_000_000;
/// Bounds the search for those distances. A robot rarely works far off, where they are estimates.
const TRANSIT_EFFORT: usize = 4_000_000;
/// What a radian of added turning costs, in widths.
const TURN_CHARGE: f64 = 0.8;
/// What a switch costs in any case, in widths, for the ground that its seam leaves uncovered.
const SEAM_CHARGE: f64 = 0.5;
/// About how much longer, in turning radii, a switch's two U-turns get when tracks are too close.
const WIDE_TURN_CHARGE: f64 = 8.0;

/// Where one side of a switch meets an isoline. A *run* is the track from a port to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Port {
    /// The station from which its run can be entered. `None` at a bridge, which shares its station.
    pub(super) entry: Option<Station>,
    pub(super) next: u32,
    pub(super) run_length: f64,
    /// The ports that cut the segments just before and just after its own.
    pub(super) touching: [Option<u32>; 2],
}

/// A stitch that can be made or undone. Either swaps what leads into its two ports' runs.
#[derive(Debug, Clone)]
pub(super) struct Switch {
    pub(super) stitch: Stitch,
    pub(super) ports: [u32; 2],
    /// The length that it adds on each side.
    pub(super) half_extra: f64,
    /// Its turning and its seam, as a length.
    pub(super) charge: f64,
    /// Layers 0 and 1 form a band, as do 2 and 3, and so on.
    pub(super) is_between_bands: bool,
}

impl Switch {
    /// Its port that is not `port`.
    pub(super) fn far_from(&self, port: u32) -> u32 {
        self.ports[usize::from(self.ports[0] == port)]
    }
}

/// Ports sort by station, and there bridges by their far end and then the cut: as tours meet them.
type PortKey = (Station, bool, Option<Station>);

pub(super) struct Network {
    keys: Vec<PortKey>,
    pub(super) ports: Vec<Port>,
    /// The stitches that were given come first.
    pub(super) switches: Vec<Switch>,
    pub(super) typical_charge: f64,
    /// What two thrown switches save by touching, as two of their U-turns become lane changes.
    pub(super) staircase_saving: f64,
    /// Each port's switches with the port at their far side, from `offsets[port]` on.
    incident: Vec<(u32, u32)>,
    offsets: Vec<u32>,
    /// For each robot and port, the length of the way from the start to the run and back.
    pub(super) transit: Vec<Arc<[f32]>>,
}

impl Network {
    /// `made` are the stitches in place, sorted by [`identity`]; each of `entries` gets a port.
    pub(super) fn new(
        isograph: &Isograph,
        fleet: &Fleet,
        made: &[Stitch],
        entries: &[Station],
    ) -> Self {
        let isolines = isograph.isolines();
        let is_new =
            |stitch: &Stitch| made.binary_search_by_key(&identity(stitch), identity).is_err();
        let stitches: Vec<_> = made
            .iter()
            .cloned()
            .chain(sample(isograph, fleet).into_iter().filter(is_new))
            .collect();
        let roots =
            fleet.members().iter().filter_map(|robot| isograph.nearest_station(robot.exit()));
        let mut keys: Vec<_> = entries
            .iter()
            .copied()
            .chain(roots)
            .map(|station| entry_key(isolines, station))
            .collect();
        keys.extend(stitches.iter().flat_map(identity));
        keys.sort_unstable();
        keys.dedup();
        let ports = link_ports(isolines, &keys);
        let band = |station: Station| isolines.as_slice()[station.isoline()].layer() / 2;
        let switch = |stitch: Stitch| Switch {
            ports: identity(&stitch).map(|key| keys.partition_point(|other| *other < key) as u32),
            half_extra: stitch.added_length(isolines).unwrap_or(0.0) / 2.0,
            charge: charge(isolines, &stitch, fleet.turn_radius()),
            is_between_bands: band(stitch.ends()[0]) != band(stitch.ends()[1]),
            stitch,
        };
        let switches: Vec<_> = stitches.into_par_iter().map(switch).collect();
        let mut ends: Vec<_> = (0..)
            .zip(&switches)
            .flat_map(|(index, Switch { ports: [a, b], .. })| [(*a, index, *b), (*b, index, *a)])
            .collect();
        ends.sort_unstable();
        let offsets = (0..=ports.len() as u32)
            .map(|port| ends.partition_point(|end| end.0 < port) as u32)
            .collect();
        let incident = ends.into_iter().map(|(_, switch, far)| (switch, far)).collect();
        let width = isolines.free_space().tool().width();
        let staircase_saving =
            TURN_CHARGE * PI * width + wide_turns(width, fleet.turn_radius()) / 2.0;
        let typical_charge =
            switches.iter().map(|switch| switch.charge).sum::<f64>() / switches.len().max(1) as f64;
        Self {
            transit: transit(isolines, fleet, &ports),
            typical_charge,
            staircase_saving,
            keys,
            ports,
            switches,
            incident,
            offsets,
        }
    }

    /// The port whose run begins at `entry`, which must have been given to [`new`](Self::new).
    pub(super) fn port_before(&self, isolines: &Isolines, entry: Station) -> u32 {
        self.keys.partition_point(|key| *key < entry_key(isolines, entry)) as u32
    }

    /// The switches at `port`, each with its other port.
    #[inline]
    pub(super) fn switches_at(&self, port: u32) -> &[(u32, u32)] {
        &self.incident
            [self.offsets[port as usize] as usize..self.offsets[port as usize + 1] as usize]
    }
}

/// A stitch's two ports in order, which tell it from any other.
pub(super) fn identity(stitch: &Stitch) -> [PortKey; 2] {
    let ([one, other], cuts) = (stitch.ends(), stitch.cuts_segments());
    let keys = [(one, cuts, (!cuts).then_some(other)), (other, cuts, (!cuts).then_some(one))];
    [keys[0].min(keys[1]), keys[0].max(keys[1])]
}

fn entry_key(isolines: &Isolines, entry: Station) -> PortKey {
    (isolines.before(entry), true, None)
}

/// All bridges, and evenly spread tuples: of each few in a row, the one that turns least.
fn sample(isograph: &Isograph, fleet: &Fleet) -> Vec<Stitch> {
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
        let stitches = few[few.len().saturating_sub(16) / 2..]
            .iter()
            .take(16)
            .map(|&tuple| Stitch::Tuple(tuple));
        stitches.min_by_key(|stitch| charge(isolines, stitch, 0.0).to_bits())
    };
    let mut stitches: Vec<_> =
        rows.par_iter().flat_map_iter(|row| row.chunks(stride).filter_map(smoothest)).collect();
    stitches.extend(
        connections().filter_map(|connection| connection.bridge().cloned()).map(Stitch::Bridge),
    );
    stitches
}

fn charge(isolines: &Isolines, stitch: &Stitch, turn_radius: f64) -> f64 {
    let width = isolines.free_space().tool().width();
    let added_turning = match stitch {
        Stitch::Tuple(tuple) => tuple.added_turning(isolines, |cut| cut).unwrap_or(TAU),
        _ => TAU,
    };
    (SEAM_CHARGE + TURN_CHARGE * added_turning.max(0.0)) * width + wide_turns(width, turn_radius)
}

fn wide_turns(width: f64, turn_radius: f64) -> f64 {
    WIDE_TURN_CHARGE * (turn_radius - width / 2.0).max(0.0)
}

fn link_ports(isolines: &Isolines, keys: &[PortKey]) -> Vec<Port> {
    let mut ports = Vec::with_capacity(keys.len());
    for ring in keys.chunk_by(|a, b| a.0.isoline() == b.0.isoline()) {
        let (first, isoline) = (ports.len(), &isolines.as_slice()[ring[0].0.isoline()]);
        ports.extend(ring.iter().enumerate().map(|(place, &(station, cuts, _))| {
            let next = (place + 1) % ring.len();
            let lap = if next == 0 { isoline.stations().len() } else { 0 };
            let touching = [
                ((place + ring.len() - 1) % ring.len(), isolines.before(station)),
                (next, isolines.after(station)),
            ];
            Port {
                touching: touching.map(|(other, at)| {
                    (cuts && ring[other] == (at, true, None)).then_some((first + other) as u32)
                }),
                entry: cuts.then(|| isolines.after(station)),
                next: (first + next) as u32,
                run_length: (ring[next].0.index() + lap - station.index()) as f64
                    * isoline.spacing(),
            }
        }));
    }
    ports
}

/// In widths, so that single precision serves at any scale.
fn transit(isolines: &Isolines, fleet: &Fleet, ports: &[Port]) -> Vec<Arc<[f32]>> {
    let nowhere = geo_types::Coord { x: f64::NAN, y: f64::NAN };
    let points: Vec<_> = ports
        .iter()
        .map(|port| port.entry.and_then(|entry| isolines.position(entry)).unwrap_or(nowhere))
        .collect();
    let (destinations, width) =
        (Destinations::new(isolines.free_space(), &points), isolines.free_space().tool().width());
    let dock = |robot: &mcfs_field::Member| (robot.start().x.to_bits(), robot.start().y.to_bits());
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
