//! The formats that a report can be written in.

mod csv;
mod geojson;
mod kml;
mod mission;
mod outputs;
mod ros;
mod stream;

pub use outputs::{Outputs, Written};
