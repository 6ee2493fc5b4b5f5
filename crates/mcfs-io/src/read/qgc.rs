//! QGroundControl `.plan` files: survey areas, fences and the home position.

use geo_types::Coord;
use serde::Deserialize;

use super::circle::circle;
use super::fault::Fault;
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::Coordinates;

/// The values of `MAV_TYPE` for a rover, a boat and a submarine.
const EARTHBOUND: [f64; 3] = [10.0, 11.0, 12.0];
/// The value of `MAV_AUTOPILOT` for PX4.
const PX4: f64 = 12.0;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PlanFile {
    #[serde(default)]
    mission: Mission,
    #[serde(default)]
    geo_fence: Fences,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Mission {
    items: Vec<Item>,
    firmware_type: serde_json::Value,
    vehicle_type: serde_json::Value,
    planned_home_position: Vec<Option<f64>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Item {
    complex_item_type: Option<String>,
    #[serde(default)]
    polygon: Vec<LatLon>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Fences {
    polygons: Vec<PolygonFence>,
    circles: Vec<CircleFence>,
    /// The one inclusion fence of version 1.
    polygon: Vec<LatLon>,
}

#[derive(Deserialize)]
struct PolygonFence {
    inclusion: bool,
    polygon: Vec<LatLon>,
}

#[derive(Deserialize)]
struct CircleFence {
    inclusion: bool,
    circle: Circle,
}

#[derive(Deserialize)]
struct Circle {
    center: LatLon,
    radius: f64,
}

/// A point written latitude first, perhaps with an altitude.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct LatLon(Coord);

impl TryFrom<Vec<f64>> for LatLon {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> Result<Self, Self::Error> {
        match numbers[..] {
            [y, x, ..] if y.abs() <= 90.0 && x.abs() <= 360.0 => Ok(Self(Coord { x, y })),
            _ => Err("expected a latitude and a longitude"),
        }
    }
}

pub(super) fn read(document: &mut Document, plan: PlanFile) -> Result<(), Fault> {
    let PlanFile { mission, geo_fence } = plan;
    document.crs = Crs::of(Coordinates::LonLat);
    let code = |value: &serde_json::Value| value.to_string().trim_matches('"').parse().ok();
    document.is_airborne = !code(&mission.vehicle_type).is_some_and(|it| EARTHBOUND.contains(&it));
    document.names_px4 = code(&mission.firmware_type) == Some(PX4);
    let area = |place, role, corners: &[LatLon]| {
        Feature::of(place, role, Shape::enclosed_by(corners.iter().map(|it| it.0).collect()))
    };

    for (item, number) in mission.items.iter().zip(1..) {
        let place = format!("mission item {number}");
        match item.complex_item_type.as_deref().map(str::to_lowercase).as_deref() {
            Some("survey") => document.features.push(area(place, Role::Workspace, &item.polygon)),
            Some("structurescan") => {
                document.warn(&place, "is a structure to scan, and is kept out of");
                document.features.push(area(place, Role::Obstacle, &item.polygon));
            }
            Some(_) => document.warn(&place, "is not a survey area, and was skipped"),
            None => {}
        }
    }

    let role = |inclusion| if inclusion { Role::Fence } else { Role::Obstacle };
    if !geo_fence.polygon.is_empty() {
        document.features.push(area("fence".into(), Role::Fence, &geo_fence.polygon));
    }
    for (fence, number) in geo_fence.polygons.iter().zip(1..) {
        let place = format!("fence polygon {number}");
        document.features.push(area(place, role(fence.inclusion), &fence.polygon));
    }
    for (fence, number) in geo_fence.circles.iter().zip(1..) {
        let (place, Circle { center, radius }) = (format!("fence circle {number}"), &fence.circle);
        document.features.push(circle(place, role(fence.inclusion), center.0, *radius)?);
    }
    if let [Some(y), Some(x), ..] = mission.planned_home_position[..] {
        let home = Shape::Point(Coord { x, y });
        document.features.push(Feature::of("home position".into(), Role::Home, home));
    }
    Ok(())
}
