//! Exact shortest ways: Dijkstra's method over corners, each of which looks into its own shadow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::{Coord, Line};
use mcfs_geometry::Vector2DOps;
use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;

use crate::mesh::{ANGLE_TOLERANCE, Corner, Mesh, Spot};
use mcfs_geometry::{Vector, distance, distance_to_segment};

/// What can be seen from `apex` between two directions less than half a turn apart.
#[derive(Debug, Clone, Copy)]
pub(super) struct View {
    pub(super) apex: Coord,
    /// The corner at the apex; `None` at the source.
    pub(super) corner: Option<u32>,
    /// The length of the shortest way to the apex.
    pub(super) travelled: f64,
    /// The right and left limits; `None` to see all round.
    cone: Option<(Coord, Coord)>,
}

impl View {
    /// The length of the way to `point` through the apex, if the point is in view.
    #[inline]
    pub(super) fn distance_to(&self, point: Coord) -> Option<f64> {
        let ray = point - self.apex;
        let seen = self.cone.is_none_or(|(right, left)| {
            right.wedge_product(ray) >= 0.0 && ray.wedge_product(left) >= 0.0
        });
        seen.then(|| self.travelled + ray.norm())
    }

    /// The part of this view that passes between two points.
    fn through(self, right_post: Coord, left_post: Coord) -> Option<Self> {
        let (mut right, mut left) = (right_post - self.apex, left_post - self.apex);
        if let Some((old_right, old_left)) = self.cone {
            // A side seen from behind must stop the view, or rounding could send it in circles.
            if right.wedge_product(left) <= 0.0 {
                return None;
            }
            right = if old_right.wedge_product(right) > 0.0 { right } else { old_right };
            left = if left.wedge_product(old_left) > 0.0 { left } else { old_left };
        }
        let open = right.wedge_product(left) > 0.0
            || (self.cone.is_none() && right.dot_product(left) < 0.0);
        open.then_some(Self { cone: Some((right, left)), ..self })
    }
}

#[derive(Debug, Clone, Copy)]
struct Arrival {
    travelled: f64,
    from: Option<u32>,
}

pub(super) struct Search<'a> {
    mesh: &'a Mesh,
    source: Spot,
    /// The point that the search heads for, if there is just one.
    goal: Option<Coord>,
    arrivals: FxHashMap<u32, Arrival>,
    /// Corners by their least total length.
    frontier: BinaryHeap<Reverse<(OrderedFloat<f64>, u32)>>,
    /// Triangles still to look into, each with the side by which the view enters.
    pending: Vec<(u32, u8, View)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(mesh: &'a Mesh, source: Spot, goal: Option<Coord>) -> Self {
        Self {
            mesh,
            source,
            goal,
            arrivals: FxHashMap::default(),
            frontier: BinaryHeap::new(),
            pending: Vec::new(),
        }
    }

    /// Shows `visit` each view into a triangle. It returns the length beyond which nothing matters.
    pub(super) fn run(&mut self, mut visit: impl FnMut(u32, &View) -> f64) {
        let Spot { at, triangle } = self.source;
        let all_round = View { apex: at, corner: None, travelled: 0.0, cone: None };
        let mut horizon = visit(triangle, &all_round);
        for slot in 0..3 {
            self.reach(triangle, slot, &all_round);
            self.cross(triangle, slot, all_round);
        }
        loop {
            while let Some((triangle, side, view)) = self.pending.pop() {
                let side = usize::from(side);
                if horizon.is_finite() && self.least_length(triangle, side, &view) >= horizon {
                    continue;
                }
                horizon = visit(triangle, &view);
                self.reach(triangle, side, &view);
                self.cross(triangle, (side + 1) % 3, view);
                self.cross(triangle, (side + 2) % 3, view);
            }
            let Some(Reverse((estimate, index))) = self.frontier.pop() else { return };
            if estimate.0 >= horizon {
                return;
            }
            let (corner, arrival) = (&self.mesh.corners[index as usize], self.arrivals[&index]);
            if estimate > self.estimate(corner.at, arrival.travelled) {
                continue;
            }
            let Some(cone) = shadow(corner, corner.at - self.position(arrival.from)) else {
                continue;
            };
            let view = View {
                apex: corner.at,
                corner: Some(index),
                travelled: arrival.travelled,
                cone: Some(cone),
            };
            for &(triangle, slot) in &corner.fan {
                horizon = visit(triangle, &view);
                let slot = usize::from(slot);
                self.reach(triangle, (slot + 1) % 3, &view);
                self.reach(triangle, (slot + 2) % 3, &view);
                self.cross(triangle, slot, view);
            }
        }
    }

    /// The corners on the way from the source up to and including `last`.
    pub(super) fn bends(&self, last: Option<u32>) -> Vec<Coord> {
        let chain = std::iter::successors(last, |corner| self.arrivals[corner].from);
        let mut bends: Vec<_> = chain.map(|corner| self.position(Some(corner))).collect();
        bends.reverse();
        bends
    }

    fn position(&self, corner: Option<u32>) -> Coord {
        corner.map_or(self.source.at, |corner| self.mesh.corners[corner as usize].at)
    }

    fn estimate(&self, at: Coord, travelled: f64) -> OrderedFloat<f64> {
        OrderedFloat(travelled + self.goal.map_or(0.0, |goal| distance(at, goal)))
    }

    /// A lower bound on any way that follows `view` in through a side of a triangle.
    fn least_length(&self, triangle: u32, side: usize, view: &View) -> f64 {
        let vertices = self.mesh.triangles[triangle as usize].vertices;
        let side = Line::new(vertices[(side + 1) % 3], vertices[(side + 2) % 3]);
        view.travelled
            + distance_to_segment(side, view.apex)
            + self.goal.map_or(0.0, |goal| distance_to_segment(side, goal))
    }

    fn reach(&mut self, triangle: u32, slot: usize, view: &View) {
        let triangle = &self.mesh.triangles[triangle as usize];
        let at = triangle.vertices[slot];
        let Some((corner, travelled)) = triangle.corners[slot].zip(view.distance_to(at)) else {
            return;
        };
        if self.arrivals.get(&corner).is_none_or(|known| travelled < known.travelled) {
            self.arrivals.insert(corner, Arrival { travelled, from: view.corner });
            self.frontier.push(Reverse((self.estimate(at, travelled), corner)));
        }
    }

    fn cross(&mut self, triangle: u32, side: usize, view: View) {
        let triangle = &self.mesh.triangles[triangle as usize];
        if let Some((next, entry)) = triangle.across[side]
            && let Some(view) =
                view.through(triangle.vertices[(side + 1) % 3], triangle.vertices[(side + 2) % 3])
        {
            self.pending.push((next, entry, view));
        }
    }
}

/// The directions hidden behind `corner` from a way that arrives along `heading`, if it grazes it.
fn shadow(corner: &Corner, heading: Coord) -> Option<(Coord, Coord)> {
    let heading = heading.unit();
    let (back, ahead) = (corner.back.unit(), corner.ahead.unit());
    let (back_side, ahead_side) = (heading.wedge_product(back), heading.wedge_product(ahead));
    let margin = heading.left() * (2.0 * ANGLE_TOLERANCE);
    if heading.dot_product(ahead - back) > 0.0 {
        (back_side.max(ahead_side) <= ANGLE_TOLERANCE).then_some((corner.ahead, heading + margin))
    } else {
        (back_side.min(ahead_side) >= -ANGLE_TOLERANCE).then_some((heading - margin, corner.back))
    }
}
