//! Picks the format of a text file.

use std::path::Path;

use super::disk::Beside;
use super::fault::Fault;
#[cfg(feature = "ros")]
use super::ros::read as read_map;
use super::{ag_open_gps, csv, gpx, isoxml, json, kml, outline, text, waypoints, wkt, xml};
use crate::document::Document;

/// Reads `bytes` by their content and their `extension`. Only a map needs its `path`.
pub(super) fn read(
    document: &mut Document,
    extension: &str,
    bytes: &[u8],
    path: Option<&Path>,
    beside: Beside<'_>,
) -> Result<(), Fault> {
    let text = text::decode(document, bytes)?;
    let is_map = || text.lines().any(|line| line.trim_start().starts_with("image:"));
    match (extension, text.trim_start().chars().next()) {
        (_, None) => Err(Fault::new("the file is empty")),
        _ if waypoints::has_header(&text) => waypoints::read(document, &text),
        _ if outline::has_header(&text) => outline::read(document, &text, extension),
        _ if ag_open_gps::is_boundary(&text) => ag_open_gps::read_boundary(document, &text, beside),
        _ if ag_open_gps::is_field(&text) => ag_open_gps::read_field(document, &text, beside),
        ("csv" | "tsv", _) => csv::read(document, &text),
        ("yaml" | "yml", _) => read_map(document, &text, path),
        (_, Some('{' | '[')) => json::read(document, &text),
        (_, Some('<')) | ("kml" | "gpx" | "xml", _) => match xml::root(&text).as_deref() {
            Some("gpx") => gpx::read(document, &text),
            Some("iso11783_taskdata" | "xfc") => isoxml::read(document, &text, beside),
            _ => kml::read(document, &text),
        },
        ("geojson" | "json" | "plan", _) => json::read(document, &text),
        ("wkt" | "ewkt", _) => wkt::read(document, &text),
        ("poly" | "fen", _) => outline::read(document, &text, extension),
        ("waypoints", _) => waypoints::read(document, &text),
        _ if wkt::is_wkt(&text) => wkt::read(document, &text),
        _ if is_map() => read_map(document, &text, path),
        _ => csv::read(document, &text),
    }
}

#[cfg(not(feature = "ros"))]
fn read_map(_: &mut Document, _: &str, _: Option<&Path>) -> Result<(), Fault> {
    Err(Fault::needs("ros"))
}
