//! What the files of a problem say about its rows.

use geo::{Area, InteriorPoint};
use geo_types::{Coord, LineString, MultiPolygon};
use mcfs::Workspace;
use mcfs_geometry::Overlay;

use super::purpose::{Purpose, Purposes, Usage};
use crate::document::{Document, Shape};
use crate::error::Error;
use crate::frame::Frame;

/// The angle that a field asks for its rows.
#[derive(Debug, Clone)]
pub(crate) struct FieldAngle {
    /// What messages call the field.
    pub(crate) field: String,
    /// What is still to work of it.
    pub(crate) ground: MultiPolygon,
    pub(crate) degrees: f64,
}

impl FieldAngle {
    /// The same for the pieces of over `least` in area that `workspace` has to work, if any.
    ///
    /// The planner would give the angle of a field that is left out to its neighbour.
    pub(super) fn within(&self, workspace: &Workspace, least: f64) -> Option<Self> {
        let mut ground = self.ground.within(workspace.remaining());
        ground.0.retain(|piece| piece.unsigned_area() > least);
        (!ground.0.is_empty()).then(|| Self { ground, ..self.clone() })
    }

    /// A point in each piece.
    pub(crate) fn places(&self) -> impl Iterator<Item = Coord> {
        self.ground.iter().filter_map(|piece| Some(piece.interior_point()?.0))
    }
}

/// The lines of a file of passes, on the plane. Of a plan, only the stretches with the tool on.
pub(super) fn passes(document: &Document, frame: &Frame) -> Result<Vec<LineString>, Error> {
    let (purposes, mut passes) = (Purposes::new(document, Usage::Passes), Vec::new());
    for (feature, shape) in document.shapes() {
        let (Shape::Line(line), Purpose::Pass) = (shape, purposes.of(feature, shape)) else {
            continue;
        };
        let line = frame.project_all(line, &document.place_of(feature))?;
        match &feature.covering {
            Some(ranges) => passes.extend(ranges.iter().map(|it| line[it.clone()].to_vec().into())),
            None => passes.push(line.into()),
        }
    }
    if passes.is_empty() {
        let cause = "it holds no line at the ground to work, so it has no passes".into();
        return Err(Error::Malformed { file: document.file.clone(), cause });
    }
    Ok(passes)
}
