//! ROS occupancy maps: a YAML file and the image that it names.

mod bmp;
mod netpbm;
mod raster;
mod yaml;

use std::path::Path;

use geo::AffineTransform;

use self::raster::Raster;
use self::yaml::{Settings, missing};
use super::disk::load;
use super::fault::Fault;
use crate::document::{Cell, Document, Map};
use crate::error::Error;
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

/// ROS saves unknown cells as grey 205, which is this far from white.
const UNKNOWN_SHADE: f64 = 50.0;
const DEFAULT_OCCUPIED_THRESH: f64 = 0.65;

struct Metadata {
    image: String,
    resolution: f64,
    origin: [f64; 3],
    free_thresh: f64,
    occupied_thresh: f64,
    is_negated: bool,
    mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Trinary,
    Scale,
    Raw,
}

pub(super) fn read(document: &mut Document, text: &str, path: Option<&Path>) -> Result<(), Fault> {
    let metadata = Metadata::parse(text)?;
    let folder = path.and_then(Path::parent).ok_or_else(|| {
        Fault::new("a ROS map must be read from its file, so that its image can be found")
    })?;
    let image_path = folder.join(&metadata.image);
    let image = decode(&image_path)?;
    document.sources.push(image_path);

    let (columns, rows) = (image.columns, image.rows);
    let mut differs_from_ros = false;
    let cells = image.pixels_upward().map(|(grey, alpha)| {
        let (cell, is_free_in_ros) = metadata.cell_of(grey, alpha);
        differs_from_ros |= is_free_in_ros && cell != Cell::Free;
        cell
    });
    let cells = cells.collect();
    let unknown_warning = differs_from_ros.then(|| {
        format!(
            "unknown cells (grey 205) are kept out of, although ROS takes them as free at \
             free_thresh {}; --unknown free does so too",
            metadata.free_thresh
        )
    });

    let Metadata { resolution, origin: [x, y, yaw], .. } = metadata;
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
        let settings = Settings::parse(text)?;
        let image = settings.word("image")?.ok_or_else(|| missing("image"))?.into();
        let ([resolution], origin) = (settings.numbers("resolution")?, settings.numbers("origin")?);
        if resolution < 1e-9 {
            return Err(Fault::new("resolution must be a positive number of metres per pixel"));
        }
        let [free_thresh] = settings.numbers("free_thresh")?;
        if !(0.0..=1.0).contains(&free_thresh) {
            return Err(Fault::new("free_thresh must lie between 0 and 1"));
        }
        let [occupied_thresh] = match settings.word("occupied_thresh")? {
            Some(_) => settings.numbers("occupied_thresh")?,
            None => [DEFAULT_OCCUPIED_THRESH],
        };
        let mode = match settings.word("mode")?.map(str::to_lowercase).as_deref() {
            None | Some("trinary") => Mode::Trinary,
            Some("scale") => Mode::Scale,
            Some("raw") => Mode::Raw,
            Some(mode) => {
                return Err(Fault::at("mode must be trinary, scale or raw", quoted(mode)));
            }
        };
        let is_negated = match settings.word("negate")?.map(str::to_lowercase).as_deref() {
            None | Some("0" | "0.0" | "false" | "no" | "off") => false,
            Some("1" | "1.0" | "true" | "yes" | "on") => true,
            Some(word) => {
                return Err(Fault::at("negate must be 0, 1, true or false", quoted(word)));
            }
        };
        Ok(Self { image, resolution, origin, free_thresh, occupied_thresh, is_negated, mode })
    }

    /// What a pixel stands for, and whether `map_server` takes it as free.
    fn cell_of(&self, grey: f64, alpha: u8) -> (Cell, bool) {
        let shade = if self.is_negated { grey } else { 255.0 - grey };
        let is_free =
            if self.mode == Mode::Raw { grey < 0.5 } else { shade / 255.0 <= self.free_thresh };
        let is_unknown = match self.mode {
            Mode::Raw => grey > 100.0,
            Mode::Trinary if !is_free => shade / 255.0 < self.occupied_thresh,
            _ => shade == UNKNOWN_SHADE,
        };
        match (alpha == u8::MAX, is_unknown, is_free) {
            // Paint that is not quite opaque still marks a keep-out.
            (false, false, false) if alpha > 0 => (Cell::Occupied, false),
            (false, ..) => (Cell::Unknown, false),
            (_, true, _) => (Cell::Unknown, is_free),
            (_, _, true) => (Cell::Free, true),
            _ => (Cell::Occupied, false),
        }
    }
}

fn decode(path: &Path) -> Result<Raster, Error> {
    Raster::decode(&load(path)?).map_err(|fault| fault.in_file(&path.display().to_string()))
}
