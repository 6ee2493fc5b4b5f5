//! The problem behind a plan that was made without any file.

use geo::CoordsIter;
use geo_types::Coord;
use mcfs::field::Tool;
use mcfs::{Path, Plan, Workspace};

use super::member::{Member, Stop};
use super::prepared::Problem;
use crate::error::Error;
use crate::frame::{Crs, Frame};
use crate::kinds::{Coordinates, Warnings};

impl Problem {
    /// A planar problem with the tool of `plan`, and a robot for each of its paths.
    pub(crate) fn of_plan(workspace: Workspace, plan: &Plan) -> Result<Self, Error> {
        let corners: Vec<Coord> = workspace.ground().exterior_coords_iter().collect();
        let member = |path: &Path| Member {
            start: Some(Stop::given(path.start())),
            end: (path.end() != path.start()).then(|| Stop::given(path.end())),
            ..Member::default()
        };
        Ok(Self {
            file: "the workspace".into(),
            title: None,
            sources: Vec::new(),
            tool: Tool::new(plan.width())?.with_clearance(plan.clearance())?,
            overlap: Some(plan.overlap()),
            separation: plan.timetable().map(mcfs::Timetable::separation),
            fleet: plan.paths().iter().map(member).collect(),
            field_angles: Vec::new(),
            passes: None,
            frame: Frame::new(Crs::of(Coordinates::Planar), &corners, plan.width()),
            is_inferred: false,
            names_px4: false,
            workspace,
            warnings: Warnings::default(),
        })
    }
}
