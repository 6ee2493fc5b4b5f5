//! The layers of an archive, brought into one document: Shapefiles, KML files, task data.

use std::collections::HashSet;

use super::disk::{BOUNDARY, FIELD, TASK_DATA, extension};
use super::fault::Fault;
use super::zip::Archive;
use super::{foreign, names, text_file};
use crate::document::{Document, Role, Shape};
use crate::kinds::quoted;

/// One entry of an archive, read.
struct Layer {
    /// The entry's name, with its folders.
    path: String,
    document: Document,
}

pub(super) fn read(document: &mut Document, bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = Archive::open(bytes)?;
    let mut layers = Vec::new();
    for path in chosen_entries(document, &archive.names())? {
        let name = path.escape_debug().to_string();
        let mut layer = Document::empty(&format!("{}, {name}", document.file));
        read_entry(&mut layer, &mut archive, &path).map_err(|fault| fault.within(&name))?;
        let stem = path.rsplit_once('.').map_or("", |(stem, _)| stem);
        layer.put_in_groups(&stem.split('/').map(String::from).collect::<Vec<_>>());
        layers.push(Layer { path, document: layer });
    }
    follow_links(&mut layers);
    layers.iter_mut().for_each(|layer| names::apply(&mut layer.document));
    merge(document, layers)
}

/// The entries to read. A download with a Shapefile and a KML file holds the same ground twice.
fn chosen_entries(document: &mut Document, paths: &[String]) -> Result<Vec<String>, Fault> {
    let is_main = |path: &str| extension(path) == "shp" || path.to_uppercase().ends_with(TASK_DATA);
    let has_main = paths.iter().any(|path| is_main(path));
    let is_drawn = |path: &str| matches!(extension(path).as_str(), "kml" | "geojson" | "gpx");
    // The `Field.kml` of `AgOpenGPS` holds the same as the text files beside it.
    let lowered: HashSet<String> = paths.iter().map(|path| path.to_lowercase()).collect();
    let has = |path: &str, name: &str| lowered.contains(&relative_to(path, name).to_lowercase());
    let is_field = |path: &str| {
        path.eq_ignore_ascii_case(&relative_to(path, FIELD))
            && has(path, BOUNDARY)
            && !has(path, "Field.kml")
    };
    let mut chosen = Vec::new();
    for path in paths {
        let ending = extension(path);
        let is_keep_out = path.split('/').any(|name| Role::from_name(name) == Some(Role::Obstacle));
        let is_drawn = is_drawn(path) || is_field(path);
        let is_readable = is_drawn || matches!(&*ending, "csv" | "wkt" | "json" | "poly" | "fen");
        let refusal = foreign::refusal(&ending, &[]);
        if is_main(path) || (is_drawn && !has_main) || (is_readable && is_keep_out) {
            chosen.push(path.clone());
        } else if is_drawn || refusal.is_some() || ending == "kmz" || ending == "zip" {
            match refusal {
                Some(fault) if is_keep_out || !has_main => return Err(fault.within(&quoted(path))),
                _ => {
                    document.warn(&quoted(path), "was skipped; if it is needed, give it by itself");
                }
            }
        }
    }
    if chosen.is_empty() {
        return Err(Fault::new(
            "the archive holds no Shapefile, KML, GeoJSON, GPX, TASKDATA.XML or Field.txt",
        ));
    }
    // The root of a KMZ file comes before the files that it links to.
    chosen.sort_by_key(|path| !path.eq_ignore_ascii_case("doc.kml"));
    Ok(chosen)
}

fn read_entry(layer: &mut Document, archive: &mut Archive<'_>, path: &str) -> Result<(), Fault> {
    let bytes = archive.unpack(path)?.unwrap_or_default();
    match extension(path).as_str() {
        #[cfg(feature = "shapefile")]
        "shp" => {
            let stem = path.rsplit_once('.').map_or("", |(stem, _)| stem);
            super::shapefile::read(layer, &bytes, |end| archive.unpack(&format!("{stem}.{end}")))
        }
        #[cfg(not(feature = "shapefile"))]
        "shp" => Err(Fault::needs("shapefile")),
        ending => {
            let beside = &mut |name: &str| archive.unpack(&relative_to(path, name));
            text_file::read(layer, ending, &bytes, None, beside)
        }
    }
}

/// Puts each linked layer in the folders that hold its link, whose names may give it a role.
fn follow_links(layers: &mut [Layer]) {
    for source in 0..layers.len() {
        for link in std::mem::take(&mut layers[source].document.links) {
            let target = relative_to(&layers[source].path, &link.target.replace("%20", " "));
            match layers.iter().position(|layer| layer.path.eq_ignore_ascii_case(&target)) {
                Some(target) => layers[target].document.put_in_groups(&link.groups),
                None => layers[source].document.links.push(link),
            }
        }
    }
}

/// The name of the entry that `link` leads to from the entry `path`.
fn relative_to(path: &str, link: &str) -> String {
    let mut parts: Vec<&str> = path.split('/').collect();
    parts.pop();
    for part in link.split(['/', '\\']).filter(|&part| part != ".") {
        match part {
            ".." if parts.pop().is_some() => {}
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// Joins the layers, in the coordinates and with the settings of the first that holds ground.
fn merge(document: &mut Document, mut layers: Vec<Layer>) -> Result<(), Fault> {
    let has_ground = |layer: &Document| {
        layer.shapes().any(|(feature, shape)| {
            feature.role != Role::Obstacle && matches!(shape, Shape::Polygon(_))
        })
    };
    layers.sort_by_key(|it| (it.document.crs.coordinates.is_none(), !has_ground(&it.document)));
    let is_alone = layers.len() == 1;
    for (index, Layer { path, document: mut layer }) in layers.into_iter().enumerate() {
        if index == 0 {
            document.take_settings(&mut layer);
            document.labelling = layer.labelling;
        } else if let Some(landmark) = document.landmark() {
            layer.convert_to(&document.crs, landmark)?;
        }
        for feature in layer.features.iter_mut().filter(|_| !is_alone) {
            feature.place = format!("{} {}", path.escape_debug(), feature.place);
        }
        document.features.append(&mut layer.features);
        document.labelling = document.labelling.min(layer.labelling);
        document.unread.append(&mut layer.unread);
        document.links.append(&mut layer.links);
        document.warnings.extend(&layer.warnings);
    }
    Ok(())
}
