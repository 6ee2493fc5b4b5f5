//! Ground made of boxes, and what a plan works of it.

use mcfs::geo_types::{LineString, MultiPolygon, Rect};
use mcfs::{Path, Plan, Workspace};

pub(crate) fn boxes(boxes: &[[f64; 4]]) -> MultiPolygon {
    boxes.iter().map(|&[x, y, right, top]| Rect::new((x, y), (right, top)).to_polygon()).collect()
}

pub(crate) fn ground(shapes: &[[f64; 4]]) -> Workspace {
    Workspace::new(boxes(shapes)).unwrap()
}

pub(crate) fn worked(plan: &Plan) -> Vec<LineString> {
    plan.paths().iter().flat_map(Path::covering_lines).collect()
}
