//! The GeoJSON of `OpenMowerNext`, where the property `type` decides every role.

use crate::document::{Document, Feature, Role, Shape};

/// Gives the features their roles, if the document is such a map.
pub(super) fn apply(document: &mut Document) {
    let is_map = (document.features.iter())
        .any(|feature| feature.has_polygon() && feature.kind.as_deref() == Some("operation"));
    if !is_map {
        return;
    }
    let mut features = std::mem::take(&mut document.features);
    for feature in features.iter_mut().filter(|feature| feature.role == Role::Unstated) {
        match (feature.kind.as_deref(), feature.has_polygon()) {
            (Some("operation"), true) => feature.role = Role::Workspace,
            (Some("navigation"), true) => feature.role = Role::Transit,
            (Some("docking_station"), false) => make_dock(feature),
            (kind, true) => {
                if kind != Some("exclusion") {
                    let text = "its type is neither operation nor navigation, so it is kept out of";
                    document.warn(&feature.label(), text);
                }
                feature.role = Role::Obstacle;
            }
            _ => {}
        }
    }
    document.features = features;
}

/// A dock is a line from its place, in the direction in which it faces.
fn make_dock(feature: &mut Feature) {
    let place = feature.points().next();
    (feature.role, feature.shapes) = (Role::Home, place.map(Shape::Point).into_iter().collect());
}
