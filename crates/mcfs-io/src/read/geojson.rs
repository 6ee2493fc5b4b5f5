//! GeoJSON: a geometry, a feature or a collection, and the plans that this crate writes.

use geo_types::Coord;
use geojson::{GeoJson, GeometryValue, JsonObject, JsonValue, Position};
use serde::Deserialize;

use super::fault::Fault;
use super::{path_record, properties};
use crate::document::{Document, Feature, Labelling, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, FORMAT_VERSION, Limit, quoted};

pub(super) fn read(document: &mut Document, root: GeoJson) -> Result<(), Fault> {
    if !matches!(root, GeoJson::Geometry(_)) {
        document.labelling = Labelling::Property;
    }
    let (members, features) = match root {
        GeoJson::FeatureCollection(all) => (all.foreign_members, all.features),
        GeoJson::Feature(mut feature) => (feature.foreign_members.take(), vec![feature]),
        GeoJson::Geometry(mut geometry) => (geometry.foreign_members.take(), vec![geometry.into()]),
    };
    let members = members.unwrap_or_default();
    document.title = member(&members, "name").and_then(JsonValue::as_str).map(Into::into);
    if let Some(crs) = member(&members, "crs") {
        document.crs = old_style_crs(crs)?;
    }
    if let Some(settings) = member(&members, "mcfs") {
        read_settings(document, settings)?;
    }

    for (index, source) in features.into_iter().enumerate() {
        let mut feature = Feature::at(format!("feature {}", index + 1));
        match &source.geometry {
            Some(geometry) => add_shapes(&mut feature.shapes, &geometry.value)
                .ok_or_else(|| Fault::at(&feature.place, "a position needs two numbers"))?,
            None => document.warn(&feature.place, "has no geometry, and was skipped"),
        }
        let values = source.properties.unwrap_or_default();
        for (key, value) in values.iter().filter(|(key, _)| properties::is_known(key)) {
            match value {
                JsonValue::Null => {}
                JsonValue::String(text) => properties::set(&mut feature, key, text)?,
                other => properties::set(&mut feature, key, &other.to_string())?,
            }
        }
        if document.metrics.is_some() {
            path_record::read(&mut feature, values)?;
        }
        document.features.push(feature);
    }
    document.put_in_groups(document.title.clone().as_slice());
    Ok(())
}

fn member<'a>(object: &'a JsonObject, name: &str) -> Option<&'a JsonValue> {
    let is_it = |key: &str, value: &JsonValue| key.eq_ignore_ascii_case(name) && !value.is_null();
    object.iter().find(|(key, value)| is_it(key, value)).map(|(_, value)| value)
}

/// The `crs` member of the 2008 specification.
fn old_style_crs(crs: &JsonValue) -> Result<Crs, Limit> {
    match (crs["properties"]["name"].as_str().or(crs.as_str()), crs["properties"]["code"].as_u64())
    {
        (Some(name), _) => Crs::parse(name),
        (None, Some(code)) => Crs::parse(&format!("EPSG:{code}")),
        (None, None) => Ok(Crs::default()),
    }
}

/// The top-level `mcfs` member of a problem or a plan.
fn read_settings(document: &mut Document, settings: &JsonValue) -> Result<(), Fault> {
    const PLACE: &str = "member \"mcfs\"";
    let wrong =
        |key: &str, expected: &str| Fault::at(PLACE, format_args!("{key} must be {expected}"));
    let settings = settings.as_object().ok_or_else(|| wrong("it", "an object"))?;

    if let Some(version) = member(settings, "format_version") {
        if !version.as_u64().is_some_and(|version| (1..=FORMAT_VERSION).contains(&version)) {
            return Err(Fault::new(format_args!(
                "it has format version {version}, and this release reads up to {FORMAT_VERSION}"
            )));
        }
        let metrics = member(settings, "metrics").ok_or_else(|| wrong("metrics", "present"))?;
        let metrics = Deserialize::deserialize(metrics).map_err(|error| Fault::at(PLACE, error))?;
        document.metrics = Some(metrics);
    }

    let is_plan = document.metrics.is_some();
    for (key, value) in settings.iter().filter(|(_, value)| !value.is_null()) {
        let number = || {
            let spelled = || value.as_str()?.trim().parse().ok();
            value.as_f64().or_else(spelled).ok_or_else(|| wrong(key, "a number"))
        };
        match key.to_lowercase().as_str() {
            "width" => document.width = Some(number()?),
            "clearance" => document.clearance = Some(number()?),
            "overlap" | "track_overlap" => document.overlap = Some(number()?),
            "separation" => document.separation = Some(number()?),
            "coordinates" => {
                let coordinates = value.as_str().and_then(Coordinates::from_name);
                let expected = || wrong(key, "\"planar\" or \"lonlat\"");
                document.crs = document.crs.taken_as(coordinates.ok_or_else(expected)?);
            }
            "lifts_in_turns" if is_plan => document.tool_use.lifts_in_turns = value == true,
            "overhangs" if is_plan => document.tool_use.overhangs = value == true,
            "ab_lines" if is_plan => {
                let lines = Vec::<[[f64; 2]; 2]>::deserialize(value);
                let lines = lines.map_err(|_| wrong(key, "pairs of points"))?.into_iter();
                document.features.push(Feature {
                    role: Role::Marker,
                    holds_ab_lines: true,
                    shapes: lines.map(|ends| Shape::Line(ends.map(Coord::from).into())).collect(),
                    ..Feature::at(PLACE.into())
                });
            }
            _ if is_plan => {}
            _ => document.warn(
                &format!("setting {}", quoted(key)),
                "ignored: the \"mcfs\" member takes width, clearance, overlap, separation and coordinates",
            ),
        }
    }
    Ok(())
}

/// Returns `None` if a position is too short.
fn add_shapes(shapes: &mut Vec<Shape>, geometry: &GeometryValue) -> Option<()> {
    fn point(position: &Position) -> Option<Coord> {
        position.as_slice().first_chunk().map(|&[x, y]| Coord { x, y })
    }
    fn line(positions: &[Position]) -> Option<Vec<Coord>> {
        positions.iter().map(point).collect()
    }
    fn polygon(rings: &[Vec<Position>]) -> Option<Shape> {
        rings.iter().map(|ring| line(ring)).collect::<Option<_>>().map(Shape::Polygon)
    }

    match geometry {
        GeometryValue::Point { coordinates } => shapes.push(Shape::Point(point(coordinates)?)),
        GeometryValue::MultiPoint { coordinates } => {
            shapes.extend(line(coordinates)?.into_iter().map(Shape::Point));
        }
        GeometryValue::LineString { coordinates } => shapes.push(Shape::Line(line(coordinates)?)),
        GeometryValue::MultiLineString { coordinates } => {
            for positions in coordinates {
                shapes.push(Shape::Line(line(positions)?));
            }
        }
        GeometryValue::Polygon { coordinates } => shapes.push(polygon(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            for rings in coordinates {
                shapes.push(polygon(rings)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            for geometry in geometries {
                add_shapes(shapes, &geometry.value)?;
            }
        }
    }
    Some(())
}
