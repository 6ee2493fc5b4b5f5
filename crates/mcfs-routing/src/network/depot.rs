//! Where robots start and end, and the ways from there into the graph.

use std::f64::consts::TAU;

use geo_types::Coord;
use mcfs_geometry::Vector;
use mcfs_steering::Pose;

use super::curves::{Curve, Steering};
use super::graph::Graph;
use super::sites::Node;
use crate::leg::Leg;

/// The headings that are tried where a vehicle may face any way.
const HEADINGS: u32 = 16;
/// How many of the nearest ports and stations a depot is joined to, and how many others.
const NEAR_SITES: usize = 20;
const FAR_SITES: usize = 40;
/// A corner at the end of the way out of a dock costs this many turning radii.
const CORNER_CHARGE: f64 = 200.0;

/// A start or an end. Ways lead out of it, and are driven backward to arrive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Depot {
    pub(crate) place: Coord,
    /// Where a robot that leaves first keeps the clearance.
    pub(crate) exit: Coord,
}

impl Depot {
    /// The cheapest curve from the exit to `to`, if one costs less than `limit`.
    /// Its leg counts from the depot's own place.
    pub(super) fn connect(&self, steering: &Steering, to: Pose, mut limit: f64) -> Option<Curve> {
        let docking = self.exit - self.place;
        let is_docked = docking != Coord::zero();
        let others = (0..HEADINGS).map(|step| {
            (to.at - self.exit).unit().rotated(TAU * f64::from(step) / f64::from(HEADINGS))
        });
        let fee = if is_docked { CORNER_CHARGE * steering.radius } else { 0.0 };
        let others = others
            .chain([to.heading])
            .filter(|&heading| steering.radius > 0.0 && heading != Coord::zero());
        let own = (is_docked || steering.radius == 0.0).then_some((docking.unit(), 0.0));
        let mut best = None;
        for (heading, fee) in own.into_iter().chain(others.map(|heading| (heading, fee))) {
            let way_out = Leg { length: docking.norm(), turning: 0.0, fee };
            let budget = limit - way_out.cost(0.0);
            if let Some(mut curve) = steering.connect(Pose { at: self.exit, heading }, to, budget) {
                curve.leg = way_out + curve.leg;
                (limit, best) = (curve.leg.cost(steering.turn_cost), Some(curve));
            }
        }
        best
    }

    /// The nodes that one curve leads to.
    pub(super) fn sources(&self, graph: &Graph) -> Vec<(Node, Leg)> {
        let (steering, count) = (&graph.steering, graph.nodes() / 2);
        let near = graph.near(self.exit, [(NEAR_SITES, f64::INFINITY); 2]);
        let mut sites: Vec<_> =
            near.chain((0..count).step_by(count.div_ceil(FAR_SITES).max(1))).collect();
        sites.sort_unstable();
        sites.dedup();
        let nodes = sites
            .into_iter()
            .flat_map(|site| (2 * site..2 * site + 2).skip(usize::from(site < graph.ports)));
        nodes
            .filter_map(|node| {
                Some((node, self.connect(steering, graph.pose(node), f64::INFINITY)?.leg))
            })
            .collect()
    }
}
