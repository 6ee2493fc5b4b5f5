//! Drops the points that only carry the label of a shape, and would pass for starts.

use std::collections::HashMap;

use geo::{BoundingRect, Intersects, Vector2DOps};
use geo_types::{MultiPoint, Rect};

use crate::document::{Document, Feature, Labelling, Role, Shape, StatedMotion};

/// Map servers put such a point in the same feature as its polygon or line.
pub(super) fn drop(document: &mut Document) {
    // Without names there are no labels: a point in a bare collection of geometries is a start.
    if document.labelling == Labelling::None {
        return;
    }
    let mut features = std::mem::take(&mut document.features);
    for feature in features.iter_mut().filter(|feature| has_label(feature)) {
        document.warn(&feature.label(), "its point was taken as a label, and is no robot");
        feature.shapes.retain(|shape| !shape.is_point());
    }
    // Where there are properties, a start may well bear the name of its field.
    if document.labelling == Labelling::Name {
        drop_namesakes(document, &mut features);
    }
    document.features = features;
}

/// Drops each pin that bears the name of a polygon, and lies at it.
fn drop_namesakes(document: &mut Document, features: &mut Vec<Feature>) {
    let mut areas: HashMap<String, Vec<Rect>> = HashMap::new();
    for feature in features.iter().filter(|feature| feature.has_polygon()) {
        if let Some(name) = &feature.name {
            areas.entry(name.clone()).or_default().extend(bounds(feature));
        }
    }
    features.retain(|pin| {
        let namesakes = pin.name.as_ref().and_then(|name| areas.get(name));
        let holds_pin = |area: &Rect| pin.points().all(|point| area.intersects(&point));
        let is_label = pin.is_point()
            && !is_robot(pin)
            && namesakes.is_some_and(|areas| areas.iter().any(holds_pin));
        if is_label {
            document.warn(&pin.label(), "was taken as the label of its polygon, and is no robot");
        }
        !is_label
    });
}

/// The box round a feature's lines and polygons.
fn bounds(feature: &Feature) -> Option<Rect> {
    let parts = feature.shapes.iter().filter(|shape| !shape.is_point()).flat_map(Shape::parts);
    parts.flatten().copied().collect::<MultiPoint>().bounding_rect()
}

fn has_label(feature: &Feature) -> bool {
    let points = feature.shapes.iter().filter(|shape| shape.is_point()).count();
    points == 1 && !feature.is_point() && !is_robot(feature) && !is_second_keep_out(feature)
}

/// Whether a keep-out's point lies too far from the rest of it to be its label.
fn is_second_keep_out(feature: &Feature) -> bool {
    let mut names = feature.name.iter().chain(&feature.kind).chain(&feature.groups);
    let is_keep_out = feature.role == Role::Obstacle
        || names.any(|name| Role::from_name(name) == Some(Role::Obstacle));
    is_keep_out
        && bounds(feature).is_some_and(|bounds| {
            let diagonal = (bounds.max() - bounds.min()).magnitude();
            feature.points().any(|point| (point - bounds.center()).magnitude() > diagonal)
        })
}

fn is_robot(feature: &Feature) -> bool {
    let mut roles =
        feature.name.as_deref().and_then(Role::from_name).into_iter().chain([feature.role.clone()]);
    feature.motion != StatedMotion::default()
        || roles.any(|it| matches!(it, Role::Start | Role::End))
}
