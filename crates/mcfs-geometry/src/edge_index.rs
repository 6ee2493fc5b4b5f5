use geo_types::{Coord, Line, MultiPolygon};
use rstar::primitives::GeomWithData;
use rstar::{AABB, ParentNode, RTree, RTreeNode, RTreeObject};

use crate::Vector2DOps;
use crate::{Vector, segment_gap};

type Entry<T> = GeomWithData<rstar::primitives::Line<[f64; 2]>, T>;

/// Labelled segments in an R-tree.
#[derive(Debug, Clone)]
pub struct EdgeIndex<T> {
    tree: RTree<Entry<T>>,
}

/// Every edge of every ring, with the index of its polygon.
pub fn edges(polygons: &MultiPolygon) -> impl Iterator<Item = (Line, usize)> {
    polygons.iter().enumerate().flat_map(|(index, polygon)| {
        let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
        rings.flat_map(|ring| ring.lines()).map(move |edge| (edge, index))
    })
}

impl<T: Copy> EdgeIndex<T> {
    /// Indexes the segments that have a length.
    pub fn new(edges: impl Iterator<Item = (Line, T)>) -> Self {
        let entries = edges.filter(|(edge, _)| edge.delta().norm() > 0.0).map(|(edge, label)| {
            Entry::new(rstar::primitives::Line::new(edge.start.into(), edge.end.into()), label)
        });
        Self { tree: RTree::bulk_load(entries.collect()) }
    }

    /// The segment nearest to `point`.
    pub fn nearest(&self, point: Coord) -> Option<(Line, T)> {
        is_measurable(point).then(|| self.tree.nearest_neighbor(point.into())).flatten().map(unpack)
    }

    /// All edges, nearest first; none for a point too wild to measure from.
    pub fn by_distance(&self, point: Coord) -> impl Iterator<Item = (Line, T)> {
        is_measurable(point)
            .then(|| self.tree.nearest_neighbor_iter(point.into()))
            .into_iter()
            .flatten()
            .map(unpack)
    }

    /// The edges whose bounding boxes meet the box between two corners.
    pub fn in_box(&self, low: Coord, high: Coord) -> impl Iterator<Item = (Line, T)> {
        self.tree
            .locate_in_envelope_intersecting(AABB::from_corners(low.into(), high.into()))
            .map(unpack)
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

fn unpack<T: Copy>(entry: &Entry<T>) -> (Line, T) {
    (Line::new(entry.geom().from, entry.geom().to), entry.data)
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
    fn touches<T: Copy>(&self, node: &ParentNode<Entry<T>>) -> bool {
        node.children().iter().any(|child| {
            self.may_touch(&child.envelope())
                && match child {
                    RTreeNode::Leaf(entry) => segment_gap(self.line, unpack(entry).0) <= self.reach,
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
