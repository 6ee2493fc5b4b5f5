//! The formats that a report can be written in.

mod csv;
mod geojson;
mod kml;
mod mission;
mod outputs;
mod ros;

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

pub use outputs::{Outputs, Written};

use crate::picture::Scene;
use crate::warning::Warnings;
use crate::{Coordinates, Error, Report};

/// A kind of output file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The plan, with its settings and metrics: `.geojson` or `.json`.
    GeoJson,
    /// A picture: `.svg`.
    Svg,
    /// A picture: `.png`.
    #[cfg(feature = "png")]
    Png,
    /// Paths for Google Earth: `.kml`. Needs longitude and latitude.
    Kml,
    /// A row for each vertex: `.csv`.
    Csv,
    /// One robot's `nav_msgs/Path`: `.yaml` or `.yml`. Needs planar coordinates.
    RosPath,
    /// One robot's QGC WPL 110 mission: `.waypoints`. Needs longitude and latitude.
    Waypoints,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("geojson", Format::GeoJson),
    ("json", Format::GeoJson),
    ("svg", Format::Svg),
    #[cfg(feature = "png")]
    ("png", Format::Png),
    ("kml", Format::Kml),
    ("csv", Format::Csv),
    ("yaml", Format::RosPath),
    ("yml", Format::RosPath),
    ("waypoints", Format::Waypoints),
];

impl Format {
    /// The format that a path's extension names, in any letter case.
    ///
    /// # Errors
    ///
    /// If it names none.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default();
        let found = EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        found.map(|&(_, format)| format).ok_or_else(|| Error::UnknownFormat { path: path.into() })
    }

    /// Whether a file holds one robot's path only.
    pub const fn is_per_robot(self) -> bool {
        matches!(self, Self::RosPath | Self::Waypoints)
    }

    pub(crate) fn extensions() -> String {
        EXTENSIONS
            .iter()
            .map(|(extension, _)| format!(".{extension}"))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn check(self, coordinates: Coordinates) -> Result<(), Error> {
        let fits = match self {
            Self::Kml | Self::Waypoints => coordinates != Coordinates::Planar,
            Self::RosPath => coordinates == Coordinates::Planar,
            _ => true,
        };
        if fits { Ok(()) } else { Err(Error::UnsuitableFormat { format: self, coordinates }) }
    }

    pub(crate) fn write(
        self,
        report: &Report<'_>,
        robot: usize,
        out: &mut impl Write,
        warnings: &mut Warnings,
    ) -> io::Result<()> {
        let refusal = |cause: String| io::Error::new(io::ErrorKind::InvalidInput, cause);
        self.check(report.frame().coordinates()).map_err(|error| refusal(error.to_string()))?;
        let route = || report.routes.get(robot).ok_or_else(|| refusal("no such robot".into()));
        match self {
            Self::GeoJson => geojson::write(report, out),
            Self::Svg => Scene::of(report).write_svg(out),
            #[cfg(feature = "png")]
            Self::Png => Scene::of(report).write_png(out),
            Self::Kml => kml::write(report, out),
            Self::Csv => csv::write(report, out),
            Self::RosPath => ros::write(route()?, report.frame(), out),
            Self::Waypoints if report.altitude.is_some_and(|altitude| !altitude.is_finite()) => {
                Err(refusal("the altitude is not a finite number".into()))
            }
            Self::Waypoints => mission::write(report, route()?, out, warnings),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GeoJson => "GeoJSON",
            Self::Svg => "SVG",
            #[cfg(feature = "png")]
            Self::Png => "PNG",
            Self::Kml => "KML",
            Self::Csv => "CSV",
            Self::RosPath => "a nav_msgs/Path",
            Self::Waypoints => "a waypoint mission",
        })
    }
}

/// Text that stays text inside an XML element.
pub(crate) fn xml_text(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_forbidden, " ")).into_owned()
}
