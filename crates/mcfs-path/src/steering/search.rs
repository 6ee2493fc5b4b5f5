//! The cheapest way along a course: a shortest path over its poses, in their order.
//!
//! From a pose one can follow the trail, round a corner, or leave by a Dubins turn to a later
//! pose. The cost is the length driven, plus a charge for the ground that is left out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::{PI, TAU};

use geo_types::Coord;
use mcfs_control::{Cancelled, Control};
use mcfs_field::FreeSpace;
use mcfs_geometry::{Vector, distance};
use mcfs_steering::{GENTLE, Pose, Room, Turn, is_turn_clear};
use ordered_float::OrderedFloat;

use super::course::{Course, Node, Reach};
use crate::trail::{Purpose, Trail};

/// What a length of track left undriven costs: it is worth driving this many times as far for it.
const LOSS_CHARGE: f64 = 3.5;
/// Of two turns that are about as long, the one that turns less wins: a radian adds this many pitches.
const TIE_BREAK: f64 = 0.05;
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

/// A turn from the junction at `place`, and the least that the way ending with it costs.
struct Candidate {
    place: usize,
    turn: Turn,
    cost: f64,
    /// Whether the charge for the track that it strays from is yet to be added.
    lacks_loss: bool,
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

    pub(super) fn run(mut self, control: &Control) -> Result<Trail, Cancelled> {
        let last = self.nodes.len() - 1;
        let junctions: Vec<_> = (0..=last)
            .filter(|&node| self.nodes[node].is_junction || node == 0 || node == last)
            .collect();
        let mut passed = 0;
        for node in 0..=last {
            if junctions[passed] == node {
                control.check()?;
                passed += 1;
                self.arrive(&junctions[..passed]);
            }
            if node < last {
                self.follow(node);
            }
        }
        Ok(self.build())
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
                * (tangent * tangent / (6.0 * radius * self.pitch())).min(1.0);
            let turning = self.course.turns[end.segment].abs();
            self.offer(
                from,
                to,
                (radius + TIE_BREAK * self.pitch()) * turning + LOSS_CHARGE * lost,
                Move::Fillet,
            );
        }
    }

    /// Offers the last of `junctions` the cheapest safe turn from any of the others.
    fn arrive(&mut self, junctions: &[usize]) {
        let (to, radius) = (junctions[junctions.len() - 1], self.course.radius);
        let end = self.nodes[to];
        let Some(trouble) = self.course.last_trouble(end.along + radius) else { return };
        let up_to = |search: &Self, along: f64| {
            junctions[..junctions.len() - 1]
                .partition_point(|&node| search.nodes[node].along <= along)
        };
        let first = up_to(self, (end.along - 2.0 * self.rules.reach.distance).next_down());
        let (mut place, mut options) = (up_to(self, trouble + radius), Vec::new());
        while place > first {
            place -= 1;
            let start = self.nodes[junctions[place]];
            // A long stretch is only skipped where the trail comes back close to itself.
            let too_far = distance(start.pose.at, end.pose.at) - 3.0 * radius - self.pitch();
            if too_far > 0.0 && !self.is_measured(start, end) {
                place = place.min(up_to(self, start.along - too_far));
            } else {
                self.list_turns(junctions, place, &mut options);
            }
        }
        self.take_cheapest(junctions, options);
    }

    fn is_measured(&self, start: Node, end: Node) -> bool {
        end.along - start.along <= self.rules.measured_span
    }

    /// Adds the turns from the junction at `place` to the last one that may beat its label.
    fn list_turns(&mut self, junctions: &[usize], place: usize, options: &mut Vec<Candidate>) {
        let (from, to) = (junctions[place], junctions[junctions.len() - 1]);
        let (start, end, radius) = (self.nodes[from], self.nodes[to], self.course.radius);
        let is_measured = self.is_measured(start, end);
        let certain_loss =
            if is_measured { 0.0 } else { LOSS_CHARGE * (end.covered - start.covered) };
        let (before, to_beat) = (self.labels[from].0 + certain_loss, self.labels[to].0);
        if before + distance(start.pose.at, end.pose.at) >= to_beat {
            return;
        }
        let (start_room, end_room) = (self.room(from), self.room(to));
        for leaving in self.poses(from) {
            for arriving in self.poses(to) {
                Turn::for_each(leaving, arriving, radius, |turn| {
                    let cost = before + turn.length() + TIE_BREAK * self.pitch() * turn.turning();
                    if cost < to_beat && start_room.admits(&turn, end_room) {
                        options.push(Candidate { place, turn, cost, lacks_loss: is_measured });
                    }
                });
            }
        }
    }

    /// Loss and clearance are dear to find, so they are found for the cheapest `options` only.
    fn take_cheapest(&mut self, junctions: &[usize], mut options: Vec<Candidate>) {
        let to = junctions[junctions.len() - 1];
        let by_cost =
            |(index, option): (usize, &Candidate)| Reverse((OrderedFloat(option.cost), index));
        let mut queue: BinaryHeap<_> = options.iter().enumerate().map(by_cost).collect();
        while let Some(Reverse((_, index))) = queue.pop() {
            let option = &mut options[index];
            let (from, budget) = (junctions[option.place], self.labels[to].0 - option.cost);
            let ends = [from, to].map(|node| self.nodes[node].pose.at);
            if std::mem::take(&mut option.lacks_loss) {
                let loss = self.loss(&option.turn, &junctions[option.place..], budget);
                option.cost += loss;
                queue.extend((loss < budget).then(|| by_cost((index, option))));
            } else if is_turn_clear(self.free, &option.turn, ends[0], ends[1]) {
                self.labels[to] = (option.cost, Some((from, Move::Leave(option.turn))));
                return;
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
            let share = (turn.distance_to(node.pose.at) / self.pitch()).min(1.0);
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

    fn pitch(&self) -> f64 {
        self.free.tool().pitch()
    }

    fn build(&self) -> Trail {
        let source = self.course.trail;
        let arrivals =
            std::iter::successors(Some(self.nodes.len() - 1), |&node| Some(self.labels[node].1?.0));
        let moves: Vec<_> = arrivals
            .filter_map(|to| self.labels[to].1.map(|(from, step)| (from, to, step)))
            .collect();
        let mut trail = Trail::new(source.points[0], self.pitch());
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
                    self.course.fillet(end.segment).1.corners().collect()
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
