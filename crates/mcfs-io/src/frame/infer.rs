//! Tells degrees from planar units where a file does not say.

use geo::{Area, BoundingRect};
use geo_types::{Coord, LineString, Polygon};

use super::crs::Crs;
use super::mapping::Frame;
use crate::error::Error;
use crate::kinds::Coordinates;

/// Ground within this many metres of its centre could be a site in degrees whatever the width, so
/// a mistyped width never turns degrees into metres.
const SITE_RADIUS: f64 = 25_000.0;
/// No field is wider than this.
const FIELD_IN_DEGREES: f64 = 0.05;

/// The only reading of `outlines` that makes sense for a tool of this width.
///
/// Planar makes sense if the tool fits. Degrees make sense if they are in range and describe
/// something the size of a site, or something larger that the tool could still cover. Where
/// neither does, planar is returned for the planner to refuse.
pub(crate) fn infer(file: &str, outlines: &[&[Coord]], width: f64) -> Result<Coordinates, Error> {
    let sizes =
        outlines.iter().filter_map(|outline| LineString::from(outline.to_vec()).bounding_rect());
    let widest = sizes.map(|bounds| bounds.width().min(bounds.height())).fold(0.0, f64::max);
    let fits_as_planar = widest >= width;

    let frame = Frame::new(Crs::of(Coordinates::LonLat), &outlines.concat(), width);
    let in_metres: Option<Vec<LineString>> = outlines
        .iter()
        .map(|outline| outline.iter().map(|&corner| frame.project(corner)).collect())
        .collect();
    let Some(in_metres) = in_metres else {
        // Fields that lie too far apart deserve to hear of that limit, not that the tool is too wide.
        let are_fields = outlines.len() > 1 && !fits_as_planar && widest < FIELD_IN_DEGREES;
        return Ok(if are_fields { Coordinates::LonLat } else { Coordinates::Planar });
    };

    let is_site = in_metres.iter().flatten().all(|point| point.x.hypot(point.y) <= SITE_RADIUS);
    let area: f64 =
        in_metres.into_iter().map(|ring| Polygon::new(ring, Vec::new()).unsigned_area()).sum();
    let too_fine = area / (width * width) > mcfs::field::MAX_AREA_IN_WIDTHS;

    match (is_site || !too_fine, fits_as_planar) {
        (false, _) => Ok(Coordinates::Planar),
        (true, false) => Ok(Coordinates::LonLat),
        (true, true) => {
            Err(Error::AmbiguousCoordinates { file: file.into(), too_fine_as_lonlat: too_fine })
        }
    }
}
