//! The edge that tracks follow, and the first of them.

use geo_types::{LineString, Polygon};
use mcfs_geometry::{Overlay, Region, simplified};

use crate::FreeSpace;
use crate::isoline::SHAPE_TOLERANCE;

pub(super) struct Edge<'a> {
    free: &'a FreeSpace,
    /// What the distance field is measured from.
    pub(super) region: Region,
    /// How far inside it the first track runs.
    pub(super) distance: f64,
    /// Whether that track is the border of the free space.
    is_border: bool,
}

impl<'a> Edge<'a> {
    /// For a first track `wanted` from the ground's edge, and the clearance from every obstacle.
    pub(super) fn new(free: &'a FreeSpace, wanted: f64) -> Self {
        let (workspace, clearance) = (free.workspace(), free.tool().clearance());
        let floor = Region::new(workspace.polygons().clone());
        if workspace.is_all_ground() {
            let distance = floor.working_distance(wanted.max(clearance));
            return Self { free, region: floor, distance, is_border: wanted <= clearance };
        }
        let (mut ground, distance) = (workspace.ground().clone(), floor.working_distance(wanted));
        if clearance > wanted {
            let room = floor.inset(floor.working_distance(clearance) - distance);
            ground = ground.within(&room);
        }
        Self { free, region: Region::new(ground), distance, is_border: false }
    }

    /// What the first track encloses, and the parts of the working space too narrow to hold any.
    pub(super) fn first_shapes(&self) -> Vec<Polygon> {
        let (free, working) = (self.free, self.free.working_space());
        let mut shapes =
            if self.is_border { Vec::new() } else { self.region.inset(self.distance).0 };
        shapes.retain(|shape| free.holds(shape.exterior()[0]));
        let mut bare = vec![true; working.0.len()];
        for shape in shapes.iter().filter(|_| !working.0.is_empty()) {
            bare[free.working_part_at(shape.exterior()[0])] = false;
        }
        shapes.extend(
            working.iter().zip(bare).filter(|&(_, bare)| bare).map(|(part, _)| part.clone()),
        );
        shapes
    }

    /// A ring of the first track, without the vertices that add nothing to its shape.
    pub(super) fn thinned(&self, ring: &LineString) -> LineString {
        let free = self.free;
        let is_allowed = |line| free.is_clear(line) && free.workspace().is_on_ground(line);
        let points = simplified(&ring.0, SHAPE_TOLERANCE * free.tool().pitch(), is_allowed);
        if points.len() > 2 { LineString::new(points) } else { ring.clone() }
    }
}
