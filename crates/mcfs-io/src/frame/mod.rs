//! Between the user's coordinates and the plane in which the planner works.

mod crs;
mod infer;
mod mapping;
mod projection;
mod registry;
mod tangent;

pub(crate) use crs::Crs;
pub(crate) use infer::infer;
pub use mapping::Frame;
