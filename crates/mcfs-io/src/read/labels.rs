//! Drops the points that only carry the label of a shape, and would pass for starts.

use crate::document::{Document, Feature, Labelling, Motion, Role};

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
    document.features = features;
}

fn has_label(feature: &Feature) -> bool {
    let points = feature.shapes.iter().filter(|shape| shape.is_point()).count();
    points == 1 && !feature.is_point() && !is_robot(feature)
}

fn is_robot(feature: &Feature) -> bool {
    let mut roles =
        feature.name.as_deref().and_then(Role::from_name).into_iter().chain([feature.role.clone()]);
    feature.motion != Motion::default() || roles.any(|it| matches!(it, Role::Start | Role::End))
}
