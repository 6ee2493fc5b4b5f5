//! The isolines reduced to the places where a switch can be thrown.

use std::ops::Range;
use std::sync::Arc;

use mcfs_cfs::__private::SeamPricing;
use mcfs_control::{Cancelled, Control};
use mcfs_field::{Fleet, Isolines, Station};
use mcfs_ground::Motion;
use mcfs_isograph::{Isograph, Stitch};
use rayon::prelude::*;

use super::switches::{SwitchCost, added_turning, sample};
use super::transit::transit;

/// Where one side of a switch meets an isoline. A *run* is the track from a port to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Port {
    /// The station from which its run can be entered. `None` at a bridge, which shares its station.
    pub(super) entry: Option<Station>,
    pub(super) next: u32,
    /// With its turning, if robots have a turn rate.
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
    pub(super) charge: f64,
    /// What it saves by touching another thrown switch.
    pub(super) staircase_saving: f64,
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
    /// The length of all runs before each port, and last of all.
    pub(super) along: Vec<f64>,
    /// Each switch at both its ports, and at only the first.
    at_ports: Incidence,
    at_first_ports: Incidence,
    /// For each robot and port, the length of the way from the start to the run and on to its end.
    pub(super) transit: Vec<Arc<[f32]>>,
}

impl Network {
    /// `made` are the stitches in place, sorted by [`identity`]; each of `entries` gets a port.
    pub(super) fn new(
        isograph: &Isograph,
        fleet: &Fleet,
        made: &[Stitch],
        entries: &[Station],
        pricing: &SeamPricing,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let (isolines, pitch) = (isograph.isolines(), fleet.free_space().tool().pitch());
        // Runs weigh the same for all, so robots that turn at different rates are corrected as driven.
        let mean = |of: &dyn Fn(&Motion) -> f64| {
            fleet.members().iter().map(|robot| of(robot.motion())).sum::<f64>()
                / fleet.members().len() as f64
        };
        let turn_length = mean(&Motion::turn_length);
        let cost =
            SwitchCost { isolines, pricing, turn_cost: mean(&|motion| motion.turn_cost(pitch)) };
        let is_new =
            |stitch: &Stitch| made.binary_search_by_key(&identity(stitch), identity).is_err();
        let stitches: Vec<_> = made
            .iter()
            .cloned()
            .chain(sample(isograph, fleet, &cost).into_iter().filter(is_new))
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
        control.check()?;
        let ports = link_ports(isolines, &keys, turn_length);
        let band = |station: Station| isolines.as_slice()[station.isoline()].layer() / 2;
        let (free, radii) = (fleet.free_space(), fleet.turn_radii());
        let radii: Vec<_> =
            isolines.as_slice().iter().map(|line| radii[free.part_at(line.ring()[0])]).collect();
        let radius = |stitch: &Stitch| radii[stitch.ends()[0].isoline()];
        let switch = |stitch: Stitch| Switch {
            ports: identity(&stitch).map(|key| keys.partition_point(|other| *other < key) as u32),
            half_extra: (stitch.added_length(isolines).unwrap_or(0.0)
                + turn_length * added_turning(isolines, &stitch))
                / 2.0,
            charge: cost.charge(&stitch, radius(&stitch)),
            staircase_saving: cost.staircase_saving(radius(&stitch)),
            is_between_bands: band(stitch.ends()[0]) != band(stitch.ends()[1]),
            stitch,
        };
        let switches: Vec<_> = stitches.into_par_iter().map(switch).collect();
        let links = || {
            let link = |(switch, &Switch { ports: [port, far], .. })| Link { port, switch, far };
            (0..).zip(&switches).map(link)
        };
        let both_ways = |link: Link| [link, Link { port: link.far, far: link.port, ..link }];
        let at_first_ports = Incidence::new(ports.len(), links().collect());
        let at_ports = Incidence::new(ports.len(), links().flat_map(both_ways).collect());
        let mut along = vec![0.0];
        ports.iter().for_each(|port| along.push(along[along.len() - 1] + port.run_length));
        let typical_charge =
            switches.iter().map(|switch| switch.charge).sum::<f64>() / switches.len().max(1) as f64;
        Ok(Self {
            transit: transit(
                isolines,
                fleet,
                &ports.iter().map(|port| port.entry).collect::<Vec<_>>(),
                control,
            )?,
            typical_charge,
            keys,
            ports,
            switches,
            at_ports,
            at_first_ports,
            along,
        })
    }

    /// The port whose run begins at `entry`, which must have been given to [`new`](Self::new).
    pub(super) fn port_before(&self, isolines: &Isolines, entry: Station) -> u32 {
        self.keys.partition_point(|key| *key < entry_key(isolines, entry)) as u32
    }

    /// The switches at these `ports`.
    #[inline]
    pub(super) fn links_at(&self, ports: Range<u32>) -> &[Link] {
        self.at_ports.of(ports)
    }

    /// As [`links_at`](Self::links_at), but over all ports each switch comes only once.
    #[inline]
    pub(super) fn links_from(&self, ports: Range<u32>) -> &[Link] {
        self.at_first_ports.of(ports)
    }
}

/// A switch, as seen from one of its ports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) port: u32,
    pub(super) switch: u32,
    pub(super) far: u32,
}

/// Links, by their ports.
struct Incidence {
    links: Vec<Link>,
    offsets: Vec<u32>,
}

impl Incidence {
    fn new(ports: usize, mut links: Vec<Link>) -> Self {
        links.sort_unstable();
        let offset = |port: u32| links.partition_point(|link| link.port < port) as u32;
        Self { offsets: (0..=ports as u32).map(offset).collect(), links }
    }

    #[inline]
    fn of(&self, ports: Range<u32>) -> &[Link] {
        &self.links
            [self.offsets[ports.start as usize] as usize..self.offsets[ports.end as usize] as usize]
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

fn link_ports(isolines: &Isolines, keys: &[PortKey], turn_length: f64) -> Vec<Port> {
    let mut ports = Vec::with_capacity(keys.len());
    for ring in keys.chunk_by(|a, b| a.0.isoline() == b.0.isoline()) {
        let (first, isoline) = (ports.len(), &isolines.as_slice()[ring[0].0.isoline()]);
        let turns: Vec<_> =
            isoline.turns().take(if turn_length > 0.0 { usize::MAX } else { 0 }).collect();
        ports.extend(ring.iter().enumerate().map(|(place, &(station, cuts, _))| {
            let next = (place + 1) % ring.len();
            let lap = if next == 0 { isoline.stations().len() } else { 0 };
            let touching = [
                ((place + ring.len() - 1) % ring.len(), isolines.before(station)),
                (next, isolines.after(station)),
            ];
            let stations = station.index() + 1..=ring[next].0.index() + lap;
            let turning: f64 =
                stations.map_while(|index| turns.get(index.checked_rem(turns.len())?)).sum();
            Port {
                touching: touching.map(|(other, at)| {
                    (cuts && ring[other] == (at, true, None)).then_some((first + other) as u32)
                }),
                entry: cuts.then(|| isolines.after(station)),
                next: (first + next) as u32,
                run_length: (ring[next].0.index() + lap - station.index()) as f64
                    * isoline.spacing()
                    + turn_length * turning,
            }
        }));
    }
    ports
}
