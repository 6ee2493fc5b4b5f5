//! ROS occupancy maps: a YAML file and the image that it names.

use std::io::Cursor;
use std::path::Path;

use geo::{AffineOps, AffineTransform};
use geo_types::Rect;
use image::{DynamicImage, GenericImageView, ImageDecoder, ImageReader, Rgba};
use serde::Deserialize;

use super::disk::load;
use super::fault::Fault;
use super::trace;
use crate::document::{Document, Map};
use crate::error::Error;
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

/// The grey in which ROS saves unknown cells.
const UNKNOWN: Rgba<u8> = Rgba([205, 205, 205, 255]);

#[derive(Deserialize)]
struct Metadata {
    image: String,
    resolution: Number,
    origin: [Number; 3],
    free_thresh: Number,
    negate: Option<String>,
    mode: Option<String>,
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
    let is_free = metadata.free_pixels()?;
    let folder = path.and_then(Path::parent).ok_or_else(|| {
        Fault::new("a ROS map must be read from its file, so that its image can be found")
    })?;
    let image_path = folder.join(&metadata.image);
    let image = decode(&image_path)?;
    document.sources.push(image_path);

    if is_free(UNKNOWN) && image.pixels().any(|(_, _, pixel)| pixel == UNKNOWN) {
        let text = format!(
            "with free_thresh {}, unknown cells (grey 205) count as free, as they do in ROS; \
             set it to 0.196 to keep out of them",
            metadata.free_thresh.0
        );
        document.warnings.add(&document.file, &text);
    }

    let (columns, rows) = image.dimensions();
    // Image rows run downward, and the map's y upward.
    let free = trace::regions(columns, rows, |x, y| is_free(image.get_pixel(x, rows - 1 - y)))?;
    let extent = Rect::new((0.0, 0.0), (columns.into(), rows.into())).to_polygon();
    let (Number(resolution), [Number(x), Number(y), Number(yaw)]) =
        (metadata.resolution, metadata.origin);
    let (sin, cos) = (resolution * yaw.sin(), resolution * yaw.cos());
    let to_map = AffineTransform::new(cos, -sin, x, sin, cos, y);
    Limit::Magnitude.check(x.hypot(y).max(resolution * f64::from(columns.max(rows))) as u64)?;
    document.crs = Crs::of(Coordinates::Planar);
    document.map = Some(Map {
        free: free.affine_transform(&to_map),
        extent: extent.affine_transform(&to_map),
    });
    Ok(())
}

impl Metadata {
    fn parse(text: &str) -> Result<Self, Fault> {
        let depths = text.bytes().scan(0_i64, |depth, byte| {
            *depth += i64::from(b"[{".contains(&byte)) - i64::from(b"]}".contains(&byte));
            Some(*depth)
        });
        Limit::Nesting.check(depths.fold(0, i64::max))?;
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

    /// The test that `map_server` applies to a pixel.
    fn free_pixels(&self) -> Result<impl Fn(Rgba<u8>) -> bool, Fault> {
        let is_raw = match self.mode.as_deref().map(str::to_lowercase).as_deref() {
            None | Some("trinary" | "scale") => false,
            Some("raw") => true,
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
        Ok(move |Rgba([red, green, blue, alpha]): Rgba<u8>| {
            let grey = (f64::from(red) + f64::from(green) + f64::from(blue)) / 3.0;
            let occupancy = if is_negated { grey } else { 255.0 - grey } / 255.0;
            alpha == u8::MAX && if is_raw { grey < 0.5 } else { occupancy <= self.free_thresh.0 }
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
