use geo_types::{Coord, LineString};
use mcfs_geometry::{distance, turn};
use mcfs_ground::Motion;
use mcfs_path::Path;

use crate::Error;

/// A line, and how quickly a robot can drive it.
#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    line: LineString,
    motion: Motion,
    /// The time of the stop at each vertex.
    stops: Vec<f64>,
}

impl Run {
    /// A robot that drives `line` at `speed`, and turns in no time.
    ///
    /// # Errors
    /// Unless the line has a point, its coordinates are at most 1e15 in size, and the speed is positive.
    pub fn new(mut line: LineString, speed: f64) -> Result<Self, Error> {
        let is_usable = |at: &Coord| at.x.abs() <= 1e15 && at.y.abs() <= 1e15;
        let Some(&start) = line.0.first().filter(|_| line.coords().all(is_usable)) else {
            return Err(Error::Malformed("a line needs a point, and coordinates of at most 1e15"));
        };
        line.0.resize(line.0.len().max(2), start);
        Ok(Self { stops: vec![0.0; line.0.len()], line, motion: Motion::new(speed)? })
    }

    /// Lets it stand at each vertex while it turns, at this many degrees per unit of time.
    ///
    /// # Errors
    /// Unless that is positive.
    pub fn with_turn_rate(self, degrees: f64) -> Result<Self, Error> {
        Ok(Self { motion: self.motion.with_turn_rate(degrees)?, ..self })
    }

    /// Lets it stand at `vertex` for `time` more, as for a recharge.
    ///
    /// # Errors
    /// If there is no such vertex, or the time is negative.
    pub fn with_stop(mut self, vertex: usize, time: f64) -> Result<Self, Error> {
        if !(0.0..=1e9).contains(&time) {
            return Err(mcfs_ground::Error::BadRecharge(time).into());
        }
        *self.stops.get_mut(vertex).ok_or(Error::Malformed("a stop must lie at a vertex"))? += time;
        Ok(self)
    }

    /// The line. It has at least two points.
    pub fn line(&self) -> &LineString {
        &self.line
    }

    /// The time of driving each segment.
    pub(crate) fn drives(&self) -> Vec<f64> {
        self.line.lines().map(|line| self.motion.line_time(&[line.start, line.end])).collect()
    }

    /// The least time that it stands at each vertex.
    pub(crate) fn pauses(&self) -> Vec<f64> {
        let (mut pauses, mut heading) = (self.stops.clone(), None);
        for (pause, line) in pauses.iter_mut().zip(self.line.lines()) {
            if line.start != line.end
                && let Some(before) = heading.replace(line.delta())
            {
                *pause += self.motion.time(0.0, turn(before, line.delta()).abs());
            }
        }
        pauses
    }

    pub(crate) fn docks(&self) -> [Coord; 2] {
        [self.line[0], self.line[self.line.0.len() - 1]]
    }
}

impl From<&Path> for Run {
    fn from(path: &Path) -> Self {
        let mut stops = vec![0.0; path.line().0.len()];
        path.sorties().iter().skip(1).for_each(|sortie| stops[*sortie.start()] = path.recharge());
        Self { line: path.line().clone(), motion: *path.motion(), stops }
    }
}

/// For each run, whether its start and its end lie nearer than `reach` to another's start or end.
///
/// A robot that is parked at such a shared dock is in nobody's way.
pub(crate) fn shared_docks(runs: &[Run], reach: f64) -> Vec<[bool; 2]> {
    let is_shared = |robot: usize, dock: Coord| {
        let others = runs.iter().enumerate().filter(|&(other, _)| other != robot);
        others.flat_map(|(_, run)| run.docks()).any(|other| distance(dock, other) < reach)
    };
    runs.iter().enumerate().map(|(robot, run)| run.docks().map(|at| is_shared(robot, at))).collect()
}
