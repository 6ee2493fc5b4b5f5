//! A problem that is ready to be planned.

use std::path::PathBuf;

use geo_types::LineString;
use mcfs::field::Tool;
use mcfs::{Planner, Workspace};

use super::member::Member;
use super::rows::FieldAngle;
use crate::frame::Frame;
use crate::kinds::{Warning, Warnings};

/// Mended ground and its robots, on the plane in which they are planned.
///
/// ```
/// use mcfs_io::{Document, Problem};
///
/// let open_ring = Document::parse("yard.wkt", b"POLYGON ((0 0, 20 0, 20 10, 0 10))")?;
/// let problem = Problem::builder(open_ring).width(0.5).robots(2).build()?;
/// assert_eq!(problem.workspace().area(), 200.0);
/// assert!(problem.warnings()[0].to_string().contains("not closed"));
/// # Ok::<(), mcfs_io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Problem {
    /// What messages call the file of its ground.
    pub(crate) file: String,
    pub(crate) title: Option<String>,
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) tool: Tool,
    pub(crate) overlap: Option<f64>,
    pub(crate) separation: Option<f64>,
    pub(crate) fleet: Vec<Member>,
    pub(crate) field_angles: Vec<FieldAngle>,
    /// The user's own rows.
    pub(crate) passes: Option<Vec<LineString>>,
    pub(super) frame: Frame,
    pub(super) is_inferred: bool,
    pub(super) names_px4: bool,
    pub(super) workspace: Workspace,
    pub(super) warnings: Warnings,
}

impl Problem {
    /// The ground, on the plane.
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The mapping between the input's coordinates and the plane.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// Whether the kind of coordinates was inferred from the numbers. If so, tell the user.
    pub fn coordinates_were_inferred(&self) -> bool {
        self.is_inferred
    }

    /// What was changed, skipped or assumed, in the files and since.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.as_slice()
    }

    /// Whether there is ground that may be driven but is not to be worked.
    pub(crate) fn has_ground_to_spare(&self) -> bool {
        !self.workspace.is_all_ground() || !self.workspace.done().0.is_empty()
    }

    /// Whether the ground comes from a plan for the PX4 autopilot.
    pub(crate) fn names_px4(&self) -> bool {
        self.names_px4
    }

    /// A planner with this problem's tool, robots and passes.
    ///
    /// The angles of its fields need rows, so only [`Request::planner`](crate::Request::planner) adds them.
    pub fn planner(&self) -> Planner {
        let planner = Planner::new(self.tool.width()).clearance(self.tool.clearance()).robots(
            self.fleet.iter().map(|member| member.robot_at(member.start.map(|s| s.planar))),
        );
        let planner = self.passes.iter().cloned().fold(planner, Planner::passes);
        let planner = self.separation.into_iter().fold(planner, Planner::separation);
        self.overlap.into_iter().fold(planner, Planner::overlap)
    }
}
