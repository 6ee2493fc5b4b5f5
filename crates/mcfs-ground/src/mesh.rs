//! A constrained Delaunay triangulation of the free space.

use geo::BooleanOps;
use geo_types::{Coord, MultiPolygon};
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

use mcfs_geometry::EdgeIndex;
use mcfs_geometry::Vector2DOps;
use mcfs_geometry::{Vector, distance_to_segment, foot};

/// Directions closer than this, in radians, count as the same.
pub(crate) const ANGLE_TOLERANCE: f64 = 1e-7;

type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Side `i` of a triangle lies opposite its vertex `i`. Vertices run counter-clockwise.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Triangle {
    pub(crate) vertices: [Coord; 3],
    /// Across each side: the neighbour, and the index of the side in it. `None` at a border.
    pub(crate) across: [Option<(u32, u8)>; 3],
    /// The corner at each vertex, if ways can bend there.
    pub(crate) corners: [Option<u32>; 3],
}

/// A vertex of the border that juts into the free space. Shortest ways bend only at these.
#[derive(Debug, Clone)]
pub(crate) struct Corner {
    pub(crate) at: Coord,
    /// The directions to the border's previous and next vertices.
    pub(crate) back: Coord,
    pub(crate) ahead: Coord,
    /// The triangles round it, each with the index of this vertex.
    pub(crate) fan: Vec<(u32, u8)>,
}

/// A point strictly inside a free triangle, relative to the mesh's origin.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spot {
    pub(crate) at: Coord,
    pub(crate) triangle: u32,
}

pub(crate) struct Mesh {
    /// Coordinates are relative to this, as map coordinates would swamp small differences.
    pub(crate) origin: Coord,
    pub(crate) triangles: Vec<Triangle>,
    pub(crate) corners: Vec<Corner>,
    /// For each free triangle, a vertex from which to look for points near it.
    hints: Vec<Option<FixedVertexHandle>>,
    delaunay: Delaunay,
    /// Each is labelled with its free triangle.
    borders: EdgeIndex,
}

impl Mesh {
    pub(crate) fn new(parts: &MultiPolygon, origin: Coord) -> Self {
        let delaunay = triangulate(parts, origin).unwrap_or_default();
        let free = free_faces(&delaunay);
        let mut triangles = vec![Triangle::default(); delaunay.num_all_faces()];
        let (mut borders, mut hints) = (Vec::new(), vec![None; triangles.len()]);
        for face in delaunay.inner_faces().filter(|face| free[face.index()]) {
            let triangle = &mut triangles[face.index()];
            hints[face.index()] = Some(face.vertices()[0].fix());
            for (index, side) in face.adjacent_edges().into_iter().enumerate() {
                triangle.vertices[(index + 1) % 3] = coord(side.from().position());
                let twin = side.rev();
                match twin.face().as_inner().filter(|other| free[other.index()]) {
                    Some(other) => {
                        let slot = other.adjacent_edges().iter().position(|edge| *edge == twin);
                        triangle.across[index] =
                            slot.map(|slot| (other.index() as u32, slot as u8));
                    }
                    None => {
                        let border = geo_types::Line::new(
                            coord(side.from().position()),
                            coord(side.to().position()),
                        );
                        borders.push((border, face.index()));
                    }
                }
            }
        }
        let corners = find_corners(&mut triangles, &free);
        Self { origin, triangles, corners, hints, delaunay, borders: EdgeIndex::new(borders) }
    }

    /// The spot at `point`, or the nearest one if that is within `tolerance`.
    pub(crate) fn locate(&self, point: Coord, tolerance: f64) -> Option<Spot> {
        /// How far a point is moved toward its triangle's centre, so that it is on no side.
        const NUDGE: f64 = 1e-9;

        let point = point - self.origin;
        let (border, border_triangle) = self.borders.nearest(point)?;
        let hint = self.hints[border_triangle]?;
        let position = spade::mitigate_underflow(Point2::new(point.x, point.y));
        spade::validate_vertex(&position).ok()?;
        let face = match self.delaunay.locate_with_hint(position, hint) {
            PositionInTriangulation::OnFace(face) => Some(face.index()),
            PositionInTriangulation::OnEdge(edge) => {
                Some(self.delaunay.directed_edge(edge).face().index())
            }
            _ => None,
        };
        let (at, triangle) = match face.filter(|&face| self.hints[face].is_some()) {
            Some(face) => (point, face as u32),
            None if distance_to_segment(border, point) <= tolerance => {
                (foot(border, point), border_triangle as u32)
            }
            None => return None,
        };
        let [a, b, c] = self.triangles[triangle as usize].vertices;
        Some(Spot { at: at + ((a + b + c) / 3.0 - at) * NUDGE, triangle })
    }
}

fn coord(point: Point2<f64>) -> Coord {
    Coord { x: point.x, y: point.y }
}

fn triangulate(parts: &MultiPolygon, origin: Coord) -> Option<Delaunay> {
    let (mut points, mut constraints) = (Vec::new(), Vec::new());
    for ring in parts.rings() {
        let (first, count) = (points.len(), ring.0.len().saturating_sub(1));
        let local = ring.coords().take(count).map(|&at| at - origin);
        points.extend(local.map(|at| spade::mitigate_underflow(Point2::new(at.x, at.y))));
        constraints.extend((0..count).map(|index| [first + index, first + (index + 1) % count]));
    }
    // Borders that cross would make ways unsafe, so then there are no ways at all.
    let mut crossed = false;
    let delaunay = Delaunay::try_bulk_load_cdt(points, constraints, |_| crossed = true).ok()?;
    (!crossed).then_some(delaunay)
}

/// Which faces are free: those behind an odd number of borders.
fn free_faces(delaunay: &Delaunay) -> Vec<bool> {
    let mut free = vec![None; delaunay.num_all_faces()];
    let mut pending: Vec<(FixedFaceHandle<InnerTag>, bool)> = delaunay
        .convex_hull()
        .filter_map(|edge| Some((edge.rev().face().as_inner()?.fix(), edge.is_constraint_edge())))
        .collect();
    while let Some((face, is_free)) = pending.pop() {
        if free[face.index()].is_none() {
            free[face.index()] = Some(is_free);
            for edge in delaunay.face(face).adjacent_edges() {
                let other = edge.rev().face().as_inner();
                pending
                    .extend(other.map(|other| (other.fix(), is_free != edge.is_constraint_edge())));
            }
        }
    }
    free.into_iter().map(|face| face == Some(true)).collect()
}

/// Walks round each vertex from one border to the next, and keeps the fans of half a turn or more.
fn find_corners(triangles: &mut [Triangle], free: &[bool]) -> Vec<Corner> {
    let mut corners = Vec::new();
    for (first, slot) in (0..triangles.len())
        .filter(|&face| free[face])
        .flat_map(|face| (0..3).map(move |slot| (face, slot)))
    {
        let start = triangles[first];
        if start.across[(slot + 2) % 3].is_some() {
            continue;
        }
        let at = start.vertices[slot];
        let (mut face, mut vertex) = (first, slot);
        let mut fan = vec![(face as u32, vertex as u8)];
        while let Some((next, side)) = triangles[face].across[(vertex + 1) % 3] {
            (face, vertex) = (next as usize, (usize::from(side) + 1) % 3);
            fan.push((next, vertex as u8));
        }
        let ahead = start.vertices[(slot + 1) % 3] - at;
        let back = triangles[face].vertices[(vertex + 2) % 3] - at;
        if ahead.unit().wedge_product(back.unit()) <= ANGLE_TOLERANCE && fan.len() > 1 {
            for &(face, vertex) in &fan {
                triangles[face as usize].corners[usize::from(vertex)] = Some(corners.len() as u32);
            }
            corners.push(Corner { at, back, ahead, fan });
        }
    }
    corners
}
