//! Helpers that the MCFS crates share. They are not part of the public API.

mod lookout;
mod plane;
mod point_grid;

pub use lookout::Lookout;
pub use plane::{Vector, distance, distances_along, foot, length, rough_angle, turn};
pub(crate) use plane::{distance_to_segment, segment_gap};
pub use point_grid::PointGrid;
