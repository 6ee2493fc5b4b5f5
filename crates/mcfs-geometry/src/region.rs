use geo::{BoundingRect, Vector2DOps};
use geo_types::{Coord, Line, MultiPolygon, Rect};

use crate::{EdgeIndex, crossing, distance, edges, foot};

/// Valid, disjoint polygons with an index of their edges. The inside lies to the left of each.
#[derive(Debug, Clone)]
pub struct Region {
    polygons: MultiPolygon,
    bounds: Rect,
    edges: EdgeIndex,
}

impl Region {
    /// Indexes `polygons`. There may be none.
    pub fn new(polygons: MultiPolygon) -> Self {
        let bounds = polygons.bounding_rect().unwrap_or(Rect::new(Coord::zero(), Coord::zero()));
        Self { edges: EdgeIndex::new(edges(&polygons).collect()), polygons, bounds }
    }

    /// The polygons.
    pub fn polygons(&self) -> &MultiPolygon {
        &self.polygons
    }

    /// The edges, each with the index of its polygon.
    pub fn edges(&self) -> &EdgeIndex {
        &self.edges
    }

    /// The bounding box.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The longer side of the bounding box.
    pub fn extent(&self) -> f64 {
        self.bounds.width().max(self.bounds.height())
    }

    /// Whether `point` lies inside. A point exactly on an edge may count either way.
    pub fn contains(&self, point: Coord) -> bool {
        let crossings = self.edges_left_of(point, point).filter_map(|edge| crossing(edge, point.y));
        point.is_finite() && crossings.filter(|&x| x < point.x).count() % 2 == 1
    }

    /// The index of the polygon that holds `point`, or else of the nearest one.
    pub fn polygon_at(&self, point: Coord) -> usize {
        let nearest = (self.polygons.0.len() > 1).then(|| self.edges.nearest(point)).flatten();
        nearest.map_or(0, |(_, polygon)| polygon)
    }

    /// The point of an edge that is nearest to `point`.
    pub fn nearest_edge_point(&self, point: Coord) -> Option<Coord> {
        self.edges.nearest(point).map(|(edge, _)| foot(edge, point))
    }

    /// The distance from `point` to the nearest edge, inside or outside. NaN if there is none.
    pub fn distance_to_edge(&self, point: Coord) -> f64 {
        self.nearest_edge_point(point).map_or(f64::NAN, |on_edge| distance(on_edge, point))
    }

    /// Whether every edge is further than `clearance` from `line`.
    pub fn is_clear(&self, line: Line, clearance: f64) -> bool {
        line.delta().is_finite()
            && !clearance.is_nan()
            && !self.edges.touches(line, clearance.max(self.rounding()))
    }

    /// The shares of `line` at which it crosses an edge, in order.
    pub fn crossings(&self, line: Line) -> Vec<f64> {
        let share = |edge: Line| {
            let (offset, across) =
                (edge.start - line.start, line.delta().wedge_product(edge.delta()));
            let [own, other] = [edge, line].map(|line| offset.wedge_product(line.delta()) / across);
            ((0.0..=1.0).contains(&own) && (0.0..=1.0).contains(&other)).then_some(own)
        };
        let mut shares: Vec<_> =
            self.edges.in_box(line.start, line.end).into_iter().filter_map(share).collect();
        shares.sort_by(f64::total_cmp);
        shares
    }

    /// A distance below which a line cannot be told from touching an edge.
    #[inline]
    pub fn rounding(&self) -> f64 {
        let (low, high) = (self.bounds.min(), self.bounds.max());
        16.0 * f64::EPSILON * (-low.x).max(-low.y).max(high.x).max(high.y)
    }

    /// The edges that a ray going left from a point of the box `low` to `high` may cross.
    pub fn edges_left_of(&self, low: Coord, high: Coord) -> impl Iterator<Item = Line> {
        let far_left = Coord { x: self.bounds.min().x.min(high.x), y: low.y };
        self.edges.in_box(far_left, high).into_iter()
    }
}
