//! What one file holds, whatever its format.

use std::io::Read;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use geo_types::{Coord, MultiPolygon, Polygon};
use mcfs::Metrics;

use crate::coordinates::Crs;
use crate::report::TightTurn;
use crate::warning::{Warnings, quoted};
use crate::{Coordinates, Error, read};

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
    /// Reads a file, with the files that belong to it: a map's image, a Shapefile's tables.
    ///
    /// The content and the extension pick the format.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, breaks its format or exceeds a [`Limit`](crate::Limit).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        read::file(path.as_ref())
    }

    /// Reads a file's bytes. `name` appears in messages, and its extension hints at the format.
    ///
    /// No other file is opened, so a ROS map is refused.
    ///
    /// # Errors
    ///
    /// If the bytes break their format or exceed a [`Limit`](crate::Limit).
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        read::bytes(name, bytes, None)
    }

    /// Reads a stream, such as standard input, to its end. Otherwise like [`Document::parse`].
    ///
    /// # Errors
    ///
    /// If the stream fails, breaks its format or exceeds a [`Limit`](crate::Limit).
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        Self::parse(name, &read::to_end(Path::new(name), reader)?)
    }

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

/// Shapes that share their properties.
#[derive(Debug, Clone, Default)]
pub(crate) struct Feature {
    /// Where it stands in its file, such as "feature 2" or "line 7".
    pub(crate) place: String,
    pub(crate) name: Option<String>,
    pub(crate) role: Role,
    pub(crate) speed: Option<f64>,
    pub(crate) turn_radius: Option<f64>,
    pub(crate) covering: Option<Vec<RangeInclusive<usize>>>,
    pub(crate) tight_turns: Vec<TightTurn>,
    pub(crate) shapes: Vec<Shape>,
}

impl Feature {
    pub(crate) fn at(place: String) -> Self {
        Self { place, ..Self::default() }
    }

    pub(crate) fn label(&self) -> String {
        match &self.name {
            Some(name) => format!("{} ({})", self.place, quoted(name)),
            None => self.place.clone(),
        }
    }
}

/// Geometry as it was written: rings may be open, empty or crossed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Shape {
    Point(Coord),
    Line(Vec<Coord>),
    /// The outline, then the holes.
    Polygon(Vec<Vec<Coord>>),
}

impl Shape {
    /// Its lists of vertices.
    pub(crate) fn parts(&self) -> Vec<&[Coord]> {
        match self {
            Self::Point(point) => vec![std::slice::from_ref(point)],
            Self::Line(line) => vec![line],
            Self::Polygon(rings) => rings.iter().map(Vec::as_slice).collect(),
        }
    }

    /// A polygon from a format whose rings leave their last edge implied.
    pub(crate) fn enclosed_by(mut corners: Vec<Coord>) -> Self {
        if corners.first() != corners.last() {
            corners.push(corners[0]);
        }
        Self::Polygon(vec![corners])
    }
}

/// What a feature is for.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Unstated,
    Workspace,
    Obstacle,
    Start,
    /// Nothing outside it may be entered.
    Fence,
    /// Ground that a stored plan could not reach.
    Unreachable,
    Unknown(String),
}

impl Role {
    pub(crate) fn parse(word: &str) -> Self {
        match word.trim().to_lowercase().as_str() {
            "" => Self::Unstated,
            "workspace" => Self::Workspace,
            "obstacle" => Self::Obstacle,
            "start" => Self::Start,
            "unreachable" => Self::Unreachable,
            _ => Self::Unknown(word.into()),
        }
    }

    /// The role that the name of a placemark, folder or layer gives, where tools have no other
    /// way to set one.
    pub(crate) fn from_name(name: &str) -> Self {
        let name = name.to_lowercase();
        match name.trim().split(|c: char| !c.is_alphabetic()).next() {
            Some("obstacle" | "obstacles") => Self::Obstacle,
            _ => Self::Unstated,
        }
    }
}
