//! Between the user's coordinates and the plane in which the planner works.

mod crs;
mod datum;
mod infer;
mod mapping;
mod projection;
mod registry;
mod tangent;
mod wkt;

pub(crate) use crs::Crs;
pub(crate) use infer::infer;
pub use mapping::Frame;
