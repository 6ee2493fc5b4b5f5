//! Picks a file's format, and checks what every reader returns.

mod ag_open_gps;
#[cfg(feature = "zip")]
mod archive;
mod circle;
mod corridor;
mod csv;
mod disk;
mod fault;
mod foreign;
mod geojson;
mod gpx;
mod isoxml;
mod json;
mod kml;
mod labels;
mod mower;
mod names;
mod open_mower_next;
mod outline;
mod path_record;
mod properties;
mod qgc;
#[cfg(feature = "ros")]
mod ros;
#[cfg(feature = "shapefile")]
mod shapefile;
mod text;
mod text_file;
mod waypoints;
mod wkt;
mod xml;
#[cfg(feature = "zip")]
mod zip;

use std::io::Read;
use std::path::Path;

use self::disk::{Neighbours, extension, file_in};
pub(crate) use self::disk::{load, to_end};
use self::fault::Fault;
use crate::document::Document;
use crate::error::Error;
use crate::kinds::{Limit, Warnings};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const SHAPEFILE_MAGIC: &[u8] = b"\0\0\x27\x0a";

impl Document {
    /// Reads a file, with the files that belong to it: a map's image, a Shapefile's tables, the
    /// files that task data includes. For ISOXML and `AgOpenGPS`, `path` may be the folder.
    ///
    /// The content and the extension pick the format.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, breaks its format or exceeds a [`Limit`](crate::Limit).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = &file_in(path.as_ref());
        let mut document = read(&path.display().to_string(), &load(path)?, Some(path))?;
        document.sources.push(path.into());
        Ok(document)
    }

    /// Reads a file's bytes. `name` appears in messages, and its extension hints at the format.
    ///
    /// No other file is opened, so a ROS map is refused.
    ///
    /// # Errors
    ///
    /// If the bytes break their format or exceed a [`Limit`](crate::Limit).
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        read(name, bytes, None)
    }

    /// Reads a stream, such as standard input, to its end. Otherwise like [`Document::parse`].
    ///
    /// # Errors
    ///
    /// If the stream fails, breaks its format or exceeds a [`Limit`](crate::Limit).
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        Self::parse(name, &to_end(Path::new(name), reader)?)
    }

    /// Reads JSON that is parsed already, for the front ends of this workspace.
    #[doc(hidden)]
    pub fn from_json(name: &str, value: &serde_json::Value) -> Result<Self, Error> {
        checked(name, |document| json::read_value(document, value).map(|()| names::apply(document)))
    }
}

/// The text of a file in any encoding that is read, and what to warn of.
pub(crate) fn decoded(name: &str, bytes: &[u8]) -> Result<(String, Warnings), Error> {
    let mut document = Document::empty(name);
    let text = text::decode(&mut document, bytes).map_err(|fault| fault.in_file(name))?;
    Ok((text.into_owned(), document.warnings))
}

/// Reads `bytes`, and the files that belong to them if their `path` is known.
fn read(name: &str, bytes: &[u8], path: Option<&Path>) -> Result<Document, Error> {
    checked(name, |document| fill(document, bytes, path))
}

fn checked(
    name: &str,
    fill: impl FnOnce(&mut Document) -> Result<(), Fault>,
) -> Result<Document, Error> {
    let mut document = Document::empty(name);
    let outcome = fill(&mut document).and_then(|()| check_coordinates(&document));
    outcome.map(|()| document).map_err(|fault| fault.in_file(name))
}

fn fill(document: &mut Document, bytes: &[u8], path: Option<&Path>) -> Result<(), Fault> {
    Limit::FileSize.check(bytes.len())?;
    if bytes.starts_with(ZIP_MAGIC) {
        #[cfg(feature = "zip")]
        archive::read(document, bytes)?;
        #[cfg(not(feature = "zip"))]
        return Err(Fault::needs("zip"));
    } else {
        read_single(document, bytes, path)?;
        names::apply(document);
    }
    for link in std::mem::take(&mut document.links) {
        document.warn(&link.place, "a network link was not followed");
    }
    Ok(())
}

fn read_single(document: &mut Document, bytes: &[u8], path: Option<&Path>) -> Result<(), Fault> {
    let extension = extension(&document.file);
    match extension.as_str() {
        "pgm" | "png" | "bmp" => {
            return Err(Fault::new("an image has no scale: give the map's YAML file instead"));
        }
        "dbf" | "shx" | "prj" => return Err(Fault::new("give the Shapefile's .shp file instead")),
        _ => foreign::refusal(&extension, bytes).map_or(Ok(()), Err)?,
    }
    if bytes.starts_with(SHAPEFILE_MAGIC) {
        #[cfg(feature = "shapefile")]
        return shapefile::read_from_disk(document, bytes, path);
        #[cfg(not(feature = "shapefile"))]
        return Err(Fault::needs("shapefile"));
    }
    let mut neighbours = Neighbours::of(path);
    text_file::read(document, &extension, bytes, path, &mut |name| neighbours.load(name))?;
    document.sources.extend(neighbours.loaded);
    Ok(())
}

fn check_coordinates(document: &Document) -> Result<(), Fault> {
    let mut vertices = 0;
    for (feature, shape) in document.shapes() {
        for point in shape.parts().into_iter().flatten() {
            vertices += 1;
            if !(point.x.is_finite() && point.y.is_finite()) {
                let cause = format_args!("{},{} is not a pair of finite numbers", point.x, point.y);
                return Err(Fault::at(feature.label(), cause));
            }
            let magnitude = point.x.abs().max(point.y.abs());
            Limit::Magnitude
                .check(magnitude as u64)
                .map_err(|limit| Error::too_large(document.place_of(feature))(limit))?;
        }
    }
    Ok(Limit::FileVertices.check(vertices)?)
}
