//! What one file holds, whatever its format.

mod feature;
mod role;

use std::path::PathBuf;

use geo_types::{Coord, MultiPolygon, Polygon};
use mcfs::Metrics;

pub(crate) use feature::{Feature, Shape, TightTurn};
pub(crate) use role::Role;

use crate::error::Error;
use crate::frame::{Crs, Frame};
use crate::kinds::{Coordinates, Warnings};

/// The shapes and settings of one file, unmended and in the file's own coordinates.
///
/// It is a workspace, a set of obstacles, a region or a plan, depending on where it is used.
///
/// ```
/// use mcfs_io::{Coordinates, Document};
///
/// let corners = "Lat;Lon\r\n52,1;5,1\r\n52,1;5,2\r\n52,2;5,2\r\n";
/// let document = Document::parse("corners.csv", corners.as_bytes())?;
/// assert_eq!(document.coordinates(), Some(Coordinates::LonLat));
/// # Ok::<(), mcfs_io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Document {
    /// What messages call the file.
    pub(crate) file: String,
    /// Every file that was read, so that no output replaces one.
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) title: Option<String>,
    pub(crate) crs: Crs,
    pub(crate) width: Option<f64>,
    pub(crate) clearance: Option<f64>,
    pub(crate) features: Vec<Feature>,
    /// A ground station's home position: a start only if there is no other and it is on the ground.
    pub(crate) home: Option<Coord>,
    pub(crate) map: Option<Map>,
    /// Present in the plans that this crate wrote, and only in those.
    pub(crate) metrics: Option<Metrics>,
    pub(crate) warnings: Warnings,
}

impl Document {
    /// The kind of coordinates, if the file or its format says.
    pub fn coordinates(&self) -> Option<Coordinates> {
        self.crs.coordinates
    }

    /// The metrics recorded in a GeoJSON plan.
    pub fn metrics(&self) -> Option<&Metrics> {
        self.metrics.as_ref()
    }

    pub(crate) fn empty(file: &str) -> Self {
        Self {
            file: file.into(),
            sources: Vec::new(),
            title: None,
            crs: Crs::default(),
            width: None,
            clearance: None,
            features: Vec::new(),
            home: None,
            map: None,
            metrics: None,
            warnings: Warnings::default(),
        }
    }

    /// Every shape, with the feature that it belongs to.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = (&Feature, &Shape)> {
        self.features.iter().flat_map(|feature| feature.shapes.iter().map(move |s| (feature, s)))
    }

    /// Every line that has a vertex.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (&Feature, &[Coord])> {
        self.shapes().filter_map(|(feature, shape)| match shape {
            Shape::Line(line) if !line.is_empty() => Some((feature, line.as_slice())),
            _ => None,
        })
    }

    /// The plane of `frame`, for the points of this file.
    pub(crate) fn frame_in(&self, frame: &Frame) -> Result<Frame, Error> {
        frame.for_file(&self.file, &self.crs)
    }

    /// Names a feature of this file in a message.
    pub(crate) fn place_of(&self, feature: &Feature) -> String {
        format!("{}, {}", self.file, feature.label())
    }

    pub(crate) fn warn(&mut self, place: &str, text: &str) {
        self.warnings.add(format_args!("{}, {place}", self.file), text);
    }
}

/// An occupancy map, traced.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "ros"), allow(dead_code))]
pub(crate) struct Map {
    /// One polygon for each region of free pixels.
    pub(crate) free: MultiPolygon,
    /// The outline of the whole image.
    pub(crate) extent: Polygon,
}
