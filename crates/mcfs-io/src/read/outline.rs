//! Mission Planner's `.poly` and `.fen` files: a corner on each line, latitude first.

use geo_types::Coord;

use super::fault::Fault;
use super::text::{position, rows};
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit};

const POLYGON_HEADER: &str = "#saved by mission planner";
const FENCE_HEADER: &str = "#saved by apm planner";

pub(super) fn has_header(text: &str) -> bool {
    [POLYGON_HEADER, FENCE_HEADER].iter().any(|header| begins_with(text, header))
}

fn begins_with(text: &str, header: &str) -> bool {
    text.trim_start().get(..header.len()).is_some_and(|head| head.eq_ignore_ascii_case(header))
}

pub(super) fn read(document: &mut Document, text: &str, extension: &str) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    Limit::FileVertices.check(text.lines().count())?;
    if text.lines().any(|line| line.trim() == "END") {
        return Err(Fault::new("it is an Osmosis polygon, and only Mission Planner's are read"));
    }
    let corner = |(place, cells): (String, Vec<&str>)| match cells[..] {
        [latitude, longitude] => position(latitude, longitude, &place),
        _ => Err(Fault::at(place, "expected a latitude and a longitude, and nothing else")),
    };
    let mut corners: Vec<Coord> = rows(text).map(corner).collect::<Result<_, _>>()?;

    // A fence begins with its return point, and closes on the point after that.
    let closes_on_second =
        matches!(corners[..], [first, second, _, .., last] if last == second && last != first);
    let is_fence = extension == "fen"
        || closes_on_second
        || (extension != "poly" && begins_with(text, FENCE_HEADER));
    if is_fence && !corners.is_empty() {
        corners.remove(0);
    }
    let role = if is_fence { Role::Fence } else { Role::Unstated };
    document.features.push(Feature::of("its outline".into(), role, Shape::enclosed_by(corners)));
    Ok(())
}
