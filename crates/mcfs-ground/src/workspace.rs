use std::sync::Arc;

use geo::{Area, BooleanOps, BoundingRect, CoordsIter, Orient, orient::Direction, unary_union};
use geo_types::{Coord, Line, LineString, MultiPolygon, Polygon};

use crate::Error;
use crate::error::check_limit;
use mcfs_geometry::{Region, distance, length};

/// The most vertices that a workspace may have.
pub const MAX_VERTICES: usize = 2_000_000;

const MAX_COORDINATE: f64 = 1e15;
/// A ring smaller than this is a point; its squared lengths would underflow.
const MIN_EXTENT: f64 = 1e-30;

/// Validated ground to cover: polygons whose holes are obstacles. Cloning is cheap.
///
/// ```
/// use geo_types::Rect;
/// use mcfs_ground::Workspace;
///
/// let workspace = Workspace::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// assert_eq!(workspace.area(), 8.0);
/// assert_eq!(workspace.distance_to_edge((1.0, 0.5).into()), 0.5);
/// # Ok::<(), mcfs_ground::Error>(())
/// ```
#[derive(Clone)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct Workspace(Arc<Ground>);

struct Ground {
    floor: Region,
    area: f64,
}

impl Workspace {
    /// Validates `ground`.
    ///
    /// Rings may run either way. Holes are cut out of their own polygon, polygons that overlap
    /// are united, and a ring that crosses itself is read by the even-odd rule.
    ///
    /// # Errors
    /// If a coordinate is not finite, there are over [`MAX_VERTICES`], there is no area, or
    /// a hole is a mere line, which paths would not avoid.
    pub fn new(ground: impl Into<MultiPolygon>) -> Result<Self, Error> {
        let ground = ground.into();
        check_coordinates(&ground)?;
        let parts = ground
            .iter()
            .enumerate()
            .map(|(index, polygon)| cut_holes(index, polygon))
            .collect::<Result<Vec<_>, _>>()?;
        let polygons = unary_union(&parts).orient(Direction::Default);
        let area = polygons.unsigned_area();
        let bounds = polygons.bounding_rect().filter(|_| area > 0.0).ok_or(Error::NoArea)?;
        // The overlay's grid spans all its input, so one stray vertex would blur every obstacle.
        let span = ground.coords_iter().map(|at| distance(at, bounds.center())).fold(0.0, f64::max);
        let quantity = "the distance to the furthest vertex over the workspace's extent";
        check_limit(quantity, span / bounds.width().max(bounds.height()), 1000.0)?;
        Ok(Self(Arc::new(Ground { floor: Region::new(polygons), area })))
    }

    /// The ground as disjoint, valid polygons, with the inside to the left of every edge.
    pub fn polygons(&self) -> &MultiPolygon {
        self.floor().polygons()
    }

    /// The area, without the obstacles.
    pub fn area(&self) -> f64 {
        self.0.area
    }

    /// Whether `point` lies inside. A point exactly on an edge may count either way.
    pub fn contains(&self, point: Coord) -> bool {
        self.floor().contains(point)
    }

    /// The distance from `point` to the nearest edge, inside or outside. NaN if it is not finite.
    pub fn distance_to_edge(&self, point: Coord) -> f64 {
        self.floor().distance_to_edge(point)
    }

    /// Whether every edge is further than `clearance` from `line`.
    ///
    /// A clear line that starts inside the workspace stays inside it.
    pub fn is_clear(&self, line: Line, clearance: f64) -> bool {
        self.floor().is_clear(line, clearance)
    }

    pub(crate) fn floor(&self) -> &Region {
        &self.0.floor
    }
}

fn check_coordinates(ground: &MultiPolygon) -> Result<(), Error> {
    check_limit("the number of vertices", ground.coords_count() as f64, MAX_VERTICES as f64)?;
    let usable = |at: &Coord| at.x.abs() <= MAX_COORDINATE && at.y.abs() <= MAX_COORDINATE;
    for (polygon, shape) in ground.iter().enumerate() {
        for (ring, line) in std::iter::once(shape.exterior()).chain(shape.interiors()).enumerate() {
            if let Some(vertex) = line.coords().position(|at| !usable(at)) {
                return Err(Error::BadCoordinate { polygon, ring, vertex, at: line[vertex] });
            }
        }
    }
    Ok(())
}

fn cut_holes(index: usize, polygon: &Polygon) -> Result<MultiPolygon, Error> {
    let outline = enclosed(polygon.exterior());
    if polygon.interiors().is_empty() {
        return Ok(outline);
    }
    let holes: Vec<_> = polygon.interiors().iter().map(enclosed).collect();
    let speck = 1e-6 * length(&polygon.exterior().0);
    let is_flat = |(hole, ring): &(&MultiPolygon, &LineString)| {
        // Slivers between neighbouring parcels vanish too, but they are not quite flat.
        let area = || Polygon::new((*ring).clone(), Vec::new()).unsigned_area();
        hole.0.is_empty() && length(&ring.0) > speck && area() <= 1e-13 * length(&ring.0).powi(2)
    };
    match holes.iter().zip(polygon.interiors()).find(is_flat) {
        Some((_, ring)) => Err(Error::FlatObstacle { polygon: index, at: ring[0] }),
        None => Ok(outline.difference(&unary_union(&holes)).orient(Direction::Default)),
    }
}

/// What one ring encloses, whichever way it runs and however it crosses itself.
fn enclosed(ring: &LineString) -> MultiPolygon {
    let has_extent =
        ring.bounding_rect().is_some_and(|rect| rect.width().min(rect.height()) > MIN_EXTENT);
    if !has_extent {
        return MultiPolygon::empty();
    }
    Polygon::new(ring.clone(), Vec::new()).union(&MultiPolygon::empty()).orient(Direction::Default)
}

impl std::fmt::Debug for Workspace {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Workspace").field(self.polygons()).finish()
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    polygons: MultiPolygon,
}

#[cfg(feature = "serde")]
impl From<Workspace> for Stored {
    fn from(workspace: Workspace) -> Self {
        Self { polygons: workspace.polygons().clone() }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Workspace {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        Self::new(stored.polygons)
    }
}
