//! Sorts a document's shapes into ground, keep-outs and bounds.

use geo::BooleanOps;
use geo_types::{Coord, MultiPolygon};

use super::mend::{Mender, Side, unite};
use crate::document::{Document, Feature, Role, Shape};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Limit, Warnings, quoted};

/// The areas of one document, mended and on the plane.
#[derive(Debug)]
pub(super) struct Layer {
    pub(super) ground: MultiPolygon,
    /// Each with its place in its file.
    pub(super) obstacles: Vec<(String, MultiPolygon)>,
    /// Areas that the ground must stay within.
    pub(super) bounds: Vec<MultiPolygon>,
}

/// The features that hold the document's ground.
pub(super) fn ground_features(document: &Document) -> impl Iterator<Item = &Feature> {
    document.features.iter().filter(|feature| {
        is_ground(feature) && feature.shapes.iter().any(|shape| matches!(shape, Shape::Polygon(_)))
    })
}

fn is_ground(feature: &Feature) -> bool {
    !matches!(feature.role, Role::Obstacle | Role::Fence)
}

/// The outer rings of a document's ground, in its own coordinates. A map has none.
pub(super) fn outlines(document: &Document) -> Result<Vec<&[Coord]>, Error> {
    if document.metrics.is_some() {
        let cause = "it is a plan, where the ground to cover is expected".into();
        return Err(Error::Malformed { file: document.file.clone(), cause });
    }
    let takes_lines = ground_features(document).next().is_none();
    let outlines: Vec<&[Coord]> = document
        .shapes()
        .filter(|(feature, _)| is_ground(feature))
        .filter_map(|(_, shape)| match shape {
            Shape::Polygon(rings) => rings.first(),
            Shape::Line(line) if takes_lines => Some(line),
            _ => None,
        })
        .filter(|outline| outline.len() >= 3)
        .map(Vec::as_slice)
        .collect();
    if outlines.is_empty() && document.map.is_none() {
        return Err(no_polygon(document));
    }
    Ok(outlines)
}

/// Reads a document as ground, with its own obstacles and fences.
pub(super) fn ground(
    document: &Document,
    frame: &Frame,
    warnings: &mut Warnings,
) -> Result<Layer, Error> {
    let mut layer = sort(document, frame, warnings, |feature| match feature.role {
        Role::Obstacle => Some(Side::KeepOut),
        _ => Some(Side::Ground),
    })?;
    if let Some(map) = &document.map {
        layer.ground.clone_from(&map.free);
        if map.free.0.is_empty() {
            let cause = "the map has no free pixel: check negate and free_thresh".into();
            return Err(Error::Malformed { file: document.file.clone(), cause });
        }
    }
    if layer.ground.0.is_empty() { Err(no_polygon(document)) } else { Ok(layer) }
}

/// Reads a document as keep-outs. If it tells obstacles from workspace, only those count.
pub(super) fn keep_outs(
    document: &Document,
    frame: &Frame,
    warnings: &mut Warnings,
) -> Result<Layer, Error> {
    let has_obstacles = document.features.iter().any(|feature| feature.role == Role::Obstacle);
    let mut layer = sort(document, frame, warnings, |feature| match feature.role {
        Role::Fence => Some(Side::Ground),
        Role::Workspace if has_obstacles => None,
        Role::Start => None,
        _ => Some(Side::KeepOut),
    })?;
    if let Some(map) = &document.map {
        layer.obstacles.push((document.file.clone(), map.extent.difference(&map.free)));
    }
    if layer.obstacles.is_empty() && document.map.is_none() {
        Err(no_polygon(document))
    } else {
        Ok(layer)
    }
}

/// Mends each shape as the side that `side_of` puts its feature on, or skips it.
fn sort(
    document: &Document,
    frame: &Frame,
    warnings: &mut Warnings,
    side_of: impl Fn(&Feature) -> Option<Side>,
) -> Result<Layer, Error> {
    let vertices: usize =
        document.shapes().flat_map(|(_, shape)| shape.parts()).map(<[_]>::len).sum();
    Limit::Vertices.check(vertices).map_err(Error::too_large(&document.file))?;
    let takes_lines = ground_features(document).next().is_none();

    let (mut grounds, mut fences, mut obstacles) = (Vec::new(), Vec::new(), Vec::new());
    for (feature, shape) in document.shapes() {
        let mut mender = Mender { frame, place: document.place_of(feature), warnings };
        let area = match (side_of(feature), shape) {
            (None, _) => {
                mender.warn("is no keep-out, and was skipped");
                continue;
            }
            (Some(side), Shape::Polygon(rings)) => mender.polygon(rings, side)?,
            (Some(Side::KeepOut), Shape::Line(line))
                if line.len() > 3 && line.first() == line.last() =>
            {
                mender.warn("a closed line was taken as the outline of a keep-out");
                mender.ring(line, Side::KeepOut)?
            }
            (Some(Side::KeepOut), _) => {
                let cause =
                    format!("{}: an obstacle needs an area: draw it as a polygon", feature.label());
                return Err(Error::Malformed { file: document.file.clone(), cause });
            }
            (Some(Side::Ground), Shape::Line(line)) if takes_lines => {
                mender.warn("the file holds no polygon, so this line was taken as an outline");
                mender.ring(line, Side::Ground)?
            }
            (Some(Side::Ground), Shape::Line(_)) => {
                mender.warn("a line is neither ground nor a start, and was skipped");
                continue;
            }
            (Some(Side::Ground), Shape::Point(_)) => continue,
        };
        match (side_of(feature), &feature.role) {
            _ if area.0.is_empty() => {}
            (Some(Side::KeepOut), _) => obstacles.push((mender.place, area)),
            (_, Role::Fence) => fences.push(area),
            (_, Role::Unknown(role)) => {
                let place = format!("{} with role {}", mender.place, quoted(role));
                warnings.add(place, "taken as workspace; only the role \"obstacle\" is cut out");
                grounds.push(area);
            }
            _ => grounds.push(area),
        }
    }

    let (ground, overlaps) = unite(&grounds);
    if overlaps {
        let text =
            "workspace polygons overlap, and were united; a keep-out needs the role \"obstacle\"";
        warnings.add(&document.file, text);
    }
    let bounds = if fences.is_empty() { Vec::new() } else { vec![unite(&fences).0] };
    Ok(Layer { ground, obstacles, bounds })
}

fn no_polygon(document: &Document) -> Error {
    Error::NoPolygon { file: document.file.clone() }
}
