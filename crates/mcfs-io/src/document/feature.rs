//! Shapes, and what a file says about them.

use std::ops::RangeInclusive;

use geo_types::Coord;

use super::role::Role;
use crate::kinds::quoted;

/// Shapes that share their properties.
#[derive(Debug, Clone, Default)]
pub(crate) struct Feature {
    /// Where it stands in its file, such as "feature 2" or "line 7".
    pub(crate) place: String,
    pub(crate) name: Option<String>,
    pub(crate) role: Role,
    pub(crate) speed: Option<f64>,
    pub(crate) turn_radius: Option<f64>,
    pub(crate) covering: Option<Vec<RangeInclusive<usize>>>,
    pub(crate) tight_turns: Vec<TightTurn>,
    pub(crate) shapes: Vec<Shape>,
}

impl Feature {
    pub(crate) fn at(place: String) -> Self {
        Self { place, ..Self::default() }
    }

    pub(crate) fn label(&self) -> String {
        match &self.name {
            Some(name) => format!("{} ({})", self.place, quoted(name)),
            None => self.place.clone(),
        }
    }
}

/// Geometry as it was written: rings may be open, empty or crossed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Shape {
    Point(Coord),
    Line(Vec<Coord>),
    /// The outline, then the holes.
    Polygon(Vec<Vec<Coord>>),
}

impl Shape {
    /// Its lists of vertices.
    pub(crate) fn parts(&self) -> Vec<&[Coord]> {
        match self {
            Self::Point(point) => vec![std::slice::from_ref(point)],
            Self::Line(line) => vec![line],
            Self::Polygon(rings) => rings.iter().map(Vec::as_slice).collect(),
        }
    }

    /// A polygon from a format whose rings leave their last edge implied.
    pub(crate) fn enclosed_by(mut corners: Vec<Coord>) -> Self {
        if corners.first() != corners.last() {
            corners.push(corners[0]);
        }
        Self::Polygon(vec![corners])
    }
}

/// A turn tighter than the robot's radius.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TightTurn {
    pub(crate) place: Coord,
    pub(crate) radius: f64,
}
