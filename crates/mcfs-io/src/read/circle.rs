//! Circles on the Earth, as polygons.

use std::f64::consts::{PI, TAU};

use geo_types::Coord;

use super::fault::Fault;
use crate::document::{Feature, Role, Shape};
use crate::frame::{Crs, Frame};
use crate::kinds::{Coordinates, Limit};

const SIDES: u16 = 72;

/// A polygon that errs on the safe side: around an obstacle, and inside anything else.
pub(super) fn circle(
    place: String,
    role: Role,
    centre: Coord,
    radius: f64,
) -> Result<Feature, Fault> {
    if radius <= 0.0 || radius.is_nan() {
        return Err(Fault::at(place, "the radius of a circle must be a positive number"));
    }
    Limit::Reach.check((radius / 1000.0) as u64)?;
    let sides = f64::from(SIDES);
    let radius = if role == Role::Obstacle { radius / (PI / sides).cos() } else { radius };
    let frame = Frame::new(Crs::of(Coordinates::LonLat), &[centre], radius);
    let corners = (0..SIDES)
        .map(|corner| (TAU * f64::from(corner) / sides).sin_cos())
        .map(|(y, x)| frame.unproject(Coord { x, y } * radius));
    Ok(Feature::of(place, role, Shape::enclosed_by(corners.collect())))
}
