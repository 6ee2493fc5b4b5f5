//! Brings a file's points into another coordinate system.

use geo_types::Coord;

use super::contents::Document;
use crate::error::Error;
use crate::frame::{Crs, Frame};
use crate::kinds::Coordinates;

impl Document {
    /// Converts a second file to the coordinates of the problem that has this `frame`.
    pub(crate) fn convert_for(&mut self, frame: &Frame) -> Result<(), Error> {
        self.convert_to(frame.crs(), frame.landmark())
    }

    /// Converts the points to `target`, in which `landmark` lies at the site.
    ///
    /// A file that names no system is in that one, unless it lies at the site as degrees, as
    /// GeoJSON does without saying so.
    pub(crate) fn convert_to(&mut self, target: &Crs, landmark: Coord) -> Result<(), Error> {
        let mut source = std::mem::replace(&mut self.crs, target.clone());
        let as_degrees = self.landmark().and_then(|point| target.if_degrees(point, landmark));
        if source == Crs::default() && as_degrees.is_some() {
            source = Crs::of(Coordinates::LonLat);
        }
        if source == Crs::default() || source.is_same_as(target) {
            return Ok(());
        }
        let differ = || Error::CoordinatesDiffer {
            file: self.file.clone(),
            found: source.to_string(),
            expected: target.to_string(),
        };
        if !(source.is_on_earth() && target.is_on_earth()) {
            return Err(differ());
        }
        // Each system gets one datum shift throughout: the site's, as the file may reach far beyond.
        let target = &target.clone().around(landmark);
        let site = target.lonlat_of(landmark).and_then(|lonlat| source.point_at(lonlat));
        let source = source.clone().around(site.or_else(|| self.landmark()).unwrap_or_default());
        for feature in &mut self.features {
            let place = format!("{}, {}", self.file, feature.label());
            let convert = |point: Coord| match source.lonlat_of(point) {
                Some(lonlat) => target.point_at(lonlat).ok_or_else(differ),
                None => Err(Error::NotLonLat { place: place.clone(), point }),
            };
            for point in feature.points_mut() {
                *point = convert(*point)?;
            }
        }
        for text in [&source, target].into_iter().filter_map(Crs::datum_warning) {
            self.warnings.add(&self.file, &text);
        }
        Ok(())
    }
}
