//! A trail prepared for steering: poses along it, and where they are needed.

use mcfs_field::FreeSpace;
use mcfs_geometry::{Vector, distances_along};
use mcfs_steering::{Arc, GENTLE, MAX_FILLET, Pose, fillets_fit, is_clear, turns};

use crate::trail::{Purpose, Trail};

/// A pose on the trail.
#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    pub(super) pose: Pose,
    pub(super) segment: usize,
    /// The distance along the trail.
    pub(super) along: f64,
    /// The length of track up to here, which is what leaving the trail can lose.
    pub(super) covered: f64,
    /// The node at which the fillet that begins here ends.
    pub(super) fillet_end: Option<usize>,
    /// Whether turns that leave the trail may begin and end here.
    pub(super) is_junction: bool,
}

/// How far turns may reach, and how closely their ends are spaced.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reach {
    pub(super) distance: f64,
    pub(super) spacing: f64,
}

pub(super) struct Course<'a> {
    pub(super) trail: &'a Trail,
    pub(super) radius: f64,
    pub(super) turns: Vec<f64>,
    /// The distance along the trail to each vertex.
    along: Vec<f64>,
    /// For each vertex that can be rounded, how far its fillet reaches along both segments.
    tangents: Vec<Option<f64>>,
    /// The distances along the trail at which rounding alone fails.
    troubles: Vec<f64>,
}

impl<'a> Course<'a> {
    pub(super) fn new(free: &FreeSpace, trail: &'a Trail, radius: f64) -> Self {
        let points = &trail.points;
        let along = distances_along(points);
        let mut course = Self {
            trail,
            radius,
            turns: turns(points),
            along,
            tangents: Vec::new(),
            troubles: Vec::new(),
        };
        course.tangents = (0..points.len()).map(|vertex| course.tangent(free, vertex)).collect();
        for segment in 0..points.len() - 1 {
            let (from, to) = (course.along[segment], course.along[segment + 1]);
            if course.tangents[segment].is_none() {
                course.troubles.push(from);
            }
            if let (Some(start), Some(end)) = course.straight_part(segment)
                && start > end
            {
                course.troubles.push(from.midpoint(to));
            }
        }
        course
    }

    fn tangent(&self, free: &FreeSpace, vertex: usize) -> Option<f64> {
        let sweep = self.turns[vertex];
        if sweep == 0.0 {
            return Some(0.0);
        }
        let tangent = self.reach_of_fillet(vertex);
        let room = self.length(vertex - 1).min(self.length(vertex));
        let is_clear = || {
            let (from, arc) = self.fillet(vertex);
            is_clear(free, from.at, arc.corners(), self.pose(vertex, tangent).at)
        };
        (fillets_fit(tangent, room, self.radius)
            && (sweep.abs() <= GENTLE || (sweep.abs() <= MAX_FILLET && is_clear())))
        .then_some(tangent)
    }

    fn reach_of_fillet(&self, vertex: usize) -> f64 {
        self.radius * (self.turns[vertex] / 2.0).tan().abs()
    }

    /// Where the arc that rounds `vertex` begins, and that arc.
    ///
    /// It may begin a little before its segment, and so before its node, from which it would stray.
    pub(super) fn fillet(&self, vertex: usize) -> (Pose, Arc) {
        let from = self.pose(vertex - 1, self.length(vertex - 1) - self.reach_of_fillet(vertex));
        (from, Arc::leaving(from, self.turns[vertex], self.radius))
    }

    /// Where on `segment` the fillet before it ends, and where the one after it begins.
    fn straight_part(&self, segment: usize) -> (Option<f64>, Option<f64>) {
        let length = self.length(segment);
        let start = self.tangents[segment].map(|tangent| tangent.min(length));
        let end = self.tangents[segment + 1].map(|tangent| (length - tangent).max(0.0));
        match (start, end) {
            (Some(start), Some(end)) if start > end && fillets_fit(start, end, self.radius) => {
                (Some(end), Some(end))
            }
            _ => (start, end),
        }
    }

    pub(super) fn length(&self, segment: usize) -> f64 {
        self.along[segment + 1] - self.along[segment]
    }

    pub(super) fn pose(&self, segment: usize, offset: f64) -> Pose {
        let (from, to) = (self.trail.points[segment], self.trail.points[segment + 1]);
        let heading = (to - from).unit();
        Pose { at: from + heading * offset, heading }
    }

    /// Whether there is a trouble between two distances along the trail.
    fn has_trouble(&self, from: f64, to: f64) -> bool {
        self.troubles
            .get(self.troubles.partition_point(|&at| at < from))
            .is_some_and(|&at| at <= to)
    }

    /// The last trouble up to a distance along the trail.
    pub(super) fn last_trouble(&self, to: f64) -> Option<f64> {
        self.troubles[..self.troubles.partition_point(|&at| at <= to)].last().copied()
    }

    /// The ends of every fillet, and junctions within `reach` of every trouble.
    pub(super) fn nodes(&self, reach: Reach) -> Vec<Node> {
        let mut nodes: Vec<Node> = Vec::new();
        let (mut covered, mut open_fillet, mut last_junction) =
            (0.0, None::<usize>, f64::NEG_INFINITY);
        let is_troubled =
            |from: f64, to: f64| self.has_trouble(from - reach.distance, to + reach.distance);
        for (segment, &purpose) in self.trail.purposes.iter().enumerate() {
            let (base, length) = (self.along[segment], self.length(segment));
            let (start, end) = self.straight_part(segment);
            let mut offsets = vec![start.unwrap_or(0.0), end.unwrap_or(length)];
            if is_troubled(base, base + length) {
                let steps = (length / reach.spacing).ceil();
                let spread = (1..steps as u32).map(|step| f64::from(step) * length / steps);
                offsets.extend(spread.filter(|offset| is_troubled(base + offset, base + offset)));
            }
            offsets.sort_by(f64::total_cmp);
            offsets.dedup();
            let (first, rate) = (nodes.len(), if purpose == Purpose::Track { 1.0 } else { 0.0 });
            for &offset in &offsets {
                let along = base + offset;
                // Next to a dock there may be no other pose from which a turn keeps the clearance.
                let is_due =
                    along - last_junction >= 0.5 * reach.spacing || purpose == Purpose::Docking;
                let is_junction = is_due && is_troubled(along, along);
                last_junction = if is_junction { along } else { last_junction };
                let (pose, covered) = (self.pose(segment, offset), covered + rate * offset);
                nodes.push(Node { pose, segment, along, covered, fillet_end: None, is_junction });
            }
            let node_at = |offset: f64| first + offsets.partition_point(|&other| other < offset);
            if let Some(fillet) = open_fillet {
                nodes[fillet].fillet_end = start.map(node_at);
            }
            open_fillet = end.map(node_at);
            covered += rate * length;
        }
        nodes
    }
}
