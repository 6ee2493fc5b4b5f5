//! Gives a role to features that have only a name, a type, a folder or a layer to show it.

use super::{labels, open_mower_next};
use crate::document::{Document, Feature, Role, Shape};
use crate::kinds::quoted;

pub(super) fn apply(document: &mut Document) {
    // A plan's lines bear the names of its robots.
    if document.metrics.is_some() {
        return;
    }
    labels::drop(document);
    open_mower_next::apply(document);
    let mut features = std::mem::take(&mut document.features);
    let mut docks = Vec::new();
    for feature in features.iter_mut().filter(|feature| is_open_to_names(feature)) {
        if let Some(dock) = dock_of(feature) {
            feature.role = if feature.is_point() { Role::Marker } else { Role::Transit };
            docks.push(dock);
        } else if let Some((role, name)) = named_role(feature) {
            warn_if_surprising(document, feature, &role, name);
            feature.role = role;
        } else if feature.is_point() && (is_in(feature, "Flags") || is_in(feature, "Markers")) {
            feature.role = Role::Marker;
        } else if let (Role::Unstated, true, Some(kind)) =
            (&feature.role, feature.is_point(), &feature.kind)
        {
            let place = format!("{} of the type {}", feature.label(), quoted(kind));
            document.warn(&place, "is a start, unless it is given the type \"marker\"");
        }
    }
    mark_worked(document, &mut features);
    features.extend(docks);
    document.features = features;
}

fn is_in(feature: &Feature, group: &str) -> bool {
    feature.groups.iter().any(|name| name.eq_ignore_ascii_case(group))
}

/// Marks what a tractor's display has logged as worked, unless the file has no other ground.
fn mark_worked(document: &mut Document, features: &mut [Feature]) {
    let is_ag_open_gps = features.iter().any(|feature| is_in(feature, "Boundaries"));
    let is_worked = |feature: &Feature| {
        feature.role == Role::Unstated
            && !feature.is_point()
            && ((is_ag_open_gps && is_in(feature, "Sections")) || feature.is_named_as_worked())
    };
    if features.iter().any(|it| it.role.is_ground() && it.has_polygon() && !is_worked(it)) {
        for feature in features.iter_mut().filter(|feature| is_worked(feature)) {
            document.warn(&feature.label(), "is a worked area, and was taken as done");
            feature.role = Role::Done;
        }
    }
}

/// A marked point may yet be named as a start, and a fence in an archive as a keep-out.
fn is_open_to_names(feature: &Feature) -> bool {
    match feature.role {
        Role::Unstated => true,
        Role::Marker => feature.is_point(),
        Role::Fence => named_role(feature).is_some_and(|it| it.0 == Role::Obstacle),
        _ => false,
    }
}

/// The role that a feature's own name, its type or one of its groups gives, and that name.
fn named_role(feature: &Feature) -> Option<(Role, &str)> {
    fn role_of(name: &str) -> Option<(Role, &str)> {
        Some((Role::from_name(name)?, name))
    }
    let own = feature.name.as_deref().and_then(role_of);
    let typed = feature.role_by_type().zip(feature.kind.as_deref());
    // A folder called "Workspace" may well hold the pond too.
    let groups = feature.groups.iter().rev().filter_map(|name| role_of(name));
    let others: Vec<_> =
        typed.into_iter().chain(groups.filter(|it| it.0 != Role::Workspace)).collect();
    let keep_out = others.iter().find(|it| it.0 == Role::Obstacle).cloned();
    match own {
        Some((Role::Workspace | Role::Marker, _)) => own,
        Some((Role::Start | Role::End, _)) if feature.is_point() => own,
        _ => keep_out.or(own).or_else(|| others.into_iter().next()),
    }
}

/// Says what a name was taken to mean, if its author may not have meant it.
fn warn_if_surprising(document: &mut Document, feature: &Feature, role: &Role, name: &str) {
    let meaning = match role {
        Role::Obstacle if !name.to_lowercase().starts_with("obstacle") => "an obstacle",
        Role::Transit if !name.contains(':') => "drive-only",
        Role::Done if !name.contains(':') => "done",
        _ => return,
    };
    let advice = document.labelling.to_mark_ground().map(|how| format!("; to work it, {how}"));
    let text = format!("taken as {meaning} by that name{}", advice.unwrap_or_default());
    let source = match Some(name) {
        name if name == feature.name.as_deref() => String::new(),
        kind if kind == feature.kind.as_deref() => format!(" of the type {}", quoted(name)),
        _ => format!(" in {}", quoted(name)),
    };
    document.warn(&(feature.label() + &source), &text);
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
