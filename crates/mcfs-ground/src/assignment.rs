//! A robot's work in parts, and when all would finish together.

use geo_types::Coord;

use crate::End;

/// One part of a robot's job that gets a path of its own, such as a sortie or its edge laps.
///
/// A robot finishes at `head_start + time / capacity`, if that path takes it `time`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Assignment {
    /// The robot's [index](crate::Member::index).
    pub robot: usize,
    /// The time that the robot spends on what is not being shared out, such as its recharges.
    pub head_start: f64,
    /// The share of the rest of its time that this part gets: above 0, and at most 1.
    pub capacity: f64,
    /// Where this part begins.
    pub start: Coord,
    /// Where it ends.
    pub end: End,
}

/// When a robot finishes, beside the others in its part of the free space.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Load {
    /// When it finishes.
    pub finish: f64,
    /// Their [`fair_time`].
    pub fair_time: f64,
}

impl Load {
    /// Its finish over the fair time: 1 if nobody has any work.
    pub fn ratio(self) -> f64 {
        if self.fair_time > 0.0 { self.finish / self.fair_time } else { 1.0 }
    }
}

/// When robots would finish together if work passed between them at no cost.
///
/// Each is given by its finish and by its rate: the length that it drives in a unit of time.
pub fn fair_time(robots: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let add = |(work, rates), (finish, rate)| (work + finish * rate, rates + rate);
    let (work, rates) = robots.into_iter().fold((0.0, 0.0), add);
    if rates > 0.0 { work / rates } else { 0.0 }
}
