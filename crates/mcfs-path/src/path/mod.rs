#[cfg(feature = "serde")]
mod stored;

use std::ops::RangeInclusive;

use geo_types::{Coord, Line, LineString};
use mcfs_cfs::Tour;
use mcfs_field::{FreeSpace, Member, Violation};
use mcfs_geometry::{length, turning};
use mcfs_ground::End;
use mcfs_refine::Driven;

use crate::route::{route, straight_to_end};
use crate::steering::{steer, tight_turns};
use crate::trail::{Leg, Purpose, Trail};
use crate::{Error, TightTurn};

/// Half a side of the polygon that stands for an arc, in radii, and a little more.
const ARC_MARGIN: f64 = 0.09;

/// What one robot drives: a continuous line from its start to its end.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "stored::Unchecked")
)]
pub struct Path {
    line: LineString,
    covering: Vec<RangeInclusive<usize>>,
    speed: f64,
    turn_radius: f64,
    tight_turns: Vec<TightTurn>,
    turn_rate: Option<f64>,
    end: End,
}

impl Path {
    /// The path on which `robot` drives `tour`, or goes straight to its end if there is none.
    ///
    /// It takes the shortest way to the tour and on to its end, and has no turn tighter than the robot's
    /// radius where the clearance leaves room for that. Dead ends too narrow to turn in are left out.
    ///
    /// # Errors
    /// If the tour is out of the robot's reach, if it has no room to turn on any of it, or rather
    /// than a path that fails [`check`](Self::check).
    pub fn new(free: &FreeSpace, robot: &Member, tour: Option<&Tour>) -> Result<Self, Error> {
        let idle = Self {
            line: vec![robot.start(); 2].into(),
            covering: Vec::new(),
            speed: robot.speed(),
            turn_radius: robot.turn_radius(),
            tight_turns: Vec::new(),
            turn_rate: robot.turn_rate(),
            end: robot.robot().end(),
        };
        match tour {
            Some(tour) => idle.rerouted(free, &route(free, robot, tour)?),
            None if robot.end().is_none_or(|end| end == robot.start()) => Ok(idle),
            None => idle.rerouted(free, &straight_to_end(free, robot)?),
        }
    }

    /// The same robot's path along `legs`, if that is safe.
    pub(crate) fn rerouted(&self, free: &FreeSpace, legs: &[Leg]) -> Result<Self, Error> {
        let trail = steer(
            free,
            Trail::along(self.start(), legs, free.tool().pitch()),
            self.turn_radius,
            self.tight_turns.len(),
        );
        if trail.purposes.is_empty()
            || (legs.iter().any(|leg| leg.0.covers())
                && !trail.purposes.iter().any(|purpose| purpose.covers()))
        {
            return Err(Error::NoRoomToTurn(self.turn_radius));
        }
        self.along(free, trail)
    }

    /// The same robot's path along a `trail` that needs no more steering, if that is safe.
    pub(crate) fn along(&self, free: &FreeSpace, trail: Trail) -> Result<Self, Error> {
        let tight_turns = tight_turns(&trail.points, self.turn_radius);
        let trail = trail.kept_to(free.workspace(), ARC_MARGIN * self.turn_radius);
        let (mut covering, mut first) = (Vec::new(), 0);
        for stretch in trail.purposes.chunk_by(|a, b| a.covers() == b.covers()) {
            covering.extend(stretch[0].covers().then_some(first..=first + stretch.len()));
            first += stretch.len();
        }
        let path = Self { line: trail.points.into(), covering, tight_turns, ..*self };
        path.check(free)?;
        Ok(path)
    }

    /// This path, and then `next`, which must begin where this one ends.
    ///
    /// # Errors
    /// Rather than a path that fails [`check`](Self::check).
    pub fn then(&self, free: &FreeSpace, next: &Self) -> Result<Self, Error> {
        if self.length() == 0.0 {
            return Ok(next.clone());
        }
        let tight_turns = [&self.tight_turns[..], &next.tight_turns].concat();
        let end = if next.end == End::At(self.start()) { End::Start } else { next.end };
        let joined = Self { end, tight_turns, ..self.clone() };
        joined.rerouted(free, &[self.legs(free), next.legs(free)].concat())
    }

    /// The line in stretches of one purpose.
    pub(crate) fn legs(&self, free: &FreeSpace) -> Vec<Leg> {
        let mut purposes = vec![Purpose::Transit; self.line.0.len() - 1];
        self.covering
            .iter()
            .for_each(|range| purposes[*range.start()..*range.end()].fill(Purpose::Track));
        for (dock, segment) in [(self.start(), 0), (self.end(), purposes.len() - 1)] {
            if !free.is_clear(Line::new(dock, dock)) {
                purposes[segment] = Purpose::Docking;
            }
        }
        let mut first = 0;
        let leg = |stretch: &[Purpose]| {
            first += stretch.len();
            (stretch[0], self.line.0[first - stretch.len()..=first].to_vec().into())
        };
        purposes.chunk_by(|a, b| a == b).map(leg).collect()
    }

    /// The line to drive. An idle robot's is its start, twice.
    pub fn line(&self) -> &LineString {
        &self.line
    }

    /// Where it starts.
    pub fn start(&self) -> Coord {
        self.line[0]
    }

    /// Where it ends: at its start, unless its robot asked for another end.
    pub fn end(&self) -> Coord {
        self.line[self.line.0.len() - 1]
    }

    /// All its turning, in radians.
    pub fn turning(&self) -> f64 {
        turning(&self.line.0)
    }

    /// The robot's turn rate in degrees per unit of time, if it has one.
    pub fn turn_rate(&self) -> Option<f64> {
        self.turn_rate
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        length(&self.line.0)
    }

    /// The robot's speed.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// The time that it takes at that speed, and for its turning if it has a turn rate.
    pub fn time(&self) -> f64 {
        self.length() / self.speed
            + self.turn_rate.map_or(0.0, |rate| self.turning() / rate.to_radians())
    }

    /// The robot's turning radius: 0 if it turns on the spot.
    pub fn turn_radius(&self) -> f64 {
        self.turn_radius
    }

    /// The ranges of vertices between which the tool is on. The rest is transit.
    pub fn covering(&self) -> &[RangeInclusive<usize>] {
        &self.covering
    }

    /// The stretches that are driven with the tool on.
    pub fn covering_lines(&self) -> impl Iterator<Item = LineString> {
        self.covering.iter().map(|range| self.line.0[range.clone()].to_vec().into())
    }

    /// The places where there was no room for the turning radius.
    pub fn tight_turns(&self) -> &[TightTurn] {
        &self.tight_turns
    }

    /// Checks that it ends where its robot asked, has the tool on only on the ground, and keeps the
    /// clearance, except on the shortest way between a start or end near an edge and the free space.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self, free: &FreeSpace) -> Result<(), Violation> {
        let (start, end) = (self.start(), self.end());
        if !self.ends_as_asked() {
            return Err(Violation::new("the path does not end where it should", end));
        }
        free.exit_from(start).map_err(|error| Violation::new(error.to_string(), start))?;
        let worked = self.covering.iter().flat_map(|range| self.line.0[range.clone()].windows(2));
        if let Some(line) = worked
            .map(|ends| Line::new(ends[0], ends[1]))
            .find(|&line| !free.workspace().is_on_ground(line))
        {
            return Err(Violation::new("the tool is on outside the ground to work", line.start));
        }
        let leaves = |dock: Coord, line: Line| match (line.start == dock, line.end == dock) {
            (true, true) => true,
            (true, false) => free.is_way_out(dock, line.end),
            (false, true) => free.is_way_out(dock, line.start),
            (false, false) => false,
        };
        let is_docking =
            |line: Line| leaves(start, line) || (self.end != End::Anywhere && leaves(end, line));
        let mut lookout = free.lookout();
        // Clear segments cross no edge, so a path that starts inside stays inside.
        match self.line.lines().find(|&line| !(lookout.is_clear(line) || is_docking(line))) {
            Some(line) => Err(Violation::new("the path breaks the clearance", line.start)),
            None => Ok(()),
        }
    }

    fn ends_as_asked(&self) -> bool {
        match self.end {
            End::At(end) => self.end() == end,
            End::Anywhere => true,
            _ => self.line.is_closed(),
        }
    }
}

impl Driven for Path {
    fn time(&self) -> f64 {
        self.time()
    }

    fn worked_length(&self) -> f64 {
        self.covering.iter().map(|range| length(&self.line.0[range.clone()])).sum()
    }
}
