//! One robot of a problem.

use geo_types::Coord;
use mcfs::Robot;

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
