//! What a feature does for a problem, which depends on its role and on what its file was given as.

use geo_types::Coord;

use crate::document::{Document, Feature, Role, Shape};
use crate::error::Error;

/// What a file was given as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Ground,
    /// A region or a zone.
    Outline,
    KeepOuts,
    Transit,
    Done,
}

/// What the lines and polygons of a feature do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Ground,
    KeepOut,
    Fence,
    Transit,
    Done,
    /// Nothing, as is to be expected.
    Ignored,
    /// Nothing, for this reason.
    Skipped(&'static str),
}

/// Gives each shape of one file its purpose.
#[derive(Debug)]
pub(super) struct Purposes {
    usage: Usage,
    has_ground_polygon: bool,
    has_obstacle: bool,
    has_done: bool,
}

impl Purposes {
    pub(super) fn new(document: &Document, usage: Usage) -> Self {
        let has = |role: Role| document.features.iter().any(|feature| feature.role == role);
        let has_ground_polygon = ground_features(document).next().is_some();
        Self {
            usage,
            has_ground_polygon,
            has_obstacle: has(Role::Obstacle),
            has_done: has(Role::Done),
        }
    }

    pub(super) fn of(&self, feature: &Feature, shape: &Shape) -> Purpose {
        let is_line = matches!(shape, Shape::Line(_));
        match (self.usage, &feature.role) {
            (_, Role::Obstacle) => Purpose::KeepOut,
            (_, Role::Fence) => Purpose::Fence,
            (Usage::KeepOuts, Role::Marker) => Purpose::Skipped("is a marker, which has no size"),
            (_, Role::Marker | Role::Home) => Purpose::Ignored,
            // A file that tells its obstacles from the rest means only those.
            (Usage::KeepOuts, Role::Workspace | Role::Transit | Role::Done)
                if self.has_obstacle =>
            {
                Purpose::Skipped("is no keep-out")
            }
            (Usage::KeepOuts, Role::Start | Role::End) => Purpose::Skipped("is no keep-out"),
            (Usage::KeepOuts, _) => Purpose::KeepOut,
            (Usage::Ground | Usage::Transit, Role::Transit) => Purpose::Transit,
            (Usage::Ground | Usage::Done, Role::Done) => Purpose::Done,
            (Usage::Done, Role::Unreachable) => Purpose::Ignored,
            (_, Role::Transit | Role::Done) => Purpose::Skipped("has another role than its file"),
            (Usage::Ground, Role::Unknown(_)) if is_line && self.has_ground_polygon => {
                Purpose::KeepOut
            }
            (Usage::Done | Usage::Transit, Role::Unknown(_)) => {
                Purpose::Skipped("has a role that is not known")
            }
            (Usage::Done, _) if self.has_done => Purpose::Skipped("is not marked as done"),
            (Usage::Done, _) => Purpose::Done,
            (Usage::Transit, _) if is_line => Purpose::Transit,
            _ if is_line && self.has_ground_polygon => {
                Purpose::Skipped("a line is neither ground nor a start")
            }
            _ => Purpose::Ground,
        }
    }
}

/// The features whose polygons may be ground.
pub(super) fn ground_features(document: &Document) -> impl Iterator<Item = &Feature> {
    document.features.iter().filter(|feature| {
        use Role::{Done, Fence, Marker, Obstacle, Transit};
        !matches!(feature.role, Obstacle | Fence | Transit | Done | Marker)
            && feature.shapes.iter().any(|shape| matches!(shape, Shape::Polygon(_)))
    })
}

/// The outer rings of a document's ground and fences, in its own coordinates. A map has none.
pub(super) fn outlines(document: &Document) -> Result<Vec<&[Coord]>, Error> {
    if document.metrics.is_some() {
        let cause = "it is a plan, where the ground to cover is expected".into();
        return Err(Error::Malformed { file: document.file.clone(), cause });
    }
    let purposes = Purposes::new(document, Usage::Ground);
    let outlines_for = |purpose| -> Vec<&[Coord]> {
        let shapes =
            document.shapes().filter(|(feature, shape)| purposes.of(feature, shape) == purpose);
        let outlines = shapes.filter_map(|(_, shape)| shape.parts().first().copied());
        outlines.filter(|outline| outline.len() >= 3).collect()
    };
    let found =
        [Purpose::Ground, Purpose::Fence].into_iter().map(outlines_for).find(|it| !it.is_empty());
    match found {
        None if document.map.is_none() => Err(Error::NoPolygon { file: document.file.clone() }),
        _ => Ok(found.unwrap_or_default()),
    }
}
