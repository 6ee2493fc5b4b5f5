//! The cheapest way along a course: a shortest path over its poses, in their order.
//!
//! From a pose one can follow the trail, round a corner, or leave by a Dubins turn to a later
//! pose. The cost is the length driven, plus a charge for the ground that is left out.

use std::f64::consts::{PI, TAU};

use geo_types::Coord;
use mcfs_field::FreeSpace;
use mcfs_geometry::{Vector, distance};

use super::course::{Course, Node, Reach};
use super::dubins::{Arc, Pose, Turn};
use super::room::{Room, is_turn_clear};
use super::tight::GENTLE;
use crate::trail::{Purpose, Trail};

/// What a length of track left undriven costs: it is worth driving this many times as far for it.
const LOSS_CHARGE: f64 = 3.5;
/// What a radian of a turn costs, in widths, so that of two equal turns the calmer wins.
const TURN_CHARGE: f64 = 0.05;
/// The headings that are tried at the start, where a robot may face any way.
const START_HEADINGS: u32 = 16;

/// How the search may leave the trail.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rules {
    pub(super) reach: Reach,
    /// The most track that is given up to avoid one reversal on the spot.
    pub(super) sacrifice: f64,
    /// Turns that skip more of the trail than this are taken to cover none of it.
    pub(super) measured_span: f64,
}

#[derive(Debug, Clone, Copy)]
enum Move {
    /// Along the trail, over any corner as it is.
    Follow,
    Fillet,
    Leave(Turn),
}

/// The best way found to a node: its cost, and the node and move that it ends with.
type Label = (f64, Option<(usize, Move)>);

pub(super) struct Search<'a> {
    free: &'a FreeSpace,
    course: &'a Course<'a>,
    rules: Rules,
    nodes: Vec<Node>,
    labels: Vec<Label>,
    rooms: Vec<Option<Room>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(free: &'a FreeSpace, course: &'a Course<'a>, rules: Rules) -> Self {
        let nodes = course.nodes(rules.reach);
        let mut labels = vec![(f64::INFINITY, None); nodes.len()];
        labels[0].0 = 0.0;
        Self { free, course, rules, rooms: vec![None; nodes.len()], nodes, labels }
    }

    pub(super) fn run(mut self) -> Trail {
        let last = self.nodes.len() - 1;
        let junctions: Vec<_> = (0..=last)
            .filter(|&node| self.nodes[node].is_junction || node == 0 || node == last)
            .collect();
        let mut passed = 0;
        for node in 0..last {
            self.follow(node);
            if junctions[passed] == node {
                self.free.check_in();
                passed += 1;
                let horizon = self.nodes[node].along + 2.0 * self.rules.reach.distance;
                let end = passed
                    + junctions[passed..]
                        .partition_point(|&next| self.nodes[next].along <= horizon);
                (passed..end).for_each(|target| self.leave(&junctions[passed - 1..=target]));
            }
        }
        self.build()
    }

    fn offer(&mut self, from: usize, to: usize, cost: f64, step: Move) {
        let total = self.labels[from].0 + cost;
        if total < self.labels[to].0 {
            self.labels[to] = (total, Some((from, step)));
        }
    }

    fn follow(&mut self, from: usize) {
        let (node, next) = (self.nodes[from], self.nodes[from + 1]);
        let mut cost = next.along - node.along;
        if next.segment != node.segment {
            // A corner that stays as it is can hardly be driven, however slight.
            cost += LOSS_CHARGE
                * self.rules.sacrifice
                * (self.course.turns[next.segment].abs() / PI).max(0.05);
        }
        self.offer(from, from + 1, cost, Move::Follow);
        if let Some(to) = node.fillet_end {
            let (end, radius) = (self.nodes[to], self.course.radius);
            let tangent = (end.along - node.along) / 2.0;
            // The arc strays from the trail by about s^2 / 2r at a distance s from its ends.
            let lost = (end.covered - node.covered)
                * (tangent * tangent / (6.0 * radius * self.width())).min(1.0);
            let turning = self.course.turns[end.segment].abs();
            self.offer(
                from,
                to,
                (radius + TURN_CHARGE * self.width()) * turning + LOSS_CHARGE * lost,
                Move::Fillet,
            );
        }
    }

    /// Tries the turns from the first of some consecutive junctions to the last.
    fn leave(&mut self, junctions: &[usize]) {
        let (from, to) = (junctions[0], junctions[junctions.len() - 1]);
        let (start, end, radius) = (self.nodes[from], self.nodes[to], self.course.radius);
        let is_measured = end.along - start.along <= self.rules.measured_span;
        let certain_loss =
            if is_measured { 0.0 } else { LOSS_CHARGE * (end.covered - start.covered) };
        let gap = distance(start.pose.at, end.pose.at);
        // A long stretch is only skipped where the trail comes back close to itself.
        if (!is_measured && gap > 3.0 * radius + self.width())
            || self.labels[from].0 + gap + certain_loss >= self.labels[to].0
            || !self.course.has_trouble(start.along - radius, end.along + radius)
        {
            return;
        }
        let (start_room, end_room, arrivals) = (self.room(from), self.room(to), self.poses(to));
        for (leaving, arriving) in self
            .poses(from)
            .flat_map(|leaving| arrivals.clone().map(move |arriving| (leaving, arriving)))
        {
            for turn in Turn::all(leaving, arriving, radius)
                .filter(|turn| start_room.admits(turn, end_room))
            {
                let base =
                    turn.length() + TURN_CHARGE * self.width() * turn.turning() + certain_loss;
                let budget = self.labels[to].0 - self.labels[from].0 - base;
                let loss = if is_measured { self.loss(&turn, junctions, budget) } else { 0.0 };
                if loss < budget && is_turn_clear(self.free, &turn, start.pose.at, end.pose.at) {
                    self.offer(from, to, base + loss, Move::Leave(turn));
                }
            }
        }
    }

    /// A node's pose, and at the two ends of the trail every other heading too.
    fn poses(&self, node: usize) -> impl Iterator<Item = Pose> + Clone + use<> {
        let pose = self.nodes[node].pose;
        let count = if node == 0 || node + 1 == self.nodes.len() { START_HEADINGS } else { 1 };
        let turned = move |step| Pose {
            heading: pose.heading.rotated(TAU * f64::from(step) / f64::from(count)),
            ..pose
        };
        std::iter::once(pose).chain((1..count).map(turned))
    }

    /// The charge for the track that `turn` strays from, counted until it exceeds `budget`.
    fn loss(&self, turn: &Turn, junctions: &[usize], budget: f64) -> f64 {
        let (mut loss, mut last_share) = (0.0, 0.0);
        for pair in junctions.windows(2) {
            if loss >= budget {
                break;
            }
            let (before, node) = (&self.nodes[pair[0]], &self.nodes[pair[1]]);
            let share = (turn.distance_to(node.pose.at) / self.width()).min(1.0);
            loss += LOSS_CHARGE * (node.covered - before.covered) * share.midpoint(last_share);
            last_share = share;
        }
        loss
    }

    fn room(&mut self, node: usize) -> Room {
        let is_end = node == 0 || node + 1 == self.nodes.len();
        let (free, pose, radius) = (self.free, self.nodes[node].pose, self.course.radius);
        *self.rooms[node].get_or_insert_with(|| {
            if is_end { Room::UNLIMITED } else { Room::at(free, pose, radius) }
        })
    }

    fn width(&self) -> f64 {
        self.free.tool().pitch()
    }

    fn build(&self) -> Trail {
        let source = self.course.trail;
        let arrivals =
            std::iter::successors(Some(self.nodes.len() - 1), |&node| Some(self.labels[node].1?.0));
        let moves: Vec<_> = arrivals
            .filter_map(|to| self.labels[to].1.map(|(from, step)| (from, to, step)))
            .collect();
        let mut trail = Trail::new(source.points[0], self.width());
        let mut current = source.purposes[0];
        // Poses lie on straight lines, so they become vertices only where the purpose changes.
        let mut switch_to = |trail: &mut Trail, purpose: Purpose, at: Coord| {
            if purpose != current
                && (purpose.covers() != current.covers()
                    || current == Purpose::Docking
                    || purpose == Purpose::Docking)
            {
                trail.go_to(at, current);
            }
            current = purpose;
        };
        for (from, to, step) in moves.into_iter().rev() {
            let (start, end) = (self.nodes[from], self.nodes[to]);
            let (before, after) = (source.purposes[start.segment], source.purposes[end.segment]);
            let sweep = self.course.turns[end.segment];
            let corners: Vec<_> = match step {
                Move::Leave(turn) => turn.corners().collect(),
                Move::Fillet if sweep.abs() > GENTLE => {
                    Arc::leaving(start.pose, sweep, self.course.radius).corners().collect()
                }
                _ if start.segment == end.segment => continue,
                _ => {
                    trail.go_to(source.points[end.segment], before);
                    switch_to(&mut trail, after, source.points[end.segment]);
                    continue;
                }
            };
            let covers =
                source.purposes[start.segment..=end.segment].iter().any(|purpose| purpose.covers());
            let purpose = if covers { Purpose::Track } else { Purpose::Transit };
            switch_to(&mut trail, purpose, start.pose.at);
            corners.into_iter().for_each(|corner| trail.go_to(corner, purpose));
            switch_to(&mut trail, after, end.pose.at);
        }
        trail.end_at(source.end(), current);
        trail
    }
}
