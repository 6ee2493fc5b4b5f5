//! Sorts a document's shapes into ground, keep-outs and bounds.

use geo::{BooleanOps, Buffer, Vector2DOps};
use geo_types::{Coord, LineString, MultiPolygon};

use super::fields::{self, Piece};
use super::laps::goes_round;
use super::mend::{Mender, Side};
use super::purpose::{Purpose, Purposes, Usage};
use crate::document::{Document, Feature, Shape};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Limit, Warnings};

/// The areas of one document, mended and on the plane.
#[derive(Debug)]
pub(super) struct Layer {
    pub(super) ground: MultiPolygon,
    /// Each with its place in its file.
    pub(super) obstacles: Vec<(String, MultiPolygon)>,
    /// Areas that the robots must stay within, all at once.
    pub(super) bounds: Vec<MultiPolygon>,
}

impl Layer {
    /// Takes over all that `other` keeps the robots out of, and returns its ground.
    pub(super) fn heed(&mut self, other: Self) -> MultiPolygon {
        self.obstacles.extend(other.obstacles);
        self.bounds.extend(other.bounds);
        other.ground
    }
}

/// Makes the layers of one problem.
pub(super) struct Sorter<'a> {
    pub(super) frame: &'a Frame,
    pub(super) unknown_is_free: bool,
    pub(super) warnings: &'a mut Warnings,
}

impl Sorter<'_> {
    /// Reads a document as `usage` says. If there are `wanted` names, only those are its ground.
    pub(super) fn layer(
        &mut self,
        document: &Document,
        usage: Usage,
        wanted: &[String],
    ) -> Result<Layer, Error> {
        let vertices: usize =
            document.shapes().flat_map(|(_, shape)| shape.parts()).map(<[_]>::len).sum();
        Limit::Vertices.check(vertices).map_err(Error::too_large(&document.file))?;

        let mut layer =
            Layer { ground: MultiPolygon::empty(), obstacles: Vec::new(), bounds: Vec::new() };
        let (purposes, mut pieces) = (Purposes::new(document, usage), Vec::new());
        for feature in &document.features {
            for shape in shapes_of(feature, &purposes) {
                let purpose = purposes.of(feature, &shape);
                let area = self.add(&mut layer, document, feature, &shape, purpose)?;
                pieces
                    .extend(area.filter(|it| !it.0.is_empty()).map(|area| Piece { feature, area }));
            }
        }
        let [fields, inner] = fields::sort_out(pieces, wanted, document, self.warnings)?;
        layer
            .obstacles
            .extend(inner.into_iter().map(|it| (document.place_of(it.feature), it.area)));
        layer.ground = fields::join(&fields, &document.file, self.warnings);
        self.add_map(&mut layer, document, usage)?;

        if let ([], [fence, ..]) = (layer.ground.0.as_slice(), layer.bounds.as_slice()) {
            // With nothing else to cover, there is what lies inside the fences.
            layer.ground = fence.clone();
        }
        let has_keep_outs = usage == Usage::KeepOuts && !layer.obstacles.is_empty();
        if layer.ground.0.is_empty() && !has_keep_outs {
            return Err(Error::NoPolygon { file: document.file.clone() });
        }
        Ok(layer)
    }

    /// Adds one shape to the layer. What may be ground is returned instead.
    fn add(
        &mut self,
        layer: &mut Layer,
        document: &Document,
        feature: &Feature,
        shape: &Shape,
        purpose: Purpose,
    ) -> Result<Option<MultiPolygon>, Error> {
        let place = document.place_of(feature);
        let mut mender =
            Mender { frame: self.frame, place: place.clone(), warnings: self.warnings };
        let mut keep_out = |area: MultiPolygon| {
            layer.obstacles.extend((!area.0.is_empty()).then(|| (place.clone(), area)));
        };
        let malformed = |cause| Error::Malformed {
            file: document.file.clone(),
            cause: format!("{}: {cause}", feature.label()),
        };
        match (purpose, shape) {
            (Purpose::KeepOut, Shape::Polygon(rings)) => {
                keep_out(mender.polygon(rings, Side::KeepOut)?);
            }
            (Purpose::KeepOut, Shape::Line(line)) if feature.may_be_outline || goes_round(line) => {
                mender.warn("a line was taken as the outline of a keep-out");
                keep_out(mender.ring(line, Side::KeepOut)?);
            }
            (Purpose::KeepOut, Shape::Line(line)) if feature.width.is_some_and(|it| it > 0.0) => {
                let line = LineString(self.frame.project_all(line, &place)?);
                keep_out(line.buffer(feature.width.unwrap_or_default() / 2.0));
            }
            (Purpose::KeepOut, _) => {
                return Err(malformed("an obstacle needs an area: draw it as a polygon"));
            }
            (_, Shape::Point(_)) => {}
            (Purpose::Skipped(reason), _) => mender.warn(&format!("{reason}, and was skipped")),
            (Purpose::Ground, Shape::Polygon(rings)) => {
                return mender.polygon(rings, Side::Ground).map(Some);
            }
            (Purpose::Ground, Shape::Line(line)) => {
                mender.warn("the file holds no polygon, so this line was taken as an outline");
                return mender.ring(line, Side::Ground).map(Some);
            }
            (Purpose::Fence, _) => match mender.ring(shape.parts()[0], Side::Ground)? {
                fence if fence.0.is_empty() => {
                    return Err(malformed("this fence encloses no area"));
                }
                fence => layer.bounds.push(fence),
            },
        }
        Ok(None)
    }

    fn add_map(
        &mut self,
        layer: &mut Layer,
        document: &Document,
        usage: Usage,
    ) -> Result<(), Error> {
        let Document { map: Some(map), file, .. } = document else { return Ok(()) };
        if let Some(text) = map.unknown_warning.as_ref().filter(|_| !self.unknown_is_free) {
            self.warnings.add(file, text);
        }
        let free = map.free(self.unknown_is_free).map_err(Error::too_large(file))?;
        if usage == Usage::KeepOuts {
            layer.obstacles.push((file.clone(), map.extent().difference(&free)));
        } else if free.0.is_empty() {
            let cause = "the map has no free pixel: check negate and free_thresh".into();
            return Err(Error::Malformed { file: file.clone(), cause });
        } else {
            layer.ground = free;
        }
        Ok(())
    }
}

/// A feature's shapes. The segments of a walked outline, parted by pauses, are joined again.
fn shapes_of(feature: &Feature, purposes: &Purposes) -> Vec<Shape> {
    let continues = |line: &[Coord], next: &[Coord]| match (line, next) {
        ([first, .., last], [next, ..]) => {
            (*next - *last).magnitude() < (*first - *last).magnitude()
        }
        _ => false,
    };
    let mut shapes: Vec<Shape> = Vec::new();
    for shape in &feature.shapes {
        let is_outline = match purposes.of(feature, shape) {
            Purpose::Ground => true,
            Purpose::KeepOut => feature.may_be_outline,
            _ => false,
        };
        match (shapes.last_mut(), shape) {
            (Some(Shape::Line(line)), Shape::Line(next)) if is_outline && continues(line, next) => {
                line.extend(next);
            }
            _ => shapes.push(shape.clone()),
        }
    }
    shapes
}
