//! What it costs robots of one turning radius to get from one piece to another.
//!
//! Costs between near ports are those of the shortest ways in a graph of poses. Others are upper
//! bounds, by way of a few hubs. Both are estimates until the link is *resolved* into its exact
//! line, which is done only for links that a solution uses. So time and memory are linear.

mod curves;
mod depot;
mod dijkstra;
mod graph;
mod links;
mod sites;

use std::ops::ControlFlow;

use geo_types::Coord;
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::distance;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use curves::Steering;
pub(crate) use depot::Depot;
use dijkstra::{Aim, Explorer};
use graph::Graph;
use links::{Link, Origin};
use sites::{Node, Sites};

use crate::leg::Leg;
use crate::piece::{Piece, Port};

/// Each is a site, and so two nodes.
const HUBS: usize = 32;
/// About how many pairs of ports get their exact cost, but never fewer for each than `MIN_NEAR`.
const NEAR_PAIRS: f64 = 80_000.0;
const MIN_NEAR: usize = 20;

/// What a link joins. It serves in both directions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Ends {
    /// The lesser port comes first.
    Ports(Port, Port),
    /// The index of a home, and a port.
    Home(usize, Port),
}

impl Ends {
    pub(crate) fn between(one: Port, other: Port) -> Self {
        Self::Ports(one.min(other), one.max(other))
    }
}

/// A depot, with the legs between it and every port.
struct Home {
    depot: Depot,
    sources: Vec<(Node, Leg)>,
    legs: Vec<Leg>,
    aims: Vec<Aim>,
}

/// The legs between one port and the nodes of the hubs.
#[derive(Clone)]
struct HubLabel {
    /// The costs from each node into the port, and from the port to each node.
    costs: [[f32; 2 * HUBS]; 2],
    /// The length and the turning from each node into the port.
    parts: [[f32; 2]; 2 * HUBS],
}

pub(crate) struct Network<'a> {
    graph: Graph<'a>,
    homes: Vec<Home>,
    /// For each port, the others that are cheapest to reach, in order.
    near: Vec<Vec<Port>>,
    known: FxHashMap<(u32, u32), Leg>,
    hubs: Vec<HubLabel>,
    links: FxHashMap<Ends, Option<Link>>,
}

impl<'a> Network<'a> {
    /// Its homes are the `depots`, in order.
    pub(crate) fn new(
        steering: Steering<'a>,
        pieces: &[Piece],
        outlines: &[Vec<Coord>],
        depots: &[Depot],
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let exits: Vec<_> = depots.iter().map(|depot| depot.exit).collect();
        let sites = Sites::new(&steering, pieces, outlines, &exits);
        let graph = Graph::new(steering, sites, 2 * pieces.len(), control)?;
        let home = |&depot: &Depot| {
            control.check()?;
            let (sources, mut explorer) = (depot.sources(&graph), Explorer::new(&graph));
            let mut legs = explorer.legs_to_ports(&sources);
            let part = steering.free.part_at(depot.exit);
            for (port, leg) in legs.iter_mut().enumerate().filter(|(_, leg)| !leg.exists()) {
                let at = graph.pose(2 * port).at;
                if steering.radius == 0.0 && steering.free.part_at(at) == part {
                    *leg = guess(&steering, depot.exit, at);
                }
            }
            Ok(Home { depot, sources, legs, aims: vec![Aim::Tidy; graph.ports] })
        };
        let homes = depots.par_iter().map(home).collect::<Result<_, Cancelled>>()?;
        let (near, known, hubs, links) = Default::default();
        Ok(Self { graph, homes, near, known, hubs, links })
    }

    /// Works out the costs between ports.
    pub(crate) fn survey(&mut self, effort: f64, control: &Control) -> Result<(), Cancelled> {
        let (graph, ports) = (&self.graph, self.graph.ports);
        let count = ((NEAR_PAIRS * effort.min(1.0)) as usize / ports.max(1)).max(MIN_NEAR);
        let nearest = |explorer: &mut Explorer, port: Port| {
            let mut found = Vec::new();
            explorer.explore(&[(2 * port, Leg::default())], None, Aim::Tidy, |node, leg| {
                found.extend((node % 2 == 1 && node / 2 < ports).then_some((node / 2, leg)));
                if found.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            control.check().map(|()| found)
        };
        let all =
            (0..ports).into_par_iter().with_min_len(64).map_init(|| Explorer::new(graph), nearest);
        for (port, found) in all.collect::<Result<Vec<_>, _>>()?.into_iter().enumerate() {
            self.known.extend(found.iter().map(|&(other, leg)| (key(port, other), leg)));
            self.near.push(found.into_iter().map(|(other, _)| other).collect());
        }
        if count < ports {
            self.hubs = hub_labels(graph, control)?;
        }
        Ok(())
    }

    pub(crate) fn steering(&self) -> &Steering<'a> {
        &self.graph.steering
    }

    pub(crate) fn near(&self, port: Port) -> &[Port] {
        &self.near[port]
    }

    /// The leg out of one port and into another, or the other way round. It is always finite.
    #[inline]
    pub(crate) fn between(&self, one: Port, other: Port) -> Leg {
        if let Some(&leg) = self.known.get(&key(one, other)) {
            return leg;
        }
        let (one, other) = (one.min(other), one.max(other));
        let by_hub = self.hubs.get(one).zip(self.hubs.get(other)).and_then(|(from, to)| {
            let totals: [f32; 2 * HUBS] =
                std::array::from_fn(|node| from.costs[1][node] + to.costs[0][node]);
            // Sums of costs are not negative, so their bits sort as they do, and that vectorises.
            let least = totals.iter().map(|total| total.to_bits() as i32).min()?;
            let node = totals.iter().position(|total| total.to_bits() as i32 == least)?;
            let [length, turning] =
                [0, 1].map(|part| f64::from(from.parts[node ^ 1][part] + to.parts[node][part]));
            let leg = Leg { length, turning, fee: 0.0 };
            let fee = (f64::from(totals[node]) - leg.cost(self.steering().turn_cost)).max(0.0);
            leg.exists().then(|| leg.charged(fee))
        });
        by_hub.unwrap_or_else(|| {
            guess(self.steering(), self.graph.pose(2 * one).at, self.graph.pose(2 * other).at)
        })
    }

    /// The leg between a home and a port, which may not exist.
    #[inline]
    pub(crate) fn home(&self, home: usize, port: Port) -> Leg {
        self.homes[home].legs[port]
    }

    /// Lets the ways between home `index` and these `ports` cross the crop, once they are resolved again.
    pub(crate) fn shorten(&mut self, index: usize, ports: &[Port]) {
        let home = &mut self.homes[index];
        for &port in ports {
            home.aims[port] = Aim::Short;
            self.links.remove(&Ends::Home(index, port));
        }
    }

    /// The line of a link that was resolved, if there is one: from its home or its lesser port.
    pub(crate) fn line(&self, ends: Ends) -> Option<&[Coord]> {
        Some(&self.links.get(&ends)?.as_ref()?.points)
    }

    /// Whether a link is known to have no line.
    pub(crate) fn is_missing(&self, ends: Ends) -> bool {
        self.links.get(&ends).is_some_and(Option::is_none)
    }

    /// Finds the exact lines and legs of the `wanted` links. Returns whether any was new.
    pub(crate) fn resolve(
        &mut self,
        mut wanted: Vec<Ends>,
        control: &Control,
    ) -> Result<bool, Cancelled> {
        wanted.retain(|ends| !self.links.contains_key(ends));
        wanted.sort_unstable();
        wanted.dedup();
        let (graph, homes) = (&self.graph, &self.homes);
        let find = |explorer: &mut Explorer, &ends: &Ends| {
            let (origin, port) = match ends {
                Ends::Ports(one, other) => (Origin::Port(one), other),
                Ends::Home(home, port) => {
                    let Home { depot, sources, aims, .. } = &homes[home];
                    (Origin::Depot(depot, sources, aims[port]), port)
                }
            };
            control.check().map(|()| links::find(graph, explorer, origin, port))
        };
        let found = wanted.par_iter().with_min_len(16).map_init(|| Explorer::new(graph), find);
        for (&ends, link) in wanted.iter().zip(found.collect::<Result<Vec<_>, _>>()?) {
            let leg = link.as_ref().map(|link| link.leg);
            match ends {
                Ends::Ports(one, other) => {
                    // The robot must then go by way of its start, which is worth much to avoid.
                    let detour =
                        || self.between(one, other).charged(100.0 * self.steering().reach());
                    self.known.insert(key(one, other), leg.unwrap_or_else(detour));
                }
                Ends::Home(home, port) => self.homes[home].legs[port] = leg.unwrap_or(Leg::NONE),
            }
            self.links.insert(ends, link);
        }
        Ok(!wanted.is_empty())
    }
}

#[inline]
fn key(one: Port, other: Port) -> (u32, u32) {
    (one.min(other) as u32, one.max(other) as u32)
}

/// A leg that is dearer than most, between places that no known way joins.
fn guess(steering: &Steering, from: Coord, to: Coord) -> Leg {
    let length = 2.0 * distance(from, to) + 4.0 * steering.reach();
    Leg { length, turning: 0.0, fee: length }
}

fn hub_labels(graph: &Graph, control: &Control) -> Result<Vec<HubLabel>, Cancelled> {
    let sites = graph.nodes() / 2;
    let first = if sites - graph.ports >= HUBS { graph.ports } else { 0 };
    let legs = |node: usize| {
        let site = first + (node / 2) * (sites - first) / HUBS;
        let source = [(2 * site + node % 2, Leg::default())];
        control.check().map(|()| Explorer::new(graph).legs_to_ports(&source))
    };
    let legs = (0..2 * HUBS).into_par_iter().map(legs).collect::<Result<Vec<_>, _>>()?;
    let label = |port: Port| {
        let cost = |node: usize| legs[node][port].cost(graph.steering.turn_cost) as f32;
        HubLabel {
            costs: [0, 1].map(|mirror| std::array::from_fn(|node| cost(node ^ mirror))),
            parts: std::array::from_fn(|node| {
                [legs[node][port].length as f32, legs[node][port].turning as f32]
            }),
        }
    };
    Ok((0..graph.ports).map(label).collect())
}
