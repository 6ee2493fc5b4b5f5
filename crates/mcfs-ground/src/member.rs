use geo_types::Coord;

use crate::error::check_limit;
use crate::{End, Error, FreeSpace, Robot};

/// One validated robot of a [`Fleet`](crate::Fleet).
#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    index: usize,
    robot: Robot,
    start: Coord,
    exit: Coord,
    approach: Option<Coord>,
    part: usize,
    turn_charge: f64,
}

impl Member {
    pub(crate) fn new(
        free: &FreeSpace,
        index: usize,
        robot: &Robot,
        start: Coord,
    ) -> Result<Self, Error> {
        let (speed, turn_radius) = (robot.speed(), robot.turn_radius().unwrap_or(0.0));
        if !(1e-9..=1e9).contains(&speed) {
            return Err(Error::BadSpeed(speed));
        }
        if !(turn_radius.is_finite() && turn_radius >= 0.0) {
            return Err(Error::BadTurnRadius(turn_radius));
        }
        if let Some(rate) = robot.turn_rate().filter(|rate| !(1e-6..=1e9).contains(rate)) {
            return Err(Error::BadTurnRate(rate));
        }
        if let Some(range) = robot.range().filter(|range| !(range.is_finite() && *range > 0.0)) {
            return Err(Error::BadRange(range));
        }
        if let Some(time) = robot.recharge().filter(|time| !(0.0..=1e9).contains(time)) {
            return Err(Error::BadRecharge(time));
        }
        check_limit(
            "the turning radius over the width",
            turn_radius / free.tool().pitch(),
            1000.0,
        )?;
        let arrival = match robot.end() {
            End::At(end) => Some((end, approach(free, end)?)),
            _ => None,
        };
        let exit = free.exit_from(start)?;
        let part = free.part_at(exit);
        let approach = match arrival {
            Some((at, approach)) if free.part_at(approach) != part => {
                return Err(Error::EndOutOfReach {
                    at,
                    reason: "no way leads there from the start",
                });
            }
            Some((_, approach)) => Some(approach),
            None => (robot.end() == End::Start).then_some(exit),
        };
        let turn_charge =
            robot.turn_rate().map_or(free.tool().width(), |rate| speed / rate.to_radians());
        Ok(Self { index, robot: robot.clone(), start, exit, approach, part, turn_charge })
    }

    /// The same robot in a free space of fewer parts.
    pub(crate) fn moved_to(self, free: &FreeSpace) -> Self {
        Self { part: free.part_at(self.exit), ..self }
    }

    pub(crate) fn numbered(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// Its place among the robots as they were given, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The robot as it was given.
    pub fn robot(&self) -> &Robot {
        &self.robot
    }

    /// The same robot with the same end, but setting out from `start`.
    pub fn starting_at(&self, start: Coord) -> Robot {
        let robot = Robot::at(start).with_speed(self.speed()).with_turn_radius(self.turn_radius());
        let robot = self.turn_rate().into_iter().fold(robot, Robot::with_turn_rate);
        let robot = self.robot.range().into_iter().fold(robot, Robot::with_range);
        let robot = self.robot.recharge().into_iter().fold(robot, Robot::with_recharge);
        match self.robot.end() {
            End::Start if start == self.start => robot,
            _ => self.end().map_or(robot.clone().ending_anywhere(), |end| robot.with_end(end)),
        }
    }

    /// Where its path starts.
    pub fn start(&self) -> Coord {
        self.start
    }

    /// Where it first keeps the clearance: the start itself, unless that is too near an edge.
    pub fn exit(&self) -> Coord {
        self.exit
    }

    /// Where its path ends, unless it may end anywhere.
    pub fn end(&self) -> Option<Coord> {
        match self.robot.end() {
            End::Start => Some(self.start),
            End::At(end) => Some(end),
            End::Anywhere => None,
        }
    }

    /// Where it last keeps the clearance on the way to its [`end`](Self::end).
    pub fn approach(&self) -> Option<Coord> {
        self.approach
    }

    /// The index of the [part](FreeSpace::parts) of its fleet's free space that it drives in.
    pub fn part(&self) -> usize {
        self.part
    }

    /// Its speed, which is positive.
    pub fn speed(&self) -> f64 {
        self.robot.speed()
    }

    /// The tightest radius that it can drive: 0 if it turns on the spot.
    pub fn turn_radius(&self) -> f64 {
        self.robot.turn_radius().unwrap_or(0.0)
    }

    /// Its turn rate in degrees per unit of time, if it has one.
    pub fn turn_rate(&self) -> Option<f64> {
        self.robot.turn_rate()
    }

    /// How far it could drive while it turns by one radian: one width, unless it has a turn rate.
    pub fn turn_charge(&self) -> f64 {
        self.turn_charge
    }
}

fn approach(free: &FreeSpace, end: Coord) -> Result<Coord, Error> {
    free.exit_from(end).map_err(|cause| {
        let reason = match cause {
            Error::StartNotFinite(_) => "it is not a finite point",
            Error::StartInObstacle(_) => "it lies inside an obstacle",
            Error::StartOutside(_) => "it lies outside the workspace",
            _ => "it lies in a place too tight for the robot",
        };
        Error::EndOutOfReach { at: end, reason }
    })
}
