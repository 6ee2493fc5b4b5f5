//! A guide prepared for steering: poses along it, closer together where a corner cannot be rounded.

use geo_types::Coord;
use mcfs_geometry::Vector2DOps;
use mcfs_ground::FreeSpace;

use crate::dubins::{ARC_STEP, Pose, fillet};
use crate::polyline::Polyline;
use crate::room::is_clear;
use crate::tight::{GENTLE, MAX_FILLET, fillets_fit};

/// A pose on the guide.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub(crate) pose: Pose,
    pub(crate) segment: usize,
    pub(crate) along: f64,
    /// The guide's change of heading up to here.
    pub(crate) sweep: f64,
    /// The node at which the fillet that ends here begins.
    pub(crate) fillet_start: Option<usize>,
}

pub(crate) struct GuidePoses<'a> {
    free: &'a FreeSpace,
    guide: &'a Polyline,
    radius: f64,
    pub(crate) nodes: Vec<Node>,
    /// The nodes near a corner that cannot be rounded, between which turns are tried.
    pub(crate) junctions: Vec<(Coord, usize)>,
}

impl<'a> GuidePoses<'a> {
    pub(crate) fn new(free: &'a FreeSpace, guide: &'a Polyline, radius: f64) -> Self {
        let mut poses = Self { free, guide, radius, nodes: Vec::new(), junctions: Vec::new() };
        poses.lay_nodes();
        poses
    }

    /// How far apart the ends of a turn may be.
    pub(crate) fn reach(&self) -> f64 {
        4.0 * self.radius + 0.5 * self.free.tool().pitch()
    }

    /// The vertices that round a corner of the guide.
    pub(crate) fn fillet(&self, vertex: usize) -> Vec<Coord> {
        let (corner, sweep) = (self.guide.points()[vertex], self.guide.turns()[vertex]);
        let heading = self.guide.pose_on(vertex - 1, self.guide.distances()[vertex]).heading;
        if sweep.abs() <= GENTLE {
            vec![corner]
        } else {
            fillet(corner, heading, sweep, self.radius, ARC_STEP).collect()
        }
    }

    fn can_round(&self, vertex: usize) -> bool {
        let (guide, along) = (self.guide, self.guide.distances());
        let tangent = |vertex: usize| guide.tangent(vertex, self.radius);
        let fits = |segment: usize| {
            fillets_fit(
                tangent(segment) + tangent(segment + 1),
                along[segment + 1] - along[segment],
                self.radius,
            )
        };
        let sweep = guide.turns()[vertex].abs();
        let is_clear = || {
            let from = guide.pose_on(vertex - 1, along[vertex] - tangent(vertex));
            let to = guide.pose_on(vertex, along[vertex] + tangent(vertex));
            is_clear(self.free, from.at, self.fillet(vertex).into_iter(), to.at)
        };
        fits(vertex - 1) && fits(vertex) && (sweep <= GENTLE || (sweep <= MAX_FILLET && is_clear()))
    }

    fn lay_nodes(&mut self) {
        let (guide, along) = (self.guide, self.guide.distances());
        let last = along.len() - 1;
        let is_round: Vec<_> =
            (0..=last).map(|vertex| vertex % last == 0 || self.can_round(vertex)).collect();
        // The sharper a corner, the earlier a vehicle must turn.
        let reach = |vertex: usize| {
            self.reach() + guide.tangent(vertex, self.radius).min(30.0 * self.radius)
        };
        let troubles: Vec<_> = (0..=last).filter(|&vertex| !is_round[vertex]).collect();
        let spacing = self.radius / 3.0;
        let mut spread = Vec::new();
        for &vertex in &troubles {
            let steps = |along: f64| (along.clamp(0.0, guide.length()) / spacing) as u64;
            spread.extend(
                steps(along[vertex] - reach(vertex))..=steps(along[vertex] + reach(vertex)),
            );
        }
        spread.sort_unstable();
        spread.dedup();
        let is_troubled = |along: f64| spread.binary_search(&((along / spacing) as u64)).is_ok();
        let mut places = spread.iter().map(|&step| step as f64 * spacing).peekable();

        let (mut sweep, mut open_fillet, mut last_junction) = (0.0, None, None::<Node>);
        for segment in 0..last {
            sweep += guide.turns()[segment];
            let (straight, middle) = (
                guide.straight_part(segment, self.radius),
                along[segment].midpoint(along[segment + 1]),
            );
            let (start, end) = (
                is_round[segment].then_some(straight.start),
                is_round[segment + 1].then_some(straight.end),
            );
            let mut offsets: Vec<_> =
                std::iter::from_fn(|| places.next_if(|&at| at < along[segment + 1])).collect();
            offsets.extend(
                [start, end, start.and(end).is_none().then_some(middle)].into_iter().flatten(),
            );
            offsets.sort_by(f64::total_cmp);
            offsets.dedup();
            let fillet_start = open_fillet.take();
            for offset in offsets {
                let (pose, index) = (guide.pose_on(segment, offset), self.nodes.len());
                let fillet_start = fillet_start.filter(|_| Some(offset) == start);
                let node = Node { pose, segment, along: offset, sweep, fillet_start };
                let is_due = last_junction.is_none_or(|last| {
                    offset - last.along > 0.6 * spacing
                        || last.pose.heading.dot_product(pose.heading) < 0.97
                });
                if is_troubled(offset) && (is_due || offset == guide.length()) {
                    self.junctions.push((pose.at, index));
                    last_junction = Some(node);
                }
                open_fillet = open_fillet.or((Some(offset) == end).then_some(index));
                self.nodes.push(node);
            }
        }
    }
}
