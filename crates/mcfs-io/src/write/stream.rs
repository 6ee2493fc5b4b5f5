//! Picks the writer of a format.

use std::io::{self, Write};
use std::path::Path;

use super::{csv, geojson, kml, mission, ros};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Coordinates, EXTENSIONS, Format, Warning, Warnings};
use crate::picture::Scene;
use crate::report::Report;

impl Report<'_> {
    /// Writes the report to a stream, which should be buffered, and returns what to warn of.
    ///
    /// `robot`, counted from 0, picks the path for a format that holds only one.
    /// To write files safely, use [`Outputs`](crate::Outputs).
    ///
    /// # Errors
    ///
    /// If the stream fails, the format cannot hold the coordinates, or there is no such robot.
    pub fn write(
        &self,
        format: Format,
        robot: usize,
        mut out: impl Write,
    ) -> io::Result<Vec<Warning>> {
        let mut warnings = Warnings::default();
        format.write(self, robot, &mut out, &mut warnings)?;
        Ok(warnings.as_slice().to_vec())
    }
}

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

    pub(super) fn check(self, frame: &Frame) -> Result<(), Error> {
        let coordinates = frame.coordinates();
        let fits = match self {
            Self::RosPath => coordinates == Coordinates::Planar,
            _ => frame.is_on_earth() || !self.is_in_lonlat(),
        };
        if fits { Ok(()) } else { Err(Error::UnsuitableFormat { format: self, coordinates }) }
    }

    const fn is_in_lonlat(self) -> bool {
        matches!(self, Self::Kml | Self::Waypoints)
    }

    pub(super) fn write(
        self,
        report: &Report<'_>,
        robot: usize,
        out: &mut impl Write,
        warnings: &mut Warnings,
    ) -> io::Result<()> {
        let refusal = |cause: String| io::Error::new(io::ErrorKind::InvalidInput, cause);
        self.check(report.frame()).map_err(|error| refusal(error.to_string()))?;
        if let Some(text) = report.frame().crs().datum_warning().filter(|_| self.is_in_lonlat()) {
            warnings.add(self, &text);
        }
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
