//! QGroundControl `.plan` files: survey areas, fences and the home position.

use std::f64::consts::{PI, TAU};

use geo_types::Coord;
use serde::Deserialize;

use crate::document::{Document, Feature, Role, Shape};
use crate::frame::{Crs, Frame};
use crate::kinds::Coordinates;

/// The polygon that stands for a circular fence has this many sides.
const CIRCLE_SIDES: u16 = 72;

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

pub(super) fn read(document: &mut Document, PlanFile { mission, geo_fence }: PlanFile) {
    document.crs = Crs::of(Coordinates::LonLat);
    if let [Some(y), Some(x), ..] = mission.planned_home_position[..] {
        document.home = Some(Coord { x, y });
    }
    let corners = |points: &[LatLon]| points.iter().map(|point| point.0).collect();
    let area = |place, role, corners| Feature {
        role,
        shapes: vec![Shape::enclosed_by(corners)],
        ..Feature::at(place)
    };

    for (item, number) in mission.items.iter().zip(1..) {
        let place = format!("mission item {number}");
        match &item.complex_item_type {
            Some(kind) if kind.eq_ignore_ascii_case("survey") => {
                document.features.push(area(place, Role::Workspace, corners(&item.polygon)));
            }
            Some(_) => document.warn(&place, "is not a survey area, and was skipped"),
            None => {}
        }
    }

    // With no survey, the ground inside the fences is what there is to cover.
    let inside = if document.features.is_empty() { Role::Workspace } else { Role::Fence };
    let role = |inclusion| if inclusion { inside.clone() } else { Role::Obstacle };
    if !geo_fence.polygon.is_empty() {
        document.features.push(area("fence".into(), role(true), corners(&geo_fence.polygon)));
    }
    for (fence, number) in geo_fence.polygons.iter().zip(1..) {
        let place = format!("fence polygon {number}");
        document.features.push(area(place, role(fence.inclusion), corners(&fence.polygon)));
    }
    for (fence, number) in geo_fence.circles.iter().zip(1..) {
        let place = format!("fence circle {number}");
        document.features.push(area(place, role(fence.inclusion), fence.corners()));
    }
}

impl CircleFence {
    /// A polygon that errs on the safe side: inside an inclusion fence, around a keep-out.
    fn corners(&self) -> Vec<Coord> {
        let sides = f64::from(CIRCLE_SIDES);
        let radius = self.circle.radius / if self.inclusion { 1.0 } else { (PI / sides).cos() };
        let frame = Frame::new(Coordinates::LonLat, None, &[self.circle.center.0], radius.abs());
        (0..CIRCLE_SIDES)
            .map(|corner| (TAU * f64::from(corner) / sides).sin_cos())
            .map(|(y, x)| frame.unproject(Coord { x, y } * radius))
            .collect()
    }
}
