use std::ops::RangeInclusive;

use geo_types::{Coord, Line, LineString};
use mcfs_cfs::Tour;
use mcfs_field::{FreeSpace, Member, Violation};
use mcfs_geometry::length;
use mcfs_refine::Driven;

use crate::route::route;
use crate::steering::{steer, tight_turns};
use crate::trail::{Leg, Purpose, Trail};
use crate::{Error, TightTurn};

/// What one robot drives: a continuous line from its start back to its start.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Path {
    line: LineString,
    covering: Vec<RangeInclusive<usize>>,
    speed: f64,
    turn_radius: f64,
    tight_turns: Vec<TightTurn>,
}

impl Path {
    /// The path on which `robot` drives `tour`, or stays where it is if there is none.
    ///
    /// It takes the shortest way to the tour and back, and has no turn tighter than the robot's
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
        };
        match tour {
            Some(tour) => idle.rerouted(free, &route(free, robot, tour)?),
            None => Ok(idle),
        }
    }

    /// The same robot's path along `legs`, if that is safe.
    pub(crate) fn rerouted(&self, free: &FreeSpace, legs: &[Leg]) -> Result<Self, Error> {
        let trail = steer(
            free,
            Trail::along(self.start(), legs, free.tool().width()),
            self.turn_radius,
            self.tight_turns.len(),
        );
        let (mut covering, mut first) = (Vec::new(), 0);
        for stretch in trail.purposes.chunk_by(|a, b| a.covers() == b.covers()) {
            covering.extend(stretch[0].covers().then_some(first..=first + stretch.len()));
            first += stretch.len();
        }
        let tight_turns = tight_turns(&trail.points, self.turn_radius);
        if covering.is_empty() {
            return Err(Error::NoRoomToTurn(self.turn_radius));
        }
        let path = Self { line: trail.points.into(), covering, tight_turns, ..*self };
        path.check(free)?;
        Ok(path)
    }

    /// The line in stretches of one purpose.
    pub(crate) fn legs(&self, free: &FreeSpace) -> Vec<Leg> {
        let mut purposes = vec![Purpose::Transit; self.line.0.len() - 1];
        self.covering
            .iter()
            .for_each(|range| purposes[*range.start()..*range.end()].fill(Purpose::Track));
        if !free.is_clear(Line::new(self.start(), self.start())) {
            let last = purposes.len() - 1;
            (purposes[0], purposes[last]) = (Purpose::Docking, Purpose::Docking);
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

    /// Where it starts and ends.
    pub fn start(&self) -> Coord {
        self.line[0]
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        length(&self.line.0)
    }

    /// The robot's speed.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// The time that it takes at that speed.
    pub fn time(&self) -> f64 {
        self.length() / self.speed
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

    /// Checks that it is closed and keeps the clearance, except on the shortest way between a
    /// start near an edge and the free space.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self, free: &FreeSpace) -> Result<(), Violation> {
        let start = self.start();
        if !self.line.is_closed() {
            return Err(Violation::new("the path does not end at its start", start));
        }
        free.exit_from(start).map_err(|error| Violation::new(error.to_string(), start))?;
        let is_docking = |line: Line| match (line.start == start, line.end == start) {
            (true, true) => true,
            (true, false) => free.is_way_out(start, line.end),
            (false, true) => free.is_way_out(start, line.start),
            (false, false) => false,
        };
        let mut lookout = free.lookout();
        // Clear segments cross no edge, so a path that starts inside stays inside.
        match self.line.lines().find(|&line| !(lookout.is_clear(line) || is_docking(line))) {
            Some(line) => Err(Violation::new("the path breaks the clearance", line.start)),
            None => Ok(()),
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

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    line: LineString,
    covering: Vec<RangeInclusive<usize>>,
    speed: f64,
    turn_radius: f64,
    tight_turns: Vec<TightTurn>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Path {
    type Error = &'static str;

    fn try_from(
        Unchecked { line, covering, speed, turn_radius, tight_turns }: Unchecked,
    ) -> Result<Self, Self::Error> {
        let bounds: Vec<_> =
            covering.iter().flat_map(|range| [*range.start(), *range.end()]).collect();
        if line.0.len() < 2 || !line.is_closed() || !length(&line.0).is_finite() {
            Err("a path must be a closed line of finite points")
        } else if !bounds.is_sorted_by(|a, b| a < b) || bounds.last() >= Some(&line.0.len()) {
            Err("the covering ranges of a path must be in order and within its line")
        } else if !(speed > 0.0
            && speed.is_finite()
            && turn_radius >= 0.0
            && turn_radius.is_finite())
        {
            Err("a path needs a positive speed and a turning radius of zero or more")
        } else {
            Ok(Self { line, covering, speed, turn_radius, tight_turns })
        }
    }
}
