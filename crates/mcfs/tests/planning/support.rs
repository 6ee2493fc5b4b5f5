//! Ground made of boxes, and what a plan works of it.

use mcfs::geo_types::{LineString, MultiPolygon, Rect};
use mcfs::{Path, Plan, Planner, Workspace};

pub(crate) fn boxes(boxes: &[[f64; 4]]) -> MultiPolygon {
    boxes.iter().map(|&[x, y, right, top]| Rect::new((x, y), (right, top)).to_polygon()).collect()
}

pub(crate) fn ground(shapes: &[[f64; 4]]) -> Workspace {
    Workspace::new(boxes(shapes)).unwrap()
}

pub(crate) fn worked(plan: &Plan) -> Vec<LineString> {
    plan.paths().iter().flat_map(Path::covering_lines).collect()
}

pub(crate) fn hall() -> MultiPolygon {
    boxes(&[[0.0, 0.0, 40.0, 24.6]])
}

pub(crate) fn pair() -> Planner {
    Planner::new(1.0).robots([(2.0, 2.0), (30.0, 20.0)])
}
