//! The drivable line that stays nearest to a guide: a shortest path over poses along it.
//!
//! It minimises `length + LOSS_CHARGE * (length of guide strayed from)`. From a pose it goes
//! straight on, rounds a corner, or takes a Dubins turn to a later pose nearby. It never makes a
//! loop that the guide does not. The time is linear in the number of corners.

use std::f64::consts::{PI, TAU};

use geo_types::Coord;
use mcfs_geometry::{PointGrid, SortByNumber, distance};
use mcfs_ground::FreeSpace;

use crate::dubins::Turn;
use crate::guide_poses::GuidePoses;
use crate::polyline::Polyline;
use crate::room::{Room, has_room, is_turn_clear};

/// It is worth driving this many times as far to stay on a length of the guide.
const LOSS_CHARGE: f64 = 2.5;
/// Where nothing leads on, the line is broken. That costs as much as losing this many turns' length.
const BREAK_CHARGE: f64 = 40.0;
/// The most earlier poses from which turns to one pose are tried.
const MAX_TRIED: usize = 40;
/// The loss along a turn is measured at about this many poses.
const LOSS_SAMPLES: usize = 16;
/// Points closer than this, in widths, are one point.
const RESOLUTION: f64 = 1e-5;

/// The lines along `guide` that keep the clearance and turn no tighter than `radius`.
///
/// There is one, between the guide's first and last poses, unless some place is impassable.
/// The guide itself must keep the clearance.
pub fn follow(free: &FreeSpace, guide: &[Coord], radius: f64) -> Vec<Polyline> {
    let resolution = RESOLUTION * free.tool().pitch();
    let Some(guide) = Polyline::new(guide.iter().copied(), resolution) else { return Vec::new() };
    if radius == 0.0 {
        return vec![guide];
    }
    let mut search = Search::new(free, &guide, radius);
    search.run();
    search.lines().into_iter().filter_map(|line| Polyline::new(line, resolution)).collect()
}

/// As [`follow`], once round a closed `ring`, from the middle of a long side with room to turn.
pub fn follow_ring(free: &FreeSpace, ring: &[Coord], radius: f64) -> Vec<Polyline> {
    let resolution = RESOLUTION * free.tool().pitch();
    let Some(ring) = Polyline::new(ring.iter().copied(), resolution) else { return Vec::new() };
    let (along, points) = (ring.distances(), ring.points());
    let middle = |side: usize| ring.pose_at(along[side].midpoint(along[side + 1]));
    let mut sides: Vec<_> = (0..points.len() - 1).collect();
    sides.sort_by_number(|&side| along[side] - along[side + 1]);
    let is_roomy = |&&side: &&usize| {
        radius == 0.0
            || [TAU, -TAU].iter().any(|&sweep| has_room(free, middle(side), sweep, radius))
    };
    let side = *sides.iter().find(is_roomy).unwrap_or(&sides[0]);
    let start = [middle(side).at];
    let mut lines =
        follow(free, &[&start, &points[side + 1..], &points[1..=side], &start].concat(), radius);
    lines.retain(|line| line.length() > PI * radius);
    lines
}

#[derive(Debug, Clone, Copy)]
enum Move {
    Straight,
    Fillet,
    Turn(Turn),
    Break,
}

struct Search<'a> {
    free: &'a FreeSpace,
    guide: &'a Polyline,
    radius: f64,
    poses: GuidePoses<'a>,
    /// For each node, the least cost, and the node and move that lead there.
    labels: Vec<(f64, usize, Move)>,
}

impl<'a> Search<'a> {
    fn new(free: &'a FreeSpace, guide: &'a Polyline, radius: f64) -> Self {
        let poses = GuidePoses::new(free, guide, radius);
        let mut labels = vec![(f64::INFINITY, 0, Move::Straight); poses.nodes.len()];
        labels[0].0 = 0.0;
        Self { free, guide, radius, poses, labels }
    }

    fn run(&mut self) {
        let (grid, width) =
            (PointGrid::new(&self.poses.junctions, self.poses.reach()), self.free.tool().pitch());
        let mut rooms = vec![None; self.poses.nodes.len()];
        for &(_, node) in &self.poses.junctions {
            rooms[node] = Some(Room::at(self.free, self.poses.nodes[node].pose, self.radius));
        }
        for to in 1..self.poses.nodes.len() {
            let (before, node) = (self.poses.nodes[to - 1], self.poses.nodes[to]);
            let step = node.along - before.along;
            if before.segment == node.segment {
                self.offer(to - 1, to, step, Move::Straight);
            }
            let is_broken = matches!(self.labels[to - 1].2, Move::Break);
            let breaking = if is_broken { 0.0 } else { BREAK_CHARGE * (PI * self.radius + width) };
            self.offer(to - 1, to, step + LOSS_CHARGE * (step + breaking), Move::Break);
            if let Some(from) = node.fillet_start {
                let tangent = (node.along - self.poses.nodes[from].along) / 2.0;
                // The arc strays from the guide by about s^2 / 2r at a distance s from its ends.
                let loss =
                    2.0 * tangent * (tangent * tangent / (6.0 * self.radius * width)).min(1.0);
                let length = self.radius * self.guide.turns()[node.segment].abs();
                self.offer(from, to, length + LOSS_CHARGE * loss, Move::Fillet);
            }
            if rooms[to].is_some() {
                let mut near: Vec<_> =
                    grid.near(node.pose.at).into_iter().map(|near| near.1).collect();
                near.retain(|&from| from < to && self.poses.nodes[from].segment < node.segment);
                near.sort_unstable();
                let stride = near.len().div_ceil(MAX_TRIED).max(1);
                self.arrive(near.into_iter().step_by(stride), to, &rooms);
            }
        }
    }

    fn offer(&mut self, from: usize, to: usize, cost: f64, step: Move) {
        let total = self.labels[from].0 + cost;
        if total < self.labels[to].0 {
            self.labels[to] = (total, from, step);
        }
    }

    /// Offers the node `to` the cheapest clear turn from any of the `starts`.
    fn arrive(&mut self, starts: impl Iterator<Item = usize>, to: usize, rooms: &[Option<Room>]) {
        let (end, room) =
            (self.poses.nodes[to], |node: usize| rooms[node].unwrap_or(Room::UNLIMITED));
        let mut options = Vec::new();
        for from in starts {
            let (start, before) = (self.poses.nodes[from], self.labels[from].0);
            if before + distance(start.pose.at, end.pose.at) < self.labels[to].0 {
                Turn::for_each(start.pose, end.pose, self.radius, |turn| {
                    let is_loop = (turn.sweep() - (end.sweep - start.sweep)).abs() > PI;
                    if !is_loop && room(from).admits(&turn, room(to)) {
                        // Of two turns that are as near to the guide, the calmer wins.
                        let weaving = 0.5 * self.radius * (turn.turning() - turn.sweep().abs());
                        options.push((from, turn, turn.length() + weaving));
                    }
                });
            }
        }
        options.sort_by_number(|&(from, _, cost)| self.labels[from].0 + cost);
        for (from, turn, cost) in options {
            let budget = self.labels[to].0 - self.labels[from].0 - cost;
            if budget <= 0.0 {
                break;
            }
            let charge = LOSS_CHARGE * self.loss(&turn, from, to);
            if charge < budget
                && is_turn_clear(self.free, &turn, self.poses.nodes[from].pose.at, end.pose.at)
            {
                self.offer(from, to, cost + charge, Move::Turn(turn));
            }
        }
    }

    /// The length of the guide between two nodes, weighted by how far `turn` strays from it.
    fn loss(&self, turn: &Turn, from: usize, to: usize) -> f64 {
        let (start, span) = (
            self.poses.nodes[from].along,
            self.poses.nodes[to].along - self.poses.nodes[from].along,
        );
        let step = span / LOSS_SAMPLES as f64;
        let share = |sample: usize| {
            let at = self.guide.pose_at(start + (sample as f64 + 0.5) * step).at;
            (turn.distance_to(at) / self.free.tool().pitch()).min(1.0)
        };
        step * (0..LOSS_SAMPLES).map(share).sum::<f64>()
    }

    fn lines(&self) -> Vec<Vec<Coord>> {
        let mut to = self.poses.nodes.len() - 1;
        let (mut lines, mut line) = (Vec::new(), vec![self.poses.nodes[to].pose.at]);
        while to > 0 {
            let (_, from, step) = self.labels[to];
            let corners = match step {
                Move::Straight => Vec::new(),
                Move::Fillet => self.poses.fillet(self.poses.nodes[to].segment),
                Move::Turn(turn) => turn.corners().collect(),
                Move::Break => {
                    line.push(self.poses.nodes[to].pose.at);
                    lines.push(std::mem::take(&mut line));
                    vec![self.poses.nodes[from].pose.at]
                }
            };
            line.extend(corners.into_iter().rev());
            to = from;
        }
        line.push(self.poses.nodes[0].pose.at);
        lines.push(line);
        lines.iter_mut().for_each(|line| line.reverse());
        lines.reverse();
        lines
    }
}
