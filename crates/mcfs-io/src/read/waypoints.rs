//! QGC WPL missions: the waypoints as one line, the home position, and fences.

use geo_types::Coord;

use super::circle::circle;
use super::fault::Fault;
use super::text::{number, position, rows};
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

const HEADER: &str = "QGC WPL";
/// The frames whose positions are a latitude and a longitude.
const GLOBAL_FRAMES: [u32; 6] = [0, 3, 5, 6, 10, 11];

const WAYPOINT: u32 = 16;
/// Without end, for some turns, for some time, and up to an altitude.
const LOITERS: [u32; 4] = [17, 18, 19, 31];
const SPLINE_WAYPOINT: u32 = 82;
const INCLUSION_CORNER: u32 = 5001;
const EXCLUSION_CORNER: u32 = 5002;
const INCLUSION_CIRCLE: u32 = 5003;
const EXCLUSION_CIRCLE: u32 = 5004;
const HOME_CIRCLE: u32 = 5005;

pub(super) fn has_header(text: &str) -> bool {
    let head = text.trim_start().trim_start_matches('"').get(..HEADER.len());
    head.is_some_and(|head| head.eq_ignore_ascii_case(HEADER))
}

/// Version 120 has no home position in its first row.
fn has_home_row(text: &str) -> bool {
    let header = text.trim_start().lines().next().unwrap_or_default();
    header.split(|c: char| !c.is_ascii_digit()).find(|it| !it.is_empty()) != Some("120")
}

/// A row with a position.
struct Item {
    place: String,
    is_first: bool,
    command: u32,
    /// A fence's number of corners, or its radius.
    size: f64,
    at: Coord,
}

impl Item {
    /// `None` for a command that says nothing about the ground.
    fn parse(place: String, cells: &[&str]) -> Result<Option<Self>, Fault> {
        let &[index, _, frame, command, size, _, _, _, latitude, longitude, _, _] = cells else {
            return Err(Fault::at(place, format_args!("it has {} fields, not 12", cells.len())));
        };
        let command = whole(command, &place)?;
        if command == HOME_CIRCLE {
            let size = number(size, &place)?;
            return Ok(Some(Self { place, is_first: false, command, size, at: Coord::zero() }));
        }
        let is_fence = (INCLUSION_CORNER..=EXCLUSION_CIRCLE).contains(&command);
        let is_waypoint =
            matches!(command, WAYPOINT | SPLINE_WAYPOINT) || LOITERS.contains(&command);
        // Zeros stand for wherever the vehicle is, and so does NaN in a waypoint.
        let is_unset = |cell: &str| {
            (is_waypoint && cell.eq_ignore_ascii_case("nan"))
                || number(cell, &place).is_ok_and(|it| it == 0.0)
        };
        if !(is_fence || is_waypoint) || (is_unset(latitude) && is_unset(longitude)) {
            return Ok(None);
        }
        if !GLOBAL_FRAMES.contains(&whole(frame, &place)?) {
            return Err(Fault::at(place, "its frame is not one of latitudes and longitudes"));
        }
        let is_first = !is_fence && whole(index, &place)? == 0;
        let size = if is_fence { number(size, &place)? } else { 0.0 };
        let at = position(latitude, longitude, &place)?;
        Ok(Some(Self { place, is_first, command, size, at }))
    }
}

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    Limit::FileVertices.check(text.lines().count())?;
    if !has_header(text) {
        return Err(Fault::new("a mission must begin with the line \"QGC WPL 110\""));
    }
    let mut items = Vec::new();
    for (place, cells) in rows(text).skip(1) {
        match Item::parse(place.clone(), &cells)? {
            Some(item) => items.push(item),
            None => {
                let text = "is no waypoint or fence with a position, and was skipped; \
                            a take-off or a landing is no corner of the ground";
                document.warn(&place, text);
            }
        }
    }

    let has_home_row = has_home_row(text);
    let home = items.iter().find(|item| item.is_first && has_home_row).map(|item| item.at);
    let (mut waypoints, mut rest) = (Vec::new(), items.as_slice());
    while let [item, ..] = rest {
        let is_inclusion = matches!(item.command, INCLUSION_CORNER | INCLUSION_CIRCLE);
        let (place, role) =
            (item.place.clone(), if is_inclusion { Role::Fence } else { Role::Obstacle });
        let mut taken = 1;
        match item.command {
            INCLUSION_CORNER | EXCLUSION_CORNER => {
                let corners = fence_corners(rest)?;
                taken = corners.len();
                document.features.push(Feature::of(place, role, Shape::enclosed_by(corners)));
            }
            INCLUSION_CIRCLE | EXCLUSION_CIRCLE => {
                document.features.push(circle(place, role, item.at, item.size)?);
            }
            HOME_CIRCLE => {
                let cause = "this fence is a circle round home, and the file has no home position";
                let home = home.ok_or_else(|| Fault::at(&place, cause))?;
                document.features.push(circle(place, Role::Fence, home, item.size)?);
            }
            _ if item.is_first && has_home_row => {
                document.features.push(Feature::of(place, Role::Home, Shape::Point(item.at)));
            }
            _ => waypoints.push(item.at),
        }
        rest = &rest[taken..];
    }
    if !waypoints.is_empty() {
        let line = Feature::of("its waypoints".into(), Role::Unstated, Shape::Line(waypoints));
        document.features.push(Feature { may_be_outline: true, ..line });
    }
    Ok(())
}

/// The corners of the fence that begins with the first of `items`.
fn fence_corners(items: &[Item]) -> Result<Vec<Coord>, Fault> {
    let Item { place, command, size, .. } = &items[0];
    let is_whole = |corners: &&[Item]| {
        corners.len() >= 3 && corners.iter().all(|it| it.command == *command && it.size == *size)
    };
    let corners = items.get(..*size as usize).filter(is_whole).ok_or_else(|| {
        Fault::at(place, format_args!("this fence claims {size} corners, which do not follow"))
    })?;
    Ok(corners.iter().map(|corner| corner.at).collect())
}

/// A command with a thousands separator must not pass for another.
fn whole(text: &str, place: &str) -> Result<u32, Fault> {
    let refusal = |_| Fault::at(place, format_args!("{} is not a whole number", quoted(text)));
    text.strip_suffix(".0").unwrap_or(text).parse().map_err(refusal)
}
