//! From documents and settings to something that the planner takes.

mod builder;
mod fleet;
mod ground;
mod layer;
mod mend;

use std::path::PathBuf;

use geo_types::Coord;
use mcfs::field::Tool;
use mcfs::{Planner, Robot, Workspace};

pub use builder::ProblemBuilder;

use crate::warning::Warnings;
use crate::{Document, Frame, Warning};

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
    pub(crate) title: Option<String>,
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) tool: Tool,
    pub(crate) fleet: Vec<Member>,
    frame: Frame,
    is_inferred: bool,
    workspace: Workspace,
    warnings: Warnings,
}

impl Problem {
    /// Begins a problem whose ground, and by default whose starts and settings, are `document`'s.
    pub fn builder(document: Document) -> ProblemBuilder {
        ProblemBuilder::new(document)
    }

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

    /// A planner with this problem's tool and robots.
    pub fn planner(&self) -> Planner {
        Planner::new(self.tool.width())
            .clearance(self.tool.clearance())
            .robots(self.fleet.iter().map(|member| member.robot_at(member.start.map(|s| s.planar))))
    }
}

/// One robot, with what the planner does not keep.
#[derive(Debug, Clone, Default)]
pub(crate) struct Member {
    pub(crate) name: Option<String>,
    pub(crate) start: Option<Start>,
    pub(crate) speed: Option<f64>,
    pub(crate) turn_radius: Option<f64>,
}

impl Member {
    pub(crate) fn robot_at(&self, start: Option<Coord>) -> Robot {
        let robot = start.map_or_else(Robot::anywhere, Robot::at);
        let robot = self.speed.into_iter().fold(robot, Robot::with_speed);
        self.turn_radius.into_iter().fold(robot, Robot::with_turn_radius)
    }
}

/// A start on the plane, and as it was given, so that a plan can repeat it to the last digit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Start {
    pub(crate) planar: Coord,
    pub(crate) given: Coord,
}
