//! The formats that a report can be written in.

mod csv;
mod destination;
mod geojson;
mod gpx;
mod isoxml;
mod kml;
mod legs;
mod mission;
mod outputs;
mod piece;
mod planar;
mod ros;
mod stream;
mod timestamp;

pub use outputs::{Outputs, Written};
pub use planar::save;
