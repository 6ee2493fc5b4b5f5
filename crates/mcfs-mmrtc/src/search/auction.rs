//! Finding the robot that can best take on a piece of the graph.

use fastrand::Rng;

use super::strain::Strain;
use crate::forest::Forest;
use crate::network::{Marks, Network};
use crate::ways::Ways;

/// The least number of vertices that an auction may explore once it has a bid.
const LEAST_REACH: f64 = 16.0;
/// The most by which a bid overstates its weight, as a share.
const NOISE: f64 = 0.3;

/// Connected vertices that move as one.
pub(super) struct Subtree {
    pub(super) vertices: Vec<usize>,
    /// The weight of the vertices and of edges that connect them.
    pub(super) weight: f64,
}

struct Bid {
    robot: usize,
    strain: f64,
    /// The vertex of the robot's tree that is nearest to the piece.
    contact: usize,
}

pub(super) struct Auction<'a> {
    network: &'a Network,
    ways: Ways<'a>,
    bidders: Marks,
    /// For each robot, the weight of the piece's vertices that it holds already.
    held: Vec<f64>,
    /// Whether every robot may bid, however far away.
    reaches_everywhere: bool,
}

impl<'a> Auction<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let robots = network.robots();
        let (bidders, held) = (Marks::new(robots), vec![0.0; robots]);
        Self { network, ways: Ways::new(network), bidders, held, reaches_everywhere: false }
    }

    pub(super) fn set_reaches_everywhere(&mut self, everywhere: bool) {
        self.reaches_everywhere = everywhere;
    }

    /// Gives `piece`, and the shortest way to it, to the nearby robot that it strains least.
    ///
    /// Returns that robot, or `None` if only the `barred` one can reach the piece.
    pub(super) fn award(
        &mut self,
        forest: &mut Forest<'_>,
        mut piece: Subtree,
        barred: Option<usize>,
        strain: Strain,
        rng: &mut Rng,
    ) -> Option<usize> {
        self.held.fill(0.0);
        for &vertex in &piece.vertices {
            for &robot in forest.holders(vertex) {
                self.held[robot] += self.network.weights[vertex];
            }
        }
        self.bidders.reset(barred);
        let bid = self.lowest_bid(forest, &piece, strain, rng)?;
        piece.vertices.extend(self.ways.way_back(bid.contact));
        forest.add(bid.robot, &piece.vertices);
        Some(bid.robot)
    }

    fn lowest_bid(
        &mut self,
        forest: &mut Forest<'_>,
        piece: &Subtree,
        strain: Strain,
        rng: &mut Rng,
    ) -> Option<Bid> {
        let Network { weights, speeds, top_speed, .. } = self.network;
        // Mostly short, to be cheap, but now and then long enough to find a distant idle robot.
        let mut reach = (LEAST_REACH + piece.vertices.len() as f64) / rng.f64();
        if self.reaches_everywhere {
            reach = f64::INFINITY;
        }
        let least_time = forest.times().fold(f64::INFINITY, f64::min);
        forest.charge(speeds.len());

        let mut best: Option<Bid> = None;
        self.ways.restart(&piece.vertices);
        while let Some((vertex, distance)) = self.ways.pop_nearest() {
            let inside = self.ways.is_source(vertex);
            if let Some(best) = best.as_ref().filter(|_| !inside) {
                let least = strain.of_adding(piece.weight + distance, least_time, *top_speed);
                reach -= 1.0;
                if reach < 0.0 || least >= best.strain {
                    break;
                }
            }
            for &robot in forest.holders(vertex).iter().filter(|&&r| self.bidders.insert(r)) {
                let weight = piece.weight + distance - self.held[robot];
                // Noise lets the runner-up win at times, where greed would repeat one mistake.
                let noisy = weight * (1.0 + NOISE * rng.f64() * rng.f64());
                let strain = strain.of_adding(noisy, forest.time(robot), speeds[robot]);
                if best.as_ref().is_none_or(|best| strain < best.strain) {
                    best = Some(Bid { robot, strain, contact: vertex });
                }
            }
            self.ways.expand(vertex, if inside { 0.0 } else { distance + weights[vertex] });
            forest.charge_visit(vertex);
        }
        best
    }
}
