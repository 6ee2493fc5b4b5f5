//! A path while it is polished: its corners, before a vehicle's arcs round them.

use geo_types::{Coord, Line, LineString};
use mcfs_field::{FreeSpace, Member};
use mcfs_geometry::{Vector2DOps, distance, distance_to_segment, length, turn, turning};
use mcfs_ground::Lookout;
use rayon::prelude::*;

use super::chain::{ARC_OVERLAP, Corner, Driver};
use super::judge::clearance;
use crate::steering::{ARC_STEP, GENTLE};
use crate::trail::{Purpose, Trail};
use crate::{Error, Path};

/// The most that the vertices of an arc are merged to turn at one corner.
const MAX_MERGED: f64 = 95_f64.to_radians();

/// How far, in widths, merging two corners may move a line.
const COARSENESS: f64 = 0.015;

#[derive(Debug, Clone)]
pub(super) struct Draft {
    /// In the world's coordinates, and without the ways out of docks.
    pub(super) corners: Vec<Corner>,
    /// In widths.
    pub(super) driver: Driver,
    pub(super) is_loose: bool,
    pub(super) speed: f64,
    /// The length that a radian of turning adds to the time by which robots are balanced.
    pub(super) timed_charge: f64,
    pub(super) part: usize,
    /// The length of the ways out of docks.
    docking: f64,
    width: f64,
}

impl Draft {
    pub(super) fn new(free: &FreeSpace, robot: &Member, path: &Path) -> Self {
        let (width, points) = (free.tool().pitch(), &path.line().0);
        let is_dock = |at: Coord| !free.is_clear(Line::new(at, at));
        let (first, end) =
            (usize::from(is_dock(path.start())), points.len() - usize::from(is_dock(path.end())));
        let driven = if path.covering().is_empty() { &[] } else { &points[first..end] };
        // Transit is worth nothing yet, but may take the place of a track that it runs along.
        let corner = |(index, &at): (usize, &Coord)| Corner {
            at,
            is_on: driven
                .get(index + 1)
                .is_some_and(|&next| free.workspace().is_on_ground(Line::new(at, next))),
            is_fixed: index == 0 || (index + 1 == driven.len() && robot.end().is_some()),
        };
        let mut corners: Vec<_> = driven.iter().enumerate().map(corner).collect();
        if path.turn_radius() > 0.0 {
            corners =
                with_arcs_merged(corners, path.turn_radius(), [first > 0, end < points.len()]);
        } else {
            corners = coarsened(free, &corners);
        }
        Self {
            corners,
            driver: Driver {
                radius: path.turn_radius() / width,
                turn_charge: robot.turn_charge() / width,
                weight: 1.0,
            },
            is_loose: robot.end().is_none(),
            speed: robot.speed(),
            timed_charge: robot.turn_rate().map_or(0.0, |_| robot.turn_charge()),
            part: robot.part(),
            docking: path.length() - length(driven),
            width,
        }
    }

    fn trace(&self, visit: impl FnMut(Line, bool)) {
        Driver { radius: self.driver.radius * self.width, ..self.driver }.trace(
            &self.corners,
            ARC_STEP,
            visit,
        );
    }

    /// The stretches with the tool on.
    pub(super) fn worked(&self) -> Vec<LineString> {
        let (mut stretches, mut was_on) = (Vec::<LineString>::new(), false);
        self.trace(|line, is_on| {
            match stretches.last_mut().filter(|_| was_on) {
                Some(stretch) if is_on => stretch.0.push(line.end),
                _ => stretches.extend(is_on.then(|| line.into())),
            }
            was_on = is_on;
        });
        stretches
    }

    /// The time by which robots are balanced.
    pub(super) fn time(&self) -> f64 {
        let mut points: Vec<_> = self.corners.first().map(|first| first.at).into_iter().collect();
        self.trace(|line, _| points.push(line.end));
        (self.docking + length(&points) + self.timed_charge * turning(&points)) / self.speed
    }

    /// The path that it stands for, in the place of the `given` one, if that is safe.
    pub(super) fn finish(&self, free: &FreeSpace, given: &Path) -> Result<Path, Error> {
        let Some(first) = self.corners.first() else { return Ok(given.clone()) };
        let mut trail = Trail::new(given.start(), self.width);
        trail.go_to(first.at, Purpose::Docking);
        self.trace(|line, is_on| {
            trail.go_to(line.end, if is_on { Purpose::Track } else { Purpose::Transit })
        });
        if !self.is_loose {
            trail.end_at(given.end(), Purpose::Docking);
        }
        given.along(free, trail)
    }
}

/// One corner for each two close ones that turn the same way, again and again where that is safe.
///
/// Round every pixel of a wall, the first track has an arc of many vertices. Annealing would spend
/// most of its moves on those.
fn coarsened(free: &FreeSpace, corners: &[Corner]) -> Vec<Corner> {
    let (width, mut lookout) =
        (free.tool().pitch(), Lookout::new(free.workspace(), clearance(free)));
    let mut kept: Vec<Corner> = Vec::with_capacity(corners.len());
    for (index, &corner) in corners.iter().enumerate() {
        if let (&[.., before, last], Some(after)) = (&kept[..], corners.get(index + 1))
            && before.is_on
            && last.is_on
            && corner.is_on
            && let Some(at) = meeting([before.at, last.at, corner.at, after.at])
            && distance_to_segment(Line::new(last.at, corner.at), at) < COARSENESS * width
            && distance(last.at, corner.at) < 0.6 * width
            && [last.at, corner.at].into_iter().all(|end| {
                lookout.is_clear(Line::new(end, at))
                    && free.workspace().is_on_ground(Line::new(end, at))
            })
        {
            kept.pop();
            kept.push(corner.moved_to(at));
        } else {
            kept.push(corner);
        }
    }
    kept
}

/// Where the line through the first two points runs on to meet that through the last two.
fn meeting([a, b, c, d]: [Coord; 4]) -> Option<Coord> {
    let (arriving, leaving) = (b - a, d - c);
    let [onward, back] = [(c - b).wedge_product(leaving), arriving.wedge_product(c - b)]
        .map(|area| area / arriving.wedge_product(leaving));
    (onward > 0.0 && back > 0.0 && onward.is_finite()).then(|| b + arriving * onward)
}

/// One corner for the vertices of each arc of `radius`. Corners too sharp for an arc are fixed.
fn with_arcs_merged(mut corners: Vec<Corner>, radius: f64, is_docked: [bool; 2]) -> Vec<Corner> {
    let count = corners.len();
    let sweep = |index: usize| match corners.get(index.wrapping_sub(1)..index + 2) {
        Some([before, at, after]) => turn(at.at - before.at, after.at - at.at),
        _ => 0.0,
    };
    let sweeps: Vec<_> = (0..count).map(sweep).collect();
    let slack = |corners: &[Corner], index: usize| {
        let reach = |index: usize| radius * (sweeps[index] / 2.0).tan().abs();
        (distance(corners[index].at, corners[index + 1].at) - reach(index) - reach(index + 1))
            / radius
    };
    for index in 1..count.saturating_sub(1) {
        // The way out of a dock fixes the heading, and so the corner next to it.
        corners[index].is_fixed = sweeps[index].abs() > GENTLE
            || slack(&corners, index - 1).min(slack(&corners, index)) < -ARC_OVERLAP
            || (is_docked[0] && index == 1)
            || (is_docked[1] && index + 2 == count);
    }
    let (mut merged, mut first) = (Vec::new(), 0);
    while first < count {
        let continues = |index: usize| {
            index + 2 < count
                && !(corners[index].is_fixed || corners[index + 1].is_fixed)
                && sweeps[index] * sweeps[index + 1] > 0.0
                && corners[index].is_on == corners[index + 1].is_on
                && slack(&corners, index) < 1e-4
        };
        let end = (first..count).find(|&index| !continues(index)).map_or(count, |last| last + 1);
        let pieces = (sweeps[first..end].iter().sum::<f64>().abs() / MAX_MERGED).ceil().max(1.0);
        let last = first + ((end - first) as f64 / pieces).ceil() as usize - 1;
        let mut corner = corners[last];
        if last > first {
            corner.at = meeting([first - 1, first, last, last + 1].map(|index| corners[index].at))
                .unwrap_or(corner.at);
        }
        merged.push(corner);
        first = last + 1;
    }
    merged
}

/// For each robot, its time and the time at which those of its part would finish together.
pub(super) fn times(drafts: &[Draft]) -> Vec<[f64; 2]> {
    let times: Vec<_> = drafts.par_iter().map(Draft::time).collect();
    let mut parts = vec![(0.0, 0.0); drafts.iter().map(|draft| draft.part + 1).max().unwrap_or(0)];
    for (draft, time) in drafts.iter().zip(&times) {
        parts[draft.part] =
            (parts[draft.part].0 + time * draft.speed, parts[draft.part].1 + draft.speed);
    }
    drafts
        .iter()
        .zip(times)
        .map(|(draft, time)| [time, parts[draft.part].0 / parts[draft.part].1])
        .collect()
}
