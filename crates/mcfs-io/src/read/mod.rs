//! Picks a file's format, and checks what every reader returns.

#[cfg(feature = "zip")]
mod archive;
mod csv;
mod disk;
mod fault;
mod geojson;
mod json;
mod kml;
mod properties;
mod qgc;
#[cfg(feature = "ros")]
mod ros;
#[cfg(feature = "shapefile")]
mod shapefile;
mod text;
#[cfg(feature = "ros")]
mod trace;
mod wkt;

use std::io::Read;
use std::path::Path;

use self::disk::{extension, load, to_end};
use self::fault::Fault;
use crate::document::Document;
use crate::error::Error;
use crate::kinds::Limit;

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const SHAPEFILE_MAGIC: &[u8] = b"\0\0\x27\x0a";

impl Document {
    /// Reads a file, with the files that belong to it: a map's image, a Shapefile's tables.
    ///
    /// The content and the extension pick the format.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, breaks its format or exceeds a [`Limit`](crate::Limit).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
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
}

/// Reads `bytes`, and the files that belong to them if their `path` is known.
fn read(name: &str, bytes: &[u8], path: Option<&Path>) -> Result<Document, Error> {
    let mut document = Document::empty(name);
    match fill(&mut document, bytes, path).and_then(|()| check_coordinates(&document)) {
        Ok(()) => Ok(document),
        Err(Fault::Malformed(cause)) => Err(Error::Malformed { file: name.into(), cause }),
        Err(Fault::TooLarge(limit)) => Err(Error::too_large(name)(limit)),
        Err(Fault::Elsewhere(error)) => Err(error),
    }
}

#[cfg_attr(not(any(feature = "ros", feature = "shapefile")), allow(unused_variables))]
fn fill(document: &mut Document, bytes: &[u8], path: Option<&Path>) -> Result<(), Fault> {
    Limit::FileSize.check(bytes.len())?;
    if bytes.starts_with(ZIP_MAGIC) {
        #[cfg(feature = "zip")]
        return archive::read(document, bytes);
        #[cfg(not(feature = "zip"))]
        return Err(Fault::needs("zip"));
    }
    let extension = extension(&document.file);
    match extension.as_str() {
        "pgm" | "png" | "bmp" => {
            return Err(Fault::new("an image has no scale: give the map's YAML file instead"));
        }
        "dbf" | "shx" | "prj" => return Err(Fault::new("give the Shapefile's .shp file instead")),
        _ => {}
    }
    if bytes.starts_with(SHAPEFILE_MAGIC) {
        #[cfg(feature = "shapefile")]
        return shapefile::read_from_disk(document, bytes, path);
        #[cfg(not(feature = "shapefile"))]
        return Err(Fault::needs("shapefile"));
    }

    let text = text::decode(document, bytes)?;
    let is_map = || text.lines().any(|line| line.trim_start().starts_with("image:"));
    match (extension.as_str(), text.trim_start().chars().next()) {
        (_, None) => Err(Fault::new("the file is empty")),
        ("csv" | "tsv", _) => csv::read(document, &text),
        ("yaml" | "yml", _) => read_map(document, &text, path),
        (_, Some('{' | '[')) => json::read(document, &text),
        (_, Some('<')) | ("kml", _) => kml::read(document, &text),
        ("geojson" | "json" | "plan", _) => json::read(document, &text),
        ("wkt" | "ewkt", _) => wkt::read(document, &text),
        _ if wkt::is_wkt(&text) => wkt::read(document, &text),
        _ if is_map() => read_map(document, &text, path),
        _ => csv::read(document, &text),
    }
}

#[cfg(feature = "ros")]
use ros::read as read_map;

#[cfg(not(feature = "ros"))]
fn read_map(_: &mut Document, _: &str, _: Option<&Path>) -> Result<(), Fault> {
    Err(Fault::needs("ros"))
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
