use geo_types::{Coord, Line, MultiPolygon};
use rstar::{AABB, Envelope, ParentNode, PointDistance, RTree, RTreeNode, RTreeObject};

use crate::Vector2DOps;
use crate::{Vector, foot, segment_gap};

/// Labelled segments in an R-tree.
#[derive(Debug, Clone)]
pub struct EdgeIndex {
    tree: RTree<Entry>,
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    edge: Line,
    label: usize,
    bounds: AABB<[f64; 2]>,
}

impl RTreeObject for Entry {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        self.bounds
    }
}

impl PointDistance for Entry {
    fn distance_2(&self, &point: &[f64; 2]) -> f64 {
        (foot(self.edge, point.into()) - point.into()).magnitude_squared()
    }
}

impl Entry {
    fn unpack(&self) -> (Line, usize) {
        (self.edge, self.label)
    }
}

/// Every edge of every ring, with the index of its polygon.
pub fn edges(polygons: &MultiPolygon) -> impl Iterator<Item = (Line, usize)> {
    polygons.iter().enumerate().flat_map(|(index, polygon)| {
        let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
        rings.flat_map(|ring| ring.lines()).map(move |edge| (edge, index))
    })
}

impl EdgeIndex {
    /// Indexes the segments that have a length.
    pub fn new(edges: Vec<(Line, usize)>) -> Self {
        let entry = |(edge, label): (Line, usize)| {
            let bounds = AABB::from_corners(edge.start.into(), edge.end.into());
            (edge.delta().norm() > 0.0).then_some(Entry { edge, label, bounds })
        };
        Self { tree: RTree::bulk_load(edges.into_iter().filter_map(entry).collect()) }
    }

    /// The segment nearest to `point`.
    pub fn nearest(&self, point: Coord) -> Option<(Line, usize)> {
        let mut nearest = (f64::INFINITY, None);
        if is_measurable(point) {
            descend(self.tree.root(), point, &mut nearest);
        }
        nearest.1.map(Entry::unpack)
    }

    /// The distance from `point` to the nearest segment, or `most` if that is less.
    pub fn distance_up_to(&self, point: Coord, most: f64) -> f64 {
        let mut nearest = (most * most, None);
        descend(self.tree.root(), point, &mut nearest);
        nearest.1.map_or(most, |_| nearest.0.sqrt())
    }

    /// All edges, nearest first; none for a point too wild to measure from.
    pub fn by_distance(&self, point: Coord) -> impl Iterator<Item = (Line, usize)> {
        is_measurable(point)
            .then(|| self.tree.nearest_neighbor_iter(point.into()))
            .into_iter()
            .flatten()
            .map(Entry::unpack)
    }

    /// The edges whose bounding boxes meet the box between two corners.
    pub fn in_box(&self, low: Coord, high: Coord) -> Vec<Line> {
        let mut found = Vec::new();
        let bounds = AABB::from_corners(low.into(), high.into());
        gather(self.tree.root(), &bounds, &mut found);
        found
    }

    /// Whether some edge is no further than `reach` from `line`.
    pub fn touches(&self, line: Line, reach: f64) -> bool {
        let probe = Probe {
            line,
            reach,
            centre: (line.start + line.end) / 2.0,
            half: Coord { x: line.dx().abs() / 2.0 + reach, y: line.dy().abs() / 2.0 + reach },
            normal: line.delta().unit().left(),
        };
        probe.touches(self.tree.root())
    }
}

fn is_measurable(point: Coord) -> bool {
    point.magnitude_squared() < 1e200
}

/// Depth first, the nearest box first. That is several times quicker than rstar's queue.
fn descend<'a>(node: &'a ParentNode<Entry>, point: Coord, nearest: &mut (f64, Option<&'a Entry>)) {
    let squared_gap = |child: &RTreeNode<Entry>| {
        let (low, high) = (child.envelope().lower(), child.envelope().upper());
        let outside = |axis: usize, at: f64| (low[axis] - at).max(at - high[axis]).max(0.0);
        outside(0, point.x).powi(2) + outside(1, point.y).powi(2)
    };
    let children = node.children();
    let gaps = children.iter().map(squared_gap).enumerate();
    let first =
        gaps.fold((0, f64::INFINITY), |least, next| if next.1 < least.1 { next } else { least }).0;
    for child in children[first..].iter().chain(&children[..first]) {
        match child {
            _ if squared_gap(child) >= nearest.0 => {}
            RTreeNode::Parent(parent) => descend(parent, point, nearest),
            RTreeNode::Leaf(entry) => {
                let squared = entry.distance_2(&point.into());
                if squared < nearest.0 {
                    *nearest = (squared, Some(entry));
                }
            }
        }
    }
}

fn gather(node: &ParentNode<Entry>, bounds: &AABB<[f64; 2]>, found: &mut Vec<Line>) {
    for child in node.children().iter().filter(|child| bounds.intersects(&child.envelope())) {
        match child {
            RTreeNode::Parent(parent) => gather(parent, bounds, found),
            RTreeNode::Leaf(entry) => found.push(entry.edge),
        }
    }
}

/// A thick segment. It prunes by its own normal too, as the box of a long diagonal holds far too much.
struct Probe {
    line: Line,
    reach: f64,
    centre: Coord,
    half: Coord,
    normal: Coord,
}

impl Probe {
    fn touches(&self, node: &ParentNode<Entry>) -> bool {
        node.children().iter().any(|child| {
            self.may_touch(&child.envelope())
                && match child {
                    RTreeNode::Leaf(entry) => segment_gap(self.line, entry.edge) <= self.reach,
                    RTreeNode::Parent(parent) => self.touches(parent),
                }
        })
    }

    fn may_touch(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (Coord::from(envelope.lower()), Coord::from(envelope.upper()));
        let (offset, half) = ((low + high) / 2.0 - self.centre, (high - low) / 2.0);
        let across = half.x * self.normal.x.abs() + half.y * self.normal.y.abs();
        offset.x.abs() <= half.x + self.half.x
            && offset.y.abs() <= half.y + self.half.y
            && offset.dot_product(self.normal).abs() <= across + self.reach
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distance_to_segment;

    #[test]
    fn the_nearest_edge_is_as_near_as_any() {
        let at = |step: u32| Coord { x: f64::from(step % 97), y: 0.0 }.rotated(f64::from(step));
        let lines: Vec<_> =
            (0..500).map(|step| Line::new(at(step), at(step) + at(3 * step + 1) / 9.0)).collect();
        let index = EdgeIndex::new(lines.iter().copied().zip(0..).collect());
        for point in (1000..1300).map(at) {
            let gaps = lines
                .iter()
                .filter(|line| line.start != line.end)
                .map(|&line| distance_to_segment(line, point));
            let (_, label) = index.nearest(point).unwrap();
            assert_eq!(
                distance_to_segment(lines[label], point),
                gaps.fold(f64::INFINITY, f64::min)
            );
        }
    }
}
