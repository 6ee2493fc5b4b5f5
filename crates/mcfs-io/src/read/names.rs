//! Gives a role to features that have only a name, a folder or a layer to show it.

use crate::document::{Document, Feature, Role, Shape};
use crate::kinds::quoted;

pub(super) fn apply(document: &mut Document) {
    // A plan's lines bear the names of its robots.
    if document.metrics.is_some() {
        return;
    }
    let is_in = |feature: &Feature, group: &str| {
        feature.groups.iter().any(|name| name.eq_ignore_ascii_case(group))
    };
    let is_ag_open_gps = document.features.iter().any(|feature| is_in(feature, "Boundaries"));
    let mut features = std::mem::take(&mut document.features);
    let mut docks = Vec::new();
    for feature in features.iter_mut().filter(|feature| is_open_to_names(feature)) {
        let is_point = is_point(feature);
        if let Some(dock) = dock_of(feature) {
            feature.role = if is_point { Role::Marker } else { Role::Transit };
            docks.push(dock);
        } else if let Some((role, name)) = named_role(feature) {
            if let Some(meaning) = surprise(&role, name) {
                let text = format!(
                    "taken as {meaning} by that name; the role \"workspace\", or a name that \
                     begins with \"Workspace:\", overrules this"
                );
                let is_own = feature.name.as_deref() == Some(name);
                let group = if is_own { String::new() } else { format!(" in {}", quoted(name)) };
                document.warn(&(feature.label() + &group), &text);
            }
            feature.role = role;
        } else if is_point && (is_in(feature, "Flags") || is_in(feature, "Markers")) {
            feature.role = Role::Marker;
        } else if is_ag_open_gps && is_in(feature, "Sections") {
            document.warn(&feature.label(), "is a worked section, and was taken as done");
            feature.role = Role::Done;
        }
    }
    features.extend(docks);
    document.features = features;
}

/// A marked point may yet be named as a start.
fn is_open_to_names(feature: &Feature) -> bool {
    feature.role == Role::Unstated || (feature.role == Role::Marker && is_point(feature))
}

fn is_point(feature: &Feature) -> bool {
    feature.shapes.iter().all(|shape| matches!(shape, Shape::Point(_)))
}

/// The role that a feature's own name or one of its groups gives, and that name.
fn named_role(feature: &Feature) -> Option<(Role, &str)> {
    fn role_of(name: &str) -> Option<(Role, &str)> {
        Some((Role::from_name(name)?, name))
    }
    let own = feature.name.as_deref().and_then(role_of);
    // A folder called "Workspace" may well hold the pond too.
    let groups = || {
        feature
            .groups
            .iter()
            .rev()
            .filter_map(|name| role_of(name))
            .filter(|it| it.0 != Role::Workspace)
    };
    match own {
        Some((Role::Workspace | Role::Start | Role::End | Role::Marker, _)) => own,
        _ => groups().find(|it| it.0 == Role::Obstacle).or(own).or_else(|| groups().next()),
    }
}

/// What a name was taken to mean, if its author may not have meant it.
fn surprise(role: &Role, name: &str) -> Option<&'static str> {
    match role {
        Role::Obstacle if !name.to_lowercase().starts_with("obstacle") => Some("an obstacle"),
        Role::Transit if !name.contains(':') => Some("drive-only"),
        Role::Done if !name.contains(':') => Some("done"),
        _ => None,
    }
}

/// The end of a mower's `dockpoints`, which are its way in.
fn dock_of(feature: &Feature) -> Option<Feature> {
    feature.name.as_ref().filter(|name| name.eq_ignore_ascii_case("dockpoints"))?;
    let dock = match feature.shapes.last()? {
        Shape::Point(point) => point,
        Shape::Line(line) => line.last()?,
        Shape::Polygon(_) => return None,
    };
    let dock = Feature::of(feature.place.clone(), Role::Home, Shape::Point(*dock));
    Some(Feature { groups: feature.groups.clone(), ..dock })
}
