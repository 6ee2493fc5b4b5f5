//! A path while it is polished: its corners, before a vehicle's arcs round them.

use geo_types::{Coord, Line, LineString};
use mcfs_field::{FreeSpace, Member};
use mcfs_geometry::{length, turning};
use mcfs_steering::ARC_STEP;
use rayon::prelude::*;

use super::chain::{Corner, Driver};
use super::merging::{coarsened, with_arcs_merged};
use crate::trail::{Purpose, Trail};
use crate::{Error, Path};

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
            corners = with_arcs_merged(
                free,
                corners,
                path.turn_radius(),
                [first > 0, end < points.len()],
            );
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
            trail.go_to(line.end, if is_on { Purpose::Track } else { Purpose::Transit });
        });
        if !self.is_loose {
            trail.end_at(given.end(), Purpose::Docking);
        }
        given.along(free, trail)
    }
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
