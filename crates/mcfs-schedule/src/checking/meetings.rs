//! Where robots that keep to their times come too close.

use geo_types::{Coord, Line};
use mcfs_geometry::{SortByNumber, Vector, distance, foot};
use rayon::prelude::*;
use rstar::{AABB, Envelope};

use crate::{Run, Timetable};

/// A stretch of time in which two robots are too close, at its closest moment.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Meeting {
    /// The two robots, counted from 0.
    pub robots: [usize; 2],
    /// The moment.
    pub time: f64,
    /// The point half-way between them.
    pub place: Coord,
    /// The distance between them.
    pub distance: f64,
}

/// One robot's motion, for as long as it is in the way.
struct Movement {
    robot: usize,
    /// Times in order, each with the robot's place then.
    knots: Vec<(f64, Coord)>,
    bounds: AABB<[f64; 2]>,
}

pub(super) fn find(
    timetable: &Timetable,
    runs: &[Run],
    shared: &[[bool; 2]],
    reach: f64,
) -> Vec<Meeting> {
    let motion = |(robot, run): (usize, &Run)| {
        let (times, [start, end]) = (timetable.times(robot), run.docks());
        let stands =
            times.iter().zip(run.line()).flat_map(|(times, &at)| times.map(|time| (time, at)));
        let mut knots: Vec<_> = stands.collect();
        let last = knots.len().checked_sub(1).filter(|_| times.len() == run.line().0.len())?;
        knots[0] = if shared[robot][0] { knots[1] } else { (0.0, start) };
        knots[last] =
            if shared[robot][1] { knots[last - 1] } else { (timetable.finish() + 1.0, end) };
        let corners =
            run.line().coords().flat_map(|at| [[at.x, at.y], [at.x + reach, at.y + reach]]);
        Some(Movement { robot, knots, bounds: AABB::from_points(&corners.collect::<Vec<_>>()) })
    };
    let motions: Vec<_> = runs.iter().enumerate().filter_map(motion).collect();
    let with_later = |(index, one): (usize, &Movement)| {
        let near = motions[index + 1..].iter().filter(|other| other.bounds.intersects(&one.bounds));
        near.flat_map(|other| between([one, other], reach)).collect::<Vec<_>>()
    };
    let mut meetings: Vec<_> = motions.par_iter().enumerate().flat_map_iter(with_later).collect();
    meetings.sort_by_number(|it| it.time);
    meetings
}

/// From one knot of either robot to the next, the vector between them runs along a straight line.
fn between(motions: [&Movement; 2], reach: f64) -> Vec<Meeting> {
    let mut rests = motions.map(|motion| &motion.knots[..]);
    let (mut meetings, mut was_close): (Vec<Meeting>, _) = (Vec::new(), false);
    let mut now = rests[0][0].0.max(rests[1][0].0);
    loop {
        for rest in &mut rests {
            while rest.len() > 1 && rest[1].0 <= now {
                *rest = &rest[1..];
            }
        }
        let [[_, (one, _), ..], [_, (other, _), ..]] = rests else { return meetings };
        let next = one.min(*other);
        let at = |time: f64| {
            rests.map(|rest| {
                rest[0].1 + (rest[1].1 - rest[0].1) * ((time - rest[0].0) / (rest[1].0 - rest[0].0))
            })
        };
        let [from, to] = [now, next].map(|time| at(time)[1] - at(time)[0]);
        let closest = foot(Line::new(from, to), Coord::zero());
        if closest.norm() < reach {
            let time = now
                + (next - now) * distance(from, closest)
                    / distance(from, to).max(f64::MIN_POSITIVE);
            let (robots, place) = (motions.map(|motion| motion.robot), at(time)[0] + closest / 2.0);
            let meeting = Meeting { robots, time, place, distance: closest.norm() };
            match meetings.last_mut().filter(|_| was_close) {
                Some(last) if meeting.distance < last.distance => *last = meeting,
                Some(_) => {}
                None => meetings.push(meeting),
            }
        }
        (now, was_close) = (next, to.norm() < reach);
    }
}
