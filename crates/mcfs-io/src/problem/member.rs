//! One robot of a problem.

use geo_types::Coord;
use mcfs::Robot;

use crate::document::StatedMotion;

/// One robot, with what the planner does not keep.
#[derive(Debug, Clone, Default)]
pub(crate) struct Member {
    pub(crate) name: Option<String>,
    pub(crate) start: Option<Stop>,
    /// Where it ends, unless that is its start or anywhere.
    pub(crate) end: Option<Stop>,
    pub(crate) ends_anywhere: bool,
    pub(crate) motion: StatedMotion,
    /// The tank of its `motion`, in the problem's unit.
    pub(crate) tank: Option<f64>,
}

impl Member {
    pub(crate) fn robot_at(&self, start: Option<Coord>) -> Robot {
        let StatedMotion { speed, turn_radius, turn_rate, range, recharge, .. } = self.motion;
        let robot = start.map_or_else(Robot::anywhere, Robot::at);
        let robot = speed.into_iter().fold(robot, Robot::with_speed);
        let robot = turn_radius.into_iter().fold(robot, Robot::with_turn_radius);
        let robot = turn_rate.into_iter().fold(robot, Robot::with_turn_rate);
        let robot = range.into_iter().fold(robot, Robot::with_range);
        let robot = recharge.into_iter().fold(robot, Robot::with_recharge);
        let robot = self.tank.into_iter().fold(robot, Robot::with_tank);
        let robot = if self.ends_anywhere { robot.ending_anywhere() } else { robot };
        self.end.map(|end| end.planar).into_iter().fold(robot, Robot::with_end)
    }

    /// Its start and its end, as far as they are given.
    pub(crate) fn stops(&self) -> impl Iterator<Item = Stop> + use<> {
        self.start.into_iter().chain(self.end)
    }
}

/// A start or an end on the plane, and as it was given, so that a plan can repeat it to the last
/// digit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) planar: Coord,
    pub(crate) given: Coord,
}

impl Stop {
    /// One that is not yet on the plane.
    pub(super) fn given(given: Coord) -> Self {
        Self { planar: given, given }
    }
}
