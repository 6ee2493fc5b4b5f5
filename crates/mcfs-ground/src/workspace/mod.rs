mod job;
mod shapes;
#[cfg(feature = "serde")]
mod stored;

use std::sync::Arc;

use geo::{Area, BoundingRect, CoordsIter};
use geo_types::{Coord, Line, MultiPolygon, Polygon};
use mcfs_geometry::{Overlay, Region, distance, united};

pub use shapes::MAX_VERTICES;

use crate::Error;
use crate::error::check_limit;

/// Validated ground to cover: polygons whose holes are obstacles. Cloning is cheap.
///
/// All of it is to be worked, unless [`with_transit`](Self::with_transit),
/// [`with_zone`](Self::with_zone) or [`with_done`](Self::with_done) say otherwise. These and their
/// kin may be called in any order.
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
pub struct Workspace(Arc<Site>);

struct Site {
    layers: Layers,
    floor: Region,
    /// `None` where it is the whole floor.
    ground: Option<Region>,
    /// `None` where nothing is done.
    remaining: Option<Region>,
    area: f64,
}

/// What a workspace is made of. All are valid polygons.
#[derive(Clone)]
struct Layers {
    floor: MultiPolygon,
    /// Where the tool may be on, unless that is the whole floor.
    ground: Option<MultiPolygon>,
    done: MultiPolygon,
    /// What each hole of the ground, as first given, encloses.
    holes: Vec<Polygon>,
    obstacles: MultiPolygon,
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
        let polygons = united(shapes::valid_parts(&ground)?.iter().flatten());
        let area = polygons.unsigned_area();
        let bounds = polygons.bounding_rect().filter(|_| area > 0.0).ok_or(Error::NoArea)?;
        // The overlay's grid spans all its input, so one stray vertex would blur every obstacle.
        let span = ground.coords_iter().map(|at| distance(at, bounds.center())).fold(0.0, f64::max);
        let quantity = "the distance to the furthest vertex over the workspace's extent";
        check_limit(quantity, span / bounds.width().max(bounds.height()), 1000.0)?;
        let holes = polygons.iter().flat_map(Polygon::interiors);
        let holes = holes.map(|hole| Polygon::new(hole.clone(), Vec::new()));
        let (holes, none) = (holes.collect(), MultiPolygon::empty());
        Self::of(Layers {
            floor: polygons,
            ground: None,
            done: none.clone(),
            holes,
            obstacles: none,
        })
    }

    fn of(layers: Layers) -> Result<Self, Error> {
        let ground = layers.ground.as_ref().unwrap_or(&layers.floor);
        if ground.unsigned_area() <= 0.0 {
            return Err(Error::NoArea);
        }
        let remaining = || Region::new(ground.minus(&layers.done));
        Ok(Self(Arc::new(Site {
            floor: Region::new(layers.floor.clone()),
            ground: layers.ground.clone().map(Region::new),
            remaining: (!layers.done.0.is_empty()).then(remaining),
            area: layers.floor.unsigned_area(),
            layers,
        })))
    }

    /// All that may be driven, as disjoint, valid polygons with the inside to the left of every edge.
    pub fn polygons(&self) -> &MultiPolygon {
        self.floor().polygons()
    }

    /// Where the tool may be on: the ground to work, and the ground that is done.
    pub fn ground(&self) -> &MultiPolygon {
        self.0.layers.ground.as_ref().unwrap_or(self.polygons())
    }

    /// The ground that is still to be worked.
    pub fn remaining(&self) -> &MultiPolygon {
        self.0.remaining.as_ref().map_or(self.ground(), Region::polygons)
    }

    /// Whether `line`, which must lie on the ground, comes within `reach` of any that is not done.
    #[doc(hidden)]
    pub fn nears_remaining(&self, line: Line, reach: f64) -> bool {
        let nears = |rest: &Region| !rest.is_clear(line, reach) || rest.contains(line.start);
        self.0.remaining.as_ref().is_none_or(nears)
    }

    /// The ground that needs no more work.
    pub fn done(&self) -> &MultiPolygon {
        &self.0.layers.done
    }

    /// What may be driven only with the tool off.
    pub fn drive_only(&self) -> MultiPolygon {
        let rest = |ground: &MultiPolygon| self.polygons().minus(ground);
        self.0.layers.ground.as_ref().map_or_else(MultiPolygon::empty, rest)
    }

    /// Whether the tool may be on wherever a robot may drive.
    pub fn is_all_ground(&self) -> bool {
        self.0.ground.is_none()
    }

    /// Whether the tool may be on all along `line`, which must lie within the workspace.
    pub fn is_on_ground(&self, line: Line) -> bool {
        let holds = |ground: &Region| ground.is_clear(line, 0.0) && ground.contains(line.start);
        self.0.ground.as_ref().is_none_or(holds)
    }

    /// The shares of `line` at which it passes between the ground and what is drive-only, in order.
    pub fn ground_crossings(&self, line: Line) -> Vec<f64> {
        self.0.ground.as_ref().map(|ground| ground.crossings(line)).unwrap_or_default()
    }

    /// The area of all that may be driven, without the obstacles.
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

impl std::fmt::Debug for Workspace {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_tuple("Workspace");
        fields.field(self.polygons());
        if !self.is_all_ground() || !self.done().0.is_empty() {
            fields.field(self.ground()).field(self.done());
        }
        fields.finish()
    }
}
