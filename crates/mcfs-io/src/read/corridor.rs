//! Strips along a line on the Earth, as polygons.

use std::f64::consts::FRAC_PI_6;

use geo::Buffer;
use geo::buffer::{BufferStyle, LineCap, LineJoin};
use geo_types::{Coord, LineString, Polygon};

use super::fault::Fault;
use crate::document::{Feature, Role, Shape};
use crate::frame::{Crs, Frame};
use crate::kinds::{Coordinates, Limit};

/// A bend that is sharper than this is cut off, as its tip would lie far from the line.
const SHARPEST_BEND: f64 = FRAC_PI_6;

/// The ground along a line, with square ends and pointed bends as QGroundControl draws it.
pub(super) fn corridor(place: String, line: &[Coord], width: f64) -> Result<Feature, Fault> {
    if width <= 0.0 || line.iter().all(|&point| point == line[0]) {
        return Err(Fault::at(place, "a corridor needs a width and two different points"));
    }
    Limit::Reach.check((width / 1000.0) as u64)?;
    let frame = Frame::new(Crs::of(Coordinates::LonLat), line, width);
    let line: Option<LineString> = line.iter().map(|&point| frame.project(point)).collect();
    let style = BufferStyle::new(width / 2.0)
        .line_cap(LineCap::Butt)
        .line_join(LineJoin::Miter(SHARPEST_BEND));
    let on_earth = |strip: &Polygon| {
        let rings = [strip.exterior()].into_iter().chain(strip.interiors());
        let rings = rings.map(|ring| ring.coords().map(|&at| frame.unproject(at)).collect());
        Shape::Polygon(rings.collect())
    };
    let shapes = line.ok_or(Limit::Reach)?.buffer_with_style(style).iter().map(on_earth).collect();
    Ok(Feature { role: Role::Workspace, shapes, ..Feature::at(place) })
}
