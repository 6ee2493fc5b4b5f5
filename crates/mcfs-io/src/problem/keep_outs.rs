//! What a file of keep-outs means by its ground and its fences, if it has obstacles too.

use geo::Area;
use geo_types::MultiPolygon;
use mcfs_geometry::Overlay;

use super::layer::Layer;
use super::purpose::Usage;
use super::sorter::Sorter;
use crate::document::{Document, Role};
use crate::error::Error;

/// An area lies in a field if this share of it does.
const INSIDE: f64 = 0.9;
/// An area with less than this share of a field does not stand for that field.
const SMALL: f64 = 0.5;

impl Sorter<'_> {
    /// Reads a document as keep-outs of this `ground`.
    pub(super) fn keep_outs(
        &mut self,
        document: &Document,
        ground: &MultiPolygon,
    ) -> Result<Layer, Error> {
        let file = &document.file;
        let refusal = |cause: &str| Error::Malformed { file: file.clone(), cause: cause.into() };
        if has_loose_corners(document) {
            return Err(refusal(
                "its waypoints may be the corners of a keep-out, beside its tracks: give them in \
                 a file of their own, or delete them",
            ));
        }
        let mut layer = self.layer(document, Usage::KeepOuts, &[])?;
        for fence in &layer.bounds {
            if is_small_within(fence, ground) {
                return Err(refusal(
                    "its inclusion fence lies within the ground, and may be meant as a keep-out: \
                     make it an exclusion, or give the file to --region to stay within it",
                ));
            }
            self.warnings.add(file, "it has exclusions, so its inclusion fence is stayed within");
        }
        for outline in std::mem::take(&mut layer.ground.0).into_iter().map(MultiPolygon::from) {
            if is_small_within(&outline, ground) {
                self.warnings.add(file, "its own ground lies within the field, and is kept out of");
                layer.obstacles.push((file.clone(), outline));
            } else {
                let text = "it has obstacles, so only they and the holes of its ground are kept \
                            out of; to keep out of that ground, give it in a file of its own";
                self.warnings.add(file, text);
            }
        }
        Ok(layer)
    }
}

/// Whether `area` lies in one of the fields as a pond does.
fn is_small_within(area: &MultiPolygon, ground: &MultiPolygon) -> bool {
    let size = area.unsigned_area();
    let mut larger = ground.iter().filter(|field| size < SMALL * field.unsigned_area());
    larger.any(|field| area.within(&field.clone().into()).unsigned_area() >= INSIDE * size)
}

/// Whether a format without polygons has enough points for one, and no line was made of them.
fn has_loose_corners(document: &Document) -> bool {
    let mut corners = document.points_of(&Role::Marker).map(|(_, point)| point);
    let (Some(first), Some(_)) = (corners.next(), corners.nth(1)) else { return false };
    document.features.iter().any(|feature| feature.may_be_outline)
        && !document.lines().any(|(_, line)| line.contains(&first))
}
