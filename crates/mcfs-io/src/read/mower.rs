//! The maps of two mowers' firmwares, in metres from their base stations.

use geo_types::Coord;
use serde::Deserialize;

use super::fault::Fault;
use super::properties;
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::Coordinates;

#[derive(Clone, Copy, Deserialize)]
struct Point {
    #[serde(alias = "X")]
    x: f64,
    #[serde(alias = "Y")]
    y: f64,
}

fn line(points: &[Point]) -> Vec<Coord> {
    points.iter().map(|&Point { x, y }| Coord { x, y }).collect()
}

/// A `map.json`.
#[derive(Deserialize)]
pub(super) struct OpenMower {
    areas: Vec<Area>,
    docking_stations: Option<Vec<Dock>>,
}

#[derive(Deserialize)]
struct Area {
    #[serde(default)]
    properties: Properties,
    outline: Vec<Point>,
}

#[derive(Deserialize)]
struct Dock {
    #[serde(default)]
    properties: Properties,
    position: Point,
}

#[derive(Default, Deserialize)]
struct Properties {
    #[serde(rename = "type")]
    kind: Option<String>,
    name: Option<String>,
    active: Option<bool>,
}

impl OpenMower {
    pub(super) fn read(self, document: &mut Document) -> Result<(), Fault> {
        document.crs = Crs::of(Coordinates::Planar);
        for (Area { properties, outline }, number) in self.areas.into_iter().zip(1..) {
            let shape = Shape::enclosed_by(line(&outline));
            let mut feature = Feature::of(format!("area {number}"), Role::Obstacle, shape);
            properties::set(&mut feature, "name", &properties.name.unwrap_or_default())?;
            let kind = properties.kind.unwrap_or_default().trim().to_lowercase();
            feature.role = match (kind.as_str(), properties.active.unwrap_or(true)) {
                ("obstacle", true) => Role::Obstacle,
                ("obstacle", false) => {
                    document
                        .warn(&feature.label(), "is switched off, but is kept out of all the same");
                    Role::Obstacle
                }
                // An area with no type is a draft.
                ("draft" | "", _) | (_, false) => {
                    document
                        .warn(&feature.label(), "is a draft or is switched off, and was skipped");
                    continue;
                }
                ("mow", _) => Role::Workspace,
                ("nav", _) => Role::Transit,
                _ => Role::Unknown(kind),
            };
            document.features.push(feature);
        }
        for (dock, number) in self.docking_stations.into_iter().flatten().zip(1..) {
            if dock.properties.active != Some(false) {
                let point = Shape::Point(line(&[dock.position])[0]);
                document.features.push(Feature::of(format!("dock {number}"), Role::Home, point));
            }
        }
        Ok(())
    }
}

#[derive(Deserialize)]
pub(super) struct Sunray {
    name: Option<String>,
    perimeter: Option<Vec<Point>>,
    exclusions: Option<Vec<Vec<Point>>>,
    dockpoints: Option<Vec<Point>>,
}

impl Sunray {
    /// Reads each map as one field. The app saves its unused slots too.
    pub(super) fn read(maps: &[Option<Self>], document: &mut Document) -> Result<(), Fault> {
        document.crs = Crs::of(Coordinates::Planar);
        if maps.iter().flatten().all(|map| map.perimeter.is_none()) {
            return Err(Fault::new("not a Sunray map or a list of them: it has no perimeter"));
        }
        for (map, number) in maps.iter().zip(1..) {
            let Some(map) = map else { continue };
            let perimeter = line(map.perimeter.as_deref().unwrap_or_default());
            if perimeter.is_empty() {
                if map.exclusions.iter().flatten().any(|ring| !ring.is_empty()) {
                    let text = "has no perimeter, and was skipped with its exclusions";
                    document.warn(&format!("map {number}"), text);
                }
                continue;
            }
            let place = format!("map {number}");
            let feature = |part: &str, role, shape| Feature {
                groups: [Some(place.clone()), map.name.clone()].into_iter().flatten().collect(),
                ..Feature::of(format!("{place} {part}"), role, shape)
            };
            let mut lawn = feature("perimeter", Role::Workspace, Shape::enclosed_by(perimeter));
            properties::set(&mut lawn, "name", map.name.as_deref().unwrap_or_default())?;
            document.features.push(lawn);
            for (ring, number) in map.exclusions.iter().flatten().zip(1..) {
                let (part, shape) = (format!("exclusion {number}"), Shape::enclosed_by(line(ring)));
                document.features.push(feature(&part, Role::Obstacle, shape));
            }
            if let Some(dockpoints) = map.dockpoints.as_ref().filter(|it| !it.is_empty()) {
                let way = feature("dock", Role::Unstated, Shape::Line(line(dockpoints)));
                document.features.push(Feature { name: Some("dockpoints".into()), ..way });
            }
        }
        Ok(())
    }
}
