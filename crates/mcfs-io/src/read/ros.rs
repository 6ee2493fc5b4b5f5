//! ROS occupancy maps: a YAML file and the image that it names.

use std::io::Cursor;
use std::path::Path;

use geo::AffineTransform;
use image::{DynamicImage, GenericImageView, ImageDecoder, ImageReader, Rgba};
use serde::Deserialize;

use super::disk::load;
use super::fault::Fault;
use crate::document::{Cell, Document, Map};
use crate::error::Error;
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

/// ROS saves unknown cells as grey 205, which is this far from white.
const UNKNOWN_SHADE: f64 = 50.0;
const DEFAULT_OCCUPIED_THRESH: f64 = 0.65;

#[derive(Deserialize)]
struct Metadata {
    image: String,
    resolution: Number,
    origin: [Number; 3],
    free_thresh: Number,
    occupied_thresh: Option<Number>,
    negate: Option<String>,
    mode: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Trinary,
    Scale,
    Raw,
}

/// A finite number. Like ROS, this takes one in quotes too.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Number(f64);

impl TryFrom<String> for Number {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.map(Self).ok_or_else(|| format!("{} is not a finite number", quoted(&text)))
    }
}

pub(super) fn read(document: &mut Document, text: &str, path: Option<&Path>) -> Result<(), Fault> {
    let metadata = Metadata::parse(text)?;
    let cell_of = metadata.cell_of_pixel()?;
    let folder = path.and_then(Path::parent).ok_or_else(|| {
        Fault::new("a ROS map must be read from its file, so that its image can be found")
    })?;
    let image_path = folder.join(&metadata.image);
    let image = decode(&image_path)?;
    document.sources.push(image_path);

    let (columns, rows) = image.dimensions();
    // Image rows run downward, and the map's y upward.
    let pixels = (0..rows).rev().flat_map(|y| (0..columns).map(move |x| (x, y)));
    let mut differs_from_ros = false;
    let cells = pixels.map(|(x, y)| {
        let (cell, is_free_in_ros) = cell_of(image.get_pixel(x, y));
        differs_from_ros |= is_free_in_ros && cell != Cell::Free;
        cell
    });
    let cells = cells.collect();
    let unknown_warning = differs_from_ros.then(|| {
        format!(
            "unknown cells (grey 205) are kept out of, although ROS takes them as free at \
             free_thresh {}; --unknown free does so too",
            metadata.free_thresh.0
        )
    });

    let (Number(resolution), [Number(x), Number(y), Number(yaw)]) =
        (metadata.resolution, metadata.origin);
    Limit::Magnitude.check(x.hypot(y).max(resolution * f64::from(columns.max(rows))) as u64)?;
    if yaw != 0.0 {
        let text = format!(
            "the map is turned by its yaw of {yaw}, which nav2 ignores: for nav2, set the yaw to 0"
        );
        document.warnings.add(&document.file, &text);
    }
    let (sin, cos) = (resolution * yaw.sin(), resolution * yaw.cos());
    let placement = AffineTransform::new(cos, -sin, x, sin, cos, y);
    document.crs = Crs::of(Coordinates::Planar);
    document.map = Some(Map { cells, columns, rows, placement, unknown_warning });
    Ok(())
}

impl Metadata {
    fn parse(text: &str) -> Result<Self, Fault> {
        Limit::check_brackets(text)?;
        let metadata: Self = serde_saphyr::from_str(text)
            .map_err(|error| Fault::at("not a ROS map", error.without_snippet()))?;
        if metadata.resolution.0 < 1e-9 {
            return Err(Fault::new("resolution must be a positive number of metres per pixel"));
        }

        if !(0.0..=1.0).contains(&metadata.free_thresh.0) {
            return Err(Fault::new("free_thresh must lie between 0 and 1"));
        }
        Ok(metadata)
    }

    /// What a pixel stands for, and whether `map_server` takes it as free.
    fn cell_of_pixel(&self) -> Result<impl Fn(Rgba<u8>) -> (Cell, bool), Fault> {
        let mode = match self.mode.as_deref().map(str::to_lowercase).as_deref() {
            None | Some("trinary") => Mode::Trinary,
            Some("scale") => Mode::Scale,
            Some("raw") => Mode::Raw,
            Some(mode) => {
                return Err(Fault::at("mode must be trinary, scale or raw", quoted(mode)));
            }
        };
        let is_negated = match self.negate.as_deref().map(str::to_lowercase).as_deref() {
            None | Some("0" | "0.0" | "false" | "no" | "off") => false,
            Some("1" | "1.0" | "true" | "yes" | "on") => true,
            Some(word) => {
                return Err(Fault::at("negate must be 0, 1, true or false", quoted(word)));
            }
        };
        let occupied = self.occupied_thresh.map_or(DEFAULT_OCCUPIED_THRESH, |thresh| thresh.0);
        Ok(move |Rgba([red, green, blue, alpha]): Rgba<u8>| {
            let grey = (f64::from(red) + f64::from(green) + f64::from(blue)) / 3.0;
            let shade = if is_negated { grey } else { 255.0 - grey };
            let is_free =
                if mode == Mode::Raw { grey < 0.5 } else { shade / 255.0 <= self.free_thresh.0 };
            let is_unknown = match mode {
                Mode::Raw => grey > 100.0,
                Mode::Trinary if !is_free => shade / 255.0 < occupied,
                _ => shade == UNKNOWN_SHADE,
            };
            match (alpha == u8::MAX, is_unknown, is_free) {
                (false, ..) => (Cell::Unknown, false),
                (_, true, _) => (Cell::Unknown, is_free),
                (_, _, true) => (Cell::Free, true),
                _ => (Cell::Occupied, false),
            }
        })
    }
}

fn decode(path: &Path) -> Result<DynamicImage, Error> {
    let malformed = |cause: &dyn std::error::Error| Error::Malformed {
        file: path.display().to_string(),
        cause: format!("not a PGM, PNG or BMP image: {cause}"),
    };
    let reader = ImageReader::new(Cursor::new(load(path)?)).with_guessed_format();
    let mut reader = reader.map_err(|error| malformed(&error))?;
    // The limit on pixels takes the place of the decoder's own, which is lower.
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(8 * Limit::Pixels.most());
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(|error| malformed(&error))?;
    let (columns, rows) = decoder.dimensions();
    Limit::Pixels
        .check(u64::from(columns) * u64::from(rows))
        .map_err(Error::too_large(path.display()))?;
    DynamicImage::from_decoder(decoder).map_err(|error| malformed(&error))
}
