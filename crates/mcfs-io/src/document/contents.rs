//! The shapes and settings of one file.

use std::path::PathBuf;

use geo_types::Coord;
use mcfs::Metrics;

use super::feature::{Feature, Shape};
use super::labelling::Labelling;
use super::map::Map;
use super::role::Role;
use crate::error::Error;
use crate::frame::Crs;
use crate::kinds::{Coordinates, ToolUse, Warnings};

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
    pub(crate) overlap: Option<f64>,
    pub(crate) separation: Option<f64>,
    pub(crate) features: Vec<Feature>,
    pub(crate) labelling: Labelling,
    pub(crate) unread: Vec<Unread>,
    /// The links that have not been followed.
    pub(crate) links: Vec<Link>,
    /// Whether it is the plan of an aircraft, which needs no ground beneath it.
    pub(crate) is_airborne: bool,
    /// Whether it is a plan for the PX4 autopilot.
    pub(crate) names_px4: bool,
    pub(crate) map: Option<Map>,
    /// Present in the plans that this crate wrote, and only in those.
    pub(crate) metrics: Option<Metrics>,
    pub(crate) tool_use: ToolUse,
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
            overlap: None,
            separation: None,
            features: Vec::new(),
            labelling: Labelling::None,
            unread: Vec::new(),
            links: Vec::new(),
            is_airborne: false,
            names_px4: false,
            map: None,
            metrics: None,
            tool_use: ToolUse::default(),
            warnings: Warnings::default(),
        }
    }

    /// Every shape, with the feature that it belongs to.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = (&Feature, &Shape)> {
        self.features.iter().flat_map(|feature| feature.shapes.iter().map(move |s| (feature, s)))
    }

    /// Every line that has a vertex, and is more than a note on the map.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (&Feature, &[Coord])> {
        self.shapes().filter_map(|(feature, shape)| match shape {
            Shape::Line(line) if !line.is_empty() && feature.role != Role::Marker => {
                Some((feature, line.as_slice()))
            }
            _ => None,
        })
    }

    /// Every point that has this role.
    pub(crate) fn points_of(&self, role: &Role) -> impl Iterator<Item = (&Feature, Coord)> {
        self.shapes().filter_map(move |(feature, shape)| match shape {
            Shape::Point(point) if feature.role == *role => Some((feature, *point)),
            _ => None,
        })
    }

    /// Any one of its points.
    pub(crate) fn landmark(&self) -> Option<Coord> {
        self.shapes().flat_map(|(_, shape)| shape.parts()).flatten().next().copied()
    }

    /// Puts all that the file holds in further folders or layers, outermost first.
    pub(crate) fn put_in_groups(&mut self, groups: &[String]) {
        let unread = self.unread.iter_mut().map(|unread| &mut unread.field);
        let of_features = self.features.iter_mut().chain(unread).map(|it| &mut it.groups);
        for own in of_features.chain(self.links.iter_mut().map(|link| &mut link.groups)) {
            own.splice(..0, groups.iter().cloned());
        }
    }

    /// Takes over what `other` says about itself.
    #[cfg(feature = "zip")]
    pub(crate) fn take_settings(&mut self, other: &mut Self) {
        (self.title, self.metrics) = (other.title.take(), other.metrics.take());
        (self.overlap, self.separation) = (other.overlap, other.separation);
        self.tool_use = other.tool_use;
        (self.crs, self.width, self.clearance) = (other.crs.clone(), other.width, other.clearance);
    }

    /// Fails if any of its fields could not be read.
    pub(crate) fn check_all_read(&self) -> Result<(), Error> {
        self.unread.first().map_or(Ok(()), |unread| {
            Err(Error::Malformed { file: self.file.clone(), cause: unread.cause.clone() })
        })
    }

    /// Names a feature of this file in a message.
    pub(crate) fn place_of(&self, feature: &Feature) -> String {
        format!("{}, {}", self.file, feature.label())
    }

    pub(crate) fn warn(&mut self, place: &str, text: &str) {
        self.warnings.add(format_args!("{}, {place}", self.file), text);
    }
}

/// A field that could not be read. It is refused only if it is needed.
#[derive(Debug, Clone)]
pub(crate) struct Unread {
    /// Its place and its names, as far as they are known.
    pub(crate) field: Feature,
    pub(crate) cause: String,
}

/// A KML file's link to another.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "zip"), expect(dead_code, reason = "only an archive follows links"))]
pub(crate) struct Link {
    pub(crate) place: String,
    pub(crate) target: String,
    /// The folders that hold it, and its own name.
    pub(crate) groups: Vec<String>,
}
