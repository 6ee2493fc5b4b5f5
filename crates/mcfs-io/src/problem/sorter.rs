//! Sorts a document's shapes into a layer.

use geo::Vector2DOps;
use geo_types::{Coord, LineString, MultiPolygon};
use mcfs::field::Tool;
use mcfs_geometry::{Overlay, swept};

use super::fields::{self, Piece};
use super::laps::goes_round;
use super::layer::Layer;
use super::mend::{Mender, Side, unite};
use super::purpose::{Purpose, Purposes, Usage};
use super::rows::FieldAngle;
use crate::document::{Cell, Document, Feature, Map, Role, Shape};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Limit, Warnings};

/// A robot may stray this many widths from a line that is given as a way.
const WAY_SLACK: f64 = 0.1;

/// Makes the layers of one problem.
pub(super) struct Sorter<'a> {
    pub(super) frame: &'a Frame,
    pub(super) tool: Tool,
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

        let purposes = Purposes::new(document, usage);
        let (mut layer, mut pieces) = (Layer::empty(), Vec::new());
        for feature in &document.features {
            let is_ground = |shape: &Shape| purposes.of(feature, shape) == Purpose::Ground;
            let is_field = usage == Usage::Ground
                && feature.shapes.iter().any(|shape| !shape.is_point() && is_ground(shape));
            let idle_angle = (feature.angle.is_some() && !is_field).then_some(&"angle");
            for property in feature.unused.iter().chain(idle_angle) {
                let text = format!("its property \"{property}\" has no effect");
                self.warnings.add(document.place_of(feature), &text);
            }
            for shape in shapes_of(feature, &purposes) {
                let purpose = purposes.of(feature, &shape);
                let area = self.add(&mut layer, document, feature, &shape, purpose)?;
                pieces.extend(area.map(|area| Piece { feature, area }));
            }
        }
        let has_outline = !pieces.is_empty();
        pieces.retain(|piece| !piece.area.0.is_empty());
        let [fields, inner] = fields::sort_out(pieces, wanted, document, self.warnings);
        let inner = inner.into_iter().map(|piece| (document.place_of(piece.feature), piece.area));
        layer.obstacles.extend(inner);
        match usage {
            Usage::Ground => {
                layer.ground = fields::join(&fields, document, self.warnings);
                layer.angles.extend(fields.into_iter().filter_map(|Piece { feature, area }| {
                    let (degrees, field) = (feature.angle?, document.place_of(feature));
                    Some(FieldAngle { field, ground: area, degrees })
                }));
            }
            Usage::Transit => layer.ways.extend(fields.into_iter().map(|field| field.area)),
            Usage::KeepOuts => {
                let holes = layer.holes.drain(..).map(|hole| (document.file.clone(), hole));
                layer.obstacles.extend(holes);
                layer.ground = unite(fields.iter().map(|field| &field.area)).0;
            }
            _ => layer.ground = unite(fields.iter().map(|field| &field.area)).0,
        }
        self.add_map(&mut layer, document, usage)?;

        match layer.bounds.first() {
            Some(fence) if usage == Usage::Transit => layer.ways.push(fence.clone()),
            // With nothing else to cover, there is what lies inside the fences.
            Some(fence) if !has_outline && usage != Usage::KeepOuts => {
                layer.ground = fence.clone();
                if usage == Usage::Ground {
                    let text = "it has no survey or outline, so all that lies within its fence was \
                                taken as the ground";
                    self.warnings.add(&document.file, text);
                }
            }
            fence => layer.is_open = fence.is_some(),
        }
        let is_of_use = match usage {
            Usage::Ground | Usage::Outline => !layer.ground.0.is_empty(),
            Usage::Passes => true,
            Usage::Done if document.lines().next().is_some() => true,
            _ => !layer.is_empty() || document.map.is_some(),
        };
        if is_of_use { Ok(layer) } else { Err(Error::NoPolygon { file: document.file.clone() }) }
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
        let (frame, place) = (self.frame, document.place_of(feature));
        let mut mender = Mender { frame, place: place.clone(), warnings: self.warnings };
        let malformed = |cause| Error::Malformed {
            file: document.file.clone(),
            cause: format!("{}: {cause}", feature.label()),
        };
        match (purpose, shape) {
            (Purpose::KeepOut, Shape::Point(_)) => {
                return Err(malformed("an obstacle needs a size: draw it as a polygon or a line"));
            }
            (Purpose::KeepOut, Shape::Line(line)) => add_wall(layer, feature, line, &mut mender)?,
            (Purpose::KeepOut, Shape::Polygon(rings)) => {
                if feature.role == Role::Fence {
                    mender
                        .warn("this fence is kept out of; to stay within it, give it to --region");
                }
                let area = mender.polygon(rings, Side::KeepOut)?;
                match rings.first() {
                    // An obstacle with no area still stands in the way.
                    Some(ring) if area.0.is_empty() => {
                        layer.walls.push(frame.project_all(ring, &place)?.into());
                    }
                    _ => layer.obstacles.push((place, area)),
                }
            }
            (Purpose::Skipped(reason), _) => mender.warn(&format!("{reason}, and was skipped")),
            // Starts, ends, swaths and passes are no part of a layer.
            (Purpose::Ignored | Purpose::Pass, _)
            | (_, Shape::Point(_))
            | (Purpose::Done, Shape::Line(_)) => {}
            (Purpose::Ground, Shape::Polygon(rings)) => {
                let (area, holes) = mender.polygon_and_holes(rings, Side::Ground)?;
                layer.holes.extend(holes);
                return Ok(Some(area));
            }
            (Purpose::Ground, Shape::Line(line)) => {
                let area = mender.ring(line, Side::Ground)?;
                if !area.0.is_empty() {
                    mender.warn("the file holds no polygon, so this line was taken as an outline");
                    return Ok(Some(area));
                }
            }
            (Purpose::Transit, Shape::Polygon(rings)) => {
                layer.ways.push(mender.polygon(rings, Side::Ground)?);
            }
            (Purpose::Transit, Shape::Line(line)) => {
                let half_width = self.tool.clearance() + WAY_SLACK * self.tool.width();
                layer
                    .ways
                    .push(swept(&LineString(frame.project_all(line, &place)?).into(), half_width));
            }
            (Purpose::Done, Shape::Polygon(rings)) => {
                layer.done.push(mender.polygon(rings, Side::Ground)?);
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
        match usage {
            Usage::KeepOuts => return self.add_mask(layer, map, file),
            Usage::Passes => return Ok(()),
            _ => {}
        }
        if let Some(text) = map.unknown_warning.as_ref().filter(|_| !self.unknown_is_free) {
            self.warnings.add(file, text);
        }
        let free = map.free(self.unknown_is_free).map_err(Error::too_large(file))?;
        match usage {
            _ if free.0.is_empty() => {
                let cause = "the map has no free pixel: check negate and free_thresh".into();
                return Err(Error::Malformed { file: file.clone(), cause });
            }
            Usage::Transit => layer.ways.push(free),
            Usage::Done => layer.done.push(free),
            _ => {
                layer.map = Some(map.extent());
                layer.ground = free;
            }
        }
        Ok(())
    }

    /// Keeps out of the occupied cells, as nav2's keep-out filter does.
    fn add_mask(&mut self, layer: &mut Layer, mask: &Map, file: &str) -> Result<(), Error> {
        if mask.has(Cell::Unknown) {
            self.warnings.add(file, "the unknown cells of a mask are no keep-out");
        }
        if mask.has(Cell::Occupied) {
            let rest = mask.free(true).map_err(Error::too_large(file))?;
            layer.obstacles.push((file.into(), mask.extent().minus(&rest)));
        } else {
            self.warnings.add(file, "has no occupied cell, and cuts nothing out");
        }
        Ok(())
    }
}

/// Adds a line that may not be crossed, and all that it encloses if it goes round something.
fn add_wall(
    layer: &mut Layer,
    feature: &Feature,
    line: &[Coord],
    mender: &mut Mender<'_>,
) -> Result<(), Error> {
    if let Role::Unknown(_) = feature.role {
        let place = format!("{} with role {}", mender.place, feature.role);
        let text = "taken as a wall; a line's role is obstacle, transit, done or marker";
        mender.warnings.add(place, text);
    }
    let wall = LineString(mender.frame.project_all(line, &mender.place)?);
    if goes_round(&wall.0) || (feature.may_be_outline && line.len() > 2) {
        mender.warn("a line was taken as the outline of a keep-out");
        layer.obstacles.push((mender.place.clone(), mender.ring(line, Side::KeepOut)?));
    }
    match feature.width.filter(|&width| width > 0.0) {
        Some(width) => {
            layer.obstacles.push((mender.place.clone(), swept(&wall.into(), width / 2.0)));
        }
        None => layer.walls.push(wall),
    }
    Ok(())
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
