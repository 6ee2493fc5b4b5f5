//! The properties that mean the same in every format.

use super::fault::Fault;
use crate::document::{Feature, Role, Shape};
use crate::kinds::quoted;

/// Whether a property of this name has a meaning.
pub(super) fn is_known(key: &str) -> bool {
    matches!(normalised(key).as_str(), "role" | "name" | "speed" | "turn_radius")
}

/// Gives a feature one property. Keys match in any letter case; others than the known are ignored.
pub(super) fn set(feature: &mut Feature, key: &str, value: &str) -> Result<(), Fault> {
    let value = value.trim();
    if value.is_empty() {
        return Ok(());
    }
    let number = |feature: &Feature| {
        value.replace(',', ".").parse().map_err(|_| {
            Fault::at(feature.label(), format_args!("the {key} {} is not a number", quoted(value)))
        })
    };
    // Polygons from other tools may well have a "speed" that means something else.
    let drives = feature.shapes.iter().any(|shape| !matches!(shape, Shape::Polygon(_)));
    match normalised(key).as_str() {
        "role" => feature.role = Role::parse(value),
        // No name may move a terminal's cursor, or break a row.
        "name" => feature.name = Some(value.replace(char::is_control, " ")),
        "speed" if drives => feature.speed = Some(number(feature)?),
        "turn_radius" if drives => feature.turn_radius = Some(number(feature)?),
        _ => {}
    }
    Ok(())
}

fn normalised(key: &str) -> String {
    key.trim().to_lowercase()
}
